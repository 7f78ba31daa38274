import { ProblemError } from '../problem/errors.ts';
import type { Settings } from './methods/method.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';
import type { Report } from './report.ts';
import type { Search } from './search.ts';
import { judgeAnswer } from './verdict.ts';

export type Cost = Pick<Report, 'objective' | 'misfit' | 'controlNorm'>;

/** The cost of the system's state as it stands. */
export function costOf(system: OptimalitySystem): Cost {
  const { matrices, state, beta, dataNorm } = system;
  const [misfit, controlNorm] = [matrices.misfit(state), system.controlNorm()];
  const objective = (misfit ** 2 + beta * controlNorm ** 2) / 2 + (system.penalty?.cost() ?? 0);
  if (!Number.isFinite(objective + dataNorm)) {
    throw new ProblemError('', 'the cost overflows: rescale the data, the lengths or beta.');
  }
  return { objective, misfit, controlNorm };
}

export function summarise(
  system: OptimalitySystem,
  settings: Settings,
  search: Search,
): Omit<Report, 'seconds'> {
  const { workspace, state, controls, penalty, model } = system;
  const { tolerance } = settings;
  const { residual, met } = judgeAnswer(system, tolerance);
  const u = system.controlsOf(system.x);
  const [stateMin, stateMax] = workspace.extremes(state);
  const [controlMin, controlMax] = workspace.extremes(u);

  const warnings = [...system.model.warnings];
  const reached = `the residual is ${residual.toExponential(1)}, above the tolerance ${tolerance.toExponential()}`;
  if (met && search.failure) warnings.push(`Not converged: ${search.failure}.`);
  else if (met && search.unmet)
    warnings.push(
      `Not converged: ${search.unmet}. What is shown is the best compromise, the minimum of the penalised cost.`,
    );
  else if (!met)
    warnings.push(`Not converged: ${search.failure ? `${search.failure}, and ` : ''}${reached}.`);
  else if (residual > tolerance)
    warnings.push(`Converged as far as rounding allows on this mesh: ${reached}.`);
  return {
    converged: met && !search.unmet && !search.failure,
    method: settings.method.id,
    preconditioner: settings.preconditioner?.id ?? null,
    parts: settings.parts ?? null,
    iterations: search.iterations,
    outerIterations: search.steps,
    ...(search.levels && { levels: search.levels }),
    warnings,
    residual,
    nodes: model.space.nodeCount / model.space.components,
    unknowns: system.unknowns,
    ...costOf(system),
    stateMin,
    stateMax,
    controlMin,
    controlMax,
    ...(penalty && { violation: penalty.violation() }),
    ...(controls.ids && { controls: Object.fromEntries(controls.ids.map((id, k) => [id, u[k]])) }),
  };
}
