// Joins the columns of a CSV to a domain's items. What it leaves out, it says; what is in doubt, it refuses.
import { ProblemError, quote } from '../problem/errors.ts';
import { carrierNamedBy, KEY_ADVICE, keyOf, type JoinTarget, type Key } from './joinKeys.ts';
import { isBlank, looksNumeric, numberAt } from './numberRows.ts';
import { settleCommas } from './tables/commas.ts';
import { COMMENT, readRows } from './tables/rows.ts';
import { lineError, splitLines, type Row } from './text.ts';

/** What a column lies on. A region lies on cells, and is 1 or 0. */
export type Carrier = JoinTarget['on'];

export interface Join {
  /** The headings that the rows were matched by. */
  key: string[];
  /** By item. Null stands for a blank cell. */
  columns: { name: string; values: Map<number, number | null> }[];
  matched: number;
  /** The rows that name no item. */
  unmatched: { line: number; id: string }[];
  notes: string[];
}

const MOST_TITLE_ROWS = 10;

/** Of some kinds of item, the first that the table's headings speak of. */
export function carrierOfTable(text: string, among: Carrier[]): Carrier | undefined {
  return splitLines(text.slice(0, 10_000))
    .slice(0, MOST_TITLE_ROWS)
    .flatMap((line) =>
      carrierNamedBy(line.replaceAll('"', '').split(/[\t;,|]/.test(line) ? /[\t;,|]/ : ' ')),
    )
    .find((on) => among.includes(on));
}

interface Headed {
  header: Row;
  key: Key;
  rows: Row[];
  separator?: string;
}

function readHeaded(text: string, target: JoinTarget, notes: string[]): Headed {
  const { rows: all, comment, separator } = readRows(text);
  if (all.length === 0) throw new ProblemError('', 'the table is empty.');
  const isHeader = (cells: string[]): boolean =>
    cells.filter(Boolean).length > 1 && keyOf(cells, target) !== undefined;
  const at = all.slice(0, MOST_TITLE_ROWS).findIndex(({ cells }) => isHeader(cells));
  if (at < 0 && !(comment.length === all[0].cells.length && isHeader(comment)))
    throw lineError(
      all[0].line,
      `expected headings, with ${KEY_ADVICE[target.on]}, and a name for each column of values`,
    );
  const header = all[at] ?? { line: all[0].line - 1, cells: comment };
  for (const { line, cells } of all.slice(0, Math.max(at, 0)))
    notes.push(`Line ${line} is taken for a title: ${quote(cells.join(' ').trim())}.`);

  const width = header.cells.length;
  const rows = all.slice(at + 1).filter(({ line, cells }) => {
    if (COMMENT.test(cells[0]) && cells.filter(Boolean).length === 1) {
      notes.push(`Line ${line} is taken for a comment.`);
      return false;
    }
    const count = `there are ${cells.length} values under ${width} headings`;
    if (cells.slice(width).some(Boolean))
      throw lineError(line, `${count}; a value that holds the separator needs quotes`);
    // Between spaces, nothing shows which value is the missing one.
    if (!separator && cells.length < width) throw lineError(line, count);
    return true;
  });
  if (rows.length === 0) throw lineError(header.line, 'there are no rows under the headings');
  return { header, key: keyOf(header.cells, target)!, rows, separator };
}

/** The row of each item, and the rows that name none. */
function matchRows(
  { key, rows }: Headed,
  notes: string[],
): { rowOf: Map<number, Row>; unmatched: Join['unmatched'] } {
  const rowOf = new Map<number, Row>();
  const unmatched: Join['unmatched'] = [];
  const reversed: number[] = [];
  for (const row of rows) {
    const { line, cells } = row;
    if (key.columns.some((column) => !cells[column])) throw lineError(line, 'the id is missing');
    const id = key.columns.map((column) => cells[column]).join(' – ');
    const found = key.find(row);
    if (!found) {
      unmatched.push({ line, id });
      continue;
    }
    const earlier = rowOf.get(found.item);
    if (earlier) throw lineError(line, `${quote(id)} was already given in line ${earlier.line}`);
    rowOf.set(found.item, row);
    if (found.reversed) reversed.push(line);
  }
  const beyond = unmatched.find(({ id }) => Number(id) === key.count);
  if (beyond && !rowOf.has(0))
    throw lineError(
      beyond.line,
      `the numbers seem to count from 1, but here they go from 0 to ${key.count! - 1}`,
    );
  if (rowOf.size === 0)
    throw lineError(
      unmatched[0].line,
      `${quote(unmatched[0].id)} is not in the domain, and no other row matches either`,
    );
  if (reversed.length > 0)
    notes.push(
      `Rows that name an edge against its direction: ${reversed.length}, first in line ${reversed[0]}. Their values keep their signs.`,
    );
  return { rowOf, unmatched };
}

export function joinColumns(text: string, target: JoinTarget): Join {
  const notes: string[] = [];
  const table = readHeaded(text, target, notes);
  const { header, key, rows, separator } = table;
  const { rowOf, unmatched } = matchRows(table, notes);
  const columns: Join['columns'] = [];
  header.cells.forEach((name, column) => {
    if (key.columns.includes(column)) return;
    const given = rows.filter(({ cells }) => !isBlank(cells[column]));
    if (!name) {
      if (given.length > 0) notes.push(`Column ${column + 1} has no heading, and is left out.`);
      return;
    }
    if (header.cells.indexOf(name) < column)
      throw lineError(header.line, `two columns are called ${quote(name)}`);
    settleCommas(rows, column, separator);
    if (!given.some(({ cells }) => looksNumeric(cells[column]))) {
      const sample = given[0]
        ? ` (line ${given[0].line} has ${quote(given[0].cells[column])})`
        : '';
      notes.push(`The column ${quote(name)} holds no numbers${sample}, and is left out.`);
      return;
    }
    const values = new Map<number, number | null>();
    for (const [item, row] of rowOf) {
      const value = numberAt(row, column, name);
      if (target.on === 'region' && value && value !== 1)
        throw lineError(row.line, `a region is 1 or 0 on a cell, but ${quote(name)} is ${value}`);
      values.set(item, value);
    }
    columns.push({ name, values });
  });
  if (columns.length === 0)
    throw new ProblemError('', `the table has no column of numbers. ${notes.join(' ')}`.trim());
  return {
    key: key.columns.map((column) => header.cells[column]),
    columns,
    matched: rowOf.size,
    unmatched,
    notes,
  };
}
