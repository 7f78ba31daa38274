import { solve } from '../../dist/lib/node.js';
import { expect, reference, test } from './lab.js';

const square = reference('elasticity-square');
const { objective } = reference('expected')['elasticity-square'];

test('a scalar problem becomes the paper’s elastic one, with clamped and loaded sides', async ({
  lab,
  page,
}) => {
  await lab.load({ ...reference('mesh-poisson-q1'), domain: square.domain, mass: undefined });
  await lab.solved();
  await lab.choose('Physics', 'elasticity');
  await expect.poll(() => lab.cost()).toBeCloseTo(objective, 8);
  await lab.slider('Scale of the displacements').fill('2');
  const figure = await lab.figure('Reached view');
  for (const text of ['Von Mises stress', 'Clamped', 'Displacements × 2'])
    expect(figure).toContain(`>${text}<`);

  await lab.type('Poisson’s ratio', '0.5');
  await expect(lab.field('Poisson’s ratio')).toHaveAccessibleDescription(/below 0.5/);
  await lab.type('Poisson’s ratio', '0.25');
  await lab.type('Target y', '1/y');
  await expect(lab.field('Target y')).toHaveAccessibleDescription(/finite/);
  await expect(lab.field('Target x')).toHaveAttribute('aria-invalid', 'false');
  await lab.type('Target y', '-y');

  await page.getByText('Boundaries', { exact: true }).click();
  await page.getByRole('button', { name: /^left/ }).click();
  await lab.choose('Condition', 'neumann');
  await expect(lab.panel).toContainText('Nothing holds the body');
  await lab.type('Traction y', '-0.1', lab.inspector);
  await page.getByRole('button', { name: /^bottom/ }).click();
  await lab.choose('Condition', 'dirichlet');
  await lab.type('Upper bound x', '0.5');
  const problem = await lab.problem();
  expect(problem.boundary).toEqual([
    { on: ['left'], neumann: [0, -0.1] },
    { on: ['bottom'], dirichlet: 0 },
  ]);
  expect(problem.control.upper).toEqual([0.5, 0.5]);
  expect(await lab.cost()).toBeCloseTo((await solve(problem)).objective, 8);
  await lab.expectAccessible();

  await lab.choose('Physics', 'scalar');
  await expect(lab.button('Export figure: State view')).toBeVisible();
  await lab.solved();
});

test('FETI-DP shows its jumps closing, is compared and swept, and its workers end', async ({
  lab,
  page,
}) => {
  await lab.load(square);
  await lab.solved();
  await lab.choose('Method', 'feti-dp');
  await lab.type('Subdomains', '999');
  await expect(lab.field('Subdomains')).toHaveAccessibleDescription(/more subdomains/);
  await lab.type('Workers', '2');
  await lab.type('Subdomains', '4 x 2');
  await expect(lab.summary('Iterations / subdomains')).toHaveText(/^\d+ \/ 8$/);
  expect(await lab.cost()).toBeCloseTo(objective, 8);

  await expect(lab.button('Export figure: Subdomains view')).toBeVisible();
  const slider = lab.slider('Jumps at iteration');
  const largestJump = async () =>
    Number((await slider.getAttribute('aria-valuetext')).split(' ').at(-1));
  const closed = await largestJump();
  await lab.choose('Show', 'state');
  await slider.press('Home');
  expect(await largestJump()).toBeGreaterThan(1e6 * closed);
  expect(await lab.figure('Mesh view')).toContain('>Iteration 0<');

  await lab.tab('Compare');
  await page.getByRole('group', { name: 'Dirichlet' }).getByLabel('QMR').check();
  await lab.run('Compare');
  expect(await lab.column('Outcome')).toEqual(
    ['None + GMRES', 'Dirichlet + GMRES', 'Lumped + GMRES', 'Dirichlet + QMR'].map((name) => [
      `FETI-DP + ${name}`,
      'converged',
    ]),
  );
  await lab.tab('Sweep');
  await lab.choose('Rows', 'subdomains');
  await lab.type('Row values', '4', page);
  await lab.choose('Columns', 'ratio');
  await lab.run('Sweep');
  expect(await lab.rows()).toEqual([['4', ...Array(3).fill(expect.stringMatching(/^\d+$/))]]);

  await lab.choose('Method', 'direct');
  await lab.solved();
  const scripts = () => page.workers().map((worker) => /(\w+)-[\w-]{8}\.js/.exec(worker.url())[1]);
  await expect.poll(() => scripts().sort()).toEqual(['domain', 'engine']);
});
