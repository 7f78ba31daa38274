import { ProblemError } from '../problem/errors.ts';
import { lineAt, lineError } from './text.ts';

/** On disk, and again once inflated. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;
/** Of XML elements, GML lists and GeoJSON collections. */
export const MAX_NESTING = 200;
/** Each of a graph's vertices and edges, and a mesh's points. */
export const MAX_ITEMS = 5e6;
/** The corners of all cells of a mesh: 5 million tetrahedra. */
export const MAX_CORNERS = 2e7;
/** The number of columns times the number of their items. */
export const MAX_VALUES = 2e7;
/** Of a format with one item on each line. */
export const MAX_LINES = 3 * MAX_ITEMS;
const MAX_LINE_CHARACTERS = 2 ** 24;

export const GRAPH_LIMIT = `a graph may have ${MAX_ITEMS / 1e6} million vertices and as many edges, at most`;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new ProblemError('', `the file is larger than ${MAX_FILE_BYTES >> 20} MB.`);
}

/** Counting lines takes a small part of the time that reading them would. They must end in line feeds. */
export function checkLines(text: string, most: number, reason: string): void {
  let filled = 0;
  for (let line = 1, start = 0; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > MAX_LINE_CHARACTERS)
      throw lineError(line, `the line is longer than ${MAX_LINE_CHARACTERS >> 20} MB`);
    if (end > start && ++filled > most) throw lineError(line, reason);
    start = end + 1;
  }
}

/** Refuses a text with more of these marks than a graph may have edges, long before reading would get there. */
export function checkCount(text: string, mark: string, reason: string): void {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + mark.length))
    if (++count > MAX_ITEMS) throw lineError(lineAt(text, at), reason);
}
