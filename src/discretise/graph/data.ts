// A formula's values on a graph: along its edges, or at its vertices.
import type { Graph } from '../../domain/graph.ts';
import type { Bound } from '../../formulation/formulation.ts';
import { concatenate, groupByLabel, membersOf } from '../../linalg/groups.ts';
import { formulasOf, type Coefficient } from '../../physics/term.ts';
import { describeEdge } from '../../problem/buildGraph.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import {
  columnOf,
  formulaError,
  newPoints,
  type ColumnUse,
  type Formula,
  type Point,
} from '../../problem/formula.ts';
import { BATCH } from '../../problem/formulaLoops.ts';
import { ambiguous, makeLimits, notFinite, TIGHTER } from '../checks.ts';
import type { Limits } from '../discretiser.ts';
import { oneSidedLimit, stepInwards } from '../oneSided.ts';
import { edgeOfNode, nodeOnEdge, planRuns, type GraphMesh, type Runs } from './mesh.ts';

const point: Point = { x: 0, y: 0, z: 0, t: 0, s: 0 };
const batch = newPoints();

/** A coefficient along the edges. */
export class EdgeData {
  /** Where `sampleEnds` leaves the values at the start and at the end of each interval. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  private readonly commonMoves: boolean;

  constructor(
    private readonly mesh: GraphMesh,
    readonly coefficient: Coefficient,
  ) {
    const room = formulasOf(coefficient).some(variesAlongEdges) ? mesh.mostIntervals + 1 : 1;
    this.starts = new Float64Array(room);
    this.ends = new Float64Array(room);
    this.commonMoves = differsByEnds(coefficient.formula);
  }

  formula(e: number): Formula {
    return this.coefficient.byEdge?.get(e) ?? this.coefficient.formula;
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
    const { graph } = this.mesh;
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
      for (let i = 0; i < count; i++) {
        const s = (first + i) / n;
        batch.s[i] = s;
        batch.x[i] = along(graph.x[a], graph.x[b], s);
        batch.y[i] = along(graph.y[a], graph.y[b], s);
        batch.t[i] = t;
      }
      for (let k = 0; k < formula.columns.length; k++) {
        const [from, to] = atEnds(graph, formula.columns[k], e);
        const into = columnOf(batch, k);
        for (let i = 0; i < count; i++) into[i] = along(from, to, batch.s[i]);
      }
      const values = formula.evaluateBatch(batch, count);
      for (let i = 0; i < count; i++) {
        // The slower way finds the cause.
        out[start + first + i] = Number.isFinite(values[i])
          ? values[i]
          : valueOnEdge(formula, graph, e, batch.s[i], t);
      }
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
    const step = stepInwards(relativeReach, 1 / n);
    const at = (position: number): number => valueOnEdge(formula, graph, e, position / n, t);
    for (let i = 0; i < n; i++) {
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
function along(from: number, to: number, s: number): number {
  return s === 0 ? from : s < 1 ? from + s * (to - from) : to;
}

function valuesOf({ columns, length }: Graph, { name, on }: ColumnUse): Float64Array {
  return on === 'length' ? length : columns![on].get(name)!;
}

function atEnds(graph: Graph, column: ColumnUse, e: number): [from: number, to: number] {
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

export function describeNode(mesh: GraphMesh, node: number): string {
  const { graph } = mesh;
  if (node < graph.ids.length) return `vertex ${quote(graph.ids[node])}`;
  return describeEdge(graph, edgeOfNode(mesh, node));
}

function usesPosition({ variables }: Formula): boolean {
  return variables.has('x') || variables.has('y');
}

function differsByEnds(formula: Formula): boolean {
  return usesPosition(formula) || formula.columns.some(({ on }) => on === 'points');
}

function variesAlongEdges(formula: Formula): boolean {
  return formula.constant === undefined && (formula.variables.has('s') || differsByEnds(formula));
}

function requirePosition(formula: Formula, graph: Graph, v: number): void {
  if (Number.isNaN(graph.x[v]) && usesPosition(formula))
    throw formulaError(formula, `uses x or y, but vertex ${quote(graph.ids[v])} has no position`);
}
