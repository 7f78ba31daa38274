import type { Workspace } from '../../kernels/workspace.ts';
import type { Analysis } from '../../linalg/sparse/analysis.ts';
import type { GraphMesh } from './mesh.ts';

/** A mesh as the kernels see it (`kernels/assembly/edgeRecord.ts`), with its Dirichlet vertices. */
export class EdgeGrid {
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly nodeCount: number;
  /** The first two arguments of every edge kernel. */
  readonly edges: [address: number, count: number];
  /** The same graph with one interval an edge. */
  readonly vertexGrid: EdgeGrid;
  /** The runs of a table with two entries an edge. */
  readonly pairStarts: Int32Array;

  static bytes(edgeCount: number): number {
    return 4 * 9 * edgeCount;
  }

  constructor(
    readonly workspace: Workspace,
    readonly mesh: GraphMesh,
    readonly dirichlet: Int32Array,
    /** Of the vertices' pattern, with the Dirichlet vertices cut loose. */
    readonly analysis: () => Analysis,
  ) {
    const { graph, intervals, firstInterior, nodeCount } = mesh;
    this.vertexCount = graph.ids.length;
    this.edgeCount = intervals.length;
    this.nodeCount = nodeCount;
    const records = workspace.integers(4 * this.edgeCount);
    for (let e = 0; e < this.edgeCount; e++) {
      records[4 * e] = graph.from[e];
      records[4 * e + 1] = graph.to[e];
      records[4 * e + 2] = intervals[e];
      records[4 * e + 3] = firstInterior[e];
    }
    this.edges = [workspace.address(records), this.edgeCount];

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

  addresses(...arrays: (Float64Array | Int32Array)[]): number[] {
    return arrays.map((array) => this.workspace.address(array));
  }
}
