// An experiment's table: our numbers beside the printed ones.
import type { Cell, Column, Table } from '../../formats/table.ts';
import { PUBLISHED_COST, type Entry, type Experiment } from './experiment.ts';
import { paperOf } from './index.ts';
import type { Measured } from './measure.ts';

/** For each run what it measured, the reason why it could not, or nothing yet. */
export type Results = (Measured | string | undefined)[];

/** A cell, with the number of the run that fills it. */
export interface PlacedEntry extends Entry {
  run: number;
}

export interface Layout {
  rows: string[];
  columns: string[];
  /** By row and column. */
  cells: PlacedEntry[][];
  /** Whether each column is followed by one with the paper's numbers. */
  compared: boolean;
}

export function layoutOf({ runs }: Experiment): Layout {
  const entries = runs.flatMap((one, run) => one.entries.map((entry) => ({ ...entry, run })));
  const distinct = (key: 'row' | 'column'): string[] => [
    ...new Set(entries.map((entry) => entry[key])),
  ];
  const [rows, columns] = [distinct('row'), distinct('column')];
  const cells = rows.map((row) =>
    columns.map((column) => entries.find((entry) => entry.row === row && entry.column === column)!),
  );
  return { rows, columns, cells, compared: entries.some(({ printed }) => printed !== undefined) };
}

export function isRate({ quantity }: Entry): boolean {
  return quantity.includes('Rate@');
}

function formatOf(entry: Entry): Column['format'] {
  if (isRate(entry)) return 'fixed';
  if (entry.column === PUBLISHED_COST) return 'precise';
  if (entry.quantity.includes('@')) return 'scientific';
  return /iterations|size/i.test(entry.quantity) ? 'whole' : 'general';
}

export function ourCell({ run, quantity }: PlacedEntry, results: Results): Cell {
  const result = results[run];
  if (typeof result !== 'object') return result ? 'failed' : null;
  return result.converged ? result.values[quantity] : 'not converged';
}

export function experimentTable(experiment: Experiment, results: Results): Table {
  const { rows, columns, cells, compared } = layoutOf(experiment);
  const paired = <T>(ours: T, theirs: T): T[] => (compared ? [ours, theirs] : [ours]);
  const { label, title, rowTitle } = experiment;
  return {
    caption: `${title}. ${compared ? 'Beside' : 'After'} ${label} of ${paperOf(experiment).citation}`,
    columns: [
      { title: rowTitle },
      ...columns.flatMap((column, j) => {
        const format = formatOf(cells[0][j]);
        return paired({ title: column, format }, { title: 'paper', format });
      }),
    ],
    rows: rows.map((row, i) => [
      row,
      ...cells[i].flatMap((entry) => paired(ourCell(entry, results), entry.printed ?? null)),
    ]),
  };
}

export function differencesOf(experiment: Experiment): string[] {
  return [...(experiment.differences ?? []), ...paperOf(experiment).differences];
}
