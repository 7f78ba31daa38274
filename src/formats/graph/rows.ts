// Tables as people save them: any separator, comments, blank rows, decimal commas.
import Papa from 'papaparse';
import { quote } from '../../problem/errors.ts';
import { lineError, splitLines, words, type Row } from '../text.ts';

export interface RawTable {
  rows: Row[];
  /** The last comment above the rows, which may name the columns. */
  comment: string[];
  /** None for white space. */
  separator?: string;
}

export const COMMENT = /^\s*(#|%|\/\/)/;
const SAMPLE_LINES = 60;
/** "a b 0,5" and networkx's "a b {...}" hold commas that separate nothing. */
const SPACED_WITH_COMMAS = /^[^\s,;]+ +[^\s,;]+ +(\{|-?\d+,\d+$)/;

function findSeparator(lines: string[]): string | undefined {
  const sample = lines
    .slice(0, SAMPLE_LINES)
    .map((line) => line.trim().replace(/"[^"]*"/g, 'q'))
    .filter((line) => line && !COMMENT.test(line));
  const most = (holds: (line: string) => boolean): boolean =>
    2 * sample.filter(holds).length > sample.length;
  if (most((line) => SPACED_WITH_COMMAS.test(line) || /^[\d.]+ +[\d.]+\s/.test(line)))
    return undefined;
  return ['\t', ';', ',', '|'].find((mark) => most((line) => line.includes(mark)));
}

export function readRows(text: string): RawTable {
  const lines = splitLines(text);
  let skipped = lines.findIndex((line) => line.trim() && !COMMENT.test(line));
  if (skipped < 0) return { rows: [], comment: [] };
  const comment = skipped
    ? lines[skipped - 1]
        .replace(COMMENT, '')
        .trim()
        .split(/[\s,;]+/)
    : [];
  const announced = /^"?sep=([^"\r\n])"?$/i.exec(lines[skipped])?.[1];
  if (announced) skipped++;
  const body = lines.slice(skipped);
  const separator = announced ?? findSeparator(body);
  const rows: Row[] = [];
  let line = skipped + 1;
  const add = (cells: string[]): void => {
    if (cells.some(Boolean)) rows.push({ line, cells });
    line++;
  };
  if (!separator)
    body.forEach((content) =>
      add(COMMENT.test(content) ? [] : words(content.replace(/\s#\s.*/, ''))),
    );
  else
    Papa.parse<string[]>(body.join('\n'), {
      delimiter: separator,
      newline: '\n',
      step: ({ data, errors }) => {
        if (errors.length > 0)
          throw lineError(line, 'a quotation mark is not closed, or text follows it');
        // Hand edits leave spaces where the other lines have tabs.
        const isSpaced = separator === '\t' && data.length === 1 && /^[\d ]+$/.test(data[0]);
        add(isSpaced ? words(data[0]) : data.map(cleanCell));
        for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      },
    });
  return { rows, comment, separator };
}

/** Also undoes the apostrophe that keeps a spreadsheet from running text as a formula. */
function cleanCell(cell: string): string {
  return cell
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .replace(/^'(?=[=+\-@])/, '');
}

const DECIMAL_COMMA = /^[+-]?(\d*|\d{1,3}([.\s']\d{3})+),\d+(e[+-]?\d+)?$/i;
const THOUSANDS_COMMA = /^[+-]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$/;
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Rewrites a column's numbers with decimal points, where the column or the separator settles what a comma means. */
export function settleCommas(rows: Row[], column: number, separator?: string): void {
  const withComma = rows.map(({ cells }) => cells[column]).filter((cell) => cell?.includes(','));
  const thousands = withComma.some((cell) => THOUSANDS_COMMA.test(cell));
  const decimal =
    !thousands &&
    withComma.some((cell) => DECIMAL_COMMA.test(cell) && (separator === ';' || !EITHER.test(cell)));
  if (!thousands && !decimal) return;
  for (const { cells, line } of rows) {
    const cell = cells[column] ?? '';
    if (thousands && (THOUSANDS_COMMA.test(cell) || EITHER.test(cell)))
      cells[column] = cell.replaceAll(',', '');
    else if (decimal && DECIMAL_COMMA.test(cell))
      cells[column] = cell.replace(/[.\s']/g, '').replace(',', '.');
    else if (decimal && EITHER.test(cell))
      throw lineError(
        line,
        `among decimal commas, the point in ${quote(cell)} could mark thousands or decimals; write the number without it`,
      );
  }
}
