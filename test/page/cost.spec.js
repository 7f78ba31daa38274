import { expect, reference, test } from './lab.js';

async function addToCost(lab, name) {
  await lab.button('Add to the cost').click();
  await lab.page.getByRole('menuitem', { name }).click();
}

async function placeAt(page, ...shares) {
  const layer = page.getByTestId('placing').first();
  const { width, height } = await layer.boundingBox();
  for (const [x, y] of shares)
    await layer.click({ position: { x: width / 2 + x * height, y: height / 2 - y * height } });
  await page.keyboard.press('Escape');
}

test('heaters and sensors are placed, dragged, read from a table and suggested', async ({
  lab,
  page,
}) => {
  await lab.load({
    ...reference('data/cost-sparse'),
    title: 'Plate',
    control: { kind: 'distributed' },
    beta: 1e-4,
  });
  await lab.solved();
  await lab.choose('Kind', 'actuators');
  await placeAt(page, [-0.1, 0.1], [0.1, -0.1]);
  const before = await lab.cost();
  const source = page.getByRole('button', { name: /^Point source 2 at .*u = / }).first();
  const { x, y } = await source.boundingBox();
  await page.mouse.move(x + 12, y + 12);
  await page.mouse.down();
  await page.mouse.move(x + 32, y + 22, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => lab.cost()).not.toBe(before);
  await lab.button('Undo').click();
  await expect.poll(() => lab.cost()).toBe(before);

  await addToCost(lab, /^Sensors from CSV/);
  const table = page.getByRole('dialog').getByRole('textbox');
  await table.fill('x,y,T\n0.3,0.4,1\n2,0.5,2');
  await expect(page.getByRole('alert')).toContainText('(2, 0.5) lies outside the mesh');
  await table.fill('x,y,T\n0.3,0.4,1\n0.8,0.5,2');
  await lab.button('Add the sensors').click();
  await lab.button('Remove the target').click();
  await expect(
    page.getByRole('button', { name: /^Sensor 2 at \(0.8, 0.5\): [\d.]+ for 2$/ }),
  ).toBeVisible();
  await expect(lab.summary('Observation 1 part')).toHaveText(/\d/);
  await lab.expectAccessible();
  expect(await lab.figure('State view')).toContain('Point source');
  await lab.button('Sensors as a table').click();
  expect(await lab.column('Measured')).toEqual([
    ['1', '1'],
    ['2', '2'],
  ]);
  await page.keyboard.press('Escape');

  await lab.tab('Suggest');
  await lab.type('Controls', '2', page);
  await lab.run('Suggest');
  const suggested = Number((await lab.column('Greedy')).at(-1)[1]);
  await lab.button('Use these 2 controls').click();
  await expect.poll(async () => (await lab.cost()) / suggested).toBeCloseTo(1, 2);
});

test('a graph gets a nonlinear term and sparsity, and is solved without its control', async ({
  lab,
  page,
}) => {
  const problem = reference('data/nonlinear-graph');
  await lab.load({ ...problem, equation: {} });
  await lab.button('Add').click();
  await page.getByRole('menuitem', { name: /^Nonlinear term/ }).click();
  await lab.type('Nonlinear', problem.equation.nonlinear);
  const { objective } = reference('data/expected')['nonlinear-graph'];
  await expect.poll(() => lab.cost()).toBeCloseTo(objective, 6);
  await expect(lab.summary('A local minimum; curvature')).toHaveText(/^0\.\d+$/);
  await lab.button('Export figure: Newton steps').waitFor();

  await lab.choose('Kind', 'none');
  await expect(lab.summary('Control part')).toHaveCount(0);
  await lab.choose('Kind', 'dirichlet');
  await expect.poll(() => lab.cost()).toBeCloseTo(objective, 6);

  await addToCost(lab, /^Sparsity/);
  await lab.type('Sparsity', '100');
  await expect(page.getByRole('list', { name: 'Marks' })).toContainText('Control is zero');
  await lab.tab('Trade-off');
  await lab.choose('Over', 'sparsity');
  await lab.run('Trade-off');
  const inUse = (await lab.column('In use')).map(([, count]) => count);
  expect([inUse[0], inUse.at(-1)]).toEqual(['0', '4']);
});
