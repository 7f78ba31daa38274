// A formula's values on a graph: along its edges, or at its vertices.
import { indicatorOf } from '../../domain/columns.ts';
import type { Graph } from '../../domain/graph.ts';
import { concatenate, groupByLabel, membersOf } from '../../linalg/groups.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { formulaError, type ColumnUse, type Formula, type Point } from '../../problem/formula.ts';
import { ambiguous, notFinite } from '../checks.ts';
import { edgeOfNode, type GraphMesh } from './mesh.ts';

const point: Point = { x: 0, y: 0, z: 0, t: 0, s: 0 };

export function valueOnEdge(formula: Formula, graph: Graph, e: number, s: number, t = 0): number {
  if (formula.constant !== undefined) return formula.constant;
  const a = graph.from[e];
  const b = graph.to[e];
  requirePosition(formula, graph, a);
  requirePosition(formula, graph, b);
  point.s = s;
  point.t = t;
  point.x = along(graph.x[a], graph.x[b], s);
  point.y = along(graph.y[a], graph.y[b], s);
  const columns = formula.columns.map((column) => along(...atEnds(graph, column, e), s));
  const value = formula.evaluate(point, columns);
  if (Number.isFinite(value)) return value;
  throw notFinite(
    formula,
    `at s = ${Number(s.toPrecision(4))} on ${describeEdge(graph, e)}`,
    columns,
  );
}

/** Exact at both ends and along an axis, where a formula may well have its jump. */
export function along(from: number, to: number, s: number): number {
  return s === 0 ? from : s < 1 ? from + s * (to - from) : to;
}

export function valuesOf(graph: Graph, { name, on, isHeight, tagged }: ColumnUse): Float64Array {
  if (on === 'length') return graph.length;
  if (isHeight) return graph.z!;
  if (tagged) return indicatorOf(graph.columns!.tags![on].get(tagged.tag)!, tagged.word);
  return graph.columns![on].get(name)!;
}

export function atEnds(graph: Graph, column: ColumnUse, e: number): [from: number, to: number] {
  const values = valuesOf(graph, column);
  return column.on === 'points'
    ? [values[graph.from[e]], values[graph.to[e]]]
    : [values[e], values[e]];
}

export function differsByEdge({ columns }: Formula): boolean {
  return columns.some(({ on }) => on !== 'points');
}

/** A formula as a function of the vertex. It may use an edge's column where the edges at the vertex agree. */
export function vertexData(graph: Graph, formula: Formula, t = 0): (vertex: number) => number {
  if (formula.variables.has('s'))
    throw new ProblemError(formula.field, 's runs along an edge, and has no value at a vertex.');
  const ends = differsByEdge(formula)
    ? groupByLabel(concatenate(Int32Array, [graph.from, graph.to]), graph.ids.length)
    : undefined;
  return (v) => {
    requirePosition(formula, graph, v);
    const place = (): string => `vertex ${quote(graph.ids[v])}`;
    const values = Array.from(ends ? membersOf(ends, v) : [0], (end) => {
      const columns = formula.columns.map(
        (column) => valuesOf(graph, column)[column.on === 'points' ? v : end % graph.from.length],
      );
      const value = formula.evaluate({ x: graph.x[v], y: graph.y[v], z: 0, t, s: 0 }, columns);
      if (!Number.isFinite(value)) throw notFinite(formula, `at ${place()}`, columns, true);
      return value;
    });
    const other = values.find((value) => value !== values[0]);
    if (other !== undefined) throw ambiguous(formula, 'edges', place(), [values[0], other]);
    return values[0];
  };
}

export function describeNode(mesh: GraphMesh, node: number): string {
  const { graph } = mesh;
  if (node < graph.ids.length) return `vertex ${quote(graph.ids[node])}`;
  return describeEdge(graph, edgeOfNode(mesh, node));
}

export function usesPosition({ variables }: Formula): boolean {
  return variables.has('x') || variables.has('y');
}

export function differsByEnds(formula: Formula): boolean {
  return usesPosition(formula) || formula.columns.some(({ on }) => on === 'points');
}

export function variesAlongEdges(formula: Formula): boolean {
  return formula.constant === undefined && (formula.variables.has('s') || differsByEnds(formula));
}

export function requirePosition(formula: Formula, graph: Graph, v: number): void {
  if (Number.isNaN(graph.x[v]) && usesPosition(formula))
    throw formulaError(formula, `uses x or y, but vertex ${quote(graph.ids[v])} has no position`);
}
