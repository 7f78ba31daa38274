import { discretise } from '../../discretise/discreteProblem.ts';
import { compile } from '../../formulation/compile.ts';
import { EVERY_FEATURE } from '../../formulation/features.ts';
import { hasActiveSets } from '../../formulation/formulation.ts';
import type { Answer } from '../../optimise/answer.ts';
import { PreparedSolve } from '../../optimise/preparedSolve.ts';
import type { Report } from '../../optimise/report.ts';
import { settleMesh } from '../../optimise/solve.ts';
import { summarise } from '../../optimise/summary.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { multipliersOf } from '../../solvers/activeSet.ts';
import type { Method, Settings } from '../../solvers/methods/method.ts';
import { chooseSettings } from '../../solvers/methods/settings.ts';
import { anyTerm } from '../../solvers/refusals.ts';
import { judgeAnswer } from '../../solvers/verdict.ts';
import { LiveSolver } from '../liveSolver.ts';
import { exportedUnknowns } from './unknowns.ts';

/** Stands for a solver outside this program: it needs no memory, and leaves x as it is. */
const loaded: Method = {
  id: 'loaded',
  label: 'Loaded',
  summary: 'An answer that was computed elsewhere.',
  knows: anyTerm,
  takes: EVERY_FEATURE,
  leastBytesPerNode: 0,
  plan: () => ({ bytes: 0, start: (system) => ({ solve: () => system.controlsAndGradient() }) }),
};

/** An assembled system, and the report of the solve that it took, if it took one. */
export interface Posed {
  answer: Answer;
  report?: Report;
}

function settingsFrom({ tolerance, maxIterations }: Settings): Settings {
  return { method: loaded, tolerance, maxIterations };
}

export async function solvedHere(problem: Problem, geometry: Geometry): Promise<Posed> {
  const live = new LiveSolver();
  await live.update(problem, geometry);
  const report = await live.finish();
  return { answer: live.answer, report };
}

/** The system to be solved elsewhere. Bounds, sparsity and nonlinear terms take a solve here, to find their last linear system. */
export async function posedSystem(given: Problem, domain: Geometry): Promise<Posed> {
  const { problem, geometry } = await settleMesh(given, domain);
  const formulation = compile(problem);
  if (hasActiveSets(formulation) || formulation.stateBounds || formulation.nonlinear.length > 0)
    return solvedHere(problem, geometry);
  const discrete = discretise(problem, geometry);
  const settings = settingsFrom(chooseSettings(problem.solver, discrete));
  const prepared = await PreparedSolve.prepare(discrete, settings);
  const search = await prepared.search();
  return {
    answer: {
      problem,
      geometry,
      space: discrete.space,
      prepared,
      search,
      adjusted: false,
      seconds: 0,
    },
  };
}

/** Puts a solution of the exported system in the answer's place, and judges it by its true residual. */
export function loadAnswer({ prepared, search }: Answer, values: Float64Array): Report {
  const started = performance.now();
  const { system } = prepared;
  const { x, penalty } = system;
  const { all } = exportedUnknowns(system);
  if (values.length !== all.length) {
    const sizes = `the vector has ${values.length} entries, and this problem’s exported system has ${all.length} unknowns`;
    throw new ProblemError('', `${sizes}. It belongs to another problem, mesh or active set.`);
  }
  const [before, exportedSides] = [x.slice(), penalty?.sides];
  all.forEach((place, row) => (x[place] = values[row]));
  try {
    // It is judged by the nodes that truly are beyond their bounds.
    penalty?.linearise(penalty.sidesOf());
    system.matrices.linearisation?.moveTo(system.state, system.adjoint);
    const outcome = {
      ...search,
      iterations: 0,
      corrections: 0,
      levels: undefined,
      abandoned: undefined,
      failure: undefined,
    };
    const settings = settingsFrom(prepared.settings);
    const report = summarise(system, settings, outcome, judgeAnswer(system, settings.tolerance));
    const { gradient } = system.controlsAndGradient();
    search.multipliers = multipliersOf(search.active, gradient);
    return { ...report, seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    x.set(before);
    system.matrices.linearisation?.moveTo(system.state, system.adjoint);
    throw error;
  } finally {
    penalty?.linearise(exportedSides!);
  }
}
