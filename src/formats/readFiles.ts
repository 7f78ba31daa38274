// Files that belong together, read as one problem, graph or mesh.
import { ProblemError, quoteSome } from '../problem/errors.ts';
import { unpack, type NamedBytes } from './archive.ts';
import { Bundle, titleOf, type Source } from './bundle.ts';
import { identify, type Format } from './detect.ts';
import { findForeign, refusalOfForeign } from './foreign.ts';
import { GraphDraft } from './graph/draft.ts';
import { readEpanet } from './graph/epanet.ts';
import { readGml } from './graph/gml.ts';
import { asObject } from './graph/json.ts';
import { readCoordinates, readMatrix } from './graph/matrix.ts';
import { readPajek } from './graph/pajek.ts';
import { readShapefiles } from './graph/shapefile.ts';
import { readSwc } from './graph/swc.ts';
import { readGexf, readGraphml } from './graph/xmlGraphs.ts';
import type { ImportChoices } from './importChoices.ts';
import { checkFileSize } from './limits.ts';
import { MeshDraft } from './mesh/draft.ts';
import { readGmsh } from './mesh/gmsh.ts';
import { graphOfLines } from './mesh/lineMesh.ts';
import { readFreeFem, readMedit } from './mesh/medit.ts';
import { readPly } from './mesh/ply.ts';
import { readStl } from './mesh/stl.ts';
import { readObj, readOff } from './mesh/surfaces.ts';
import { readNodes } from './mesh/triangle.ts';
import { readVtk } from './mesh/vtk.ts';
import { readVtu } from './mesh/vtu.ts';
import { readJson, type ProblemDraft } from './readJson.ts';
import { noteInto } from './table.ts';
import { readTables } from './tables/readTables.ts';
import { isWorkbook, readWorkbook } from './tables/workbook.ts';
import type { OnShare } from './text.ts';

export type Draft = GraphDraft | MeshDraft;
export type Reading = (Draft | ProblemDraft) & { name: string; format: string };

/** Hears what is being done, and what share of that is done. */
export type OnProgress = (stage: string, share: number) => void;

type Readers<Input, Into> = Partial<Record<Format, (input: Input, draft: Into) => void>>;
const NESTED_GRAPH_READERS: Readers<string, GraphDraft> = {
  GraphML: readGraphml,
  GEXF: readGexf,
  GML: readGml,
};
const LINE_GRAPH_READERS: Readers<string, GraphDraft> = {
  'Matrix Market': readMatrix,
  'dense matrix': (text, draft) => readMatrix(text, draft, 'array'),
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
  STL: readStl,
  PLY: readPly,
};
const LINE_MESH_READERS: Readers<string, MeshDraft> = { OFF: readOff, OBJ: readObj };
/** Of several files, the one read is the first of a format not listed here, and then goes by this order. */
const LAST_RESORTS: Format[] = [
  'nodes',
  'elements',
  'xlsx',
  'table',
  'dense matrix',
  'facets',
  'foreign',
  'XML',
  'binary',
];
const FORMAT_NAMES: Partial<Record<Format, string>> = {
  nodes: 'Triangle or TetGen',
  'dense matrix': 'Matrix Market',
};
const NO_DATA = /^(readme|licen[cs]e|citation|meta)\b|\.(md|html?|pdf|bib)$/i;

/** Unpacks archives and workbooks, and tells each file's format. */
export async function openSources(given: NamedBytes[], onProgress?: OnProgress): Promise<Source[]> {
  for (const { bytes } of given) checkFileSize(bytes.length);
  const sources: Source[] = [];
  const open = async (file: NamedBytes, depth: number): Promise<void> => {
    const isZip = depth === 0 || /\.xlsx$/i.test(file.name);
    const parts =
      isZip && !(file.bytes[0] === 0x50 && findForeign(file))
        ? unpack(file, (share) => onProgress?.('Unpacking', share))
        : [file];
    if (isWorkbook(parts)) sources.push(...(await readWorkbook(file, parts)));
    else if (depth > 0 || parts[0] === file) sources.push(identify(file));
    else for (const part of parts) await open(part, depth + 1);
  };
  for (const file of given) await open(file, 0);
  return sources.filter(({ name }) => sources.length === 1 || !NO_DATA.test(name));
}

function readTriangleFiles(bundle: Bundle, main: Source, mesh: MeshDraft): void {
  const [elements] = bundle.all('elements');
  if (main.format !== 'nodes' || !elements)
    throw new ProblemError(
      '',
      'a Triangle or TetGen mesh needs its .node and its .ele file together.',
    );
  const readList = bundle.lines(main, (text) => readNodes(text, mesh));
  bundle.lines(elements, (text) => readList(text, 'cells'));
  for (const file of bundle.all('facets'))
    bundle.lines(file, (text) => readList(text, /face$/i.test(file.name) ? 'faces' : 'edges'));
}

function readMesh(bundle: Bundle, main: Source, onShare: OnShare): Draft {
  const mesh = new MeshDraft(onShare);
  const readBytes = BYTE_MESH_READERS[main.format];
  const readLines = LINE_MESH_READERS[main.format];
  if (readBytes) bundle.within(main, () => readBytes(main.bytes, mesh));
  else if (readLines) bundle.lines(main, (text) => readLines(text, mesh));
  else readTriangleFiles(bundle, main, mesh);
  if (mesh.dimension < 1)
    throw new ProblemError(
      '',
      'the mesh has no cells with a length, an area or a volume; the file may be cut off, or hold points alone.',
    );
  noteInto(mesh.warnings)('Cells of higher order are read by their corners', mesh.higherOrder);
  return mesh.dimension === 1 ? graphOfLines(mesh, bundle.choices) : mesh;
}

async function readMain(
  bundle: Bundle,
  main: Source,
  onShare: OnShare,
): Promise<Draft | ProblemDraft> {
  const { format } = main;
  if (format === 'foreign') throw refusalOfForeign(main);
  if (/\.(dbf|shx|prj)$/i.test(main.name))
    throw new ProblemError('', 'this is part of a shapefile; open it together with its .shp.');
  if (format === 'XML' || format === 'binary')
    throw new ProblemError('', `this ${format} file is of no known graph or mesh format.`);
  const graph = new GraphDraft(onShare);
  const readNested = NESTED_GRAPH_READERS[format];
  const readLines = LINE_GRAPH_READERS[format];
  if (format === 'JSON') return bundle.text(main, (text) => readJson(text, graph, bundle.choices));
  if (format === 'table' || format === 'xlsx') readTables(bundle, graph);
  else if (format === 'shapefile') await readShapefiles(bundle, graph);
  else if (readNested) bundle.text(main, (text) => readNested(text, graph));
  else if (readLines) bundle.lines(main, (text) => readLines(text, graph));
  else return readMesh(bundle, main, onShare);
  const coordinates = bundle.all('dense matrix').find((file) => file !== main);
  if (coordinates) bundle.lines(coordinates, (text) => readCoordinates(text, graph));
  return graph;
}

export async function readBundle(bundle: Bundle, onProgress?: OnProgress): Promise<Reading> {
  const { files } = bundle;
  const rank = ({ format }: Source): number =>
    format === 'JSON' ? -2 : LAST_RESORTS.indexOf(format);
  const [main] = files.toSorted((a, b) => rank(a) - rank(b));
  if (!main) throw new ProblemError('', 'the archive holds no graph or mesh.');
  const onShare: OnShare = (share) => onProgress?.(`Reading ${main.name}`, share);
  onShare(0);
  const draft = await readMain(bundle, main, onShare);
  if (draft.kind === 'graph' && draft.ids.length === 0)
    throw new ProblemError('', 'the file is empty, or holds no vertices.');
  draft.warnings.unshift(...bundle.warnings);
  const unused = files.filter((file) => !bundle.used.has(file)).map(titleOf);
  if (unused.length > 0 && draft.kind !== 'problem')
    draft.warnings.push(`Not used: ${quoteSome(unused)}.`);
  return Object.assign(draft, {
    name: main.name,
    format: FORMAT_NAMES[main.format] ?? main.format,
  });
}

export async function readFiles(
  given: NamedBytes[],
  choices: ImportChoices = {},
  onProgress?: OnProgress,
): Promise<Reading> {
  return readBundle(new Bundle(await openSources(given, onProgress), choices), onProgress);
}

export async function readDraft(...input: Parameters<typeof readFiles>): Promise<Draft & Reading> {
  const reading = await readFiles(...input);
  if (reading.kind !== 'problem') return reading;
  const isProblem = asObject(reading.json).domain !== undefined;
  throw new ProblemError(
    '',
    isProblem
      ? 'this is a problem file, and not a graph or a mesh.'
      : 'this JSON holds no graph: it has no "nodes", "elements" or "features".',
  );
}
