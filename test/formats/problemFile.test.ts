import { expect, test } from 'vitest';
import { writeProblemFile } from '../../src/formats/problemFile.ts';
import { readFiles } from '../../src/formats/readFiles.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { reference } from '../support/problems.ts';

const read = (bytes) => readFiles([{ name: 'problem.json', bytes }]);
const readProblemFile = async (bytes) => parseProblem((await read(bytes)).json);
const problem = { ...reference('graph-loops-parallels-parts'), title: 'Größe {\n} "β"' };
const text = writeProblemFile(problem);

test.each([
  ['UTF-8', Buffer.from(text)],
  ['a byte-order mark and CR LF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 BE without a mark', Buffer.from(text, 'utf16le').swap16()],
])('a written problem reads back the same in %s', (_, bytes) =>
  expect(readProblemFile(bytes)).resolves.toEqual(problem),
);

test.each([
  [Buffer.from(' \n'), /empty/],
  [Buffer.from('[]'), /the problem must be an object, not a list/],
  [Buffer.from('{\n"version": 1,\n"beta": 0.1\n'), /line 4: the JSON is cut off/],
  [Buffer.from('{\n"version": 1,\n"beta": oops\n}'), /line 3: the file is not valid JSON/],
  [Buffer.from('{\n"version": 1\n"beta": 1\n}'), /line 3: the file is not valid JSON/],
  [Buffer.from('\xef\xbb\xbf{\n"title": "Größe"}', 'latin1'), /line 2: the UTF-8 text is damaged/],
])('a damaged file is refused with its place: %#', (bytes, message) =>
  expect(readProblemFile(bytes)).rejects.toThrow(message),
);

test('a Windows code page is read, and the guess is told', async () => {
  const { json, warnings } = await read(Buffer.from('{\n"title": "Größe \x80"}', 'latin1'));
  expect(json.title).toBe('Größe €');
  expect(warnings).toEqual([expect.stringMatching(/Line 2 is not UTF-8.*Windows-1252/)]);
});
