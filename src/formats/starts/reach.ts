// How far the controls of a graph have to reach, without solving anything.
import type { Graph } from '../../domain/graph.ts';
import { distancesFrom } from '../../domain/paths.ts';

/** Shells are thin near the controls, where few edges carry all the flow. */
const SHELLS = 400;

/**
 * For −(section w′)′ = section with w = 0 at the controls: the mean of w over the volume of the pieces
 * that have a control. It is exact if w depends only on the distance from the controls, and otherwise a
 * lower bound, by Dirichlet's principle.
 */
export function meanDelay(
  graph: Graph,
  controls: number[],
  section: (e: number) => number = () => 1,
): number {
  const { from, to, length } = graph;
  const { distance } = distancesFrom(graph, controls);
  const peakOf = (e: number): number => (distance[from[e]] + distance[to[e]] + length[e]) / 2;
  let farthest = 0;
  for (let e = 0; e < from.length; e++)
    if (peakOf(e) < Infinity) farthest = Math.max(farthest, peakOf(e));
  const radius = (shell: number): number => farthest * (shell / SHELLS) ** 2;
  const shellAt = (r: number): number =>
    Math.min(SHELLS - 1, Math.floor(SHELLS * Math.sqrt(r / farthest)));

  // Along each edge the distance climbs from both ends to a peak. So the cross-section of all edges at a
  // distance changes at ends and peaks alone. `before` makes up for the part of a shell before such a change.
  const changes = new Float64Array(SHELLS);
  const before = new Float64Array(SHELLS);
  const change = (step: number, r: number): void => {
    const shell = shellAt(r);
    changes[shell] += step;
    before[shell] += step * (r - radius(shell));
  };
  for (let e = 0; e < from.length; e++) {
    if (peakOf(e) === Infinity) continue;
    change(section(e), distance[from[e]]);
    change(section(e), distance[to[e]]);
    change(-2 * section(e), peakOf(e));
  }
  const widthOf = (shell: number): number => radius(shell + 1) - radius(shell);
  let across = 0;
  const volumes = changes.map((step, shell) => {
    across += step;
    return across * widthOf(shell) - before[shell];
  });

  let beyond = 0;
  let energy = 0;
  for (let shell = SHELLS - 1; shell >= 0; shell--) {
    if (volumes[shell] > 0)
      energy += ((beyond + volumes[shell] / 2) * widthOf(shell)) ** 2 / volumes[shell];
    beyond += volumes[shell];
  }
  return energy / beyond;
}
