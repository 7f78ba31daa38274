import type { Bound } from '../../formulation/formulation.ts';
import { BATCH, batchKernels } from '../../kernels/batches.ts';
import { formulaOnEdge, formulasOf, type Coefficient } from '../../physics/term.ts';
import { columnOf, newPoints, type Formula } from '../../problem/formula.ts';
import { makeLimits, TIGHTER } from '../checks.ts';
import type { Limits } from '../discretiser.ts';
import { oneSidedLimit, stepInwards } from '../oneSided.ts';
import {
  atEnds,
  describeNode,
  differsByEnds,
  requirePosition,
  usesPosition,
  valueOnEdge,
  valuesOf,
  variesAlongEdges,
} from './data.ts';
import { nodeOnEdge, planRuns, shareAt, widthAt, type GraphMesh, type Runs } from './mesh.ts';

const batch = newPoints();

/** A coefficient along the edges. */
export class EdgeData {
  /** Where `sampleEnds` leaves the values at the start and at the end of each interval. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly variesAlongEdges: boolean;
  private readonly commonMoves: boolean;

  constructor(
    private readonly mesh: GraphMesh,
    readonly coefficient: Coefficient,
  ) {
    this.variesAlongEdges = formulasOf(coefficient).some(variesAlongEdges);
    const room = this.variesAlongEdges ? mesh.mostIntervals + 1 : 1;
    this.starts = new Float64Array(room);
    this.ends = new Float64Array(room);
    this.commonMoves = differsByEnds(coefficient.formula);
  }

  formula(e: number): Formula {
    return formulaOnEdge(this.coefficient, e);
  }

  /** Whether edge e surely has the values of the edge before it, given as many intervals. */
  repeats(e: number): boolean {
    const formula = this.formula(e);
    if (!this.coefficient.byEdge) {
      if (this.commonMoves) return false;
    } else if (formula.text !== this.formula(e - 1).text || differsByEnds(formula)) return false;
    for (const column of formula.columns) {
      const values = valuesOf(this.mesh.graph, column);
      if (values[e] !== values[e - 1]) return false;
    }
    return true;
  }

  runs(): Runs {
    return planRuns(this.mesh, (e) => this.repeats(e));
  }

  /** Writes the values at edge e's nodes to `out`, from `start` on. */
  sample(e: number, out: Float64Array, start: number, t: number): void {
    const { graph, division } = this.mesh;
    const n = this.mesh.intervals[e];
    const formula = this.formula(e);
    if (!variesAlongEdges(formula))
      return void out.fill(valueOnEdge(formula, graph, e, 0, t), start, start + n + 1);
    const a = graph.from[e];
    const b = graph.to[e];
    requirePosition(formula, graph, a);
    requirePosition(formula, graph, b);
    for (let first = 0; first <= n; first += BATCH) {
      const count = Math.min(BATCH, n + 1 - first);
      const shares = batch.s.byteOffset;
      if (division) for (let i = 0; i < count; i++) batch.s[i] = shareAt(this.mesh, e, first + i);
      else batchKernels.divideEvenly(shares, count, first, n);
      batchKernels.interpolate(batch.x.byteOffset, shares, count, graph.x[a], graph.x[b]);
      batchKernels.interpolate(batch.y.byteOffset, shares, count, graph.y[a], graph.y[b]);
      batchKernels.fill(batch.t.byteOffset, count, t);
      for (let k = 0; k < formula.columns.length; k++)
        batchKernels.interpolate(
          columnOf(batch, k).byteOffset,
          shares,
          count,
          ...atEnds(graph, formula.columns[k], e),
        );
      const values = formula.evaluateBatch(batch, count);
      out.set(values.subarray(0, count), start + first);
      if (batchKernels.isBelow(values.byteOffset, count, Infinity)) continue;
      // The slower way finds the cause.
      for (let i = 0; i < count; i++)
        if (!Number.isFinite(out[start + first + i])) valueOnEdge(formula, graph, e, batch.s[i], t);
    }
  }

  /**
   * Fills `starts` and `ends` for edge e. Where the coefficient jumps at a node, each interval takes the limit from
   * its own side. Returns how far apart the intervals' entries are: 0 if one entry serves them all, and else 1.
   */
  sampleEnds(e: number, t: number): 0 | 1 {
    const { starts, ends } = this;
    const { graph } = this.mesh;
    const n = this.mesh.intervals[e];
    const formula = this.formula(e);
    if (!variesAlongEdges(formula)) {
      starts[0] = ends[0] = valueOnEdge(formula, graph, e, 0, t);
      return 0;
    }
    this.sample(e, starts, 0, t);
    for (let i = 0; i < n; i++) ends[i] = starts[i + 1];
    if (!formula.mayJump) return 1;

    const a = graph.from[e];
    const b = graph.to[e];
    const reach = Math.max(...[graph.x[a], graph.x[b], graph.y[a], graph.y[b]].map(Math.abs));
    const extent = Math.hypot(graph.x[b] - graph.x[a], graph.y[b] - graph.y[a]);
    const relativeReach = usesPosition(formula) && extent > 0 ? Math.max(1, reach / extent) : 1;
    const at = (position: number): number =>
      valueOnEdge(formula, graph, e, shareAt(this.mesh, e, position), t);
    for (let i = 0; i < n; i++) {
      const step = stepInwards(relativeReach, widthAt(this.mesh, e, i) / graph.length[e]);
      starts[i] = oneSidedLimit(starts[i], at(i + step), at(i + 2 * step));
      ends[i] = oneSidedLimit(ends[i], at(i + 1 - step), at(i + 1 - 2 * step));
    }
    return 1;
  }

  vanishesOn(e: number): boolean {
    const count = this.sampleEnds(e, 0) ? this.mesh.intervals[e] : 1;
    for (let i = 0; i < count; i++) if (this.starts[i] !== 0 || this.ends[i] !== 0) return false;
    return true;
  }
}

export function nodalLimits(mesh: GraphMesh, bounds: Bound, t: number): Limits {
  const own = new Float64Array(mesh.mostIntervals + 1);
  const write = (values: Float64Array, [coefficient]: Coefficient[], side: keyof Limits): void => {
    const data = new EdgeData(mesh, coefficient);
    mesh.intervals.forEach((n, e) => {
      data.sample(e, own, 0, t);
      for (let i = 0; i <= n; i++) {
        const node = nodeOnEdge(mesh, e, i);
        values[node] = TIGHTER[side](values[node], own[i]);
      }
    });
  };
  return makeLimits(
    mesh.nodeCount,
    [bounds],
    write,
    (node) => describeNode(mesh, node),
    'stateBounds',
  );
}
