// Runs the fenced examples of each page in order, in a folder that holds `examples`, `test/reference` and the package.
//   json  A problem is solved, and saved first if a file name follows the language. A domain must fit the schema.
//         One that is named as a file in `examples` must be that file.
//   sh    Lines that call saddle-lab must succeed. Of one whose comment speaks of minutes or of Ctrl+C,
//         only the command and the flags are checked.
//         An exported solve.py under mpiexec must converge.
//   js    Runs as a module.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { run, runIn, scratchFolder } from '../support/cli.ts';
import { lacksPetsc, NEEDS_PETSC, solveOnTwoRanks } from '../support/petsc.js';

const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);
const scratch = scratchFolder();
const schema = JSON.parse(readFileSync('dist/problem.schema.json', 'utf8'));
const isDomain = new Ajv({ allowUnionTypes: true }).compile(schema.properties.domain);

function expectSuccess({ status, stdout, stderr }, skip) {
  if (/the dataset "\w+" could not be loaded/.test(stderr)) skip('Set SADDLE_DATA to run this.');
  expect(status, stdout + stderr).toBe(0);
}

function runJson({ text, name = 'example.json' }, folder, skip) {
  const json = JSON.parse(text);
  if (name.startsWith('examples/')) expect(json).toEqual(JSON.parse(readFileSync(name, 'utf8')));
  writeFileSync(join(folder, name), text);
  if ('version' in json) expectSuccess(runIn(folder, 'solve', name), skip);
  else if ('kind' in json) expect(isDomain(json), JSON.stringify(isDomain.errors)).toBe(true);
}

function runLine(line, folder, skip) {
  const script = /^mpiexec -n 2 python3 (\S+)\/solve\.py(.*)/.exec(line);
  if (script && lacksPetsc) skip(NEEDS_PETSC);
  if (script) {
    const options = script[2].match(/\S+/g) ?? [];
    return expect(solveOnTwoRanks(join(folder, script[1]), ...options).converged).toBe(true);
  }
  const call = /^(?:npx )?saddle-lab\b([^>#]*)(?:> *(\S+))? *(#.*)?$/.exec(line);
  if (!call) return;
  const [, words, output, comment = ''] = call;
  const args = (words.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) =>
    word.replace(/^(["'])(.*)\1$/, '$2'),
  );
  if (/minutes|Ctrl\+C/.test(comment)) {
    const command = /^\w/.test(args[0] ?? '') ? args[0] : 'serve';
    const help = run(command, '--help').stdout;
    for (const word of [`saddle-lab ${command}`, ...args.filter((arg) => arg.startsWith('--'))])
      expect(help).toContain(word);
    return;
  }
  const result = runIn(folder, ...args);
  expectSuccess(result, skip);
  if (output) writeFileSync(join(folder, output), result.stdout);
}

function runModule({ text }, folder, skip) {
  writeFileSync(join(folder, 'example.mjs'), text);
  const options = { cwd: folder, encoding: 'utf8' };
  expectSuccess(spawnSync(process.execPath, ['example.mjs'], options), skip);
}

const RUNNERS = {
  json: runJson,
  js: runModule,
  sh({ text }, folder, skip) {
    for (const line of text.replaceAll('\\\n', ' ').split('\n')) runLine(line, folder, skip);
  },
};

function examplesOf(markdown) {
  return [...markdown.matchAll(/^```(\w*) ?(\S+)?\n(.*?)^```/gms)]
    .map(({ 1: language, 2: name, 3: text, index }) => {
      return { language, name, text, line: markdown.slice(0, index).split('\n').length };
    })
    .filter(({ language }) => language in RUNNERS);
}

/** As GitHub makes them. */
function anchorsOf(path) {
  return [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe.each(PAGES)('%s', (page) => {
  const markdown = readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
  const folder = join(scratch, page);
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(resolve('.'), join(folder, 'node_modules/saddle-lab'), 'junction');
  for (const files of ['examples', 'test/reference'])
    cpSync(files, join(folder, files), { recursive: true });

  test.for(examplesOf(markdown))('the $language at line $line works', (example, { skip }) =>
    RUNNERS[example.language](example, folder, skip),
  );

  test('its links lead somewhere', () => {
    for (const [link, file, anchor] of markdown.matchAll(/\]\((?!\w+:)([\w./-]*)#?([^)\s]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(target), link).toBe(true);
      if (anchor) expect(anchorsOf(target), link).toContain(anchor);
    }
  });
});

test('the manual tells of every command and flag', () => {
  const manual = PAGES.map((page) => readFileSync(page, 'utf8')).join('\n');
  const commands = run('--help').stdout.match(/(?<=^ {2})(?!help)[a-z]+/gm);
  expect(commands).toContain('solve');
  const missing = commands.flatMap((command) => {
    const flags = run(command, '--help').stdout.match(/(?<=^ {2})--[a-z-]+/gm) ?? [];
    return [`saddle-lab ${command}`, ...flags].filter((word) => !manual.includes(word));
  });
  expect(missing).toEqual([]);
});
