// A table in time as text: a time and a value on each line.
import { ProblemError, quote } from '../problem/errors.ts';
import type { Series } from '../problem/problem.ts';
import { looksNumeric, numberAt } from './numberRows.ts';
import { settleCommas } from './tables/commas.ts';
import { COMMENT, readRows } from './tables/rows.ts';
import { lineError } from './text.ts';

/** "0,5 1,5" is two numbers with decimal commas, and not three cells. */
const SPACED_PAIR = /^ *([+\-−.\d][^\s,;]*(?:,\d\S*)?) +([^\s,;]+(?:,\d\S*)?) *$/gm;
const TIME_HEADING = /^(t|time)\b/i;

export function readSeries(text: string): { series: Series; notes: string[] } {
  const { rows: all, separator } = readRows(text.replace(SPACED_PAIR, '$1\t$2'));
  // A spreadsheet's error, such as #DIV/0!, is no comment.
  const filled = all.filter(
    ({ cells }) => !COMMENT.test(cells[0]) || /^#[A-Z/0]+[!?]?$/.test(cells[0]),
  );
  const start = filled.findIndex(({ cells }) => cells.some((cell) => looksNumeric(cell)));
  if (start < 0) throw new ProblemError('', 'give a time and a value on each line.');
  const notes = filled
    .slice(0, start)
    .map(
      ({ line, cells }) => `Line ${line} is taken for a heading: ${quote(cells.join(' ').trim())}.`,
    );
  const rows = filled.slice(start);
  const [first = '', second = ''] = filled[start - 1]?.cells ?? [];
  const timeColumn = Number(TIME_HEADING.test(second) && !TIME_HEADING.test(first));
  if (timeColumn) notes.push('By that heading, the times are in the second column.');
  settleCommas(rows, 0, separator);
  settleCommas(rows, 1, separator);

  const series: Series = { t: [], values: [] };
  for (const row of rows) {
    if (row.cells.slice(2).some(Boolean))
      throw lineError(row.line, 'there are more than two columns; give a time and one value');
    const time = numberAt(row, timeColumn, 'time');
    const value = numberAt(row, 1 - timeColumn, 'value');
    if (time === null || value === null) throw lineError(row.line, 'expected a time and a value');
    const before = series.t.at(-1) ?? -Infinity;
    if (time <= before)
      throw lineError(row.line, `the times must rise, but ${time} follows ${before}`);
    series.t.push(time);
    series.values.push(value);
  }
  return { series, notes };
}

export function writeSeries({ t, values }: Series): string {
  return t.map((time, k) => `${time}, ${values[k]}\n`).join('');
}
