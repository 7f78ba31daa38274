import { gzipSync, zipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { orientedBlocks } from '../../src/domain/mesh/orientation.ts';
import { seededRandom } from '../../src/domain/random.ts';
import { unzlib } from '../../src/formats/archive.ts';

import { inspect } from '../../src/formats/inspect.ts';
import { writeGeometry } from '../../src/formats/writeGeometry.ts';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { READY_SHAPES } from '../../src/problem/shapes.ts';
import { GRAPHS, imported, MESHES, problemOnFiles, read } from '../support/files.ts';

const ALL = Object.entries({ ...GRAPHS, ...MESHES });
const rewritten = (geometry, extension) =>
  imported(
    Object.fromEntries(
      Object.entries(writeGeometry(geometry, extension)).map(([name, chunks]) => [
        name,
        Buffer.concat(chunks),
      ]),
    ),
  );

test.each(ALL)('%s is told by its content, and solves', async (name, files) => {
  const { found, problem } = await imported(files);
  expect(found).toMatchObject(
    name in GRAPHS
      ? { vertices: 3, edges: 2, length: 7, components: 1 }
      : { points: 4, cells: 2, measure: 2, components: 1 },
  );
  expect((await solve(problem)).converged).toBe(true);
});

test.each(ALL)('%s reads the same from archives, and as Windows saves it', async (_, files) => {
  const map = (change) =>
    Object.fromEntries(Object.entries(files).map(([name, content]) => [name, change(content)]));
  const expected = inspect(await read(files));
  expect(inspect(await read({ z: zipSync({ folder: map(Buffer.from) }) }))).toEqual(expected);
  expect(inspect(await read(map((content) => gzipSync(Buffer.from(content)))))).toEqual(expected);
  for (const end of ['\r', '\r\n'])
    expect(
      inspect(
        await read(
          map((content) =>
            typeof content === 'string'
              ? Buffer.from(`\ufeff${content.replace(/\r?\n/g, end)}`, 'utf16le')
              : content,
          ),
        ),
      ),
    ).toEqual(expected);
});

test.each([
  ['from,to,length\na,b,"1,234"', /line 2: "1,234" could mean 1234 or 1.234/],
  ['from;to;length\na;b;1,5\nb;c;1.234', /line 3: among decimal commas/],
  ['from,to,length\na,b,-1', /line 2: .*cannot be negative/],
  ['1 2\n2 3\n3', /line 3: expected the two ends/],
  ['*Vertices 2000000000', /line 1: a graph may have 5 million/],
  [`<graphml>${'<a>'.repeat(1e5)}`, /nest deeper than 200/],
  [`graph [${' a ['.repeat(1e5)}`, /nest deeper than 200/],
  [MESHES.gmsh2.f.replace('\n4\n', '\n4000000000\n'), /line 5: 4000000000 items are promised/],
  [MESHES.gmsh4.f.subarray(0, 150), /byte \d+: the file is cut off/],
  [
    gzipSync(Buffer.from('1 2\n2 3'), { level: 0 }).map((byte) => (byte === 51 ? 52 : byte)),
    /damaged/,
  ],
])('a bad file is refused with its place: %#', (f, message) =>
  expect(imported({ f })).rejects.toThrow(message),
);

test('a compressed block that inflates to other bytes than were written is refused', async () => {
  const given = new Uint8Array(9000).fill(255).fill(77, 50, 51);
  const bytes = zlibSync(given, { level: 0 });
  expect(unzlib({ name: 'a block', bytes })).toEqual(given);
  bytes[bytes.indexOf(77, 10)] = 78;
  expect(() => unzlib({ name: 'a block', bytes })).toThrow(/a block is damaged/);
});

test('every repair of a graph is told', async () => {
  const f = 'u,v,length,weight\na,b,2,5\nb,a,2,5\nb,a,6,5\nb,c,0,5\nc,d,,5\nx,y,2,5';
  const { domain, notes } = await imported({ f }, { largestComponent: true, scale: 2 });
  expect(domain.edges.map(({ from, to, length }) => from + to + length)).toEqual([
    'ab1',
    'ba3',
    'bd1',
  ]);
  expect(notes).toMatch(
    /"length".*merged: 1.*median, 2: 1.*contracted: 1.*component are left out: 2/,
  );
  expect(inspect(await read({ f }), { length: 'weight' }).length).toBe(30);
  expect(inspect(await read({ f: 'source,target,weight\na,b,5' })).length).toBe(1);
});

test('longitude and latitude give metres on the globe', async () => {
  const { length } = inspect(await read({ f: 'from,to\na,b', g: 'id,lat,lon\na,0,10\nb,90,50' }));
  expect(length).toBeCloseTo((6371008.8 * Math.PI) / 2, 5);
});

test('an unmarked boundary is split at its corners', async () => {
  const sides = async (files) => Object.keys((await imported(files)).domain.boundaries);
  expect(await sides(MESHES.gmsh2)).toEqual(['7', 'side 1', 'side 2', 'side 3']);
  const cube = {
    f: '# vtk DataFile Version 3.0\nt\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 3 3 4\nORIGIN 0 0 0\nSPACING 1 2 1\n',
  };
  expect(await sides(cube)).toHaveLength(6);
  expect(inspect(await read(cube)).measure).toBeCloseTo(24, 12);
});

test.each([
  ['plain', '1 1 2 3 7\n2 1 2 4 0'],
  ['-o2', '1 1 2 3 5 6 8 7\n2 1 2 4 5 9 10 0'],
  ['-nn', '1 1 2 3 7 1 -1\n2 1 2 4 0 1 -1'],
  ['-o2 -nn', '1 1 2 3 5 6 8 7 1 -1\n2 1 2 4 5 9 10 0 1 -1'],
])('TetGen’s face markers name the boundaries: %s', async (_, faces) => {
  const draft = await read({
    'f.node': '4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n',
    'f.ele': '1 4 0\n1 1 2 3 4\n',
    'f.face': `2 1\n${faces}\n`,
  });
  expect(inspect(draft).boundaries).toEqual(['7']);
});

test.each(['graphml', 'csv'])('random graphs read back the same from %s', async (extension) => {
  const random = seededRandom(3);
  const ids = ['=1+1', 'é, "x"', '<&>', '#tag', '7', 'a;b', 'two\nlines', '__proto__', 'id'];
  const any = () => ids[Math.floor(random() * ids.length)];
  for (let round = 0; round < 50; round++) {
    const domain = {
      kind: 'graph',
      vertices: ids.map((id) => ({
        id,
        ...(round % 3 && { x: random() - 0.5, y: random(), ...(round % 2 && { z: random() }) }),
        data: { 'flow <rate>': random(), ['__proto__']: 1 },
      })),
      edges: [...ids, ...ids].map((from, e) => ({
        from,
        to: any(),
        length: round % 2 || random(),
        ...(round % 3 &&
          e % 2 && { via: [[random(), random(), random()].slice(0, 2 + (round % 2))] }),
        ...(e > 0 && {
          data: { type: random() },
          tags: { material: e % 2 ? 'cast "iron"' : '=PVC' },
        }),
      })),
      ...(round % 3 === 2 && { geographic: true }),
    };
    const again = (await rewritten(await buildGeometry(domain), extension)).domain;
    expect(again).toEqual(domain);
    // The arrays that an import hands on are those that its lists would give.
    expect(await buildGeometry(structuredClone(again))).toEqual(await buildGeometry(again));
  }
});

test.each([
  { ...READY_SHAPES.plate.domain, size: 0.2 },
  { kind: 'box', cells: [3, 2] },
  { kind: 'box', cells: [2, 3, 2] },
  { kind: 'box', cells: [2, 2, 2], element: 'P1' },
])('a mesh reads back the same from Gmsh: %#', async (domain) => {
  const mesh = await buildGeometry(domain);
  const again = await buildGeometry((await rewritten(mesh, 'msh')).domain);
  const nodesOf = ({ boundaries }) =>
    new Map([...boundaries].map(([name, { nodes }]) => [name, nodes.toSorted()]));
  expect([again.points, again.blocks, nodesOf(again)]).toEqual([
    mesh.points,
    orientedBlocks(mesh),
    nodesOf(mesh),
  ]);
});

test('a problem may name its domain’s file', async () => {
  const given = (await imported(GRAPHS.list, { length: 'unit' })).problem;
  const load = (keys) => problemOnFiles(GRAPHS.list, given, keys);
  expect((await load({ length: 'unit' })).problem).toEqual(given);
  await expect(load({ lenght: 'unit' })).rejects.toThrow(/nearest known one is "length"/);
});

test('ids that look alike are pointed out', async () =>
  expect((await imported({ f: 'from,to\nBern,Basel\nbern.,Chur' })).notes).toMatch(
    /"Bern" and "bern."/,
  ));

test('Python’s NaN is a missing value, and text in JSON does not change its format', async () => {
  const f =
    '{"nodes":[{"id":"NaN <graphml"}],"links":[{"source":"NaN <graphml","target":"NaN <graphml","w":NaN}]}';
  expect((await read({ f })).ids).toEqual(['NaN <graphml']);
});
