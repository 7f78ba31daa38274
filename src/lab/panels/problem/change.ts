import type { Problem } from '../../../problem/problem.ts';
import { edit } from '../../state/document.ts';

type Part = 'domain' | 'mesh' | 'equation' | 'control' | 'solver' | 'time' | 'stateBounds';

/** Until the methods have loaded, a solver that no longer applies stays, and says so when it is run. */
let withSuitedSolver: (problem: Problem, before: Problem) => Problem = (problem) => problem;
void import('./solverChoice.ts').then((loaded) => (withSuitedSolver = loaded.withSuitedSolver));

/** A change that may be of the problem's kind, after which the solver must still apply. */
export function changeKind(change: (problem: Problem) => Problem, gesture?: string): void {
  edit((problem) => withSuitedSolver(change(problem), problem), gesture);
}

/** Changes some keys of one part of the problem. An undefined value goes back to the default. */
export function changePart<Key extends Part>(
  key: Key,
  values: Partial<Problem[Key]>,
  gesture?: string,
): void {
  const apply = key === 'solver' ? edit : changeKind;
  apply((problem) => ({ ...problem, [key]: { ...problem[key], ...values } }), gesture);
}
