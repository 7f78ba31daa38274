// What a file holds, before any repair.
import { components, forEachPair } from '../domain/graph.ts';
import { maskOf } from '../linalg/operator.ts';
import { findRoot, identity, unite } from '../linalg/unionFind.ts';
import type { GraphDraft } from './graph/draft.ts';
import { lengthsOf, lengthSources } from './graph/lengths.ts';
import { placesOf } from './graph/places.ts';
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
      unit?: string;
      lengthFrom: string;
      lengthSources: string[];
      /** The columns that were taken for these. */
      ends?: string[];
      position?: string[];
    }
  | { kind: 'mesh'; points: number; cells: number; measure: number; boundaries: string[] }
);

function inspectGraph(draft: GraphDraft, choices: ImportChoices): Inspection {
  const places = placesOf(draft, choices);
  const { source, length, unit } = lengthsOf(draft, places, choices.length);
  const graph = { ids: draft.ids, from: places.from, to: places.to };
  let pairs = 0;
  let loops = 0;
  forEachPair(graph, (edges, first, end) => {
    if (graph.from[edges[first]] === graph.to[edges[first]]) loops += end - first;
    else pairs++;
  });
  return {
    kind: 'graph',
    vertices: graph.ids.length,
    edges: length.length,
    pairs,
    loops,
    length: length.reduce((sum, value) => sum + (value || 0), 0),
    ...(unit && { unit }),
    lengthFrom: source,
    lengthSources: lengthSources(draft, places),
    ...(draft.keys.ends && { ends: draft.keys.ends }),
    ...(places.source.length > 0 && { position: places.source }),
    components: components(graph).filter((root, v) => root === v).length,
    warnings: draft.warnings,
  };
}

function inspectMesh(draft: MeshDraft): Inspection {
  const { points, dimension, warnings } = draft;
  const { start, members } = draft.cells;
  const top = draft.cellsOf(dimension);
  const link = identity(draft.pointCount);
  let measure = 0;
  top.forEach((cell) => {
    for (let k = start[cell] + 1; k < start[cell + 1]; k++)
      unite(link, members[k], members[start[cell]]);
    measure += measureOf(
      points,
      draft.kindOf(cell),
      members,
      start[cell],
      start[cell + 1] - start[cell],
    );
  });
  const roots = maskOf(
    link.length,
    top.map((cell) => findRoot(link, members[start[cell]])),
  );
  const lower = [2, 1, 0].slice(3 - dimension).flatMap((own) => [...draft.cellsOf(own)]);
  return {
    kind: 'mesh',
    points: draft.pointCount,
    cells: top.length,
    measure,
    boundaries: [...new Set(lower.flatMap((cell) => draft.groupsOf(cell)))],
    components: roots.reduce((a, b) => a + b, 0),
    warnings,
  };
}

export function inspect(draft: Draft, choices: ImportChoices = {}): Inspection {
  return draft.kind === 'graph' ? inspectGraph(draft, choices) : inspectMesh(draft);
}
