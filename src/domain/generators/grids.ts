import type { Graph } from '../graph.ts';
import { GraphBuilder, type Generator, type Parameter } from './generator.ts';

interface Grid {
  columns: number;
  rows: number;
  /** A grid point's position, or null to leave the point out. */
  place(column: number, row: number): [x: number, y: number] | null;
  joinsBelow?(column: number, row: number): boolean;
}

/** Numbers the points column by column, and joins neighbours by edges of length 1. */
function gridGraph({ columns, rows, place, joinsBelow = () => true }: Grid): Graph {
  const graph = new GraphBuilder();
  const latest = new Int32Array(rows).fill(-1);
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const position = place(column, row);
      const left = latest[row];
      latest[row] = position ? graph.vertex(...position) : -1;
      if (!position) continue;
      if (left >= 0) graph.edge(left, latest[row]);
      if (latest[row - 1] >= 0 && joinsBelow(column, row)) graph.edge(latest[row - 1], latest[row]);
    }
  }
  return graph.finish();
}

export function count(label: string, value: number, min: number): Parameter {
  return { label, default: value, min, max: 1e5 };
}

/** The inner points of a size x size grid less one closed quadrant, as MATLAB's numgrid('L'). */
export const lShape: Generator<'size'> = {
  label: 'L-shaped grid',
  parameters: { size: count('Grid size', 13, 4) },
  edgeEstimate: ({ size }) => 1.5 * size * size,
  build: ({ size }) =>
    gridGraph({
      columns: size - 2,
      rows: size - 2,
      place(column, row) {
        const [x, y] = [column - (size - 3) / 2, row - (size - 3) / 2];
        return x > 0 || y > 0 ? [x, y] : null;
      },
    }),
};

export const lattice: Generator<'columns' | 'rows'> = {
  label: 'Lattice',
  parameters: { columns: count('Columns', 12, 2), rows: count('Rows', 8, 1) },
  edgeEstimate: ({ columns, rows }) => 2 * columns * rows,
  build: ({ columns, rows }) => gridGraph({ columns, rows, place: (column, row) => [column, row] }),
};

/** Columns x rows hexagons: zigzag lines, joined at every other point. */
export const honeycomb: Generator<'columns' | 'rows'> = {
  label: 'Honeycomb',
  parameters: { columns: count('Columns', 8, 1), rows: count('Rows', 6, 1) },
  edgeEstimate: ({ columns, rows }) => 3 * (columns + 1) * (rows + 1),
  build({ columns, rows }) {
    const last = 2 * columns + 1;
    return gridGraph({
      columns: last + 1,
      rows: rows + 1,
      place(column, row) {
        const loose =
          (row === 0 && column === last) || (row === rows && column === (rows % 2 ? last : 0));
        const dip = (column + row) % 2 ? 0.5 : 0;
        return loose ? null : [(column * Math.sqrt(3)) / 2, 1.5 * row - dip];
      },
      joinsBelow: (column, row) => (column + row) % 2 === 1,
    });
  },
};
