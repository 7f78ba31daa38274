import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { createServer as createDevServer } from 'vite';
import { expect, Lab, reference, test as base } from './lab.js';

const SUB_PATH = '/some/deep%20folder/';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const ISOLATION = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** A plain static host. Its second release has other names for the assets, and none of the first's. */
class Host {
  headers = {};
  release = 1;
  strays = [];
  server = createServer(({ url }, response) => {
    // As some hosts do.
    if (url.endsWith('/index.html')) return response.writeHead(301, { location: './' }).end();
    const name = url.slice(SUB_PATH.length).split('?')[0] || 'index.html';
    const file = `dist/lab/${name.replace('assets/second-', 'assets/')}`;
    const gone = this.release === 2 && /^assets\/index-/.test(name);
    if (!url.startsWith(SUB_PATH)) this.strays.push(url);
    if (!url.startsWith(SUB_PATH) || gone || !existsSync(file))
      return response.writeHead(404).end();
    const type = TYPES[extname(file)];
    response.writeHead(200, { ...this.headers, ...(type && { 'content-type': type }) });
    response.end(this.release === 2 && type ? this.second(file) : readFileSync(file));
  });

  second(file) {
    return readFileSync(file, 'utf8')
      .replace(/(?<=\/)index-[\w-]{8}\.(js|css)/g, 'second-$&')
      .replace('<html', '<html data-release="2"')
      .replace(/(?<=RELEASE = \{"version":")/, 'second');
  }

  async start() {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.address = `http://127.0.0.1:${this.server.address().port}${SUB_PATH}`;
    return this;
  }

  stop() {
    this.server.close();
    this.server.closeAllConnections();
  }
}

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  host: async ({}, use) => {
    const host = await new Host().start();
    await use(host);
    host.stop();
    expect(host.strays).toEqual([]);
  },
});
test.use({ serviceWorkers: 'allow' });

const keptOffline = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

async function expectReferenceCost(lab, name) {
  await lab.load({ ...reference(name), title: name });
  const { objective } = reference('expected')[name];
  await expect.poll(async () => (await lab.cost()) / objective).toBeCloseTo(1, 7);
}

for (const isolated of [false, true]) {
  test(`under a sub-path ${isolated ? 'with' : 'without'} isolation, the lab works offline after one visit`, async ({
    host,
    page,
  }) => {
    host.headers = isolated ? ISOLATION : {};
    const lab = await new Lab(page).open(host.address);
    await keptOffline(page);
    host.stop();
    // The first visit has not yet loaded the file worker, the mesh view or the PDF writer.
    await expectReferenceCost(lab, 'mesh-poisson-q1');
    await page
      .getByRole('button', { name: /^Export figure/ })
      .first()
      .click();
    const pdf = await lab.download(page.getByRole('button', { name: /PDF/ }));
    expect(String(pdf.subarray(0, 4))).toBe('%PDF');

    await page.goto(`${host.address}?again`);
    await lab.solved();
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(isolated);
    const hosted = existsSync('dist/lab/datasets/minnesota.mtx');
    await expectReferenceCost(lab, hosted ? 'graph-minnesota' : 'graph-star');
  });
}

test('a new release shows at the next load, and replaces the old one once that is closed', async ({
  host,
  page,
  context,
}) => {
  await new Lab(page).open(host.address);
  await keptOffline(page);
  const oldScript = await page.locator('script[type=module]').getAttribute('src');
  host.release = 2;

  const newer = await context.newPage();
  await new Lab(newer).open(host.address);
  await expect(newer.locator('html')).toHaveAttribute('data-release', '2');
  const waiting = () => navigator.serviceWorker.ready.then(({ waiting }) => Boolean(waiting));
  await expect.poll(() => newer.evaluate(waiting)).toBe(true);
  expect(await page.evaluate((file) => fetch(file).then(({ ok }) => ok), oldScript)).toBe(true);

  await newer.close();
  // Another site on the same host, from which the caches can be seen.
  await context.route('**/elsewhere', (route) => route.fulfill({ contentType: 'text/html' }));
  await page.goto(new URL('/elsewhere', host.address).href);
  await expect
    .poll(async () =>
      (await page.evaluate(() => caches.keys())).filter((name) => !name.endsWith('datasets')),
    )
    .toEqual([expect.stringContaining('second')]);
  host.stop();
  host.strays = host.strays.filter((url) => url !== '/favicon.ico');
  await new Lab(page).open(host.address);
  await expect(page.locator('html')).toHaveAttribute('data-release', '2');
});

test('the preview and dev servers send the isolation headers', async ({ request }) => {
  expect((await request.get('/')).headers()).toMatchObject(ISOLATION);
  const dev = await createDevServer({
    logLevel: 'error',
    cacheDir: '.cache/vite-test',
    server: { host: '127.0.0.1', port: 0, watch: null, preTransformRequests: false },
  });
  await dev.listen();
  const headers = (await request.get(dev.resolvedUrls.local[0])).headers();
  await dev.close();
  expect(headers).toMatchObject(ISOLATION);
});
