// The .node, .ele, .edge and .face files of Triangle and TetGen: https://www.cs.cmu.edu/~quake/triangle.node.html
import { lineError, numbersIn, rowsIn, type Row } from '../text.ts';
import type { MeshDraft } from './draft.ts';

/** `begin` gets the header's numbers, and returns what visits each row. */
function readList(
  text: string,
  draft: MeshDraft,
  begin: (header: number[]) => (row: Row) => void,
): void {
  const rows = rowsIn(
    text.replaceAll(',', ' '),
    text.includes('#') ? /#.*/ : undefined,
    draft.onShare,
  );
  const first = rows.next().value;
  if (!first) throw lineError(1, 'the file is empty');
  const [count] = numbersIn(first, 1);
  const visit = begin(first.cells.map(Number));
  let found = 0;
  for (const row of rows) if (++found <= count) visit(row);
  if (count !== found)
    throw lineError(first.line, `${count} rows are promised, but ${found} follow`);
}

/** TetGen's -o2 puts three more nodes before a face's marker, and its -nn two cells after it. */
function markerOf({ cells }: Row, corners: number): string {
  return cells[corners === 3 && cells.length >= 8 ? 7 : corners + 1];
}

function attributesIn({ cells }: Row, first: number, count = 0): [string, string][] {
  return cells
    .slice(first, first + count)
    .map((cell, k) => [count > 1 ? `attribute_${k + 1}` : 'attribute', cell]);
}

/** The reader of the files that follow, which count their points as this one does. */
export function readNodes(
  text: string,
  draft: MeshDraft,
): (text: string, holds: 'cells' | 'faces' | 'edges') => void {
  const numbersOf = (row: Row, count: number): number[] => numbersIn(row, count + 1).slice(1);
  let base: number | undefined;
  readList(text, draft, ([, space = 3, attributes, marked]) => {
    if (space !== 2 && space !== 3) throw lineError(1, 'the dimension must be 2 or 3');
    if (marked) draft.pointLabels = 'marker';
    return (row) => {
      base ??= Number(row.cells[0]);
      const [x, y, z = 0] = numbersOf(row, space);
      const entries = attributesIn(row, space + 1, attributes);
      if (marked) entries.push(['marker', row.cells[space + 1 + attributes]]);
      draft.ofPoints.describe(draft.point(x, y, z, row.line), entries, row.line);
    };
  });

  const beginCells = ([, size, attributes]: number[]): ((row: Row) => void) => {
    if (![3, 4, 6, 10].includes(size)) throw lineError(1, 'a cell must have 3, 4, 6 or 10 nodes');
    const kind = size % 3 ? 'tetrahedron' : 'triangle';
    return (row) => {
      draft.ofCells.describe(draft.cellCount, attributesIn(row, size + 1, attributes), row.line);
      draft.cell(kind, numbersOf(row, size), row.line, { base });
    };
  };
  const beginMarked =
    (size: number) =>
    ([, marked]: number[]) =>
    (row: Row): void => {
      const marker = markerOf(row, size);
      if (marked && Number(marker))
        draft.cell(size === 3 ? 'triangle' : 'line', numbersOf(row, size), row.line, {
          membership: draft.group(marker),
          base,
        });
    };
  return (list, holds) =>
    readList(list, draft, holds === 'cells' ? beginCells : beginMarked(holds === 'faces' ? 3 : 2));
}
