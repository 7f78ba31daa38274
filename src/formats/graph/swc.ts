// SWC neurons: id, type, x, y, z, radius and parent on each line.
import { numbersIn, tableRows, type Row } from '../text.ts';
import type { GraphDraft } from './draft.ts';

function swcRows(text: string): Row[] {
  return tableRows(
    /^[^#\s]*,/m.test(text) && !/^\s*\d+\s+\d/m.test(text) ? text.replaceAll(',', ' ') : text,
  );
}

/** Seven numbers a row, and a root near the top. */
export function looksLikeSwc(head: string): boolean {
  const rows = swcRows(head).slice(0, 3);
  return (
    rows.some(({ cells }) => Number(cells[6]) === -1) &&
    rows.every(({ cells }) => cells.length >= 7)
  );
}

export function readSwc(text: string, draft: GraphDraft): void {
  const samples = swcRows(text).map(({ line, cells }) => ({
    line,
    values: numbersIn({ line, cells: cells.map((cell) => cell.replace(',', '.')) }, 7),
  }));
  draft.directed = false;
  draft.lengthColumn = 'length';
  for (const { line, values } of samples) {
    const [id, , x, y] = values;
    draft.position(draft.declare(String(id), line), x, y, line);
  }
  samples.forEach(({ line, values }, vertex) => {
    if (values[6] < 0 || (values[6] === 0 && !draft.has('0'))) return;
    const parent = draft.declared(String(values[6]), line);
    const length = Math.hypot(
      ...[2, 3, 4].map((axis) => values[axis] - samples[parent].values[axis]),
    );
    draft.edge(parent, vertex, [['length', length]], line);
  });
}
