// The error of an answer that asked for no accuracy. It has a worker of its own, which starts once the answer has
// rested, and ends with its work or with the next solve.

import { failureOf } from '../engine/outcome.ts';
import { engineWorker, Stopped } from '../engine/workerClient.ts';
import { withErrorField } from './errorFrames.ts';
import { useSolver, type Shown } from './solver.ts';

const REST_MILLISECONDS = 400;

const estimator = engineWorker();
let timer: number | undefined;

/** Unless it `insists`, a very large problem is left without. */
export async function estimate(insists = false): Promise<void> {
  const { problem, geometry, report } = useSolver.getState().shown!;
  const note = (change: (shown: Shown) => Partial<Shown>): void =>
    useSolver.setState(({ shown }) =>
      shown && shown.report === report ? { shown: { ...shown, ...change(shown) } } : {},
    );
  if (insists) note(() => ({ unestimated: undefined }));

  try {
    const found = await estimator.call((api) => api.estimate(problem, geometry, insists));
    note(({ frame }) =>
      found
        ? { errors: found.errors, frame: withErrorField(frame, found.field) }
        : { unestimated: 'large' },
    );
  } catch (error) {
    if (error instanceof Stopped) return;
    note(() => ({ unestimated: failureOf(error) }));
  }
  estimator.stop();
}

export function startEstimates(): void {
  const follow = ({ shown, held }: ReturnType<typeof useSolver.getState>): void => {
    clearTimeout(timer);
    estimator.stop();
    if (held && shown?.report?.converged && !shown.errors && !shown.problem.mesh?.accuracy)
      timer = window.setTimeout(estimate, REST_MILLISECONDS);
  };
  useSolver.subscribe((now, before) => {
    if (now.held !== before.held || now.shown?.report !== before.shown?.report) follow(now);
  });
  follow(useSolver.getState());
}
