import { csvLine, type Cell } from './table.ts';

/** Values at the points of a mesh. Field names are our own, never a user's text. */
export interface PointFields {
  /** x, y and z of each point. */
  points: Float64Array;
  /** Each cell's points, where each cell's list ends, and VTK's number for its shape. */
  connectivity: Int32Array;
  offsets: Int32Array;
  types: Uint8Array;
  fields: Record<string, Float64Array>;
  cellFields?: Record<string, Float64Array>;
  /** Columns that say where a point lies, for a table. */
  labelTitles: string[];
  labels(point: number): Cell[];
}

export const VTK_TYPES = {
  line: 3,
  triangle: 5,
  quad: 9,
  tetrahedron: 10,
  hexahedron: 12,
  quadraticTriangle: 22,
};

export function* writeFieldsCsv({
  points,
  fields,
  labelTitles,
  labels,
}: PointFields): Generator<string> {
  const columns = Object.values(fields);
  yield csvLine([...labelTitles, 'x', 'y', 'z', ...Object.keys(fields)]);
  for (let i = 0; i < points.length / 3; i++) {
    yield csvLine([
      ...labels(i),
      ...points.subarray(3 * i, 3 * i + 3),
      ...columns.map((values) => values[i]),
    ]);
  }
}

/** An unstructured grid in VTK's XML format. */
export function* writeVtu({
  points,
  connectivity,
  offsets,
  types,
  fields,
  cellFields = {},
}: PointFields): Generator<string> {
  function* array(attributes: string, values: ArrayLike<number>): Generator<string> {
    yield `<DataArray ${attributes} format="ascii">\n`;
    for (let i = 0; i < values.length; i++) yield `${values[i]}${i % 6 === 5 ? '\n' : ' '}`;
    yield '\n</DataArray>\n';
  }
  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n';
  yield `<UnstructuredGrid>\n<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${types.length}">\n<Points>\n`;
  yield* array('type="Float64" NumberOfComponents="3"', points);
  yield '</Points>\n<Cells>\n';
  yield* array('type="Int32" Name="connectivity"', connectivity);
  yield* array('type="Int32" Name="offsets"', offsets);
  yield* array('type="UInt8" Name="types"', types);
  yield '</Cells>\n<PointData Scalars="state">\n';
  for (const [name, values] of Object.entries(fields))
    yield* array(`type="Float64" Name="${name}"`, values);
  yield '</PointData>\n<CellData>\n';
  for (const [name, values] of Object.entries(cellFields))
    yield* array(`type="Float64" Name="${name}"`, values);
  yield '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}
