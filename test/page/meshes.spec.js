import { solve } from '../../dist/lib/node.js';
import { expect, reference, test } from './lab.js';

const view = (page, name) => page.getByRole('application', { name: `${name} view` });

async function blankDomain(lab) {
  await lab.choose('Graph or mesh', 'drawn');
  await lab.button('Export figure: Mesh view').waitFor();
  lab.plan = view(lab.page, 'Mesh');
}

test('a domain with a hole is drawn, its boundaries are marked, and it is solved', async ({
  lab,
  page,
}) => {
  await blankDomain(lab);
  await expect(lab.status).toHaveText('Waiting for the drawing');
  await lab.click([330, 60], [640, 60], [640, 300], [480, 330], [330, 300], [330, 60]);
  const plain = await lab.cost();
  await lab.button('Circle').click();
  await lab.drag([480, 180], [530, 180]);
  await expect.poll(() => lab.cost()).not.toBe(plain);

  await lab.button('Boundary').click();
  await lab.click([480, 130]);
  await lab.type('Name', 'hole', lab.inspector);
  await lab.choose('Condition', 'neumann control');
  await lab.click([330, 180]);
  await lab.type('Name', '<b>inlet', lab.inspector);
  await lab.type('Value', 'y', lab.inspector);
  await lab.click([640, 180]);
  await lab.choose('Condition', 'free');
  const problem = await lab.problem();
  expect(problem.control).toEqual({ kind: 'neumann', on: ['hole'] });
  expect(problem.boundary).toEqual([
    { on: ['side 1', 'side 3', 'side 4'], dirichlet: 0 },
    { on: ['<b>inlet'], dirichlet: 'y' },
  ]);
  const cost = await lab.cost();
  expect(cost).toBeCloseTo((await solve(problem)).objective, 8);

  await lab.drag([640, 60], [300, 200]);
  await expect(page.getByRole('alert')).toContainText(/crosses or touches/);
  expect((await lab.problem()).domain.figures).toHaveLength(2);
  await lab.button('Undo').click();
  expect(await lab.cost()).toBe(cost);
  await lab.choose('Graph or mesh', 'disc');
  await expect(view(page, 'Target')).toBeVisible();
  await lab.button('Watch MINRES iterate').click();
  await expect(lab.summary('Solver')).toHaveText(/^MINRES/);
  await lab.button('Undo').click();
  await lab.button('Undo').click();
  expect(await lab.cost()).toBe(cost);
  await page.reload();
  expect(await lab.cost()).toBe(cost);
});

test('reference meshes give their cost, and methods that do not apply say why', async ({
  lab,
  page,
}) => {
  for (const name of [
    'mesh-general-operator',
    'mesh-tetrahedra',
    'mesh-cellwise',
    'graph-distributed',
    'mesh-neumann-control',
  ]) {
    await lab.load({ ...reference(name), title: name });
    expect(await lab.cost()).toBeCloseTo(reference('expected')[name].objective, 7);
  }
  await expect(
    page.getByRole('option', { name: /Reduced CG \(needs a reaction or a Dirichlet condition/ }),
  ).toBeDisabled();
  await lab.choose('Method', 'minres');
  await expect(
    page.getByRole('option', { name: 'Matching (is for distributed control)' }),
  ).toBeDisabled();
  await lab.choose('Preconditioner', 'S2');
  await lab.choose('Inner solves', 'amg');
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText(
    'MINRES + S2 + algebraic multigrid',
  );
  expect(await lab.cost()).toBeCloseTo(reference('expected')['mesh-neumann-control'].objective, 9);
});

test('every ready shape solves, with each kind of control', async ({ lab }) => {
  const costs = new Set();
  for (const shape of ['square', 'l-domain', 'disc', 'plate', 'cube']) {
    await lab.choose('Graph or mesh', shape);
    costs.add(await lab.cost());
    for (const kind of ['neumann', 'dirichlet']) {
      await lab.choose('Kind', kind);
      costs.add(await lab.cost());
    }
  }
  expect(costs.size).toBe(15);
});

test('side by side, the cameras are linked and hovering reads the field', async ({ lab, page }) => {
  await lab.choose('Graph or mesh', 'square');
  await lab.type('Target', 'x + 10*y');
  await lab.solved();
  const readCentre = async (name) => {
    await page.mouse.move(0, 0);
    await view(page, name).hover();
    const [x, y, value] = (await page.getByRole('tooltip').textContent())
      .match(/-?[\d.]+(e-\d+)?/g)
      .map(Number);
    return { x, y, value };
  };
  await lab.drag([100, 180], [160, 140], view(page, 'State'));
  const { x, y, value } = await readCentre('Target');
  expect(x).toBeLessThan(0.4);
  expect(value).toBeCloseTo(x + 10 * y, 2);
});

test('mesh fields export as vector figures and VTU, and studies run on them', async ({ lab }) => {
  await lab.load({ ...reference('mesh-cellwise'), title: 'cells' });
  await lab.solved();
  await lab.button('Export figure: State view').click();
  expect(String(await lab.download(lab.button('SVG')))).toMatch(
    /<path fill="#[0-9a-f]{6}".*State y/s,
  );
  expect((await lab.download(lab.button('PDF'))).toString('latin1')).not.toContain(
    '/Subtype /Image',
  );
  await lab.button('Close').click();
  const vtu = String(await lab.exported('Fields as VTU'));
  const cellValues = /<CellData>\n.*?>\n(.*?)</s.exec(vtu)[1].trim().split(/\s+/).map(Number);
  expect([cellValues.length, Math.max(...cellValues)]).toEqual([128, 4]);

  await lab.expectAccessible();
  await lab.run('Compare');
  expect((await lab.rows()).map((row) => [row[0], row[7]])).toEqual([
    ['MINRES + P2', 'converged'],
    ['MINRES + Matching', 'converged'],
  ]);
  await lab.run('Sweep');
  expect((await lab.rows())[0]).toEqual(['0.1', ...Array(3).fill(expect.stringMatching(/^\d+$/))]);
});

test('a solid is sliced and exported as PNG', async ({ lab, page }) => {
  await lab.choose('Graph or mesh', 'cube');
  await lab.solved();
  const pictures = new Set();
  for (const style of ['Slices', 'Isosurface', 'Outside']) {
    await lab.button(style).click();
    await lab.button('Export figure: State view').click();
    pictures.add((await lab.download(lab.button('PNG'))).toString('base64'));
    await lab.button('Close').click();
  }
  expect(pictures.size).toBe(3);
  await view(page, 'State').click();
  await expect(lab.inspector).toContainText(/Boundary (left|bottom|front)/);
});
