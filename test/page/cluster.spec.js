import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { lacksPetsc, NEEDS_PETSC, solveOnTwoRanks } from '../support/petsc.js';
import { expect, reference, test } from './lab.js';

async function loadAnswer(lab, file) {
  await lab.button('Export').click();
  const chooser = lab.page.waitForEvent('filechooser');
  await lab.page.getByRole('button', { name: /^Load PETSc/ }).click();
  await (await chooser).setFiles(file);
}

async function exportFor(lab, name, folder) {
  await lab.load({ ...reference(name), title: name });
  await lab.solved();
  mkdirSync(folder, { recursive: true });
  for (const [file, bytes] of Object.entries(unzipSync(await lab.exported('System for PETSc'))))
    writeFileSync(join(folder, file), bytes);
}

test('an answer is judged by its residual, and one of the wrong size is refused', async ({
  lab,
  page,
}, { outputDir }) => {
  await exportFor(lab, 'graph-star', outputDir);
  // The right-hand side has the right size, and is no solution.
  await loadAnswer(lab, join(outputDir, 'rhs.dat'));
  await expect(page.getByRole('alert')).toContainText('does not solve this problem');
  await expect(lab.status).toHaveText(/^Not converged/);
  await lab.button('Solve').click();
  expect(await lab.cost()).toBeCloseTo(reference('expected')['graph-star'].objective, 8);

  await lab.load({ ...reference('graph-two-bounds'), title: 'Another' });
  const cost = await lab.cost();
  await loadAnswer(lab, join(outputDir, 'rhs.dat'));
  await expect(page.getByRole('dialog')).toContainText(/has 92 entries.* has \d+ unknowns/);
  expect(await lab.cost()).toBe(cost);
});

test('PETSc’s answer to the exported system is shown', async ({ lab, page }, { outputDir }) => {
  test.skip(lacksPetsc, NEEDS_PETSC);
  await exportFor(lab, 'heat-bounds', outputDir);
  expect(solveOnTwoRanks(outputDir).converged).toBe(true);
  await loadAnswer(lab, join(outputDir, 'answer.dat'));
  await expect(page.getByText(/answer.dat, which solves this problem/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('loaded');
  expect(await lab.cost()).toBeCloseTo(reference('expected')['heat-bounds'].objective, 8);
});
