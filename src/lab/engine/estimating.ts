// The part of a solving worker that tells errors.
import { discretise } from '../../discretise/discreteProblem.ts';
import { roomToEstimate } from '../../optimise/accuracy/adapt.ts';
import type { Errors } from '../../optimise/report.ts';
import { solveProblem } from '../../optimise/solve.ts';
import { ProblemError } from '../../problem/errors.ts';
import type { Geometry } from '../../problem/geometry.ts';
import type { Problem } from '../../problem/problem.ts';
import { sampledSizes } from '../../results/frames.ts';
import { DEFAULT_TOLERANCE } from '../../solvers/methods/index.ts';

export interface Estimated {
  errors: Errors;
  /** As a frame holds it. */
  field: Float64Array;
}

/** Unless it `insists`, it gives nothing where the finer solve would be very large. */
export async function estimateFor(
  problem: Problem,
  geometry: Geometry,
  insists: boolean,
): Promise<Estimated | undefined> {
  if (!insists && roomToEstimate(discretise(problem, geometry)) < 1) return undefined;
  // The answer to a loose tolerance is judged as it stands. Any other is that of the quickest method too.
  const { tolerance = 0 } = problem.solver ?? {};
  const solver = { ...(tolerance > DEFAULT_TOLERANCE && problem.solver), workers: 1 };
  const { report, prepared, estimate } = await solveProblem({ ...problem, solver }, geometry, {
    estimates: true,
    withField: true,
  });
  try {
    if (!estimate) throw new ProblemError('', report.warnings.at(-1)!);
    return { errors: estimate.errors, field: sampledSizes(prepared.system, estimate.field!) };
  } finally {
    prepared.release();
  }
}
