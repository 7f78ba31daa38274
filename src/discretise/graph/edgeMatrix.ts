import {
  maskOf,
  placesWhere,
  type EntryVisitor,
  type Inverse,
  type Operator,
} from '../../linalg/operator.ts';
import type { InnerSolver, Shift, StoredMatrix } from '../matrices.ts';
import { eliminateInteriors, type Sweeps } from './edgeElimination.ts';
import type { EdgeGrid } from './edgeGrid.ts';
import { nodeOnEdge, planRuns } from './mesh.ts';
import { vertexInverse } from './vertexInverse.ts';

/** Values at each edge's own nodes, which may jump at a vertex. */
export interface EdgeField {
  starts: Int32Array;
  values: Float64Array;
}

/**
 * A matrix that is tridiagonal along every edge. No global matrix is formed: entry i of an edge's
 * run holds minus the entry between its nodes i and i + 1, and the edge's share of row i's sum.
 * Advection adds a `drift` d to the entry in row i and takes it from the one in row i + 1, leaving the sums as they are.
 */
export class EdgeMatrix implements StoredMatrix {
  readonly coupling: Float64Array;
  readonly rowSum: Float64Array;
  readonly drift?: Float64Array;

  constructor(
    readonly grid: EdgeGrid,
    readonly starts: Int32Array,
    /** The tables' size, or a matrix whose tables are shared. */
    tables: number | EdgeMatrix,
    symmetric = true,
  ) {
    const isNew = typeof tables === 'number';
    this.coupling = isNew ? grid.workspace.vector(tables) : tables.coupling;
    this.rowSum = isNew ? grid.workspace.vector(tables) : tables.rowSum;
    this.drift = isNew ? (symmetric ? undefined : grid.workspace.vector(tables)) : tables.drift;
  }

  near(vertices: Int32Array): EdgeMatrix {
    const { grid } = this;
    const { from, to } = grid.mesh.graph;
    const chosen = maskOf(grid.vertexCount, vertices);
    const kept = placesWhere(grid.edgeCount, (e) => chosen[from[e]] || chosen[to[e]]);
    return new EdgeMatrix(
      grid.restricted(kept),
      grid.workspace.copyOfIntegers(kept.map((e) => this.starts[e])),
      this,
    );
  }

  multiply(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 0);
    this.addDrift(x, out, scale, false);
  }

  multiplyAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 1);
    this.addDrift(x, out, scale, false);
  }

  transposedAdd(x: Float64Array, out: Float64Array, scale = 1): void {
    this.product(x, out, scale, 1);
    this.addDrift(x, out, scale, true);
  }

  /** The part of a product that comes from the drift. */
  addDrift(x: Float64Array, out: Float64Array, scale: number, transposed: boolean): void {
    const { grid, starts, drift } = this;
    if (drift)
      grid.sweepInto(out, 'edgeDrift', [
        ...grid.addresses(starts, drift, x, out),
        scale,
        Number(transposed),
      ]);
  }

  /** The norm of x - data in this matrix. */
  distance(x: Float64Array, { starts, values }: EdgeField): number {
    const { grid } = this;
    const arrays = [...this.tables(), ...grid.addresses(starts, values, x)];
    return Math.sqrt(Math.max(0, grid.sweep('edgeDistance', arrays)));
  }

  diagonal(out: Float64Array): void {
    const { coupling, rowSum, drift, starts } = this;
    const { graph, intervals, firstInterior } = this.grid.mesh;
    out.fill(0);
    for (let e = 0; e < intervals.length; e++) {
      const [first, count] = [starts[e], intervals[e]];
      const last = first + count;
      out[graph.from[e]] += rowSum[first];
      out[graph.to[e]] += rowSum[last];
      // A loop of one interval couples a vertex with itself, which is no coupling at all.
      if (count === 1 && graph.from[e] === graph.to[e]) continue;
      out[graph.from[e]] += coupling[first] - (drift ? drift[first] : 0);
      out[graph.to[e]] += coupling[last - 1] + (drift ? drift[last - 1] : 0);
      for (let k = first + 1, node = firstInterior[e]; k < last; k++, node++)
        out[node] =
          rowSum[k] + coupling[k - 1] + coupling[k] + (drift ? drift[k - 1] - drift[k] : 0);
    }
  }

  entries(visit: EntryVisitor): void {
    const { coupling, rowSum, drift, starts } = this;
    const { mesh, edgeCount } = this.grid;
    for (let e = 0; e < edgeCount; e++) {
      let node = mesh.graph.from[e];
      let before = 0;
      const end = starts[e] + mesh.intervals[e];
      for (let k = starts[e]; k < end; k++) {
        const next = nodeOnEdge(mesh, e, k + 1 - starts[e]);
        // A loop of one interval couples a vertex with itself, which is no coupling at all.
        const after = next === node ? 0 : coupling[k];
        const skew = drift && next !== node ? drift[k] : 0;
        visit(node, node, rowSum[k] + before + after - skew);
        if (next !== node) {
          visit(node, next, skew - after);
          visit(next, node, -skew - after);
        }
        node = next;
        before = after + skew;
      }
      visit(node, node, rowSum[end] + before);
    }
  }

  inverse(_inner?: InnerSolver, shift?: Shift): Inverse {
    if (shift) return this.plus(shift).inverse();
    const { vertexCount, nodeCount } = this.grid;
    if (nodeCount === vertexCount) return vertexInverse(this, this.grid);
    const { schur, plain, transposed } = eliminateInteriors(this);
    const onVertices = schur.inverse();
    const between =
      ({ reduce, extend }: Sweeps, solveVertices: Operator): Operator =>
      (b, x) => {
        const vertices = x.subarray(0, vertexCount);
        reduce(b, x);
        solveVertices(vertices, vertices);
        extend(x);
      };
    return {
      solve: between(plain, onVertices.solve),
      solveTransposed: between(transposed, onVertices.solveTransposed),
    };
  }

  /** The kernels' arguments for this matrix: runs, couplings, row sums. */
  tables(): number[] {
    return this.grid.addresses(this.starts, this.coupling, this.rowSum);
  }

  /** An entry may go to any edge that holds its nodes. */
  plus(shift: Shift): EdgeMatrix {
    const { mesh, workspace, vertexCount, edgeCount, nodeCount } = this.grid;
    const { starts, size } = planRuns(mesh, () => false);
    const sum = new EdgeMatrix(this.grid, workspace.copyOfIntegers(starts), size, !this.drift);
    const nodeAt = new Int32Array(size);
    const slotOf = new Int32Array(nodeCount);
    const betweenVertices = new Map<number, number>();
    for (let e = 0; e < edgeCount; e++) {
      for (let i = 0, slot = starts[e]; i <= mesh.intervals[e]; i++, slot++) {
        nodeAt[slot] = nodeOnEdge(mesh, e, i);
        slotOf[nodeAt[slot]] = slot;
        if (sum.drift) sum.drift[slot] = this.drift![this.starts[e] + i];
        sum.coupling[slot] = this.coupling[this.starts[e] + i];
        sum.rowSum[slot] = this.rowSum[this.starts[e] + i];
      }
      const a = mesh.graph.from[e];
      const b = mesh.graph.to[e];
      if (mesh.intervals[e] === 1)
        betweenVertices.set(Math.max(a, b) * vertexCount + Math.min(a, b), starts[e]);
    }
    shift((i, j, value) => {
      if (i === j) return void (sum.rowSum[slotOf[i]] += value);
      const high = Math.max(i, j);
      const low = Math.min(i, j);
      const interval =
        high < vertexCount
          ? betweenVertices.get(high * vertexCount + low)!
          : slotOf[high] - Number(nodeAt[slotOf[high] - 1] === low);
      const isForward = nodeAt[interval] === i;
      sum.coupling[interval] -= value / 2;
      sum.rowSum[isForward ? interval : interval + 1] += value;
      if (sum.drift) sum.drift[interval] += isForward ? value / 2 : -value / 2;
    });
    return sum;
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
}
