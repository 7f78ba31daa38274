// Where a table's titles and headings end, and its rows begin.
import { quote } from '../../problem/errors.ts';
import { unusedName } from '../attributes.ts';
import { findName } from '../graph/places.ts';
import type { ImportChoices } from '../importChoices.ts';
import { isBlank, looksNumeric } from '../numberRows.ts';
import type { OnShare, Row } from '../text.ts';
import { AXIS_WORD, headingPairs, idHeadings, namesEnds } from './guessEnds.ts';
import { COMMENT, type RowSource } from './rows.ts';

export interface Layout {
  /** A column without a heading is called by its number. */
  names: string[];
  header?: Row;
  /** The first rows under the headings. */
  sample: Row[];
  source: RowSource;
  warnings: string[];
  forEachRow(visit: (row: Row) => void, onShare?: OnShare): void;
}

const MOST_TITLE_ROWS = 10;
const MOST_COLUMNS = 1000;

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** Rows above the data: those too short, and those with words in a column of numbers. */
function countLeadingRows(head: Row[]): number {
  const sample = head.slice(0, 200);
  const later = sample.slice(Math.min(MOST_TITLE_ROWS, sample.length >> 1));
  const numeric = [...(later[0]?.cells.slice(0, 20).keys() ?? [])].filter((k) =>
    later.every(({ cells }) => looksNumeric(cells[k])),
  );
  const isData = (row: Row): boolean =>
    filled(row) > 1 && numeric.every((k) => isBlank(row.cells[k]) || looksNumeric(row.cells[k]));
  return Math.max(0, sample.findIndex(isData));
}

/** The row whose cells are known headings, or those that the user has named; or else -1. */
function findHeadings(head: Row[], { ends, id }: ImportChoices): number {
  const top = head
    .slice(0, MOST_TITLE_ROWS)
    .map((row) => (filled(row) > 1 || filled(head.at(-1)!) === 1 ? row.cells : []));
  const has = (cells: string[], name: string): boolean =>
    !looksNumeric(name) && cells.some((cell) => cell.toLowerCase() === name.toLowerCase());
  const tests: ((cells: string[]) => boolean)[] = [
    (cells) => ends !== undefined && ends.every((name) => has(cells, name)),
    // Rows of ids such as "v1, v2" or "n0, n1" are no headings: the same words come again below.
    (cells) => namesEnds(cells) && !isLikeLaterRows(cells, head),
    (cells) => id !== undefined && has(cells, id),
    (cells) =>
      (idHeadings(cells).length > 0 || endCoordinates(cells) !== undefined) &&
      !cells.some((cell) => looksNumeric(cell)),
  ];
  return tests.map((test) => top.findIndex(test)).find((row) => row >= 0) ?? -1;
}

function isLikeLaterRows(cells: string[], head: Row[]): boolean {
  const formOf = (row: string[]): string => row.slice(0, 2).join('\n').replace(/\d+/g, '0');
  const form = formOf(cells);
  const holdsData = cells.length === 2 || cells.some((cell) => looksNumeric(cell));
  return (
    holdsData &&
    /\d/.test(form) &&
    head.some((row) => row.cells !== cells && formOf(row.cells) === form)
  );
}

/** A line of three counts, one of which is that of the rows of two cells below it. */
function isSizeLine([first, second]: Row[], countRows: () => number): boolean {
  if (
    first?.cells.length !== 3 ||
    second?.cells.length !== 2 ||
    !first.cells.every((cell) => /^\d+$/.test(cell))
  )
    return false;
  return [first.cells[0], first.cells[2]].map(Number).includes(countRows() - 1);
}

export function layoutOf(source: RowSource, choices: ImportChoices): Layout {
  const { head, comment } = source;
  const named = findHeadings(head, choices);
  const start = named >= 0 ? named + 1 : countLeadingRows(head);
  const above = head[start - 1];
  const hasHeader =
    named >= 0 ||
    (start > 0 && above.cells.length === head[start].cells.length && filled(above) > 1);
  const warnings = head
    .slice(0, hasHeader ? start - 1 : start)
    .map(
      ({ line, cells }) => `Line ${line} is taken for a title: ${quote(cells.join(' ').trim())}.`,
    );
  if (hasHeader && named < 0) warnings.push(`Line ${above.line} is taken for the headings.`);

  let firstLine = (above?.line ?? 0) + 1;
  // Under a header, "#tag,#other" is an edge.
  const isRow = ({ line, cells }: Row): boolean =>
    line >= firstLine &&
    (!source.separator ||
      !COMMENT.test(cells[0]) ||
      (hasHeader && cells.length === above.cells.length));
  const forEachRow: Layout['forEachRow'] = (visit, onShare) =>
    source.forEachRow((row) => void (isRow(row) && visit(row)), onShare);
  const countRows = (): number => {
    let count = 0;
    forEachRow(() => count++);
    return count;
  };
  const sample = head.filter(isRow);
  if (!hasHeader && isSizeLine(sample, countRows)) {
    firstLine = sample.shift()!.line + 1;
    warnings.push(`Line ${firstLine - 1} is taken for the graph's size, not for an edge.`);
  }

  const isNamedInComment = namesEnds(comment) && comment.length === sample[0]?.cells.length;
  const header = hasHeader
    ? above
    : isNamedInComment
      ? { line: sample[0].line - 1, cells: comment }
      : undefined;
  const width =
    header?.cells.length ?? sample.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const taken = new Set<string>();
  const names = Array.from({ length: Math.min(width, MOST_COLUMNS + 1) }, (_, k) => {
    const name = unusedName(header?.cells[k] || `column ${k + 1}`, (other) => taken.has(other));
    taken.add(name);
    return name;
  });
  return { names, header, sample, source, warnings, forEachRow };
}

/** The column that a user means by a heading, or by its number from 1. */
export function columnNamed({ names }: Layout, name: string, what: string): number {
  const isNumber = /^[1-9]\d*$/.test(name) && !names.includes(name) && Number(name) <= names.length;
  return isNumber ? Number(name) - 1 : names.indexOf(findName(name, names, what));
}

/** The columns of x, y and perhaps z at an edge's start, and then at its end: "x1", "y1", "x2" and "y2", or the like. */
export function endCoordinates(header: string[]): number[] | undefined {
  const pairs = headingPairs(header).filter(({ stem }) => AXIS_WORD.test(stem));
  const [x, y, z] = [/^(x|l[on])/, /^(y|lat)/, /^z/].map(
    (axis) => pairs.find(({ stem }) => axis.test(stem))?.columns,
  );
  if (!x || !y) return undefined;
  return [0, 1].flatMap((end) => [x, y, ...(z ? [z] : [])].map((columns) => columns[end]));
}
