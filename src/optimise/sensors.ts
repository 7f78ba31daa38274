import { stepOf } from '../discretise/time/steps.ts';
import type { OptimalitySystem } from '../solvers/optimalitySystem.ts';
import type { SensorReport } from './report.ts';

/** What the observations at vertices and points read at one time step. */
export function sensorsOf(
  { discrete, matrices, state }: OptimalitySystem,
  step = discrete.steps.count - 1,
): SensorReport[] {
  const { components } = discrete.space;
  return discrete.observed.flatMap(({ term: { field, place } }, k) => {
    const onGraph = discrete.formulation.domain.kind === 'graph';
    const positions =
      place.points?.map(({ at }) => at) ?? (onGraph && (place.boundary?.on as string[]));
    if (!positions) return [];
    const { reached, measured } = matrices.observations![k].readings(state, step);
    const valueOf = (values: Float64Array, i: number): number | number[] =>
      components === 1 ? values[i] : [...stepOf(values, components, i)];
    return positions.map((at, i) => ({
      observation: field,
      at,
      reached: valueOf(reached, i),
      ...(measured && { measured: valueOf(measured, i) }),
    }));
  });
}
