// A problem may call a file's vertices by other names than their ids: by a label, by an id that a repair
// has merged away, or by the name of a group.
import { vertexIndex, verticesCalled, type Graph } from '../../domain/graph.ts';
import type { Control, Problem } from '../../problem/problem.ts';
import { plainId } from '../tables/guessEnds.ts';

/** Puts ids in place of such names. A single vertex takes the name instead, so that the answer speaks of it as the problem does. */
export function resolveVertexNames(
  problem: Problem,
  graph: Graph,
): { problem: Problem; graph: Graph } {
  const { control, boundary } = problem;
  const lists = [control, ...(control.bounds ?? []), ...(boundary ?? [])].map(({ on }) =>
    Array.isArray(on) ? on : [],
  );
  const mentioned = new Set(lists.flat());
  const ids = [...graph.ids];
  const others = new Set(mentioned);
  for (const id of ids) others.delete(id);
  if (others.size === 0) return { problem, graph };

  const index = vertexIndex(graph);
  const meanings = new Map(
    [...others].map((name) => [
      name,
      verticesCalled(index.has(plainId(name)) ? plainId(name) : name, graph, index),
    ]),
  );
  for (const [name, [only, ...more]] of meanings)
    if (only !== undefined && more.length === 0 && !mentioned.has(ids[only])) ids[only] = name;
  const idsOf = (name: string): string[] =>
    meanings.get(name)?.length ? meanings.get(name)!.map((v) => ids[v]) : [name];
  const resolved = <Entry extends Pick<Control, 'on'>>(entry: Entry): Entry =>
    Array.isArray(entry.on) ? { ...entry, on: entry.on.flatMap(idsOf) } : entry;
  return {
    graph: { ...graph, ids },
    problem: {
      ...problem,
      control: {
        ...resolved(control),
        ...(control.bounds && { bounds: control.bounds.map(resolved) }),
      },
      ...(boundary && { boundary: boundary.map(resolved) }),
    },
  };
}
