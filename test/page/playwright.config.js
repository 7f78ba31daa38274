import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from './browser.js';

const PORT = Number(process.env.SADDLE_TEST_PORT ?? 4317);

/** Four minutes of tests that vary what others cover. They run only with SADDLE_THOROUGH set. */
const THOROUGH = [
  /package from a git URL/,
  /a new release shows/,
  /sub-path with isolation/,
  /in the dark theme/,
  /every ready shape solves/,
  /every generator solves/,
  /two tabs on one problem/,
  /too large for localStorage/,
  /a site without the dataset/,
  /a long search for controls/,
  /cancelling ends the threads/,
  /time is switched on for a mesh/,
  /a mesh has cells to edit/,
  /Facebook is laid out/,
  /state bounds show each Newton step/,
  /a solid is sliced/,
  /PETSc’s answer to the exported/,
  /Height view is exported/,
  /views give their WebGL contexts back/,
  /a parameter is made from a formula/,
  /two materials of a Gmsh file/,
  /a paper’s table fills in/,
];

export default defineConfig({
  testMatch: '*.spec.js',
  outputDir: '../../test-results',
  workers: 1,
  grepInvert: process.env.SADDLE_THOROUGH ? undefined : THOROUGH,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${PORT}/`,
    viewport: { width: 1280, height: 720 },
    actionTimeout: 30_000,
    // Only hosting.spec.js wants the whole page fetched for offline use.
    serviceWorkers: 'block',
    // As for a user who has seen the tour and opened every section.
    storageState: {
      cookies: [],
      origins: [
        {
          origin: `http://127.0.0.1:${PORT}`,
          localStorage: [
            { name: 'saddle-lab:tour', value: 'seen' },
            { name: 'saddle-lab:layout', value: '{"folded":[]}' },
          ],
        },
      ],
    },
    launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS },
  },
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${PORT} --strictPort`,
    cwd: '../..',
    port: PORT,
    env: { SADDLE_OFFLINE: '1' },
  },
});
