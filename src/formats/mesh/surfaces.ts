// OFF and OBJ.
import { lineError, numbersIn, tableRows } from '../text.ts';
import type { MeshDraft } from './draft.ts';

export function readOff(text: string, draft: MeshDraft): void {
  const [header, ...rows] = tableRows(text.replace(/#.*/g, '').replace(/\w*OFF/, ''));
  if (!header) throw lineError(1, 'the file is cut off');
  const [points, faces] = numbersIn(header, 2);
  if (!(points >= 0 && faces >= 0 && points + faces <= rows.length))
    throw lineError(
      header.line,
      `${points} points and ${faces} faces are promised, but ${rows.length} lines follow`,
    );
  for (const row of rows.slice(0, points))
    draft.point(numbersIn(row, row.cells.length === 2 ? 2 : 3), row.line);
  for (const row of rows.slice(points, points + faces)) {
    const [size] = numbersIn(row, 1);
    draft.cell(
      size === 1 ? 'point' : size === 2 ? 'line' : 'polygon',
      numbersIn(row, size + 1).slice(1),
      row.line,
    );
  }
}

export function readObj(text: string, draft: MeshDraft): void {
  const rows = tableRows(text.replace(/#.*/g, '').replace(/\\(\r\n?|\n)/g, ' '));
  const faces: [nodes: number[], line: number][] = [];
  // A negative index counts back from the latest point.
  const pointOf = (cell: string): number => {
    const index = Number(cell.split('/')[0]);
    return index < 0 ? draft.points.length + 1 + index : index;
  };
  for (const { line, cells: words } of rows) {
    const [keyword, ...cells] = words;
    if (keyword === 'v') draft.point(numbersIn({ line, cells }, cells.length === 2 ? 2 : 3), line);
    if (keyword === 'f') faces.push([cells.map(pointOf), line]);
  }
  for (const [nodes, line] of faces) draft.cell('polygon', nodes, line, undefined, 1);
}
