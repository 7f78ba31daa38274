// EPANET input files: junctions, reservoirs and tanks, joined by pipes, pumps and valves.
// The format is in the EPANET 2.2 manual: https://epanet22.readthedocs.io/en/latest/back_matter.html
import { keepEdges, medianLength, type Graph } from '../../domain/graph.ts';
import { addToGroup } from '../../domain/groups.ts';
import { indicesWhere } from '../../linalg/groups.ts';
import { quote, quoteSome } from '../../problem/errors.ts';
import { numberFrom } from '../attributes.ts';
import { noteInto } from '../table.ts';
import { lineError, numbersIn, rowsIn, type Row } from '../text.ts';
import type { GraphDraft } from './draft.ts';

const NODES = new Map([
  ['[JUNCTIONS]', 'junction'],
  ['[RESERVOIRS]', 'reservoir'],
  ['[TANKS]', 'tank'],
]);
const LINKS = new Map([
  ['[PIPES]', 'pipe'],
  ['[PUMPS]', 'pump'],
  ['[VALVES]', 'valve'],
]);
const FURTHER = ['[DEMANDS]', '[STATUS]', '[COORDINATES]', '[VERTICES]', '[QUALITY]', '[OPTIONS]'];
/** These only say how to draw or report. */
const OF_NO_MATTER = ['', '[TITLE]', '[LABELS]', '[BACKDROP]', '[REPORT]', '[END]'];
const METRIC_FLOWS = /^(LPS|LPM|MLD|CMS|CMH|CMD)$/i;

interface Line extends Row {
  section: string;
}

function readNodeLines(within: (...sections: string[]) => Line[], draft: GraphDraft): void {
  // A junction's lines under [DEMANDS] replace the demand on its own line.
  const demands = new Map<string, number>();
  for (const { line, cells } of within('[DEMANDS]'))
    if (!/^multiply$/i.test(cells[0]))
      demands.set(cells[0], (demands.get(cells[0]) ?? 0) + numberFrom(cells[1], line));
  const qualities = new Map(within('[QUALITY]').map(({ cells }) => [cells[0], cells[1]]));
  for (const { line, cells, section } of within(...NODES.keys())) {
    const kind = NODES.get(section)!;
    const demand = demands.get(cells[0]) ?? (kind === 'junction' ? cells[2] : undefined);
    // A reservoir has its head in place of an elevation.
    const entries: [string, unknown][] = [
      ['node', kind],
      ['elevation', cells[1]],
      ['demand', demand ?? 0],
    ];
    if (qualities.size > 0) entries.push(['quality', qualities.get(cells[0]) ?? 0]);
    draft.ofVertices.describe(draft.declare(cells[0], line), entries, line);
  }
  for (const { line, cells } of within('[COORDINATES]'))
    if (draft.has(cells[0]))
      draft.position(draft.declared(cells[0], line), cells.slice(1, 3), line);
}

/** Returns each link's edge, by its id. */
function readLinkLines(
  within: (...sections: string[]) => Line[],
  draft: GraphDraft,
): Map<string, number> {
  const statuses = new Map(within('[STATUS]').map(({ cells }) => [cells[0], cells[1]]));
  const medianOf = (field: number): number | undefined => {
    const values = within('[PIPES]').map(({ cells }) => Number(cells[field]));
    return values.some((value) => value > 0) ? medianLength(Float64Array.from(values)) : undefined;
  };
  const typical = { diameter: medianOf(4), roughness: medianOf(5) };
  const links = new Map<string, number>();
  for (const { line, cells, section } of within(...LINKS.keys())) {
    const kind = LINKS.get(section)!;
    const isPipe = kind === 'pipe';
    if (cells.length < (isPipe ? 4 : 3))
      throw lineError(line, `expected an id, two nodes${isPipe ? ' and a length' : ''}`);
    // A pipe may leave out its minor loss before its status.
    const own = isPipe ? cells.slice(6).find((cell) => /^[a-z]/i.test(cell)) : undefined;
    const entries = Object.entries({
      id: cells[0],
      link: /^cv$/i.test(own ?? '') ? 'check_valve' : kind,
      length: isPipe ? cells[3] : undefined,
      diameter: isPipe ? cells[4] : kind === 'valve' ? cells[3] : typical.diameter,
      roughness: isPipe ? cells[5] : typical.roughness,
      minor_loss: kind === 'pump' || !/^[\d.+-]/.test(cells[6] ?? '') ? 0 : cells[6],
      status: Number(!/^closed$/i.test(statuses.get(cells[0]) ?? own ?? '')),
    });
    const edge = draft.edge(
      draft.declared(cells[1], line),
      draft.declared(cells[2], line),
      entries,
      line,
    );
    links.set(cells[0], edge);
  }
  noteInto(draft.warnings)(
    'Pumps get the pipes’ median diameter, and pumps and valves their median roughness',
    within('[PUMPS]', '[VALVES]').length,
  );
  return links;
}

export function readEpanet(text: string, draft: GraphDraft): void {
  const known = new Set([...NODES.keys(), ...LINKS.keys(), ...FURTHER]);
  const rows: Line[] = [];
  const unread = new Set<string>();
  let section = '';
  for (const { line, cells } of rowsIn(text, /;.*/, draft.onShare)) {
    if (cells[0].startsWith('[') && section !== '[END]') section = cells[0].toUpperCase();
    else if (known.has(section)) draft.reserve(rows.push({ line, cells, section }), line);
    else if (!OF_NO_MATTER.includes(section)) unread.add(section);
  }
  const within = (...names: string[]): Line[] => rows.filter((row) => names.includes(row.section));
  if (section !== '[END]') draft.warnings.push('There is no [END], so the file may be cut off.');

  const flows =
    within('[OPTIONS]')
      .find(({ cells }) => /^units$/i.test(cells[0]))
      ?.cells[1]?.toUpperCase() ?? 'GPM';
  const isMetric = METRIC_FLOWS.test(flows);
  draft.directed = false;
  draft.coursesHaveEnds = false;
  draft.lengthSource = 'length';
  draft.unit = isMetric ? 'm' : 'ft';
  draft.subject = { kind: 'pipes', diameterUnit: isMetric ? 'mm' : 'in' };
  draft.warnings.push(
    `Demands are in ${quote(flows)}, so lengths and elevations are in ${isMetric ? 'metres, and diameters in millimetres' : 'feet, and diameters in inches'}.`,
  );

  readNodeLines(within, draft);
  const links = readLinkLines(within, draft);
  for (const { line, cells } of within('[VERTICES]')) {
    const edge = links.get(cells[0]);
    if (edge !== undefined)
      addToGroup(
        draft.courses,
        edge,
        numbersIn({ line, cells: cells.slice(1).map((cell) => cell.replace(',', '.')) }, 2),
      );
  }
  if (within('[TANKS]').length > 0) unread.add('the tanks’ sizes');
  if (unread.size > 0)
    draft.warnings.push(
      `Not read: ${[...unread]
        .slice(0, 20)
        .map((name) => name.slice(0, 20))
        .join(', ')}.`,
    );
}

/** Controls often open a closed link later, so it is kept unless the user says otherwise. */
export function withClosedLinks(graph: Graph, drop: boolean, changes: string[]): Graph {
  const { cells, tags } = graph.columns!;
  const status = cells.get('edge_status') ?? cells.get('status');
  const closed = status ? [...indicesWhere(status.length, (e) => status[e] === 0)] : [];
  if (closed.length === 0) return graph;
  const ids = tags!.cells.get('id');
  const names = quoteSome(
    closed.map((e) => ids?.words[ids.codes[e]] ?? String(cells.get('id')?.[e] ?? e + 1)),
  );
  changes.push(
    drop
      ? `Links that are closed are left out: ${names}.`
      : `Links that are closed are kept, with the status 0, and conduct like the others: ${names}.`,
  );
  return drop ? keepEdges(graph, (e) => status![e] !== 0) : graph;
}
