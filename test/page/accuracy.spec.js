import { expect, reference, test } from './lab.js';

test('an answer tells its error, warns of a layer, and is refined by one button', async ({
  lab,
  page,
}) => {
  await expect(page.getByTestId('cost error')).toHaveText('± 0.002');
  await expect(page.getByTestId('cost').locator('.unsound')).toHaveText('09895');

  const corner = reference('true/mesh-corner');
  const exact = reference('true/expected')['mesh-corner'].objective;
  await lab.load({ ...corner, mesh: {}, equation: { reaction: 1e3, source: 1e3 } });
  await expect(page.getByRole('region', { name: 'Summary' })).toContainText('is not resolved near');
  await lab.load({ ...corner, mesh: {} });
  await expect(page.getByTestId('cost error')).toHaveText('± 0.03');
  await page.getByLabel('Show', { exact: true }).selectOption('error');
  await expect(page.getByRole('img', { name: /Estimated error of y/ }).first()).toBeVisible();

  await lab.button('Refine').click();
  await lab.button('Export figure: Error against unknowns').waitFor();
  await expect.poll(async () => Math.abs((await lab.cost()) / exact - 1)).toBeLessThan(1e-2);
  await expect(lab.summary('Elements')).toHaveText('quadratic');
  expect((await lab.problem()).mesh).toEqual({ accuracy: 1e-2 });
});
