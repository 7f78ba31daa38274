import type { Plugin } from 'vite';
import { DATASETS } from '../../domain/datasets.ts';
import { findDataset } from '../datasets.ts';
import { serveDatasets } from '../hosting.ts';

/** Hands the datasets to the page: on request from a server, and in a build if they are at hand. */
export function datasetsPlugin(): Plugin {
  return {
    name: 'saddle-lab:datasets',
    configureServer: (server) => void server.middlewares.use(serveDatasets),
    // After the built files, which may hold the datasets already.
    configurePreviewServer: (server) => () => void server.middlewares.use(serveDatasets),
    async generateBundle() {
      for (const dataset of Object.values(DATASETS)) {
        const loaded = await findDataset(dataset, false).catch(() => null);
        if (!loaded) this.info(`${dataset.name} is not at hand, so the page will ask for it.`);
        for (const { name, bytes } of loaded?.files ?? []) {
          this.emitFile({ type: 'asset', fileName: `datasets/${name}`, source: bytes });
        }
      }
    },
  };
}
