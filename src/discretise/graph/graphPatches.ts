import type { Graph } from '../../domain/graph.ts';
import type { Located } from '../../formulation/formulation.ts';
import { formulaOnEdge } from '../../physics/term.ts';
import { findOnGraph } from '../../problem/graphPositions.ts';
import type { CellPatch, Patch, Spot } from '../patch.ts';
import { valueOnEdge, vertexData } from './data.ts';
import { EdgeData } from './edgeData.ts';
import { forEachInterval, type Region } from './intervalControls.ts';
import { nodeOnEdge, positionAt, shareAt, widthAt, type GraphMesh } from './mesh.ts';

const ONE = [1];
const HALVES = [0.5, 0.5];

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

export function intervalPatch(mesh: GraphMesh, region: Region, lumped: boolean): CellPatch {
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
  const widthOf = (cell: number): number => widthAt(mesh, edges[cell], places[cell]);
  const gradients = new Float64Array(6);
  return {
    shape: 'line',
    // Each edge before has one interval more than it has inner nodes.
    numbers: () =>
      edges.map((e, cell) => mesh.firstInterior[e] - mesh.graph.ids.length + e + places[cell]),
    size: 2,
    points,
    mass: (cell) => intervalMass(widthOf(cell), lumped),
    laplacian: (cell) => [1, -1, -1, 1].map((sign) => sign / widthOf(cell)),
    forEachPoint(cell, visit) {
      const h = widthOf(cell);
      gradients[0] = -1 / h;
      gradients[3] = 1 / h;
      visit(h, HALVES, gradients);
    },
    sampleWithin(data, t, cells, spots) {
      const values = new Float64Array(cells.length * spots.length);
      return values.map((_, k) => {
        const cell = cells[Math.floor(k / spots.length)];
        const e = edges[cell];
        const s = shareAt(mesh, e, places[cell] + spots[k % spots.length][0]);
        return valueOnEdge(formulaOnEdge(data, e), mesh.graph, e, s, t);
      });
    },
    sample(formula, t, byEdge) {
      const data = new EdgeData(mesh, { formula, byEdge });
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
  const position = positionAt(mesh, edge, s);
  const i = Math.min(Math.floor(position), mesh.intervals[edge] - 1);
  const share = position - i;
  return {
    points: [nodeOnEdge(mesh, edge, i), nodeOnEdge(mesh, edge, i + 1)],
    weights: [1 - share, share],
    valueOf: (formula, t) => valueOnEdge(formula, graph, edge, s, t),
  };
}
