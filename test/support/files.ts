// One path of two edges, 3 and 4 long, and one 2 by 1 rectangle of two triangles, in every format.
import { deflateSync } from 'node:zlib';
import { poseStart, problemFrom, repair } from '../../src/formats/importing.ts';
import { inspect } from '../../src/formats/inspect.ts';
import { readDraft } from '../../src/formats/readFiles.ts';
import { arraysOf, namesIn, withDomain } from '../../src/formats/repaired.ts';

export const named = (files) =>
  Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));

export const read = (files, choices) => readDraft(named(files), choices);

/** The files as read and as repaired, with the first problem on them and all that the user is told. */
export async function imported(files, { start, ...choices } = {}) {
  const draft = await read(files, choices);
  const repaired = repair(draft, choices);
  const problem = withDomain(poseStart(repaired, draft.name, start), arraysOf(repaired));
  return {
    found: inspect(draft, choices),
    ...namesIn(repaired),
    problem,
    domain: problem.domain,
    notes: [...draft.warnings, ...repaired.changes].join(' '),
  };
}

/** A problem file whose domain is the first of these files. */
export function problemOnFiles(files, json, keys = {}) {
  const domain = { kind: 'file', path: Object.keys(files)[0], ...keys };
  return problemFrom(
    { kind: 'problem', warnings: [], json: { version: 1, ...json, domain } },
    { fetchFiles: async () => named(files) },
  );
}

const bytes = (Type, values) =>
  Buffer.from(Type.from(values, Type === BigUint64Array ? BigInt : Number).buffer);
const ints = (...values) => bytes(Int32Array, values);
const sizes = (...values) => bytes(BigUint64Array, values);
const reals = (...values) => bytes(Float64Array, values);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const NODES = [
  { id: 'a', x: 0, y: 0 },
  { id: 'b', x: 3, y: 0 },
  { id: 'c', x: 3, y: 4 },
];
const EDGES = [
  { source: 'a', target: 'b' },
  { source: 'b', target: 'c' },
];
const each = (list, write) => list.map(write).join('\n');
const XML_EDGES = each(
  EDGES,
  ({ source, target }) => `<edge source="${source}" target="${target}"/>`,
);

/** Lines, each with its number under "size". */
export function shapefile(lines, system = 'PROJCS["UTM",UNIT["Meter",1.0]]') {
  const records = lines.map((points, k) => {
    const content = join(
      ints(3),
      reals(0, 0, 0, 0),
      ints(1, points.length, 0),
      reals(...points.flat()),
    );
    return join(ints(k + 1, content.length / 2).swap32(), content);
  });
  const size = 100 + join(...records).length;
  const header = join(
    ints(9994, 0, 0, 0, 0, 0, size / 2).swap32(),
    ints(1000, 3),
    Buffer.alloc(64),
  );
  const field = join('size'.padEnd(11, '\0'), 'N', ints(0), [4], Buffer.alloc(15));
  const table = join(
    [3, 0, 1, 1],
    ints(lines.length),
    [65, 0, 5, 0],
    Buffer.alloc(20),
    field,
    '\r',
  );
  return {
    'f.shp': join(header, ...records),
    'f.dbf': join(table, ...lines.map((_, k) => String(k + 1).padStart(5))),
    'f.prj': system,
  };
}

export const GRAPHS = {
  list: { f: '# from to length\na b 3\nb c 4\n' },
  networkx: { f: "a b {'w': 1, 'length': 3}\nb c {'w': 2, 'length': 4}\n" },
  spreadsheet: { f: 'Straßen;;\r\n;;\r\nLENGTH;From;TO\r\n2,5;"é;1";b\r\n\r\n4,500;b;c\r\n' },
  tables: { f: 'Source,Target,Weight\na,b,9\nb,c,9', g: 'Id\tx\ty\na\t0\t0\nb\t3\t0\nc\t3\t4' },
  matrix: {
    f: '%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n',
    g: '%%MatrixMarket matrix array real general\n3 2\n0\n3\n3\n0\n0\n4\n',
  },
  graphml: {
    f: `<graphml><key id="k" for="edge" attr.name="length"><default>3.5</default></key><graph>${XML_EDGES}${each(NODES, ({ id }) => `<node id="${id}"/>`)}</graph></graphml>`,
  },
  gexf: {
    f: `<gexf><graph><nodes>${each(NODES, ({ id, x, y }) => `<node id="${id}"><viz:position x="${x}" y="${y}"/></node>`)}</nodes><edges>${XML_EDGES}</edges></graph></gexf>`,
  },
  gml: {
    f: `graph [ ${each(NODES, ({ id, x, y }) => `node [ id "${id}" graphics [ x ${x} y ${y} ] ]`)} edge [ source "a" target "b" ] edge [ source "b" target "c" ] ]`,
  },
  pajek: { f: '*Vertices 3\n1 "a a" 0 0\n2 "b" 3 0\n3 "c" 3 4\n*Matrix\n0 1 0\n0 0 1\n0 0 0\n' },
  nodeLink: { f: JSON.stringify({ nodes: NODES, links: EDGES }) },
  cytoscape: {
    f: JSON.stringify([
      ...NODES.map(({ id, ...position }) => ({ data: { id }, position })),
      ...EDGES.map((data) => ({ data })),
    ]),
  },
  geojson: {
    f: '{"type":"MultiLineString","coordinates":[[[900,0],[903,0]],[[903,0],[903,1],[906,1]]]}',
  },
  epanet: {
    f: '[JUNCTIONS]\na 0\nb 0 ;note\n[TANKS]\nc 1\n[PIPES]\n1 a b 3 9\n2 b c 4 9\n[END]\n',
  },
  adjacency: { f: 'id,x,y\na,0,0\nb,3,0\nc,3,4', g: ',a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0' },
  coordinates: { f: 'x1,y1,x2,y2,size\n0,0,3,0,1\n3,0,3,4,2' },
  wellKnownText: { f: 'WKT,size\n"LINESTRING (0 0, 3 0)",1\n"LINESTRING (3 0, 3 1, 6 1)",2' },
  lineMesh: { f: 'v 0 0 0\nv 3 0 0\nv 3 0 4\nl 1 2 3\n' },
  shapefile: shapefile([
    [
      [900, 0],
      [903, 0],
    ],
    [
      [903, 0],
      [903, 1],
      [906, 1],
    ],
  ]),
  swc: { f: '1 1 0 0 0 1 -1\n2 3 3 0 0 1 1\n3 3 3 0 4 1 2\n' },
};

const XYZ = [0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0];
const CORNERS = [0, 1, 2, 0, 2, 3];
const ARRAYS = [
  ['Float64', '', reals(...XYZ)],
  ['Int32', 'connectivity', ints(...CORNERS)],
  ['Int32', 'offsets', ints(3, 6)],
  ['UInt8', 'types', Buffer.from([5, 5])],
];

function vtu(encoding, compressed) {
  let appended = Buffer.alloc(0);
  const [points, ...cells] = ARRAYS.map(([type, name, plain]) => {
    const packed = deflateSync(plain);
    const parts = compressed
      ? [ints(1, plain.length, plain.length, packed.length), packed]
      : [join(ints(plain.length), plain)];
    const data = join(
      ...parts.map((part) => (encoding === 'raw' ? part : part.toString('base64'))),
    );
    const start = `<DataArray type="${type}" Name="${name}"`;
    if (encoding === 'inline') return `${start} format="binary">\n ${data}\n</DataArray>`;
    appended = join(appended, data);
    return `${start} format="appended" offset="${appended.length - data.length}"/>`;
  });
  const grid = `<UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="2"><Points>${points}</Points><Cells>${cells.join('')}</Cells></Piece></UnstructuredGrid>`;
  const tail = appended.length
    ? join(`<AppendedData encoding="${encoding}">\n_`, appended, '\n</AppendedData>')
    : '';
  return {
    f: join(
      `<VTKFile type="UnstructuredGrid"${compressed ? ' compressor="vtkZLibDataCompressor"' : ''}>`,
      grid,
      tail,
      '</VTKFile>',
    ),
  };
}

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 4\n${each([...'xyz'], (axis) => `property double ${axis}`)}\nelement face 2\nproperty list uchar int vertex_indices\nproperty int material\nend_header\n`;

export const MESHES = {
  gmsh2: {
    f: '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 2 0 0\n3 2 1 0\n9 0 1 0\n$EndNodes\n$Elements\n4\n1 1 2 7 1 1 2\n2 2 2 1 1 1 2 3\n3 2 2 2 1 1 2 3\n4 2 2 1 1 1 9 3\n$EndElements\n$NodeData\n1\n"T"\n1\n0\n3\n0\n1\n4\n1 10\n2 20\n9 40\n3 30\n$EndNodeData\n',
  },
  gmsh4: {
    f: join(
      '$MeshFormat\n4.1 1 8\n',
      ints(1),
      '\n$EndMeshFormat\n$Nodes\n',
      sizes(1, 4, 1, 4),
      ints(2, 1, 0),
      sizes(4, 1, 2, 3, 4),
      reals(...XYZ),
      '\n$EndNodes\n$Elements\n',
      sizes(1, 2, 1, 2),
      ints(2, 1, 2),
      sizes(2, 1, 1, 2, 3, 2, 1, 3, 4),
      '\n$EndElements\n',
    ),
  },
  triangle: {
    'f.ele': '2 3 0\n0 0 1 2\n1 0 2 3\n',
    'f.node': '4 2 0 0\n0 0 0\n1 2 0\n2 2 1\n3 0 1\n',
  },
  medit: {
    f: 'MeshVersionFormatted 1\nDimension 2\nVertices 4\n0 0 1\n2D0 0 1\n2 1 1\n0 1 1\nCorners 1 1\nTriangles 2\n1 2 3 0\n1 3 4 0\nEnd',
  },
  freefem: { f: '4 2 1\n0 0 1\n2 0 1\n2 1 1\n0 1 1\n1 2 3 0\n1 3 4 0\n1 2 5\n' },
  vtk: {
    f: join(
      '# vtk DataFile Version 3.0\n\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n',
      reals(...XYZ).swap64(),
      '\nCELLS 2 8\n',
      ints(3, 0, 1, 2, 3, 0, 2, 3).swap32(),
      '\nCELL_TYPES 2\n',
      ints(5, 5).swap32(),
      '\n',
    ),
  },
  vtkStrip: {
    f: `# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nFIELD f 1\nTIME 1 1 double\n0\nPOINTS 4 float\n${XYZ.join(' ')}\nTRIANGLE_STRIPS 1 5\n4 0 1 3 2\nPOINT_DATA 4\nSCALARS T float\nLOOKUP_TABLE default\n10 20 30 40\nCELL_DATA 1\nFIELD f 1\nkind 1 1 string\ncast%20iron\n`,
  },
  off: { f: 'OFF\n4 2 0\n0 0 0\n2 0 0\n2 1 0\n0 1 0\n3 0 1 2 255 0 0\n3 0 2 3\n' },
  stl: {
    f: `solid s\n${each(
      [
        [0, 1, 2],
        [0, 2, 3],
      ],
      (corners) =>
        `facet normal 0 0 1\nouter loop\n${each(corners, (v) => `vertex ${XYZ.slice(3 * v, 3 * v + 3).join(' ')}`)}\nendloop\nendfacet`,
    )}\nendsolid s\n`,
  },
  binaryStl: {
    f: join(
      'solid'.padEnd(80),
      ints(2),
      ...[0, 3].map((first) =>
        join(
          bytes(Float32Array, [
            0,
            0,
            1,
            ...CORNERS.slice(first, first + 3).flatMap((v) => XYZ.slice(3 * v, 3 * v + 3)),
          ]),
          [0, 0],
        ),
      ),
    ),
  },
  ply: { f: `${plyHeader('ascii')}${XYZ.join(' ')}\n3 0 1 2 7\n3 0 2 3 8\n` },
  binaryPly: {
    f: join(
      plyHeader('binary_little_endian'),
      reals(...XYZ),
      [3],
      ints(0, 1, 2, 7),
      [3],
      ints(0, 2, 3, 8),
    ),
  },
  obj: { f: 'v 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nf 1/1 2/1 3/1\nf -4 -2 -1\n' },
  ...Object.fromEntries(
    ['inline', 'base64', 'raw'].flatMap((encoding) =>
      [false, true].map((zlib) => [`vtu ${encoding} ${zlib}`, vtu(encoding, zlib)]),
    ),
  ),
};
