// Whether an iterate has converged, by its true residual. Rows are measured as those of the same
// problem with a unit material: otherwise the forces in steel would hide every other row.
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
  const { free, controlUnit } = system;
  return judge(system, tolerance, (descent, rows) => {
    for (let k = 0; k < free.length; k++) rows[free[k]] = controlUnit * descent[free[k]];
  });
}

/** Judges x as the answer to the whole problem, bounds and the multipliers' signs included. */
export function judgeAnswer(system: OptimalitySystem, tolerance: number): Verdict {
  const { controls, x, places, controlUnit: unit } = system;
  return judge(system, tolerance, (descent, rows) => {
    for (let k = 0; k < rows.length; k++)
      rows[k] = projectedStep(controls, k, x[places[k]], unit * unit * descent[k]) / unit;
  });
}

function judge(
  system: OptimalitySystem,
  tolerance: number,
  fillControlRows: (descent: Float64Array, rows: Float64Array) => void,
): Verdict {
  const { workspace, head, dataNorm, descent, model } = system;
  let squares = system.costResidual(head) + workspace.dot(head, head);
  squares += (system.stateResidual(head) + workspace.dot(head, head)) / model.space.forceUnit ** 2;
  const rows = workspace.zero(system.spareControls);
  fillControlRows(descent, rows);
  const residual = Math.sqrt(squares + workspace.dot(rows, rows)) / dataNorm;
  if (residual <= tolerance || tolerance < Number.EPSILON)
    return { residual, met: residual <= tolerance };
  return { residual, met: beyondRounding(system, rows) <= tolerance * dataNorm };
}

/** K is far larger than b, so on a fine mesh even the rounded exact x has a residual. This is the rest. */
function beyondRounding(system: OptimalitySystem, controlRows: Float64Array): number {
  const { scratch, places, nodeCount, model } = system;
  const diagonal = diagonals.get(system) ?? new Float64Array(nodeCount);
  if (!diagonals.has(system)) system.matrices.stiffness.diagonal(diagonal);
  diagonals.set(system, diagonal);
  const ofState = roundingOf(system, system.state);
  const ofAdjoint = roundingOf(system, system.adjoint);
  const stiffening = system.penalty?.stiffening;
  const costFloor = (i: number): number =>
    ofAdjoint * diagonal[i] + (stiffening ? ofState * stiffening[i] : 0);

  let [costSquares, stateSquares] = [0, 0];
  for (let k = 0; k < places.length; k++)
    costSquares += excessSquared(controlRows[k], places[k] < nodeCount ? costFloor(places[k]) : 0);
  system.costResidual(scratch);
  for (let i = 0; i < nodeCount; i++) costSquares += excessSquared(scratch[i], costFloor(i));
  system.stateResidual(scratch);
  for (let i = 0; i < nodeCount; i++)
    stateSquares += excessSquared(scratch[i], ofState * diagonal[i]);
  return Math.sqrt(costSquares + stateSquares / model.space.forceUnit ** 2);
}

function excessSquared(row: number, floor: number): number {
  const excess = Math.abs(row) - floor;
  return excess <= 0 ? 0 : excess * excess;
}
