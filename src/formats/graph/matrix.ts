// A Matrix Market matrix as a graph: one edge for each stored entry.
import { pairsOf, readBody, readMatrixMarketArray } from '../matrixMarket.ts';
import { lineError } from '../text.ts';
import type { GraphDraft } from './draft.ts';

export function readMatrix(text: string, draft: GraphDraft): void {
  const body = readBody(text, 'coordinate');
  const [rows, columns] = body.sizes;
  const bipartite = rows !== columns;
  if (bipartite)
    draft.warnings.push('The matrix is not square, so rows and columns are separate vertices.');
  draft.reserve(bipartite ? rows + columns : rows, 1);
  for (let i = 1; i <= rows; i++) draft.vertex(bipartite ? `r${i}` : String(i), 1);
  for (let j = 1; bipartite && j <= columns; j++) draft.vertex(`c${j}`, 1);
  pairsOf(body).forEach(([i, j], k) => {
    const { line, cells } = body.entries[k];
    draft.edge(i - 1, j - 1 + (bipartite ? rows : 0), [['value', cells[2]]], line);
  });
}

export function readCoordinates(text: string, draft: GraphDraft): void {
  const [values, count] = [readMatrixMarketArray(text), draft.ids.length];
  if (count === 0 || ![2 * count, 3 * count].includes(values.length))
    throw lineError(
      1,
      `a dense matrix is read as coordinates, and needs a sparse one beside it with a vertex for each row (there are ${count})`,
    );
  for (let v = 0; v < count; v++) draft.position(v, values[v], values[count + v], 1);
  if (values.length > 2 * count) draft.warnings.push('The third coordinate is left out.');
}
