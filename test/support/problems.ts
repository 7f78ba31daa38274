import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, inject } from 'vitest';
import { seededRandom } from '../../src/domain/random.ts';
import { compile } from '../../src/formulation/compile.ts';
import { contenderRefusal, contendersOf } from '../../src/study/solvers.ts';

export function reference(name) {
  return JSON.parse(readFileSync(`test/reference/${name}.json`, 'utf8'));
}

export function lacksDataset({ domain }) {
  return domain.kind === 'dataset' && !inject('datasets').includes(domain.name);
}

/** The measure of agreement that the reference answers are held to. */
export function expectAgreement(actual, expected, tolerance, path = '') {
  for (const [key, value] of Object.entries(expected)) {
    if (typeof value === 'object') expectAgreement(actual[key], value, tolerance, `${path}${key}.`);
    else {
      const allowed = tolerance * Math.max(Math.abs(value), 0.01);
      expect(Math.abs(actual[key] - value), `${path}${key}`).toBeLessThanOrEqual(allowed);
    }
  }
}

/** The paper's data on any domain. */
export function paperProblem(domain, changes = {}) {
  return {
    version: 1,
    domain,
    equation: { reaction: 1, source: 0.5 },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 12 } },
    target: 1,
    beta: 0.01,
    ...changes,
  };
}

/** Runs a property on seeded streams of random numbers. */
export function forSeeds(runs, property) {
  const withStream = async (seed) => void (await property(seededRandom(seed)));
  return fc.assert(fc.asyncProperty(fc.noShrink(fc.nat()), withStream), { seed: 1, numRuns: runs });
}

/** A small graph with loops, parallel edges, parts, per-edge data, conditions and bounds. */
export function randomProblem(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const ids = Array.from({ length: 4 + Math.floor(7 * random()) }, (_, v) => `v${v}`);
  const edges = [...ids, ...ids.slice(3)].map((from) => ({
    from,
    to: pick(ids),
    length: pick([1, 1, 0.1 + 2 * random()]),
    ...pick([
      {},
      {},
      {},
      { diffusion: '0.1 + s' },
      { reaction: 30, target: -1 },
      { source: 'x*s' },
    ]),
  }));
  const controls = ids.slice(2).filter((_, k) => k === 0 || random() < 0.6);
  return {
    version: 1,
    domain: {
      kind: 'graph',
      vertices: ids.map((id) => ({ id, x: 3 * random(), y: 3 * random() })),
      edges,
    },
    mesh: pick([{ intervals: 1 }, { intervals: 2 }, { intervals: 5 }, { h: 0.3 }]),
    equation: { diffusion: pick([1, '1 + x']), reaction: pick([1, '0.2 + y^2']), source: 'cos(x)' },
    boundary: [
      { on: pick([[], ['v0']]), dirichlet: 'x - 1' },
      { on: pick([[], ['v1']]), neumann: 0.4 },
    ],
    control: {
      kind: 'dirichlet',
      on: controls,
      ...pick([{}, { upper: 0.5 }, { lower: -0.5, upper: 'x/3' }, { lower: 0.2, upper: 0.2 }]),
    },
    target: '2*sin(2*x)*cos(y)',
    beta: pick([1, 1e-2, 1e-6]),
    mass: pick(['consistent', 'lumped']),
  };
}

/** Every method and preconditioner that applies. The gradient methods are too slow for a small beta. */
export function solversFor(problem) {
  const formulation = compile(problem);
  const slow = ({ method }) => method.includes('gradient') && problem.beta < 0.1;
  return contendersOf(formulation).filter(
    (contender) => !contenderRefusal(contender, formulation) && !slow(contender),
  );
}

/** One edge, from "a" at the origin to "b". */
export function oneEdge(x = 1, y = 0) {
  return {
    kind: 'graph',
    vertices: [
      { id: 'a', x: 0, y: 0 },
      { id: 'b', x, y },
    ],
    edges: [{ from: 'a', to: 'b' }],
  };
}
