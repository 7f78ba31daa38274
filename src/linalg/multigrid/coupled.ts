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

/** A level's couplings are lumped while the largest W over K, times the largest D over K, stays below this. */
const WEAK = 0.1;

export class CoupledMultigrid {
  /** Beyond a real hierarchy's. */
  static bytes(rows: number, hierarchy: number): number {
    return 0.6 * hierarchy + 64 * Math.min(rows, COARSEST_ROWS) ** 2 + 160 * rows;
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
    const { levels, prolongations } = this;
    const { workspace } = levels[0].A;
    const values = workspace.vector(2 * W.length);
    workspace.pairUp('interleave', values, W, D);
    const couplings = [this.diagonal(values)];
    for (let depth = 0, isLumped = true; depth + 1 < levels.length; depth++) {
      const { P, R } = levels[depth];
      const next = levels[depth + 1];
      if (isLumped) {
        const lumped = workspace.vector(2 * next.A.data.rows);
        onPairs(R!).multiply(couplings[depth].data.values, lumped);
        isLumped = isWeak(lumped, next.weights);
        if (isLumped) couplings.push(this.diagonal(lumped));
      }
      if (!isLumped)
        couplings.push(galerkin(R!, couplings[depth], P!, 1.2 * next.A.data.index.length));
    }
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

  private diagonal(values: Float64Array): SparseMatrix {
    const rows = values.length / 2;
    const start = this.counting.subarray(0, rows + 1);
    return new SparseMatrix(this.levels[0].A.workspace, {
      rows,
      columns: rows,
      start,
      index: start.subarray(0, rows),
      values,
    });
  }
}

function onPairs({ workspace, data }: SparseMatrix): SparseMatrix {
  return new SparseMatrix(workspace, data, 'mixedProduct');
}

function isWeak(lumped: Float64Array, ofK: Float64Array): boolean {
  let w = 0;
  let d = 0;
  for (let i = 0; i < ofK.length; i++) {
    w = Math.max(w, ofK[i] * lumped[2 * i]);
    d = Math.max(d, ofK[i] * lumped[2 * i + 1]);
  }
  return w * d < WEAK;
}

function coupledLevel(
  { A, P, R, weights: ofK, largest }: Level,
  coupling: SparseMatrix,
  twice: boolean,
): CycleLevel {
  const { workspace } = A;
  const { rows, index } = A.data;
  const [x, r, d] = [0, 1, 2].map(() => workspace.uncleared(() => workspace.vector(2 * rows)));

  const matrices = [...A.addresses(), ...coupling.addresses()];
  return {
    x,
    r,
    d: workspace.zero(d),
    P: P && onPairs(P),
    R: R && onPairs(R),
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
