import {
  diagonalFrom,
  maskOf,
  PivotError,
  placesWhere,
  symmetricInverse,
  type EntryVisitor,
  type Inverse,
} from '../../linalg/operator.ts';
import type { InnerSolver, NodeMatrix, Shift } from '../matrices.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import { nodeOnEdge, planRuns } from './mesh.ts';
import { vertexInverse } from './vertexInverse.ts';

/** Values at each edge's own nodes, which may jump at a vertex. */
export interface EdgeField {
  starts: Int32Array;
  values: Float64Array;
}

/** The exact elimination of all edge interiors. E extends vertex values harmonically. */
export interface Elimination {
  /** E' A E */
  schur: EdgeMatrix;
  /** The forward sweep, which leaves E' b on the vertices of z. */
  reduce(b: Float64Array, z: Float64Array): void;
  /** The backward sweep on z, once its vertices hold the answer. */
  extend(z: Float64Array): void;
  /** E' B E, for a matrix B with the same runs. */
  project(other: EdgeMatrix): EdgeMatrix;
}

/**
 * A matrix that is tridiagonal along every edge. No global matrix is formed: entry i of an edge's
 * run holds minus the entry between its nodes i and i + 1, and the edge's share of row i's sum.
 */
export class EdgeMatrix implements NodeMatrix {
  readonly coupling: Float64Array;
  readonly rowSum: Float64Array;

  constructor(
    readonly grid: EdgeGrid,
    readonly starts: Int32Array,
    /** The tables' size, or a matrix whose tables are shared. */
    tables: number | EdgeMatrix,
  ) {
    const isNew = typeof tables === 'number';
    this.coupling = isNew ? grid.workspace.vector(tables) : tables.coupling;
    this.rowSum = isNew ? grid.workspace.vector(tables) : tables.rowSum;
  }

  near(vertices: Int32Array): EdgeMatrix {
    const { grid } = this;
    const [{ from, to }, chosen] = [grid.mesh.graph, maskOf(grid.vertexCount, vertices)];
    const kept = placesWhere(grid.edgeCount, (e) => chosen[from[e]] || chosen[to[e]]);
    return new EdgeMatrix(
      grid.restricted(kept),
      grid.workspace.copyOfIntegers(kept.map((e) => this.starts[e])),
      this,
    );
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 0);
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 1);
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 1);
  }

  /** The norm of x - data in this matrix. */
  distance(x: Float64Array, { starts, values }: EdgeField): number {
    const { grid } = this;
    const arrays = [...this.tables(), ...grid.addresses(starts, values, x)];
    return Math.sqrt(Math.max(0, grid.sweep('edgeDistance', arrays)));
  }

  diagonal(out: Float64Array): void {
    out.set(diagonalFrom(this, out.length));
  }

  entries(visit: EntryVisitor): void {
    const { coupling, rowSum, starts } = this;
    const { mesh, edgeCount } = this.grid;
    for (let e = 0; e < edgeCount; e++) {
      let node = mesh.graph.from[e];
      let before = 0;
      const end = starts[e] + mesh.intervals[e];
      for (let k = starts[e]; k < end; k++) {
        const next = nodeOnEdge(mesh, e, k + 1 - starts[e]);
        // A loop of one interval couples a vertex with itself, which is no coupling at all.
        const after = next === node ? 0 : coupling[k];
        visit(node, node, rowSum[k] + before + after);
        if (next !== node) {
          visit(node, next, -after);
          visit(next, node, -after);
        }
        node = next;
        before = after;
      }
      visit(node, node, rowSum[end] + before);
    }
  }

  inverse(_inner?: InnerSolver, shift?: Shift): Inverse {
    if (shift) return this.plus(shift).inverse();
    const { vertexCount, nodeCount } = this.grid;
    if (nodeCount === vertexCount) return symmetricInverse(vertexInverse(this, this.grid));
    const { schur, reduce, extend } = this.eliminate();
    const solveVertices = schur.inverse().solve;
    return symmetricInverse((b, x) => {
      const vertices = x.subarray(0, vertexCount);
      reduce(b, x);
      solveVertices(vertices, vertices);
      extend(x);
    });
  }

  eliminate(): Elimination {
    const { grid, starts } = this;
    const { workspace, edges, vertexCount } = grid;
    const { kernels } = workspace;
    const table = (): number => workspace.address(workspace.vector(this.coupling.length));
    const [runs, pivots, toFirst, toNext] = [workspace.address(starts), table(), table(), table()];
    const blocks = (): EdgeMatrix =>
      new EdgeMatrix(grid.vertexGrid, grid.pairStarts, 2 * grid.edgeCount);
    const valuesOf = (matrix: EdgeMatrix): number[] => matrix.tables().slice(1);

    const schur = blocks();
    const failed = kernels.edgeFactor(
      ...edges,
      ...this.tables(),
      pivots,
      toFirst,
      toNext,
      ...valuesOf(schur),
    );
    if (failed >= 0) throw new PivotError(grid.mesh.firstInterior[failed]);
    return {
      schur,
      reduce(b, z) {
        if (b !== z) z.set(b.subarray(0, vertexCount));
        grid.sweepInto(z, 'edgeReduce', [runs, toFirst, toNext, ...grid.addresses(b, z)]);
      },
      extend: (z) =>
        void grid.sweep('edgeExtend', [runs, pivots, toFirst, toNext, workspace.address(z)]),
      project(other) {
        const result = blocks();
        kernels.edgeProject(
          ...edges,
          runs,
          toFirst,
          toNext,
          ...valuesOf(other),
          ...valuesOf(result),
        );
        return result;
      },
    };
  }

  /** The kernels' arguments for this matrix: runs, couplings, row sums. */
  tables(): number[] {
    return this.grid.addresses(this.starts, this.coupling, this.rowSum);
  }

  private product(x: Float64Array, out: Float64Array, scale: number, accumulate: 0 | 1): void {
    const { grid } = this;
    if (!accumulate) out.fill(0, 0, grid.vertexCount);
    grid.sweepInto(out, 'edgeProduct', [
      ...this.tables(),
      ...grid.addresses(x, out),
      scale,
      accumulate,
    ]);
  }

  /** An entry may go to any edge that holds its nodes. */
  private plus(shift: Shift): EdgeMatrix {
    const { mesh, workspace, vertexCount, edgeCount, nodeCount } = this.grid;
    const { starts, size } = planRuns(mesh, () => false);
    const sum = new EdgeMatrix(this.grid, workspace.copyOfIntegers(starts), size);
    const [nodeAt, slotOf] = [new Int32Array(size), new Int32Array(nodeCount)];
    const betweenVertices = new Map<number, number>();
    for (let e = 0; e < edgeCount; e++) {
      for (let i = 0, slot = starts[e]; i <= mesh.intervals[e]; i++, slot++) {
        slotOf[(nodeAt[slot] = nodeOnEdge(mesh, e, i))] = slot;
        sum.coupling[slot] = this.coupling[this.starts[e] + i];
        sum.rowSum[slot] = this.rowSum[this.starts[e] + i];
      }
      const [a, b] = [mesh.graph.from[e], mesh.graph.to[e]];
      if (mesh.intervals[e] === 1)
        betweenVertices.set(Math.max(a, b) * vertexCount + Math.min(a, b), starts[e]);
    }
    shift((i, j, value) => {
      if (i === j) sum.rowSum[slotOf[i]] += value;
      if (i <= j) return;
      const interval =
        i < vertexCount
          ? betweenVertices.get(i * vertexCount + j)!
          : slotOf[i] - Number(nodeAt[slotOf[i] - 1] === j);
      sum.coupling[interval] -= value;
      sum.rowSum[interval] += value;
      sum.rowSum[interval + 1] += value;
    });
    return sum;
  }
}
