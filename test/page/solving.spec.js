import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { solve } from '../../dist/lib/node.js';
import { expect, needsDatasets, reference, test } from './lab.js';

const expected = reference('expected');

test('opens on a solved example, with its steps, fields and values', async ({ lab, page }) => {
  expect(await lab.cost()).toBeCloseTo((await solve(await lab.problem())).objective, 7);
  await expect(page.getByRole('figure', { name: 'Residuals' }).locator('.point')).toHaveCount(3);
  await expect(page.getByRole('list', { name: 'Marks' })).toContainText('At upper bound');
  await page.getByRole('button', { name: /^Step 1/ }).click();
  await expect(page.getByRole('list', { name: 'Marks' })).toHaveText('Control (20)');
  await page.getByRole('button', { name: /^Step 1/ }).click();
  for (const label of [
    'Target ȳ',
    'Misfit y − ȳ',
    'Adjoint p',
    'Controls u',
    'Bound multipliers μ',
  ]) {
    await lab.choose('Show', { label });
    await expect(page.getByRole('img', { name: label })).toBeVisible();
  }
});

test('every method gives the reference cost', async ({ lab }) => {
  await lab.load(reference('graph-loops-parallels-parts'));
  for (const method of ['direct', 'minres', 'gmres', 'auto']) {
    await lab.choose('Method', method);
    expect(await lab.cost()).toBeCloseTo(expected['graph-loops-parallels-parts'].objective, 6);
  }
});

test('a long solve streams, is cancelled, and the next one works', async ({ lab, page }) => {
  const cost = await lab.cost();
  await page.getByLabel('Live').uncheck();
  await lab.type('Intervals per edge', '8192');
  await lab.choose('Method', 'minres');
  await lab.choose('Preconditioner', 'none');
  await expect(page.getByText('Stale: the problem has changed since')).toBeVisible();
  await lab.button('Solve').click();
  await expect(lab.status).toHaveText(/Iteration \d\d/);
  await expect(page.getByRole('figure', { name: 'Residuals' })).toContainText('Iteration');
  await lab.button('Cancel').click();
  await expect(lab.status).toHaveText('Cancelled');
  await lab.type('Intervals per edge', '16');
  await lab.choose('Preconditioner', 'P2');
  await lab.button('Solve').click();
  expect(await lab.cost()).toBeCloseTo(cost, 7);
});

test('in live mode the last change wins, over a slow solve and over quick ones', async ({
  lab,
  page,
}) => {
  await lab.choose('Method', 'minres');
  await lab.choose('Preconditioner', 'none');
  await lab.type('Intervals per edge', '8192');
  await lab.choose('Method', 'auto');
  await lab.type('Intervals per edge', '8');
  for (const name of ['Control cost slider', 'Upper bound slider']) {
    for (let k = 0; k < 12; k++) await page.getByRole('slider', { name }).press('ArrowLeft');
  }
  const problem = await lab.problem();
  expect([problem.beta, problem.control.upper]).toEqual([0.00063, 1.28]);
  expect(await lab.cost()).toBeCloseTo((await solve(problem)).objective, 7);

  // In other units the cost may lie far outside the usual range, and the slider follows it.
  await lab.type('Control cost', '1e12');
  await page.getByRole('slider', { name: 'Control cost slider' }).press('ArrowLeft');
  expect((await lab.problem()).beta).toBe(7.9e11);
});

test('bad input is named beside its field, and the drawing stays', async ({ lab }) => {
  const cost = await lab.cost();
  for (const [name, text, message, good] of [
    ['Control cost', '0', /greater than 0/, '0,01'],
    ['Target', 'sin(', /does not parse/, '1'],
    ['Source', 'log(x)', /not finite at s = 0 on the edge from "1"/, '0.5'],
    ['Lower bound', '2', /above the upper bound 1.4 at vertex/, ''],
    ['Intervals per edge', '1e9', /too large for memory/, '16'],
  ]) {
    await lab.type(name, text);
    await expect(lab.field(name)).toHaveAccessibleDescription(message);
    await lab.expectSize(85, 148);
    await lab.type(name, good);
    expect(await lab.cost()).toBe(cost);
  }
});

test('every generator solves as it comes', async ({ lab }) => {
  const costs = new Set();
  for (const kind of [
    'star',
    'tree',
    'lattice',
    'honeycomb',
    'roads',
    'erdos-renyi',
    'preferential-attachment',
  ]) {
    await lab.choose('Graph or mesh', kind);
    costs.add(await lab.cost());
  }
  expect(costs.size).toBe(7);
});

test('Minnesota gives the reference cost, and takes geographic lengths', async ({ lab, page }) => {
  needsDatasets();
  await lab.load(reference('graph-minnesota'));
  expect(await lab.cost()).toBeCloseTo(expected['graph-minnesota'].objective, 5);
  await lab.choose('Lengths', 'geographic');
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText(
    'Edges of length zero are contracted',
  );
});

test('Facebook is laid out, solved, turned and picked', async ({ lab, page }) => {
  needsDatasets();
  await lab.load(reference('graph-facebook'));
  expect(await lab.cost()).toBeCloseTo(expected['graph-facebook'].objective, 3);
  await expect(page.getByText('Laying out')).toBeHidden({ timeout: 90_000 });
  const height = page.getByRole('application', { name: 'Height view' });
  const before = await height.screenshot();
  await lab.drag([20, 300], [120, 310], height);
  expect((await height.screenshot()).equals(before)).toBe(false);
  await lab.button('Select').click();
  await height.click();
  await expect(lab.inspector).toContainText(/Vertex \d+|Edge \d+/);
});

test('a site without the dataset asks for it, takes the archive and remembers it', async ({
  lab,
  page,
  context,
}) => {
  needsDatasets();
  await context.route('**/datasets/*', (route) =>
    route.fulfill({
      status: 404,
      contentType: 'text/plain',
      body: 'The publisher did not answer.',
    }),
  );
  await lab.load(reference('graph-facebook'));
  await expect(page.getByText(/this site: The publisher did not answer/)).toBeVisible();
  await expect(page.getByRole('link', { name: 'facebook_combined.txt.gz' })).toHaveAttribute(
    'href',
    /snap.stanford.edu/,
  );
  const drop = async (bytes) => {
    const dataTransfer = await page.evaluateHandle((base64) => {
      const transfer = new DataTransfer();
      transfer.items.add(
        new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], 'facebook (1).gz'),
      );
      return transfer;
    }, gzipSync(bytes).toString('base64'));
    await page.dispatchEvent('main', 'drop', { dataTransfer });
  };
  await drop('1 2\n');
  await expect(page.getByText(/has 1 edges, not 88234/)).toBeVisible();
  await drop(readFileSync('dist/lab/datasets/facebook_combined.txt'));
  await lab.solved();
  await page.reload();
  expect(await lab.cost()).toBeCloseTo(expected['graph-facebook'].objective, 3);
});
