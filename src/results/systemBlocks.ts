// The optimality system of the present active set as explicit matrices, between lists of places.
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import { collectRows, type SparseRows } from '../linalg/sparse/sparseRows.ts';

export function systemBlock(
  system: OptimalitySystem,
  rows: number[],
  columns = rows,
  lowerOnly = false,
): SparseRows {
  const numbering = (places: number[]): Int32Array => {
    const numbers = new Int32Array(system.x.length).fill(-1);
    places.forEach((place, k) => (numbers[place] = k));
    return numbers;
  };
  const rowOf = numbering(rows);
  const columnOf = numbering(columns);
  return collectRows(rows.length, columns.length, (visit) => {
    const put = (i: number, j: number, value: number): void => {
      if (i >= 0 && j >= 0 && (!lowerOnly || j <= i)) visit(i, j, value);
    };
    system.entries((a, b, value) => {
      put(rowOf[a], columnOf[b], value);
      if (a !== b) put(rowOf[b], columnOf[a], value);
    });
  });
}

/** The residual when every unknown is zero. `places` lists them all. */
export function rightHandSide(system: OptimalitySystem, places: number[]): number[] {
  const answer = system.x.slice();
  for (const place of places) system.x[place] = 0;
  const residual = new Float64Array(answer.length);
  system.residual(residual);
  system.x.set(answer);
  return places.map((place) => residual[place]);
}
