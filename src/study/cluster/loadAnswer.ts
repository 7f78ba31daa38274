import type { Method } from '../../control/methods/method.ts';
import { chooseSettings } from '../../control/methods/settings.ts';
import { PreparedSolve } from '../../control/preparedSolve.ts';
import type { Report } from '../../control/report.ts';
import { summarise } from '../../control/summary.ts';
import { buildModel } from '../../fem/buildModel.ts';
import { compileKernels } from '../../kernels/kernels.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { LiveSolver, type LiveAnswer } from '../liveSolver.ts';
import { exportedUnknowns } from './unknowns.ts';

/** Stands for a solver outside this program: it needs no memory, and leaves x as it is. */
const loaded: Method = {
  id: 'loaded',
  label: 'Loaded',
  summary: 'An answer that was computed elsewhere.',
  leastBytesPerNode: 0,
  plan: () => ({ bytes: 0, start: (system) => ({ solve: () => system.controlsAndGradient() }) }),
};

export async function solvedHere(problem: Problem, geometry: Geometry): Promise<LiveAnswer> {
  const live = new LiveSolver();
  await live.update(problem, geometry);
  const { converged, warnings } = live.finish();
  if (!converged)
    throw new ProblemError('', `the solve that comes first failed. ${warnings.at(-1)}`);
  return live.answer;
}

/** The system to be solved elsewhere. Only bounds take a solve here, to find their last active set. */
export async function posedSystem(problem: Problem, geometry: Geometry): Promise<LiveAnswer> {
  const model = buildModel(problem, geometry);
  const { lower, upper } = model.controls;
  if (lower.some(Number.isFinite) || upper.some(Number.isFinite))
    return solvedHere(problem, geometry);
  const { tolerance, maxIterations } = chooseSettings(problem.solver, model);
  const settings = { method: loaded, tolerance, maxIterations };
  const prepared = new PreparedSolve(await compileKernels(), model, problem.beta, settings);
  const search = prepared.search();
  return { problem, geometry, model, prepared, search, adjusted: false, seconds: 0 };
}

/** Puts a solution of the exported system in the answer's place, and judges it by its true residual. */
export function loadAnswer({ prepared, search }: LiveAnswer, values: Float64Array): Report {
  const started = performance.now();
  const { system } = prepared;
  const { all } = exportedUnknowns(system);
  if (values.length !== all.length) {
    const sizes = `the vector has ${values.length} entries, and this problem's system has ${all.length} unknowns`;
    throw new ProblemError('', `${sizes}. It belongs to another problem, mesh or active set.`);
  }
  const before = system.x.slice();
  all.forEach((place, row) => (system.x[place] = values[row]));
  const { tolerance, maxIterations } = prepared.settings;
  const settings = { method: loaded, tolerance, maxIterations };
  try {
    const report = summarise(system, settings, { ...search, iterations: 0, failure: undefined });
    const { gradient } = system.controlsAndGradient();
    search.multipliers = gradient.map((slope, k) => (search.active[k] ? -slope : 0));
    return { ...report, seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    system.x.set(before);
    throw error;
  }
}
