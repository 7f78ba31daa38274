import { cellCount, SHAPES, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { placesWhere } from '../../linalg/operator.ts';
import type { Formula } from '../../problem/formula.ts';
import type { Sampled } from './coefficients.ts';
import { inCells, variesWithinCells } from './data.ts';

/** A quadratic does not resolve a formula if it misses it by this share of its range in the cell. */
const MISS = 0.05;
/** For a continuous formula the miss must also be this share of its size, as it is not near a flat zero. */
const NOTICEABLE = 1e-3;

/**
 * Where a quadratic would leave the range of its values and the formula does not, the values are taken as the
 * coefficients of Bernstein polynomials. It is then a weighted mean of them everywhere, and a linear function is
 * left as it is. All of a term's coefficients are treated alike, so that a matrix stays positive definite.
 */
export function keepWithinRange(
  mesh: Mesh,
  formulas: Formula[],
  sampled: Sampled[],
  cells: Block,
  t: number,
): void {
  const { corners, edges } = SHAPES[cells.shape];
  const { size } = cells;
  // A quarter of the way along each edge, from either end.
  const halves = edges.flatMap(([a, b], edge) =>
    [
      [a, b],
      [b, a],
    ].map(([from, to]) => ({ from, to, middle: corners.length + edge })),
  );
  const places = halves.map(({ from, to }) =>
    corners.map((_, corner) => (corner === from ? 3 : Number(corner === to))),
  );
  const overshoots = new Uint8Array(cellCount([cells]));
  formulas.forEach((formula, c) => {
    if (!variesWithinCells(formula)) return;
    const exact = inCells(mesh, formula, cells, t, { places, steps: 1, lenient: true });
    for (let cell = 0; cell < overshoots.length; cell++) {
      const values = (sampled[c] as Float64Array).subarray(size * cell, size * (cell + 1));
      const least = Math.min(...values);
      const most = Math.max(...values);
      const allowed = Math.max(
        MISS * (most - least),
        formula.mayJump ? 0 : NOTICEABLE * Math.max(most, -least),
      );
      let leaves = false;
      let misses = false;
      halves.forEach(({ from, to, middle }, k) => {
        const bernstein = 2 * values[middle] - (values[from] + values[to]) / 2;
        const interpolated = (3 * values[from] + 6 * values[middle] - values[to]) / 8;
        leaves ||= bernstein < least || bernstein > most;
        misses ||= !(Math.abs(interpolated - exact[halves.length * cell + k]) <= allowed);
      });
      if (leaves && misses) overshoots[cell] = 1;
    }
  });
  for (const values of sampled.filter((each) => typeof each !== 'number')) {
    for (const cell of placesWhere(overshoots.length, (each) => overshoots[each])) {
      edges.forEach(([a, b], edge) => {
        const middle = size * cell + corners.length + edge;
        values[middle] =
          (values[size * cell + a] + values[size * cell + b]) / 4 + values[middle] / 2;
      });
    }
  }
}
