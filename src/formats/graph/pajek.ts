// Pajek networks. Vertices are known by their numbers, since labels need not differ.
import { quote } from '../../problem/errors.ts';
import { lineError, rowsIn } from '../text.ts';
import { STYLES_LEFT_OUT, type GraphDraft } from './draft.ts';

const isNumber = (cell = ''): boolean => /^[-+.\d]/.test(cell);

export function readPajek(text: string, draft: GraphDraft): void {
  let section = '';
  let matrixRow = 0;
  let firstMode = 0;
  let networks = 0;
  let hasStyles = false;
  draft.directed = false;
  for (const { line, cells } of rowsIn(text, /^\s*[%#].*/, draft.onShare)) {
    const vertex = (k: number): number =>
      draft.find(cells[k]) ?? draft.declared(cells[k].replace(/^-?0*(?=\d)/, ''), line);
    if (cells[0][0] === '*') {
      section = cells[0].slice(1).toLowerCase();
      matrixRow = 0;
      if (
        ['partition', 'vector', 'permutation', 'cluster'].includes(section) ||
        (section === 'vertices' && networks++ > 0)
      ) {
        draft.warnings.push(`Only the first network is read, up to line ${line}.`);
        break;
      }
      if (!/^(network|vertices|matrix|(arcs|edges)(list)?)$/.test(section))
        throw lineError(line, `the section ${quote(cells[0])} is not known`);
      if (section !== 'vertices') continue;
      if (!/^\d+$/.test(cells[1])) throw lineError(line, 'expected the number of vertices');
      draft.reserve(Number(cells[1]), line);
      for (let v = 1; v <= Number(cells[1]); v++) draft.vertex(String(v), line);
      firstMode = Number(cells[2]) || 0;
      continue;
    }
    // A list of neighbours names each edge from both of its ends, even if it is undirected.
    draft.directed ||= /^(arcs|matrix|edgeslist)/.test(section);
    if (section === 'vertices') {
      const v = vertex(0);
      const numbers = cells
        .slice(2, 5)
        .filter((_, k) => cells.slice(2, 3 + k).every((cell) => Number.isFinite(Number(cell))));
      draft.ofVertices.describe(v, [['label', cells[1]]], line);
      if (numbers.length > 1) draft.screenPosition(v, numbers, line);
      hasStyles ||= cells.length > 2 + numbers.length;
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
      draft.edge(vertex(0), vertex(1), isNumber(cells[2]) ? [['weight', cells[2]]] : [], line);
      hasStyles ||= cells.length > 3;
    }
  }
  if (hasStyles) draft.warnings.push(STYLES_LEFT_OUT);
}
