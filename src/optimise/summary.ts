import { stepOf } from '../discretise/time/steps.ts';
import type { Settings } from '../solvers/methods/method.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { Verdict } from '../solvers/verdict.ts';
import { costOf } from './cost.ts';
import { layerWarnings } from './layers.ts';
import type { Report } from './report.ts';
import type { Search } from './search.ts';
import { sensorsOf } from './sensors.ts';

export function abandonedIterations({ abandoned = [] }: Search): number {
  return abandoned.reduce((sum, { iterations }) => sum + iterations, 0);
}

function sumOverLevels({ levels = [] }: Search, key: 'iterations' | 'corrections'): number {
  return levels.reduce((sum, level) => sum + level[key], 0);
}

/** Of `count` controls, those that are not zero at every time step. */
function countInUse(u: Float64Array, count: number): number {
  const isUsed = new Uint8Array(count);
  u.forEach((value, k) => value !== 0 && (isUsed[k % count] = 1));
  return isUsed.reduce((a, b) => a + b, 0);
}

/** Without a flow's pressure. */
function rangeOfState({
  workspace,
  state,
  discrete: { space, steps },
}: OptimalitySystem): [min: number, max: number] {
  const ranges = Array.from({ length: steps.count }, (_, k) =>
    workspace.extremes(stepOf(state, space.nodeCount, k).subarray(0, space.fieldNodes)),
  );
  return ranges.reduce(([min, max], [low, high]) => [Math.min(min, low), Math.max(max, high)]);
}

export function summarise(
  system: OptimalitySystem,
  settings: Settings,
  search: Search,
  { residual, met }: Verdict,
): Omit<Report, 'seconds'> {
  const { workspace, controls, penalty, discrete } = system;
  const { tolerance } = settings;

  const u = system.controlsOf(system.x);
  const [stateMin, stateMax] = rangeOfState(system);
  const [controlMin, controlMax] = u.length > 0 ? workspace.extremes(u) : [0, 0];
  const sensors = sensorsOf(system);
  const values =
    controls.actuators && !discrete.formulation.time && u.length > 0 ? [...u] : undefined;
  const controlsInUse =
    system.controlCost.thresholds && countInUse(u, discrete.space.controls.nodes.length);

  const warnings = [
    ...discrete.space.warnings,
    ...discrete.formulation.warnings,
    ...(met ? layerWarnings(system) : []),
  ];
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
  else if (residual > Math.max(tolerance, (discrete.formulation.problem.mesh?.accuracy ?? 0) / 10))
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
    ...(search.newtonSteps !== undefined && { newtonSteps: search.newtonSteps }),
    ...(search.curvature !== undefined && { curvature: search.curvature }),
    warnings,
    residual,
    nodes: discrete.space.fieldNodes / discrete.space.components,
    unknowns: system.unknowns,
    components: discrete.space.pieces,
    ...costOf(system),
    stateMin,
    stateMax,
    controlMin,
    controlMax,
    ...(penalty && { violation: penalty.violation() }),
    ...(controls.ids && { controls: Object.fromEntries(controls.ids.map((id, k) => [id, u[k]])) }),
    ...(values && { actuators: values }),
    ...(controlsInUse !== undefined && { controlsInUse }),
    ...(sensors.length > 0 && { sensors }),
  };
}
