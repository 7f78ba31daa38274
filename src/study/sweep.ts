import { formatNumber, type Cell, type Column, type Table } from '../formats/table.ts';
import type { Report } from '../optimise/report.ts';
import { ProblemError } from '../problem/errors.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import { contenderName, withContender, type Contender } from './solvers.ts';
import { onInterface, sweepParameter } from './sweepParameters.ts';

export const SWEEP_QUANTITIES = {
  iterations: { title: 'Iterations', format: 'whole' },
  outerIterations: { title: 'Active-set steps', format: 'whole' },
  iterationsPerStep: { title: 'Iterations a step', format: 'fixed' },
  seconds: { title: 'Seconds' },
  objective: { title: 'Cost' },
  misfit: { title: 'Misfit' },
  controlNorm: { title: 'Control norm' },
  controlsInUse: { title: 'Controls in use', format: 'whole' },
  newtonSteps: { title: 'Newton steps', format: 'whole' },
  violation: { title: 'Largest violation', format: 'scientific' },
} satisfies Partial<Record<keyof Report | 'iterationsPerStep', Column>>;

export type SweepQuantity = keyof typeof SWEEP_QUANTITIES;

export interface SweepAxis {
  /** A key of `sweepParameters`. */
  parameter: string;
  values: number[];
}

export interface Sweep {
  problem: Problem;
  rows: SweepAxis;
  columns?: SweepAxis;
  /** Each gets its own columns. Without any, the problem's own solver is taken. */
  solvers?: Contender[];
}

/** A report, the reason why there is none, or nothing yet. */
export type SweepCell = Report | string | undefined;

const MOST_CELLS = 1000;
const OF_SUBDOMAINS = ['subdomains', 'ratio'];
/** Parameters that set the same thing. */
const RIVALS = [
  ['h', 'intervals'],
  ['tau', 'steps'],
  ['ratio', 'refine'],
];

type Setting = [parameter: SweepAxis['parameter'], value: number];

/** What each cell sets, and by what it is solved, row after row. */
export function sweepCells({
  rows,
  columns,
  solvers,
}: Omit<Sweep, 'problem'>): { settings: Setting[]; solver?: Contender }[] {
  return rows.values.flatMap((row) => {
    const ofRow: Setting = [rows.parameter, row];
    const across = columns?.values.map((value): Setting[] => [
      ofRow,
      [columns.parameter, value],
    ]) ?? [[ofRow]];
    return (solvers ?? [undefined]).flatMap((solver) =>
      across.map((settings) => ({ settings, solver })),
    );
  });
}

/** The problem of each cell, row after row. */
export function sweepProblems({ problem, rows, columns, solvers }: Sweep): Problem[] {
  for (const { parameter } of columns ? [rows, columns] : [rows])
    sweepParameter(problem, parameter);
  const varied: (string | undefined)[] = [rows.parameter, columns?.parameter];
  if (
    varied[0] === varied[1] ||
    RIVALS.some((pair) => pair.every((name) => varied.includes(name)))
  ) {
    throw new ProblemError('', 'the rows and the columns of a sweep must vary different things.');
  }
  if (rows.values.length * (columns?.values.length ?? 1) * (solvers?.length ?? 1) > MOST_CELLS) {
    throw new ProblemError('', `a sweep may have at most ${MOST_CELLS} cells.`);
  }
  return sweepCells({ rows, columns, solvers }).map(({ settings, solver }) => {
    // H/h sizes the mesh by the subdomains, so it comes after them.
    const ordered = rows.parameter === 'ratio' ? settings.toReversed() : settings;
    let changed = solver ? withContender(problem, solver) : problem;
    for (const [name, value] of ordered)
      changed = sweepParameter(problem, name).apply(changed, value);
    return parseProblem(changed);
  });
}

export function sweepTable(
  { problem, rows, columns, solvers = [{}] }: Sweep,
  cells: SweepCell[],
  quantity: SweepQuantity,
): Table {
  const shown: Column = SWEEP_QUANTITIES[quantity];
  const across = columns?.values.map(
    (value) => `${sweepParameter(problem, columns.parameter).label} ${formatNumber(value)}`,
  ) ?? [''];
  const headings = solvers.flatMap((solver) =>
    across.map((title) => ({
      ...shown,
      title:
        [solvers.length > 1 && contenderName(solver), title].filter(Boolean).join(', ') ||
        shown.title,
    })),
  );
  const show = (cell: SweepCell): Cell => {
    if (typeof cell !== 'object') return cell ? 'failed' : null;
    if (!cell.converged) return 'not converged';
    return quantity === 'iterationsPerStep'
      ? cell.iterations / cell.outerIterations
      : (cell[quantity] ?? null);
  };
  const bySubdomains = [rows, columns].some(
    (axis) => axis && OF_SUBDOMAINS.includes(axis.parameter),
  );
  const solved = solvers[0].method ? withContender(problem, solvers[0]) : problem;
  const solver = bySubdomains ? onInterface(solved) : solved.solver;
  return {
    caption:
      solvers.length > 1
        ? `${shown.title} of each solver.`
        : `${shown.title} of ${contenderName(solver)}.`,
    columns: [{ title: sweepParameter(problem, rows.parameter).label }, ...headings],
    rows: rows.values.map((value, i) => [
      value,
      ...headings.map((_, j) => show(cells[i * headings.length + j])),
    ]),
  };
}
