// A graph with its columns, tags and courses, as GraphML or as two tables.
import type { ItemKind } from '../../domain/columns.ts';
import { bendCount, polylineOf } from '../../domain/courses.ts';
import type { Graph } from '../../domain/graph.ts';
import { unusedName } from '../attributes.ts';
import { csvLine, type Cell } from '../table.ts';
import { escapeXml } from '../text.ts';
import { lineAsText } from './wellKnownText.ts';

/** Something that a file says about each vertex or each edge. */
interface Field {
  name: string;
  isText?: boolean;
  at(item: number): Cell;
}

const numeric = (name: string, values: Float64Array): Field => ({
  name,
  at: (item) => (Number.isNaN(values[item]) ? null : values[item]),
});

/** The graph's own data follow the `first` fields, under names that those and `reserved` leave free. */
function withData(first: Field[], { columns }: Graph, on: ItemKind, reserved: string[]): Field[] {
  const data = [
    ...[...(columns?.[on] ?? [])].map(([name, values]) => numeric(name, values)),
    ...[...(columns?.tags?.[on] ?? [])].map(([name, { words, codes }]): Field => ({
      name,
      isText: true,
      at: (item) => words[codes[item]] ?? null,
    })),
  ];
  const taken = new Set([...reserved, ...first.map(({ name }) => name)]);
  for (const field of data) {
    field.name = unusedName(field.name, (name) => taken.has(name));
    taken.add(field.name);
  }
  return [...first, ...data];
}

function vertexFields(graph: Graph, reserved: string[] = []): Field[] {
  const { x, y, z, geographic } = graph;
  const position = [numeric(geographic ? 'lon' : 'x', x), numeric(geographic ? 'lat' : 'y', y)];
  // A column called z would be read back as a height.
  return withData(z ? [...position, numeric('z', z)] : position, graph, 'points', [
    ...reserved,
    'z',
  ]);
}

function edgeFields(graph: Graph, reserved: string[] = []): Field[] {
  const first = [numeric('length', graph.length)];
  const at = (e: number): Cell =>
    bendCount(graph, e) > 0 ? lineAsText(polylineOf(graph, e), graph.z ? 3 : 2) : null;
  if (graph.courses && !graph.x.some(Number.isNaN))
    first.push({ name: 'geometry', isText: true, at });
  return withData(first, graph, 'cells', reserved);
}

export function* writeGraphml(graph: Graph): Generator<string> {
  const { from, to, unit } = graph;
  const ids = graph.ids.map(escapeXml);
  const fields = { node: vertexFields(graph), edge: edgeFields(graph) };
  const data = (scope: keyof typeof fields, item: number): string =>
    fields[scope]
      .map(({ at }, k) => {
        const value = at(item);
        return value === null
          ? ''
          : `<data key="${scope[0]}${k}">${typeof value === 'string' ? escapeXml(value) : value}</data>`;
      })
      .join('');
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  for (const [scope, list] of Object.entries(fields))
    for (const [k, { name, isText }] of list.entries())
      yield `  <key id="${scope[0]}${k}" for="${scope}" attr.name="${escapeXml(name)}" attr.type="${isText ? 'string' : 'double'}"/>\n`;
  if (unit) yield '  <key id="unit" for="graph" attr.name="unit" attr.type="string"/>\n';
  yield '  <graph edgedefault="undirected">\n';
  if (unit) yield `    <data key="unit">${escapeXml(unit)}</data>\n`;
  for (let v = 0; v < ids.length; v++) yield `    <node id="${ids[v]}">${data('node', v)}</node>\n`;
  for (let e = 0; e < from.length; e++)
    yield `    <edge source="${ids[from[e]]}" target="${ids[to[e]]}">${data('edge', e)}</edge>\n`;
  yield '  </graph>\n</graphml>\n';
}

/** Gephi takes "Undirected" from the column "type". Beside a column of that name, it is "Type". */
export function* writeEdgeTable(graph: Graph): Generator<string> {
  const { ids, from, to } = graph;
  const [length, ...others] = edgeFields(graph, ['source', 'target', 'Type']);
  const type = others.some(({ name }) => name === 'type') ? 'Type' : 'type';
  yield csvLine(['source', 'target', 'length', type, ...others.map(({ name }) => name)]);
  for (let e = 0; e < from.length; e++)
    yield csvLine([
      ids[from[e]],
      ids[to[e]],
      length.at(e),
      'Undirected',
      ...others.map(({ at }) => at(e)),
    ]);
}

export function* writeNodeTable(graph: Graph): Generator<string> {
  const fields = vertexFields(graph, ['id']);
  yield csvLine(['id', ...fields.map(({ name }) => name)]);
  for (let v = 0; v < graph.ids.length; v++)
    yield csvLine([graph.ids[v], ...fields.map(({ at }) => at(v))]);
}
