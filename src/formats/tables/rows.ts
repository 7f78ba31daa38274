// Tables as people save them: any separator, comments, blank rows, decimal commas.
import Papa from 'papaparse';
import {
  lineError,
  REPORT_EVERY,
  rowsIn,
  withLineFeeds,
  words,
  type OnShare,
  type Row,
} from '../text.ts';

export interface RawTable {
  rows: Row[];
  /** The last comment above the rows, which may name the columns. */
  comment: string[];
  /** None for white space. */
  separator?: string;
}

/** A table whose rows are visited in turn, since a list of millions would fill the memory. */
export interface RowSource extends Omit<RawTable, 'rows'> {
  /** Its first rows. */
  head: Row[];
  /** Whether a cell may hold a number with a comma in it. */
  mayHaveCommas: boolean;
  /** It stops when `visit` returns false. */
  forEachRow(visit: (row: Row) => boolean | void, onShare?: OnShare): void;
}

export const HEAD_ROWS = 2000;
export const COMMENT = /^\s*(#|%|\/\/)/;
const SAMPLE_LINES = 60;
const SAMPLE_CHARACTERS = 2 ** 18;
/** networkx writes the vertices of a grid as "(0, 1) (1, 1)". */
const TUPLES = /^\s*\([^()]*\)[\s,;]+\(/;
const TUPLE_CELLS = /\([^()]*\)|\{.*\}|[^\s,;]+/g;
/** "a b 0,5" and networkx's "a b {...}" hold commas that separate nothing. */
const SPACED_WITH_COMMAS = /^[^\s,;]+ +[^\s,;]+ +(\{|-?\d+,\d+$)/;

function findSeparator(lines: string[]): string | undefined {
  const sample = lines
    .map((line) => line.trim().replace(/"[^"]*"/g, 'q'))
    .filter((line) => line && !COMMENT.test(line));
  const most = (holds: (line: string) => boolean): boolean =>
    2 * sample.filter(holds).length > sample.length;
  if (most((line) => SPACED_WITH_COMMAS.test(line) || /^[\d.]+ +[\d.]+\s/.test(line)))
    return undefined;
  return ['\t', ';', ',', '|'].find((mark) => most((line) => line.includes(mark)));
}

function splitAtSpaces(
  body: string,
  firstLine: number,
  hasTuples: boolean,
): RowSource['forEachRow'] {
  const comment = /[#%]|\/\//.test(body) ? /^\s*(#|%|\/\/).*|\s#\s.*/ : undefined;
  return (visit, onShare) => {
    for (const row of rowsIn(body, comment, onShare)) {
      row.line += firstLine - 1;
      if (hasTuples) row.cells = row.cells.join(' ').match(TUPLE_CELLS) ?? [];
      if (row.cells.some(Boolean) && visit(row) === false) return;
    }
  };
}

function splitAt(separator: string, body: string, firstLine: number): RowSource['forEachRow'] {
  const hasQuotes = body.includes('"');
  return (visit, onShare) => {
    let next = firstLine;
    Papa.parse<string[]>(body, {
      delimiter: separator,
      newline: '\n',
      // The fast mode would first split the whole text into lines.
      fastMode: false,
      step: ({ data, errors, meta }, parser) => {
        const line = next++;
        if (errors.length > 0)
          throw lineError(line, 'a quotation mark is not closed, or text follows it');
        if (hasQuotes)
          for (const cell of data) if (cell.includes('\n')) next += cell.split('\n').length - 1;
        if (line % REPORT_EVERY === 0) onShare?.(meta.cursor / body.length);
        // Hand edits leave spaces where the other lines have tabs.
        const isSpaced = separator === '\t' && data.length === 1 && /^[\d ]+$/.test(data[0]);
        const cells = isSpaced ? words(data[0]) : data.map(cleanCell);
        if (cells.some(Boolean) && visit({ line, cells }) === false) parser.abort();
      },
    });
  };
}

/** Finds where a table starts and what separates its cells. */
export function openRows(given: string): RowSource {
  const text = withLineFeeds(given);
  let comment: string[] = [];
  let announced: string | undefined;
  let start = 0;
  let line = 1;
  for (; start < text.length && !announced; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const content = text.slice(start, end).trim();
    announced = /^"?sep=([^"\r\n])"?$/i.exec(content)?.[1];
    if (content && !announced && !COMMENT.test(content)) break;
    if (!announced)
      comment = content
        .replace(COMMENT, '')
        .trim()
        .split(/[\s,;]+/);
    start = end;
  }
  const body = text.slice(start);
  const sample = body.slice(0, SAMPLE_CHARACTERS).split('\n', SAMPLE_LINES);
  const hasTuples = TUPLES.test(sample[0]);
  const separator = announced ?? (hasTuples ? undefined : findSeparator(sample));
  const forEachRow = separator
    ? splitAt(separator, body, line)
    : splitAtSpaces(body, line, hasTuples);
  const head: Row[] = [];
  forEachRow((row) => head.push(row) < HEAD_ROWS);
  const mayHaveCommas = (separator === ',' ? /"[+-]?[\d. ']*,\d/ : /,\d/).test(body);
  return { head, comment, separator, mayHaveCommas, forEachRow };
}

export function readRows(text: string): RawTable {
  const { forEachRow, comment, separator } = openRows(text);
  const rows: Row[] = [];
  forEachRow((row) => void rows.push(row));
  return { rows, comment, separator };
}

/** Also undoes the apostrophe that keeps a spreadsheet from running text as a formula. */
function cleanCell(cell: string): string {
  const plain = cell.trim();
  if (plain[0] !== '"' && plain[0] !== "'") return plain;
  return plain.replace(/^"(.*)"$/, '$1').replace(/^'(?=[=+\-@])/, '');
}
