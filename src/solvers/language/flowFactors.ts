// Factors on a flow's velocity alone, or on its pressure alone.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Discretiser } from '../../discretise/discretiser.ts';
import { stepByStep } from '../../discretise/time/blockDiagonal.ts';
import { sharedBySteps } from '../../discretise/time/steps.ts';
import type { Workspace } from '../../kernels/workspace.ts';
import { multigrid, multigridBytes } from '../../linalg/multigrid/multigrid.ts';
import { maskOf, symmetricInverse, type Operator } from '../../linalg/operator.ts';
import { exactInverse, exactInverseBytes } from '../../linalg/sparse/exactInverse.ts';
import { incompleteCholesky } from '../../linalg/sparse/incompleteCholesky.ts';
import { SparseMatrix } from '../../linalg/sparse/sparseMatrix.ts';
import { collectRows } from '../../linalg/sparse/sparseRows.ts';
import { isNamed, someWithin } from './algebra.ts';
import { byChebyshev, type PlannedFactor } from './factors.ts';
import type { Factor } from './needs.ts';

export function planOnPart(factor: Factor, { space, steps }: DiscreteProblem): PlannedFactor {
  const { nodeCount, fieldNodes, flow } = space;
  const { solver, part, options } = factor;
  const analysis = flow!.analysisOf(part!);
  const entries = analysis.pattern.neighbours.length + nodeCount;
  const ofStep =
    solver === 'exact'
      ? exactInverseBytes(analysis)
      : SparseMatrix.bytes(nodeCount, entries) + multigridBytes(nodeCount, entries, false);
  // Only the Laplacian needs the pressure's constant fixed.
  const isRegular =
    part === 'pressure' &&
    factor.shift.some(({ matrix }) => someWithin(matrix, (inner) => isNamed(inner, 'Mp')));

  return {
    bytes: steps.count * (ofStep + 8 * nodeCount + 1024),
    build: (system) => (interpreter) => {
      const { workspace } = system;
      const { list, key } = interpreter.entriesOfSum(factor.shift);
      const skipped = maskOf(
        nodeCount,
        isRegular ? new Int32Array() : system.dirichlet.filter((node) => node < nodeCount),
      );
      if (part === 'pressure') skipped.fill(1, 0, fieldNodes);
      else skipped.fill(1, fieldNodes);

      const invert = (step: number): Operator => {
        const rows = collectRows(nodeCount, nodeCount, (visit) =>
          list(
            step,
            (i, j, value) => value !== 0 && !skipped[i] && !skipped[j] && visit(i, j, value),
          ),
        );
        if (solver === 'exact') return exactInverse(workspace, rows, analysis, skipped).solve;
        if (solver === 'ichol') return incompleteCholesky(rows, skipped);
        if (solver === 'chebyshev') return byChebyshev(system, factor, rows, skipped);
        const prolongations = solver === 'gmg' && part === 'velocity' ? flow!.prolongations() : [];
        return multigrid(SparseMatrix.copyOf(workspace, rows), true, prolongations, options).solve;
      };
      const solvers = sharedBySteps(steps.count, key, (step) =>
        isRegular ? upToConstants(invert(step), space, workspace) : invert(step),
      );
      return symmetricInverse(
        stepByStep(workspace, solvers, new Float64Array(steps.count).fill(1), nodeCount),
      );
    },
  };
}

/**
 * An enclosed flow has one pressure fixed, and the others count from it. Solving on those alone would make the constant nearly
 * singular. So that node takes the row that makes the sum zero, all are solved for, and its value is taken off.
 */
function upToConstants(
  solve: Operator,
  { flow, fieldNodes, nodeCount }: Discretiser,
  workspace: Workspace,
): Operator {
  const { gauges } = flow!;
  const whole = workspace.vector(nodeCount);
  return (b, x) => {
    whole.set(b);
    gauges.forEach(
      (gauge, k) => gauge >= 0 && gauge !== fieldNodes + k && (whole[gauge] -= b[fieldNodes + k]),
    );
    solve(whole, x);
    whole.set(x);
    gauges.forEach((gauge, k) => gauge >= 0 && (x[fieldNodes + k] -= whole[gauge]));
  };
}
