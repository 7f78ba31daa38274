import fc from 'fast-check';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { escapeLatex } from '../../src/formats/latex.ts';
import { readFragment, writeFragment } from '../../src/formats/link.ts';
import { csvLine } from '../../src/formats/table.ts';
import { readNumber } from '../../src/formats/typedNumber.ts';
import { reference } from '../support/problems.ts';

test('CSV quotes text, disarms formulas and leaves numbers alone', () => {
  expect(csvLine(['a,"b"', '=1+1', ' @x', '-v', -1.5, null])).toBe(
    `"a,""b""",'=1+1,' @x,'-v,-1.5,\r\n`,
  );
});

test('no special character reaches LaTeX bare', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\{}$&#^_%~<>[*a \n') });
  const ESCAPES = /\\text[a-z]+\{\}|\\[{}$&#_%]|\{[[*]\}/g;
  fc.assert(
    fc.property(text, (label) => /^[a ]*$/.test(escapeLatex(label).replace(ESCAPES, ''))),
    { seed: 1 },
  );
});

test.each([
  ['0,5', 0.5],
  ['−1e-3', -0.001],
  [' .5 ', 0.5],
  ['0,125', 0.125],
  ['0x10', null],
  ['x', null],
])('%s is read as %s', (text, value) => expect(readNumber(text, '')).toBe(value));

test('a comma that could mark thousands is not guessed at', () => {
  expect(() => readNumber('1,250', '')).toThrow(/could mean 1250 or 1.250/);
});

test('a link of format 1 opens', async () => {
  const problem = reference('graph-star');
  expect(
    await readFragment(`#p=${deflateSync(JSON.stringify(problem)).toString('base64url')}`),
  ).toEqual(problem);
});

test('a link survives the round trip, and no changed character goes unnoticed', async () => {
  const problem = { ...reference('graph-star'), title: 'β ≤ 1' };
  const fragment = await writeFragment(problem);
  expect(await readFragment(fragment)).toEqual(problem);
  for (let at = 10; at < fragment.length - 2; at += 23) {
    const changed =
      fragment.slice(0, at) + (fragment[at] === 'A' ? 'B' : 'A') + fragment.slice(at + 1);
    await expect(readFragment(changed)).rejects.toThrow(/damaged/);
  }
});
