import { existsSync, readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';

export { expect };
export const reference = (name) => JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));

/** The page, as a user handles it. */
export class Lab {
  constructor(page) {
    this.page = page;
    this.status = page.getByLabel('Status', { exact: true });
    this.plan = page.getByRole('application', { name: 'Plan view' });
    this.inspector = page.getByRole('region', { name: 'Inspector' });
    this.panel = page.getByRole('complementary');
  }

  async open(url = '/') {
    await this.page.goto(url);
    await this.solved();
    await this.button('Export figure: Plan view').waitFor();
    return this;
  }

  button = (name) => this.page.getByRole('button', { name, exact: true });
  field = (name, within = this.page) =>
    within
      .getByRole('textbox', { name, exact: true })
      .or(within.getByRole('combobox', { name, exact: true }).and(this.page.locator('input')));
  slider = (name) => this.page.getByRole('slider', { name, exact: true });
  tick = (name) => this.page.getByRole('checkbox', { name, exact: true }).click();
  summary = (name) => this.page.locator(`dt:text-is("${name}") + dd`);
  tab = (name) => this.page.getByRole('tab', { name }).click();
  choose = (name, value) =>
    this.page.getByRole('combobox', { name, exact: true }).selectOption(value);
  solved = () => expect(this.status).toHaveText(/^Converged/);
  expectSize = (vertices, edges) =>
    expect(this.panel).toContainText(`${vertices} vertices, ${edges} edges`);

  async type(name, text, within = this.panel) {
    await this.field(name, within).fill(text);
    await this.field(name, within).press('Enter');
  }

  async cost() {
    await this.solved();
    return Number(await this.page.getByTestId('cost').textContent());
  }

  async load(problem, name = 'problem.json') {
    await this.button('Open').click();
    const buffer = Buffer.from(typeof problem === 'string' ? problem : JSON.stringify(problem));
    await this.page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'application/json', buffer });
    if (typeof problem !== 'string')
      await expect(this.field('Title')).toHaveValue(problem.title ?? 'problem');
  }

  async click(...places) {
    for (const [x, y] of places) await this.plan.click({ position: { x, y } });
  }

  async drag(from, to, view = this.plan) {
    const { x, y } = await view.boundingBox();
    await this.page.mouse.move(x + from[0], y + from[1]);
    await this.page.mouse.down();
    await this.page.mouse.move(x + to[0], y + to[1], { steps: 8 });
    await this.page.mouse.up();
  }

  async download(button) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), button.click()]);
    return readFileSync(await file.path());
  }

  async exported(name) {
    await this.button('Export').click();
    const bytes = await this.download(this.page.getByRole('button', { name }));
    await this.page.keyboard.press('Escape');
    return bytes;
  }

  async figure(name) {
    await this.button(`Export figure: ${name}`).click();
    const svg = await this.download(this.button('SVG'));
    await this.page.keyboard.press('Escape');
    return String(svg);
  }

  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
  }

  async problem() {
    return JSON.parse(await this.exported('Problem file'));
  }

  async run(tab) {
    await this.tab(tab);
    await this.button('Run').click();
    await expect(this.page.getByText('Done', { exact: true })).toBeVisible();
  }

  /** Each row's name, and its cell under a heading. */
  async column(title) {
    const place = (await this.page.locator('thead th').allInnerTexts()).indexOf(title);
    return (await this.rows()).map((row) => [row[0], row[place]]);
  }

  async rows() {
    const texts = await this.page.locator('tbody tr').allInnerTexts();
    return texts.map((row) => row.split('\t'));
  }
}

export const test = base.extend({
  lab: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(await new Lab(page).open());
    expect(errors).toEqual([]);
  },
});

export function needsDatasets() {
  test.skip(
    !existsSync('dist/lab/datasets/facebook_combined.txt'),
    'Set SADDLE_DATA to test with the datasets.',
  );
}

/** Runs in the page, and keeps every view that starts afterwards from getting WebGL. */
export function withoutWebGL() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes('webgl') ? null : getContext.call(this, kind, ...rest);
  };
}
