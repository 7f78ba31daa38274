import type { Graph } from '../../domain/graph.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import {
  compileFormula,
  newPoints,
  type Datum,
  type Formula,
  type Point,
} from '../../problem/formula.ts';
import { BATCH } from '../../problem/formulaLoops.ts';
import type { Bounds, EdgeDatum, Problem } from '../../problem/problem.ts';
import { makeBounds, notFinite } from '../checks.ts';
import type { Limits } from '../matrices.ts';
import { oneSidedLimit, stepInwards } from '../oneSided.ts';
import { firstTime } from '../time/steps.ts';
import { edgeOfNode, nodeOnEdge, planRuns, type GraphMesh, type Runs } from './mesh.ts';

/** One of the equation's data along the edges: the problem's formula, or an edge's own. */
export class EdgeData {
  private readonly common: Formula;
  private readonly own = new Map<number, Formula>();
  private readonly commonMoves: boolean;
  private readonly firstTime: number;

  constructor(
    private readonly mesh: GraphMesh,
    problem: Problem,
    key: EdgeDatum | 'initial',
  ) {
    this.common = commonFormula(problem, key);
    this.commonMoves = usesPosition(this.common);
    this.firstTime = firstTime(problem);
    if (problem.domain.kind !== 'graph' || key === 'initial') return;
    problem.domain.edges.forEach(({ [key]: datum }, e) => {
      if (datum !== undefined) this.own.set(e, compileFormula(datum, `domain.edges[${e}].${key}`));
    });
  }

  formula(e: number): Formula {
    return this.own.get(e) ?? this.common;
  }

  /** Whether edge e surely has the values of the edge before it, given as many intervals. */
  repeats(e: number): boolean {
    if (this.own.size === 0) return !this.commonMoves;
    return this.formula(e).text === this.formula(e - 1).text && !usesPosition(this.formula(e));
  }

  runs(): Runs {
    return planRuns(this.mesh, (e) => this.repeats(e));
  }

  get isNonzeroNumber(): boolean {
    return this.own.size === 0 && this.common.variables.size === 0 && !this.vanishesOn(0);
  }

  /** Writes the values at edge e's nodes to `out`, from `start` on. */
  sample(e: number, out: Float64Array, start: number, t = this.firstTime): void {
    const { graph } = this.mesh;
    const n = this.mesh.intervals[e];
    const formula = this.formula(e);
    if (formula.variables.size === 0)
      return void out.fill(valueOnEdge(formula, graph, e, 0, t), start, start + n + 1);
    const [a, b] = [graph.from[e], graph.to[e]];
    requirePosition(formula, graph, a);
    requirePosition(formula, graph, b);
    for (let first = 0; first <= n; first += BATCH) {
      const count = Math.min(BATCH, n + 1 - first);
      for (let i = 0; i < count; i++) {
        const s = (batch.s[i] = (first + i) / n);
        batch.x[i] = along(graph.x[a], graph.x[b], s);
        batch.y[i] = along(graph.y[a], graph.y[b], s);
        batch.t[i] = t;
      }
      const values = formula.evaluateBatch(batch, count);
      for (let i = 0; i < count; i++) {
        if (!Number.isFinite(values[i])) throw notFiniteOnEdge(formula, graph, e, batch.s[i]);
        out[start + first + i] = values[i];
      }
    }
  }

  /**
   * As a coefficient: writes the values at the start and at the end of each interval of edge e. Where it
   * jumps at a node, each interval takes the limit from its own side.
   */
  sampleEnds(e: number, starts: Float64Array, ends: Float64Array, t = this.firstTime): void {
    const { graph } = this.mesh;
    const n = this.mesh.intervals[e];
    const formula = this.formula(e);
    this.sample(e, starts, 0, t);
    for (let i = 0; i < n; i++) ends[i] = starts[i + 1];
    if (!formula.mayJump) return;

    const a = graph.from[e];
    const b = graph.to[e];
    const reach = Math.max(...[graph.x[a], graph.x[b], graph.y[a], graph.y[b]].map(Math.abs));
    const extent = Math.hypot(graph.x[b] - graph.x[a], graph.y[b] - graph.y[a]);
    const relativeReach = usesPosition(formula) && extent > 0 ? Math.max(1, reach / extent) : 1;
    const step = stepInwards(relativeReach, 1 / n);
    const at = (position: number): number => valueOnEdge(formula, graph, e, position / n, t);
    for (let i = 0; i < n; i++) {
      starts[i] = oneSidedLimit(starts[i], at(i + step), at(i + 2 * step));
      ends[i] = oneSidedLimit(ends[i], at(i + 1 - step), at(i + 1 - 2 * step));
    }
  }

  vanishesOn(e: number): boolean {
    const formula = this.formula(e);
    if (formula.variables.size === 0) return valueOnEdge(formula, this.mesh.graph, e, 0) === 0;
    const n = this.mesh.intervals[e];
    const starts = new Float64Array(n + 1);
    const ends = new Float64Array(n);
    this.sampleEnds(e, starts, ends);
    return ends.every((value, i) => value === 0 && starts[i] === 0);
  }
}

const point: Point = { x: 0, y: 0, z: 0, t: 0, s: 0 };
const batch = newPoints();

export function valueOnEdge(formula: Formula, graph: Graph, e: number, s: number, t = 0): number {
  const a = graph.from[e];
  const b = graph.to[e];
  requirePosition(formula, graph, a);
  requirePosition(formula, graph, b);
  point.s = s;
  point.t = t;
  point.x = along(graph.x[a], graph.x[b], s);
  point.y = along(graph.y[a], graph.y[b], s);
  const value = formula.evaluate(point);
  if (Number.isFinite(value)) return value;
  throw notFiniteOnEdge(formula, graph, e, s);
}

/** Exact at both ends and along an axis, where a formula may well have its jump. */
function along(from: number, to: number, s: number): number {
  return s < 1 ? from + s * (to - from) : to;
}

function notFiniteOnEdge(formula: Formula, graph: Graph, e: number, s: number): ProblemError {
  return notFinite(formula, `at s = ${Number(s.toPrecision(4))} on ${describeEdge(graph, e)}`);
}

/** A datum as a function of the vertex. */
export function vertexData(
  graph: Graph,
  datum: Datum,
  field: string,
  t = 0,
): (vertex: number) => number {
  const formula = compileFormula(datum, field);
  if (formula.variables.has('s')) {
    throw new ProblemError(field, 's runs along an edge, and has no value at a vertex.');
  }
  return (v) => {
    requirePosition(formula, graph, v);
    const value = formula.evaluate({ x: graph.x[v], y: graph.y[v], z: 0, t, s: 0 });
    if (!Number.isFinite(value)) throw notFinite(formula, `at vertex ${quote(graph.ids[v])}`);
    return value;
  };
}

/** Where the edges at a vertex disagree, the tightest bound holds. */
export function nodalBounds(mesh: GraphMesh, bounds: Bounds, t: number): Limits {
  const { graph, intervals, nodeCount } = mesh;
  const valuesOf = (side: keyof Limits, values: Float64Array): void => {
    if (bounds[side] === undefined) return;
    const formula = compileFormula(bounds[side] as Datum, `stateBounds.${side}`);
    const tighter = side === 'lower' ? Math.max : Math.min;
    intervals.forEach((n, e) => {
      for (let i = 0; i <= n; i++) {
        const node = nodeOnEdge(mesh, e, i);
        values[node] = tighter(values[node], valueOnEdge(formula, graph, e, i / n, t));
      }
    });
  };
  return makeBounds(nodeCount, valuesOf, (node) => describeNode(mesh, node), 'stateBounds');
}

export function describeNode(mesh: GraphMesh, node: number): string {
  const { graph } = mesh;
  if (node < graph.ids.length) return `vertex ${quote(graph.ids[node])}`;
  return describeEdge(graph, edgeOfNode(mesh, node));
}

function commonFormula({ target, time, equation }: Problem, key: EdgeDatum | 'initial'): Formula {
  if (key === 'target') return compileFormula(target as Datum, key);
  if (key === 'initial') return compileFormula((time?.initial ?? 0) as Datum, 'time.initial');
  return compileFormula(
    (equation?.[key] ?? Number(key === 'diffusion')) as Datum,
    `equation.${key}`,
  );
}

function usesPosition({ variables }: Formula): boolean {
  return variables.has('x') || variables.has('y');
}

function requirePosition(formula: Formula, graph: Graph, v: number): void {
  if (!Number.isNaN(graph.x[v]) || !usesPosition(formula)) return;
  const reason = `uses x or y, but vertex ${quote(graph.ids[v])} has no position`;
  throw new ProblemError(formula.field, `the formula ${quote(formula.text)} ${reason}.`);
}
