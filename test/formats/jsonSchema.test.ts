import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { problemJsonSchema } from '../../src/formats/jsonSchema.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { reference } from '../support/problems.ts';

const fits = new Ajv({ allowUnionTypes: true }).compile(problemJsonSchema());
const NAMES = readdirSync('test/reference', { recursive: true })
  .filter((file) => file.endsWith('.json') && basename(file) !== 'expected.json')
  .map((file) => file.slice(0, -'.json'.length));
const square = reference('mesh-poisson-q1');

test.each(NAMES)('the JSON Schema takes %s', (name) => {
  fits(reference(name));
  expect(fits.errors).toBeNull();
});

test('it takes a domain in another file, and both it and the parser take a link to it', () => {
  expect(fits({ ...square, domain: { kind: 'file', path: 'a.msh', scale: 2 } })).toBe(true);
  expect(fits({ ...square, domain: { kind: 'file', scale: 2 } })).toBe(false);
  const linked = { $schema: 'problem.schema.json', ...square };
  expect(fits(linked)).toBe(true);
  expect(parseProblem(linked)).toMatchObject(square);
});

test.each([
  { beta: 0 },
  { beta: undefined },
  { bta: 1 },
  { version: 2 },
  { domain: { kind: 'box', cells: [4] } },
  { domain: { kind: 'box', cells: [4, 4, 4, 4] } },
  { domain: { kind: 'box', cells: [4, 0.5] } },
  { domain: { kind: 'torus' } },
  { control: { kind: 'distributed', upper: true } },
  { time: { end: 1 } },
])('it refuses %j, as the parser does', (change) => {
  expect(fits({ ...square, ...change })).toBe(false);
  expect(() => parseProblem({ ...square, ...change })).toThrow();
});
