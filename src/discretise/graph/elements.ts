// P1 elements on the edges. A coefficient is linear on each interval, and is integrated exactly.
import type { Graph } from '../../domain/graph.ts';
import { FORMS, isWithin, type Form, type Term } from '../../physics/term.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import { outOfRange, type Peclet } from '../checks.ts';
import type { EdgeData } from './edgeData.ts';
import type { EdgeMatrix } from './edgeMatrix.ts';
import type { Region } from './intervalControls.ts';
import { forEachRun, widthAt, type GraphMesh } from './mesh.ts';

/** One edge's stretch of a matrix's tables, and a coefficient's values on its intervals. */
interface Stretch {
  first: number;
  intervals: number;
  /** The intervals' lengths, and how far apart these are listed. */
  widths: Float64Array;
  widthStride: number;
  lumped: boolean;
  starts: Float64Array;
  ends: Float64Array;
  /** How far apart the intervals' values are. */
  stride: number;
}

/** What each form adds to an edge's tables; `EdgeMatrix` says what they hold. */
const KERNELS: Partial<Record<Form['name'], (edge: Stretch, out: EdgeMatrix) => void>> = {
  gradient({ first, intervals, widths, widthStride, starts, ends, stride }, { coupling }) {
    const even = 1 / (2 * widths[0]);
    for (let i = 0; i < intervals; i++) {
      const scale = widthStride ? 1 / (2 * widths[i]) : even;
      coupling[first + i] += scale * (starts[i * stride] + ends[i * stride]);
    }
  },
  mass(
    { first, intervals, widths, widthStride, lumped, starts, ends, stride },
    { coupling, rowSum },
  ) {
    const even = widths[0] / 6;
    for (let i = 0; i < intervals; i++) {
      const sixth = widthStride ? widths[i] / 6 : even;
      const shared = lumped ? 0 : sixth / 2;
      const from = starts[i * stride];
      const to = ends[i * stride];
      coupling[first + i] -= shared * (from + to);
      rowSum[first + i] += sixth * (2 * from + to);
      rowSum[first + i + 1] += sixth * (from + 2 * to);
    }
  },
  transport({ first, intervals, starts, ends, stride }, { coupling, drift }) {
    for (let i = 0; i < intervals; i++) {
      drift![first + i] += (starts[i * stride] + ends[i * stride]) / 4;
      coupling[first + i] += (ends[i * stride] - starts[i * stride]) / 12;
    }
  },
};

/** A term along the edges. */
export interface EdgeTerm {
  term: Term;
  data: EdgeData;
}

/** Along an edge whose intervals are all alike, repeats the first one's entries. */
function repeatInterval(
  { coupling, rowSum, drift }: EdgeMatrix,
  first: number,
  intervals: number,
): void {
  const end = first + intervals;
  const atEnd = rowSum[first + 1];
  coupling.fill(coupling[first], first, end);
  drift?.fill(drift[first], first, end);
  rowSum.fill(rowSum[first] + atEnd, first + 1, end);
  rowSum[end] = atEnd;
}

/** Writes the terms into a new matrix. */
export function addEdgeTerms(
  out: EdgeMatrix,
  terms: EdgeTerm[],
  lumped: boolean,
  t: number,
): EdgeMatrix {
  const { mesh } = out.grid;
  const { graph, intervals } = mesh;
  const widthStride = mesh.division ? 1 : 0;
  const widths = new Float64Array(widthStride ? mesh.mostIntervals : 1);
  const isEven = !mesh.division && !terms.some(({ data }) => data.variesAlongEdges);
  for (const { term, data } of terms) {
    const add = KERNELS[term.form.name]!;
    const edge = {
      first: 0,
      intervals: 0,
      widths,
      widthStride,
      lumped,
      starts: data.starts,
      ends: data.ends,
      stride: 0,
    };
    forEachRun(out.starts, (e, first) => {
      edge.first = first;
      edge.intervals = isEven ? 1 : intervals[e];
      for (let i = 0; i < (widthStride ? intervals[e] : 1); i++) widths[i] = widthAt(mesh, e, i);
      edge.stride = data.sampleEnds(e, t);
      checkRange(graph, data, e, edge.stride ? intervals[e] : 1);
      add(edge, out);
    });
  }
  if (isEven) forEachRun(out.starts, (e, first) => repeatInterval(out, first, intervals[e]));
  return out;
}

/** A coefficient may touch the end of its range at a node, as the radius of a tapering edge does. */
export function checkRange(graph: Graph, data: EdgeData, e: number, count: number): void {
  const {
    starts,
    ends,
    coefficient: { range },
  } = data;
  for (let i = 0; range && i < count; i++) {
    const least = Math.min(starts[i], ends[i]);
    if (least < range.above || !isWithin(range, (starts[i] + ends[i]) / 2))
      throw outOfRange(data.formula(e), range, least, ` on ${describeEdge(graph, e)}`);
  }
}

/** The mass matrix, or with a region that of the region. No two edges may then share a run. */
export function massMatrix(out: EdgeMatrix, lumped: boolean, region?: Region): EdgeMatrix {
  const { mesh } = out.grid;
  const { coupling, rowSum } = out;
  const isEven = !mesh.division && !region;
  forEachRun(out.starts, (e, first) => {
    const n = isEven ? 1 : mesh.intervals[e];
    let h = widthAt(mesh, e, 0);
    for (let i = 0; i < n; i++) {
      if (region && !region(e, i)) continue;
      if (mesh.division) h = widthAt(mesh, e, i);
      coupling[first + i] = lumped ? 0 : -h / 6;
      rowSum[first + i] += h / 2;
      rowSum[first + i + 1] = h / 2;
    }
    if (isEven) repeatInterval(out, first, mesh.intervals[e]);
  });
  return out;
}

/** The largest |b| h / (2 a). */
export function pecletNumber(mesh: GraphMesh, terms: EdgeTerm[], t: number): Peclet {
  const { graph, intervals, division } = mesh;
  const [flow, diffusion] = [FORMS.transport, FORMS.gradient].map(
    (form) => terms.find(({ term }) => term.form === form)?.data,
  );
  let largest = 0;
  let edge = 0;
  for (let e = 0; flow && diffusion && e < intervals.length; e++) {
    const ofFlow = flow.sampleEnds(e, t);
    const ofDiffusion = diffusion.sampleEnds(e, t);
    for (let i = 0; i < (ofFlow || ofDiffusion || division ? intervals[e] : 1); i++) {
      const b = flow.starts[i * ofFlow] + flow.ends[i * ofFlow];
      const a = diffusion.starts[i * ofDiffusion] + diffusion.ends[i * ofDiffusion];
      const own = (Math.abs(b) * widthAt(mesh, e, i)) / (2 * a);
      if (own > largest) [largest, edge] = [own, e];
    }
  }
  return { largest, place: () => `on ${describeEdge(graph, edge)}` };
}
