// A worker's share: a run of subdomains, with their factors in a workspace of its own.
import { compileKernels } from '../../kernels/kernels.ts';
import { Workspace } from '../../kernels/workspace.ts';
import { PivotError } from '../../linalg/operator.ts';
import { singular, tooLarge } from './refusals.ts';
import { LocalAssembly, type SplitProblem } from './localAssembly.ts';
import { ShapeTable, type LocalShape } from './localShape.ts';
import { offsetOf, type Kind } from './numbering.ts';
import { Subdomain, type Scratch } from './subdomain.ts';

/** The methods of a `Subdomain` that run on vectors, with the kinds of their result and arguments. */
export const SWEEPS = {
  forward: ['primal', 'dual', 'interior'],
  backward: ['dual', 'primal'],
  schur: ['dual', 'dual'],
  interior: ['interior', 'dual', 'interior', 'primal', 'dual'],
} satisfies Partial<Record<keyof Subdomain, Kind[]>>;

export type Sweep = keyof typeof SWEEPS;

export interface Assignment {
  problem: SplitProblem;
  withDirichlet: boolean;
  first: number;
  end: number;
}

export class Share {
  private assignment!: Assignment;
  private assembly!: LocalAssembly;
  private shapes: LocalShape[] = [];
  private subdomains: Subdomain[] = [];
  private bytes = 0;
  private largest = 0;

  /** Analyses the subdomains, and returns the bytes that `factor` will take. */
  plan(assignment: Assignment): number {
    const { problem, withDirichlet, first, end } = (this.assignment = assignment);
    this.assembly = new LocalAssembly(problem);
    const table = new ShapeTable(withDirichlet);
    let passing = 0;
    for (let subdomain = first; subdomain < end; subdomain++) {
      const shape = table.shapeOf(this.assembly.localCells(subdomain));
      this.shapes.push(shape);
      this.bytes += Subdomain.bytes(shape);
      this.largest = Math.max(this.largest, 2 * shape.coupled.rows);
      passing = Math.max(passing, shape.factorBytes.passing);
    }
    return (this.bytes += passing + 3 * 8 * this.largest);
  }

  /** Assembles and factors the subdomains. Returns their parts of the coarse matrix, one after another. */
  async factor(): Promise<Float64Array> {
    const workspace = await this.reserve();
    const scratch = [0, 1, 2].map(() => workspace.vector(this.largest)) as Scratch;
    const blocks = new Float64Array(this.shapes.reduce((sum, { primal }) => sum + primal ** 2, 0));
    let filled = 0;
    this.subdomains = this.shapes.map((shape, k) => {
      const number = this.assignment.first + k;
      try {
        const values = this.assembly.assemble(number, shape);
        const subdomain = new Subdomain(workspace, scratch, shape, values);
        subdomain.coarseBlock(blocks.subarray(filled, (filled += shape.primal ** 2)));
        return subdomain;
      } catch (error) {
        throw error instanceof PivotError ? singular(`subdomain ${number + 1}`) : error;
      }
    });
    return blocks;
  }

  /** Runs a method of every subdomain. The vectors cover this share only. */
  sweep(name: Sweep, inputs: Float64Array[]): Float64Array {
    const { problem, first, end } = this.assignment;
    const nodes = SWEEPS[name].map((kind) => problem.numbering[kind]);
    const offset = (v: number, subdomain: number): number =>
      offsetOf(nodes[v], subdomain) - offsetOf(nodes[v], first);
    const vectors = [new Float64Array(offset(0, end)), ...inputs];
    this.subdomains.forEach((subdomain, k) => {
      const own = vectors.map((x, v) => x.subarray(offset(v, first + k), offset(v, first + k + 1)));
      Reflect.apply(subdomain[name], subdomain, own);
    });
    return vectors[0];
  }

  private async reserve(): Promise<Workspace> {
    const kernels = await compileKernels();
    try {
      return new Workspace(kernels, this.bytes);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw tooLarge(this.bytes, 'this device would not give that much');
    }
  }
}
