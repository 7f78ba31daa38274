// Distributed control and regions on a graph, where the cells are the intervals of the edges.
import type { Bound, Formulation } from '../../formulation/formulation.ts';
import type { Coefficient } from '../../physics/term.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import type { Formula } from '../../problem/formula.ts';
import { emptyRegion, makeLimits, TIGHTER } from '../checks.ts';
import { controlsOnCells, type ControlledCells } from '../controlMatrices.ts';
import type { ControlPlaces, Limits } from '../discretiser.ts';
import { differsByEdge, valueOnEdge } from './data.ts';
import { intervalMass } from './graphPatches.ts';
import { nodeOnEdge, shareAt, widthAt, type GraphMesh } from './mesh.ts';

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

export function regionOf(mesh: GraphMesh, formula: Formula | undefined): Region {
  if (!formula) return () => true;
  const region: Region = (e, i) =>
    valueOnEdge(formula, mesh.graph, e, shareAt(mesh, e, i + 0.5)) !== 0;
  let count = 0;
  forEachInterval(mesh, region, () => count++);
  if (count === 0) throw emptyRegion(formula.field);
  return region;
}

/** Where the controls are, and their bounds. */
export interface Acting {
  places: ControlPlaces;
  /** The intervals that a distributed control acts on. */
  controlled?: ControlledCells;
  limits(bounds: Bound[], t: number): Limits;
}

export function intervalControls(mesh: GraphMesh, { control, lumped }: Formulation): Acting {
  const region = regionOf(mesh, control.region);
  const controlled: ControlledCells = (visit) =>
    forEachInterval(mesh, region, (e, i) => {
      const h = widthAt(mesh, e, i);
      visit([nodeOnEdge(mesh, e, i), nodeOnEdge(mesh, e, i + 1)], intervalMass(h, lumped));
    });
  const places = controlsOnCells(mesh.nodeCount, controlled, control.cellwise);

  /** Visits each control of each interval, with its edge and how far along that it is. */
  const forEachPlace = (visit: (control: number, e: number, s: number) => void): void => {
    const number = new Int32Array(places.cells ? 0 : mesh.nodeCount);
    if (!places.cells) places.nodes.forEach((node, k) => (number[node] = k));
    let cell = 0;
    forEachInterval(mesh, region, (e, i) => {
      if (places.cells) return visit(cell++, e, shareAt(mesh, e, i + 0.5));
      for (const end of [i, i + 1])
        visit(number[nodeOnEdge(mesh, e, end)], e, shareAt(mesh, e, end));
    });
  };
  const describe = (control: number): string => {
    let place = '';
    forEachPlace((k, e, s) => {
      if (k === control)
        place = `s = ${Number(s.toPrecision(4))} on ${describeEdge(mesh.graph, e)}`;
    });
    return place;
  };
  const limits = (bounds: Bound[], t: number): Limits => {
    const write = (
      values: Float64Array,
      [{ formula }]: Coefficient[],
      side: keyof Limits,
    ): void => {
      if (formula.constant !== undefined) return void values.fill(formula.constant);
      // At a vertex an edge's column gives the tightest bound, and s that of the last edge.
      const tightens = differsByEdge(formula);
      forEachPlace((k, e, s) => {
        const value = valueOnEdge(formula, mesh.graph, e, s, t);
        values[k] = tightens ? TIGHTER[side](values[k], value) : value;
      });
    };
    return makeLimits(places.nodes.length, bounds, write, describe);
  };
  return { places, controlled, limits };
}
