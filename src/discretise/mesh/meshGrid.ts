import { boxProlongations } from '../../domain/mesh/box.ts';
import { cellCount, extentOf, SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import { withoutDiagonal } from '../../linalg/pattern.ts';
import { analyse, type Analysis } from '../../linalg/sparse/analysis.ts';
import { nestedDissectionOrder } from '../../linalg/sparse/nestedDissection.ts';
import type { SparseRows } from '../../linalg/sparse/sparseRows.ts';
import type { Problem } from '../../problem/problem.ts';
import type { Elimination } from '../discretiser.ts';
import { nodesOfPoints, onEachComponent } from './components.ts';
import type { Field } from './data.ts';
import { buildHierarchy, type Hierarchy } from './hierarchy.ts';
import { MeshPattern } from './meshPattern.ts';

/** The mesh size is a mean over about this many cells. */
const SIZE_SAMPLES = 2000;

/** The nodes of a mesh, and all that follows from their places alone. It serves any coefficients. */
export class MeshGrid implements Field {
  readonly hierarchy: Hierarchy;
  readonly mesh: Mesh;
  readonly extent: number;
  readonly meshSize: number;
  readonly pattern: MeshPattern;
  private readonly analyses = new Map<boolean, Analysis>();
  private eliminated?: Elimination;
  private coarsenings?: SparseRows[];

  constructor(
    base: Mesh,
    refinement: Problem['mesh'],
    readonly components: number,
  ) {
    this.hierarchy = buildHierarchy(base, refinement);
    this.mesh = this.hierarchy.meshes.at(-1)!;
    this.extent = extentOf(base);
    this.meshSize = meanSide(this.mesh) / (refinement?.degree ?? 1);
    this.pattern = new MeshPattern(this);
  }

  elimination(): Elimination {
    if (this.eliminated) return this.eliminated;
    const { components, mesh } = this;
    const ofPoints = withoutDiagonal(this.pattern.ofPoints());
    const order = nodesOfPoints(nestedDissectionOrder(ofPoints, mesh.points), components);
    const pattern = components === 1 ? ofPoints : withoutDiagonal(this.pattern.ofNodes());
    return (this.eliminated = { pattern, order });
  }

  analysis(symmetric: boolean): Analysis {
    const { pattern, order } = this.elimination();
    const analysis =
      this.analyses.get(symmetric) ??
      analyse(pattern, order, symmetric ? undefined : new Uint8Array(pattern.size).fill(2));
    this.analyses.set(symmetric, analysis);
    return analysis;
  }

  /** From ever coarser meshes. */
  prolongations(): SparseRows[] {
    const { meshes, prolongations } = this.hierarchy;
    const { box, lineage } = meshes[0];
    return (this.coarsenings ??= [
      ...prolongations.toReversed(),
      ...(box ? boxProlongations(box) : (lineage?.prolongations ?? [])),
    ].map((P) => onEachComponent(P, this.components)));
  }
}

function meanSide({ blocks, points }: Mesh): number {
  const stride = Math.ceil(cellCount(blocks) / SIZE_SAMPLES);
  let total = 0;
  let count = 0;
  for (const { shape, size, nodes } of blocks) {
    for (let first = 0; first < nodes.length; first += size * stride) {
      for (const ends of SHAPES[shape].edges) {
        const a = 3 * nodes[first + ends[0]];
        const b = 3 * nodes[first + ends[1]];
        const x = points[a] - points[b];
        const y = points[a + 1] - points[b + 1];
        const z = points[a + 2] - points[b + 2];
        total += Math.sqrt(x * x + y * y + z * z);
        count++;
      }
    }
  }
  return total / count;
}
