// The engine in a worker of an isolated Chromium tab, on a server of the benchmark's own.
import { chromium } from '@playwright/test';
import { build, preview } from 'vite';
import { CHROMIUM_FLAGS, findChromium } from '../test/page/browser.js';

export async function openTab(config) {
  const server = await preview({
    ...config,
    logLevel: 'error',
    preview: { host: '127.0.0.1', port: 0 },
  });
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: CHROMIUM_FLAGS,
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const close = async () => {
    await browser.close();
    await server.close();
  };
  return { browser, page, url: server.resolvedUrls.local[0], close };
}

export async function openChromium() {
  const config = {
    build: { outDir: 'dist/bench-tab', rolldownOptions: { input: 'bench/tab/index.html' } },
  };
  await build({ ...config, logLevel: 'error' });
  const { page, url, close } = await openTab(config);
  await page.goto(`${url}bench/tab/index.html`);
  const solve = async (problem) =>
    JSON.parse(await page.evaluate((text) => window.solve(text), JSON.stringify(problem)));
  return { solve, close };
}
