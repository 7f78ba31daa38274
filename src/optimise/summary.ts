import { Breakdown } from '../solvers/breakdown.ts';
import type { Settings } from '../solvers/methods/method.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Report } from './report.ts';
import type { Search } from './search.ts';
import type { Verdict } from '../solvers/verdict.ts';

export type Cost = Pick<Report, 'objective' | 'misfit' | 'controlNorm'>;

/** The cost of the system's state as it stands. */
export function costOf(system: OptimalitySystem): Cost {
  const { matrices, state, beta, loadNorm, targetNorm } = system;
  const misfit = matrices.misfit(state);
  const controlNorm = system.controlNorm();
  const objective = (misfit ** 2 + beta * controlNorm ** 2) / 2 + (system.penalty?.cost() ?? 0);
  if (!Number.isFinite(objective + loadNorm + targetNorm)) {
    throw new Breakdown('', 'the cost overflows: rescale the data, the lengths or beta.');
  }
  return { objective, misfit, controlNorm };
}

export function abandonedIterations({ abandoned = [] }: Search): number {
  return abandoned.reduce((sum, { iterations }) => sum + iterations, 0);
}

function sumOverLevels({ levels = [] }: Search, key: 'iterations' | 'corrections'): number {
  return levels.reduce((sum, level) => sum + level[key], 0);
}

export function summarise(
  system: OptimalitySystem,
  settings: Settings,
  search: Search,
  { residual, met }: Verdict,
): Omit<Report, 'seconds'> {
  const { workspace, state, controls, penalty, discrete } = system;
  const { tolerance } = settings;

  const u = system.controlsOf(system.x);
  const [stateMin, stateMax] = workspace.extremes(state);
  const [controlMin, controlMax] = workspace.extremes(u);

  const warnings = [...discrete.space.warnings, ...discrete.formulation.warnings];
  const abandoned = search.abandoned ?? [];
  abandoned.forEach(({ method, reason }, k) => {
    const next = abandoned[k + 1]?.method ?? settings.method.id;
    // A method follows itself only when its multigrid is replaced by a factor.
    const change = next === method ? 'exact inner solves' : `"${next}"`;
    warnings.push(`The method "${method}" ${reason}, so "auto" changed to ${change}.`);
  });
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
    corrections: search.corrections + sumOverLevels(search, 'corrections'),
    totalIterations:
      search.iterations + sumOverLevels(search, 'iterations') + abandonedIterations(search),
    ...(search.levels && { levels: search.levels }),
    ...(abandoned.length > 0 && { abandoned }),
    warnings,
    residual,
    nodes: discrete.space.nodeCount / discrete.space.components,
    unknowns: system.unknowns,
    components: discrete.space.pieces,
    ...costOf(system),
    stateMin,
    stateMax,
    controlMin,
    controlMax,
    ...(penalty && { violation: penalty.violation() }),
    ...(controls.ids && { controls: Object.fromEntries(controls.ids.map((id, k) => [id, u[k]])) }),
  };
}
