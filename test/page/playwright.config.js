import { defineConfig } from '@playwright/test';
import { findChromium } from './browser.js';

const PORT = Number(process.env.SADDLE_TEST_PORT ?? 4317);

export default defineConfig({
  testMatch: '*.spec.js',
  outputDir: '../../test-results',
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${PORT}/`,
    viewport: { width: 1280, height: 720 },
    actionTimeout: 30_000,
    // Only hosting.spec.js wants the whole page fetched for offline use.
    serviceWorkers: 'block',
    // WebGL without a graphics card.
    launchOptions: { executablePath: findChromium(), args: ['--enable-unsafe-swiftshader'] },
  },
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${PORT} --strictPort`,
    cwd: '../..',
    port: PORT,
    env: { SADDLE_OFFLINE: '1' },
  },
});
