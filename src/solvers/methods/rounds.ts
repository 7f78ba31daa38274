// An iteration in rounds. Each starts from the true residual, and the verdict follows it.
import type { KrylovTask } from '../../linalg/krylov/krylov.ts';
import type { StepSolution } from '../activeSet.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { judgeStep } from '../verdict.ts';
import { ROUGH_SHARE, type ActiveSetSolver, type Settings } from './method.ts';

/** Rounds that reach their goal without meeting the tolerance, or that gain nothing, after which the method has stalled. */
const MOST_VAIN_ROUNDS = 5;
/** A later round aims at this share of the tolerance. */
const SAFETY = 0.1;

/** One run from the system's x as it stands, which it leaves improved. */
export type Round = (monitor: KrylovTask['monitor']) => void;

/**
 * `name` is for a failure's reason. `reference` is the residual, in the rounds' own norm, that a start from zero would have
 * at least. It keeps a good start from being asked for more digits.
 */
export function inRounds(
  system: OptimalitySystem,
  { tolerance, ownTolerance = tolerance, maxIterations }: Settings,
  name: string,
  round: Round,
  reference: () => number,
): ActiveSetSolver['solve'] {
  return (active, onIteration, setsChange) => {
    system.activate(active);
    let iterations = 0;
    let first = reference();
    let rough: number | undefined;
    let answer: StepSolution | undefined;
    /** What a round must gain, once the first goal has turned out too lax. */
    let gain: number | undefined;

    for (let vain = 0; vain < MOST_VAIN_ROUNDS && iterations < maxIterations;) {
      let start = 0;
      let goal = 0;
      let latest = 0;
      const monitor: KrylovTask['monitor'] = (step, residual, updateX) => {
        latest = residual;
        if (step === 0) {
          start = residual;
          first = Math.max(first, residual);
          goal = gain ? gain * residual : ownTolerance * first;
          rough ??= ROUGH_SHARE * residual;
        } else {
          iterations++;
          onIteration(residual / first, updateX);
        }
        if (setsChange && residual > goal && residual <= rough!) {
          rough = ROUGH_SHARE * residual;
          updateX();
          const solution = system.controlsAndGradient();
          if (setsChange(solution)) answer = solution;
        }
        return Boolean(answer) || !(residual > goal) || iterations >= maxIterations;
      };
      system.workspace.scoped(() => round(monitor));
      if (answer) return answer;
      // A round that ends early, but gains, has only run out of vectors.
      if (latest > goal && latest < 0.99 * start && iterations < maxIterations) continue;

      const verdict = judgeStep(system, tolerance);
      if (verdict.met) return system.controlsAsJudged();
      gain = Math.min(SAFETY, Math.max(ownTolerance, (SAFETY * tolerance) / verdict.residual));
      vain++;
    }
    const failure =
      iterations < maxIterations
        ? `${name} stalled after ${iterations} iterations`
        : `${name} reached its limit of ${maxIterations} iterations`;
    return { ...system.controlsAndGradient(), failure };
  };
}
