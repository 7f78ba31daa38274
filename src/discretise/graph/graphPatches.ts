import type { Graph } from '../../domain/graph.ts';
import type { Located } from '../../formulation/formulation.ts';
import { findOnGraph } from '../../problem/graphPositions.ts';
import type { Patch, Spot } from '../patch.ts';
import { valueOnEdge, vertexData } from './data.ts';
import { EdgeData } from './edgeData.ts';
import { forEachInterval, type Region } from './intervalControls.ts';
import { nodeOnEdge, type GraphMesh } from './mesh.ts';

const ONE = [1];

export function vertexPatch(graph: Graph, vertices: Int32Array): Patch {
  return {
    size: 1,
    points: vertices,
    mass: () => ONE,
    laplacian: () => [0],
    sample: (formula, t) => Float64Array.from(vertices, vertexData(graph, formula, t)),
  };
}

export function intervalMass(h: number, lumped: boolean): number[] {
  return lumped ? [h / 2, 0, 0, h / 2] : [h / 3, h / 6, h / 6, h / 3];
}

export function intervalPatch(mesh: GraphMesh, region: Region, lumped: boolean): Patch {
  let count = 0;
  forEachInterval(mesh, region, () => count++);
  const edges = new Int32Array(count);
  const places = new Int32Array(count);
  const points = new Int32Array(2 * count);
  count = 0;
  forEachInterval(mesh, region, (e, i) => {
    edges[count] = e;
    places[count] = i;
    points[2 * count] = nodeOnEdge(mesh, e, i);
    points[2 * count + 1] = nodeOnEdge(mesh, e, i + 1);
    count++;
  });
  const widthOf = (cell: number): number =>
    mesh.graph.length[edges[cell]] / mesh.intervals[edges[cell]];
  return {
    size: 2,
    points,
    mass: (cell) => intervalMass(widthOf(cell), lumped),
    laplacian: (cell) => [1, -1, -1, 1].map((sign) => sign / widthOf(cell)),
    sample(formula, t) {
      const data = new EdgeData(mesh, { formula });
      const onEdge = new Float64Array(mesh.mostIntervals + 1);
      const values = new Float64Array(points.length);
      edges.forEach((e, cell) => {
        if (e !== edges[cell - 1]) data.sample(e, onEdge, 0, t);
        values[2 * cell] = onEdge[places[cell]];
        values[2 * cell + 1] = onEdge[places[cell] + 1];
      });
      return values;
    },
  };
}

export function graphSpot(mesh: GraphMesh, { at, field }: Located): Spot {
  const { graph } = mesh;
  const found = findOnGraph(graph, at, field);
  if ('vertex' in found)
    return {
      points: [found.vertex],
      weights: ONE,
      valueOf: (formula, t) => vertexData(graph, formula, t)(found.vertex),
    };
  const { edge, s } = found;
  const count = mesh.intervals[edge];
  const i = Math.min(Math.floor(s * count), count - 1);
  const share = s * count - i;
  return {
    points: [nodeOnEdge(mesh, edge, i), nodeOnEdge(mesh, edge, i + 1)],
    weights: [1 - share, share],
    valueOf: (formula, t) => valueOnEdge(formula, graph, edge, s, t),
  };
}
