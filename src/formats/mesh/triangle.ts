// The .node, .ele, .edge and .face files of Triangle and TetGen.
import { lineError, numbersIn, tableRows, type Row } from '../text.ts';
import type { MeshDraft } from './draft.ts';

interface List {
  header: number[];
  rows: Row[];
}

function readList(text: string): List {
  const [first, ...rows] = tableRows(text.replace(/#.*/g, '').replaceAll(',', ' '));
  if (!first) throw lineError(1, 'the file is empty');
  const [count] = numbersIn(first, 1);
  if (count !== rows.length)
    throw lineError(first.line, `${count} rows are promised, but ${rows.length} follow`);
  return { header: first.cells.map(Number), rows };
}

/** TetGen's -o2 puts three more nodes before a face's marker, and its -nn two cells after it. */
function markerOf({ cells }: Row, corners: number): string {
  return cells[corners === 3 && cells.length >= 8 ? 7 : corners + 1];
}

/** The reader of the files that follow, which count their points as this one does. */
export function readNodes(
  text: string,
  draft: MeshDraft,
): (text: string, holds: 'cells' | 'facets') => void {
  const { header, rows: points } = readList(text);
  const [, space = 3] = header;
  if (space !== 2 && space !== 3) throw lineError(1, 'the dimension must be 2 or 3');
  const numbersOf = (row: Row, count: number): number[] => numbersIn(row, count + 1).slice(1);
  for (const row of points) draft.point(numbersOf(row, space), row.line);
  const base = Number(points[0]?.cells[0]);

  const addCells = ({ header: [, size], rows }: List): void => {
    if (![3, 4, 6, 10].includes(size)) throw lineError(1, 'a cell must have 3, 4, 6 or 10 nodes');
    const kind = size % 3 ? 'tetrahedron' : 'triangle';
    for (const row of rows) draft.cell(kind, numbersOf(row, size), row.line, undefined, base);
  };
  const addFacets = ({ header: [, marked], rows }: List): void => {
    const kind = space === 3 ? 'triangle' : 'line';
    for (const row of marked ? rows : []) {
      const [corners, marker] = [numbersOf(row, space), markerOf(row, space)];
      if (Number(marker)) draft.cell(kind, corners, row.line, [marker], base);
    }
  };
  return (list, holds) => (holds === 'cells' ? addCells : addFacets)(readList(list));
}
