// Which two columns of a table are the ends of an edge, by their headings and by their values.
import { isLengthName } from '../graph/lengths.ts';
import { isLineText } from '../graph/wellKnownText.ts';

export interface EndsGuess {
  columns: [number, number];
  /** The headings say so. */
  isNamed: boolean;
}

/** Words for the two ends, in headings such as "from_bus". The first five need no further word to be sure. */
const PAIRED_WORDS = [
  'source target',
  'from to',
  'src dst',
  'src tgt',
  'src dest',
  'origin destination',
  'origin dest',
  'orig dest',
  'start end',
  'begin end',
  'init term',
  'tail head',
  'parent child',
  'upstream downstream',
  'pre post',
  'first second',
  'von nach',
  'von bis',
  'u v',
].map((pair) => pair.split(' '));
const SURE_WORDS = 5;
/** These count only beside a word for a vertex, as in "FNODE_" and "bus0". */
const PAIRED_MARKS = ['f t', '0 1', '1 2', 'a b', 'i j', 'us ds', 'up down', 'up dn', 'in out'].map(
  (pair) => pair.split(' '),
);
const VERTEX_WORD =
  /^(node|vertex|bus|junction|junc|jct|station|stop|point|city|town|manhole|mh|knoten|site|n|v|id)(id|no|nr|name|number|idx|index)?$/;
const SOURCE = /^(source|src|from|origin|start|tail)(node|vertex)?(id)?$/;
const TARGET = /^(target|tgt|dst|dest|destination|to|end|head)(node|vertex)?(id)?$/;
export const AXIS_WORD = /^(x|y|z|lon|lng|long|longitude|lat|latitude)(coord)?$/;
const QUANTITY =
  /weight|capacity|speed|diameter|width|(cost|value|count|time|timestamp|(?<!candi)date|year|flow)s?$|^([xyz]|lon|lat|longitude|latitude)$/;
const ROW_NAME =
  /^(|unnamed0|name|label|index|no|nr|#|(object|f|row)?id|(link|edge|pipe|line|arc|branch|segment|road)(id|no|nr|name|number)?)$/;
const NODE_ID = [
  /^(node|vertex|osm|bus|junction|station|stop)?id$/,
  /^(node|vertex|name|label|iata|code|bus|junction|station)$/,
];
/** Pairs of columns further to the right are tried only if their headings speak for them. */
const MOST_UNNAMED_COLUMNS = 12;

export function plainHeading(heading: string): string {
  return heading.toLowerCase().replace(/[\s_.:-]/g, '');
}

/** The headings that may name a vertex, the likeliest first. */
export function idHeadings(header: string[]): string[] {
  return NODE_ID.flatMap((pattern) =>
    header.filter((heading) => pattern.test(plainHeading(heading))),
  );
}

export interface HeadingPair {
  columns: [number, number];
  /** What is left of the headings without the words that tell them apart. */
  stem: string;
  kind: 'sure word' | 'word' | 'mark';
}

/** Columns whose headings differ by a word for the two ends. */
export function headingPairs(header: string[]): HeadingPair[] {
  const names = header.slice(0, 200).map((heading) => plainHeading(heading.slice(0, 60)));
  const pairs: HeadingPair[] = [];
  [...PAIRED_WORDS, ...PAIRED_MARKS].forEach(([first, second], k) => {
    const kind = k < SURE_WORDS ? 'sure word' : k < PAIRED_WORDS.length ? 'word' : 'mark';
    names.forEach((name, column) => {
      for (let at = name.indexOf(first); at >= 0; at = name.indexOf(first, at + 1)) {
        const before = name.slice(0, at);
        const after = name.slice(at + first.length);
        const other = names.indexOf(before + second + after);
        if (other >= 0) pairs.push({ columns: [column, other], stem: before + after, kind });
      }
    });
  });
  const mixed = [SOURCE, TARGET].map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (!mixed.includes(-1)) pairs.push({ columns: [mixed[0], mixed[1]], stem: '', kind: 'word' });
  return pairs;
}

/** From 0 to 2. A pair with 1 or more is taken whatever other columns hold. */
function weightOf({ stem, kind }: HeadingPair): number {
  if (AXIS_WORD.test(stem) || QUANTITY.test(stem)) return 0;
  if (VERTEX_WORD.test(stem) || (stem === '' && kind === 'sure word')) return 2;
  if (stem === '') return kind === 'word' ? 1 : 0.4;
  return kind === 'sure word' ? 0.4 : 0.2;
}

/** Whether these cells are the headings of an edge table, without a look at the rows. */
export function namesEnds(cells: string[]): boolean {
  return headingPairs(cells).some((pair) => weightOf(pair) >= 1);
}

/** "2.0" is how a program writes the id 2 once its column has had a gap. */
export function plainId(cell: string): string {
  return cell.endsWith('0') && /^-?\d+\.0+$/.test(cell) ? cell.slice(0, cell.indexOf('.')) : cell;
}

export function isFraction(cell: string): boolean {
  return /^[+-]?\d*[.,]\d*[1-9]\d*(e[+-]?\d+)?$|^[+-]?[\d.]+e[+-]\d+$/i.test(cell.slice(0, 40));
}

/** From 0 to 1: how much two columns look like a network's ends. They name the same things, in many different pairs. */
export function kinship(first: string[], second: string[]): number {
  const left = new Set(first);
  const right = new Set(second);
  const shared = [...left].filter((id) => id && right.has(id)).length;
  const pairs = new Set(first.flatMap((id, k) => (id === second[k] ? [] : `${id}\n${second[k]}`)));
  return ((shared / (left.size + right.size - shared)) * pairs.size) / first.length || 0;
}

export function columnsIn(rows: string[][], width: number): string[][] {
  return Array.from({ length: width }, (_, column) =>
    rows.map((cells) => plainId(cells[column] ?? '')),
  );
}

/** Undefined if no two columns could be ids. */
export function guessEnds(header: string[], rows: string[][]): EndsGuess | undefined {
  const names = header.map(plainHeading);
  const values = columnsIn(rows, Math.min(header.length, 200));
  const share = (column: number, holds: (cell: string) => boolean): number =>
    values[column].filter(holds).length / rows.length;
  const holdsIds = values.map(
    (_, column) => !(share(column, (cell) => !cell || isFraction(cell) || isLineText(cell)) > 0.5),
  );
  const namesRows = values.map(
    (cells, column) => ROW_NAME.test(names[column]) && new Set(cells).size === cells.length,
  );
  const free = [...values.keys()]
    .filter(
      (column) =>
        holdsIds[column] && !QUANTITY.test(names[column]) && !isLengthName(header[column]),
    )
    .slice(0, MOST_UNNAMED_COLUMNS);
  const firstTwo = free.filter((column) => !namesRows[column]).slice(0, 2);

  const candidates = [
    ...headingPairs(header)
      .map((pair) => ({ columns: pair.columns, weight: weightOf(pair) }))
      .filter(({ weight }) => weight > 0),
    ...free.flatMap((a, k) =>
      free.slice(k + 1).map((b) => ({ columns: [a, b] as [number, number], weight: 0 })),
    ),
  ].filter(({ columns, weight }) => weight === 2 || columns.every((column) => holdsIds[column]));
  const scores = candidates.map(({ columns, weight }) => {
    const bonus = columns.join() === firstTwo.join() ? 0.15 : 0;
    const penalty = columns.filter((column) => namesRows[column] || !holdsIds[column]).length / 2;
    return weight + kinship(values[columns[0]], values[columns[1]]) + bonus - penalty;
  });
  const best = candidates[scores.indexOf(Math.max(...scores))];
  if (!best) return undefined;
  const isKin = kinship(values[best.columns[0]], values[best.columns[1]]) > 0;
  return { columns: best.columns, isNamed: best.weight >= 1 || (best.weight > 0 && isKin) };
}
