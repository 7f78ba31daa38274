// The sheets of an Excel workbook, as tables.
import { ProblemError } from '../../problem/errors.ts';
import type { NamedBytes } from '../archive.ts';
import type { Source } from '../bundle.ts';
import type { Row } from '../text.ts';
import { HEAD_ROWS, type RowSource } from './rows.ts';

/** A sheet's cells are all held at once, which takes some twenty times the size of its XML. */
const MOST_INFLATED_BYTES = 64 * 2 ** 20;

export function isWorkbook(parts: NamedBytes[]): boolean {
  return ['[Content_Types].xml', 'workbook.xml'].every((wanted) =>
    parts.some(({ name }) => name === wanted),
  );
}

/** `parts` are the files in the workbook's archive. */
export async function readWorkbook(
  { name, bytes }: NamedBytes,
  parts: NamedBytes[],
): Promise<Source[]> {
  if (parts.reduce((sum, part) => sum + part.bytes.length, 0) > MOST_INFLATED_BYTES)
    throw new ProblemError(
      '',
      `${name} is too large to read as a workbook; save its sheets as CSV.`,
    );
  const { default: readSheets } = await import('read-excel-file/universal');
  // Numbers stay as they are written, so that a long id keeps all its digits.
  const sheets = await readSheets(new Uint8Array(bytes).buffer, {
    parseNumber: (text: string) => text,
  }).catch(() => {
    throw new ProblemError(
      '',
      `${name} is a damaged workbook; open it, and save it again or as CSV.`,
    );
  });
  const textOf = (cell: unknown): string =>
    cell instanceof Date ? (cell.toJSON()?.slice(0, 10) ?? '') : String(cell ?? '').trim();
  return sheets.flatMap(({ sheet, data }): Source[] => {
    const rows = data
      .map((cells, k): Row => ({ line: k + 1, cells: cells.map(textOf) }))
      .filter(({ cells }) => cells.some(Boolean));
    const source: RowSource = {
      head: rows.slice(0, HEAD_ROWS),
      comment: [],
      separator: '\t',
      mayHaveCommas: true,
      forEachRow: (visit) => void rows.every((row) => visit(row) !== false),
    };
    return rows.length > 0 ? [{ name, sheet, bytes, format: 'xlsx', rows: source }] : [];
  });
}
