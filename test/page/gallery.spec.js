import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './lab.js';

const card = (page, name) => page.getByRole('dialog').getByRole('button', { name });
const expectAccessible = async (page) =>
  expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);

test('suggested controls are applied at the cost that was shown, and can be undone', async ({
  lab,
}) => {
  const before = await lab.cost();
  await lab.tab('Suggest');
  await lab.type('Controls', '3', lab.page.getByRole('tabpanel'));
  await lab.run('Suggest');
  const rows = await lab.rows();
  const [cost, hubs, random] = rows[3].slice(2).map(Number);
  expect(cost).toBeLessThan(Math.min(hubs, random));

  await lab.button('Use these 3 controls').click();
  await expect.poll(async () => (await lab.cost()) / cost).toBeCloseTo(1, 3);
  expect((await lab.problem()).control.on).toEqual(rows.slice(1).map((row) => row[1]));
  await lab.button('Undo').click();
  await expect.poll(() => lab.cost()).toBe(before);
});

test('a long search for controls can be stopped', async ({ lab, page }) => {
  const problem = await lab.problem();
  await lab.load({
    ...problem,
    title: 'Large',
    mesh: { intervals: 64 },
    time: { end: 1, steps: 30 },
  });
  await lab.tab('Suggest');
  await lab.button('Run').click();
  await expect(page.getByRole('progressbar', { name: 'Places tried' })).toBeVisible();
  await lab.button('Stop').click();
  await expect(page.getByLabel('Suggest status')).toHaveText('Stopped');
  await expect
    .poll(() => page.workers().filter((one) => one.url().includes('studies')))
    .toEqual([]);
});

test('the gallery draws an example and opens it', async ({ lab, page }) => {
  await lab.button('Gallery').click();
  const example = card(page, /^A membrane under a ceiling/);
  await expect(example.locator('canvas')).toBeVisible();
  await expectAccessible(page);
  await example.click();
  await expect(lab.field('Title')).toHaveValue('A membrane under a ceiling');
  await lab.solved();
});

test('a paper’s table fills in, exports, and opens a cell’s problem', async ({ lab, page }) => {
  await lab.button('Gallery').click();
  await lab.button('Control on networks').click();
  await card(page, /^Table 6.4/).click();
  await expect(page.getByLabel('Experiment status')).toHaveText('Done');
  await expectAccessible(page);
  const csv = String(await lab.download(lab.button('graphs-table-6.4 as CSV')));
  const [, ours, printed] = csv.split('\r\n')[1].split(',');
  expect(printed).toBe('33');

  await page.getByTitle('Open in the lab: 2, p = 0.1').click();
  await expect(lab.field('Title')).toHaveValue(/Erdős–Rényi/);
  await lab.solved();
  await expect(page.getByRole('tabpanel')).toContainText(`steps${ours} / 1`);
});
