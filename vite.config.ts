import react from '@vitejs/plugin-react';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { ISOLATION_HEADERS } from './src/cli/hosting.ts';
import { datasetsPlugin } from './src/cli/vite/datasetsPlugin.ts';
import { kernelsPlugin } from './src/cli/vite/kernelsPlugin.ts';
import { offlinePlugin } from './src/cli/vite/offlinePlugin.ts';

const WITH_MPI = ['test/cli/cluster.test.ts', 'test/cli/manual.test.ts'];

const page: ViteUserConfig = {
  base: './',
  appType: 'mpa',
  plugins: [react(), kernelsPlugin(), datasetsPlugin(), offlinePlugin()],
  // The preview server takes these too.
  server: { headers: ISOLATION_HEADERS },
  // Plotly expects Node's name for the global object.
  define: { global: 'globalThis' },
  // Found late, the workers' packages would make the dev server reload the page.
  optimizeDeps: { entries: ['index.html', 'workers/*.ts'] },
  worker: { format: 'es', plugins: () => [kernelsPlugin()] },
  build: { outDir: 'dist/lab', chunkSizeWarningLimit: 1500 },
  test: {
    env: { SADDLE_OFFLINE: '1' },
    globalSetup: 'test/support/globalSetup.ts',
    // MPI's ranks crawl unless each has a core, so their tests run alone, after the others.
    projects: [
      {
        extends: true,
        test: {
          name: 'units',
          include: ['test/**/*.test.ts'],
          exclude: WITH_MPI,
          maxWorkers: '100%',
        },
      },
      {
        extends: true,
        test: { name: 'mpi', include: WITH_MPI, maxWorkers: 1, sequence: { groupOrder: 1 } },
      },
    ],
    testTimeout: 120_000,
  },
};

function forNode(outDir: string, input: Record<string, string>): ViteUserConfig {
  return {
    plugins: [kernelsPlugin()],
    publicDir: false,
    // Loading these packages' many files would take longer than a small solve.
    ssr: {
      noExternal: [
        'zod',
        'papaparse',
        'saxes',
        'xmlchars',
        'fflate',
        'commander',
        'ml-matrix',
        /^ml-array/,
        'is-any-array',
      ],
    },
    build: {
      ssr: true,
      license: { fileName: 'LICENSES.md' },
      outDir,
      // All in one folder, so that any chunk finds the threads' entry beside itself.
      rolldownOptions: {
        input: { ...input, subdomainThread: 'src/cli/threads/subdomainThread.ts' },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  };
}

const MODES: Record<string, ViteUserConfig> = {
  lib: forNode('dist/lib', {
    node: 'src/cli/library.ts',
    cli: 'src/cli/main.ts',
  }),
  // A browser's entry shares no chunk with Node's, whose bundled packages ask for Node's own modules.
  browser: {
    plugins: [kernelsPlugin()],
    publicDir: false,
    build: {
      ssr: 'src/index.ts',
      outDir: 'dist/lib',
      emptyOutDir: false,
      rolldownOptions: { output: { chunkFileNames: 'browser/[name]-[hash].js' } },
    },
  },
  bench: forNode('dist/bench', { inside: 'bench/inside.ts' }),
};

export default defineConfig(({ mode }) => MODES[mode] ?? page);
