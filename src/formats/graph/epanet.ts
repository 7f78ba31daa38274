// EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves.
import { lineError, splitLines, words, type Row } from '../text.ts';
import type { GraphDraft } from './draft.ts';

export function readEpanet(text: string, draft: GraphDraft): void {
  const rows: (Row & { section: string })[] = [];
  let section = '';
  splitLines(text).forEach((content, index) => {
    const cells = words(content.replace(/;.*/, ''));
    if (cells[0]?.startsWith('[') && section !== '[END]') section = cells[0].toUpperCase();
    else if (cells.length > 0) rows.push({ line: index + 1, cells, section });
  });
  const within = (...names: string[]): typeof rows =>
    rows.filter((row) => names.includes(row.section));
  draft.directed = false;
  draft.lengthColumn = 'length';
  if (section !== '[END]') draft.warnings.push('There is no [END], so the file may be cut off.');
  for (const { line, cells } of within('[JUNCTIONS]', '[RESERVOIRS]', '[TANKS]'))
    draft.declare(cells[0], line);
  for (const { line, cells, section } of within('[PIPES]', '[PUMPS]', '[VALVES]')) {
    const isPipe = section === '[PIPES]';
    if (cells.length < (isPipe ? 4 : 3))
      throw lineError(line, `expected an id, two nodes${isPipe ? ' and a length' : ''}`);
    draft.edge(
      draft.declared(cells[1], line),
      draft.declared(cells[2], line),
      isPipe ? [['length', cells[3]]] : [],
      line,
    );
  }
  for (const { line, cells } of within('[COORDINATES]'))
    if (draft.has(cells[0]))
      draft.position(draft.declared(cells[0], line), cells[1], cells[2], line);
}
