import { expect } from '@playwright/test';
import { Lab, reference, test } from './lab.js';

test('a copy of matching is edited, raced, swept, kept, shared and tabled', async ({
  lab,
  page,
  browser,
}) => {
  await lab.load(reference('mesh-box-bounds'));
  await lab.tab('Workbench');
  await lab.button('Edit a copy: Matching').click();
  const editor = page.getByRole('textbox', { name: 'Expression' });
  const verdict = page.locator('#editor-verdict');
  await expect(page.getByRole('img', { name: /blocks and their entries/ })).toBeVisible();

  const text = `theta = 2\n${(await editor.inputValue()).replace('Gamma', 'theta*Gamma')}`;
  await editor.fill(text.replace('beta*N', 'beta*K'));
  await expect(verdict).toContainText('Block 2 must be controls × controls');
  await expect(page.locator('.editor mark')).toHaveText('beta*K');
  await editor.fill(text);
  await expect(verdict).toContainText('suits MINRES and GMRES');
  await expect(page.getByRole('group', { name: 'Typeset' })).toContainText('θ');
  await lab.expectAccessible();

  await lab.button('Race it').click();
  await expect(page.getByLabel('Comparison status')).toHaveText('Done');
  expect(await lab.column('Outcome')).toEqual([
    ['MINRES + My matching', 'converged'],
    ['MINRES + Matching', 'converged'],
  ]);
  await expect(page.getByRole('figure', { name: 'Comparison' })).toContainText(
    'An active-set step ends',
  );

  await lab.tab('Sweep');
  await lab.choose('Rows', 'preconditioner.theta');
  await lab.choose('Columns', 'none');
  await lab.choose('Against', 'MINRES + Matching');
  await lab.run('Sweep');
  const countsOf = async (name) =>
    (await lab.column(`MINRES + ${name}`)).map(([, count]) => Number(count));
  const [own, builtIn] = [await countsOf('My matching'), await countsOf('Matching')];
  expect(new Set(builtIn).size).toBe(1);
  expect(new Set(own).size).toBeGreaterThan(2);
  // The third row has theta = 2, and the second theta = 1.
  expect(Math.abs(own[1] / builtIn[1] - 1)).toBeLessThan(0.2);

  await page.reload();
  await lab.tab('Sweep');
  await expect(page.getByLabel('Sweep status')).toHaveText('Done');
  expect(await countsOf('My matching')).toEqual(own);
  const latex = await lab.download(lab.button('Sweep as LaTeX'));
  expect(latex.toString()).toContain('MINRES + My matching');

  await lab.button('Share').click();
  await expect(lab.field('Link')).toHaveValue(/#p=/);
  const stranger = new Lab(await browser.newPage());
  await stranger.page.goto(await lab.field('Link').inputValue());
  await stranger.solved();
  await stranger.tab('Workbench');
  await expect(stranger.field('Expression')).toHaveValue(text);
  await stranger.page.close();
});
