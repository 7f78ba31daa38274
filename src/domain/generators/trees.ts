import { GraphBuilder, type Generator } from './generator.ts';

export const star: Generator<'rays'> = {
  label: 'Star',
  parameters: { rays: { label: 'Rays', default: 8, min: 1, max: 1e6 } },
  edgeEstimate: ({ rays }) => rays,
  build({ rays }) {
    const graph = new GraphBuilder();
    const hub = graph.vertex(0, 0);
    for (let k = 0; k < rays; k++) {
      const angle = (2 * Math.PI * k) / rays;
      graph.edge(hub, graph.vertex(Math.cos(angle), Math.sin(angle)));
    }
    return graph.finish();
  },
};

export const tree: Generator<'branching' | 'depth'> = {
  label: 'Tree',
  parameters: {
    branching: { label: 'Branching', default: 3, min: 2, max: 1000 },
    depth: { label: 'Depth', default: 3, min: 1, max: 30 },
  },
  edgeEstimate: ({ branching, depth }) => (branching ** (depth + 1) - branching) / (branching - 1),
  build({ branching, depth }) {
    const graph = new GraphBuilder();
    let ring = [graph.vertex(0, 0)];
    for (let level = 1; level <= depth; level++) {
      const parents = ring;
      const count = parents.length * branching;
      ring = Array.from({ length: count }, (_, k) => {
        const angle = (2 * Math.PI * (k + 0.5)) / count;
        const child = graph.vertex(level * Math.cos(angle), level * Math.sin(angle));
        graph.edge(parents[Math.floor(k / branching)], child);
        return child;
      });
    }
    return graph.finish();
  },
};
