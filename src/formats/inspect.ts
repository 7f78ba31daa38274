// What a file holds, before any repair.
import { components } from '../domain/graph.ts';
import { findRoot, identity } from '../linalg/unionFind.ts';
import type { GraphDraft } from './graph/draft.ts';
import { defaultLengthSource, lengthSources, measuredGraph } from './graph/lengths.ts';
import type { ImportChoices } from './importChoices.ts';
import type { MeshDraft } from './mesh/draft.ts';
import { measureOf } from './mesh/measure.ts';
import type { Draft } from './readFiles.ts';

export type Inspection = { components: number; warnings: string[] } & (
  | {
      kind: 'graph';
      vertices: number;
      edges: number;
      pairs: number;
      loops: number;
      length: number;
      lengthFrom: string;
      lengthSources: string[];
    }
  | { kind: 'mesh'; points: number; cells: number; measure: number; boundaries: string[] }
);

function inspectGraph(draft: GraphDraft, choices: ImportChoices): Inspection {
  const graph = measuredGraph(draft, choices);
  const { ids, from, to, length } = graph;
  const pairs = Float64Array.from(from, (a, e) =>
    a === to[e] ? -1 : Math.min(a, to[e]) * ids.length + Math.max(a, to[e]),
  ).sort();
  return {
    kind: 'graph',
    vertices: ids.length,
    edges: from.length,
    pairs: pairs.filter((pair, k) => pair >= 0 && pair !== pairs[k - 1]).length,
    loops: pairs.filter((pair) => pair < 0).length,
    length: length.reduce((sum, value) => sum + (value || 0), 0),
    lengthFrom: choices.length ?? defaultLengthSource(draft),
    lengthSources: lengthSources(draft),
    components: components(graph).filter((root, v) => root === v).length,
    warnings: draft.warnings,
  };
}

function inspectMesh({ points, cells, dimension, warnings }: MeshDraft): Inspection {
  const top = cells[dimension];
  const link = identity(points.length);
  for (const { corners } of top)
    for (const v of corners) link[findRoot(link, v)] = findRoot(link, corners[0]);
  return {
    kind: 'mesh',
    points: points.length,
    cells: top.length,
    measure: top.reduce((sum, cell) => sum + measureOf(points, cell), 0),
    boundaries: [...new Set(cells[dimension - 1].flatMap(({ labels }) => labels ?? []))],
    components: new Set(top.map(({ corners }) => findRoot(link, corners[0] ?? 0))).size,
    warnings,
  };
}

export function inspect(draft: Draft, choices: ImportChoices = {}): Inspection {
  return draft.kind === 'graph' ? inspectGraph(draft, choices) : inspectMesh(draft);
}
