// Newton's method starts from the state without control, or else from a guess.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import { isUncontrolled } from '../../formulation/formulation.ts';
import { scatter } from '../../linalg/operator.ts';
import { ProblemError } from '../../problem/errors.ts';
import { formulaError } from '../../problem/formula.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { solveState, type StateFault } from './stateSolver.ts';

/** The constant state of least misfit; NaN if nothing is observed. */
function targetLevel({ matrices, scratch, nodeCount, workspace }: OptimalitySystem): number {
  const sumOfResidual = (state: Float64Array | null): number => {
    matrices.adjointResidual(state, null, scratch);
    return scratch.reduce((a, b) => a + b);
  };
  const atZero = sumOfResidual(null);
  return workspace.scoped(
    () => atZero / (atZero - sumOfResidual(workspace.vector(nodeCount).fill(1))),
  );
}

/** States for one time step, the likeliest first. */
function guesses(system: OptimalitySystem): Float64Array[] {
  const { formulation, space, fixed } = system.discrete;
  const meanFixed = fixed.values.reduce((a, b) => a + b, 0) / fixed.values.length;
  // At zero a law such as radiation has no slope, and so would not hold the state.
  const levels = space.isHeldByLaw
    ? [targetLevel(system) || 1, 1, 0]
    : [meanFixed, 0, targetLevel(system), 1];
  const constants = levels
    .filter(Number.isFinite)
    .map((level) => new Float64Array(space.nodeCount).fill(level));
  const initial =
    formulation.time && space.stateLimits({ lower: formulation.time.initial }, 0).lower;
  return initial ? [initial, ...constants] : constants;
}

/** Sets the system's unknowns. Returns why there is no state without control, if there is none. */
export function startNewton(system: OptimalitySystem): StateFault | undefined {
  const { x, state, adjoint, places, controls, discrete, matrices } = system;
  const linearisation = matrices.linearisation!;
  const size = discrete.space.nodeCount;
  const take = (guess: Float64Array): void => {
    x.fill(0);
    for (let first = 0; first < state.length; first += size) state.set(guess, first);
    scatter(discrete.fixed.values, discrete.fixed.nodes, state);
    places.forEach((place, k) => {
      // A Dirichlet control is a value of the state, at which the law must be finite too.
      const wish = place < state.length ? state[place] : 0;
      x[place] = Math.min(Math.max(wish, controls.lower[k]), controls.upper[k]);
    });
  };
  linearisation.clear();
  if (system.isGuessed && !solveState(system)) return undefined;
  const candidates = guesses(system);
  const faults: StateFault[] = [];
  const guess = candidates.find((candidate) => {
    take(candidate);
    const fault = linearisation.moveTo(state, adjoint);
    return !(fault && faults.push({ cause: 'undefined', ...fault }));
  });
  if (!guess) throw stateError(discrete, faults[0]);
  if (discrete.space.isHeldByLaw && places.length > 0) return undefined;
  const fault = solveState(system, true);
  if (fault) take(guess);
  return fault;
}

export function stateError(
  { formulation, space, steps }: DiscreteProblem,
  { cause, step, node, state, term }: StateFault,
): ProblemError {
  const { formula } = (term ?? formulation.nonlinear[0]).law;
  const when = formulation.time ? ` at t = ${Number(steps.times[step].toPrecision(4))}` : '';
  const where = space.describeNode(node);
  if (cause === 'undefined')
    return formulaError(
      formula,
      `is not finite for the state ${Number(state.toPrecision(4))}, which is reached at ${where}${when}`,
    );
  const unaided = isUncontrolled(formulation)
    ? ''
    : ' No control that is allowed was found to prevent that.';
  return new ProblemError(
    formula.field,
    formulation.time
      ? `the state blows up${when}, first near ${where}, or grows too fast there for time steps of ${Number(steps.tau.toPrecision(4))}.${unaided}`
      : `the state equation has no solution that Newton’s method can find: the state runs away near ${where}, since the law does not balance the source.${unaided}`,
  );
}
