import { messageOf } from '../../problem/errors.ts';
import { notify } from './notices.ts';
import { engine, useSolver } from './solver.ts';

/** What was recorded of our own solve says nothing about a loaded answer. */
const NO_HISTORY = {
  points: [],
  steps: [],
  step: undefined,
  split: undefined,
  iteration: undefined,
};

/** Shows an answer from PETSc in place of ours, until the next solve. Resolves to why it could not. */
export async function showLoadedAnswer(file: File): Promise<string | undefined> {
  try {
    const loaded = await engine.call((api) => api.loadAnswer(file));
    const { shown, held } = useSolver.getState();
    if (!shown || !held) return `${file.name} was not loaded: the problem changed meanwhile.`;
    useSolver.setState({ shown: { ...shown, ...loaded }, ...NO_HISTORY });
    const { converged, residual } = loaded.report;
    const verdict = converged ? 'solves this problem' : 'does not solve this problem';
    notify({
      text: `Showing ${file.name}, which ${verdict}: its true residual is ${residual.toExponential(1)}. Solve brings back the lab’s own answer.`,
      trouble: !converged,
    });
    return undefined;
  } catch (error) {
    return `${file.name} was not loaded: ${messageOf(error)}`;
  }
}
