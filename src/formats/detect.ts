// Tells a file's format by its content.
import { viewOf, type NamedBytes } from './archive.ts';
import type { Source } from './bundle.ts';
import { findForeign } from './foreign.ts';
import { looksLikeSwc } from './graph/swc.ts';
import { isBinaryStl } from './mesh/stl.ts';
import { decodeText, isMarkedUnicode, tableRows } from './text.ts';

const HEAD_BYTES = 65536;

const SIGNATURES = [
  ['JSON', /^\s*(\{|\[\s*[{\]])/],
  ['Gmsh', /^\s*\$MeshFormat/m],
  ['VTK', /^\s*# *vtk DataFile/i],
  ['VTU', /^\s*(?=<).*?<VTKFile/s],
  ['GraphML', /^\s*(?=<).*?<(\w+:)?graphml/is],
  ['GEXF', /^\s*(?=<).*?<gexf/is],
  ['table', /^<NUMBER OF (ZONES|NODES)>/],
  ['XML', /^\s*<[?!\w]/],
  ['dense matrix', /^\s*%%?MatrixMarket\s+matrix\s+array/i],
  ['Matrix Market', /^\s*%%?MatrixMarket/i],
  ['EPANET', /^[ \t]*\[(TITLE|JUNCTIONS|PIPES|RESERVOIRS|TANKS)\]/im],
  ['Pajek', /^[ \t]*\*vertices/im],
  ['Medit', /^[ \t]*MeshVersionFormatted/im],
  ['GML', /(^|\s)graph\s*\[/i],
  ['PLY', /^ply\s+(format|comment)/],
  ['STL', /^\s*solid\b.*\s+(facet\s+normal|endsolid)/i],
  ['OFF', /^[ \t]*(ST)?C?N?OFF(\s*$|[ \t]*\d+[ \t]+\d+[ \t]+\d+\s*$|[ \t]*#)/m],
  ['OBJ', /^[ \t]*v([ \t]+[-+.\de]+){3}/im],
] as const;

export type Format =
  | (typeof SIGNATURES)[number][0]
  | 'SWC'
  | 'FreeFEM'
  | 'nodes'
  | 'elements'
  | 'facets'
  | 'xlsx'
  | 'shapefile'
  | 'foreign'
  | 'binary';

/** The formats whose signatures those of other programs may also have. */
const LOOSELY_SIGNED = ['JSON', 'XML', 'EPANET', 'GML', 'OBJ'];
const SHAPEFILE_CODE = 9994;
const SHAPEFILE_PARTS = /\.(dbf|shx|sbn|sbx|qix)$/i;

/** These may start with bytes that look like UTF-16. */
function detectBinary({ name, bytes }: NamedBytes): Format | undefined {
  if (SHAPEFILE_PARTS.test(name)) return 'binary';
  if (bytes.length >= 100 && viewOf(bytes).getInt32(0) === SHAPEFILE_CODE) return 'shapefile';
  return isBinaryStl(bytes) ||
    (/\.stl$/i.test(name) && bytes.subarray(80, 84).includes(0) && !isMarkedUnicode(bytes))
    ? 'STL'
    : undefined;
}

/** Binary readers take bytes, so marked Unicode becomes plain UTF-8 first. */
export function identify(given: NamedBytes): Source {
  const binary = detectBinary(given);
  if (binary) return { ...given, format: binary };
  const isWide = isMarkedUnicode(given.bytes) && !findForeign(given);
  const file = isWide
    ? { ...given, bytes: new TextEncoder().encode(decodeText(given.bytes)) }
    : given;
  return { ...file, format: detect(file) };
}

/** Formats of bare numbers have no signature: they are told by their shape, and where that fits an edge list too, by name. */
function detectNumbers(name: string, head: string): Format | undefined {
  if (/\.swc$/i.test(name) || looksLikeSwc(head)) return 'SWC';
  const [first = [], second = [], third = []] = tableRows(head.replace(/#.*/g, ''))
    .slice(0, 3)
    .map(({ cells }) => cells);
  if (first.length === 0 || !first.every((cell) => /^\d+$/.test(cell))) return undefined;
  const [count, size] = first.map(Number);
  const isNumbered = ['0', '1'].includes(second[0]) && Number(third[0]) === Number(second[0]) + 1;
  const hasFacetHeader = first.length === 2 && size <= 1 && second.length > 2;
  if (/\.(edge|face)$/i.test(name) && hasFacetHeader) return 'facets';

  // Triangle's header tells how long a row is: its number, `size` values, and attributes and markers.
  const rowLength = first.slice(1).reduce((sum, cell) => sum + Number(cell), 1);
  const fitsHeader = isNumbered && second.length === rowLength;
  const holdsPoints = count > 2 && [2, 3].includes(size) && head.includes('.');
  if (/\.node$/i.test(name) || (first.length === 4 && fitsHeader && holdsPoints)) return 'nodes';
  if (/\.ele$/i.test(name) || (first.length === 3 && fitsHeader && size > 2)) return 'elements';

  // FreeFEM's three counts are followed by points of three numbers, and then by cells of four.
  if (first.length !== 3) return undefined;
  const cellFollows = count > 2 && tableRows(head)[1 + count]?.cells.length === 4;
  const fitsFreeFem = second.length === 3 && ((second[0] + third[0]).includes('.') || cellFollows);
  return /\.msh$/i.test(name) || fitsFreeFem ? 'FreeFEM' : undefined;
}

/** The bytes must be plain. */
function detect(file: NamedBytes): Format {
  const { name, bytes } = file;
  const head = new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES));
  const signed = SIGNATURES.find(
    ([format, pattern]) => (format !== 'Gmsh' || /^\s*\$/.test(head)) && pattern.test(head),
  )?.[0];
  if ((!signed || LOOSELY_SIGNED.includes(signed)) && findForeign(file)) return 'foreign';
  if (signed) return signed;
  if (head.includes('\0')) return 'binary';
  return /\.json$/i.test(name) ? 'JSON' : (detectNumbers(name, head) ?? 'table');
}
