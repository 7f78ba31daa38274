// The inverse of one factor, by the solver that it names. Equal time steps share theirs.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { InnerSolver, Shift } from '../../discretise/matrices.ts';
import { analyseControlMass } from '../../discretise/systemPattern.ts';
import { stepByStep } from '../../discretise/time/blockDiagonal.ts';
import { SteppingMatrix } from '../../discretise/time/steppingMatrix.ts';
import { sharedBySteps, stepOf } from '../../discretise/time/steps.ts';
import { isSmoothed } from '../../formulation/formulation.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { chebyshev, chebyshevSteps } from '../../linalg/chebyshev.ts';
import { DenseMatrix } from '../../linalg/denseFactor.ts';
import {
  diagonalFrom,
  maskOf,
  PivotError,
  symmetricInverse,
  type Inverse,
  type Operator,
} from '../../linalg/operator.ts';
import { exactInverse, exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { incompleteCholesky } from '../../linalg/sparse/incompleteCholesky.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import {
  absoluteRowSums,
  collectRows,
  diagonalOf,
  type SparseRows,
} from '../../linalg/sparse/sparseRows.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { CHEBYSHEV_ERROR, planControlMass, planStateMass } from '../preconditioners/massBlocks.ts';
import { hasStiffening } from '../preconditioners/stiffening.ts';
import { isNamed, someWithin } from './algebra.ts';
import type { FactorMaker, Interpreter } from './interpreter.ts';
import { blockOfK, fingerprint } from './leaves.ts';
import type { Factor } from './needs.ts';
import { namedProduct } from './products.ts';
import type { MatrixName } from './symbols.ts';
import { ExpressionFault } from './syntax.ts';

export interface PlannedFactor {
  bytes: number;
  /** Does the work that no active set changes. */
  build(system: OptimalitySystem): FactorMaker;
}

/** With K, Chebyshev's steps damp the eigenvalues down to this share of the largest. */
const SMOOTHING_SHARE = 1 / 30;
const SMOOTHING_STEPS = 5;

export function isBare({ ofK, shift, lowRank }: Factor, ...names: MatrixName[]): boolean {
  const [first, ...others] = [...ofK, ...shift, ...lowRank];
  return others.length === 0 && first.factors.length === 0 && isNamed(first.matrix, ...names);
}

export function planInverse(factor: Factor, discrete: DiscreteProblem): PlannedFactor {
  const { formulation, footprint } = discrete;
  const { solver, options } = factor;
  if (solver === 'exact' || solver === 'chebyshev') {
    if (isBare(factor, 'W') || (isBare(factor, 'M') && !hasStiffening(formulation))) {
      const { bytes, build } = planStateMass(discrete, solver, options.steps);
      return { bytes, build: (system) => withInverse(build(system)) };
    }
    if (isBare(factor, 'D') || (isBare(factor, 'N') && !isSmoothed(formulation))) {
      const { bytes, build } = planControlMass(discrete, solver, options.steps);
      return {
        bytes,
        build: (system) =>
          withInverse(() => overBeta(system, build(system, system.free), isBare(factor, 'D'))),
      };
    }
  }
  if (solver === 'chebyshev' || solver === 'ichol' || factor.space === 'controls')
    return onRows(factor, discrete);
  if (isBare(factor, 'K') && Object.keys(options).length === 0)
    return {
      bytes: footprint.inverse(solver),
      build(system) {
        const inverse = system.stiffnessInverse(solver);
        return () => inverse;
      },
    };

  // A lumped product in time reaches across steps, which doubles the kinds of step.
  const kinds =
    formulation.time &&
    factor.shift.some(({ matrix }) => someWithin(matrix, (part) => isNamed(part, 'K', 'C')))
      ? 2
      : 1;
  const count = discrete.controls.nodes.length;
  return {
    bytes:
      kinds * footprint.shiftedInverse(solver) +
      (factor.lowRank.length > 0
        ? DenseMatrix.bytes(count) + 32 * (discrete.nodeCount + count)
        : 0),
    build: () => (interpreter) => onNodes(factor, solver, interpreter),
  };
}

function withInverse(make: () => Operator): FactorMaker {
  return () => symmetricInverse(make());
}

function overBeta(
  { workspace, beta }: OptimalitySystem,
  solve: Operator,
  divides: boolean,
): Operator {
  return !divides
    ? solve
    : (b, x) => {
        solve(b, x);
        workspace.combine(x, 1 / beta, x);
      };
}

/** The multiple of K in a factor. The rest is divided by it. */
export function multipleOfK({ ofK, span }: Factor, interpreter: Interpreter): number {
  const multiple = ofK.reduce((sum, { factors }) => sum + interpreter.numberOf(...factors), 0);
  if (ofK.length > 0 && multiple === 0)
    throw new ExpressionFault(span, 'the multiple of K in this sum is zero; leave it out');
  return ofK.length > 0 ? multiple : 1;
}

/** From each step's inverse of the factor over its multiple of K. */
function overSteps(
  factor: Factor,
  interpreter: Interpreter,
  keyAt: (step: number) => string,
  invert: (step: number) => Inverse,
): Inverse {
  const { system } = interpreter;
  const { workspace, matrices, discrete } = system;
  const { count } = discrete.steps;
  const size = interpreter.stepLengthOf(factor.space);
  const hasK = factor.ofK.length > 0;
  const isShared = (step: number): boolean =>
    !hasK || blockOfK(system, step) === blockOfK(system, count - 1);
  const inverses = sharedBySteps(
    count,
    (step) => (isShared(step) ? keyAt(step) : undefined),
    invert,
  );
  const whole =
    hasK && matrices.stiffness instanceof SteppingMatrix
      ? matrices.stiffness.marching(inverses)
      : hasK
        ? inverses[0]
        : symmetricInverse(
            stepByStep(
              workspace,
              inverses.map(({ solve }) => solve),
              new Float64Array(count).fill(1),
              size,
            ),
          );
  return timesNumber(workspace, whole, 1 / multipleOfK(factor, interpreter));
}

export function timesNumber(workspace: Workspace, inverse: Inverse, number: number): Inverse {
  const scaled =
    (solve: Operator): Operator =>
    (b, x) => {
      solve(b, x);
      workspace.combine(x, number, x);
    };
  return number === 1
    ? inverse
    : { solve: scaled(inverse.solve), solveTransposed: scaled(inverse.solveTransposed) };
}

/** By the discretiser's own solvers, which take any matrix as a shift of K or of M. */
function onNodes(factor: Factor, inner: InnerSolver, interpreter: Interpreter): Inverse {
  const { system } = interpreter;
  const { list, key } = interpreter.entriesOfSum(
    factor.shift,
    1 / multipleOfK(factor, interpreter),
  );
  const inverse = overSteps(factor, interpreter, key, (step) => {
    if (factor.ofK.length > 0)
      return blockOfK(system, step).inverse(inner, (visit) => list(step, visit), factor.options);
    // The matrix is brought to the size of M first, or taking M off would cancel its digits.
    const { mass } = system.space;
    const traceOf = (entries: Shift): number =>
      diagonalFrom({ entries }, system.space.nodeCount).reduce((a, b) => a + b);
    const ratio = traceOf((visit) => list(step, visit)) / traceOf((visit) => mass.entries(visit));
    if (!(ratio > 0)) throw new PivotError(NaN);
    const shift: Shift = (visit) => {
      mass.entries((i, j, value) => visit(i, j, -value));
      list(step, (i, j, value) => visit(i, j, value / ratio));
    };
    return timesNumber(system.workspace, mass.inverse(inner, shift, factor.options), 1 / ratio);
  });
  return factor.lowRank.length > 0 ? withLowRank(inverse, factor, interpreter) : inverse;
}

/** (L + C X C')⁻¹ = L⁻¹ − L⁻¹ C (X⁻¹ + C' L⁻¹ C)⁻¹ C' L⁻¹, by Sherman, Morrison and Woodbury, with one dense matrix the size of u. */
function withLowRank({ solve }: Inverse, { lowRank }: Factor, interpreter: Interpreter): Inverse {
  const { system } = interpreter;
  const { workspace, nodeCount, free } = system;
  const count = system.places.length;
  const X = new Float64Array(count);
  interpreter.entriesOfSum(lowRank).list(0, (k, _, value) => (X[k] += value));
  const [C, transposed] = [false, true].map((way) => namedProduct(system, 'C', way));
  const nodal = workspace.vector(nodeCount);
  const u = workspace.vector(count);
  const solveForControls = (controls: Float64Array): void => {
    C(controls, nodal);
    solve(nodal, nodal);
  };
  const capacitance = new DenseMatrix(workspace, count, (unit, column) => {
    solveForControls(unit);
    transposed(nodal, column);
    for (const k of free) column[k] += unit[k] / X[k];
  }).inverse(free);
  return symmetricInverse((b, x) => {
    solve(b, x);
    transposed(x, u);
    capacitance(u, u);
    solveForControls(u);
    workspace.axpy(-1, nodal, x);
  });
}

/** By solvers that work on the sparse rows of each step. */
function onRows(factor: Factor, discrete: DiscreteProblem): PlannedFactor {
  const { space, steps } = discrete;
  const isOnNodes = factor.space === 'nodes';
  const size = isOnNodes ? space.nodeCount : space.controls.nodes.length;
  const analysis = isOnNodes ? undefined : analyseControlMass(space);
  const { neighbours } = analysis?.pattern ?? space.elimination().pattern;
  const ofStep =
    factor.solver === 'exact'
      ? exactInverseBytes(analysis!)
      : SparseMatrix.bytes(size, neighbours.length + size) + 24 * size;
  return {
    bytes: steps.count * (ofStep + 1024),
    build: (system) => (interpreter) => {
      const hasK = factor.ofK.length > 0;
      const { list, key } = interpreter.entriesOfSum(
        factor.shift,
        1 / multipleOfK(factor, interpreter),
      );
      const isKnown = maskOf(interpreter.lengthOf(factor.space), interpreter.knownIn(factor.space));
      const keyAt = (step: number): string =>
        `${key(step)} ${fingerprint(stepOf(isKnown, size, step))}`;
      return overSteps(factor, interpreter, keyAt, (step) => {
        const skipped = stepOf(isKnown, size, step);
        const rows = collectRows(size, size, (visit) => {
          if (hasK) blockOfK(system, step).entries(visit);
          list(step, visit);
        });
        if (factor.solver === 'exact')
          return exactInverse(system.workspace, rows, analysis!, skipped);
        return symmetricInverse(
          factor.solver === 'ichol'
            ? incompleteCholesky(rows, skipped)
            : byChebyshev(system, factor, rows, skipped),
        );
      });
    },
  };
}

export function byChebyshev(
  { workspace, discrete }: OptimalitySystem,
  { ofK, options }: Factor,
  rows: SparseRows,
  skipped: Uint8Array,
): Operator {
  const diagonal = diagonalOf(rows);
  const [weights, r, d] = [0, 1, 2].map(() => workspace.vector(rows.rows));
  let largest = 1;
  absoluteRowSums(rows).forEach((sum, i) => {
    if (skipped[i]) return;
    if (!(diagonal[i] > 0)) throw new PivotError(i);
    weights[i] = 1 / diagonal[i];
    largest = Math.max(largest, sum * weights[i]);
  });
  const interval: [number, number] =
    ofK.length > 0 ? [SMOOTHING_SHARE * largest, largest] : discrete.space.massSpectrum;
  const steps =
    options.steps ?? (ofK.length > 0 ? SMOOTHING_STEPS : chebyshevSteps(interval, CHEBYSHEV_ERROR));
  const matrix = SparseMatrix.copyOf(workspace, rows);
  const subtract: Operator = (step, out) => matrix.multiplyAdd(step, out, -1);
  return (b, x) => {
    workspace.assign(r, b);
    chebyshev(workspace, { subtract, weights, interval, steps }, workspace.zero(x), r, d);
  };
}
