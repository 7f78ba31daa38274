// Formats that are known but not read. Each is refused by its name, with a way to convert it.
import { ProblemError } from '../problem/errors.ts';
import type { NamedBytes } from './archive.ts';

interface Foreign {
  what: string;
  /** It matches the first bytes, each taken as one character. */
  content?: RegExp;
  ending?: RegExp;
  advice: string;
}

const viaMeshio = (ending: string): string =>
  `Convert it with "meshio convert mesh.${ending} mesh.vtu"`;
const VIA_PARAVIEW = 'Open it in ParaView, and save it as .vtu';
const VIA_GMSH = 'Open it in Gmsh, mesh it, and save the mesh as .msh';
const VIA_OGR = 'Convert its lines with "ogr2ogr -f GeoJSON", or export them from QGIS as GeoJSON';
const AS_TABLE = 'Save its edges as a CSV table with the columns "source", "target" and "length"';

/* eslint-disable no-control-regex -- The signatures of binary files hold control characters. */
const FOREIGN: Foreign[] = [
  {
    what: 'a SWMM model',
    content: /^[ \t]*(\[(CONDUITS|OUTFALLS|SUBCATCHMENTS|XSECTIONS)\]|FLOW_UNITS\b)/im,
    advice:
      'Copy its [CONDUITS] into a CSV table with the columns "name", "from", "to" and "length", or export it from QGIS as GeoJSON',
  },
  {
    what: 'an Abaqus or CalculiX input file',
    content: /^\*(heading\b|node *(,.*)?$|element *,|part *,)/im,
    advice: viaMeshio('inp'),
  },
  { what: 'an LS-DYNA keyword file', content: /^\*KEYWORD/m, advice: VIA_PARAVIEW },
  { what: 'an SU2 mesh', content: /^[ \t]*(NDIME|NZONE) *=/m, advice: viaMeshio('su2') },
  {
    what: 'a DIMACS graph',
    content: /^p +(sp|edge|edges|col|max|min|tw|aux)\b.* \d+\s*$/m,
    advice: `Keep its arcs as an edge list, with: awk 'BEGIN {print "source target length"} /^[ae] / {print $2, $3, $4}'`,
  },
  { what: 'an XDMF file', content: /^\s*<[^]*?<Xdmf|^\s*<Xdmf/, advice: viaMeshio('xdmf') },
  { what: 'a DOLFIN XML mesh', content: /^\s*(?=<)[^]*?<dolfin/, advice: viaMeshio('xml') },
  {
    what: 'a Nastran deck',
    content: /^(BEGIN BULK|GRID\*?[ ,]+\d+[ ,])/m,
    advice: viaMeshio('bdf'),
  },
  {
    what: 'an Ansys Fluent mesh',
    content: /^\s*\((0|1) +"|^\s*\(2 +[23]\)/,
    advice: 'Convert it with "meshio convert -i ansys mesh.msh mesh.vtu"',
  },
  {
    what: 'an I-DEAS universal file',
    content: /^ +-1\s*\n +(2411|2412|164|151)\s/,
    advice: 'Convert it with "gmsh mesh.unv -save -o mesh.msh"',
  },
  { what: 'a Netgen mesh', content: /^mesh3d\s+dimension/m, advice: viaMeshio('vol') },
  {
    what: 'an MFEM mesh',
    content: /^MFEM .*mesh v/,
    advice: 'Write it as VTK with MFEM’s mesh-explorer',
  },
  { what: 'a COMSOL mesh', ending: /\.mph(txt|bin)?$/i, advice: 'Export it from COMSOL as .vtu' },
  { what: 'an OpenFOAM file', content: /^FoamFile/m, advice: 'Convert the case with foamToVTK' },
  { what: 'a Tecplot file', content: /^\s*(VARIABLES *=|ZONE .*=)/m, advice: VIA_PARAVIEW },
  {
    what: 'an HDF5 file, such as MED, CGNS or Exodus',
    content: /^\x89HDF/,
    advice: viaMeshio('med'),
  },
  { what: 'an Exodus or NetCDF file', content: /^CDF[\x01\x02\x05]/, advice: viaMeshio('exo') },
  { what: 'a binary Medit mesh', ending: /\.meshb$/i, advice: viaMeshio('meshb') },
  {
    what: 'a Gmsh geometry',
    content: /^[ \t]*(Point *\(\w+\) *= *\{|SetFactory *\()/m,
    advice: 'Mesh it with "gmsh -2" or "gmsh -3"',
  },
  {
    what: 'an outline for Triangle or TetGen',
    ending: /\.(poly|smesh)$/i,
    advice: 'Mesh it with "triangle -pqAe" or "tetgen -pqA"',
  },
  { what: 'a STEP or IGES model', content: /^ISO-10303-21|^.{72}S[ 0]{6}1\s/, advice: VIA_GMSH },
  { what: 'a DXF drawing', content: /^\s*0\s+SECTION\s+2\s/, advice: VIA_OGR },
  { what: 'a GeoPackage or SQLite database', content: /^SQLite format 3/, advice: VIA_OGR },
  { what: 'a KML or GPX file', content: /^\s*(?=<)[^]*?<(kml|gpx)\b/, advice: VIA_OGR },
  { what: 'a TopoJSON file', content: /^\s*\{\s*"type" *: *"Topology"/, advice: VIA_OGR },
  {
    what: 'an OpenStreetMap extract',
    content: /^\s*(?=<)[^]*?<osm\b|^\0\0\0.\n\tOSMHeader/s,
    advice: 'Save its streets as GraphML with OSMnx',
  },
  {
    what: 'a Graphviz DOT file',
    content: /^[ \t]*(strict +)?(di)?graph( +("[^"\n]*"|\w+))?\s*\{/im,
    advice: 'Convert it with Graphviz’s gv2gml',
  },
  {
    what: 'a MATPOWER case',
    content: /^(function mpc *=|mpc\.\w+ *=)/m,
    advice: 'Save mpc.branch as a CSV table with the columns "fbus", "tbus", "r" and "x"',
  },
  {
    what: 'a TSPLIB file',
    content: /^(EDGE_WEIGHT_TYPE *:|NODE_COORD_SECTION)/m,
    advice: AS_TABLE,
  },
  {
    what: 'a list of neighbours, as METIS or networkx writes it',
    ending: /\.(metis|adjlist)$/i,
    advice: AS_TABLE,
  },
  {
    what: 'a MATLAB file',
    content: /^MATLAB \d/,
    advice: 'Write its matrix as Matrix Market with mmwrite, or its edges with writetable',
  },
  {
    what: 'a NumPy array',
    content: /^\x93NUMPY/,
    advice: 'Write it with numpy.savetxt or scipy.io.mmwrite',
  },
  {
    what: 'a Python pickle',
    content: /^\x80[\x02-\x05]/,
    advice: 'Write the graph with networkx.write_graphml',
  },
  { what: 'a Parquet or Arrow table', content: /^(PAR1|ARROW1)/, advice: 'Save it as CSV' },
  {
    what: 'an old Office file',
    content: /^\xd0\xcf\x11\xe0/,
    advice: 'Save a workbook as .xlsx or CSV',
  },
  {
    what: 'an OpenDocument file',
    content: /^PK[^]{28}mimetypeapplication\/vnd\.oasis/,
    advice: 'Save a spreadsheet as .xlsx or CSV',
  },
  {
    what: 'an archive in 7z, RAR, xz, bzip2 or Zstandard',
    content: /^(7z\xbc\xaf|Rar!|\xfd7zXZ|BZh\d1AY|\x28\xb5\x2f\xfd)/,
    advice: 'Unpack it first',
  },
  {
    what: 'a PDF document or a picture',
    content: /^(%PDF|\x89PNG|\xff\xd8\xff|GIF8[79]a)/,
    advice: 'Open the data that it was made from',
  },
];
/* eslint-enable no-control-regex */

export function findForeign({ name, bytes }: NamedBytes): Foreign | undefined {
  const head = Array.from(bytes.subarray(0, 16384), (byte) => String.fromCharCode(byte)).join('');
  return FOREIGN.find(({ content, ending }) => content?.test(head) || ending?.test(name));
}

export function refusalOfForeign(file: NamedBytes): ProblemError {
  const { what, advice } = findForeign(file)!;
  return new ProblemError('', `this is ${what}, which is not read. ${advice}.`);
}
