// GML, after Himsolt's "GML: A portable Graph File Format".
import { quote } from '../../problem/errors.ts';
import { MAX_NESTING } from '../limits.ts';
import { lineAt, lineError, type Place } from '../text.ts';
import type { GraphDraft } from './draft.ts';

interface List {
  place: Place;
  values: Map<string, string>;
  lists: [string, List][];
}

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

function parse(text: string): List {
  const at = (position: number) => (): string => `line ${lineAt(text, position)}`;
  const open: List[] = [{ place: 1, values: new Map(), lists: [] }];
  let key: string | undefined;
  for (const { 0: token, index } of text.matchAll(/#.*|"[^"]*"|[[\]"]|[^\s[\]"]+/g)) {
    if (token[0] === '#') continue;
    const list = open.at(-1)!;
    if (key === undefined) {
      if (token === ']' && open.length > 1) open.pop();
      else if (/^[a-z_]/i.test(token)) key = token;
      else throw lineError(at(index), `expected a key, not ${quote(token)}`);
      continue;
    }
    if (token === ']' || token === '"')
      throw lineError(at(index), `${quote(key)} has no value, or its quotation mark is not closed`);
    if (token === '[') {
      const inner: List = { place: at(index), values: new Map(), lists: [] };
      list.lists.push([key.toLowerCase(), inner]);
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

function take({ values, place }: List, key: string): string {
  const value = values.get(key);
  if (value === undefined) throw lineError(place, `"${key}" is missing`);
  values.delete(key);
  return value;
}

export function readGml(text: string, draft: GraphDraft): void {
  const [graph, ...more] = listsNamed(parse(text), 'graph');
  if (!graph) throw lineError(1, 'there is no "graph" list');
  if (more.length > 0)
    draft.warnings.push(`The file holds ${more.length + 1} graphs; the first is read.`);
  draft.directed = graph.values.get('directed') === '1';
  for (const node of listsNamed(graph, 'node')) {
    const vertex = draft.declare(take(node, 'id'), node.place);
    for (const { values, place } of [...listsNamed(node, 'graphics'), node])
      draft.describe(vertex, values, place);
  }
  for (const edge of listsNamed(graph, 'edge')) {
    const [from, to] = ['source', 'target'].map((end) =>
      draft.declared(take(edge, end), edge.place),
    );
    draft.edge(from, to, edge.values, edge.place);
  }
}
