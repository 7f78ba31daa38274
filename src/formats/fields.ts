import type { ItemKind } from '../domain/columns.ts';
import { keptApart } from './attributes.ts';
import { csvLine, type Cell } from './table.ts';
import { escapeXml } from './text.ts';

/** Values at the points of a mesh. The names of `fields` are our own, never a user's text. */
export interface PointFields {
  /** x, y and z of each point. */
  points: Float64Array;
  /** Each cell's points, where each cell's list ends, and VTK's number for its shape. */
  connectivity: Int32Array;
  offsets: Int32Array;
  types: Uint8Array;
  /** A field with two values for each point or cell is a vector in the plane. */
  fields: Record<string, Float64Array>;
  cellFields?: Record<string, Float64Array>;
  /** The domain's own columns and regions, under the user's names. */
  ownData(): Record<ItemKind, Map<string, Float64Array>>;
  /** Columns that say where a point lies, for a table. */
  labelTitles: string[];
  labels(point: number): Cell[];
  /** Unless the problem is steady. */
  time?: number;
}

export const VTK_TYPES = {
  point: 1,
  line: 3,
  triangle: 5,
  quad: 9,
  tetrahedron: 10,
  hexahedron: 12,
  quadraticTriangle: 22,
};

/** Without its `titles`, it continues the table of an earlier time. */
export function* writeFieldsCsv(
  { points, fields, labelTitles, labels, time }: PointFields,
  titles = true,
): Generator<string> {
  const count = points.length / 3;
  const columns = Object.entries(fields).flatMap(([name, values]) => {
    const endings = values.length > count ? ['_x', '_y'] : [''];
    return endings.map((ending, c) => ({
      title: name + ending,
      at: (i: number) => values[endings.length * i + c],
    }));
  });
  const when = time === undefined ? [] : [time];
  if (titles) {
    const place = [...when.map(() => 't'), ...labelTitles, 'x', 'y', 'z'];
    yield csvLine([...place, ...columns.map(({ title }) => title)]);
  }
  for (let i = 0; i < count; i++) {
    yield csvLine([
      ...when,
      ...labels(i),
      ...points.subarray(3 * i, 3 * i + 3),
      ...columns.map(({ at }) => at(i)),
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
  ownData,
  time,
}: PointFields): Generator<string> {
  function* array(attributes: string, values: ArrayLike<number>): Generator<string> {
    yield `<DataArray ${attributes} format="ascii">\n`;
    for (let i = 0; i < values.length; i++) yield `${values[i]}${i % 6 === 5 ? '\n' : ' '}`;
    yield '\n</DataArray>\n';
  }
  // ParaView warps and draws arrows by vectors of three components only.
  function* data(
    named: Record<string, Float64Array>,
    own: Map<string, Float64Array>,
    count: number,
  ): Generator<string> {
    const apart = keptApart(own, (name) => Object.hasOwn(named, name), 'data', []);
    for (const [name, values] of [...Object.entries(named), ...apart]) {
      const attributes = `type="Float64" Name="${escapeXml(name)}"`;
      if (values.length === count) yield* array(attributes, values);
      else yield* array(`${attributes} NumberOfComponents="3"`, inSpace(values));
    }
  }
  const count = points.length / 3;
  const own = ownData();
  yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">\n';
  yield '<UnstructuredGrid>\n';
  if (time !== undefined) {
    yield '<FieldData>\n';
    yield* array('type="Float64" Name="TimeValue" NumberOfTuples="1"', [time]);
    yield '</FieldData>\n';
  }
  yield `<Piece NumberOfPoints="${count}" NumberOfCells="${types.length}">\n<Points>\n`;
  yield* array('type="Float64" NumberOfComponents="3"', points);
  yield '</Points>\n<Cells>\n';
  yield* array('type="Int32" Name="connectivity"', connectivity);
  yield* array('type="Int32" Name="offsets"', offsets);
  yield* array('type="UInt8" Name="types"', types);
  yield `</Cells>\n<PointData ${fields.state?.length > count ? 'Vectors' : 'Scalars'}="state">\n`;
  yield* data(fields, own.points, count);
  yield '</PointData>\n<CellData>\n';
  yield* data(cellFields, own.cells, types.length);
  yield '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n';
}

function inSpace(pairs: Float64Array): Float64Array {
  return new Float64Array(1.5 * pairs.length).map((_, k) =>
    k % 3 === 2 ? 0 : pairs[k - Math.floor(k / 3)],
  );
}

/** ParaView's list of the files of a time series. Their names are our own. */
export function* writePvd(files: { name: string; time: number }[]): Generator<string> {
  yield '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">\n<Collection>\n';
  for (const { name, time } of files)
    yield `<DataSet timestep="${time}" part="0" file="${name}"/>\n`;
  yield '</Collection>\n</VTKFile>\n';
}
