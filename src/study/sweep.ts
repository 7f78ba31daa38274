import { fetiDp } from '../solvers/methods/fetiDp.ts';
import { METHODS, named } from '../solvers/methods/index.ts';
import type { Report } from '../optimise/report.ts';
import { formatNumber, type Cell, type Column, type Table } from '../formats/table.ts';
import { ProblemError } from '../problem/errors.ts';
import { parseProblem } from '../problem/parse.ts';
import type { BoxMesh, Problem, SolverChoice } from '../problem/problem.ts';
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
  epsilon: {
    label: 'ε',
    defaults: [1e-2, 1e-4, 1e-6, 1e-8],
    suits: ({ stateBounded }) => stateBounded,
    apply: (problem, epsilon) => ({ ...problem, stateBounds: { ...problem.stateBounds, epsilon } }),
  },
  steps: {
    label: 'Time steps',
    defaults: [5, 10, 20, 40],
    suits: ({ unsteady }) => unsteady,
    apply: (problem, steps) => ({ ...problem, time: { ...problem.time!, steps } }),
  },
  tau: {
    label: 'τ',
    defaults: [0.1, 0.05, 0.025],
    suits: ({ unsteady }) => unsteady,
    apply(problem, tau) {
      const time = problem.time!;
      const steps = Math.round(time.end / tau);
      if (!(Math.abs(steps * tau - time.end) <= 1e-3 * time.end))
        throw new ProblemError(
          '',
          `τ = ${tau} does not divide the end time ${time.end} into whole steps.`,
        );
      return { ...problem, time: { ...time, steps } };
    },
  },
  subdomains: {
    label: 'Subdomains',
    defaults: [4, 16, 64],
    suits: (traits) => !fetiDp.obstacle?.(traits),
    apply: (problem, subdomains) => ({
      ...problem,
      solver: { ...onInterface(problem), subdomains },
    }),
  },
  ratio: {
    label: 'H/h',
    defaults: [2, 4, 8],
    suits: (traits) => traits.box && !fetiDp.obstacle?.(traits),
    apply(problem, ratio) {
      const { subdomains = 16 } = problem.solver ?? {};
      const along =
        typeof subdomains === 'number' ? [0, 1].map(() => Math.sqrt(subdomains)) : subdomains;
      if (!along.every(Number.isInteger))
        throw new ProblemError(
          '',
          `H/h needs N × N subdomains, and ${subdomains} is not a square.`,
        );
      return {
        ...problem,
        domain: { ...(problem.domain as BoxMesh), cells: along.map((count) => count * ratio) },
        mesh: { ...problem.mesh, refine: 0 },
        solver: { ...onInterface(problem), subdomains },
      };
    },
  },
} satisfies Record<string, SweepParameter>;

/** Only FETI-DP has subdomains, so it takes the place of another method. */
function onInterface({ solver = {} }: Problem): SolverChoice {
  return named(METHODS, solver.method) === fetiDp
    ? solver
    : { method: fetiDp.id, tolerance: solver.tolerance };
}

export const SWEEP_QUANTITIES = {
  iterations: { title: 'Iterations', format: 'whole' },
  outerIterations: { title: 'Active-set steps', format: 'whole' },
  iterationsPerStep: { title: 'Iterations a step', format: 'fixed' },
  seconds: { title: 'Seconds' },
  objective: { title: 'Cost' },
  misfit: { title: 'Misfit' },
  controlNorm: { title: 'Control norm' },
  violation: { title: 'Largest violation', format: 'scientific' },
} satisfies Partial<Record<keyof Report | 'iterationsPerStep', Column>>;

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
const OF_SUBDOMAINS = ['subdomains', 'ratio'];
/** Parameters that set the same thing. */
const RIVALS = [
  ['h', 'intervals'],
  ['tau', 'steps'],
  ['ratio', 'refine'],
];

type Setting = [parameter: SweepAxis['parameter'], value: number];

/** What each cell sets, row after row. */
export function sweepSettings({ rows, columns }: Omit<Sweep, 'problem'>): Setting[][] {
  return rows.values.flatMap((row) => {
    const ofRow: Setting = [rows.parameter, row];
    return (
      columns?.values.map((value): Setting[] => [ofRow, [columns.parameter, value]]) ?? [[ofRow]]
    );
  });
}

/** The problem of each cell, row after row. */
export function sweepProblems({ problem, rows, columns }: Sweep): Problem[] {
  for (const { parameter } of columns ? [rows, columns] : [rows]) {
    if (!SWEEP_PARAMETERS[parameter].suits(traitsOf(problem)))
      throw new ProblemError('', `this problem has no "${parameter}" to vary.`);
  }
  const varied: (string | undefined)[] = [rows.parameter, columns?.parameter];
  if (
    varied[0] === varied[1] ||
    RIVALS.some((pair) => pair.every((name) => varied.includes(name)))
  ) {
    throw new ProblemError('', 'the rows and the columns of a sweep must vary different things.');
  }
  if (rows.values.length * (columns?.values.length ?? 1) > MOST_CELLS) {
    throw new ProblemError('', `a sweep may have at most ${MOST_CELLS} cells.`);
  }
  return sweepSettings({ rows, columns }).map((settings) => {
    // H/h sizes the mesh by the subdomains, so it comes after them.
    const ordered = rows.parameter === 'ratio' ? settings.toReversed() : settings;
    let changed = problem;
    for (const [name, value] of ordered) changed = SWEEP_PARAMETERS[name].apply(changed, value);
    return parseProblem(changed);
  });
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
    if (!cell.converged) return 'not converged';
    return quantity === 'iterationsPerStep'
      ? cell.iterations / cell.outerIterations
      : (cell[quantity] ?? null);
  };
  const bySubdomains = [rows, columns].some(
    (axis) => axis && OF_SUBDOMAINS.includes(axis.parameter),
  );
  const solver = bySubdomains ? onInterface(problem) : problem.solver;
  return {
    caption: `${shown.title} of ${contenderName(solver)}.`,
    columns: [{ title: SWEEP_PARAMETERS[rows.parameter].label }, ...headings],
    rows: rows.values.map((value, i) => [
      value,
      ...headings.map((_, j) => show(cells[i * headings.length + j])),
    ]),
  };
}
