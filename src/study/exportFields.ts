import type { OptimalitySystem } from '../control/optimalitySystem.ts';
import type { Graph } from '../domain/graph.ts';
import { atNodes } from '../fem/controlMatrices.ts';
import type { GraphModel } from '../fem/graph/graphModel.ts';
import { nodeOnEdge } from '../fem/graph/mesh.ts';
import { MeshModel } from '../fem/mesh/meshModel.ts';
import { VTK_TYPES, type PointFields } from '../formats/fields.ts';
import type { LiveAnswer } from './liveSolver.ts';

type Positions = Pick<Graph, 'x' | 'y'>;

/** `positions` belongs to a whole graph, and stands in where a vertex has no position. */
export function pointFields(
  { geometry, model, prepared: { system } }: LiveAnswer,
  positions?: Positions,
): PointFields {
  const control = atNodes(model, system.controlValues()).map((value) => value || 0);
  const fields =
    model instanceof MeshModel
      ? meshFields(model, system, control)
      : graphFields(model, system, control, geometry as Graph, positions ?? (geometry as Graph));
  return { ...fields, cellFields: model.controls.cells && { control: cellValues(fields, system) } };
}

/** A cellwise control on all cells. The controlled ones come in the same order. */
function cellValues(
  { connectivity, offsets, nodeAt }: Fields,
  system: OptimalitySystem,
): Float64Array {
  const [{ start, nodes }, u] = [system.controls.cells!, system.controlValues()];
  let k = 0;
  return Float64Array.from(offsets, (end, cell) => {
    const points = connectivity.subarray(offsets[cell - 1] ?? 0, end);
    return k < u.length && points.every((point, i) => nodeAt(point) === nodes[start[k] + i])
      ? u[k++]
      : 0;
  });
}

type Fields = PointFields & { nodeAt(point: number): number };

function meshFields(
  { mesh, target }: MeshModel,
  { state, adjoint }: OptimalitySystem,
  control: Float64Array,
): Fields {
  const connectivity = new Int32Array(
    mesh.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0),
  );
  const [offsets, types]: number[][] = [[], []];
  for (const { shape, size, nodes } of mesh.blocks) {
    const first = offsets.at(-1) ?? 0;
    connectivity.set(nodes, first);
    for (let end = size; end <= nodes.length; end += size) {
      offsets.push(first + end);
      types.push(VTK_TYPES[size === 6 ? 'quadraticTriangle' : shape]);
    }
  }
  return {
    ...{
      points: mesh.points,
      connectivity,
      offsets: Int32Array.from(offsets),
      types: Uint8Array.from(types),
    },
    fields: { state, target, misfit: state.map((y, i) => y - target[i]), adjoint, control },
    labelTitles: ['node'],
    labels: (node) => [node],
    nodeAt: (point) => point,
  };
}

/** Every node of every edge. A vertex comes once for each of its edges, since the target may jump there. */
function graphFields(
  model: GraphModel,
  system: OptimalitySystem,
  control: Float64Array,
  graph: Graph,
  positions: Positions,
): Fields {
  const { mesh } = model;
  const cellCount = mesh.intervals.reduce((a, b) => a + b);
  const count = cellCount + mesh.intervals.length;
  const [state, target, adjoint, along] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const points = new Float64Array(3 * count);
  const [edgeOf, nodeOf] = [new Int32Array(count), new Int32Array(count)];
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
      [edgeOf[point], nodeOf[point]] = [e, node];
      if (i < n) connectivity.set([point, point + 1], 2 * cell++);
    }
  });
  return {
    points,
    connectivity,
    offsets: new Int32Array(cellCount).map((_, k) => 2 * k + 2),
    types: new Uint8Array(cellCount).fill(VTK_TYPES.line),
    fields: {
      state,
      target,
      misfit: state.map((y, i) => y - target[i]),
      adjoint,
      control: Float64Array.from(nodeOf, (node) => control[node]),
    },
    nodeAt: (i) => nodeOf[i],
    labelTitles: ['edge', 'from', 'to', 's'],
    labels: (i) => [
      edgeOf[i],
      graph.ids[graph.from[edgeOf[i]]],
      graph.ids[graph.to[edgeOf[i]]],
      along[i],
    ],
  };
}
