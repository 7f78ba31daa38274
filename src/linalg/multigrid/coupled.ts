// Multigrid for a state and its adjoint together, with the matrix [K, -D; W, K] for a symmetric K and diagonal W, D ≥ 0.
// The smoother solves for a node's two unknowns at once (collective smoothing; see Borzì and Schulz, 2009). The levels are
// those of K alone, so other W and D cost only their own coarse matrices.
import type { Operator } from '../operator.ts';
import { SparseMatrix } from '../sparse/sparseMatrix.ts';
import type { SparseRows } from '../sparse/sparseRows.ts';
import { identity } from '../unionFind.ts';
import { galerkin } from './coarsening.ts';
import { coarsestCoupledInverse } from './coarsest.ts';
import { cycling, visitsTwice, type CycleLevel } from './cycle.ts';
import { buildLevels, COARSEST_ROWS, LEAST_COMPLEX_REACH, type Level } from './levels.ts';
import { kindOf, ON_ITS_OWN } from './multigrid.ts';

export class CoupledMultigrid {
  /** Beyond a real hierarchy's. */
  static bytes(rows: number, hierarchy: number): number {
    return hierarchy + 160 * rows;
  }

  private readonly levels: Level[];
  private readonly counting: Int32Array;

  /** Rows and columns of K that are all zero are passed over, and give zero. */
  constructor(
    K: SparseMatrix,
    private readonly prolongations: SparseRows[],
  ) {
    this.levels = buildLevels(K, prolongations);
    this.counting = K.workspace.copyOfIntegers(identity(K.data.rows + 1));
  }

  /** One cycle, on vectors of pairs. W and D are in the workspace, and zero in the rows that are passed over. */
  cycleFor(W: Float64Array, D: Float64Array): Operator {
    const { levels, counting, prolongations } = this;
    const { workspace } = levels[0].A;
    const rows = W.length;
    const values = workspace.vector(2 * rows);
    workspace.pairUp('interleave', values, W, D);
    const index = counting.subarray(0, rows);
    const couplings = [
      new SparseMatrix(workspace, { rows, columns: rows, start: counting, index, values }),
    ];
    levels.slice(0, -1).forEach(({ P, R }, depth) => {
      const likely = 1.2 * levels[depth + 1].A.data.index.length;
      couplings.push(galerkin(R!, couplings[depth], P!, likely));
    });
    const cycled = levels.map((level, depth) =>
      coupledLevel(level, couplings[depth], visitsTwice(levels, depth, prolongations.length)),
    );
    const last = levels.at(-1)!;
    const coarsest =
      last.A.data.rows <= COARSEST_ROWS
        ? coarsestCoupledInverse(last, couplings.at(-1)!.data)
        : undefined;
    return cycling(workspace, cycled, coarsest, ON_ITS_OWN[kindOf(levels, prolongations)]);
  }
}

function coupledLevel(
  { A, P, R, weights: ofK, largest }: Level,
  coupling: SparseMatrix,
  twice: boolean,
): CycleLevel {
  const { workspace } = A;
  const { rows, index } = A.data;
  const [x, r, d] = [0, 1, 2].map(() => workspace.uncleared(() => workspace.vector(2 * rows)));
  const onPairs = (matrix?: SparseMatrix): SparseMatrix | undefined =>
    matrix && new SparseMatrix(workspace, matrix.data, 'mixedProduct');
  const matrices = [...A.addresses(), ...coupling.addresses()];
  return {
    x,
    r,
    d: workspace.zero(d),
    P: onPairs(P),
    R: onPairs(R),
    twice,
    pairs: 'coupledChebyshevStep',
    weights: blockInverses(ofK, coupling.data, workspace.vector(4 * rows)),
    largest: Math.max(largest, 1.15 * LEAST_COMPLEX_REACH),
    subtract: (step, out) =>
      void workspace.run(
        'coupledResidual',
        rows,
        2 * index.length,
        ...matrices,
        workspace.address(step),
        workspace.address(out),
      ),
  };
}

/** Of [k, -d; w, k] at each node, given 1 / k. Whole rows of W and D count, or the smoother would amplify smooth errors. */
function blockInverses(
  ofK: Float64Array,
  { rows, start, values }: SparseRows,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < rows; i++) {
    let w = 0;
    let d = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      w += ofK[i] * Math.abs(values[2 * k]);
      d += ofK[i] * Math.abs(values[2 * k + 1]);
    }
    const scale = ofK[i] / (1 + w * d);
    out[4 * i] = out[4 * i + 1] = scale;
    out[4 * i + 2] = -scale * w;
    out[4 * i + 3] = -scale * d;
  }
  return out;
}
