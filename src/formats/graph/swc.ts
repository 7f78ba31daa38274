// SWC neurons: id, type, x, y, z, radius and parent on each line. https://swc-specification.readthedocs.io
import { newReals } from '../numberList.ts';
import { looksNumeric } from '../numberRows.ts';
import { numbersIn, rowsIn, type OnShare, type Row } from '../text.ts';
import type { GraphDraft } from './draft.ts';

const PARTS = ['undefined', 'soma', 'axon', 'basal_dendrite', 'apical_dendrite'];

function swcRows(text: string, onShare?: OnShare): Iterable<Row> {
  const hasCommas = /^[^#\s]*,/m.test(text) && !/^[ \t]*\d+[ \t]+\d/m.test(text);
  return rowsIn(hasCommas ? text.replaceAll(',', ' ') : text, /^\s*[#%].*/, onShare);
}

/** Seven numbers a row, and a root near the top. */
export function looksLikeSwc(head: string): boolean {
  const rows = [...swcRows(head)].slice(0, 3);
  return (
    rows.some(({ cells }) => Number(cells[6]) === -1) &&
    rows.every(
      ({ cells }) => cells.length >= 7 && cells.slice(0, 7).every((cell) => looksNumeric(cell)),
    )
  );
}

export function readSwc(text: string, draft: GraphDraft): void {
  const [parents, types, lines] = [0, 1, 2].map(newReals);
  for (const { line, cells } of swcRows(text, draft.onShare)) {
    const values = numbersIn({ line, cells: cells.map((cell) => cell.replace(',', '.')) }, 7);
    const vertex = draft.declare(String(values[0]), line);
    draft.position(vertex, values.slice(2, 5), line);
    draft.ofVertices.describe(vertex, [['radius', values[5]]], line);
    types.push(values[1]);
    parents.push(values[6]);
    lines.push(line);
  }
  draft.directed = false;
  draft.lengthSource = 'length';
  // The format means micrometres, but some programs write voxels and say so in the header.
  const [, count = '1', prefix] =
    /^#.*"units": *"([\d.]+)? ?(nano|micro)met(?:er|re)s?"/m.exec(text.slice(0, 10_000)) ?? [];
  const micrometres = (Number(count) || 1) / (prefix === 'nano' ? 1000 : 1);
  draft.unit = micrometres === 1 ? 'µm' : `${micrometres} µm`;
  draft.subject = { kind: 'neuron', micrometres };
  const axes = [draft.x, draft.y, draft.z].map((axis) => axis.view());
  parents.view().forEach((id, vertex) => {
    if (id < 0 || (id === 0 && !draft.has('0'))) return;
    const line = lines.values[vertex];
    const parent = draft.declared(String(id), line);
    const type = types.values[vertex];
    const length = Math.hypot(...axes.map((axis) => axis[vertex] - axis[parent]));
    draft.edge(
      parent,
      vertex,
      Object.entries({ length, type, part: PARTS[type] ?? `type_${type}` }),
      line,
    );
  });
}
