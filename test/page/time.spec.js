import { unzipSync } from 'fflate';
import { solve } from '../../dist/lib/node.js';
import { expect, reference, test } from './lab.js';

const expected = reference('expected');

test('a problem in time plays under one colour scale, and gives a video and a series', async ({
  lab,
  page,
}) => {
  await lab.load(reference('graph-heat-bounds'));
  expect(await lab.cost()).toBeCloseTo(expected['graph-heat-bounds'].objective, 5);
  const slider = lab.slider('Time step');
  const bar = page.getByRole('img', { name: /^State y/ });
  await expect(slider).toHaveAttribute('aria-valuetext', 't = 1, step 12 of 12');
  await expect(bar).toHaveAccessibleName('State y, from 0 to 1.5');
  await slider.press('Home');
  await slider.press('ArrowRight');
  await expect(slider).toHaveAttribute('aria-valuetext', 't = 0.1667, step 2 of 12');
  await expect(bar).toHaveAccessibleName('State y, from 0 to 1.5');
  expect(String(await lab.exported('Fields as VTU'))).toMatch(/"TimeValue".*\n0\.16666/);
  expect(await lab.figure('Plan view')).toContain('>t = 0.1667<');
  await expect(page.getByRole('figure', { name: 'Controls over time' })).toContainText('bounds');

  await slider.press('Space');
  await expect(slider).not.toHaveValue('2');
  await lab.button('Pause').click();
  await lab.expectAccessible();

  const series = unzipSync(await lab.download(lab.button('VTU series')));
  expect(Object.keys(series)).toHaveLength(13);
  const video = await lab.download(lab.button('Video'));
  const played = await page.evaluate(async (base64) => {
    const element = Object.assign(document.createElement('video'), {
      src: `data:video/mp4;base64,${base64}`,
    });
    await new Promise((resolve) => (element.onloadeddata = resolve));
    const pictureAt = async (seconds) => {
      element.currentTime = seconds;
      await new Promise((resolve) => (element.onseeked = resolve));
      const pen = new OffscreenCanvas(320, 140).getContext('2d');
      pen.drawImage(element, 0, 0, 320, 140);
      return pen.getImageData(0, 20, 320, 100).data;
    };
    const [early, late] = [await pictureAt(0.1), await pictureAt(1.1)];
    const changed = early.filter((value, k) => Math.abs(value - late[k]) > 40).length;
    return { seconds: element.duration, changed };
  }, video.toString('base64'));
  expect(played.seconds).toBeCloseTo(2, 1);
  expect(played.changed).toBeGreaterThan(200);
});

test('time is switched on for a mesh, and its space-time picture follows a line', async ({
  lab,
  page,
}) => {
  await lab.load({ ...reference('heat-final'), time: undefined, solver: { method: 'minres' } });
  const steady = await lab.cost();
  await lab.tick('Time');
  await lab.type('Steps', '0');
  await expect(lab.panel.getByRole('alert')).toContainText('Must be at least 1');
  await lab.type('Steps', '20');
  await lab.choose('Rule of the cost', 'trapezoid');
  await lab.choose('Observed', 'final');
  await expect.poll(() => lab.cost()).toBeCloseTo(expected['heat-final'].objective, 5);
  await expect(page.locator('.statement')).toContainText('y(T)');
  await lab.type('Initial state', '1/x');
  await expect(lab.field('Initial state')).toHaveAccessibleDescription(/finite/);
  await lab.type('Initial state', 'x');

  await lab.tab('Profile');
  await expect(page.getByRole('figure', { name: 'Space and time' }).locator('image')).toBeVisible();
  await lab.type('From y', '3', page);
  await lab.type('To y', '3', page);
  await expect(page.getByText('The line misses the domain.')).toBeVisible();

  await lab.tab('Result');
  await lab.tick('Time');
  await expect.poll(() => lab.cost()).toBe(steady);
  await expect(lab.slider('Time step')).toHaveCount(0);
});

test('state bounds show each Newton step, and their preconditioners are compared', async ({
  lab,
  page,
}) => {
  const domain = { kind: 'box', cells: [12, 12] };
  const solver = { method: 'minres', preconditioner: 'matching' };
  await lab.load({ ...reference('state-2d'), domain, stateBounds: undefined, solver });
  await lab.solved();
  await lab.tick('State bounds');
  await lab.type('State at most', '0.1');
  await lab.type('Softness', '1e-5');
  const problem = await lab.problem();
  expect(problem.stateBounds).toEqual({ upper: 0.1, epsilon: 1e-5 });
  expect(problem.solver).toEqual({ method: 'minres' });
  const { objective, violation, outerIterations } = await solve(problem);
  expect(await lab.cost()).toBeCloseTo(objective, 8);
  expect(Number(await lab.summary('Largest violation').textContent()) / violation).toBeCloseTo(1);

  const marks = page.getByRole('list', { name: 'Marks' });
  await expect(marks).toContainText('State at upper bound');
  await expect(lab.slider('Step')).toHaveAttribute('max', String(outerIterations - 1));
  await lab.slider('Step').press('Home');
  await expect(page.getByText('Showing Newton step 1, not the answer.')).toBeVisible();
  await expect(marks).not.toContainText('State at upper bound');
  await lab.slider('Step').press('End');
  await lab.choose('Show', 'stateMultiplier');
  const top = Number((violation / 1e-5).toPrecision(4));
  await expect(page.getByRole('img', { name: /^State mult/ })).toHaveAccessibleName(
    `State multiplier λ, from -${top} to ${top}`,
  );
  await lab.expectAccessible();

  await lab.run('Compare');
  expect(await lab.column('Outcome')).toEqual(
    ['S0', 'S1', 'S2'].map((name) => [`MINRES + ${name}`, 'converged']),
  );
  await lab.run('Spectra');
  expect(await lab.rows()).toHaveLength(3);
  await lab.tab('Sweep');
  await lab.choose('Rows', 'epsilon');
  await lab.choose('Columns', 'none');
  await lab.choose('In the cells', 'violation');
  await lab.run('Sweep');
  const violations = (await lab.rows()).map((row) => Number(row[1]));
  expect(violations.at(-1)).toBeLessThan(violations[0] / 10);
});
