// JSON holds a graph or a problem, and only its keys tell which.
import { ProblemError } from '../problem/errors.ts';
import type { GraphDraft } from './graph/draft.ts';
import { readGeoJson } from './graph/geojson.ts';
import { asObject, readJsonGraph } from './graph/json.ts';
import type { ImportChoices } from './importChoices.ts';
import { parseJson } from './problemFile.ts';

/** A problem file that is not yet checked. */
export interface ProblemDraft {
  kind: 'problem';
  json: unknown;
  warnings: string[];
}

const STRING_OR_WORD = /("[^"\\]*(?:\\.[^"\\]*)*"?)|\b(NaN|Infinity)\b/g;
/** More lists and objects than this, or five times as many values, would not fit in a gigabyte once parsed. */
const MOST_CONTAINERS = 8e6;

/** Python writes NaN and Infinity, which are not JSON. A number that is too large is read as infinite. */
function withoutPythonWords(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(
    STRING_OR_WORD,
    (_, quoted?: string, word?: string) => quoted ?? (word === 'NaN' ? 'null' : '1e999'),
  );
}

function checkSize(text: string): void {
  let room = MOST_CONTAINERS;
  for (const [mark, cost] of [
    ['{', 0.8],
    ['[', 0.8],
    [',', 0.2],
  ] as const)
    for (let at = text.indexOf(mark); at >= 0 && room >= 0; at = text.indexOf(mark, at + 1))
      room -= cost;
  if (room < 0)
    throw new ProblemError(
      '',
      'the JSON has too many values to hold in memory. Save the edges as a CSV table.',
    );
}

function graphReaderFor(json: unknown): typeof readGeoJson | undefined {
  const { domain, type, nodes, links, edges, elements, graph, 0: first } = asObject(json);
  if (domain) return undefined;
  if (typeof type === 'string' && /Feature|LineString|Geometry/.test(type)) return readGeoJson;
  const { data, source, from } = asObject(first);
  const listsElements = data || (source ?? from) !== undefined;
  return nodes || links || edges || elements || graph || listsElements ? readJsonGraph : undefined;
}

export function readJson(
  text: string,
  draft: GraphDraft,
  choices: ImportChoices,
): GraphDraft | ProblemDraft {
  const mayBeProblem = /"domain"\s*:\s*\{/.test(text);
  if (!mayBeProblem) checkSize(text);
  const json = parseJson(mayBeProblem ? text : withoutPythonWords(text));
  const readGraph = graphReaderFor(json);
  if (!readGraph) return { kind: 'problem', json, warnings: [] };
  readGraph(json, draft, choices);
  return draft;
}
