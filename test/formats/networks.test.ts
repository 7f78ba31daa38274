// Lines on maps, pipe networks and neurons, and the first problems on them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { readCrs } from '../../src/formats/graph/crs.ts';
import { meanDelay } from '../../src/formats/starts/reach.ts';
import { solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { imported, problemOnFiles, shapefile } from '../support/files.ts';

/** Each line is its coordinates, as "x y, x y", and perhaps its properties. */
function map(...features) {
  const feature = (given) => {
    const [text, properties = {}] = [given].flat();
    const coordinates = text.split(',').map((point) => point.trim().split(' ').map(Number));
    const geometry =
      coordinates.length > 1
        ? { type: 'LineString', coordinates }
        : { type: 'Point', coordinates: coordinates[0] };
    return { type: 'Feature', properties, geometry };
  };
  return {
    f: JSON.stringify({
      type: 'FeatureCollection',
      crs: { properties: { name: 'EPSG:25832' } },
      features: features.map(feature),
    }),
  };
}

const lengthsOf = ({ edges }) => edges.map(({ length }) => Number(length.toFixed(3)));
const piecesOf = async (files, choices) =>
  (await solve((await imported(files, choices)).problem)).components;

test.each([
  ['a T', ['0 0, 100 0', '30 0, 30 50'], [30, 70, 50]],
  ['a shared inner point', ['0 0, 40 0, 100 0', '40 -10, 40 0, 40 50'], [40, 60, 10, 50]],
  ['two ends on one line', ['0 0, 50 0, 50 50', '50 20, 90 20', '10 20, 50 20'], [70, 30, 40, 40]],
  ['ends that differ by rounding', ['0 0, 100 0', '100.000001 0, 100 50'], [100, 50]],
])('lines are joined at %s, unless that is switched off', async (_, lines, lengths) => {
  const { domain, notes } = await imported(map(...lines));
  expect(lengthsOf(domain)).toEqual(lengths);
  expect(notes).toMatch(/joined/);
  expect([await piecesOf(map(...lines)), await piecesOf(map(...lines), { join: false })]).toEqual([
    1, 2,
  ]);
});

test.each([
  ['cross without a shared point', ['0 0, 100 0', '40 -10, 40 50'], 2],
  [
    'share a point at different heights',
    ['0 0 0, 40 0 0, 100 0 0', '40 -10 5, 40 0 5, 40 50 5'],
    2,
  ],
  ['run together', ['0 0, 40 10, 70 0, 100 0', '0 0, 40 10, 70 0, 100 0'], 2],
])('lines that %s are not cut', async (_, lines, count) =>
  expect((await imported(map(...lines))).domain.edges).toHaveLength(count),
);

test('a near miss is pointed out, and a tolerance joins it', async () => {
  const files = map(['0 0, 100 0', { size: 3, km: 10 }], ['30 0.5, 30 50', { size: 4, km: 2 }]);
  expect((await imported(files)).notes).toMatch(
    /not joined, but would be with a tolerance \("snap"\) of 0.55: 1/,
  );
  const { domain } = await imported(files, { snap: 0.55, length: 'km' });
  expect(domain.edges.map(({ length, data }) => [length, data.size])).toEqual([
    [3, 3],
    [7, 3],
    [2, 4],
  ]);
});

test('random streets on a grid, cut anywhere, always give the grid’s length and one piece', async () => {
  const random = seededRandom(5);
  for (let round = 0; round < 20; round++) {
    const streets = [0, 10, 20, 30]
      .flatMap((at) => [(s) => `${s} ${at}`, (s) => `${at} ${s}`])
      .flatMap((place) => {
        const cut = [10, 20, 5 + 20 * random()][Math.floor(3 * random())];
        const parts = [
          [0, 10, 20].filter((s) => s < cut).concat(cut),
          [cut].concat([10, 20, 30].filter((s) => s > cut)),
        ];
        return parts.map((stops) =>
          (random() < 0.5 ? stops : stops.reverse()).map(place).join(','),
        );
      });
    const { domain, problem } = await imported(map(...streets));
    expect(domain.edges.reduce((sum, { length }) => sum + length, 0)).toBeCloseTo(240, 9);
    expect(domain.edges.length - domain.vertices.length + (await solve(problem)).components).toBe(
      9,
    );
  }
});

test('junctions take their names, even from a line drawn backwards or ending short; their numbers still work', async () => {
  const files = map(
    ['0 0, 50 20, 100 0', { from: 'A', to: 'B' }],
    ['200 0, 100 0', { from: 'B', to: 'C' }],
    ['100 2, 100 90', { from: 'B', to: 'D' }],
    ['0 0', { head: 7 }],
  );
  const { domain } = await imported(files);
  expect(domain.edges.map(({ from, to }) => from + to)).toEqual(['AB', 'CB', 'BD']);
  expect(domain.edges[0].via).toEqual([[50, 20]]);
  expect(domain.vertices[0]).toEqual({ id: 'A', x: 0, y: 0, data: { head: 7 } });
  const { problem } = await problemOnFiles(files, {
    equation: { reaction: 1e-4 },
    control: { kind: 'dirichlet', on: ['3', 'A'] },
    target: 1,
    beta: 1,
  });
  expect(Object.keys((await solve(problem)).controls)).toEqual(['3', 'A']);
});

test.each([
  ['urn:ogc:def:crs:EPSG::7844', 'geographic'],
  ['EPSG:4087', 'projected', 'm'],
  ['epsg:2263', 'projected', 'ft'],
  ['EPSG:900913', 'web mercator'],
  ['+proj=utm +zone=10 +ellps=WGS84 +units=m', 'projected', 'm'],
  ['GEOGCS["GCS_WGS_1984",UNIT["Degree",0.01745]]', 'geographic'],
  ['PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["x"]]', 'web mercator'],
  [
    'PROJCS["NY",GEOGCS["x",UNIT["Degree",0.01745]],UNIT["Foot_US",0.3048006096]]',
    'projected',
    'ft',
  ],
])('the reference system %s is known', (text, kind, unit) =>
  expect(readCrs(text)).toEqual({ kind, unit }),
);

test('a shapefile keeps its attributes, courses and unit', async () => {
  const { domain } = await imported(
    shapefile(
      [
        [
          [900, 0],
          [903, 4],
          [906, 0],
        ],
      ],
      'PROJCS["x",UNIT["Foot",0.3048]]',
    ),
  );
  expect(domain).toMatchObject({
    unit: 'ft',
    edges: [{ length: 10, via: [[903, 4]], data: { size: 1 } }],
  });
});

test('x and y stay beside longitude and latitude if they are a projection, but not if they are a drawing', async () => {
  const placed = async (xs) => {
    const g = `id,x,y,lon,lat\n${xs.map((x, v) => `${v},${x},5000,${[0, 1, 4][v] / 1000},0`).join('\n')}`;
    return imported({ f: 'from,to\n0,1\n1,2', g });
  };
  const projected = await placed([0, 111, 445]);
  expect([projected.domain.vertices[2].x, projected.found.length]).toEqual([
    445,
    expect.closeTo(444.78, 2),
  ]);
  expect((await placed([0, 400, 445])).domain).toMatchObject({ geographic: true });
});

const PIPES = readFileSync('test/formats/awkward/closed-a.inp', 'utf8').replace(
  '[OPTIONS]',
  '[PUMPS]\nU1 J2 J3 HEAD 1\n[DEMANDS]\nJ1 3\nJ1 4\n[VERTICES]\nP2 12 1\n[CURVES]\n1 5 5\n[OPTIONS]',
);

test('EPANET’s values are columns, and a pump has a diameter too', async () => {
  const { domain, regions, notes } = await imported({ f: PIPES });
  expect(domain.unit).toBe('m');
  expect(domain.vertices.map(({ data }) => [data.elevation, data.demand])).toEqual([
    [100, 7],
    [95, 20],
    [90, 5],
    [150, 0],
  ]);
  expect(domain.edges.map(({ data }) => [data.diameter, data.roughness, data.status])).toEqual([
    [300, 100, 1],
    [200, 100, 1],
    [100, 100, 0],
    [200, 100, 1],
  ]);
  expect(domain.edges[1].via).toEqual([[12, 1]]);
  expect(regions).toEqual(['node_junction', 'node_reservoir', 'link_pipe', 'link_pump']);
  expect(notes).toMatch(/Not read: \[CURVES\].*closed are kept.*"P3"/);
  expect((await imported({ f: PIPES }, { dropClosed: true })).domain.edges).toHaveLength(3);
});

test('a category in a formula is the same as a column of ones and zeros', async () => {
  const { problem } = await imported({ f: PIPES }, { start: 'pipes' });
  const costWith = async (factor) =>
    (await solve({ ...problem, target: `1 + ${factor}` })).objective;
  const marked = structuredClone(problem);
  marked.domain.edges.forEach((edge, e) => (edge.data.pump = Number(e === 3)));
  expect((await solve({ ...marked, target: '1 + pump' })).objective).toBeCloseTo(
    await costWith('link_pump'),
    9,
  );
});

test('the cable equation gives a sealed cylinder its known input resistance, and z is the height', async () => {
  const f = '1 3 0 0 0 1 -1\n2 3 0 0 500 1 1\n3 3 0 0 1000 1 2';
  const { problem } = await imported({ f }, { start: 'cable' });
  const { stateMax, controlMax } = await solve(problem);
  // The length constant is 1000 µm, and an endless cable would have Ra λ / (π r²) = 318.3 MΩ.
  expect(stateMax / controlMax).toBeCloseTo(1000 / Math.PI / Math.tanh(1), 1);
  const follows = await solve({
    ...problem,
    control: { kind: 'distributed' },
    target: 'z',
    beta: 1e-12,
    equation: { reaction: 1 },
  });
  expect(follows.stateMax).toBeCloseTo(1000, 2);
});

test('the first answer on a graph does not depend on the unit of length', async () => {
  const answers = [];
  for (const unit of [1e-6, 1, 1e7]) {
    const f = `from,to,length\n${[1, 20, 3, 400, 5, 6].map((length, e) => `${e >> 1},${e + 1},${length * unit}`).join('\n')}`;
    const { controls, stateMin, objective } = await solve((await imported({ f })).problem);
    answers.push([...Object.values(controls), stateMin, objective / unit]);
  }
  for (const answer of answers)
    expect(answer).toEqual(answers[1].map((value) => expect.closeTo(value, 6)));
});

test('the mean delay of a rod is a third of its length squared', async () => {
  const { domain } = await imported({ f: 'from,to,length\na,b,1\nb,c,5' });
  expect(meanDelay(await buildGeometry(domain), [0]) / 12).toBeCloseTo(1, 3);
});

test('a solve tells of pieces, and of those without a control', async () => {
  const { problem } = await imported({ f: 'from,to\na,b\nc,d\ne,f' });
  const { components, warnings } = await solve({
    ...problem,
    control: { kind: 'dirichlet', on: ['a', 'f'] },
  });
  expect(components).toBe(3);
  expect(warnings).toEqual([
    expect.stringMatching(/3 separate pieces. The one with vertex "c" has no control/),
  ]);
});
