// Data that jump within a cell. Their values at the nodes misplace the jump by up to half a cell. Their projection
// onto the cell's polynomials has the right integrals, wherever the jump lies.
import { ownersOf } from '../../domain/mesh/facets.ts';
import { cornerWeights, type Block, type Mesh } from '../../domain/mesh/mesh.ts';
import { largestSize } from '../../linalg/operator.ts';
import { identity } from '../../linalg/unionFind.ts';
import type { Formula } from '../../problem/formula.ts';
import { differsByCell, inCells, variesWithinCells } from './data.ts';
import { basis, scattered } from './element.ts';

/** All cells are read at a few points, and those in which interpolation is off by this share of the data's size at many. */
const [FEW_POINTS, MANY_POINTS] = [4, 233];
const OFF = 0.01;

export interface Projection {
  /** Laid out as the cells' nodes are. */
  values: Float64Array;
  /** Likewise, and constant in each cell: the root mean square of what the projection leaves out. */
  rest: Float64Array;
}

export function isProjected({ projectsJumps }: Mesh, formula: Formula): boolean {
  return Boolean(projectsJumps) && formula.mayJump && variesWithinCells(formula);
}

/** A formula's values in some of the cells, at places of the reference cell. They need not be finite. */
export function withinCells(
  mesh: Mesh,
  formula: Formula,
  cells: Block,
  t: number,
  chosen: Int32Array,
  places: number[][],
): Float64Array {
  const { shape, size, nodes } = cells;
  const owners = differsByCell(formula) ? ownersOf(mesh, cells) : undefined;
  const some = {
    ...cells,
    nodes: new Int32Array(size * chosen.length).map(
      (_, k) => nodes[size * chosen[Math.floor(k / size)] + (k % size)],
    ),
    owners: owners && chosen.map((cell) => owners[cell]),
  };
  return inCells(mesh, formula, some, t, {
    places: places.map((place) => cornerWeights(shape, place)),
    lenient: true,
  });
}

/** By Gram and Schmidt: polynomials that are orthonormal over the places, each by its values there and then at the nodes. */
function orthonormalBasis(cells: Block, places: number[][]): number[][] {
  const weights = places.map((place) => basis(cells, place));
  const inner = (a: number[], b: number[]): number =>
    places.reduce((sum, _, k) => sum + a[k] * b[k], 0);
  const found: number[][] = [];
  for (let i = 0; i < cells.size; i++) {
    let next = [...weights.map((row) => row[i]), ...weights[0].map((_, j) => Number(i === j))];
    for (const earlier of found) {
      const share = inner(next, earlier);
      next = next.map((value, k) => value - share * earlier[k]);
    }
    const norm = Math.sqrt(inner(next, next));
    found.push(next.map((value) => value / norm));
  }
  return found;
}

/** Where the formula is smooth, or is not projected at all, these are its values at the nodes. */
export function projectInCells(mesh: Mesh, formula: Formula, cells: Block, t: number): Projection {
  const { shape, size } = cells;
  const values = inCells(mesh, formula, cells, t);
  const rest = new Float64Array(values.length);
  if (!isProjected(mesh, formula) || size === 1) return { values, rest };

  const all = identity(values.length / size);
  const few = scattered(shape, FEW_POINTS);
  const weights = few.map((place) => basis(cells, place));
  const probed = withinCells(mesh, formula, cells, t, all, few);
  const limit = OFF * (largestSize(values) || largestSize(probed));
  const cut = all.filter((cell) =>
    weights.some(
      (row, k) =>
        Math.abs(
          row.reduce(
            (gap, weight, i) => gap - weight * values[size * cell + i],
            probed[FEW_POINTS * cell + k],
          ),
        ) > limit,
    ),
  );
  const many = scattered(shape, MANY_POINTS);
  const polynomials = orthonormalBasis(cells, many);
  const read = withinCells(mesh, formula, cells, t, cut, many);
  cut.forEach((cell, number) => {
    const own = read.subarray(number * MANY_POINTS, (number + 1) * MANY_POINTS);
    let squares = own.reduce((sum, value) => sum + value * value, 0);
    if (!Number.isFinite(squares)) return;
    values.fill(0, size * cell, size * (cell + 1));
    for (const polynomial of polynomials) {
      let share = 0;
      for (let k = 0; k < MANY_POINTS; k++) share += own[k] * polynomial[k];
      for (let i = 0; i < size; i++) values[size * cell + i] += share * polynomial[MANY_POINTS + i];
      squares -= share * share;
    }
    rest.fill(Math.sqrt(Math.max(0, squares) / MANY_POINTS), size * cell, size * (cell + 1));
  });
  return { values, rest };
}
