import { readFileSync } from 'node:fs';
import { solve } from '../../dist/lib/node.js';
import { expect, test } from './lab.js';

const STREETS = 'from;to;length;weight\na;b;200,5;1\nb;a;200,5;1\nb;c;300;2\nx;y;100;3\n';
const SQUARE =
  'OFF\n5 4 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n.5 .5 0\n3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n';

test('a graph file is previewed, imported and solved', async ({ lab, page }) => {
  await lab.load(STREETS, 'streets.csv');
  const dialog = page.getByRole('dialog', { name: 'Import streets.csv' });
  await expect(dialog).toContainText('both directions are merged: 1.');
  await dialog.getByLabel('Keep only the largest component').check();
  await dialog.getByLabel('Rescale: divide lengths by 200').check();
  await expect(dialog).toContainText('You get 3 vertices and 2 edges.');
  await lab.button('Import').click();
  await lab.expectSize(3, 2);
  await lab.solved();
});

test('a pasted edge list may be cancelled, and the work stays', async ({ lab, page }) => {
  const cost = await lab.cost();
  await page.evaluate(`{
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', '1 2\\n2 3');
    dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
  }`);
  await expect(page.getByRole('dialog')).toContainText('You get 3 vertices and 2 edges.');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  expect(await lab.cost()).toBe(cost);
});

test('a mesh file is imported, and written with its boundary names', async ({ lab, page }) => {
  await lab.load(SQUARE, 'square.off');
  await lab.button('Import').click();
  await expect(lab.field('Title')).toHaveValue('square');
  await lab.solved();
  await lab.button('Export').click();
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: /Mesh as Gmsh/ }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toContain('1 4 "side 4"');
});

test('a problem file takes the mesh that it names, and no other', async ({ lab, page }) => {
  const problem = JSON.stringify({
    version: 1,
    domain: { kind: 'file', path: 'meshes/square.off' },
    equation: { reaction: 1 },
    control: { kind: 'distributed' },
    target: 1,
    beta: 1,
  });
  const drop = async (files) => {
    await lab.button('Open').click();
    await page.locator('input[type=file]').setInputFiles(
      Object.entries(files).map(([name, text]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(text),
      })),
    );
  };
  await drop({ 'wrong.json': problem, 'other.off': SQUARE });
  await expect(page.getByRole('alert')).toContainText('drop meshes/square.off together');
  await drop({ 'right.json': problem, 'other.txt': '1 2', 'square.off': SQUARE });
  await expect(lab.field('Title')).toHaveValue('right');
  expect(await lab.cost()).toBeCloseTo(0.25, 8);
});

const awkward = (name) => [readFileSync(`test/formats/awkward/${name}`, 'utf8'), name];

test('a table that is refused is read once its ends are chosen', async ({ lab, page }) => {
  await lab.load('size,flow,p,q\n0.5,1.5,0.1,0.2\n0.7,2.5,0.2,0.3\n', 'odd.csv');
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('alert')).toContainText('does not look like an edge list');
  await expect(dialog.getByRole('region', { name: 'First rows of odd.csv' })).toContainText('2.5');
  await lab.choose('From', 'p');
  await lab.choose('To', 'q');
  await lab.choose('Length', 'size');
  await expect(dialog).toContainText('You get 3 vertices and 2 edges.');
  await expect(lab.summary('Total length')).toHaveText('1.2');
  await expect(dialog.getByRole('img', { name: 'Picture of the file' })).toBeVisible();
  await lab.expectAccessible();
});

test('a pipe’s diameter is used in a coefficient, and is there after a reload', async ({
  lab,
  page,
}) => {
  await lab.load(...awkward('edgedata-a.inp'));
  await lab.button('Import').click();
  await lab.expectSize(4, 3);
  const first = await lab.cost();
  await lab.type('Diffusion', '1e4*diameter^2');
  await expect.poll(() => lab.cost()).not.toBe(first);
  const cost = await lab.cost();
  await page.reload();
  await expect(lab.field('Diffusion')).toHaveValue('1e4*diameter^2');
  expect(await lab.cost()).toBe(cost);
});

test('two materials of a Gmsh file get their conductivities, and one is controlled', async ({
  lab,
  page,
}) => {
  await lab.load(...awkward('region-a.msh'));
  await page.getByRole('radio', { name: /a material for each region/ }).check();
  await lab.button('Import').click();
  await lab.type('k_heater', '50');
  await lab.type('k_plate', '2');
  const posed = await lab.problem();
  expect(posed.control).toEqual({ kind: 'distributed', region: 'heater' });
  const { objective } = await solve({ ...posed, equation: { diffusion: '50*heater + 2*plate' } });
  await expect.poll(() => lab.cost()).toBeCloseTo(objective, 7);
});
