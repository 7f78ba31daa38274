import { expect, test } from 'vitest';
import { IdTable } from '../../src/formats/graph/idTable.ts';
import { imported, problemOnFiles } from '../support/files.ts';

const ROWS = ['1,2,5', '2,3,7', '3,1,4', '3,4,2'];
const table = (header, before = () => '') =>
  [header, ...ROWS.map((row, k) => before(k) + row)].join('\n');
const pairsOf = ({ edges }) => edges.map(({ from, to }) => `${from}-${to}`).join(' ');

test.each([
  ['FNODE_,TNODE_,LENGTH'],
  ['fbus,tbus,length_km'],
  ['start node,end node,Length (m)'],
  ['node_1_id,node_2_id,dist'],
  ['upstream,downstream,pipe_length'],
  ['Von,Nach,Länge'],
  ['foo,bar,length'],
  ['id,foo,bar,length', (k) => `${k + 1},`],
  ['OBJECTID,i,j,len', (k) => `${k + 1},`],
  ['name,lanes,p,q,length', (k) => `L${k},${1 + (k % 2)},`],
  ['start,end,source,target,length', (k) => `200${k},200${k + 1},`],
  ['from_year,to_year,u,v,length', (k) => `200${k},200${k + 1},`],
])('the ends and the length are found under %s', async (header, before) => {
  const { domain, found } = await imported({ f: table(header, before) });
  expect(pairsOf(domain)).toBe('1-2 2-3 3-1 3-4');
  expect(found.length).toBe(18);
});

test('a guess is told, and can be overruled by heading or by number', async () => {
  const f = table('p,q,r');
  expect((await imported({ f })).notes).toMatch(/ends of the edges are taken from "p" and "q"/);
  for (const ends of [
    ['Q', 'r'],
    ['2', '3'],
  ])
    expect(pairsOf((await imported({ f }, { ends, length: 'p' })).domain)).toBe('2-5 3-7 1-4 4-2');
  await expect(imported({ f }, { ends: ['p', 's'] })).rejects.toThrow(
    /no column is named "s".*"p", "q", "r"/,
  );
});

test.each([
  ['L1 a b\nL2 b c\nL3 c a', 'a-b b-c c-a'],
  ['v1 v2\nv2 v3\nv3 v1', 'v1-v2 v2-v3 v3-v1'],
  ['n0,n1,5\nn1,n2,6', 'n0-n1 n1-n2'],
  ['a hub\nb hub\nc hub\nd hub', 'a-hub b-hub c-hub d-hub'],
  ['1 2 5\n2 3 7\n3 1 2', '1-2 2-3 3-1'],
  ['0 1 0\n1 0 1\n0 1 0', '1-2 2-3'],
  ['a,b,c\n0,2,0\n2,0,3\n0,3,0', 'a-b b-c'],
  ['a b c\na 0 1 0\nb 1 0 1\nc 0 1 0', 'a-b b-c'],
  [',0,1,2\n0,0.0,1.5,0.0\n1,1.5,0.0,2.0\n2,0.0,2.0,0.0', '0-1 1-2'],
  [',A,B,C,\nA,0,1,0,\nB,1,0,1,\nC,0,1,0,', 'A-B B-C'],
  ['km;A;B;C\nA;-;1,5;\nB;;-;2,5\nC;;;-', 'A-B B-C'],
  [
    '<NUMBER OF ZONES> 2\n<END OF METADATA>\n\n~\tinit_node\tterm_node\tlength\t;\n\t1\t2\t6\t;\n\t2\t3\t4\t;',
    '1-2 2-3',
  ],
])('a table without known headings is read by its shape: %j', async (f, pairs) =>
  expect(pairsOf((await imported({ f })).domain)).toBe(pairs),
);

test.each([
  ['0.12 0.57 0.33\n0.91 0.25 0.75\n0.41 0.88 0.19\n0.3 0.2 0.1', /measurements/],
  ['time,temperature\n0,20.5\n1,20.7\n2,21.1\n3,21.4', /edge list/],
  ['city,country,people\nBern,CH,130\nBasel,CH,170\nGraz,AT,290\nLinz,AT,200', /same things/],
  [
    'Dear all,\nthe mesh that you sent\nis not the one\nwe asked for last week at all\nThanks',
    /edge list/,
  ],
  ['alpha = 1\nbeta = 2\ngamma = 3', /settings/],
  ['4 4\n2 3 4\n1\n1 4\n1 3', /lists of neighbours/],
  [',A,B,C\nA,0,1,0\nB,1,#REF!,1\nC,0,1,0', /adjacency matrix/],
  ['// a note\n{"type": "Feature", "geometry": null}', /settings or code/],
  ['NDIME= 2\nNELEM= 1\n5 0 1 2 0', /SU2.*meshio convert/],
  ['<?xml version="1.0"?>\n<Xdmf Version="3.0"></Xdmf>', /XDMF.*meshio convert/],
  ['digraph G {\n a -> b\n}', /DOT.*gv2gml/],
  ['Point(1) = {0, 0, 0};', /Gmsh geometry/],
  [Buffer.from('\x89HDF\r\n\x1a\n\0\0', 'latin1'), /HDF5/],
])('what is no edge list is refused: %j', (f, message) =>
  expect(imported({ f })).rejects.toThrow(message),
);

test('numbers become columns and words become regions; the rest is named', async () => {
  const { domain, columns, regions, notes } = await imported({
    f: 'from,to,size,material,open,speed,load\na,b,3,PVC,true,50,"1,234"\nb,c,4,cast iron,false,walk,2\nc,a,,PVC,true,30,3',
    g: 'id,size,label\na,1,Aarau\nb,2,Bern\nc,3,Chur',
  });
  expect(domain.edges[1]).toMatchObject({
    data: { size: 4, open: 0 },
    tags: { material: 'cast iron' },
  });
  expect(columns).toEqual(['vertex_size', 'size', 'open', 'speed']);
  expect(regions).toEqual(['material_PVC', 'material_cast iron']);
  for (const pattern of [
    /"speed".*missing.*line 3: "walk"/,
    /"load".*left out.*line 2/,
    /"a" has the label "Aarau"/,
    /called "vertex_size"/,
    /lack a value somewhere: "size", "speed"/,
  ])
    expect(notes).toMatch(pattern);
});

test('a node table is joined by the column that holds the ends’ ids', async () => {
  const { domain, found } = await imported({
    f: ',from_bus,to_bus\n0,0,1\n1,1,2',
    g: ',name,easting,northing\n0,A,0,0\n1,B,3,4\n2,C,3,6',
  });
  expect(found).toMatchObject({ vertices: 3, length: 7, position: ['easting', 'northing'] });
  expect(domain.vertices[1]).toEqual({ id: '1', x: 3, y: 4, tags: { name: 'B' } });
});

test('positions may be chosen, in a node table or at an edge’s ends', async () => {
  const files = { f: 'from,to,p,q,r,s\na,b,0,0,6,8', g: 'id,x,y,w,h\na,0,0,0,0\nb,3,4,5,12' };
  const lengthBy = async (position, given = files) =>
    (await imported(given, { position })).found.length;
  expect([await lengthBy(), await lengthBy(['w', 'h']), await lengthBy(['x', 'y', 'h'])]).toEqual([
    5, 13, 13,
  ]);
  expect(await lengthBy([...'pqrs'], { f: files.f })).toBe(10);
});

test('a problem may name vertices by label, by group or by a merged id, and keeps its own parameter', async () => {
  const { problem, warnings } = await problemOnFiles(
    {
      f: 'from,to,length,k\n1,2.0,1,5\n2,3,0,5\n3,4,1,5\n4,5,1,5',
      g: 'id,label,kind\n1,Bern,town\n2,Thun,town\n3,Spiez,town\n4,Brig,end\n5,Sion,end',
    },
    {
      parameters: { k: 2 },
      equation: { diffusion: 'k*edge_k' },
      boundary: [{ on: ['kind_end'], dirichlet: 0 }],
      control: { kind: 'dirichlet', on: ['Bern', '3'] },
      target: 1,
      beta: 1,
    },
  );
  expect(pairsOf(problem.domain)).toBe('Bern-3 3-4 4-5');
  expect(problem.boundary[0].on).toEqual(['4', '5']);
  expect(warnings.join(' ')).toMatch(/called "edge_k"/);
});

test('the table of ids agrees with a Map', () => {
  const ids = Array.from(
    { length: 5000 },
    (_, k) => ['', 'J', 'é', 'a long name ', '\0'][k % 5] + (k % 1999),
  );
  const table = new IdTable();
  const map = new Map();
  for (const id of [...ids, '', ...ids]) {
    expect(table.find(id)).toBe(map.get(id));
    if (!map.has(id)) map.set(id, table.add(id));
  }
});
