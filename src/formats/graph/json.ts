// Cytoscape's JSON, and node-link JSON as networkx, d3 and graphology write it.
import { ProblemError } from '../../problem/errors.ts';
import { lineError, REPORT_EVERY, type Place } from '../text.ts';
import { describeGraph } from './crs.ts';
import type { GraphDraft } from './draft.ts';

export type JsonObject = Record<string, unknown>;

const POSITION_LISTS = ['pos', 'position', 'coordinates', 'coords'];
/** These say what an element is, and are no data. */
const NODE_KEYS = /^(id|key|position|SUID)$/;
const EDGE_KEYS = /^(source|target|from|to|key|position|SUID)$/;

export function asObject(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

export function asList(value: unknown, path: string): unknown[] {
  if (!Array.isArray(value)) throw lineError(() => path, 'expected a list');
  return value;
}

function idOf(value: unknown, place: Place): string {
  if (Array.isArray(value) && value.every((part) => typeof part !== 'object'))
    return value.join(',');
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw lineError(place, 'an id is missing');
}

/** Wherever the writer keeps an element's attributes. */
function fieldsOf(element: unknown): JsonObject {
  const own = asObject(element);
  if (typeof own.attributes !== 'object' && typeof own.data !== 'object') return own;
  const { attributes, data, ...others } = own;
  // Beside its data, a Cytoscape element has only its position and its state in the editor.
  const isCytoscape = asObject(data).id !== undefined || asObject(data).source !== undefined;
  const outer = isCytoscape ? { group: own.group, position: own.position } : others;
  return { ...outer, ...asObject(attributes), ...asObject(data) };
}

function split(json: unknown): JsonObject[][] {
  const top = asObject(json);
  const graph = top.elements ?? (top.nodes ? top : (top.graph ?? json));
  if (Array.isArray(graph)) {
    const elements = graph.map(fieldsOf);
    const isEdge = ({ group, source, target, from, to }: JsonObject): boolean =>
      group === 'edges' ||
      (group !== 'nodes' && (source ?? from) !== undefined && (target ?? to) !== undefined);
    return [elements.filter((element) => !isEdge(element)), elements.filter(isEdge)];
  }
  const { nodes, edges, links } = asObject(graph);
  if (asObject(graph).adjacency || (nodes && !(links ?? edges)))
    throw new ProblemError(
      '',
      'the JSON has "nodes", but no "edges" or "links". With networkx, write it by node_link_data.',
    );
  return [
    asList(nodes ?? [], 'nodes').map(fieldsOf),
    asList(links ?? edges ?? [], 'edges').map(fieldsOf),
  ];
}

export function readJsonGraph(json: unknown, draft: GraphDraft): void {
  const [nodes, edges] = split(json);
  draft.directed = asObject(json).directed !== false;
  const names = nodes.map(({ id, key, name }) => id ?? key ?? name);
  const areDistinct = new Set(names).size === names.length && !names.includes(undefined);
  nodes.forEach((node, k) => {
    const place = (): string => `node ${k + 1}`;
    const vertex = draft.declare(idOf(node.id ?? (areDistinct ? names[k] : k), place), place);
    const { x, y, z } = asObject(node.position);
    const listed = POSITION_LISTS.find((name) => Array.isArray(node[name]));
    if (listed) draft.position(vertex, node[listed] as unknown[], place);
    else draft.screenPosition(vertex, [x, y, z], place);
    const entries = Object.entries(node).filter(
      ([name]) => name !== listed && !NODE_KEYS.test(name),
    );
    draft.ofVertices.describe(
      vertex,
      node.group === 'nodes' ? entries.filter(([name]) => name !== 'group') : entries,
      place,
    );
  });
  // In d3's older files, a link's ends are places in the list of nodes.
  const endsOf = ({ source, from, target, to }: JsonObject): unknown[] =>
    [source ?? from, target ?? to].map((end) => asObject(end).id ?? end);
  const byPlace =
    nodes.length > 0 &&
    edges.every((edge) =>
      endsOf(edge).every(
        (end) => Number.isInteger(end) && (nodes[0].id === undefined || !draft.has(String(end))),
      ),
    );
  edges.forEach((edge, k) => {
    const place = (): string => `edge ${k + 1}`;
    if (k % REPORT_EVERY === 0) draft.onShare?.(k / edges.length);
    const [from, to] = endsOf(edge).map((end) => {
      const id = (byPlace && draft.ids[end as number]) || idOf(end, place);
      return nodes.length > 0 ? draft.declared(id, place) : draft.vertex(id, place);
    });
    draft.edge(
      from,
      to,
      Object.entries(edge).filter(([name, value]) => !EDGE_KEYS.test(name) && value !== 'edges'),
      place,
    );
  });
  describeGraph(asObject(asObject(json).graph), draft);
}
