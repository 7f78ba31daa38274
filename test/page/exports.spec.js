import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, reference, test } from './lab.js';

const LABELS = ['<img src=x>', '=1+1', 'a_b&c'];

function withLabels() {
  const text = LABELS.reduce(
    (json, label, k) => json.replaceAll(`tip${k}`, label),
    JSON.stringify(reference('graph-star')),
  );
  return { ...JSON.parse(text), title: LABELS.join(' ') };
}

async function figure(lab, name, format) {
  await lab.button(`Export figure: ${name}`).click();
  if (format === 'PNG') await lab.type('PNG width in pixels', '1500', lab.page);
  const bytes = await lab.download(lab.button(format));
  await lab.button('Close').click();
  return bytes;
}

const svgTexts = (page, svg) =>
  page.evaluate((text) => {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
    return parsed.querySelector('parsererror, image, img')
      ? null
      : [...parsed.querySelectorAll('text')].map((node) => node.textContent);
  }, String(svg));

for (const [name, word] of [
  ['Plan view', 'State y'],
  ['Height view', 'State y'],
  ['Residuals', 'Optimality gap'],
]) {
  test(`${name} is exported as PNG, and as vector SVG and PDF on white`, async ({ lab, page }) => {
    await lab.button('Dark theme').click();
    const png = await figure(lab, name, 'PNG');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1500]);
    const svg = await figure(lab, name, 'SVG');
    expect(await svgTexts(page, svg)).toContain(word);
    expect(String(svg)).toMatch(/^<svg[^>]*>\s*<rect[^>]*(#ffffff|255, 255, 255)/);
    const pdf = (await figure(lab, name, 'PDF')).toString('latin1');
    expect(pdf).toMatch(/^%PDF.*\/FontFile2/s);
    expect(pdf).not.toContain('/Subtype /Image');
  });
}

test('labels stay text in the page and in every export', async ({ lab, page }) => {
  await lab.load(withLabels());
  await lab.solved();
  await expect(page.getByRole('figure', { name: 'Controls' })).toContainText(LABELS.join(''));
  for (const name of ['Plan view', 'Controls']) {
    expect(await svgTexts(page, await figure(lab, name, 'SVG'))).toEqual(
      expect.arrayContaining(LABELS),
    );
  }
  await lab.button('Controls as a table').click();
  expect((await lab.rows()).slice(0, 3).map(([id]) => id)).toEqual(LABELS);
  expect(String(await lab.download(lab.button('Controls as CSV')))).toContain("\n'=1+1,1.47206");
  expect(String(await lab.download(lab.button('Controls as LaTeX')))).toMatch(
    /\\textless\{\}img src=x\\textgreater\{\} &.*a\\_b\\&c &/s,
  );
  await expect(page.locator('img[src=x]')).toHaveCount(0);
  await page.keyboard.press('Escape');

  const lines = String(await lab.exported('Fields as CSV'))
    .trim()
    .split('\r\n');
  expect([lines[0], lines.length]).toEqual([
    'edge,from,to,s,x,y,z,state,target,misfit,adjoint,control',
    1 + 6 * 9,
  ]);
  expect(lines[18]).toMatch(/^1,hub,'=1\+1,1,0.54,0.841,0,1.47206043\d+,1.45414\d*,/);
  expect(String(await lab.exported('Fields as VTU'))).toMatch(
    /NumberOfPoints="54" NumberOfCells="48".*Name="state".*1.47206043/s,
  );
});

const SCIPY = `
import io, json, sys, zipfile, numpy as np, scipy.io, scipy.sparse as sp, scipy.sparse.linalg as la
files = zipfile.ZipFile(io.BytesIO(sys.stdin.buffer.read()))
read = lambda name: scipy.io.mmread(io.BytesIO(files.read(name + '.mtx')))
yy, yu, uu, By, Bu = map(read, ['A_yy', 'A_yu', 'A_uu', 'B_y', 'B_u'])
A = sp.bmat([[yy, yu, By.T], [yu.T, uu, Bu.T], [By, Bu, None]], format='csc')
x = la.spsolve(A, read('rhs').ravel())
rows = [line.split(',') for line in files.read('controls.csv').decode().split()[1:]]
print(json.dumps({'gap': max(abs(A - read('system')).max(), abs(x - read('solution').ravel()).max()),
                  'controls': {name: x[int(row) - 1] for name, row in rows}}))`;

test('SciPy solves the Matrix Market export to the reference answer', async ({ lab }) => {
  const python = [process.env.PYTHON ?? '/usr/bin/python3', 'python3'].find(
    (name) => spawnSync(name, ['-c', 'import scipy']).status === 0,
  );
  test.skip(!python, 'Install SciPy to check the Matrix Market export.');
  await lab.load(reference('graph-two-bounds'));
  await lab.solved();
  const input = await lab.exported('System as Matrix Market');
  const { gap, controls } = JSON.parse(spawnSync(python, ['-c', SCIPY], { input }).stdout);
  expect(gap).toBeLessThan(1e-10);
  expect(Object.keys(controls)).toEqual(['v5', 'v9', 'v10', 'v11', 'v13']);
  for (const [id, value] of Object.entries(controls))
    expect(value).toBeCloseTo(reference('expected')['graph-two-bounds'].controls[id], 10);
});

for (const theme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${theme} theme`, async ({ lab, page }) => {
    const check = () => lab.expectAccessible();
    if (theme === 'dark') await lab.button('Dark theme').click();
    await lab.plan.press('.');
    await lab.type('Control cost', '-1');
    await check();
    await lab.run('Compare');
    await check();
    for (const dialog of ['Open', 'Share', 'Export', 'Help']) {
      await lab.button(dialog).click();
      await check();
      await page.keyboard.press('Escape');
    }
  });
}

test('the script for the first paint is under 200 kB gzipped', () => {
  const scripts = [...readFileSync('dist/lab/index.html', 'utf8').matchAll(/"\.\/([^"]+\.js)"/g)];
  const bytes = scripts.reduce(
    (sum, [, path]) => sum + gzipSync(readFileSync(`dist/lab/${path}`)).length,
    0,
  );
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(200_000);
});
