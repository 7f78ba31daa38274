// Distributed control and regions on a graph, where the cells are the intervals of the edges.
import { describeEdge } from '../../problem/buildGraph.ts';
import { compileFormula, type Datum } from '../../problem/formula.ts';
import type { Control } from '../../problem/problem.ts';
import { emptyRegion, makeBounds } from '../checks.ts';
import { controlsOnCells, type ControlledCells } from '../controlMatrices.ts';
import type { Limits, Controls } from '../matrices.ts';
import { valueOnEdge } from './data.ts';
import { nodeOnEdge, type GraphMesh } from './mesh.ts';

/** Whether interval i of edge e belongs. */
export type Region = (e: number, i: number) => boolean;

export function forEachInterval(
  { intervals }: GraphMesh,
  region: Region,
  visit: (e: number, i: number) => void,
): void {
  intervals.forEach((n, e) => {
    for (let i = 0; i < n; i++) if (region(e, i)) visit(e, i);
  });
}

export function regionOf(mesh: GraphMesh, datum: Datum | undefined, field: string): Region {
  if (datum === undefined) return () => true;
  const formula = compileFormula(datum, field);
  const region: Region = (e, i) =>
    valueOnEdge(formula, mesh.graph, e, (i + 0.5) / mesh.intervals[e]) !== 0;
  let count = 0;
  forEachInterval(mesh, region, () => count++);
  if (count === 0) throw emptyRegion(field);
  return region;
}

export function intervalControls(
  mesh: GraphMesh,
  control: Control,
  lumped: boolean,
): {
  places: Pick<Controls, 'nodes' | 'cells'>;
  controlled: ControlledCells;
  boundsOf(control: Control, t: number): Limits;
} {
  const region = regionOf(mesh, control.region, 'control.region');
  const controlled: ControlledCells = (visit) =>
    forEachInterval(mesh, region, (e, i) => {
      const h = mesh.graph.length[e] / mesh.intervals[e];
      visit(
        [nodeOnEdge(mesh, e, i), nodeOnEdge(mesh, e, i + 1)],
        lumped ? [h / 2, 0, 0, h / 2] : [h / 3, h / 6, h / 6, h / 3],
      );
    });
  const places = controlsOnCells(mesh.nodeCount, controlled, control.space === 'cellwise');

  // Where each control's bounds are taken: on which edge, and how far along.
  const count = places.nodes.length;
  const [edge, along] = [new Int32Array(count), new Float64Array(count)];
  const number = new Map(places.cells ? [] : Array.from(places.nodes, (node, k) => [node, k]));
  let cell = 0;
  forEachInterval(mesh, region, (e, i) => {
    for (const position of places.cells ? [i + 0.5] : [i, i + 1]) {
      const k = places.cells ? cell++ : number.get(nodeOnEdge(mesh, e, position))!;
      [edge[k], along[k]] = [e, position / mesh.intervals[e]];
    }
  });
  const boundsOf = (bounded: Control, t: number): Limits => {
    const valuesOf = (side: keyof Limits, values: Float64Array): void => {
      if (bounded[side] === undefined) return;
      const formula = compileFormula(bounded[side] as Datum, `control.${side}`);
      values.forEach(
        (_, k) => (values[k] = valueOnEdge(formula, mesh.graph, edge[k], along[k], t)),
      );
    };
    return makeBounds(
      count,
      valuesOf,
      (k) => `s = ${Number(along[k].toPrecision(4))} on ${describeEdge(mesh.graph, edge[k])}`,
    );
  };
  return { places, controlled, boundsOf };
}
