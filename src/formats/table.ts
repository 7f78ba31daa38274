export type Cell = string | number | null;

export interface Column {
  title: string;
  /** The title in TeX, where it holds mathematics. Never a user's text. */
  tex?: string;
  /** How numbers are shown; CSV keeps every digit. */
  format?: 'whole' | 'scientific' | 'fixed' | 'general' | 'precise';
}

export interface Table {
  caption: string;
  columns: Column[];
  rows: Cell[][];
}

export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  return size < 1e-3 || size >= 1e6 ? rounded.toExponential() : String(rounded);
}

export function formatCell(cell: Cell, { format }: Column): string {
  if (typeof cell !== 'number') return cell ?? '';
  if (format === 'whole') return cell.toLocaleString('en');
  if (format === 'scientific') return cell.toExponential(2);
  return format === 'fixed' ? cell.toFixed(2) : formatNumber(cell, format === 'precise' ? 8 : 4);
}

/** A spreadsheet would run text that starts like a formula, so such text gets an apostrophe. */
function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(cells: Cell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

export function writeCsv({ columns, rows }: Table): string {
  return [columns.map(({ title }) => title), ...rows].map(csvLine).join('');
}

export function writePlainTable({ caption, columns, rows }: Table): string {
  const lines = [
    columns.map(({ title }) => title),
    ...rows.map((row) => row.map((cell, k) => formatCell(cell, columns[k]))),
  ];
  const widths = columns.map((_, k) => Math.max(...lines.map((line) => line[k].length)));
  const aligned = lines.map((line) =>
    line.map((text, k) => (k ? text.padStart(widths[k]) : text.padEnd(widths[k]))),
  );
  return `${[caption, '', ...aligned.map((line) => line.join('  '))].join('\n')}\n`;
}

/** Tells of a change and how often it was made, unless that is never. */
export type Note = (what: string, count: number) => void;

export function noteInto(notes: string[]): Note {
  return (what, count) => {
    if (count > 0) notes.push(`${what}: ${count.toLocaleString('en')}.`);
  };
}
