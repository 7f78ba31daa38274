import { expect, test } from './lab.js';

test.use({ storageState: { cookies: [], origins: [] }, viewport: { width: 1366, height: 680 } });

test('a first visit has a tour, the whole problem in sight, the manual and the tutorials', async ({
  lab,
  page,
}) => {
  await lab.button('Next').click();
  await expect(page.getByRole('region', { name: 'Tour' })).toContainText('2 of 4');
  await lab.button('Skip the tour').click();
  await expect(lab.field('Control cost')).toBeInViewport();
  await expect(lab.button('Solver section')).toBeInViewport();
  await expect(lab.button('Controls section')).toContainText('Dirichlet, u ≤ 1.4');

  const width = async (locator) => (await locator.boundingBox()).width;
  await page.getByRole('separator', { name: 'Width of the panel' }).press('ArrowRight');
  await expect.poll(() => width(lab.panel)).toBe(328);
  await lab.button('Fill the window: Plan view').click();
  expect(await width(lab.plan)).toBe(1366);
  await page.keyboard.press('Escape');

  await lab.button('Help').click();
  await page.getByRole('link', { name: 'Dosing a water network' }).click();
  await expect(page.locator('article .katex-display')).toHaveCount(1);
  await expect
    .poll(() => page.locator('article img').evaluate((image) => image.naturalWidth))
    .toBeGreaterThan(0);
  await lab.button('Close').click();
  await lab.button('Gallery').click();
  await lab.button('Tutorials').click();
  await page.getByRole('button', { name: 'Dosing a water network' }).click();
  await expect.poll(() => lab.cost()).toBeCloseTo(26.6308, 4);
  await lab.type('Find a vertex by its id', 'harbour', page);
  await expect(lab.inspector).toContainText('Harbour');

  await page.setViewportSize({ width: 375, height: 667 });
  await expect(page.getByRole('application')).toHaveCount(1);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});

test('a pinned result is compared, printed at a chosen size, and opened from its figure', async ({
  lab,
  page,
}) => {
  await lab.button('Skip the tour').click();
  await lab.button('Pin this result, to compare').click();
  await lab.type('Control cost', '2');
  await expect(lab.summary('Pinned cost')).toHaveText(/^5.973/);
  await expect(page.getByRole('img', { name: /^Change of state y, from -0\.\d/ })).toBeVisible();
  const cost = await lab.cost();

  await lab.button('Export figure: Pinned view').click();
  await lab.tick('Now');
  await lab.type('Width in mm', '120', page);
  await lab.type('“State y”', 'T <K>', page);
  const [svg, png] = [await lab.download(lab.button('SVG')), await lab.download(lab.button('PNG'))];
  await lab.button('Close').click();
  // Text of 11 units in a width of 468 is 8 points in 120 mm.
  expect(String(svg)).toMatch(/^<svg[^>]* width="120mm"[^>]* viewBox="0 0 468 [^>]*font-size="11"/);
  expect(String(svg).match(/>(Pinned|Now|T &lt;K&gt;)</g)).toEqual([
    '>Pinned<',
    '>Now<',
    '>T &lt;K&gt;<',
  ]);

  for (const [name, buffer] of [
    ['figure.svg', svg],
    ['figure.png', png],
  ]) {
    await lab.type('Control cost', '7');
    await lab.button('Open').click();
    await page.locator('input[type=file]').setInputFiles({ name, mimeType: '', buffer });
    await expect(lab.field('Control cost')).toHaveValue('2');
    await expect.poll(() => lab.cost()).toBeCloseTo(cost, 7);
  }
});

test('a browser without SIMD is told so', async ({ page }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.goto('/');
  await expect(page.locator('body')).toContainText('needs WebAssembly with SIMD');
});
