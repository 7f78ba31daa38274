// GML, after Himsolt's "GML: A portable Graph File Format".
import { quote } from '../../problem/errors.ts';
import type { Entries } from '../attributes.ts';
import { checkCount, GRAPH_LIMIT, MAX_NESTING } from '../limits.ts';
import { lineAt, lineError, REPORT_EVERY, type OnShare, type Place } from '../text.ts';
import { readCrs } from './crs.ts';
import { STYLES_LEFT_OUT, type GraphDraft } from './draft.ts';

interface List {
  place: Place;
  values: Map<string, string>;
  lists: [string, List][];
}

const MOST_KEPT_LISTS = 100_000;

const ENTITIES = new Map([
  ['amp', '&'],
  ['quot', '"'],
  ['lt', '<'],
  ['gt', '>'],
]);

function unquote(token: string): string {
  if (token[0] !== '"') return token;
  return token
    .slice(1, -1)
    .replace(/&(?:#(\d{1,6})|(\w+));/g, (whole, code: string, name: string) =>
      code ? String.fromCodePoint(Number(code)) : (ENTITIES.get(name) ?? whole),
    );
}

/** `take` sees each list as it closes, with those around it. What it takes is not kept. */
function parse(
  text: string,
  take: (key: string, list: List, around: List[]) => boolean,
  onShare?: OnShare,
): List {
  const at = (position: number) => (): string => `line ${lineAt(text, position)}`;
  const open: List[] = [{ place: 1, values: new Map(), lists: [] }];
  let key: string | undefined;
  let count = 0;
  for (const { 0: token, index } of text.matchAll(/#.*|"[^"]*"|[[\]"]|[^\s[\]"]+/g)) {
    if (++count % REPORT_EVERY === 0) onShare?.(index / text.length);
    if (token[0] === '#') continue;
    const list = open.at(-1)!;
    if (key === undefined) {
      if (token === ']' && open.length > 1) {
        open.pop();
        const { lists } = open.at(-1)!;
        if (take(lists.at(-1)![0], list, open)) lists.pop();
      } else if (/^[a-z_]/i.test(token)) key = token;
      else throw lineError(at(index), `expected a key, not ${quote(token)}`);
      continue;
    }
    if (token === ']' || token === '"')
      throw lineError(at(index), `${quote(key)} has no value, or its quotation mark is not closed`);
    if (token === '[') {
      const inner: List = { place: at(index), values: new Map(), lists: [] };
      if (list.lists.push([key.toLowerCase(), inner]) > MOST_KEPT_LISTS)
        throw lineError(
          at(index),
          `a list has over ${MOST_KEPT_LISTS} others that are no nodes or edges`,
        );
      if (open.push(inner) > MAX_NESTING)
        throw lineError(at(index), `lists nest deeper than ${MAX_NESTING}`);
    } else list.values.set(key, unquote(token));
    key = undefined;
  }
  if (open.length > 1 || key) throw lineError(at(text.length), 'the file is cut off');
  return open[0];
}

function listsNamed({ lists }: List, name: string): List[] {
  return lists.filter(([key]) => key === name).map(([, list]) => list);
}

function takeValue({ values, place }: List, key: string): string {
  const value = values.get(key);
  if (value === undefined) throw lineError(place, `"${key}" is missing`);
  values.delete(key);
  return value;
}

export function readGml(text: string, draft: GraphDraft): void {
  checkCount(text, 'source ', GRAPH_LIMIT);
  let hasStyles = false;
  const entriesOf = ({ values, lists }: List): Entries => {
    const isStyle = (key: string): boolean => key.endsWith('graphics');
    hasStyles ||= lists.some(([key]) => isStyle(key));
    return lists.length === 0 ? values : [...values, ...lists.filter(([key]) => !isStyle(key))];
  };
  const takeItem = (key: string, item: List, [top, parent, ...deeper]: List[]): boolean => {
    if ((key !== 'node' && key !== 'edge') || !parent || deeper.length > 0) return false;
    const { place } = item;
    if (parent !== listsNamed(top, 'graph')[0]) return true;
    if (key === 'edge')
      draft.edgeBetween(
        takeValue(item, 'source'),
        takeValue(item, 'target'),
        entriesOf(item),
        place,
      );
    else {
      const vertex = draft.declare(takeValue(item, 'id'), place);
      for (const { values } of listsNamed(item, 'graphics'))
        draft.position(
          vertex,
          [...'xyz'].map((axis) => values.get(axis) ?? values.get(axis.toUpperCase())),
          place,
        );
      draft.ofVertices.describe(vertex, entriesOf(item), place);
    }
    return true;
  };
  const [graph, ...more] = listsNamed(parse(text, takeItem, draft.onShare), 'graph');
  if (!graph) throw lineError(1, 'there is no "graph" list');
  draft.resolveEnds();
  if (more.length > 0)
    draft.warnings.push(`The file holds ${more.length + 1} graphs; the first is read.`);
  if (hasStyles) draft.warnings.push(STYLES_LEFT_OUT);
  draft.directed = graph.values.get('directed') === '1';
  draft.crs = readCrs(graph.values.get('crs') ?? '');
}
