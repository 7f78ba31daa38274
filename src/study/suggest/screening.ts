// What one more control would gain, for every vertex at once, on the condensed problem.
//
// With G the inverse of K on the free vertices, a control at v adds the column g = G e_v to the states
// within reach: y moves by Z δ + q g, where δ changes the present controls and q is the flux at v.
// The cost is quadratic in (δ, q), with H = Z'MZ + βI, b = Z'Mg, m = g'Mg and the adjoint p at v.
// Entry v of the k columns G M Z gives b, so only d = g_v and m need a solve for each vertex, once.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { assemble, type DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Limits } from '../../discretise/discretiser.ts';
import type { GraphDiscretiser } from '../../discretise/graph/graphDiscretiser.ts';
import type { Matrices } from '../../discretise/matrices.ts';
import type { CompiledKernels } from '../../kernels/kernels.ts';
import { Workspace } from '../../kernels/workspace.ts';
import type { Operator } from '../../linalg/operator.ts';

/** An updated d or m that has shrunk by this factor has lost as many digits, and is found anew. */
const SHRINKAGE = 1e-3;

/** An optimum, with its fields at the vertices. */
export interface Optimum {
  discrete: DiscreteProblem;
  controls: number[];
  cost: number;
  state: Float64Array;
  adjoint: Float64Array;
}

/** For each vertex, d and m. */
interface Responses {
  own: Float64Array;
  observed: Float64Array;
}

/** Z and G M Z, a column for each control, and Z'MZ. */
interface Columns {
  Z: Float64Array[];
  GMZ: Float64Array[];
  gram: number[][];
}

/** The condensed matrices for one set of controls. */
class VertexProblem {
  readonly workspace: Workspace;
  private readonly matrices: Matrices;
  private readonly solve: Operator;
  private readonly column: Float64Array;
  private readonly weighted: Float64Array;

  constructor(kernels: CompiledKernels, discrete: DiscreteProblem) {
    const { nodeCount, mesh, footprint } = discrete.space as GraphDiscretiser;
    const condensedCount = mesh.graph.ids.length;
    const bytes = footprint.assembly + footprint.condensation();
    const workspace = new Workspace(kernels, bytes + 16 * (nodeCount + condensedCount));
    this.workspace = workspace;
    this.matrices = assemble(discrete, workspace).condense!(
      workspace.vector(nodeCount),
      workspace.vector(nodeCount),
    );
    this.solve = this.matrices.stiffness.inverse().solve;
    [this.column, this.weighted] = [0, 1].map(() => workspace.vector(condensedCount));
  }

  response(vertex: number): [own: number, observed: number] {
    const { column, weighted } = this;
    column.fill(0)[vertex] = 1;
    this.solve(column, column);
    this.matrices.observed.multiply(column, weighted);
    return [column[vertex], this.workspace.dot(column, weighted)];
  }

  columns(controls: number[], dirichlet: boolean): Columns {
    const { column, weighted, matrices } = this;
    const found: Columns = { Z: [], GMZ: [], gram: [] };
    for (const vertex of controls) {
      weighted.fill(0)[vertex] = 1;
      if (dirichlet) matrices.stiffness.multiply(weighted, column, -1);
      else column.set(weighted);
      this.solve(column, column);
      if (dirichlet) column[vertex] = 1;
      found.Z.push(column.slice());
      matrices.observed.multiply(column, weighted);
      found.gram.push(found.Z.map((z) => dot(z, weighted)));
      this.solve(weighted, weighted);
      found.GMZ.push(weighted.slice());
    }
    return found;
  }
}

/** Follows a set of controls that grows by one vertex at a time. K must be regular. */
export class Screening {
  /** As they stand, and as they were when last solved for. */
  private responses?: { now: Responses; solved: Responses };

  constructor(
    private readonly kernels: CompiledKernels,
    private readonly beta: number,
    private readonly dirichlet: boolean,
    /** The bounds that a control would have, for each vertex. */
    private readonly box: Limits,
  ) {}

  /**
   * For each candidate, the optimal cost with a control there too. It is exact unless a present control
   * would meet or leave a bound; their multipliers are frozen, so it is then a lower bound.
   */
  lowerBounds(optimum: Optimum, candidates: number[], onSolve: () => void): number[] {
    const { beta, dirichlet, box } = this;
    const problem = new VertexProblem(this.kernels, optimum.discrete);
    const columns = problem.columns(optimum.controls, dirichlet);
    const { own, observed } = this.refresh(problem, optimum, columns, candidates, onSolve);
    problem.workspace.release();
    const Z = dirichlet ? whitened(columns.Z, columns.gram, beta) : [];
    const B = whitened(columns.GMZ, columns.gram, beta);

    return candidates.map((v) => {
      // The new control is s = y + Z δ + d q at a Dirichlet vertex, and q itself at a Neumann one.
      const [y, d] = dirichlet ? [optimum.state[v], own[v]] : [0, 1];
      const p = optimum.adjoint[v];
      const zeta = rowProduct(Z, Z, v);
      const e = d - rowProduct(Z, B, v);
      const mu = Math.max(0, observed[v] - rowProduct(B, B, v));
      // With δ and q eliminated, a parabola in s is left.
      const divisor = e * e + mu * zeta;
      const free = (mu * y + p * e) / (mu + beta * divisor);
      const s = Math.min(Math.max(free, box.lower[v]), box.upper[v]);
      const change = (mu * (s - y) ** 2 - 2 * p * e * (s - y) - zeta * p * p) / divisor;
      const bound = optimum.cost + (change + beta * s * s) / 2;
      return Number.isFinite(bound) ? bound : -Infinity;
    });
  }

  private refresh(
    problem: VertexProblem,
    { controls, state }: Optimum,
    columns: Columns,
    candidates: number[],
    onSolve: () => void,
  ): Responses {
    const first = !this.responses;
    const blank = (): Responses => ({ own: state.map(() => 0), observed: state.map(() => 0) });
    const { now, solved } = (this.responses ??= { now: blank(), solved: blank() });
    if (!first && this.dirichlet) pin(now, controls.at(-1)!, columns);
    for (const v of candidates) {
      const accurate =
        now.own[v] >= SHRINKAGE * solved.own[v] &&
        now.observed[v] >= SHRINKAGE * solved.observed[v];
      if (accurate && !first) continue;
      [now.own[v], now.observed[v]] = [solved.own[v], solved.observed[v]] = problem.response(v);
      onSolve();
    }
    return now;
  }
}

/** A new Dirichlet control at w, whose column of Z is z, takes d_w z z' from G. */
function pin({ own, observed }: Responses, w: number, { Z, GMZ, gram }: Columns): void {
  const [z, gmz, zmz, pivot] = [Z.at(-1)!, GMZ.at(-1)!, gram.at(-1)!.at(-1)!, own[w]];
  z.forEach((value, v) => {
    const share = pivot * value;
    own[v] -= share * value;
    observed[v] -= share * (2 * gmz[v] + share * zmz);
  });
}

/** The columns times the inverse of L', where L L' = H. `gram` is a lower triangle. */
function whitened(columns: Float64Array[], gram: number[][], beta: number): Float64Array[] {
  if (columns.length === 0) return [];
  const H = new Matrix(gram.map((row, i) => gram.map((other, j) => row[j] ?? other[i])));
  const L = new CholeskyDecomposition(H.add(Matrix.eye(H.rows, H.rows, beta)))
    .lowerTriangularMatrix;
  const result: Float64Array[] = [];
  columns.forEach((column, i) => {
    const rest = column.slice();
    result.forEach((earlier, j) => {
      const weight = L.get(i, j);
      for (let v = 0; v < rest.length; v++) rest[v] -= weight * earlier[v];
    });
    result.push(rest.map((value) => value / L.get(i, i)));
  });
  return result;
}

function dot(a: Float64Array, b: Float64Array): number {
  return a.reduce((sum, value, v) => sum + value * b[v], 0);
}

function rowProduct(a: Float64Array[], b: Float64Array[], row: number): number {
  return a.reduce((sum, column, j) => sum + column[row] * b[j][row], 0);
}
