import { solve } from '../../dist/lib/node.js';
import { expect, reference, test } from './lab.js';

test('a flow is shown without and with its control, and its sides are set by a choice', async ({
  lab,
  page,
}) => {
  await lab.load(reference('flow/stokes-cavity'));
  await expect
    .poll(() => lab.cost())
    .toBeCloseTo(reference('flow/expected')['stokes-cavity'].objective, 8);
  await expect(page.getByRole('img', { name: /^Speed/ })).toHaveCount(2);
  expect(await lab.figure('Without control view')).toContain('>Wall<');

  await page.getByText('Boundaries', { exact: true }).click();
  await page.getByRole('button', { name: /^left/ }).click();
  await lab.choose('Condition', 'inflow');
  await expect(lab.panel).toContainText('an imbalance of 0.6667');
  await page.getByRole('button', { name: /^right/ }).click();
  await lab.choose('Condition', 'free');
  const problem = await lab.problem();
  expect(problem.boundary.at(-1)).toEqual({ on: ['left'], dirichlet: ['4*y*(1 - y)', 0] });
  const { objective } = await solve(problem);
  await expect.poll(() => lab.cost()).toBeCloseTo(objective, 8);
});
