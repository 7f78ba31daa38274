import { expect, Lab, reference, test } from './lab.js';

const saved = (page) => expect(page.getByRole('banner')).toContainText('Saved in this browser');

test('a damaged link or file is refused, and the work stays', async ({ lab, page }) => {
  await lab.type('Target', '2');
  const cost = await lab.cost();
  await lab.button('Share').click();
  await expect(lab.field('Link')).toHaveValue(/#p=/);
  const link = await lab.field('Link').inputValue();
  await page.keyboard.press('Escape');
  await page.goto(link.slice(0, -9));
  await expect(page.getByText('The link was not opened: it is damaged or cut off.')).toBeVisible();
  await lab.load('{"version": 1,\n"beta": }', 'broken.json');
  await expect(page.getByText(/broken.json was not opened: line 2/)).toBeVisible();
  expect(await lab.cost()).toBe(cost);
});

test('a problem too long for a link is offered as a file', async ({ lab, page }) => {
  const vertices = Array.from({ length: 900 }, (_, v) => ({
    id: `${v}`,
    x: Math.sin(v),
    y: Math.cos(v * v),
  }));
  const edges = vertices.slice(1).map(({ id }, v) => ({ from: `${v}`, to: id }));
  await lab.load({
    ...reference('graph-star'),
    domain: { kind: 'graph', vertices, edges },
    control: { kind: 'dirichlet', on: ['0'] },
  });
  await lab.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('too large for a link');
  expect(JSON.parse(await lab.download(lab.button('Save as file'))).domain.vertices).toEqual(
    vertices,
  );
});

test('two tabs on one problem both keep their changes', async ({ lab, page, context }) => {
  await lab.type('Target', '2');
  await saved(page);
  const other = await new Lab(await context.newPage()).open();
  await expect(other.field('Target')).toHaveValue('2');
  await other.type('Target', '3');
  await other.page.reload();
  await lab.type('Target', '4');
  await expect(page.getByText(/Another tab has changed this problem/)).toBeVisible();
  await page.reload();
  await expect(lab.field('Target')).toHaveValue('4');
  await lab.button('Open').click();
  await page
    .getByRole('region', { name: 'Saved in this browser' })
    .getByRole('button', { name: /^L-shaped/ })
    .last()
    .click();
  await expect(lab.field('Target')).toHaveValue('3');
});

test('full storage is said, and the file is offered', async ({ lab, page }) => {
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`ballast ${size}`, 'x'.repeat(size));
      } catch {
        // Full for this size; go on with a smaller one.
      }
    }
  });
  await lab.type('Target', '7');
  await expect(page.getByText(/storage is full/)).toBeVisible();
  await expect(page.getByRole('banner')).toContainText('Not saved');
  expect(JSON.parse(await lab.download(lab.button('Save as file'))).target).toBe(7);
});

test('storage of format 1 opens, and a damaged entry is kept', async ({ lab, page }) => {
  await page.evaluate(
    (problem) => {
      localStorage.setItem('saddle-lab:problem:a', JSON.stringify({ saved: 1, problem }));
      localStorage.setItem('saddle-lab:problem:b', '{"saved": 2, "probl');
    },
    { ...reference('graph-star'), title: 'Kept' },
  );
  await lab.button('Open').click();
  expect(String(await lab.download(lab.button('Download Damaged entry')))).toBe(
    '{"saved": 2, "probl',
  );
  await page.getByRole('button', { name: /^Kept/ }).click();
  expect(await lab.cost()).toBeCloseTo(reference('expected')['graph-star'].objective, 9);
});

test('a crashed worker is said, and a new one takes over', async ({ lab, page }) => {
  const cost = await lab.cost();
  const worker = page.workers().find((candidate) => candidate.url().includes('engine'));
  await worker.evaluate(() => {
    self.addEventListener('message', () => {
      throw new Error('crash');
    });
  });
  await lab.button('Solve').click();
  await expect(page.getByRole('alert')).toContainText('The worker crashed');
  await lab.button('Solve').click();
  expect(await lab.cost()).toBe(cost);
});
