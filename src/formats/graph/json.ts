// Cytoscape's JSON, and node-link JSON as networkx, d3 and graphology write it.
import { lineError, type Place } from '../text.ts';
import type { GraphDraft } from './draft.ts';

export type JsonObject = Record<string, unknown>;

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
  return { ...own, ...asObject(own.attributes), ...asObject(own.data) };
}

function split(json: unknown): JsonObject[][] {
  const top = asObject(json);
  const graph = top.elements ?? (top.nodes ? top : (top.graph ?? json));
  if (Array.isArray(graph)) {
    const elements = graph.map(fieldsOf);
    const isEdge = ({ group, source, target }: JsonObject): boolean =>
      group === 'edges' || (group !== 'nodes' && source !== undefined && target !== undefined);
    return [elements.filter((element) => !isEdge(element)), elements.filter(isEdge)];
  }
  const { nodes, edges, links } = asObject(graph);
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
    const { x, y } = asObject(node.position);
    draft.screenPosition(vertex, x, y, place);
    if (Array.isArray(node.pos)) draft.position(vertex, node.pos[0], node.pos[1], place);
    draft.describe(vertex, Object.entries(node), place);
  });
  // In d3's older files, a link's ends are places in the list of nodes.
  const ends = edges.map(({ source, from, target, to }) =>
    [source ?? from, target ?? to].map((end) => asObject(end).id ?? end),
  );
  const byPlace =
    nodes.length > 0 &&
    ends.flat().every(Number.isInteger) &&
    (nodes[0].id === undefined || !ends.flat().some((end) => draft.has(String(end))));
  edges.forEach((edge, k) => {
    const place = (): string => `edge ${k + 1}`;
    const [from, to] = ends[k].map((end) => {
      const id = (byPlace && draft.ids[end as number]) || idOf(end, place);
      return nodes.length > 0 ? draft.declared(id, place) : draft.vertex(id, place);
    });
    draft.edge(
      from,
      to,
      Object.entries(edge).filter(([name]) => !/^(source|target|from|to|id|key|SUID)$/.test(name)),
      place,
    );
  });
}
