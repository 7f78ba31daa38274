import { expect, test } from 'vitest';
import { ProblemError, solve } from '../../src/index.ts';
import { expectAgreement, reference } from '../support/problems.ts';

function changed(change) {
  const problem = reference('graph-star');
  change(problem);
  return problem;
}

function addPart({ domain }) {
  domain.vertices.push({ id: 'p', x: 5, y: 0 }, { id: 'q', x: 6, y: 0 });
  domain.edges.push({ from: 'p', to: 'q', reaction: '0*s' });
}

test.each([
  ['control.on', /no controls/, (p) => (p.control.on = [])],
  ['control.on', /"tip0" is listed twice/, (p) => p.control.on.push('tip0')],
  ['control.on', /only 7 vertices/, (p) => (p.control.on = { rule: 'hubs', count: 9 })],
  ['control.on.count', /at least 1/, (p) => (p.control.on = { rule: 'hubs', count: 0 })],
  [
    'control.on',
    /"tip1" cannot be a control and/,
    (p) => (p.boundary = [{ on: ['tip1'], dirichlet: 0 }]),
  ],
  ['control.on[6]', /no vertex has the id "nobody"/, (p) => p.control.on.push('nobody')],
  ['control.on[0]', /must be a vertex id/, (p) => (p.control.on[0] = null)],
  [
    'control.lower',
    /above the upper bound.*"tip3"/,
    (p) => Object.assign(p.control, { lower: -0.9, upper: 'x' }),
  ],
  ['control.upper', /no value at a vertex/, (p) => (p.control.upper = 's')],
  [
    'control.bounds[0].on',
    /"hub" is not a control/,
    (p) => (p.control.bounds = [{ on: ['hub'], upper: 1 }]),
  ],
  ['control', /unknown key "uper".*"upper"/, (p) => (p.control.uper = 1)],
  ['', /unknown key "betta".*"beta"/, (p) => ((p.betta = 1), delete p.beta)],
  ['beta', /greater than 0, not 0/, (p) => (p.beta = 0)],
  ['beta', /greater than 0, not -1/, (p) => (p.beta = -1)],
  ['beta', /finite number, not "0.1"/, (p) => (p.beta = '0.1')],
  ['target', /is missing|must be a finite number or a formula/, (p) => delete p.target],
  ['version', /must be 1, not 2/, (p) => (p.version = 2)],
  ['domain.kind', /must be one of "graph".*not "grahp"/, (p) => (p.domain.kind = 'grahp')],
  ['domain', /no edges/, (p) => (p.domain.edges = [])],
  ['domain', /too large for memory/, (p) => (p.domain = { kind: 'tree', depth: 30 })],
  [
    'domain.edges[2].length',
    /"hub" to "tip2" has length -1/,
    (p) => (p.domain.edges[2].length = -1),
  ],
  [
    'domain.edges[6].length',
    /give it a length/,
    (p) => p.domain.edges.push({ from: 'hub', to: 'hub' }),
  ],
  ['domain.edges[1].to', /no vertex has the id "x"/, (p) => (p.domain.edges[1].to = 'x')],
  [
    'domain.edges[1].diffusion',
    /must be positive.*"tip1"/,
    (p) => (p.domain.edges[1].diffusion = 's - 0.5'),
  ],
  [
    'domain.vertices[7].id',
    /two vertices have the id "hub"/,
    (p) => p.domain.vertices.push({ id: 'hub' }),
  ],
  ['target', /does not parse/, (p) => (p.target = '1 + (x')],
  ['target', /"tip0" has no position/, (p) => (p.domain.vertices[1] = { id: 'tip0' })],
  [
    'equation.source',
    /not finite at s = 0 on the edge from "hub"/,
    (p) => (p.equation.source = '1/x'),
  ],
  ['equation.reaction', /"p", "q" has neither a reaction nor a Dirichlet/, addPart],
  [
    'equation',
    /not positive definite at/,
    (p) => Object.assign(p, { equation: { reaction: -50 }, solver: { method: 'condensed' } }),
  ],
  ['mesh', /too large for memory.*GB/, (p) => (p.mesh = { intervals: 1e9 })],
  ['mesh', /too large for memory/, (p) => (p.mesh = { h: 1e-300 })],
  [
    'mesh',
    /too large for memory.*"direct"/,
    (p) => Object.assign(p, { mesh: { intervals: 5e6 }, solver: { method: 'direct' } }),
  ],
  ['mesh.intervals', /whole number/, (p) => (p.mesh = { intervals: 2.5 })],
  ['solver.method', /no method "lu"; choose from auto/, (p) => (p.solver = { method: 'lu' })],
  [
    'solver.preconditioner',
    /use GMRES/,
    (p) => (p.solver = { method: 'minres', preconditioner: 'triangular' }),
  ],
  ['', /overflows/, (p) => (p.target = 1e200)],
])('%s: %s', async (field, message, change) => {
  const error = await solve(changed(change)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ProblemError);
  expect(error.message).toMatch(message);
  expect(error.field).toBe(field);
});

test('an isolated vertex is left out and named, even if it is a control', async () => {
  const answer = await solve(
    changed(({ domain, control }) => {
      domain.vertices.unshift({ id: 'alone' });
      control.on.push('alone');
    }),
  );
  expect(answer.warnings).toEqual(['An isolated vertex is left out: "alone".']);
  expectAgreement(answer, reference('expected')['graph-star'], 1e-10);
});

test('a control may have bounds of its own', async () => {
  const bounds = [
    { on: ['tip1'], upper: 1.3 },
    { on: ['tip2'], lower: 0.95 },
  ];
  const { controls } = await solve(
    changed((p) => Object.assign(p.control, { upper: 1.2, bounds })),
  );
  expect(controls).toMatchObject({ tip1: 1.3, tip2: 0.95, tip4: 1.2 });
});

test('ids that JavaScript gives a meaning are only ids', async () => {
  const text = JSON.stringify(reference('graph-star')).replaceAll('tip0', '__proto__');
  const { controls } = await solve(JSON.parse(text));
  expect(Object.entries(controls)[0]).toEqual(['__proto__', expect.closeTo(1.1167827325, 9)]);
});
