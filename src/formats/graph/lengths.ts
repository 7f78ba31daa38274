import { distances } from '../../domain/geography.ts';
import type { Graph } from '../../domain/graph.ts';
import { ProblemError, quote, quoteSome } from '../../problem/errors.ts';
import type { ImportChoices } from '../importChoices.ts';
import type { GraphDraft } from './draft.ts';

const [UNIT, COORDINATES] = ['unit', 'coordinates'];
/** "weight" and "value" are not among these: a strong tie is no long one. */
const LENGTH_NAMES = [
  /^length$/i,
  /^(length|len|distance|dist)([ _]?[([]?(m|km|ft|mi|metres|meters)[)\]]?)?$/i,
];

function isPlaced({ x, y }: GraphDraft): boolean {
  return !x.some(Number.isNaN) && x.some((_, v) => x[v] !== x[0] || y[v] !== y[0]);
}

export function fitsDegrees(draft: GraphDraft): boolean {
  return (
    isPlaced(draft) && draft.x.every((x, v) => Math.abs(x) <= 360 && Math.abs(draft.y[v]) <= 90)
  );
}

/** What lengths may be taken from. */
export function lengthSources(draft: GraphDraft): string[] {
  const columns = [...draft.columns]
    .filter(([, { values }]) => values.length > 0)
    .map(([name]) => name);
  return [...new Set([...columns, ...(isPlaced(draft) ? [COORDINATES] : []), UNIT])];
}

export function defaultLengthSource(draft: GraphDraft): string {
  const usable = [...draft.columns]
    .filter(([, { values, trouble }]) => values.length > 0 || trouble)
    .map(([name]) => name);
  const named = LENGTH_NAMES.flatMap((pattern) => usable.filter((name) => pattern.test(name)));
  return draft.lengthColumn ?? named[0] ?? (isPlaced(draft) ? COORDINATES : UNIT);
}

/** The graph as read. An edge without a length has NaN. */
export function measuredGraph(draft: GraphDraft, choices: ImportChoices): Graph {
  const {
    length: source = defaultLengthSource(draft),
    geographic = draft.geographic && fitsDegrees(draft),
  } = choices;
  if (geographic && !fitsDegrees(draft))
    throw new ProblemError('', 'the coordinates cannot be longitude and latitude.');
  const [from, to] = [Int32Array.from(draft.from), Int32Array.from(draft.to)];
  const graph = {
    ids: draft.ids,
    x: Float64Array.from(draft.x),
    y: Float64Array.from(draft.y),
    from,
    to,
    geographic,
  };
  const column = draft.columns.get(source);
  if (column?.trouble) throw column.trouble;
  if (column || source === draft.lengthColumn)
    return { ...graph, length: Float64Array.from(from, (_, e) => column?.values[e] ?? NaN) };
  if (source === UNIT) return { ...graph, length: new Float64Array(from.length).fill(1) };
  if (source !== COORDINATES || !isPlaced(draft))
    throw new ProblemError(
      '',
      `lengths cannot come from ${quote(source)}; there are ${quoteSome(lengthSources(draft))}.`,
    );
  return {
    ...graph,
    length: distances(graph).map((length, e) =>
      from[e] === to[e] ? NaN : geographic ? 1000 * length : length,
    ),
  };
}

export function describeLengths(source: string, geographic?: boolean): string {
  if (source === UNIT) return 'Every edge gets length 1.';
  if (source !== COORDINATES) return `Lengths come from ${quote(source)}.`;
  return `Lengths are the distances between the ends${geographic ? ', in metres on the globe' : ''}.`;
}
