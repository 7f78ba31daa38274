import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DATASETS, type Dataset, type DatasetName } from '../domain/datasets.ts';
import type { Graph } from '../domain/graph.ts';
import type { NamedBytes } from '../formats/archive.ts';
import { loadDataset, type DatasetSource, type LoadedDataset } from '../formats/dataset.ts';
import { download } from './download.ts';
import { readInput } from './inputs.ts';
import { StagedFile } from './stagedFile.ts';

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
      return Promise.all(names.map((name) => readInput(join(path, name))));
    },
  };
}

const publisher: DatasetSource = {
  place: 'download',
  async read({ archiveUrl }) {
    return [{ name: basename(archiveUrl), bytes: await download(archiveUrl) }];
  },
};

/** Looks in SADDLE_DATA, then in the cache, then at the publisher unless SADDLE_OFFLINE is set. */
export async function findDataset(
  dataset: Dataset,
  mayDownload = !process.env.SADDLE_OFFLINE,
): Promise<LoadedDataset> {
  const sources = [folder('SADDLE_DATA', process.env.SADDLE_DATA), folder('cache', cacheFolder())];
  const loaded = await loadDataset(dataset, mayDownload ? [...sources, publisher] : sources);
  // A cache that cannot be written only costs another download.
  if (loaded.source === publisher) await keep(loaded.files).catch(() => {});
  return loaded;
}

async function keep(files: NamedBytes[]): Promise<void> {
  await mkdir(cacheFolder(), { recursive: true });
  for (const { name, bytes } of files) {
    const file = new StagedFile(join(cacheFolder(), name));
    try {
      await file.write([bytes]);
      await file.commit();
    } finally {
      file.discard();
    }
  }
}

const graphs = new Map<DatasetName, Graph>();

export async function loadDatasetGraph(name: DatasetName): Promise<Graph> {
  const graph = graphs.get(name) ?? (await findDataset(DATASETS[name])).graph;
  graphs.set(name, graph);
  return graph;
}
