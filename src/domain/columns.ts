/**
 * A domain's own data, by name. A graph's points are its vertices, and its cells are its edges. A mesh's
 * cells count through its blocks, and a region is a column of ones and zeros. NaN stands for no value.
 */
export interface Columns {
  points: Map<string, Float64Array>;
  cells: Map<string, Float64Array>;
  /** Of a listed mesh: for each cell, the place in the list of the cell that it comes from. */
  listedCells?: Float64Array;
}

type Change = (values: Float64Array) => Float64Array;

/** The same columns on other points or cells. */
export function mapColumns(
  columns: Columns | undefined,
  ofPoints: Change,
  ofCells: Change = (values) => values,
): Columns | undefined {
  const changed = (named: Map<string, Float64Array>, change: Change): Map<string, Float64Array> =>
    new Map([...named].map(([name, values]) => [name, change(values)]));
  return (
    columns && {
      points: changed(columns.points, ofPoints),
      cells: changed(columns.cells, ofCells),
      listedCells: columns.listedCells && ofCells(columns.listedCells),
    }
  );
}
