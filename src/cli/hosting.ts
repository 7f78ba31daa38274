// What `saddle-lab serve` shares with the dev and preview servers.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { DATASETS, type Dataset } from '../domain/datasets.ts';
import type { LoadedDataset } from '../formats/dataset.ts';
import { messageOf } from '../problem/errors.ts';
import { findDataset } from './datasets.ts';

/** They make the page cross-origin isolated, which it must be to share memory between threads. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const searches = new Map<Dataset, Promise<LoadedDataset>>();

/** The page asks for a dataset's files all at once, and one download serves them all. */
function sharedSearch(dataset: Dataset): Promise<LoadedDataset> {
  const running = searches.get(dataset);
  if (running) return running;
  const search = findDataset(dataset).finally(() => searches.delete(dataset));
  // The page only says that the dataset is missing, so the terminal gives the cause.
  search.catch((error: unknown) => console.error(`saddle-lab: ${messageOf(error)}`));
  searches.set(dataset, search);
  return search;
}

/** The service worker asks with `?at-hand`: only a user's own wish starts a download. */
export function serveDatasets(
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
): void {
  const [, name = '', atHand] = /\/datasets\/([\w.]+)(\?at-hand)?$/.exec(request.url ?? '') ?? [];
  const dataset = Object.values(DATASETS).find(({ files }) => files.includes(name));
  if (!dataset) return next();
  response.setHeader('Content-Type', 'text/plain; charset=utf-8');
  const search = atHand ? findDataset(dataset, false) : sharedSearch(dataset);
  search.then(
    ({ files }) => response.end(files.find((file) => file.name === name)?.bytes),
    (error: unknown) => response.writeHead(404).end(messageOf(error)),
  );
}
