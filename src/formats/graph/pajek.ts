// Pajek networks. Vertices are known by their numbers, since labels need not differ.
import { quote } from '../../problem/errors.ts';
import { lineError, splitLines, words } from '../text.ts';
import type { GraphDraft } from './draft.ts';

export function readPajek(text: string, draft: GraphDraft): void {
  let [section, matrixRow, firstMode, networks] = ['', 0, 0, 0];
  for (const [index, content] of splitLines(text).entries()) {
    const [line, cells] = [index + 1, words(content)];
    if (cells.length === 0 || /^[%#]/.test(cells[0])) continue;
    const vertex = (k: number): number => draft.declared(cells[k].replace(/^-?0*(?=\d)/, ''), line);
    if (cells[0][0] === '*') {
      [section, matrixRow] = [cells[0].slice(1).toLowerCase(), 0];
      if (
        ['partition', 'vector', 'permutation', 'cluster'].includes(section) ||
        (section === 'vertices' && networks++ > 0)
      )
        return void draft.warnings.push(`Only the first network is read, up to line ${line}.`);
      if (!/^(network|vertices|matrix|(arcs|edges)(list)?)$/.test(section))
        throw lineError(line, `the section ${quote(cells[0])} is not known`);
      if (section !== 'vertices') continue;
      if (!/^\d+$/.test(cells[1])) throw lineError(line, 'expected the number of vertices');
      draft.reserve(Number(cells[1]), line);
      for (let v = 1; v <= Number(cells[1]); v++) draft.vertex(String(v), line);
      firstMode = Number(cells[2]) || 0;
    } else if (section === 'vertices') {
      const v = vertex(0);
      if (Number.isFinite(Number(cells[2]) + Number(cells[3])))
        draft.screenPosition(v, cells[2], cells[3], line);
    } else if (section === 'matrix') {
      const from = draft.declared(String(++matrixRow), line);
      if (cells.length !== draft.ids.length - firstMode)
        throw lineError(line, `expected ${draft.ids.length - firstMode} entries`);
      for (const [k, weight] of cells.entries()) {
        if (Number(weight) === 0) continue;
        const to = draft.declared(String(firstMode + k + 1), line);
        draft.edge(from, to, [['weight', weight]], line);
      }
    } else if (section.endsWith('list')) {
      for (let k = 1; k < cells.length; k++) draft.edge(vertex(0), vertex(k), [], line);
    } else if (section !== 'network') {
      if (cells[0].endsWith(':')) cells.shift();
      if (cells.length < 2) throw lineError(line, 'expected the two ends of an edge');
      draft.edge(
        vertex(0),
        vertex(1),
        /^[-+.\d]/.test(cells[2]) ? [['weight', cells[2]]] : [],
        line,
      );
    }
  }
}
