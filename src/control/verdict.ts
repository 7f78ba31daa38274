// Whether an iterate has converged, by its true residual.
import { projectedStep } from './activeSet.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

/** How many units in the last place a row's residual may owe to rounding alone. */
const ROUNDING = 8 * Number.EPSILON;

export interface Verdict {
  /** |b - A x| / |b|, recomputed from x. */
  residual: number;
  /** The residual is within the tolerance, or all of its excess is rounding. */
  met: boolean;
}

const diagonals = new WeakMap<OptimalitySystem, Float64Array>();

/** The error that rounding alone may leave in a field's values. */
export function roundingOf({ workspace }: OptimalitySystem, field: Float64Array): number {
  return ROUNDING * Math.max(...workspace.extremes(field).map(Math.abs));
}

/** Judges x as the answer for the present active set. */
export function judgeStep(system: OptimalitySystem, tolerance = Infinity): Verdict {
  const { free } = system;
  return judge(system, tolerance, (descent) => {
    if (free.length === descent.length) return descent;
    const rows = new Float64Array(descent.length);
    for (let k = 0; k < free.length; k++) rows[free[k]] = descent[free[k]];
    return rows;
  });
}

/** Judges x as the answer to the whole problem, bounds and the multipliers' signs included. */
export function judgeAnswer(system: OptimalitySystem, tolerance: number): Verdict {
  const { controls, x, places } = system;
  return judge(system, tolerance, (descent) => {
    const rows = descent.slice();
    for (let k = 0; k < rows.length; k++)
      rows[k] = projectedStep(controls, k, x[places[k]], rows[k]);
    return rows;
  });
}

function judge(
  system: OptimalitySystem,
  tolerance: number,
  controlRows: (descent: Float64Array) => Float64Array,
): Verdict {
  const { workspace, head, scratch, dataNorm } = system;
  const adjointSquares = system.costResidual(head) + workspace.dot(head, head);
  const stateSquares = system.stateResidual(head) + workspace.dot(head, head);
  const rows = controlRows(system.descent);
  let squares = adjointSquares + stateSquares;
  for (let k = 0; k < rows.length; k++) squares += rows[k] * rows[k];
  const residual = Math.sqrt(squares) / dataNorm;
  if (residual <= tolerance || tolerance < Number.EPSILON)
    return { residual, met: residual <= tolerance };

  // K is far larger than b, so on a fine mesh even the rounded exact x has a residual.
  const diagonal = diagonals.get(system) ?? new Float64Array(system.nodeCount);
  if (!diagonals.has(system)) system.matrices.stiffness.diagonal(diagonal);
  diagonals.set(system, diagonal);
  const [ofState, ofAdjoint] = [
    roundingOf(system, system.state),
    roundingOf(system, system.adjoint),
  ];
  const stiffening = system.penalty?.stiffening;
  const costFloor = (i: number): number =>
    i < diagonal.length ? ofAdjoint * diagonal[i] + (stiffening ? ofState * stiffening[i] : 0) : 0;
  const beyond = (r: Float64Array, floor: (row: number) => number): number => {
    let sum = 0;
    for (let i = 0; i < r.length; i++) sum += Math.max(0, Math.abs(r[i]) - floor(i)) ** 2;
    return sum;
  };
  system.costResidual(scratch);
  const adjointExcess =
    beyond(scratch, costFloor) + beyond(rows, (k) => costFloor(system.places[k]));
  system.stateResidual(scratch);
  const stateExcess = beyond(scratch, (i) => ofState * diagonal[i]);
  return { residual, met: Math.sqrt(adjointExcess + stateExcess) <= tolerance * dataNorm };
}
