// Whether an iterate has converged, by its true residual. Each of the three blocks of rows must be small on
// its own scale, so the verdict does not depend on the units.
import { projectedStep } from './activeSet.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';
import { stiffeningOf } from './preconditioners/stiffening.ts';
import {
  controlMeasure,
  effectiveCurvature,
  gradientOfMisfit,
  misfitScale,
  relative,
  rowScales,
  smoothingTerms,
  type RowScales,
} from './rowScales.ts';

/** How many units in the last place a row's residual may owe to rounding alone. */
const ROUNDING = 8 * Number.EPSILON;

const BLOCKS = ['gradient', 'state', 'adjoint'] as const;
type Block = (typeof BLOCKS)[number];

export interface Verdict {
  /** The largest of the blocks' relative residuals, recomputed from x. */
  residual: number;
  /** The same without the gradient's block. */
  equations: number;
  /** The residual is within the tolerance, or all of its excess is rounding. */
  met: boolean;
}

const diagonals = new WeakMap<OptimalitySystem, Float64Array>();

/** The error that rounding alone may leave in a field's values. */
export function roundingOf({ workspace }: OptimalitySystem, field: Float64Array): number {
  return ROUNDING * Math.max(...workspace.extremes(field).map(Math.abs));
}

/** A control's row with its bounds: the projected gradient step, in the unit of the gradient. */
export function projectedRows(
  system: OptimalitySystem,
): (control: number, value: number, descent: number) => number {
  const { discrete, controls } = system;
  const slope = effectiveCurvature(system) * controlMeasure(discrete) * discrete.steps.tau;
  const { thresholds, signs } = system.controlCost;
  if (!thresholds)
    return (k, value, descent) => slope * projectedStep(controls, k, value, descent / slope);
  // With sparsity the step goes towards zero by the threshold, but not past it.
  return (k, value, descent) => {
    const smooth = descent + signs![k] * thresholds[k];
    const step = Math.min(
      Math.max(-value, (smooth - thresholds[k]) / slope),
      (smooth + thresholds[k]) / slope,
    );
    return slope * projectedStep(controls, k, value, step);
  };
}

/** Judges x as the answer for the present active set. */
export function judgeStep(system: OptimalitySystem, tolerance = Infinity): Verdict {
  const { free } = system;
  return judge(system, tolerance, (descent, rows) => {
    for (let k = 0; k < free.length; k++) rows[free[k]] = descent[free[k]];
  });
}

/** Judges x as the answer to the whole problem, bounds and the multipliers' signs included. */
export function judgeAnswer(system: OptimalitySystem, tolerance: number): Verdict {
  const { x, places } = system;
  const row = projectedRows(system);
  return judge(system, tolerance, (descent, rows) => {
    for (let k = 0; k < rows.length; k++) rows[k] = row(k, x[places[k]], descent[k]);
  });
}

function judge(
  system: OptimalitySystem,
  tolerance: number,
  fillControlRows: (descent: Float64Array, rows: Float64Array) => void,
): Verdict {
  const { workspace, head, descent } = system;
  const misfit = misfitScale(system);
  const adjoint = system.normOfRows(system.costResidual(head));
  const state = system.normOfRows(system.stateResidual(head));
  const controlRows = workspace.zero(system.spareControls);
  fillControlRows(descent, controlRows);
  const scales = rowScales(system, misfit);
  const norms: RowScales = { state, adjoint, gradient: workspace.norm(controlRows) };
  const equations = Math.max(relative(state, scales.state), relative(adjoint, scales.adjoint));
  const residual = Math.max(equations, relative(norms.gradient, scales.gradient));
  if (residual <= tolerance || tolerance < Number.EPSILON)
    return { residual, equations, met: residual <= tolerance };
  const isSmall = (norm: number, block: Block): boolean =>
    relative(norm, scales[block]) <= tolerance;
  const met = BLOCKS.every(
    (block) =>
      isSmall(norms[block], block) ||
      isSmall(beyondRounding(system, block, controlRows, misfit), block),
  );
  return { residual, equations, met };
}

/** K is far larger than b, so on a fine mesh even the rounded exact x has a residual. This is the rest. */
function beyondRounding(
  system: OptimalitySystem,
  block: Block,
  controlRows: Float64Array,
  misfit: number,
): number {
  const { scratch, places, nodeCount } = system;
  const diagonal = diagonals.get(system) ?? new Float64Array(nodeCount);
  if (!diagonals.has(system) || system.discrete.nonlinear)
    system.matrices.stiffness.diagonal(diagonal);
  diagonals.set(system, diagonal);
  const ofState = roundingOf(system, system.state);
  if (block === 'state') {
    system.stateResidual(scratch);
    return normBeyond(scratch, diagonal, ofState);
  }

  const ofAdjoint = roundingOf(system, system.adjoint);
  const stiffening = stiffeningOf(system);
  const costFloor = (i: number): number =>
    ofAdjoint * Math.abs(diagonal[i]) + (stiffening ? ofState * stiffening[i] : 0);
  if (block === 'adjoint') {
    system.costResidual(scratch);
    return stiffening
      ? normBeyond(
          scratch,
          diagonal.map((_, i) => costFloor(i)),
          1,
        )
      : normBeyond(scratch, diagonal, ofAdjoint);
  }
  const floors = controlRows.map((_, k) => (places[k] < nodeCount ? costFloor(places[k]) : 0));
  const ofControls = normBeyond(controlRows, floors, 1);
  return Math.max(
    0,
    ofControls - ROUNDING * (gradientOfMisfit(system, misfit) + smoothingTerms(system)),
  );
}

/** The norm of what each row has above its floor, which is `factor` times its entry of `floors`. */
function normBeyond(rows: Float64Array, floors: Float64Array, factor: number): number {
  let squares = 0;
  for (let i = 0; i < rows.length; i++) {
    const rest = Math.abs(rows[i]) - factor * Math.abs(floors[i]);
    // A residual that is not a number must carry through.
    if (!(rest <= 0)) squares += rest * rest;
  }
  return Math.sqrt(squares);
}
