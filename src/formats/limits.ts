import { ProblemError } from '../problem/errors.ts';

/** On disk, and again once inflated. */
export const MAX_FILE_BYTES = 256 * 2 ** 20;
/** Of XML elements, GML lists and GeoJSON collections. */
export const MAX_NESTING = 200;
/** Each of a graph's vertices and edges. */
export const MAX_GRAPH_ITEMS = 5e6;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new ProblemError('', `the file is larger than ${MAX_FILE_BYTES >> 20} MB.`);
}
