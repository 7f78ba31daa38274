// Where the error is made: each coarse cell's share of the difference between the answers on two meshes.
import { cellsOfPatch } from '../../discretise/patch.ts';
import { parentCells } from '../../discretise/twoMeshes.ts';
import { largestSize } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { fieldGap, type Differences } from './differences.ts';

/** A difference below this share of its field is rounding. */
const ROUNDING = 1e-10;

/** A squared error for each cell. */
export interface Indicator {
  squares: Float64Array;
  /** The error falls as this power of the cells' size. */
  order: number;
}

/** For each field, its squared L² norm or H¹ seminorm in each cell, summed over the steps. */
function squaresByCell(
  { discrete: { space, steps } }: OptimalitySystem,
  matrix: 'mass' | 'laplacian',
  fields: Float64Array[],
): Float64Array[] {
  const { components, nodeCount } = space;
  const patches = space.cells();
  const count = patches.reduce((sum, patch) => sum + cellsOfPatch(patch), 0);
  const squares = fields.map(() => new Float64Array(count));
  let number = 0;
  for (const patch of patches) {
    const { size, points } = patch;
    const own = new Float64Array(size);
    for (let first = 0; first < points.length; first += size, number++) {
      const local = patch[matrix](first / size);
      for (let f = 0; f < fields.length; f++) {
        let sum = 0;
        for (let k = 0; k < steps.count * components; k++) {
          const offset = Math.floor(k / components) * nodeCount + (k % components);
          for (let i = 0; i < size; i++)
            own[i] = fields[f][offset + components * points[first + i]];
          for (let i = 0; i < size; i++)
            for (let j = 0; j < size; j++) sum += local[i * size + j] * own[i] * own[j];
        }
        squares[f][number] = Math.max(0, sum);
      }
    }
  }
  return squares;
}

/** The controls' differences as a nodal field. A cellwise control's go to all nodes of its cell. */
function controlField({ on, control }: Differences): Float64Array {
  const { nodes, cells } = on.controls;
  const field = new Float64Array(on.nodeCount);
  control.forEach((gap, k) => {
    if (!cells) field[nodes[k]] = gap;
    else
      for (let at = cells.start[k]; at < cells.start[k + 1]; at++)
        field[cells.nodes[at]] += Math.abs(gap);
  });
  return field;
}

/** The gradients of the state's and the adjoint's differences, whose product bounds the error in the cost, and the controls' own. */
export function indicatorsOf(coarse: OptimalitySystem, differences: Differences): Indicator[] {
  const { on: fine } = differences;
  const { space, formulation } = coarse.discrete;
  const degree = formulation.problem.mesh?.degree ?? 1;
  const parents = parentCells(space, fine.discrete.space);
  const count = parents.reduce((a, b) => Math.max(a, b), 0) + 1;
  const gathered = (ofChildren: Float64Array, order: number): Indicator => {
    const squares = new Float64Array(count);
    ofChildren.forEach((value, cell) => (squares[parents[cell]] += value));
    return { squares, order };
  };
  const isSeen = (gap: Float64Array, field: Float64Array): boolean =>
    largestSize(gap) > ROUNDING * largestSize(field);
  const gaps = (['state', 'adjoint'] as const).flatMap((name) => {
    const gap = name === 'state' ? differences.state : fieldGap(coarse, fine, name);
    return isSeen(gap, fine[name]) ? [gap] : [];
  });
  const isField =
    !space.controls.ids &&
    !space.controls.actuators &&
    isSeen(differences.control, fine.controlValues());
  const ofControl = isField ? squaresByCell(fine, 'mass', [controlField(differences)]) : [];
  return [
    ...squaresByCell(fine, 'laplacian', gaps).map((squares) => gathered(squares, degree)),
    ...ofControl.map((squares) => gathered(squares, formulation.control.cellwise ? 1 : degree + 1)),
  ];
}
