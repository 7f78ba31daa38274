import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Plugin } from 'vite';
import { DATASETS } from '../../domain/datasets.ts';

const SERVICE_WORKER = 'offline.js';
const DATASET_FILES = Object.values(DATASETS).flatMap(({ files }) =>
  files.map((name) => `datasets/${name}`),
);

/** Builds the service worker, and tells it the files of the finished build. */
export function offlinePlugin(): Plugin {
  return {
    name: 'saddle-lab:offline',
    apply: 'build',
    buildStart() {
      this.emitFile({ type: 'chunk', id: resolve('workers/offline.ts'), fileName: SERVICE_WORKER });
    },
    writeBundle({ dir = '' }) {
      const files = readdirSync(dir, { recursive: true, encoding: 'utf8' })
        .filter((file) => statSync(join(dir, file)).isFile())
        .map((file) => file.replaceAll(sep, '/'))
        // Hosts often hide dot files, and one missing file would spoil the whole cache.
        .filter((file) => file !== SERVICE_WORKER && !/^datasets\/|(^|\/)\./.test(file))
        .sort();
      const hash = createHash('sha256');
      for (const file of files) hash.update(file).update(readFileSync(join(dir, file)));
      const version = hash.digest('hex').slice(0, 16);
      const release = JSON.stringify({ version, files, datasets: DATASET_FILES });
      const script = join(dir, SERVICE_WORKER);
      writeFileSync(script, `const RELEASE = ${release};\n${readFileSync(script, 'utf8')}`);
    },
  };
}
