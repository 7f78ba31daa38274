import { expect, Lab, reference, test, withoutWebGL } from './lab.js';

test('without WebGL the page says so, and keeps the plan, the answer and its plots', async ({
  page,
}) => {
  await page.addInitScript(withoutWebGL);
  const lab = await new Lab(page).open();
  await expect(page.getByText(/it needs WebGL/)).toHaveCount(1);
  expect(await lab.figure('Plan view')).toContain('>State y<');

  await lab.load(reference('heat-bounds'));
  expect(await lab.cost()).toBeCloseTo(reference('expected')['heat-bounds'].objective, 8);
  await expect(page.getByText(/it needs WebGL/)).toHaveCount(3);
  await lab.tab('Profile');
  await expect(page.getByRole('figure', { name: 'Space and time' }).locator('image')).toBeVisible();
  expect(String(await lab.exported('Fields as CSV'))).toMatch(/^t,node,x,y,z,state/);
  await lab.button('Video').click();
  await expect(page.getByRole('alert')).toContainText('No view is running');
});

test('views give their WebGL contexts back when they go', async ({ page }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    window.contexts = new Set();
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      const context = getContext.call(this, kind, ...rest);
      if (kind.includes('webgl')) window.contexts.add(context);
      return context;
    };
  });
  const living = () =>
    page.evaluate(() => [...window.contexts].filter((context) => !context.isContextLost()).length);
  const lab = await new Lab(page).open();
  await lab.load(reference('elasticity-square'));
  await lab.button('Export figure: Reached view').waitFor();
  await lab.button('Surface').click();
  await lab.choose('Show', 'stress');
  await lab.button('Export figure: Mesh view').waitFor();
  await expect.poll(living).toBe(1);
  await lab.load(reference('graph-star'));
  await lab.button('Plan').click();
  await expect.poll(living).toBe(0);
  expect(await page.evaluate(() => window.contexts.size)).toBeGreaterThan(4);
});
