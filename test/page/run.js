// Runs the tests of the built page, fetching Playwright's Chromium first if the machine has none.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { findChromium } from './browser.js';

if (!process.env.SADDLE_THOROUGH)
  console.log('Skipping the slowest page tests: set SADDLE_THOROUGH=1 to run them.');

const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
const playwright = (...args) =>
  spawnSync(process.execPath, [cli, ...args], { stdio: 'inherit' }).status ?? 1;

if (!findChromium() && playwright('install', 'chromium') !== 0) {
  console.error('The page tests need Chromium: put it on PATH, or name it in CHROMIUM.');
  process.exit(1);
}
process.exit(
  playwright('test', '--config', 'test/page/playwright.config.js', ...process.argv.slice(2)),
);
