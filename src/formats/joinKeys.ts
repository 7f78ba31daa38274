// How a row of a table names a vertex, an edge, a point or a cell.
import { addToGroup } from '../domain/groups.ts';
import { quote } from '../problem/errors.ts';
import { lineError, type Row } from './text.ts';

/** The items that the rows may name, in the order in which the problem lists them. */
export type JoinTarget =
  | { on: 'vertex'; ids: string[] }
  | { on: 'edge'; ends: { from: string; to: string }[] }
  | { on: 'point' | 'cell' | 'region'; count: number };

export interface Key {
  columns: number[];
  /** The item that a row names, if there is one. `reversed` edges were named from their end. */
  find(row: Row): { item: number; reversed?: boolean } | undefined;
  /** Of items that are named by number. */
  count?: number;
}

const NUMBER = ['number', 'id', 'index', 'no', 'nr'];
const HEADINGS = {
  vertex: ['id', 'vertex', 'vertexid', 'node', 'nodeid', 'name', 'label'],
  edge: ['edge', 'edgeid', ...NUMBER],
  point: ['point', 'pointid', 'node', 'nodeid', ...NUMBER],
  cell: ['cell', 'cellid', 'element', 'elementid', ...NUMBER],
};
const END_HEADINGS = [
  ['from', 'to'],
  ['source', 'target'],
  ['start', 'end'],
  ['node1', 'node2'],
];

/** What a table's first line must have, for each kind of item. */
export const KEY_ADVICE: Record<JoinTarget['on'], string> = {
  vertex: 'a column "id"',
  edge: 'the columns "from" and "to", or a column "number" that counts the edges from 0',
  point: 'a column "point" that counts the points from 0',
  cell: 'a column "cell" that counts the cells from 0',
  region: 'a column "cell" that counts the cells from 0',
};

function headingAmong(header: string[], names: string[]): number | undefined {
  const plain = header.map((cell) => cell.toLowerCase().replace(/[\s_.:#-]/g, ''));
  return names.map((name) => plain.indexOf(name)).find((column) => column >= 0);
}

function byNumber(column: number, count: number): Key {
  return {
    columns: [column],
    count,
    find({ line, cells }) {
      if (!/^\d+(\.0{1,2})?$/.test(cells[column]))
        throw lineError(line, `${quote(cells[column])} is not a whole number`);
      const item = Number(cells[column]);
      return item < count ? { item } : undefined;
    },
  };
}

function byId(column: number, ids: string[]): Key {
  const index = new Map(ids.map((id, item) => [id, { item }]));
  // An accent may be a character of its own in one file, and part of its letter in the other.
  const find = (id: string): { item: number } | undefined =>
    index.get(id) ?? index.get(id.normalize('NFC')) ?? index.get(id.normalize('NFD'));
  return { columns: [column], find: ({ cells }) => find(cells[column]) };
}

/** With a column of `numbers`, that picks the edge, and the ends must agree with it. */
function byEnds(columns: number[], ends: { from: string; to: string }[], numbers?: Key): Key {
  const pair = (from: string, to: string): string => JSON.stringify([from, to]).normalize();
  const index = new Map<string, number[]>();
  ends.forEach(({ from, to }, e) => addToGroup(index, pair(from, to), e));
  return {
    columns: [...columns, ...(numbers?.columns ?? [])],
    find(row) {
      const [from, to] = columns.map((column) => row.cells[column]);
      const forward = index.get(pair(from, to));
      const backward = index.get(pair(to, from));
      const between = `between ${quote(from)} and ${quote(to)}`;
      const edges = forward ?? backward;
      if (!edges) return undefined;
      if (!numbers && edges.length > 1)
        throw lineError(
          row.line,
          `the edges ${edges.join(', ')} all run ${between}; add a column "number" that says which is meant`,
        );
      const item = numbers ? (numbers.find(row)?.item ?? -1) : edges[0];
      if (!forward?.includes(item) && !backward?.includes(item))
        throw lineError(
          row.line,
          `the edge ${between} has the number ${edges.join(' or ')}, counted from 0`,
        );
      return { item, reversed: !forward?.includes(item) };
    },
  };
}

/** The key that a row of headings offers, if any. */
export function keyOf(header: string[], target: JoinTarget): Key | undefined {
  const column = headingAmong(header, HEADINGS[target.on === 'region' ? 'cell' : target.on]);
  if (target.on === 'edge') {
    const { ends } = target;
    const columns = END_HEADINGS.map((names) =>
      names.flatMap((name) => headingAmong(header, [name]) ?? []),
    ).find(({ length }) => length === 2);
    const number = headingAmong(header, ['number']);
    if (columns)
      return byEnds(
        columns,
        ends,
        number === undefined ? undefined : byNumber(number, ends.length),
      );
    return column === undefined ? undefined : byNumber(column, ends.length);
  }
  if (column === undefined) return undefined;
  return target.on === 'vertex' ? byId(column, target.ids) : byNumber(column, target.count);
}

/** The kind of item that the headings speak of, where they leave no doubt. */
export function carrierNamedBy(header: string[]): JoinTarget['on'][] {
  const has = (...names: string[]): boolean => headingAmong(header, names) !== undefined;
  if (
    END_HEADINGS.some((names) => names.every((name) => has(name))) ||
    has('edge', 'edgeid', 'number')
  )
    return ['edge'];
  if (has('cell', 'cellid', 'element', 'elementid')) return ['cell'];
  return has('point', 'pointid', 'node', 'nodeid')
    ? ['vertex', 'point']
    : has('id', 'vertex')
      ? ['vertex']
      : [];
}
