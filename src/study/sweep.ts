import type { Report } from '../control/report.ts';
import { formatNumber, type Cell, type Column, type Table } from '../formats/table.ts';
import { ProblemError } from '../problem/errors.ts';
import { parseProblem } from '../problem/parse.ts';
import type { Problem } from '../problem/problem.ts';
import { traitsOf, type Traits } from '../problem/traits.ts';
import { contenderName } from './solvers.ts';

interface SweepParameter {
  label: string;
  defaults: number[];
  suits(traits: Traits): boolean;
  apply(problem: Problem, value: number): Problem;
}

export const SWEEP_PARAMETERS = {
  beta: {
    label: 'β',
    defaults: [1e-1, 1e-2, 1e-3, 1e-4, 1e-5],
    suits: () => true,
    apply: (problem, beta) => ({ ...problem, beta }),
  },
  intervals: {
    label: 'Intervals',
    defaults: [4, 16, 64, 256],
    suits: ({ onGraph }) => onGraph,
    apply: (problem, intervals) => ({ ...problem, mesh: { intervals } }),
  },
  h: {
    label: 'h',
    defaults: [0.25, 0.125, 0.0625, 0.03125],
    suits: ({ onGraph }) => onGraph,
    apply: (problem, h) => ({ ...problem, mesh: { h } }),
  },
  refine: {
    label: 'Refinements',
    defaults: [0, 1, 2],
    suits: ({ onGraph }) => !onGraph,
    apply: (problem, refine) => ({ ...problem, mesh: { ...problem.mesh, refine } }),
  },
  controls: {
    label: 'Controls',
    defaults: [1, 2, 4, 8, 16],
    suits: ({ onGraph, control }) => onGraph && control !== 'distributed',
    // Chosen by the problem's own rule if that takes a count, and otherwise at random.
    apply(problem, count) {
      const { on } = problem.control;
      const rule =
        typeof on === 'object' && 'count' in on
          ? { ...on, count }
          : { rule: 'random' as const, count };
      return { ...problem, control: { ...problem.control, on: rule, bounds: undefined } };
    },
  },
} satisfies Record<string, SweepParameter>;

export const SWEEP_QUANTITIES = {
  iterations: { title: 'Iterations', format: 'whole' },
  outerIterations: { title: 'Active-set steps', format: 'whole' },
  seconds: { title: 'Seconds' },
  objective: { title: 'Cost' },
  misfit: { title: 'Misfit' },
  controlNorm: { title: 'Control norm' },
} satisfies Partial<Record<keyof Report, Column>>;

export type SweepQuantity = keyof typeof SWEEP_QUANTITIES;

export interface SweepAxis {
  parameter: keyof typeof SWEEP_PARAMETERS;
  values: number[];
}

export interface Sweep {
  problem: Problem;
  rows: SweepAxis;
  columns?: SweepAxis;
}

/** A report, the reason why there is none, or nothing yet. */
export type SweepCell = Report | string | undefined;

const MOST_CELLS = 1000;

/** The problem of each cell, row after row. */
export function sweepProblems({ problem, rows, columns }: Sweep): Problem[] {
  for (const { parameter } of columns ? [rows, columns] : [rows]) {
    if (!SWEEP_PARAMETERS[parameter].suits(traitsOf(problem)))
      throw new ProblemError('', `this problem has no "${parameter}" to vary.`);
  }
  const setsMesh = (axis?: SweepAxis): boolean =>
    axis?.parameter === 'h' || axis?.parameter === 'intervals';
  if (rows.parameter === columns?.parameter || (setsMesh(rows) && setsMesh(columns))) {
    throw new ProblemError('', 'the rows and the columns of a sweep must vary different things.');
  }
  if (rows.values.length * (columns?.values.length ?? 1) > MOST_CELLS) {
    throw new ProblemError('', `a sweep may have at most ${MOST_CELLS} cells.`);
  }
  const vary = (base: Problem, axis?: SweepAxis): Problem[] =>
    axis ? axis.values.map((value) => SWEEP_PARAMETERS[axis.parameter].apply(base, value)) : [base];
  return vary(problem, rows).flatMap((row) => vary(row, columns).map(parseProblem));
}

export function sweepTable(
  { problem, rows, columns }: Sweep,
  cells: SweepCell[],
  quantity: SweepQuantity,
): Table {
  const shown: Column = SWEEP_QUANTITIES[quantity];
  const headings = columns?.values.map((value) => ({
    ...shown,
    title: `${SWEEP_PARAMETERS[columns.parameter].label} ${formatNumber(value)}`,
  })) ?? [shown];
  const show = (cell: SweepCell): Cell => {
    if (typeof cell !== 'object') return cell ? 'failed' : null;
    return cell.converged ? cell[quantity] : 'not converged';
  };
  return {
    caption: `${shown.title} of ${contenderName(problem.solver)}.`,
    columns: [{ title: SWEEP_PARAMETERS[rows.parameter].label }, ...headings],
    rows: rows.values.map((value, i) => [
      value,
      ...headings.map((_, j) => show(cells[i * headings.length + j])),
    ]),
  };
}
