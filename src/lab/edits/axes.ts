import type { Domain } from '../../problem/problem.ts';

/** The names of a domain's coordinates. */
export function axesOf(domain: Domain): string[] {
  const isSpatial =
    (domain.kind === 'box' && domain.cells.length === 3) ||
    (domain.kind === 'mesh' && domain.points[0].length === 3);
  return isSpatial ? ['x', 'y', 'z'] : ['x', 'y'];
}
