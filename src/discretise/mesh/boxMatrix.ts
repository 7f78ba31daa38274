import type { Operator } from '../../linalg/operator.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { diagonalOf, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { forEachRun, offsetsInBox, repeatValues } from './boxRows.ts';
import { MeshMatrix, type MeshSolvers } from './meshMatrix.ts';

export interface BoxForm {
  box: number[];
  sample: SparseRows;
  /** Writes the pattern of the whole matrix, unless that is done. */
  listPattern(): void;
}

/** What a box's matrix takes beside its rows. */
export function stencilBytes([, ...across]: number[]): number {
  return 24 * across.reduce((lines, count) => lines * (count + 1), 1) + 8192;
}

/** A scalar matrix of a box, applied by its sample's rows. Its own are written only if they are asked for. */
export class BoxMatrix extends MeshMatrix {
  private readonly stencils: SparseMatrix;
  private readonly runs: Int32Array;
  private readonly work: number;
  private listed = false;

  constructor(
    room: SparseMatrix,
    private readonly form: BoxForm,
    symmetric: boolean,
    solvers: MeshSolvers,
    shortcut?: () => Operator,
  ) {
    super(room, symmetric, solvers, shortcut);
    const { box, sample } = form;
    const pattern = { size: sample.rows, start: sample.start, neighbours: sample.index };
    const index = offsetsInBox(box, pattern);
    this.stencils = SparseMatrix.copyOf(room.workspace, { ...sample, index });
    const runs = [0];
    forEachRun(box, (like, count) => runs.push(like, runs[runs.length - 1] + count));
    this.runs = room.workspace.copyOfIntegers(new Int32Array(runs));
    this.work = room.data.values.length;
  }

  override get data(): SparseRows {
    if (!this.listed) {
      const { box, sample, listPattern } = this.form;
      listPattern();
      repeatValues(box, 1, sample, super.data.values);
      this.listed = true;
    }
    return super.data;
  }

  override seal(): this {
    return this;
  }

  override diagonal(out: Float64Array): void {
    const { runs } = this;
    const ofSample = diagonalOf(this.form.sample);
    for (let k = 1; k < runs.length; k += 2) out.fill(ofSample[runs[k]], runs[k - 1], runs[k + 1]);
  }

  protected override product(
    x: Float64Array,
    out: Float64Array,
    scale: number,
    accumulate: 0 | 1,
  ): void {
    const { workspace, runs, stencils } = this;
    const arrays = [runs, x, out].map((array) => workspace.address(array));
    const given = [...stencils.addresses(), ...arrays, scale, accumulate];
    workspace.run('stencilProduct', runs.length >> 1, this.work, ...given);
  }
}
