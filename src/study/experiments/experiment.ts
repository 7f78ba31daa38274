// A table or figure of a paper, as data: the problems behind it, and the numbers that were printed.
import type { Problem } from '../../problem/problem.ts';
import type { SpectrumOf } from '../spectrum.ts';

/** A field of a solution, as a picture. */
export interface View {
  label: string;
  /** `domain` is the domain at rest, with no field on it. */
  field: 'state' | 'target' | 'control' | 'domain';
  /** The time step, from 1; by default the last. */
  step?: number;
}

export type Measure =
  | { kind: 'solve'; views?: View[] }
  | { kind: 'spectrum'; preconditioner: string; of: SpectrumOf }
  | { kind: 'convergence'; levels: number }
  | { kind: 'singularValues'; of: 'whole' | 'diagonal' };

/** A number; or words, where the paper's solver failed. */
export type Printed = number | string;

/** A cell of the experiment's table. */
export interface Entry {
  /** In "494, P2", what follows the comma names a line of its own in the plot. */
  row: string;
  column: string;
  /** One of the values that the run's measure gives. */
  quantity: string;
  printed?: Printed;
}

export interface Run {
  name: string;
  problem: Problem;
  /** By default a solve. */
  measure?: Measure;
  /** Runs only on request. */
  large?: boolean;
  entries: Entry[];
}

export interface Experiment {
  id: string;
  /** As the paper calls it. */
  label: string;
  title: string;
  setUp: string;
  /** From the paper's set-up, beyond those of the paper as a whole. */
  differences?: string[];
  rowTitle: string;
  /** The title of the axis of values, if the table or the runs' curves are to be plotted. */
  plot?: { y: string; log?: boolean };
  /** What its thumbnail shows of the first problem; by default the state. */
  thumbnail?: View['field'];
  /** From the smallest up. */
  runs: Run[];
}

export interface Paper {
  id: string;
  name: string;
  citation: string;
  /** What holds for all of its experiments. */
  differences: string[];
  experiments: Experiment[];
}

/** The title of a column whose numbers are compared to many digits. */
export const PUBLISHED_COST = 'Optimal cost';

export const ITERATIONS = { y: 'Iterations' };

export function whole(count: number): string {
  return count.toLocaleString('en');
}

/** A power of ten, as 1e-2. */
export function power(value: number): string {
  return value === 1 ? '1' : value.toExponential();
}

/** A run that fills one cell. */
export function cellRun(problem: Problem, entry: Entry, more: Partial<Run> = {}): Run {
  return { name: `${entry.row}, ${entry.column}`, problem, entries: [entry], ...more };
}

/** A row with a column for each beta. */
export function overBetas(
  row: string,
  problem: Problem,
  betas: number[],
  printed: Printed[],
  { quantity = 'iterations', ...more }: Partial<Run> & { quantity?: string } = {},
): Run[] {
  return betas.map((beta, k) =>
    cellRun(
      { ...problem, beta },
      { row, column: `β = ${power(beta)}`, quantity, printed: printed[k] },
      more,
    ),
  );
}

/** A run that fills a row for which the paper has a picture, and no numbers. */
function rowRun(
  name: string,
  problem: Problem,
  measure: Measure,
  columns: Record<string, string>,
): Run {
  const entries = Object.entries(columns).map(([quantity, column]) => ({
    row: name,
    column,
    quantity,
  }));
  return { name, problem, measure, entries };
}

export function pictureRun(name: string, problem: Problem, views: View[]): Run {
  const columns = { objective: 'Cost', misfit: 'Misfit', controlNorm: 'Control norm' };
  return rowRun(name, problem, { kind: 'solve', views }, columns);
}

export function curveRun(name: string, problem: Problem, measure: Measure): Run {
  return rowRun(name, problem, measure, { size: 'Size', smallest: 'Smallest', largest: 'Largest' });
}

export const TARGET_STATE_CONTROL: View[] = [
  { label: 'Target', field: 'target' },
  { label: 'State', field: 'state' },
  { label: 'Control', field: 'control' },
];
