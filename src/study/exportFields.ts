import { nodeOnEdge } from '../fem/graph/mesh.ts';
import { VTK_LINE, type PointFields } from '../formats/fields.ts';
import type { LiveAnswer } from './liveSolver.ts';

/**
 * Every node of every edge. A vertex comes once for each of its edges, since the target may jump
 * there. `positions` belongs to the whole graph, and stands in where a vertex has no position.
 */
export function pointFields(
  { graph, model, prepared: { system } }: LiveAnswer,
  positions: { x: Float64Array; y: Float64Array },
): PointFields {
  const { mesh } = model;
  const cellCount = mesh.intervals.reduce((a, b) => a + b);
  const count = cellCount + mesh.intervals.length;
  const [state, target, adjoint, along] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const points = new Float64Array(3 * count);
  const edgeOf = new Int32Array(count);
  const connectivity = new Int32Array(2 * cellCount);
  const place = (axis: 'x' | 'y', v: number): number =>
    (Number.isNaN(graph[axis][v]) ? positions : graph)[axis][v];

  let [point, cell] = [0, 0];
  mesh.intervals.forEach((n, e) => {
    model.data.target.sample(e, target, point);
    for (let i = 0; i <= n; i++, point++) {
      const node = nodeOnEdge(mesh, e, i);
      const s = (along[point] = i / n);
      points[3 * point] = (1 - s) * place('x', graph.from[e]) + s * place('x', graph.to[e]);
      points[3 * point + 1] = (1 - s) * place('y', graph.from[e]) + s * place('y', graph.to[e]);
      state[point] = system.state[node];
      adjoint[point] = system.adjoint[node];
      edgeOf[point] = e;
      if (i < n) connectivity.set([point, point + 1], 2 * cell++);
    }
  });
  return {
    points,
    connectivity,
    offsets: new Int32Array(cellCount).map((_, k) => 2 * k + 2),
    types: new Uint8Array(cellCount).fill(VTK_LINE),
    fields: { state, target, misfit: state.map((y, i) => y - target[i]), adjoint },
    labelTitles: ['edge', 'from', 'to', 's'],
    labels: (i) => [
      edgeOf[i],
      graph.ids[graph.from[edgeOf[i]]],
      graph.ids[graph.to[edgeOf[i]]],
      along[i],
    ],
  };
}
