import type { Remote } from 'comlink';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import type { EngineApi } from './engineApi.ts';

/** What each worker was last sent. Every domain is built into a geometry of its own. */
const keptGeometry = new WeakMap<object, Geometry>();

/** Has the worker keep the domain, unless it does already, and returns the rest of the problem. */
export function keepDomain(
  api: Remote<EngineApi>,
  problem: Problem,
  geometry: Geometry,
): Omit<Problem, 'domain'> {
  const rest: Partial<Problem> = { ...problem };
  delete rest.domain;
  if (keptGeometry.get(api) !== geometry) void api.keep(problem, geometry);
  keptGeometry.set(api, geometry);
  return rest as Problem;
}
