// The built command is copied beside a small page of its own, which the tests can change.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { CLI, scratchFolder } from '../support/cli.ts';

const PAGE = '<p>The lab</p>';
const root = scratchFolder();
const inLab = (name) => join(root, 'lab', name);
let server, address;
let log = '';

/** Unlike fetch, it sends the path as it is written. */
async function ask(path, options = {}) {
  const [response] = await once(request(address, { path, ...options }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

beforeAll(async () => {
  cpSync(dirname(CLI), join(root, 'lib'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'));
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  mkdirSync(inLab('assets'), { recursive: true });
  writeFileSync(inLab('index.html'), PAGE);
  writeFileSync(inLab('.hidden'), 'hidden');
  writeFileSync(inLab('assets/old.js'), 'old');
  const env = { ...process.env, SADDLE_OFFLINE: '1', SADDLE_DATA: root, SADDLE_CACHE: root };
  server = spawn(process.execPath, [join(root, 'lib/cli.js'), '--port', '0'], { env });
  server.stderr.on('data', (chunk) => (log += chunk));
  [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
});
afterAll(() => server.kill());
afterEach(async () => expect((await ask('/')).body).toBe(PAGE));

test('the page comes isolated, and is not sent again while it is unchanged', async () => {
  const { headers } = await ask('/?again');
  expect(headers).toMatchObject({
    'content-type': 'text/html;charset=utf-8',
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
  expect((await ask('/', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  expect(await ask('/', { method: 'HEAD' })).toMatchObject({ status: 200, body: '' });
  expect((await ask('/', { method: 'POST' })).status).toBe(405);
});

test.each(['bytes=5-2', 'bytes=0-3', 'bytes=-4', 'bytes=999-', 'bytes=0-1,4-5', 'lines'])(
  'the range %s gets the whole file',
  async (range) =>
    expect(await ask('/', { headers: { range } })).toMatchObject({ status: 200, body: PAGE }),
);

test.each([
  '/missing.js',
  '/assets',
  '/assets/',
  '/index.html/more',
  '/.hidden',
  '/../package.json',
  '/%2e%2e/package.json',
  '/assets%2f..%2f..%2fpackage.json',
  '/%',
  '/%00',
  '*',
  `/${'long'.repeat(100)}`,
])('%s is not found', async (path) => expect((await ask(path)).status).toBe(404));

test('a rebuild shows without a restart', async () => {
  expect((await ask('/assets/old.js')).body).toBe('old');
  writeFileSync(inLab('assets/old.js'), 'somewhat longer');
  expect((await ask('/assets/old.js')).body).toBe('somewhat longer');
  rmSync(inLab('assets/old.js'));
  writeFileSync(inLab('assets/new.js'), 'new');
  expect((await ask('/assets/old.js')).status).toBe(404);
  expect(await ask('/assets/new.js')).toMatchObject({
    body: 'new',
    headers: { 'content-type': 'text/javascript' },
  });
});

test('a file that cannot be read fails its own request only', async () => {
  symlinkSync('loop.js', inLab('loop.js'));
  expect((await ask('/loop.js')).status).toBe(500);
});

test('the terminal says why a dataset is missing', async () => {
  expect((await ask('/datasets/minnesota.mtx')).status).toBe(404);
  await expect.poll(() => log).toMatch(/"minnesota" could not be loaded \(SADDLE_DATA: no /);
});
