// FETI-DP's workers, which the solving worker starts.
import { expect, reference, test } from './lab.js';

const problemWith = (solver, changes = {}) => ({
  ...reference('mesh-poisson-q1'),
  title: JSON.stringify(solver),
  ...changes,
  solver: { method: 'feti-dp', subdomains: 16, workers: 2, ...solver },
});

/** Thousands of iterations, which hardly gain anything. */
const endless = problemWith(
  { preconditioner: 'none', restart: 2, maxIterations: 1e5, tolerance: 1e-14 },
  { domain: { kind: 'box', cells: [160, 160] } },
);

const isThread = (worker) => worker.url().includes('subdomains');
const threads = (page) => page.workers().filter(isThread);

test('two threads find the answer, and end with the solve', async ({ lab, page }) => {
  const started = [];
  page.on('worker', (worker) => isThread(worker) && started.push(worker));
  await lab.load(problemWith({}));
  await expect.poll(() => started.length).toBe(2);
  expect(await lab.cost()).toBeCloseTo(reference('expected')['mesh-poisson-q1'].objective, 6);
  await expect.poll(() => threads(page).length).toBe(0);
});

test('a thread that is closed ends the solve with an error', async ({ lab, page }) => {
  await lab.load(endless);
  await expect.poll(() => threads(page).length).toBe(2);
  await expect(lab.status).toContainText(/iteration/i);
  await threads(page)[1].evaluate(() => void setTimeout(() => self.close()));
  await expect(page.getByText(/worker \d of 2 failed: it was closed/).first()).toBeVisible();
  await expect.poll(() => threads(page).length).toBe(0);
});

test('cancelling ends the threads', async ({ lab, page }) => {
  await lab.load(endless);
  await expect.poll(() => threads(page).length).toBe(2);
  await lab.button('Cancel').click();
  await expect.poll(() => threads(page).length).toBe(0);
});
