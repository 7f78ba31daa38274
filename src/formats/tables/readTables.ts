// One edge table or adjacency matrix, with any tables of its vertices.
import { ProblemError, quoteSome } from '../../problem/errors.ts';
import { titleOf, type Bundle, type Source } from '../bundle.ts';
import { tableSample } from '../firstRows.ts';
import type { GraphDraft } from '../graph/draft.ts';
import { checkLines, GRAPH_LIMIT, MAX_ITEMS } from '../limits.ts';
import { withLineFeeds, type Row } from '../text.ts';
import { RowReader } from './addRows.ts';
import { addAdjacency, findAdjacency } from './adjacency.ts';
import { idHeadings, plainId } from './guessEnds.ts';
import { columnNamed, layoutOf } from './layout.ts';
import { HEAD_ROWS, openRows, type RowSource } from './rows.ts';
import { asEdgeTable, idColumnOf, notAnEdgeList, objectionTo } from './tableKinds.ts';

/** The networks of transport research have a block of counts above their table, and marks around its lines. */
function withoutTntpMarks(text: string): string {
  return /^<NUMBER OF/.test(text) ? text.replace(/^<.*|^[~ \t]+|[; \t]+$/gm, '') : text;
}

function rowsOfFile(bundle: Bundle, file: Source): RowSource {
  if (file.rows) return bundle.within(file, () => file.rows!);
  return bundle.text(file, (given) => {
    const text = withoutTntpMarks(withLineFeeds(given));
    checkLines(text, MAX_ITEMS + HEAD_ROWS, GRAPH_LIMIT);
    return openRows(text);
  });
}

export function readTables(bundle: Bundle, draft: GraphDraft): void {
  const { choices } = bundle;
  const tables = [...bundle.all('table'), ...bundle.all('xlsx')].map((file) => {
    const source = rowsOfFile(bundle, file);
    return bundle.within(file, () => {
      const layout = layoutOf(source, choices);
      bundle.samples.push(
        tableSample(
          titleOf(file),
          layout.names,
          layout.sample.length,
          (k) => layout.sample[k].cells,
        ),
      );
      const matrix = choices.ends ? undefined : findAdjacency(source);
      return { file, layout, matrix, edges: matrix ? undefined : asEdgeTable(layout, choices) };
    });
  });
  if (tables.every(({ layout }) => layout.source.head.length === 0)) return;

  // A table whose ends are only guessed is not taken over one that is sure, nor over one without ids of its own.
  const rank = ({ layout, matrix, edges }: (typeof tables)[number]): number => {
    if (matrix || edges?.isSure) return 3;
    if (!edges || objectionTo(edges)) return 0;
    return layout.header && idHeadings(layout.header.cells).length > 0 ? 1 : 2;
  };
  const best = Math.max(...tables.map(rank));
  const candidates = tables.filter((table) => rank(table) === best);
  const [main] = candidates;
  if (best > 0 && candidates.length > 1)
    throw new ProblemError(
      '',
      `${quoteSome(candidates.map(({ file }) => titleOf(file)))} all look like edge lists. Open one, or give the node table an "id" column.`,
    );
  const isNodeTable = main.layout.header && idHeadings(main.layout.header.cells).length > 0;
  if (best === 0)
    bundle.within(main.file, () => {
      choices.ends?.forEach((name) => columnNamed(main.layout, name, 'the ends'));
      if (!isNodeTable)
        throw notAnEdgeList(
          main.layout,
          (main.edges && objectionTo(main.edges)) ?? 'no two columns hold ids',
        );
    });

  const reader = new RowReader(draft, choices);
  const endsOf = ({ cells }: Row): string[] =>
    main.edges?.ends?.map((column) => plainId(cells[column] ?? '')) ?? [];
  const known = new Set(main.matrix?.ids ?? main.layout.sample.flatMap(endsOf));
  for (const { file, layout } of tables.filter((table) => table !== main || best === 0)) {
    const canJoin = best === 0 || main.matrix || main.edges?.ends;
    const column = canJoin
      ? bundle.within(file, () => idColumnOf(layout, known, choices.id))
      : undefined;
    if (column === undefined) bundle.used.delete(file);
    else bundle.within(file, () => reader.addVertices(layout, column));
  }
  if (best > 0)
    bundle.within(main.file, () =>
      main.matrix
        ? addAdjacency(main.layout.source, main.matrix, draft)
        : reader.addEdges(main.edges!),
    );
}
