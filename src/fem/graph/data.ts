import type { Graph } from '../../domain/graph.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { compileFormula, type Datum, type Formula, type Point } from '../../problem/formula.ts';
import type { EdgeDatum, Problem } from '../../problem/problem.ts';
import { notFinite } from '../checks.ts';
import type { GraphMesh } from './mesh.ts';

/** One of the equation's data along the edges: the problem's formula, or an edge's own. */
export class EdgeData {
  private readonly common: Formula;
  private readonly own = new Map<number, Formula>();
  private readonly commonMoves: boolean;

  constructor(
    private readonly mesh: GraphMesh,
    problem: Problem,
    key: EdgeDatum,
  ) {
    const fallback = key === 'diffusion' ? 1 : 0;
    this.common =
      key === 'target'
        ? compileFormula(problem.target, key)
        : compileFormula(
            (problem.equation?.[key] as Datum | undefined) ?? fallback,
            `equation.${key}`,
          );
    this.commonMoves = usesPosition(this.common);
    if (problem.domain.kind !== 'graph') return;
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

  /** Writes the values at edge e's nodes to `out`, from `start` on. */
  sample(e: number, out: Float64Array, start: number): void {
    const { graph } = this.mesh;
    const n = this.mesh.intervals[e];
    const formula = this.formula(e);
    if (formula.variables.size === 0)
      out.fill(valueOnEdge(formula, graph, e, 0), start, start + n + 1);
    else for (let i = 0; i <= n; i++) out[start + i] = valueOnEdge(formula, graph, e, i / n);
  }

  vanishesOn(e: number): boolean {
    const formula = this.formula(e);
    const n = formula.variables.size > 0 ? this.mesh.intervals[e] : 1;
    for (let i = 0; i <= n; i++)
      if (valueOnEdge(formula, this.mesh.graph, e, i / n) !== 0) return false;
    return true;
  }
}

const point: Point = { x: 0, y: 0, z: 0, t: 0, s: 0 };

export function valueOnEdge(formula: Formula, graph: Graph, e: number, s: number): number {
  const a = graph.from[e];
  const b = graph.to[e];
  requirePosition(formula, graph, a);
  requirePosition(formula, graph, b);
  point.s = s;
  // Exact at both ends and along an axis, where a formula may well have its jump.
  point.x = s < 1 ? graph.x[a] + s * (graph.x[b] - graph.x[a]) : graph.x[b];
  point.y = s < 1 ? graph.y[a] + s * (graph.y[b] - graph.y[a]) : graph.y[b];
  const value = formula.evaluate(point);
  if (Number.isFinite(value)) return value;
  throw notFinite(formula, `at s = ${Number(s.toPrecision(4))} on ${describeEdge(graph, e)}`);
}

/** A datum as a function of the vertex. */
export function vertexData(graph: Graph, datum: Datum, field: string): (vertex: number) => number {
  const formula = compileFormula(datum, field);
  if (formula.variables.has('s')) {
    throw new ProblemError(field, 's runs along an edge, and has no value at a vertex.');
  }
  return (v) => {
    requirePosition(formula, graph, v);
    const value = formula.evaluate({ x: graph.x[v], y: graph.y[v], z: 0, t: 0, s: 0 });
    if (!Number.isFinite(value)) throw notFinite(formula, `at vertex ${quote(graph.ids[v])}`);
    return value;
  };
}

function usesPosition({ variables }: Formula): boolean {
  return variables.has('x') || variables.has('y');
}

function requirePosition(formula: Formula, graph: Graph, v: number): void {
  if (!Number.isNaN(graph.x[v]) || !usesPosition(formula)) return;
  const reason = `uses x or y, but vertex ${quote(graph.ids[v])} has no position`;
  throw new ProblemError(formula.field, `the formula ${quote(formula.text)} ${reason}.`);
}
