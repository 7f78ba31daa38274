// What a preview shows of a file's first rows.
import type { Attributes } from './attributes.ts';
import type { GraphDraft } from './graph/draft.ts';
import type { MeshDraft } from './mesh/draft.ts';
import { pointAt } from './mesh/measure.ts';
import { formatNumber } from './table.ts';

export interface TableSample {
  title: string;
  names: string[];
  rows: string[][];
}

const SHOWN_ROWS = 5;
const SHOWN_COLUMNS = 60;
const SHOWN_CHARACTERS = 200;

export function tableSample(
  title: string,
  names: string[],
  count: number,
  rowAt: (k: number) => string[],
): TableSample {
  const rows = Array.from({ length: Math.min(SHOWN_ROWS, count) }, (_, k) =>
    rowAt(k)
      .slice(0, SHOWN_COLUMNS)
      .map((cell) => cell.slice(0, SHOWN_CHARACTERS)),
  );
  return { title, names: names.slice(0, SHOWN_COLUMNS), rows };
}

/** For a file that is no table itself. */
export function firstRowsOf(draft: GraphDraft | MeshDraft): TableSample[] {
  const sample = (
    title: string,
    own: string[],
    attributes: Attributes,
    count: number,
    rowAt: (k: number) => string[],
  ): TableSample => {
    const names = attributes.names();
    return tableSample(title, [...own, ...names], count, (k) => [
      ...rowAt(k),
      ...names.map((name) => attributes.byName.get(name)!.textAt(k)),
    ]);
  };
  if (draft.kind === 'mesh')
    return [
      sample('Points', ['x', 'y', 'z'], draft.ofPoints, draft.pointCount, (v) =>
        pointAt(draft.points, v).map((value) => formatNumber(value, 7)),
      ),
    ];
  const { ids, from, to, keys, ofEdges, ofVertices } = draft;
  const edges = sample('Edges', keys.ends ?? ['from', 'to'], ofEdges, from.length, (e) => [
    ids[from.values[e]],
    ids[to.values[e]],
  ]);
  return ofVertices.names().length > 0
    ? [edges, sample('Vertices', ['id'], ofVertices, ids.length, (v) => [ids[v]])]
    : [edges];
}
