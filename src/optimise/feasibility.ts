// The penalised problem always has an answer, even if no control can meet the state bounds. With a
// small epsilon the user means them to be met, and is told when that is shown to be impossible.
import { leastActiveSet } from '../solvers/activeSet.ts';
import type { ActiveSetSolver } from '../solvers/methods/method.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';

/** From this epsilon on, in its natural unit, the penalty is taken as a soft wish. */
const SOFT_EPSILON = 1e-2;
/** A violation counts from this share of the state's size. */
const GROSS = 0.01;
/** Where a control has no bound, it is followed out to so many times the largest value found. */
const REACH = 1000;

/** Why the state bounds cannot be met, if they cannot. The system holds the answer, and keeps it. */
export function unmetBounds(
  system: OptimalitySystem,
  solver: ActiveSetSolver,
  gradient: Float64Array,
): string | undefined {
  const { discrete, workspace, state } = system;
  const penalty = system.penalty!;
  const gross = GROSS * Math.max(...workspace.extremes(state).map(Math.abs));
  const worst = penalty.worstNode();
  if (penalty.finalEpsilon >= SOFT_EPSILON * penalty.unitEpsilon || worst.violation <= gross)
    return undefined;
  const describe = ({ node, violation }: typeof worst): string => {
    const t = discrete.steps.times[Math.floor(node / discrete.space.nodeCount)];
    const when = discrete.formulation.time ? ` and t = ${Number(t.toPrecision(4))}` : '';
    const side = state[node] > penalty.upper[node] ? 'above the upper' : 'below the lower';
    return `${Number(violation.toPrecision(3))} ${side} one at ${discrete.space.describeNode(node % discrete.space.nodeCount)}${when}`;
  };

  const fixed = penalty.worstNode(discrete.fixed.nodes);
  if (fixed.violation > gross)
    return `the state bounds cannot be met, since a fixed value is ${describe(fixed)}`;
  if (discrete.formulation.singular || !isCertified(system, solver, gradient)) return undefined;
  return `the state bounds cannot be met by any control that is allowed; the state is left ${describe(worst)}`;
}

/**
 * Farkas: the state's integral against the multiplier is linear in the control, and exceeds that of
 * the bounds by twice the penalty. If no control can take that excess away, none meets the bounds.
 */
function isCertified(
  system: OptimalitySystem,
  solver: ActiveSetSolver,
  gradient: Float64Array,
): boolean {
  const { controls, x } = system;
  const penalty = system.penalty!;
  const answer = x.slice();
  const u = system.controlValues();
  const excess = 2 * penalty.cost();
  // With every control active and epsilon doubled, the gradient loses half of the penalty's.
  system.controls = { ...controls, lower: u, upper: u };
  penalty.linearise(penalty.sides, 2 * penalty.finalEpsilon);
  const softer = solver.solve(leastActiveSet(system.controls), () => {});
  penalty.linearise(penalty.sides, penalty.finalEpsilon);
  system.controls = controls;
  x.set(answer);

  const reach =
    REACH * u.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || Infinity;
  const removable = u.reduce((sum, value, k) => {
    const slope = 2 * (gradient[k] - softer.gradient[k]);
    const room = slope > 0 ? value - controls.lower[k] : controls.upper[k] - value;
    return sum + (slope && Math.abs(slope) * (Number.isFinite(room) ? room : reach));
  }, 0);
  return !softer.failure && removable < 0.99 * excess;
}
