// Files that belong together, read as one problem, graph or mesh.
import { ProblemError, quoteSome } from '../problem/errors.ts';
import { unpack, type NamedBytes } from './archive.ts';
import { Bundle, type Source } from './bundle.ts';
import { detect, plainBytes, type Format } from './detect.ts';
import { GraphDraft } from './graph/draft.ts';
import { readEpanet } from './graph/epanet.ts';
import { readGml } from './graph/gml.ts';
import { readCoordinates, readMatrix } from './graph/matrix.ts';
import { readPajek } from './graph/pajek.ts';
import { readSwc } from './graph/swc.ts';
import { addTable, readTable } from './graph/tables.ts';
import { readGexf, readGraphml } from './graph/xmlGraphs.ts';
import { checkFileSize } from './limits.ts';
import { MeshDraft } from './mesh/draft.ts';
import { readGmsh } from './mesh/gmsh.ts';
import { readFreeFem, readMedit } from './mesh/medit.ts';
import { readObj, readOff } from './mesh/surfaces.ts';
import { readNodes } from './mesh/triangle.ts';
import { readVtk } from './mesh/vtk.ts';
import { readVtu } from './mesh/vtu.ts';
import { readJson, type ProblemDraft } from './readJson.ts';

export type Draft = GraphDraft | MeshDraft;
export type Reading = (Draft | ProblemDraft) & { name: string; format: string };

type Readers<Input, Into> = Partial<Record<Format, (input: Input, draft: Into) => void>>;
const GRAPH_READERS: Readers<string, GraphDraft> = {
  'Matrix Market': readMatrix,
  GraphML: readGraphml,
  GEXF: readGexf,
  GML: readGml,
  Pajek: readPajek,
  EPANET: readEpanet,
  SWC: readSwc,
};
const BYTE_MESH_READERS: Readers<Uint8Array, MeshDraft> = {
  Gmsh: readGmsh,
  VTK: readVtk,
  VTU: readVtu,
  Medit: readMedit,
  FreeFEM: readFreeFem,
};
const TEXT_MESH_READERS: Readers<string, MeshDraft> = { OFF: readOff, OBJ: readObj };
/** Of several files, the one read is the first of a format not listed here, and then goes by this order. */
const LAST_RESORTS: Format[] = [
  'nodes',
  'elements',
  'table',
  'coordinates',
  'facets',
  'XML',
  'binary',
];
const NO_DATA = /^(readme|licen[cs]e|citation|meta)\b|\.(md|html?|pdf|bib)$/i;

function readTables(bundle: Bundle): GraphDraft {
  const graph = new GraphDraft();
  const tables = bundle.all('table').map((file) => ({ file, table: bundle.text(file, readTable) }));
  const [nodes, edges] = [1, 2].map((keys) =>
    tables.filter(({ table }) => table.keys.length === keys),
  );
  if (edges.length > 1)
    throw new ProblemError(
      '',
      `${quoteSome(edges.map(({ file }) => file.name))} all look like edge lists. Open one, or give the node table an "id" column.`,
    );
  for (const { file, table } of [...nodes, ...edges])
    bundle.within(file, () => addTable(table, graph));
  return graph;
}

function readGraph(bundle: Bundle, main: Source): GraphDraft {
  const graph = new GraphDraft();
  const [read, [coordinates]] = [GRAPH_READERS[main.format], bundle.all('coordinates')];
  if (read) bundle.text(main, (text) => read(text, graph));
  if (coordinates) bundle.text(coordinates, (text) => readCoordinates(text, graph));
  return graph;
}

function readTriangleFiles(bundle: Bundle, main: Source, mesh: MeshDraft): void {
  const [elements] = bundle.all('elements');
  if (main.format !== 'nodes' || !elements)
    throw new ProblemError(
      '',
      'a Triangle or TetGen mesh needs its .node and its .ele file together.',
    );
  const readList = bundle.text(main, (text) => readNodes(text, mesh));
  bundle.text(elements, (text) => readList(text, 'cells'));
  for (const file of bundle.all('facets'))
    if (/face$/i.test(file.name) === (mesh.dimension === 3))
      bundle.text(file, (text) => readList(text, 'facets'));
}

function readMesh(bundle: Bundle, main: Source): MeshDraft {
  const mesh = new MeshDraft();
  const [readBytes, readText] = [BYTE_MESH_READERS[main.format], TEXT_MESH_READERS[main.format]];
  if (readBytes) bundle.within(main, () => readBytes(main.bytes, mesh));
  else if (readText) bundle.text(main, (text) => readText(text, mesh));
  else readTriangleFiles(bundle, main, mesh);
  if (mesh.cells[mesh.dimension].length === 0)
    throw new ProblemError(
      '',
      'the mesh has no cells with an area or a volume; the file may be cut off.',
    );
  if (mesh.higherOrder > 0)
    mesh.warnings.push(`Cells of higher order are read by their corners: ${mesh.higherOrder}.`);
  return mesh;
}

function readMain(bundle: Bundle, main: Source): Draft | ProblemDraft {
  const { format } = main;
  if (format === 'XML' || format === 'binary')
    throw new ProblemError('', `this ${format} file is of no known graph or mesh format.`);
  if (format === 'JSON') return bundle.text(main, readJson);
  if (format === 'table') return readTables(bundle);
  const isGraph = format in GRAPH_READERS || format === 'coordinates';
  return isGraph ? readGraph(bundle, main) : readMesh(bundle, main);
}

export function readFiles(
  given: NamedBytes[],
  encoding?: string,
  onStage?: (stage: string) => void,
): Reading {
  for (const { bytes } of given) checkFileSize(bytes.length);
  onStage?.('Unpacking');
  const unpacked = given.flatMap(unpack);
  const files = unpacked
    .filter(({ name }) => unpacked.length === 1 || !NO_DATA.test(name))
    .map(({ name, bytes }) => ({ name, bytes: plainBytes(bytes) }))
    .map((file) => ({ ...file, format: detect(file) }));
  const rank = ({ format }: Source): number =>
    format === 'JSON' ? -2 : LAST_RESORTS.indexOf(format);
  const [main] = [...files].sort((a, b) => rank(a) - rank(b));
  if (!main) throw new ProblemError('', 'the archive holds no graph or mesh.');
  onStage?.(`Reading ${main.name}`);
  const bundle = new Bundle(files, encoding);
  const draft = readMain(bundle, main);
  if (draft.kind === 'graph' && draft.ids.length === 0)
    throw new ProblemError('', 'the file is empty, or holds no vertices.');
  draft.warnings.unshift(...bundle.warnings);
  const unused = files.filter((file) => !bundle.used.has(file)).map(({ name }) => name);
  if (unused.length > 0 && draft.kind !== 'problem')
    draft.warnings.push(`Not used: ${quoteSome(unused)}.`);
  return Object.assign(draft, {
    name: main.name,
    format: main.format === 'nodes' ? 'Triangle or TetGen' : main.format,
  });
}

export function readDraft(...input: Parameters<typeof readFiles>): Draft & Reading {
  const reading = readFiles(...input);
  if (reading.kind === 'problem')
    throw new ProblemError(
      '',
      'this JSON holds no graph: it has no "nodes", "elements" or "features".',
    );
  return reading;
}
