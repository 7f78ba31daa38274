import type { Model } from '../fem/model.ts';
import { SingularDenseError } from '../linalg/denseFactor.ts';
import { PivotError } from '../linalg/operator.ts';
import { ProblemError } from '../problem/errors.ts';
import {
  projectedStep,
  solveWithBounds,
  type ActiveSet,
  type Box,
  type HeldSolution,
} from './activeSet.ts';
import { reserve } from './memory.ts';
import type { HeldSolver, Settings } from './methods/method.ts';
import { OptimalitySystem } from './optimalitySystem.ts';
import type { Observer } from './progress.ts';
import type { Report } from './report.ts';

/** Far beyond any count seen; it makes the end certain even when inner solves are inexact. */
const MAX_STEPS = 2000;

export interface Search {
  iterations: number;
  steps: number;
  active: ActiveSet;
  failure?: string;
}

export interface Solved {
  report: Omit<Report, 'seconds'>;
  system: OptimalitySystem;
  active: ActiveSet;
}

export function solveModel(
  kernels: WebAssembly.Module,
  model: Model,
  beta: number,
  settings: Settings,
  observer: Observer = {},
): Solved {
  return explainingBreakdown(model, () => {
    observer.onPhase?.('ordering');
    const { plan, workspace } = reserve(kernels, model, settings);
    observer.onPhase?.('assembling');
    const system = new OptimalitySystem(workspace, model, model.assemble(workspace), beta);
    observer.onPhase?.('factoring');
    const solver = plan.start(system);
    observer.onPhase?.('solving');
    const search = searchActiveSets(system, solver, settings, observer);
    observer.onPhase?.('checking');
    solver.updateState?.();
    solver.updateAdjoint?.();
    return { report: summarise(system, settings, search), system, active: search.active };
  });
}

function explainingBreakdown<T>(model: Model, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof SingularDenseError) {
      throw new ProblemError(
        'beta',
        'is too small: to working precision the controls are not determined.',
      );
    }
    if (!(error instanceof PivotError)) throw error;
    throw new ProblemError(
      'equation',
      `the state operator is not positive definite at ${model.describeNode(error.row)}. Either the ` +
        'reaction is too negative, or lengths and coefficients differ by too many orders of magnitude.',
    );
  }
}

function searchActiveSets(
  system: OptimalitySystem,
  solver: HeldSolver,
  { tolerance }: Settings,
  observer: Observer,
): Search {
  const { lower, upper } = system.controls;
  const search: Search = { iterations: 0, steps: 0, active: new Int8Array(lower.length) };
  const stateAfter = (update?: () => void) => (): Float64Array => {
    update?.();
    return system.state;
  };
  solveWithBounds({
    lower,
    upper,
    negligibleGradient: (0.01 * tolerance * system.dataNorm) / Math.sqrt(lower.length),
    solve(active, safeguarded) {
      const step = ++search.steps;
      const solution = solver.solve(active, (residual, updateState) => {
        const iteration = ++search.iterations;
        observer.onIteration?.({
          step,
          iteration,
          residual,
          active,
          state: stateAfter(updateState),
        });
      });
      observer.onStep?.({
        step,
        iteration: search.iterations,
        violation: violation(system.controls, solution) / system.dataNorm,
        safeguarded,
        active,
        state: stateAfter(solver.updateState),
      });
      search.active = active;
      search.failure = solution.failure;
      if (step >= MAX_STEPS) search.failure ??= `the active set did not settle in ${step} steps`;
      return search.failure ? null : solution;
    },
  });
  return search;
}

function violation(box: Box, { u, gradient }: HeldSolution): number {
  return Math.sqrt(
    u.reduce((sum, value, k) => sum + projectedStep(box, k, value, -gradient[k]) ** 2, 0),
  );
}

function summarise(system: OptimalitySystem, settings: Settings, search: Search): Solved['report'] {
  const { workspace, state, controls } = system;
  const { tolerance } = settings;
  const { residual, met } = system.judgeAnswer(tolerance);
  const u = Array.from(controls.nodes, (node) => state[node]);
  const misfit = system.matrices.misfit(state);
  const controlNorm = Math.sqrt(u.reduce((sum, value) => sum + value * value, 0));
  const objective = (misfit ** 2 + system.beta * controlNorm ** 2) / 2;
  if (!Number.isFinite(objective + system.dataNorm)) {
    throw new ProblemError('', 'the cost overflows: rescale the data, the lengths or beta.');
  }
  const [stateMin, stateMax] = workspace.extremes(state);

  const warnings = [...system.model.warnings];
  const reached = `the residual is ${residual.toExponential(1)}, above the tolerance ${tolerance.toExponential()}`;
  if (!met)
    warnings.push(`Not converged: ${search.failure ? `${search.failure}, and ` : ''}${reached}.`);
  else if (residual > tolerance)
    warnings.push(`Converged as far as rounding allows on this mesh: ${reached}.`);
  return {
    converged: met,
    method: settings.method.id,
    preconditioner: settings.preconditioner?.id ?? null,
    iterations: search.iterations,
    outerIterations: search.steps,
    warnings,
    residual,
    nodes: system.nodeCount,
    unknowns: system.unknowns,
    objective,
    misfit,
    controlNorm,
    stateMin,
    stateMax,
    controlMin: u.reduce((a, b) => Math.min(a, b)),
    controlMax: u.reduce((a, b) => Math.max(a, b)),
    controls: Object.fromEntries(controls.ids.map((id, k) => [id, u[k]])),
  };
}
