// A Matrix Market matrix as a graph: one edge for each stored entry, but for the zeros of a dense one.
import {
  readEntries,
  readMatrixMarketArray,
  type MatrixHeader,
  type VisitEntry,
} from '../matrixMarket.ts';
import { lineError } from '../text.ts';
import type { GraphDraft } from './draft.ts';

export function readMatrix(
  text: string,
  draft: GraphDraft,
  format: 'coordinate' | 'array' = 'coordinate',
): void {
  const begin = ({ rows, columns }: MatrixHeader): VisitEntry => {
    const bipartite = rows !== columns;
    if (bipartite && format === 'array')
      throw lineError(
        1,
        'a dense matrix that is not square is read as coordinates, and needs a sparse one beside it',
      );
    if (bipartite)
      draft.warnings.push('The matrix is not square, so rows and columns are separate vertices.');
    draft.reserve(bipartite ? rows + columns : rows, 1);
    for (let i = 1; i <= rows; i++) draft.vertex(bipartite ? `r${i}` : String(i), 1);
    for (let j = 1; bipartite && j <= columns; j++) draft.vertex(`c${j}`, 1);
    return (i, j, value, line) => {
      if (format === 'coordinate' || Number(value) !== 0)
        draft.edge(i, j + (bipartite ? rows : 0), [['value', value]], line);
    };
  };
  readEntries(text, format, begin, draft.onShare);
}

export function readCoordinates(text: string, draft: GraphDraft): void {
  const values = readMatrixMarketArray(text);
  const count = draft.ids.length;
  if (![2 * count, 3 * count].includes(values.length))
    throw lineError(
      1,
      `a dense matrix beside a graph is read as coordinates, and needs a row for each of the ${count} vertices`,
    );
  for (let v = 0; v < count; v++)
    draft.position(
      v,
      [0, 1, 2].map((axis) => values[axis * count + v]),
      1,
    );
}
