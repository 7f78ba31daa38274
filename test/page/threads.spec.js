// FETI-DP's workers, which the page starts for the solving worker.
import { expect, reference, test, withoutWebGL } from './lab.js';

const PROBLEM = {
  ...reference('mesh-poisson-q1'),
  solver: { method: 'feti-dp', subdomains: 16, workers: 2 },
};

const isThread = (worker) => worker.url().includes('subdomains');
const threads = (page) => page.workers().filter(isThread);

/** It runs for minutes, which leaves time to interfere. */
const SLOW = {
  ...reference('elasticity-square'),
  domain: { kind: 'box', cells: [192, 192], element: 'P1' },
  solver: { method: 'feti-dp', preconditioner: 'none', krylov: 'qmr', subdomains: 16, workers: 2 },
};

test('two threads find the answer, and end with the solve', async ({ lab, page }) => {
  const started = [];
  page.on('worker', (worker) => isThread(worker) && started.push(worker));
  await lab.load(PROBLEM);
  await expect.poll(() => started.length).toBe(2);
  expect(await lab.cost()).toBeCloseTo(reference('expected')['mesh-poisson-q1'].objective, 6);
  await expect.poll(() => threads(page).length).toBe(0);
});

test('cancelling ends the threads, and one that is closed ends the solve', async ({
  lab,
  page,
}) => {
  // Without a graphics card, drawing this mesh beside two busy threads blocks the page for many seconds.
  await page.evaluate(withoutWebGL);
  await lab.load(SLOW);
  await expect.poll(() => threads(page).length).toBe(2);
  await lab.button('Cancel').click();
  await expect.poll(() => threads(page).length).toBe(0);

  await lab.button('Solve').click();
  await expect.poll(() => threads(page).length).toBe(2);
  const watched = () => page.evaluate(async () => (await navigator.locks.query()).pending.length);
  await expect.poll(watched).toBe(2);
  await threads(page)[1].evaluate(() => void setTimeout(() => self.close()));
  await expect(page.getByText(/worker \d of 2 failed: it was closed/).first()).toBeVisible();
  await expect.poll(() => threads(page).length).toBe(0);
});
