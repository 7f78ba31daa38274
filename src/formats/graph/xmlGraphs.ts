// GraphML (http://graphml.graphdrawing.org) and GEXF (https://gexf.net).
import { childrenOf, findAll, readXml, type XmlElement } from '../xml.ts';
import type { GraphDraft } from './draft.ts';

export function readGraphml(text: string, draft: GraphDraft): void {
  const { root, place, need } = readXml(text);
  const keys = childrenOf(root, 'key');
  const names = new Map(
    keys.map(({ attributes }) => [attributes.id, attributes['attr.name'] ?? attributes.id ?? '']),
  );
  const defaults = (scope: string): [string, string][] =>
    keys
      .filter(({ attributes }) => [scope, 'all', undefined].includes(attributes.for))
      .flatMap((key) =>
        childrenOf(key, 'default').map(({ text }): [string, string] => [
          names.get(key.attributes.id)!,
          text,
        ]),
      );
  const dataOf = (element: XmlElement, given: [string, string][] = []): Map<string, string> => {
    const data = new Map(given);
    for (const datum of childrenOf(element, 'data'))
      data.set(names.get(need(datum, 'key')) ?? need(datum, 'key'), datum.text);
    return data;
  };

  const [graph = root, ...more] = childrenOf(root, 'graph');
  if (more.length > 0)
    draft.warnings.push(`The file holds ${more.length + 1} graphs; the first is read.`);
  if (findAll(graph, 'hyperedge').length > 0) draft.warnings.push('Hyperedges are left out.');
  draft.directed = graph.attributes.edgedefault !== 'undirected';
  draft.geographic = /4326|longlat|CRS84/i.test(dataOf(graph).get('crs') ?? '');
  const [nodeDefaults, edgeDefaults] = [defaults('node'), defaults('edge')];
  for (const node of findAll(graph, 'node')) {
    const vertex = draft.declare(need(node, 'id'), place(node));
    draft.describe(vertex, dataOf(node, nodeDefaults), place(node));
    const [box] = childrenOf(node, 'data').flatMap((data) => findAll(data, 'Geometry'));
    if (!box) continue;
    const { x = 0, y = 0, width = 0, height = 0 } = box.attributes;
    draft.screenPosition(
      vertex,
      Number(x) + Number(width) / 2,
      Number(y) + Number(height) / 2,
      place(box),
    );
  }
  for (const edge of findAll(graph, 'edge')) {
    const [from, to] = ['source', 'target'].map((end) =>
      draft.declared(need(edge, end), place(edge)),
    );
    draft.edge(from, to, dataOf(edge, edgeDefaults), place(edge));
  }
}

export function readGexf(text: string, draft: GraphDraft): void {
  const { root, place, need } = readXml(text);
  const reader = (scope: string): ((element: XmlElement) => Map<string, string>) => {
    const declared = findAll(root, 'attributes')
      .filter(({ attributes }) => attributes.class === scope)
      .flatMap((list) => childrenOf(list, 'attribute'));
    const titles = new Map(
      declared.map(({ attributes: { id, title } }) => [id, title ?? id ?? '']),
    );
    const defaults = declared.flatMap((key) =>
      childrenOf(key, 'default').map(({ text }) => [titles.get(key.attributes.id)!, text] as const),
    );
    return (element) => {
      const data = new Map(defaults);
      for (const { attributes } of childrenOf(element, 'attvalues').flatMap((list) =>
        childrenOf(list, 'attvalue'),
      )) {
        const key = attributes.for ?? attributes.id ?? '';
        data.set(titles.get(key) ?? key, attributes.value);
      }
      return data;
    };
  };
  const [nodeData, edgeData] = [reader('node'), reader('edge')];
  draft.directed = childrenOf(root, 'graph')[0]?.attributes.defaultedgetype === 'directed';
  for (const node of findAll(root, 'node')) {
    const vertex = draft.declare(need(node, 'id'), place(node));
    for (const { attributes } of childrenOf(node, 'position'))
      draft.position(vertex, attributes.x, attributes.y, place(node));
    draft.describe(vertex, nodeData(node), place(node));
  }
  for (const edge of findAll(root, 'edge')) {
    const [from, to] = ['source', 'target'].map((end) =>
      draft.declared(need(edge, end), place(edge)),
    );
    draft.directed ||= edge.attributes.type === 'directed';
    draft.edge(
      from,
      to,
      new Map([['weight', edge.attributes.weight], ...edgeData(edge)]),
      place(edge),
    );
  }
}
