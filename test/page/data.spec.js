import { expect, test } from './lab.js';

async function add(lab, name) {
  await lab.button('Add').click();
  await lab.page.getByRole('menuitem', { name }).click();
}

async function drop(lab, target, text) {
  const dataTransfer = await lab.page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'table.csv'));
    return transfer;
  }, text);
  await target.dispatchEvent('drop', { dataTransfer });
}

test('a parameter is made from a formula, suggested, renamed and slid', async ({ lab, page }) => {
  const before = await lab.cost();
  await lab.type('Reaction', 'decay');
  await lab.button('Add "decay" as a parameter').click();
  await expect(lab.field('decay')).toHaveValue('1');

  await lab.button('Settings of decay').click();
  await lab.type('Name', '<b>$x$');
  await expect(lab.field('Reaction')).toHaveValue('data("<b>$x$")');
  await lab.field('Source').fill('0.5*');
  await page.keyboard.press('ArrowDown');
  await expect(page.getByRole('option', { selected: true, name: '<b>$x$' })).toBeVisible();
  await lab.expectAccessible();
  await page.keyboard.press('Enter');
  await expect(lab.field('Source')).toHaveValue('0.5*data("<b>$x$")');
  await page.keyboard.press('Enter');

  const slider = lab.slider('<b>$x$ slider');
  const { width, height } = await slider.boundingBox();
  await lab.drag([width / 2, height / 2], [width + 20, height / 2], slider);
  await expect(lab.field('<b>$x$')).toHaveValue('2');
  await expect(lab.field('Slider to')).toHaveValue('2');
  await expect.poll(() => lab.cost()).not.toBe(before);
  await lab.button('Undo').click();
  await expect(lab.field('<b>$x$')).toHaveValue('1');
  await expect.poll(() => lab.cost()).toBeCloseTo(before, 7);
});

test('a graph takes a dropped CSV, a table in time and a Robin vertex', async ({ lab, page }) => {
  const dialog = page.getByRole('dialog');
  await add(lab, 'Columns from CSV');
  await drop(lab, dialog, 'id;__proto__\n1;0,5\n1;2');
  await expect(dialog.getByRole('alert')).toHaveText('Line 3: "1" was already given in line 2.');
  await drop(lab, dialog, 'id;__proto__;<b>\n1;0,5;1\n2;2;3\nnowhere;1;1');
  await expect(dialog).toContainText('"nowhere" in line 4');
  await lab.button('Join the matched rows').click();
  await expect(lab.panel).toContainText('__proto__ on vertices, 0.5 to 2, 83 missing');
  await lab.choose('Show', { label: '<b>' });
  expect(await lab.figure('Plan view')).toContain('>&lt;b&gt;</text>');

  await lab.plan.press('Control+a');
  await lab.type('__proto__', '4', lab.inspector);
  await expect(lab.panel).toContainText('__proto__ on vertices, 4');
  await lab.panel.getByText('More', { exact: true }).first().click();
  await lab.type('Find vertex', '1');
  await lab.choose('Role', 'robin');
  await lab.type('Flux', '__proto__', lab.inspector);
  await expect(page.getByRole('list', { name: 'Marks' })).toContainText('Robin');

  await lab.type('Intervals per edge', '2');
  await lab.tick('Time');
  await lab.button('Add').press('Enter');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await dialog.locator('textarea').fill('0 0\n1 2');
  await lab.button('Add the table').click();
  await expect(lab.button('Add')).toBeFocused();
  await lab.type('Target', 'signal');
  await add(lab, 'Capacity');
  await expect(lab.field('Capacity')).toBeFocused();
  await lab.type('Capacity', '2');
  await lab.solved();
  expect(await lab.problem()).toMatchObject({
    series: { signal: { t: [0, 1], values: [0, 2] } },
    equation: { capacity: 2 },
    boundary: [{ on: ['1'], robin: 1, neumann: '__proto__' }],
    target: 'signal',
  });
});

test('a mesh has cells to edit while it does not solve, and a hole becomes a region', async ({
  lab,
  page,
}) => {
  await lab.load({
    version: 1,
    domain: { kind: 'box', cells: [3, 3], cellData: { k: [1, 1, 1, 1, null, 2, 2, 2, 2] } },
    equation: { diffusion: 'k' },
    boundary: [{ on: 'all', robin: 1 }],
    control: { kind: 'distributed' },
    target: 1,
    beta: 0.01,
  });
  await expect(lab.status).toHaveText('Not solved');
  await lab.choose('Show', { label: 'k' });
  await lab.button('Export figure: Mesh view').waitFor();
  await page.getByRole('application', { name: 'Mesh view' }).click();
  await expect(lab.inspector.getByRole('heading')).toHaveText('Cell 4');
  await lab.type('k', '5', lab.inspector);
  await lab.solved();
  await lab.type('Cells in x', '6');
  await expect(lab.panel).toContainText('18 cells');
  await expect(lab.panel).toContainText('k on cells, 1 to 5');

  await lab.choose('Graph or mesh', 'plate');
  await lab.panel.getByText('Boundaries').click();
  await lab.panel.getByRole('button', { name: /^hole/ }).click();
  await lab.choose('Inside', 'region');
  await lab.type('Diffusion', '1 + 9*region');
  await lab.type('Region', 'core', lab.inspector);
  await expect(lab.field('Diffusion')).toHaveValue('1 + 9*core');
  await expect(page.getByRole('list', { name: 'Marks' })).toContainText('Region outline');
  await lab.solved();
});
