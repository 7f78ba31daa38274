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

test('full storage is said until there is room, and the work is not left unasked', async ({
  lab,
  page,
}) => {
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    window.isFull = true;
    IDBObjectStore.prototype.put = function (...given) {
      if (window.isFull) throw new DOMException('Full', 'QuotaExceededError');
      return put.apply(this, given);
    };
  });
  await lab.type('Target', '7');
  await expect(page.getByText(/storage is full/)).toBeVisible();
  await expect(page.getByRole('banner')).toContainText('Not saved');
  expect(JSON.parse(await lab.download(lab.button('Save as file'))).target).toBe(7);
  page.once('dialog', (dialog) => dialog.dismiss());
  await lab.choose('Graph or mesh', 'star');
  await expect(lab.field('Target')).toHaveValue('7');
  await page.evaluate(() => (window.isFull = false));
  page.once('dialog', (dialog) => dialog.accept());
  await lab.choose('Graph or mesh', 'star');
  await saved(page);
  await expect(page.getByText(/storage is full/)).toBeHidden();
});

test('storage of format 1 moves to the database, and a damaged entry is kept', async ({
  lab,
  page,
}) => {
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
  await expect(lab.field('Title')).toHaveValue('Kept');
  expect(
    await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes('problem'))),
  ).toEqual(['saddle-lab:problem:b']);
  await page.reload();
  expect(await lab.cost()).toBeCloseTo(reference('expected')['graph-star'].objective, 9);
  expect(await lab.problem()).toEqual({ ...reference('graph-star'), title: 'Kept' });
});

test('a mesh too large for localStorage is stored once, and its last edit survives a reload', async ({
  lab,
  page,
}) => {
  const side = 260;
  const places = Array.from({ length: side * side }, (_, v) => [v % side, Math.floor(v / side)]);
  const points = places.map(([i, j]) => `v ${i + Math.sin(j) / 7} ${j + Math.sin(i) / 7} 0\n`);
  const cells = places.map(([i, j], v) =>
    i && j ? `f ${v - side} ${v - side + 1} ${v + 1} ${v}\n` : '',
  );
  await lab.load(points.join('') + cells.join(''), 'plate.obj');
  await lab.button('Import').click();
  await expect(lab.field('Title')).toHaveValue('plate');
  await saved(page);
  await lab.button('Open').click();
  await lab.button('Work on a copy').click();
  await saved(page);
  await lab.field('Title').fill('last edit');
  await page.reload();
  await expect(lab.field('Title')).toHaveValue('last edit');
  await expect(lab.panel).toContainText('67,600 points');
  const counts = await page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const stores = (await done(indexedDB.open('saddle-lab-problems'))).transaction([
      'problems',
      'parts',
    ]);
    return Promise.all(['problems', 'parts'].map((name) => done(stores.objectStore(name).count())));
  });
  // Two problems share the points, the cells and the boundaries.
  expect(counts).toEqual([2, 3]);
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
