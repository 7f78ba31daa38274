// The .node, .ele, .edge and .face files of Triangle and TetGen.
import { lineError, numbersIn, tableRows, type Row } from '../text.ts';
import type { MeshDraft } from './draft.ts';

function readList(text: string): { header: number[]; rows: Row[] } {
  const [first, ...rows] = tableRows(text.replace(/#.*/g, '').replaceAll(',', ' '));
  if (!first) throw lineError(1, 'the file is empty');
  const [count] = numbersIn(first, 1);
  if (count !== rows.length)
    throw lineError(first.line, `${count} rows are promised, but ${rows.length} follow`);
  return { header: first.cells.map(Number), rows };
}

/** The reader of the files that follow, which count their points as this one does. */
export function readNodes(
  text: string,
  draft: MeshDraft,
): (text: string, holds: 'cells' | 'facets') => void {
  const {
    header: [, space = 3],
    rows: points,
  } = readList(text);
  if (space !== 2 && space !== 3) throw lineError(1, 'the dimension must be 2 or 3');
  for (const row of points) draft.point(numbersIn(row, space + 1).slice(1), row.line);
  const base = Number(points[0]?.cells[0]);
  return (list, holds) => {
    const {
      header: [, second],
      rows,
    } = readList(list);
    if (holds === 'cells' && ![3, 4, 6, 10].includes(second))
      throw lineError(1, 'a cell must have 3, 4, 6 or 10 nodes');
    for (const row of rows) {
      if (holds === 'cells')
        draft.cell(
          second % 3 ? 'tetrahedron' : 'triangle',
          numbersIn(row, second + 1).slice(1),
          row.line,
          undefined,
          base,
        );
      else if (second && Number(row.cells.at(-1)))
        draft.cell(
          space === 3 ? 'triangle' : 'line',
          numbersIn(row, space + 1).slice(1),
          row.line,
          [row.cells[space + 1]],
          base,
        );
    }
  };
}
