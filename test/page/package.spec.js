// The package as a stranger gets it, in projects outside the checkout. npm needs its cache or a registry.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, preview } from 'vite';
import { expect, Lab, reference, test } from './lab.js';

const STAR = resolve('test/reference/graph-star.json');
const COST = reference('expected')['graph-star'].objective;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const TYPED = `
import { ProblemError, solve, type Problem, type Solution } from 'saddle-lab';
const problem: Problem = ${JSON.stringify(reference('graph-star'))};
// @ts-expect-error The types must be real ones.
export const wrong: Problem = { ...problem, beta: 'small' };
const answer: Solution = await solve(problem);
console.log(String(answer.objective), new ProblemError('beta', 'why').field);
`;
/** As from a user's shell, without what `npm test` adds. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  SADDLE_OFFLINE: '1',
};
let scratch;

test.describe.configure({ timeout: 400_000 });
test.beforeAll(() => (scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'saddle-lab-')))));
test.afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function projectWith(name, source) {
  const project = join(scratch, name);
  fs.mkdirSync(project);
  fs.writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run(project, 'npm', ...INSTALL, source);
  return project;
}

/** Unlike fetch, it sends the path as it is written. */
async function statusOf(address, path) {
  const [response] = await once(get(address, { path }), 'response');
  response.resume();
  return response.statusCode;
}

async function expectLab(bin, page) {
  const server = spawn(bin, ['--port', '0'], { env });
  try {
    const [address] = /http:\S+/.exec(await once(server.stdout, 'data'));
    const { hostname, port } = new URL(address);
    expect(hostname).toBe('127.0.0.1');
    await new Lab(page).open(address);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
    for (const path of ['/../lib/cli.js', '/%2e%2e/lib/cli.js', '/..%2f..%2fpackage.json', '/%'])
      expect(await statusOf(address, path), path).toBe(404);
    if (env.SADDLE_DATA) expect(await statusOf(address, '/datasets/minnesota.mtx')).toBe(200);
    expect(spawnSync(bin, ['serve', '--port', port], { env, encoding: 'utf8' })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`port ${port} is taken.*--port`),
    });
  } finally {
    server.kill();
  }
}

function expectTypedLibrary(project) {
  fs.writeFileSync(join(project, 'main.ts'), TYPED);
  const tsc = resolve('node_modules/typescript/bin/tsc');
  run(project, 'node', tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts');
  expect(parseFloat(run(project, 'node', 'main.js'))).toBeCloseTo(COST, 9);
  const script = `console.log(require('saddle-lab/problem.schema.json').required.join())`;
  expect(run(project, 'node', '--input-type=commonjs', '--eval', script)).toContain('beta');
}

async function expectInVite(root, page) {
  fs.writeFileSync(join(root, 'index.html'), '<script type="module" src="/main.ts"></script>');
  const config = {
    root,
    configFile: false,
    logLevel: 'error',
    preview: { host: '127.0.0.1', port: 0 },
  };
  await build(config);
  const server = await preview(config);
  const printed = page.waitForEvent('console', (message) => message.text().endsWith('beta'));
  await page.goto(server.resolvedUrls.local[0]);
  expect(parseFloat((await printed).text())).toBeCloseTo(COST, 9);
  await server.close();
}

async function expectWorking(project, page) {
  const installed = fs.readdirSync(join(project, 'node_modules/saddle-lab'), { recursive: true });
  expect(installed.filter((path) => /(minnesota|facebook).*\.(mtx|txt|gz)$/.test(path))).toEqual(
    [],
  );
  const bin = join(project, 'node_modules/.bin/saddle-lab');
  expect(JSON.parse(run(project, bin, 'solve', STAR, '--json')).objective).toBeCloseTo(COST, 9);
  // Threads start from a file of their own, and a missing one gives a warning.
  const threaded = { ...reference('elasticity-square'), solver: { method: 'feti-dp', workers: 2 } };
  fs.writeFileSync(join(project, 'threaded.json'), JSON.stringify(threaded));
  expect(JSON.parse(run(project, bin, 'solve', 'threaded.json', '--json')).warnings).toEqual([]);
  await expectLab(bin, page);
  expectTypedLibrary(project);
  await expectInVite(project, page);
}

test('the packed package serves, solves and imports, and holds no dataset', async ({ page }) => {
  const packed = run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  await expectWorking(projectWith('packed', join(scratch, packed.trim().split('\n').at(-1))), page);
});

test('so does the package from a git URL', async ({ page }) => {
  test.skip(!fs.existsSync('.git'), 'This needs a git checkout.');
  // A repository of the files as they are now, committed or not.
  const repository = join(scratch, 'repository');
  const files = run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\n').filter(fs.existsSync))
    fs.cpSync(file, join(repository, file));
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@invalid', ...args);
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '--message', 'Test');
  await expectWorking(projectWith('cloned', `git+${pathToFileURL(repository)}`), page);
});

test('the lock file names no registry', () =>
  expect(fs.readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"'));
