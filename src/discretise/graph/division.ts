// Unequal intervals along the edges. All come from even ones by halving, so that two divisions are nested.
import type { Division, Graph } from '../../domain/graph.ts';
import { firstTime, termOf, type Formulation } from '../../formulation/formulation.ts';
import { FORMS, formulaOnEdge, type Term } from '../../physics/term.ts';
import { layerWidth } from '../scales.ts';
import { valueOnEdge } from './data.ts';
import { shareAt, type GraphMesh } from './mesh.ts';

/** No interval is halved below this share of its edge, where its ends would have few digits left to differ in. */
const LEAST_SHARE = 2 ** -42;
/** Coefficients are read this far from an edge's end, at which the diffusion may vanish. */
const INSET = 1 / 64;

/** Halves the parts of interval i of edge e for as long as `splits` says so. `cell` counts the intervals through all edges. */
function subdivide(
  mesh: GraphMesh,
  isExact: boolean,
  splits: (e: number, from: number, to: number, cell: number, depth: number) => boolean,
): Division {
  const start = new Int32Array(mesh.intervals.length + 1);
  let shares = new Float64Array(2 * (mesh.nodeCount + start.length));
  let filled = 0;
  let cell = 0;
  const add = (share: number): void => {
    if (filled === shares.length) {
      const more = new Float64Array(2 * filled);
      more.set(shares);
      shares = more;
    }
    shares[filled++] = share;
  };
  const divide = (e: number, from: number, to: number, depth: number): void => {
    if (to - from <= LEAST_SHARE || !splits(e, from, to, cell, depth)) return add(to);
    divide(e, from, (from + to) / 2, depth + 1);
    divide(e, (from + to) / 2, to, depth + 1);
  };
  mesh.intervals.forEach((n, e) => {
    add(0);
    for (let i = 0; i < n; i++, cell++) divide(e, shareAt(mesh, e, i), shareAt(mesh, e, i + 1), 0);
    start[e + 1] = filled;
  });
  return { start, shares: shares.slice(0, filled), isExact };
}

/** Halves each interval so many times over. */
export function halvedIntervals(mesh: GraphMesh, depthOf: (cell: number) => number): Division {
  return subdivide(
    mesh,
    mesh.division?.isExact ?? false,
    (_e, _from, _to, cell, depth) => depth < depthOf(cell),
  );
}

/** The equation's `layerWidth` at a share s of edge e. */
export function layerWidths(
  formulation: Formulation,
  graph: Graph,
): (e: number, s: number) => number {
  const { time } = formulation;
  const t = firstTime(formulation);
  const reader = (
    term: Term | undefined,
    otherwise: number,
  ): ((e: number, s: number) => number) => {
    if (!term) return () => otherwise;

    return (e, s) => valueOnEdge(formulaOnEdge(term.coefficients[0], e), graph, e, s, t);
  };
  const [diffusion, advection, reaction] = [FORMS.gradient, FORMS.transport, FORMS.mass].map(
    (form) => reader(termOf(formulation, form), 0),
  );
  const capacity = reader(time?.capacity, 1);
  return (e, s) => {
    const decay = Math.abs(reaction(e, s)) + (time ? capacity(e, s) / time.end : 0);
    return layerWidth(diffusion(e, s), advection(e, s), decay);
  };
}

/**
 * Grades each edge towards both ends, where the state and the adjoint have their layers. The intervals there get
 * `finest` of the layer's width, and further in at most half of their distance from the end.
 */
export function gradedDivision(
  formulation: Formulation,
  mesh: GraphMesh,
  finest: number,
  isExact: boolean,
): Division {
  const { graph } = mesh;
  const widthAt = layerWidths(formulation, graph);
  const [atStart, atEnd] = [INSET, 1 - INSET].map((s) =>
    graph.length.map((length, e) => (finest * widthAt(e, s)) / length),
  );
  return subdivide(
    mesh,
    isExact,
    (e, from, to) =>
      to - from > Math.max(atStart[e], from / 2) || to - from > Math.max(atEnd[e], (1 - to) / 2),
  );
}
