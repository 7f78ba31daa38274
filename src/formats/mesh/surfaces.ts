// OFF and OBJ.
import { lineError, numbersIn, rowsIn, type Row } from '../text.ts';
import type { MeshDraft } from './draft.ts';

function addPoint(row: Row, draft: MeshDraft): void {
  const [x, y, z = 0] = numbersIn(row, row.cells.length === 2 ? 2 : 3);
  draft.point(x, y, z, row.line);
}

const LOOKS_LEFT_OUT = 'Colours, normals and textures are left out.';

export function readOff(text: string, draft: MeshDraft): void {
  const rows = rowsIn(text, /#.*|^\s*\w*OFF/g, draft.onShare);
  const header = rows.next().value;
  if (!header) throw lineError(1, 'the file is cut off');
  const [points, faces] = numbersIn(header, 2);
  let count = 0;
  let hasLooks = false;
  for (const row of rows) {
    if (count === points + faces) break;
    if (count++ < points) {
      addPoint(row, draft);
      hasLooks ||= row.cells.length > 3;
      continue;
    }
    const [size] = numbersIn(row, 1);
    draft.cell(
      size === 1 ? 'point' : size === 2 ? 'line' : 'polygon',
      numbersIn(row, size + 1).slice(1),
      row.line,
    );
    hasLooks ||= row.cells.length > size + 1;
  }
  if (count !== points + faces)
    throw lineError(
      header.line,
      `${points} points and ${faces} faces are promised, but ${count} lines follow`,
    );
  if (hasLooks) draft.warnings.push(LOOKS_LEFT_OUT);
}

/** Objects, groups and materials become regions. */
export function readObj(given: string, draft: MeshDraft): void {
  const text = given.replace(/\\\n/g, ' ');
  const vertexLines = /^[ \t]*v[ \t]/gm;
  while (vertexLines.test(text)) draft.promisedPoints++;
  // A negative index counts back from the latest point.
  const pointOf = (cell: string): number => {
    const index = Number(cell.includes('/') ? cell.slice(0, cell.indexOf('/')) : cell);
    return index < 0 ? draft.pointCount + 1 + index : index;
  };
  const current = new Map<string, string[]>();
  const more = { base: 1, membership: 0 };
  let hasLooks = false;
  for (const { line, cells: words } of rowsIn(
    text,
    text.includes('#') ? /#.*/ : undefined,
    draft.onShare,
  )) {
    const keyword = words[0];
    const cells = words.slice(1);
    if (keyword === 'v') addPoint({ line, cells }, draft);
    else if (keyword === 'f') draft.cell('polygon', cells.map(pointOf), line, more);
    else if (keyword === 'l') draft.polyline(cells.map(pointOf), line, more);
    else if (keyword === 'o' || keyword === 'g' || keyword === 'usemtl') {
      current.set(keyword, keyword === 'g' ? cells : [cells.join(' ')]);
      more.membership =
        draft.groupSets.push([...new Set([...current.values()].flat())].filter(Boolean)) - 1;
    }
    hasLooks ||= keyword === 'vt' || keyword === 'vn' || (keyword === 'v' && cells.length > 4);
  }
  if (draft.pointCount < draft.promisedPoints) throw lineError(1, 'a line "v" is damaged');
  if (hasLooks) draft.warnings.push(LOOKS_LEFT_OUT);
}
