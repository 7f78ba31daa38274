import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DATASETS, type Dataset, type DatasetName } from '../domain/datasets.ts';
import type { Graph } from '../domain/graph.ts';
import type { NamedBytes } from '../formats/archive.ts';
import { loadDataset, type DatasetSource, type LoadedDataset } from '../formats/dataset.ts';

const DOWNLOAD_MILLISECONDS = 60_000;

function cacheFolder(): string {
  if (process.env.SADDLE_CACHE) return process.env.SADDLE_CACHE;
  let root = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(root, 'package.json')) && dirname(root) !== root) root = dirname(root);
  return join(root, '.cache', 'datasets');
}

function folder(place: string, path: string | undefined): DatasetSource {
  return {
    place,
    async read({ files, archiveUrl }) {
      if (!path) throw new Error('not set');
      const names = [...files, basename(archiveUrl)].filter((name) => existsSync(join(path, name)));
      return Promise.all(
        names.map(async (name) => ({ name, bytes: await readFile(join(path, name)) })),
      );
    },
  };
}

const publisher: DatasetSource = {
  place: 'download',
  async read({ archiveUrl }) {
    const response = await fetch(archiveUrl, {
      signal: AbortSignal.timeout(DOWNLOAD_MILLISECONDS),
    });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return [{ name: basename(archiveUrl), bytes: new Uint8Array(await response.arrayBuffer()) }];
  },
};

/** Looks in SADDLE_DATA, then in the cache, then at the publisher unless SADDLE_OFFLINE is set. */
export async function findDataset(
  dataset: Dataset,
  download = !process.env.SADDLE_OFFLINE,
): Promise<LoadedDataset> {
  const sources = [folder('SADDLE_DATA', process.env.SADDLE_DATA), folder('cache', cacheFolder())];
  const loaded = await loadDataset(dataset, download ? [...sources, publisher] : sources);
  // A cache that cannot be written only costs another download.
  if (loaded.source === publisher) await keep(loaded.files).catch(() => {});
  return loaded;
}

async function keep(files: NamedBytes[]): Promise<void> {
  await mkdir(cacheFolder(), { recursive: true });
  for (const { name, bytes } of files) {
    const path = join(cacheFolder(), name);
    await writeFile(`${path}.${process.pid}`, bytes);
    await rename(`${path}.${process.pid}`, path);
  }
}

const graphs = new Map<DatasetName, Graph>();

export async function loadDatasetGraph(name: DatasetName): Promise<Graph> {
  const graph = graphs.get(name) ?? (await findDataset(DATASETS[name])).graph;
  graphs.set(name, graph);
  return graph;
}
