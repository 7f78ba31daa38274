// The script's blocks, from a preconditioner that is written as diag(A, B, L inv(W) L').
import type { Matrix } from '../../discretise/matrices.ts';
import { isListed } from '../../solvers/language/algebra.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import { collectRows, forEachEntry, type SparseRows } from '../../linalg/sparse/sparseRows.ts';
import { ProblemError } from '../../problem/errors.ts';
import { isSymmetricAsWritten, type Expression } from '../../solvers/language/algebra.ts';
import { needsOf } from '../../solvers/language/blocks.ts';
import type { Program } from '../../solvers/language/check.ts';
import { multipleOfK } from '../../solvers/language/factors.ts';
import { Interpreter } from '../../solvers/language/interpreter.ts';
import type { StepEntries } from '../../solvers/language/leaves.ts';
import { factorOf } from '../../solvers/language/needs.ts';
import type { Space } from '../../solvers/language/symbols.ts';
import type { Settings } from '../../solvers/methods/method.ts';
import type { OptimalitySystem } from '../../solvers/optimalitySystem.ts';
import { EXACT_PARTS } from '../../solvers/preconditioners/parts.ts';
import { checkOwn, programOf } from '../../solvers/preconditioners/written.ts';
import { systemBlock } from '../../solvers/systemBlocks.ts';
import type { PreconditionerBlocks } from './preconditionerBlocks.ts';
import type { Unknowns } from './unknowns.ts';

function withoutSolver(matrix: Expression): Expression {
  return matrix.kind === 'solver'
    ? matrix.of
    : matrix.kind === 'scaled'
      ? { ...matrix, of: withoutSolver(matrix.of) }
      : matrix;
}

/** The four matrices, if it has that form and their entries can be listed. PETSc brings its own solvers. */
function matricesOf({ form, blocks }: Program, formulation: Formulation): Expression[] | undefined {
  const schur = blocks[2];
  if (
    form !== 'diag' ||
    schur?.kind !== 'product' ||
    schur.parts.length !== 3 ||
    !isSymmetricAsWritten(schur)
  )
    return undefined;
  const [L, middle] = schur.parts;
  if (middle.kind !== 'inverse' || L.isDiagonal) return undefined;
  const masses = [blocks[0]!, blocks[1]!, middle.of].map(withoutSolver);
  const { ofK, shift, lowRank } = factorOf(L, formulation);
  const needsSolves = [...masses, ...shift.map(({ matrix }) => matrix)].some(
    (matrix) => needsOf(matrix, formulation, 'toList').factors.size > 0,
  );
  const fits =
    !needsSolves &&
    masses.every((matrix) => isListed(matrix, formulation)) &&
    ofK.length > 0 &&
    lowRank.length === 0;
  return fits ? [...masses, L] : undefined;
}

/** None, if the problem names no such preconditioner. The user's own must have the form. */
export function writtenBlocks(
  system: OptimalitySystem,
  { state, controls, adjoint }: Unknowns,
  { preconditioner }: Settings,
): PreconditionerBlocks | undefined {
  const { formulation, steps } = system.discrete;
  if (!formulation.problem.solver?.preconditioner || !preconditioner?.expression) return undefined;
  const source = preconditioner.expression(formulation, EXACT_PARTS);
  const matrices = matricesOf(
    (preconditioner.isOwn ? checkOwn : programOf)(source, formulation),
    formulation,
  );
  if (!matrices && !preconditioner.isOwn) return undefined;
  if (!matrices)
    throw new ProblemError(
      'solver.preconditioner',
      "PETSc's script takes only the form diag(A, B, L * inv(W) * L'), with sparse A, B, L and W.",
    );

  const [ofState, ofControls, middle, shifted] = matrices;
  return system.workspace.scoped(() => {
    const interpreter = new Interpreter(system, new Map());
    const rowsOf = (places: number[]): Int32Array => {
      const rows = new Int32Array(system.x.length).fill(-1);
      places.forEach((place, row) => (rows[place] = row));
      return rows;
    };
    const [stateRows, primalRows] = [rowsOf(state), rowsOf(state.concat(controls))];
    const controlRows = system.places.map((place) => primalRows[place]);
    const listing =
      ({ list }: StepEntries, rows: Int32Array, space: Space): Matrix['entries'] =>
      (visit) => {
        for (let step = 0; step < steps.count; step++) {
          const own = rows.subarray(step * interpreter.stepLengthOf(space));
          list(step, (i, j, value) => own[i] >= 0 && own[j] >= 0 && visit(own[i], own[j], value));
        }
      };
    const collect = (size: number, ...parts: Matrix['entries'][]): SparseRows =>
      collectRows(size, size, (visit) => parts.forEach((part) => part(visit)));
    const onNodes = (entries: StepEntries): Matrix['entries'] =>
      listing(entries, stateRows, 'nodes');
    const factor = factorOf(shifted, formulation);
    const multiple = multipleOfK(factor, interpreter);
    const K = factor.transposed
      ? systemBlock(system, state, adjoint)
      : systemBlock(system, adjoint, state);
    return {
      cost: collect(
        state.length + controls.length,
        onNodes(interpreter.entriesOf(ofState)),
        listing(interpreter.entriesOf(ofControls), controlRows, 'controls'),
      ),
      W: collect(state.length, onNodes(interpreter.entriesOf(middle))),
      L: collect(
        state.length,
        (visit) => forEachEntry(K, (i, j, value) => visit(i, j, multiple * value)),
        onNodes(interpreter.entriesOfSum(factor.shift)),
      ),
    };
  });
}
