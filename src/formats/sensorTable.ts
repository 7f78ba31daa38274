// Measurements as a table: on each line a place, perhaps a time, a value, and perhaps a weight.
import { ProblemError, quote, quoteSome } from '../problem/errors.ts';
import type { Position, Series } from '../problem/problem.ts';
import { looksNumeric, numberAt } from './numberRows.ts';
import { settleCommas } from './tables/commas.ts';
import { COMMENT, readRows } from './tables/rows.ts';
import { lineError, type Row } from './text.ts';

const HEADINGS = {
  x: /^(x|lon|longitude)\b/i,
  y: /^(y|lat|latitude)\b/i,
  z: /^z\b/i,
  id: /^(id|vertex|node|junction|name|sensor)\b/i,
  // A capital T is as likely a temperature.
  t: /^(t|[Tt]ime|TIME)\b/,
  weight: /^weight\b/i,
};
const VALUE = /^(value|measured|measurement|target|reading)\b/i;

type Role = keyof typeof HEADINGS | 'value';

export interface Sensors {
  at: Position[];
  /** With a column of times, a table for each sensor. */
  values: number[] | Series[];
  weights?: number[];
  notes: string[];
}

/** `axes` are a mesh's coordinates; on a graph there are none, and a place is a vertex id or else x and y. */
function columnsOf(
  header: Row | undefined,
  width: number,
  axes: string[],
  notes: string[],
): Partial<Record<Role, number>> {
  if (!header) {
    const roles = [...(axes.length > 0 ? axes : ['id']), 'value'];
    if (width !== roles.length)
      throw new ProblemError('', `without headings, give ${roles.join(', ')} on each line.`);
    return Object.fromEntries(roles.map((role, k) => [role, k]));
  }
  const { cells, line } = header;
  const columns: Partial<Record<Role, number>> = {};
  for (const [role, pattern] of Object.entries(HEADINGS)) {
    const found = cells.findIndex((cell) => pattern.test(cell));
    if (found >= 0) columns[role as Role] = found;
  }
  const needed = axes.length > 0 ? axes : columns.id === undefined ? ['x', 'y'] : ['id'];
  const missing = needed.find((role) => !(role in columns));
  if (missing)
    throw lineError(
      line,
      `there is no column ${missing}${axes.length > 0 ? '' : ', and none of vertex ids'}`,
    );
  const others = [...cells.keys()].filter((k) => cells[k] && !Object.values(columns).includes(k));
  const value = others.length === 1 ? others[0] : others.find((k) => VALUE.test(cells[k]));
  if (value === undefined) throw lineError(line, 'call the column of the measurements "value"');
  const used = [...needed, 't', 'weight'].flatMap((role) =>
    role in columns ? [[role, columns[role as Role]!] as const] : [],
  );
  const unused = cells.filter(
    (cell, k) => cell && k !== value && !used.some(([, column]) => column === k),
  );
  notes.push(`The measurements are the column ${quote(cells[value])}.`);
  if (unused.length > 0) notes.push(`Not used: ${quoteSome(unused)}.`);
  return { ...Object.fromEntries(used), value };
}

export function readSensors(text: string, axes: string[]): Sensors {
  const { rows: all, separator } = readRows(text);
  const filled = all.filter(({ cells }) => !COMMENT.test(cells[0]));
  const header = filled[0]?.cells.some((cell) => looksNumeric(cell)) ? undefined : filled[0];
  const rows = filled.slice(header ? 1 : 0);
  if (rows.length === 0) throw new ProblemError('', 'give a place and a value on each line.');
  const notes: string[] = [];
  const columns = columnsOf(header, rows[0].cells.length, axes, notes);
  for (const [role, column] of Object.entries(columns))
    if (role !== 'id') settleCommas(rows, column, separator);

  const sensors = new Map<
    string,
    { at: Position; weight: number; readings: Map<number, number> }
  >();
  for (const row of rows) {
    if (row.cells.slice(filled[0].cells.length).some(Boolean))
      throw lineError(row.line, 'there are more cells than on the first line');
    const read = (role: Role): number => {
      const value = numberAt(row, columns[role]!, role);
      if (value === null) throw lineError(row.line, `the ${role} is missing`);
      return value;
    };
    const at =
      columns.id === undefined
        ? (['x', 'y', 'z'] as const).filter((axis) => axis in columns).map(read)
        : row.cells[columns.id];
    const key = columns.t === undefined ? String(row.line) : String(at);
    if (!sensors.has(key))
      sensors.set(key, {
        at,
        weight: columns.weight === undefined ? 1 : read('weight'),
        readings: new Map(),
      });
    const { readings, weight } = sensors.get(key)!;
    if (columns.weight !== undefined && read('weight') !== weight)
      throw lineError(row.line, 'a sensor has one weight for all times');
    const time = columns.t === undefined ? 0 : read('t');
    if (readings.has(time))
      throw lineError(row.line, `this sensor already has a value at t = ${time}`);
    readings.set(time, read('value'));
  }
  const found = [...sensors.values()];
  const seriesOf = (readings: Map<number, number>): Series => {
    const t = [...readings.keys()].sort((a, b) => a - b);
    return { t, values: t.map((time) => readings.get(time)!) };
  };
  return {
    at: found.map(({ at }) => at),
    values:
      columns.t === undefined
        ? found.map(({ readings }) => readings.get(0)!)
        : found.map(({ readings }) => seriesOf(readings)),
    weights: columns.weight === undefined ? undefined : found.map(({ weight }) => weight),
    notes,
  };
}
