// From a draft's attributes to a graph's columns and tags.
import {
  isCategory,
  regionName,
  type Columns,
  type ItemKind,
  type Tag,
} from '../../domain/columns.ts';
import { quote, quoteSome } from '../../problem/errors.ts';
import { keptApart, type Settled } from '../attributes.ts';
import type { GraphDraft } from './draft.ts';

const LABEL = /^(label|name)$/i;

/** Labels that repeat the ids say nothing. Others could be mistaken for the ids, so the user is told. */
function checkLabels({ numbers, tags }: Settled, ids: string[], notes: string[]): void {
  for (const name of [...numbers.keys(), ...tags.keys()].filter((name) => LABEL.test(name))) {
    const labelOf = (v: number): string | undefined => {
      const tag = tags.get(name);
      const number = numbers.get(name)?.[v];
      return tag ? tag.words[tag.codes[v]] : Number.isNaN(number) ? undefined : String(number);
    };
    const v = ids.findIndex((id, v) => (labelOf(v) ?? id) !== id);
    if (v >= 0)
      notes.push(
        `Vertices go by their ids, which differ from their labels: ${quote(ids[v])} has the ${name.toLowerCase()} ${quote(labelOf(v)!)}.`,
      );
    else if (!numbers.delete(name)) tags.delete(name);
  }
}

/** `taken` are the attributes that have become positions and lengths; `reserved` are names that the problem uses itself. */
export function columnsOfDraft(
  draft: GraphDraft,
  taken: Record<ItemKind, string[]>,
  reserved: Set<string>,
  notes: string[],
): Columns {
  const ofVertices = draft.ofVertices.settle(draft.ids.length, notes, taken.points);
  const ofEdges = draft.ofEdges.settle(draft.from.length, notes, taken.cells);
  checkLabels(ofVertices, draft.ids, notes);
  const cells = keptApart(ofEdges.numbers, (name) => reserved.has(name), 'edge', notes);
  const points = keptApart(
    ofVertices.numbers,
    (name) => reserved.has(name) || cells.has(name),
    'vertex',
    notes,
  );

  // It is the names of a tag's regions that must be free.
  const inUse = new Set([...reserved, ...cells.keys(), ...points.keys()]);
  const withFreeNames = (tags: Map<string, Tag>, prefix: string): Map<string, Tag> => {
    const regionsOf = (name: string, { words }: Tag): string[] =>
      isCategory(name, words.length) ? words.map((word) => regionName(name, word)) : [];
    const clashes = (name: string): boolean =>
      tags.has(name) && regionsOf(name, tags.get(name)!).some((region) => inUse.has(region));
    const renamed = keptApart(tags, clashes, prefix, notes);
    for (const [name, tag] of renamed) for (const region of regionsOf(name, tag)) inUse.add(region);
    return renamed;
  };
  const edgeTags = withFreeNames(ofEdges.tags, 'edge');
  return {
    points,
    cells,
    tags: { points: withFreeNames(ofVertices.tags, 'vertex'), cells: edgeTags },
  };
}

/** A formula cannot use a column with gaps, so they are pointed out. */
export function describeGaps({ points, cells }: Columns): string[] {
  const partial = [...points, ...cells]
    .filter(([, values]) => values.some(Number.isNaN))
    .map(([name]) => name);
  return partial.length > 0 ? [`Columns that lack a value somewhere: ${quoteSome(partial)}.`] : [];
}
