// What the worker that loads, generates and lays out graphs offers.
import { openDB, type IDBPDatabase } from 'idb';
import { DATASETS, type DatasetName } from '../../domain/datasets.ts';
import type { Graph } from '../../domain/graph.ts';
import type { NamedBytes } from '../../formats/archive.ts';
import { loadDataset, type DatasetSource } from '../../formats/dataset.ts';
import { buildGraph } from '../../problem/buildGraph.ts';
import type { Domain } from '../../problem/problem.ts';
import { layOut, type Positions } from './layout.ts';
import { attempt, attemptWithNews } from './outcome.ts';

const STORE = 'datasets';

function database(): Promise<IDBPDatabase> {
  return openDB('saddle-lab', 1, { upgrade: (created) => void created.createObjectStore(STORE) });
}

const remembered: DatasetSource = {
  place: 'this browser',
  read: async ({ name }) => (await (await database()).get(STORE, name)) ?? [],
};

function server(pageUrl: string): DatasetSource {
  const fetchFile = async (name: string): Promise<NamedBytes> => {
    const response = await fetch(new URL(`datasets/${name}`, pageUrl));
    if (!response.ok) throw new Error(`no ${name}`);
    return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
  };
  return { place: 'this site', read: ({ files }) => Promise.all(files.map(fetchFile)) };
}

function given(files: NamedBytes[]): DatasetSource {
  return { place: 'the given files', read: async () => files };
}

export const domainApi = {
  build: (domain: Domain, pageUrl: string, dropped?: NamedBytes[]) =>
    attempt(() => {
      const sources = dropped ? [given(dropped)] : [remembered, server(pageUrl)];
      return buildGraph(domain, async (name) => (await loadDataset(DATASETS[name], sources)).graph);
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
