// Retakes the manual's pictures from the built lab: `npm run pictures`.
import { chromium } from '@playwright/test';
import { preview } from 'vite';
import { CHROMIUM_FLAGS, findChromium } from '../test/page/browser.js';

const server = await preview({ preview: { host: '127.0.0.1' } });
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
const button = (name) => page.getByRole('button', { name, exact: true });

async function settle() {
  await page.waitForTimeout(800);
  await page
    .getByLabel('Status', { exact: true })
    .filter({ hasText: /^Converged/ })
    .waitFor();
  await page.waitForTimeout(1500);
}

async function openTutorial(title) {
  await button('Gallery').click();
  await button('Tutorials').click();
  await page.getByRole('button', { name: title }).click();
  await settle();
}

async function saveFigure(file, name, otherViews = []) {
  await button(`Export figure: ${name}`).click();
  for (const view of otherViews)
    await page.getByRole('checkbox', { name: view, exact: true }).check();
  await page.getByLabel('PNG width in pixels').fill('1100');
  await page.keyboard.press('Enter');
  const [download] = await Promise.all([page.waitForEvent('download'), button('PNG').click()]);
  await download.saveAs(`docs/pictures/${file}`);
  await button('Close').click();
}

try {
  await page.goto(server.resolvedUrls.local[0]);
  await button('Skip the tour').click();
  await settle();
  await page.screenshot({ path: 'docs/pictures/lab.png' });

  await openTutorial('A first graph');
  await saveFigure('graph.png', 'Plan view', ['Height']);
  await openTutorial('Dosing a water network');
  await saveFigure('water.png', 'Plan view');
  await openTutorial('Heating a part');
  await saveFigure('heating.png', 'State view');

  await openTutorial('Inventing a preconditioner');
  await page.getByRole('tab', { name: 'Workbench' }).click();
  await button('Race it').click();
  await page.getByText('Done', { exact: true }).waitFor();
  await settle();
  await page.locator('.dock').screenshot({ path: 'docs/pictures/preconditioner.png' });
} finally {
  await browser.close();
  await server.close();
}
