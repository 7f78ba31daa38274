// GraphML (http://graphml.graphdrawing.org) and GEXF (https://gexf.net).
import type { Entries } from '../attributes.ts';
import { checkCount, GRAPH_LIMIT } from '../limits.ts';
import { childrenOf, findAll, readXml, requiredAttribute, type XmlElement } from '../xml.ts';
import { describeGraph } from './crs.ts';
import { STYLES_LEFT_OUT, type GraphDraft } from './draft.ts';

/** The attributes that a file declares for its nodes or its edges. */
class Declared {
  private readonly names = new Map<string, string>();
  private readonly defaults = new Map<string, string>();

  add(key: XmlElement, name: string | undefined): void {
    const id = key.attributes.id ?? '';
    this.names.set(id, name ?? id);
    for (const { text } of childrenOf(key, 'default')) this.defaults.set(name ?? id, text);
  }

  /** An element's values, by id, under their names and with the defaults. */
  entries(values: [id: string, value: unknown][]): [string, unknown][] {
    for (const entry of values) entry[0] = this.names.get(entry[0]) ?? entry[0];
    return this.defaults.size > 0 ? [...new Map([...this.defaults, ...values])] : values;
  }
}

/** Nodes are numbered as they open, so that one comes before those nested in it. */
function readItems(
  text: string,
  draft: GraphDraft,
  reader: {
    node(element: XmlElement, vertex: number): Entries;
    edge(element: XmlElement): Entries;
    other(element: XmlElement, around: XmlElement[]): void;
  },
): XmlElement {
  checkCount(text, '<edge ', GRAPH_LIMIT);
  let graphs = 0;
  const root = readXml(text, {
    onShare: draft.onShare,
    opened(element, around) {
      if (element.name === 'graph' && around.length === 1) graphs++;
      if (element.name === 'node' && graphs <= 1)
        draft.declare(requiredAttribute(element, 'id'), element.line);
    },
    closed(element, around) {
      const { name, line, attributes } = element;
      if (name !== 'node' && name !== 'edge') reader.other(element, around);
      else if (graphs > 1) return true;
      else if (name === 'edge')
        draft.edgeBetween(
          requiredAttribute(element, 'source'),
          requiredAttribute(element, 'target'),
          reader.edge(element),
          line,
        );
      else {
        const vertex = draft.declared(attributes.id!, line);
        draft.ofVertices.describe(vertex, reader.node(element, vertex), line);
      }
      return name === 'node' || name === 'edge';
    },
  });
  draft.resolveEnds();
  if (graphs > 1) draft.warnings.push(`The file holds ${graphs} graphs; the first is read.`);
  return childrenOf(root, 'graph')[0] ?? root;
}

export function readGraphml(text: string, draft: GraphDraft): void {
  const declared = { node: new Declared(), edge: new Declared(), graph: new Declared() };
  let hasStyles = false;
  const entriesOf = (element: XmlElement, scope: keyof typeof declared): [string, unknown][] => {
    const values: [string, unknown][] = [];
    for (const datum of element.children) {
      if (datum.name !== 'data') continue;
      if (datum.children.length > 0) hasStyles = true;
      else values.push([requiredAttribute(datum, 'key'), datum.text]);
    }
    return declared[scope].entries(values);
  };
  const graph = readItems(text, draft, {
    node(node, vertex) {
      const [box] = findAll(node, 'Geometry');
      if (box) {
        const { x = 0, y = 0, width = 0, height = 0 } = box.attributes;
        draft.screenPosition(
          vertex,
          [Number(x) + Number(width) / 2, Number(y) + Number(height) / 2],
          box.line,
        );
      }
      return entriesOf(node, 'node');
    },
    edge: (edge) => entriesOf(edge, 'edge'),
    other(key) {
      if (key.name !== 'key') return;
      const { id = '', for: scope = 'all', 'attr.name': name } = key.attributes;
      for (const [own, list] of Object.entries(declared))
        if (scope === 'all' || scope === own) list.add(key, name);
      // A key should come before its values, but may follow them.
      for (const { byName } of [draft.ofVertices, draft.ofEdges]) {
        const early = byName.get(id);
        if (early && name && byName.delete(id)) byName.set(name, early);
      }
    },
  });
  if (findAll(graph, 'hyperedge').length > 0) draft.warnings.push('Hyperedges are left out.');
  draft.directed = graph.attributes.edgedefault !== 'undirected';
  describeGraph(Object.fromEntries(entriesOf(graph, 'graph')), draft);
  if (hasStyles) draft.warnings.push(STYLES_LEFT_OUT);
}

export function readGexf(text: string, draft: GraphDraft): void {
  const declared = { node: new Declared(), edge: new Declared() };
  let hasStyles = false;
  let hasArcs = false;
  let hasSpells = false;
  const entriesOf = (element: XmlElement, scope: keyof typeof declared): Entries => {
    const values = findAll(element, 'attvalue').map(({ attributes }): [string, unknown] => {
      hasSpells ||= attributes.start !== undefined || attributes.timestamp !== undefined;
      return [attributes.for ?? attributes.id ?? '', attributes.value];
    });
    hasStyles ||= element.children.some(({ name }) => /^(color|size|shape|thickness)$/.test(name));
    const { label, weight } = element.attributes;
    return new Map([...Object.entries({ label, weight }), ...declared[scope].entries(values)]);
  };
  const graph = readItems(text, draft, {
    node(node, vertex) {
      for (const {
        attributes: { x, y, z },
      } of childrenOf(node, 'position'))
        draft.position(vertex, [x, y, z], node.line);
      return entriesOf(node, 'node');
    },
    edge(edge) {
      hasArcs ||= edge.attributes.type === 'directed';
      return entriesOf(edge, 'edge');
    },
    other(key, around) {
      const scope = around.at(-1)?.attributes.class;
      if (key.name === 'attribute' && (scope === 'node' || scope === 'edge'))
        declared[scope].add(key, key.attributes.title);
    },
  });
  draft.directed = hasArcs || graph.attributes.defaultedgetype === 'directed';
  if (hasSpells)
    draft.warnings.push('Of an attribute that changes in time, the last value is read.');
  if (hasStyles) draft.warnings.push(STYLES_LEFT_OUT);
}
