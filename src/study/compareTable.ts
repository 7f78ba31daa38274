import type { Cell, Table } from '../formats/table.ts';
import type { Problem } from '../problem/problem.ts';
import type { RaceResult } from './compare.ts';

export interface RaceEntry {
  name: string;
  result?: RaceResult;
  /** Why there is no result, if none will come. */
  failure?: string;
}

/** What the contenders are measured against: the fastest method, as exact as it gets. */
export function referenceProblem(problem: Problem): Problem {
  return { ...problem, solver: { tolerance: 1e-13 } };
}

/** |u - u_ref| / |u_ref| */
export function distance({ controls }: RaceResult, reference: Float64Array): number {
  const norm = (values: Float64Array): number =>
    Math.sqrt(values.reduce((sum, v) => sum + v * v, 0));
  return norm(controls.map((u, k) => u - reference[k])) / (norm(reference) || 1);
}

export function compareTable(
  entries: RaceEntry[],
  reference: Float64Array | undefined,
  coresShared: boolean,
): Table {
  const row = ({ name, result, failure }: RaceEntry): Cell[] => {
    if (!result) return [name, null, null, null, null, null, null, failure ?? null, null, null];
    const { report, setUpSeconds, solveSeconds, bytes } = result;
    const gap = reference ? distance(result, reference) : null;
    const verdict = report.converged ? 'converged' : 'not converged';
    return [
      name,
      report.iterations,
      1000 * setUpSeconds,
      1000 * solveSeconds,
      bytes / 1e6,
      report.residual,
      gap,
      verdict,
      report.totalIterations - report.iterations,
      report.corrections,
    ];
  };
  const timing = coresShared
    ? 'Times were taken with cores shared between solves.'
    : 'Solves ran one at a time.';
  return {
    caption: `Solvers compared. Distance: relative error of the controls against a solve to 1e-13. Earlier iterations: on coarser meshes, or by a method that was given up. Corrections: further solves with the preconditioner’s inner solver, each about as costly as an iteration. ${timing}`,
    columns: [
      { title: 'Solver' },
      { title: 'Iterations', format: 'whole' },
      { title: 'Set-up (ms)', format: 'fixed' },
      { title: 'Solve (ms)', format: 'fixed' },
      { title: 'Memory (MB)', format: 'fixed' },
      { title: 'True residual', format: 'scientific' },
      { title: 'Distance', format: 'scientific' },
      { title: 'Outcome' },
      { title: 'Earlier iterations', format: 'whole' },
      { title: 'Corrections', format: 'whole' },
    ],
    rows: entries.map(row),
  };
}
