// What the worker that makes graphs and meshes offers.
import { openDB, type IDBPDatabase } from 'idb';
import { DATASETS, type DatasetName } from '../../domain/datasets.ts';
import type { Graph } from '../../domain/graph.ts';
import { sheetOf } from '../../domain/mesh/sheet.ts';
import type { NamedBytes } from '../../formats/archive.ts';
import { loadDataset, type DatasetSource } from '../../formats/dataset.ts';
import { buildGraph } from '../../problem/buildGraph.ts';
import { buildMesh } from '../../problem/buildMesh.ts';
import { listedMesh } from '../../problem/listedMesh.ts';
import type { MeshArrays } from '../../problem/meshArrays.ts';
import type { GraphDomain, MeshDomain } from '../../problem/problem.ts';
import { layOut, type Positions } from './layout.ts';
import { attempt, attemptWithNews } from './outcome.ts';

const STORE = 'datasets';
const MOST_REASON_CHARACTERS = 600;

function database(): Promise<IDBPDatabase> {
  return openDB('saddle-lab', 1, { upgrade: (created) => void created.createObjectStore(STORE) });
}

const remembered: DatasetSource = {
  place: 'this browser',
  read: async ({ name }) => (await (await database()).get(STORE, name)) ?? [],
};

/** Our own server says in plain text why it could not get a dataset. Another host's error page is no help. */
async function refusalOf(response: Response, name: string): Promise<string> {
  const isPlain = response.headers.get('Content-Type')?.startsWith('text/plain');
  const reason = isPlain ? (await response.text()).trim().slice(0, MOST_REASON_CHARACTERS) : '';
  return reason || `no ${name}, status ${response.status}`;
}

function server(pageUrl: string): DatasetSource {
  const fetchFile = async (name: string): Promise<NamedBytes> => {
    const response = await fetch(new URL(`datasets/${name}`, pageUrl));
    if (!response.ok) throw new Error(await refusalOf(response, name));
    return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
  };
  return { place: 'this site', read: ({ files }) => Promise.all(files.map(fetchFile)) };
}

function given(files: NamedBytes[]): DatasetSource {
  return { place: 'the given files', read: async () => files };
}

export const domainApi = {
  build: (domain: GraphDomain, pageUrl: string, dropped?: NamedBytes[]) =>
    attempt(() => {
      const sources = dropped ? [given(dropped)] : [remembered, server(pageUrl)];
      return buildGraph(domain, async (name) => (await loadDataset(DATASETS[name], sources)).graph);
    }),

  mesh: (domain: MeshDomain | MeshArrays) =>
    attempt(async () => {
      const mesh = 'kind' in domain ? await buildMesh(domain) : listedMesh(domain);
      return { mesh, sheet: sheetOf([mesh]) };
    }),

  /** Checks the files, and says whether the browser could keep them. */
  remember: (name: DatasetName, dropped: NamedBytes[]) =>
    attempt(async () => {
      const { files } = await loadDataset(DATASETS[name], [given(dropped)]);
      return 'value' in (await attempt(async () => (await database()).put(STORE, files, name)));
    }),

  layOut: (graph: Graph, listener: (positions: Positions) => unknown) =>
    attemptWithNews(listener, (send) => layOut(graph, send)),
};

export type DomainApi = typeof domainApi;
