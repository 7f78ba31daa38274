import type { SharedKernel } from '../../kernels/kernels.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import type { GraphMesh } from './mesh.ts';

/** A mesh as the kernels see it (`kernels/assembly/edgeRecord.ts`), with its Dirichlet vertices. */
export class EdgeGrid {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly nodeCount: number;
  /** The first two arguments of the edge kernels that are not shared. */
  readonly edges: [address: number, count: number];
  /** The same graph with one interval per edge. */
  readonly vertexGrid: EdgeGrid;
  /** The runs of a table with two entries per edge. */
  readonly pairStarts: Int32Array;
  private readonly records: Int32Array;
  /** Where threads leave what they add to vertices; null if the grid is too small to share. */
  private readonly ends: number;

  static bytes(edgeCount: number): number {
    return (4 * 9 + 2 * 16) * edgeCount;
  }

  constructor(
    readonly workspace: Workspace,
    readonly mesh: GraphMesh,
    readonly dirichlet: Int32Array,
    /** Of the vertices' pattern, with the Dirichlet vertices cut loose. Null if a factor would fill in. */
    readonly analysis: (symmetric: boolean) => Analysis | null,
  ) {
    const { graph, intervals, firstInterior, nodeCount } = mesh;
    this.vertexCount = graph.ids.length;
    this.edgeCount = intervals.length;
    this.nodeCount = nodeCount;
    const records = (this.records = workspace.integers(4 * this.edgeCount));
    for (let e = 0; e < this.edgeCount; e++) {
      records[4 * e] = graph.from[e];
      records[4 * e + 1] = graph.to[e];
      records[4 * e + 2] = intervals[e];
      records[4 * e + 3] = firstInterior[e];
    }
    this.edges = [workspace.address(records), this.edgeCount];
    const shared = nodeCount > 4 * this.edgeCount && workspace.shares(nodeCount);
    this.ends = shared ? workspace.address(workspace.vector(2 * this.edgeCount)) : 0;

    if (nodeCount === this.vertexCount) {
      this.vertexGrid = this;
      this.pairStarts = workspace.integers(this.edgeCount);
      for (let e = 0; e < this.edgeCount; e++) this.pairStarts[e] = 2 * e;
    } else {
      const ones = new Float64Array(this.edgeCount).fill(1);
      const coarse = { ...mesh, intervals: ones, mostIntervals: 1, nodeCount: this.vertexCount };
      this.vertexGrid = new EdgeGrid(workspace, coarse, dirichlet, analysis);
      this.pairStarts = this.vertexGrid.pairStarts;
    }
  }

  /** The same nodes with only some of the edges, which kernels then pass along. */
  restricted(kept: Int32Array): EdgeGrid {
    const { workspace, records } = this;
    const own = workspace.integers(4 * kept.length);
    kept.forEach((e, k) => own.set(records.subarray(4 * e, 4 * e + 4), 4 * k));
    return Object.assign(Object.create(this), {
      edgeCount: kept.length,
      edges: [workspace.address(own), kept.length],
      ends: 0,
    });
  }

  /** Runs a kernel along all edges. */
  sweep(kernel: SharedKernel, given: number[]): number {
    return this.workspace.run(
      kernel,
      this.edgeCount,
      this.ends && this.nodeCount,
      this.edges[0],
      ...given,
    );
  }

  /** Likewise, for one that adds to the vertices of `out`. */
  sweepInto(out: Float64Array, kernel: SharedKernel, given: number[]): number {
    const { workspace, ends } = this;
    const sum = this.sweep(kernel, [ends, ...given]);
    if (ends) workspace.kernels.gatherEnds(...this.edges, ends, workspace.address(out));
    return sum;
  }

  addresses(...arrays: (Float64Array | Int32Array)[]): number[] {
    return arrays.map((array) => this.workspace.address(array));
  }
}
