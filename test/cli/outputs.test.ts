import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { writePetscVector } from '../../src/formats/petsc.ts';
import { CLI, runIn, scratchFolder } from '../support/cli.ts';
import { reference } from '../support/problems.ts';

const STAR = reference('graph-star');
const EDGES = 'source,target,length\na,b,1\nb,c,2\n';
const scratch = scratchFolder();
let folder;

const at = (name) => join(folder, name);
const put = (name, content) => fs.writeFileSync(at(name), content);
const text = (name) => fs.readFileSync(at(name), 'utf8');
const link = (name, target) => fs.symlinkSync(target, at(name));
const run = (...args) => runIn(folder, ...args);

/** Runs a line of the shell, in which `lab` is the command. */
function shell(line) {
  const script = `node=$1 cli=$2; lab() { "$node" "$cli" "$@"; }; ${line}`;
  const args = ['-c', script, 'sh', process.execPath, CLI];
  return spawnSync('sh', args, { cwd: folder, encoding: 'utf8' });
}

/** Every entry of the folder, with its content if it is a file. */
function contents() {
  const entry = (name) => [name, fs.lstatSync(at(name)).isFile() && text(name)];
  return Object.fromEntries(fs.readdirSync(folder).map(entry));
}

function putProblemOn(path, others) {
  const domain = { kind: 'file', path, with: others };
  put('on-file.json', JSON.stringify({ ...STAR, domain, control: { kind: 'distributed' } }));
}

function expectRefusal({ status, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^saddle-lab: .*\n$/);
  expect(status).toBe(2);
}

beforeEach(() => {
  folder = fs.mkdtempSync(join(scratch, 'case-'));
  put('problem.json', JSON.stringify(STAR));
  put('s.csv', EDGES);
  put('answer.dat', Buffer.concat(writePetscVector(Array(92).fill(1))));
});

describe('an input is never overwritten', () => {
  function putTriangle() {
    put('t.node', '3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n');
    put('t.ele', '1 3 0\n1 1 2 3\n');
    link('t.msh', 't.ele');
  }
  function putLinkedFolder() {
    fs.mkdirSync(at('a/b'), { recursive: true });
    put('a/s.csv', EDGES);
    link('deep', 'a/b');
  }
  const putNodes = (name) => put(name, 'id,x,y\na,0,0\nb,1,0\nc,1,2\n');

  test.each([
    ['convert s.csv s.csv', 's.csv', () => {}],
    ['convert problem.json ./problem.json', 'problem.json', () => {}],
    ['convert s.csv here/s.csv', 's.csv', () => link('here', '.')],
    ['convert deep/../s.csv a/s.csv', 's.csv', putLinkedFolder],
    ['convert s.csv soft.csv', 's.csv', () => link('soft.csv', 's.csv')],
    ['convert soft.csv s.csv', 'soft.csv', () => link('soft.csv', 's.csv')],
    ['convert s.csv hard.json', 's.csv', () => fs.linkSync(at('s.csv'), at('hard.json'))],
    ['convert s.csv s-nodes.csv', 's-nodes.csv', () => putNodes('s-nodes.csv')],
    ['convert g-nodes.csv g.csv', 'g-nodes.csv', () => put('g-nodes.csv', EDGES)],
    ['convert t.node t.msh', 't.ele', putTriangle],
    ['convert on-file.json s.csv', 's.csv', () => putProblemOn('s.csv')],
    [
      'convert on-file.json places.csv',
      'places.csv',
      () => {
        putNodes('places.csv');
        putProblemOn('s.csv', ['places.csv']);
      },
    ],
    ['export problem.json .', 'problem.json', () => {}],
    ['export problem.json new/..', 'problem.json', () => {}],
    ['export controls.csv . --format mtx', 'controls.csv', () => put('controls.csv', EDGES)],
    [
      'load problem.json answer.dat --fields f.vtu',
      'answer.dat',
      () => link('f.vtu', 'answer.dat'),
    ],
    [
      'load problem.json a.csv --fields a.csv',
      'a.csv',
      () => fs.cpSync(at('answer.dat'), at('a.csv')),
    ],
    ['load p.csv answer.dat --fields p.csv', 'p.csv', () => put('p.csv', JSON.stringify(STAR))],
  ])('by %s', (line, input, prepare) => {
    prepare();
    const before = contents();
    const { status, stderr } = run(...line.split(' '));
    expect(stderr.trimEnd().split('\n').at(-1)).toContain(`would overwrite the input ${input};`);
    expect(status).toBe(2);
    expect(contents()).toEqual(before);
  });

  test('but an earlier export is', () => {
    expect(run('export', 'problem.json', 'out').status).toBe(0);
    put('problem.json', JSON.stringify({ ...STAR, beta: 0.125 }));
    expect(run('export', 'problem.json', 'out').status).toBe(0);
    expect(JSON.parse(text('out/problem.json')).beta).toBe(0.125);
    expect(fs.readdirSync(at('out'))).toHaveLength(8);
  });
});

describe.skipIf(process.platform !== 'linux')('writing', () => {
  test('replaces a file whole, and keeps its permissions', () => {
    put('out.json', 'old');
    fs.chmodSync(at('out.json'), 0o640);
    const reader = fs.openSync(at('out.json'), 'r');
    expect(run('convert', 'problem.json', 'out.json').status).toBe(0);
    expect(fs.readFileSync(reader, 'utf8')).toBe('old');
    fs.closeSync(reader);
    expect(JSON.parse(text('out.json')).beta).toBe(STAR.beta);
    expect(fs.statSync(at('out.json')).mode & 0o777).toBe(0o640);
  });

  test.each([true, false])('goes through links (the target exists: %s)', (exists) => {
    fs.mkdirSync(at('sub'));
    if (exists) put('real.json', 'old');
    link('out.json', 'sub/next');
    link('sub/next', '../real.json');
    expect(run('convert', 'problem.json', 'out.json').status).toBe(0);
    expect(fs.readlinkSync(at('out.json'))).toBe('sub/next');
    expect(JSON.parse(text('real.json')).beta).toBe(STAR.beta);
  });

  test.each([
    'ln -s /dev/stdout out.json; lab convert problem.json out.json',
    'ln -s /dev/stdout out.json; lab convert problem.json out.json | cat',
    'ln -s /dev/fd/3 out.json; lab convert problem.json out.json 3>&1 | cat',
    'mkfifo out.json; cat out.json & lab convert problem.json out.json; wait',
  ])('reaches a stream: %s', (line) => {
    const { stdout, stderr } = shell(line);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).beta).toBe(STAR.beta);
    expect(fs.lstatSync(at('out.json')).isFile()).toBe(false);
  });

  test('keeps its place in a standard output that is a file', () => {
    link('f.csv', '/dev/stdout');
    shell('{ echo first; lab load problem.json answer.dat --fields f.csv; } > log');
    expect(text('log')).toMatch(/^first\nedge,from,to,s,.*\nproblem.json: NOT converged/s);
  });

  test.each([
    ['convert problem.json full.json', /full.json: the disk is full/],
    ['convert problem.json g.csv', /g-nodes.csv: the disk is full/],
    ['convert problem.json loop.json', /loop.json: the symbolic links form a loop/],
    ['convert problem.json none/g.json', /none\/g.json: there is no such file or folder/],
    ['export problem.json . --format mtx', /B_u.mtx: this is a folder/],
    ['schema > /dev/full', /standard output: the disk is full/],
    ['--help > /dev/full', /standard output: the disk is full/],
    ['solve problem.json --json > /dev/full', /standard output: the disk is full/],
    ['load problem.json answer.dat > /dev/full', /standard output: the disk is full/],
    ['sweep problem.json --rows beta=1 > /dev/full', /standard output: the disk is full/],
    ['convert problem.json h.csv > /dev/full', /standard output: the disk is full/],
  ])('fails in one line, and changes nothing: %s', (line, message) => {
    put('g.csv', 'old');
    link('g-nodes.csv', '/dev/full');
    link('h-nodes.csv', '/dev/stdout');
    link('full.json', '/dev/full');
    link('loop.json', 'loop.json');
    fs.mkdirSync(at('B_u.mtx'));
    const before = contents();
    expectRefusal(shell(`lab ${line}`), message);
    expect(contents()).toEqual(before);
  });

  test('keeps the old file if the space runs out halfway', () => {
    put('f.csv', 'old');
    const before = contents();
    const result = shell('ulimit -f 1; lab load problem.json answer.dat --fields f.csv');
    expectRefusal(result, /f.csv: the file is larger than the system allows/);
    expect(contents()).toEqual(before);
  });

  test('notices a standard output that takes only a part', () =>
    expectRefusal(
      shell('ulimit -f 1; lab schema > schema.json'),
      /standard output: the file is larger/,
    ));

  test('keeps its exit status when standard error is full', () => {
    expect(shell('lab solve --no-such-flag 2> /dev/full').status).toBe(2);
    expect(shell('lab schema > /dev/full 2>&1').status).toBe(2);
  });

  test('leaves no temporary file when it is interrupted', async () => {
    // Nobody reads this pipe, so the command waits with its first file written.
    shell('mkfifo g-nodes.csv');
    const before = contents();
    const child = spawn(process.execPath, [CLI, 'convert', 'problem.json', 'g.csv'], {
      cwd: folder,
    });
    try {
      await expect.poll(() => fs.readdirSync(folder).join(), { timeout: 60_000 }).toContain('.tmp');
    } finally {
      child.kill('SIGINT');
    }
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(contents()).toEqual(before);
  });
});
