import type { Graph } from '../../domain/graph.ts';
import { csvLine } from '../table.ts';

/** Control characters other than white space cannot be written in XML at all. */
function escapeXml(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/\p{Cc}/gu, '\uFFFD');
}

const axesOf = ({ geographic }: Graph): string[] => (geographic ? ['lon', 'lat'] : ['x', 'y']);

export function* writeGraphml(graph: Graph): Generator<string> {
  const { x, y, from, to, length } = graph;
  const ids = graph.ids.map(escapeXml);
  const [across, up] = axesOf(graph);
  const key = (name: string, scope: string): string =>
    `  <key id="${name}" for="${scope}" attr.name="${name}" attr.type="double"/>\n`;
  const data = (name: string, value: number): string =>
    Number.isNaN(value) ? '' : `<data key="${name}">${value}</data>`;
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield `${key(across, 'node')}${key(up, 'node')}${key('length', 'edge')}  <graph edgedefault="undirected">\n`;
  for (let v = 0; v < ids.length; v++)
    yield `    <node id="${ids[v]}">${data(across, x[v])}${data(up, y[v])}</node>\n`;
  for (let e = 0; e < from.length; e++)
    yield `    <edge source="${ids[from[e]]}" target="${ids[to[e]]}">${data('length', length[e])}</edge>\n`;
  yield '  </graph>\n</graphml>\n';
}

export function* writeEdgeTable({ ids, from, to, length }: Graph): Generator<string> {
  yield csvLine(['source', 'target', 'length', 'type']);
  for (let e = 0; e < from.length; e++)
    yield csvLine([ids[from[e]], ids[to[e]], length[e], 'Undirected']);
}

export function* writeNodeTable(graph: Graph): Generator<string> {
  const { ids, x, y } = graph;
  yield csvLine(['id', ...axesOf(graph)]);
  for (let v = 0; v < ids.length; v++)
    yield csvLine(Number.isNaN(x[v]) ? [ids[v], null, null] : [ids[v], x[v], y[v]]);
}
