// JSON holds a graph or a problem, and only its keys tell which.
import { GraphDraft } from './graph/draft.ts';
import { readGeoJson } from './graph/geojson.ts';
import { asObject, readJsonGraph } from './graph/json.ts';
import { parseJson } from './problemFile.ts';

/** A problem file that is not yet checked. */
export interface ProblemDraft {
  kind: 'problem';
  json: unknown;
  warnings: string[];
}

const STRING_OR_NAN = /("[^"\\]*(?:\\.[^"\\]*)*"?)|\bNaN\b/g;

/** Python writes a graph's missing value as NaN, which is not JSON. */
function withoutNaN(text: string): string {
  if (!text.includes('NaN') || text.includes('"domain"')) return text;
  return text.replace(STRING_OR_NAN, (_, quoted?: string) => quoted ?? 'null');
}

function graphReaderFor(json: unknown): typeof readJsonGraph | undefined {
  const { domain, type, nodes, links, edges, elements, graph, 0: first } = asObject(json);
  if (domain) return undefined;
  if (typeof type === 'string' && /Feature|LineString|Geometry/.test(type)) return readGeoJson;
  const { data, source } = asObject(first);
  const listsElements = data || source !== undefined;
  return nodes || links || edges || elements || graph || listsElements ? readJsonGraph : undefined;
}

export function readJson(text: string): GraphDraft | ProblemDraft {
  const json = parseJson(withoutNaN(text));
  const readGraph = graphReaderFor(json);
  if (!readGraph) return { kind: 'problem', json, warnings: [] };
  const draft = new GraphDraft();
  readGraph(json, draft);
  return draft;
}
