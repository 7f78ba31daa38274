import { solve } from '../../dist/lib/node.js';
import { expect, Lab, test } from './lab.js';

const [A, B, C] = [
  [100, 100],
  [300, 100],
  [200, 280],
];

async function drawTriangle(lab) {
  await lab.button('New').click();
  await lab.expectSize(0, 0);
  await lab.click(A, B, C, A);
  await lab.button('Control').click();
  await lab.click(A);
  await lab.expectSize(3, 3);
  return lab.cost();
}

test('a graph drawn with the mouse is solved, undone, reloaded and shared', async ({
  lab,
  page,
  browser,
}) => {
  const cost = await drawTriangle(lab);
  expect(cost).toBeCloseTo((await solve(await lab.problem())).objective, 7);
  await lab.click(B);
  const withTwo = await lab.cost();
  expect(withTwo).toBeLessThan(cost);
  await lab.drag(C, [220, 330]);
  expect(await lab.cost()).not.toBe(withTwo);

  await lab.button('Undo').click();
  expect(await lab.cost()).toBe(withTwo);
  await page.keyboard.press('Control+z');
  expect(await lab.cost()).toBe(cost);
  await page.keyboard.press('Control+Shift+z');
  await page.reload();
  expect(await lab.cost()).toBe(withTwo);

  await lab.button('Share').click();
  await expect(lab.field('Link')).toHaveValue(/#p=/);
  const stranger = await browser.newContext();
  const shared = await new Lab(await stranger.newPage()).open(await lab.field('Link').inputValue());
  expect(await shared.cost()).toBe(withTwo);
  await stranger.close();
});

test('the inspector, a box and the eraser change one or many', async ({ lab, page }) => {
  const cost = await drawTriangle(lab);
  const { controls } = await solve(await lab.problem());
  await lab.plan.hover({ position: { x: A[0], y: A[1] } });
  await expect(page.getByRole('tooltip')).toHaveText(
    `Vertex 1State y = ${Number(controls['1'].toPrecision(6))}`,
  );

  await lab.click([200, 100]);
  await lab.button('Profile').click();
  await expect(page.getByRole('figure', { name: 'State profile' })).toContainText(
    'Distance from 1 to 2',
  );
  await lab.tab('Result');
  await lab.type('Length', '-1', lab.inspector);
  await expect(lab.inspector).toContainText('must be positive');
  await lab.type('Length', '3', lab.inspector);
  await lab.type('Source', '4*s', lab.inspector);
  expect(await lab.cost()).not.toBe(cost);
  await lab.button('Split').click();
  await lab.choose('Role', 'dirichlet');
  await lab.type('Value', '0.25', lab.inspector);

  await lab.button('Box').click();
  await lab.drag([60, 60], [340, 140]);
  await expect(lab.inspector).toContainText(/3 vertices.*2 edges/);
  await lab.type('Reaction', '5', lab.inspector);
  const { domain, boundary } = await lab.problem();
  expect(boundary).toEqual([{ on: ['4'], dirichlet: 0.25 }]);
  expect(domain.edges.slice(0, 2)).toEqual([
    { from: '1', to: '4', length: 1.5, reaction: 5, source: '4*(0.5*s)' },
    { from: '4', to: '2', length: 1.5, reaction: 5, source: '4*(0.5 + 0.5*s)' },
  ]);
  await lab.button('Erase').click();
  await lab.click(C);
  await lab.expectSize(3, 2);
});

test('the keyboard alone builds a graph, on the grid', async ({ lab, page }) => {
  await lab.button('New').click();
  await lab.button('Snap to grid').click();
  await lab.expectSize(0, 0);
  await lab.plan.focus();
  for (const key of [
    'n',
    'n',
    'n',
    'ArrowUp',
    'ArrowUp',
    '>',
    'c',
    'Escape',
    '.',
    'Space',
    'c',
    'e',
    's',
  ]) {
    await page.keyboard.press(key);
  }
  await lab.solved();
  const { domain, control } = await lab.problem();
  expect(domain.vertices.map(({ x, y }) => [x, y])).toEqual([
    [0, 0],
    [1, 0],
    [2, 1],
    [0.5, 0],
  ]);
  expect(domain.edges.map(({ from, to }) => from + to)).toEqual(['14', '42', '23', '31', '11']);
  expect(control.on).toEqual(['1']);
  await lab.plan.press('Delete');
  await lab.expectSize(3, 3);
});

test.describe('with a touch screen', () => {
  test.use({ hasTouch: true });

  test('taps draw and a finger drags', async ({ lab, page, context }) => {
    await lab.button('New').tap();
    await lab.expectSize(0, 0);
    for (const [x, y] of [A, B, C]) await lab.plan.tap({ position: { x, y } });
    await lab.button('Control').tap();
    await lab.plan.tap({ position: { x: A[0], y: A[1] } });
    const cost = await lab.cost();

    const box = await lab.plan.boundingBox();
    const screen = await context.newCDPSession(page);
    const touch = (type, shift) =>
      screen.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: type === 'touchEnd' ? [] : [{ x: box.x + C[0] - shift, y: box.y + C[1] }],
      });
    await touch('touchStart', 0);
    for (const shift of [30, 60, 90]) await touch('touchMove', shift);
    await touch('touchEnd');
    await expect.poll(() => lab.cost()).toBeGreaterThan(cost);
  });
});
