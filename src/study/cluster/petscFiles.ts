import { writePetscMatrix, writePetscVector } from '../../formats/petsc.ts';
import { writeProblemFile } from '../../formats/problemFile.ts';
import { encodePieces } from '../../formats/text.ts';
import { chebyshevSteps } from '../../linalg/chebyshev.ts';
import type { PreparedSolve } from '../../optimise/preparedSolve.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Problem } from '../../problem/problem.ts';
import { effectiveCurvature } from '../../solvers/rowScales.ts';
import { rightHandSide, systemBlock } from '../../solvers/systemBlocks.ts';
import { preconditionerBlocks } from './preconditionerBlocks.ts';
import driver from './solve.py?raw';
import { exportedUnknowns } from './unknowns.ts';
import { writtenBlocks } from './writtenBlocks.ts';

const MASS_ERROR = 0.01;

/** The system of the present active set with all that PETSc needs to solve it, by file name. */
export function petscFiles(
  problem: Problem,
  { system, settings }: PreparedSolve,
): Record<string, Uint8Array[]> {
  if (system.discrete.space.flow)
    throw new ProblemError(
      'equation.kind',
      "PETSc's script has no preconditioner for Stokes flow.",
    );
  const unknowns = exportedUnknowns(system);
  const { cost, W, L } =
    writtenBlocks(system, unknowns, settings) ?? preconditionerBlocks(system, unknowns);
  const {
    space: { massSpectrum },
    steps,
  } = system.discrete;
  const rhs = rightHandSide(system, unknowns.all);
  const layout = {
    state: unknowns.state.length,
    controls: unknowns.controls.length,
    steps: steps.count,
    massSpectrum,
    chebyshevSteps: chebyshevSteps(massSpectrum, MASS_ERROR),
    dataNorm: Math.sqrt(rhs.reduce((sum, value) => sum + value * value, 0)) || 1,
    // With a small beta the gradient is measured against more than its own term, beta N u.
    controlWeight: system.matrices.coupling ? effectiveCurvature(system) / system.beta - 1 : 0,
    tolerance: settings.tolerance,
  };
  return {
    'system.dat': writePetscMatrix(systemBlock(system, unknowns.all)),
    'rhs.dat': writePetscVector(rhs),
    'cost.dat': writePetscMatrix(cost),
    'W.dat': writePetscMatrix(W),
    'L.dat': writePetscMatrix(L),
    'layout.json': encodePieces([JSON.stringify(layout), '\n']),
    'problem.json': encodePieces([writeProblemFile(problem)]),
    'solve.py': encodePieces([driver]),
  };
}
