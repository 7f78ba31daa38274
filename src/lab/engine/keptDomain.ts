import type { Remote } from 'comlink';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import type { EngineApi } from './engineApi.ts';

/** What each worker was last sent. Every domain is built into a geometry of its own. */
const keptGeometry = new WeakMap<object, Geometry>();

/** Has the worker keep the domain, unless it does already, and returns the rest of the problem. */
export function keepDomain(
  api: Remote<EngineApi>,
  { domain, ...rest }: Problem,
  geometry: Geometry,
): Omit<Problem, 'domain'> {
  if (keptGeometry.get(api) !== geometry) void api.keep(domain, geometry);
  keptGeometry.set(api, geometry);
  return rest;
}
