import { expect, test } from './lab.js';

test('three preconditioners race to the same answer', async ({ lab, page }) => {
  await lab.run('Compare');
  const rows = await lab.rows();
  expect(rows.map(([name]) => name)).toEqual(['MINRES + P1', 'MINRES + P2', 'MINRES + P3']);
  for (const row of rows) expect([row[7], Number(row[6]) < 1e-8]).toEqual(['converged', true]);
  await expect(
    page.getByRole('figure', { name: 'Comparison' }).locator('.scatterlayer .trace'),
  ).toHaveCount(2 * 3 + 1); // Two norms of each, and the marks of the active-set steps.
  await expect(page.getByText(/cores shared/)).toBeVisible();
  await lab.choose('Against', 'seconds');
  await expect(page.getByRole('figure', { name: 'Comparison' })).toContainText('Seconds');
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes('engine')).length)
    .toBe(1);
});

test('a sweep fills its table, and a long one can be stopped', async ({ lab, page }) => {
  await lab.tab('Sweep');
  await lab.type('Row values', '0.1 0.001', page);
  await lab.type('Column values', '2, 4, 8', page);
  await lab.run('Sweep');
  const counts = Array(3).fill(expect.stringMatching(/^\d+$/));
  expect(await lab.rows()).toEqual([
    ['0.1', ...counts],
    ['0.001', ...counts],
  ]);
  expect(String(await lab.download(lab.button('Sweep as CSV')))).toMatch(
    /^\ufeffβ,Intervals 2,Intervals 4,Intervals 8\r\n0.1,\d+/,
  );
  expect(String(await lab.download(lab.button('Sweep as LaTeX')))).toMatch(
    /\$\\beta\$ & Intervals 2/,
  );

  await lab.type('Column values', '2 16384', page);
  await lab.choose('Solver', 'MINRES + None');
  await lab.button('Run').click();
  await expect.poll(async () => (await lab.rows())[0][1]).toMatch(/\d/);
  await lab.button('Stop').click();
  await expect(page.getByLabel('Sweep status')).toHaveText('Stopped');
  expect((await lab.rows())[0][2]).toBe('');
});

test('spectra, convergence and the trade-off show what theory says', async ({ lab }) => {
  await lab.run('Spectra');
  expect((await lab.rows())[0]).toEqual([
    'Ideal',
    '4,590',
    '0.618',
    '1.618',
    '2.62e+0',
    'Lanczos estimate',
  ]);
  await lab.run('Convergence');
  const last = (await lab.rows()).at(-1);
  expect([last[3], last[5], last[7]]).toEqual(['2.00', '2.00', '1.00']);
  await lab.run('Trade-off');
  const misfits = (await lab.rows()).map((row) => Number(row[1]));
  expect(misfits).toEqual(misfits.toSorted((a, b) => b - a));
  expect(misfits[0]).toBeGreaterThan(2 * misfits.at(-1));
});
