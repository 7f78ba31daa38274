import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { findDataset } from '../../src/cli/datasets.ts';
import { edgeFingerprint } from '../../src/domain/datasets.ts';

const MATRIX = '%%MatrixMarket matrix coordinate pattern symmetric\n% a path\n3 3 2\n2 1\n3 2\n';
const COORDINATES = '%%MatrixMarket matrix array real general\n3 2\n0\n1\n2\n5\n6\n7\n';
let folder, server, body, requests;

function toy(files, firstId) {
  const ids = [0, 1, 2].map((v) => String(v + firstId));
  const fingerprint = edgeFingerprint({ ids, from: [0, 1], to: [1, 2] });
  const archiveUrl = `http://127.0.0.1:${server.address().port}/toy.gz`;
  return { name: 'toy', files, vertices: 3, edges: 2, fingerprint, archiveUrl };
}
const toyMatrix = () => toy(['toy.mtx', 'toy_coord.mtx'], 1);
const toyList = () => toy(['toy.txt'], 0);

function tarball(matrix) {
  mkdirSync(join(folder, 'toy'), { recursive: true });
  writeFileSync(join(folder, 'toy/toy.mtx'), matrix);
  writeFileSync(join(folder, 'toy/toy_coord.mtx'), COORDINATES);
  execFileSync('tar', ['czf', 'toy.tgz', 'toy'], { cwd: folder });
  return readFileSync(join(folder, 'toy.tgz'));
}

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'saddle-'));
  vi.stubEnv('SADDLE_DATA', folder);
  vi.stubEnv('SADDLE_CACHE', join(folder, 'cache'));
  vi.stubEnv('no_proxy', '127.0.0.1');
  [body, requests] = [null, 0];
  server = createServer(
    (_, response) => (requests++, response.writeHead(body ? 200 : 404).end(body)),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
});

afterEach(() => {
  server.close();
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

test('an archive is downloaded once, and then read from the cache', async () => {
  body = tarball(MATRIX);
  const { graph } = await findDataset(toyMatrix(), true);
  expect([graph.ids, [...graph.x], [...graph.y]]).toEqual([
    ['1', '2', '3'],
    [0, 1, 2],
    [5, 6, 7],
  ]);
  expect(readdirSync(join(folder, 'cache'))).toEqual(['toy.mtx', 'toy_coord.mtx']);
  expect((await findDataset(toyMatrix(), true)).source.place).toBe('cache');
  expect(requests).toBe(1);
});

test('SADDLE_DATA comes first, and a file is judged by its edges, not its bytes', async () => {
  writeFileSync(
    join(folder, 'toy.txt'),
    Buffer.from('\ufeff# comment\r\n2\t1\r\n\r\n1 0\r\n', 'utf16le'),
  );
  expect((await findDataset(toyList(), true)).source.place).toBe('SADDLE_DATA');
  expect(requests).toBe(0);
});

test('a comment in a code page does no harm', async () => {
  writeFileSync(join(folder, 'toy.txt'), Buffer.from('# Straße\n0 1\n1 2\n', 'latin1'));
  expect((await findDataset(toyList(), false)).graph.from.length).toBe(2);
});

test.each([
  [() => null, /the server answered 404/],
  [() => gzipSync('0 1\n0 2\n'), /other edges than the published graph/],
  [() => gzipSync('0 1\n'), /has 1 edges, not 2/],
  [() => Buffer.from('<html>Moved</html>'), /line 1: expected 2 numbers/],
  [() => gzipSync('0 1\n1 2\n'.repeat(99)).subarray(0, 18), /damaged or cut off/],
  [() => gzipSync(Buffer.alloc(2 ** 28 + 1), { level: 1 }), /inflates to more than 256 MB/],
])('a bad download is refused and not kept: %#', async (make, message) => {
  body = make();
  await expect(findDataset(toyList(), true)).rejects.toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});

test('a download that cannot connect says so', async () => {
  const dataset = toyList();
  server.close();
  await expect(findDataset(dataset, true)).rejects.toThrow(/download: the connection was refused/);
});

test('a cut-off matrix is refused with its line', async () => {
  body = tarball(MATRIX.slice(0, -4));
  await expect(findDataset(toyMatrix(), true)).rejects.toThrow(
    /toy.mtx, line 3: 2 entries are promised/,
  );
});
