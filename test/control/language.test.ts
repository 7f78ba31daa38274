// The language of preconditioners: against dense formulas, and in what it refuses.

import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { assemble, discretise } from '../../src/discretise/discreteProblem.ts';
import { compile } from '../../src/formulation/compile.ts';
import { blocks, ProblemError, solve } from '../../src/index.ts';
import { buildGeometry } from '../../src/problem/geometry.ts';
import { parseProblem } from '../../src/problem/parse.ts';
import { OptimalitySystem } from '../../src/solvers/optimalitySystem.ts';
import { blocksOf } from '../../src/solvers/systemBlocks.ts';
import { ownPreconditioner } from '../../src/solvers/preconditioners/written.ts';
import { spectrum } from '../../src/study/spectrum.ts';
import { newWorkspace } from '../support/dense.ts';
import { distributed, jittered } from '../support/everyday.js';
import { forSeeds, reference } from '../support/problems.ts';

const MATCHING = "diag(M, beta*N, (K + M/sqrt(beta)) * inv(M) * (K + M/sqrt(beta))')";
const square = { ...distributed(jittered(5, 2)), beta: 0.01 };
const network = {
  version: 1,
  domain: { kind: 'lattice', columns: 3, rows: 2 },
  mesh: { intervals: 2 },
  equation: { reaction: 1 },
  control: { kind: 'distributed' },
  target: 'x',
  beta: 0.1,
};
const by = (preconditioner, problem, method?) =>
  solve({ ...problem, solver: { method, preconditioner } });

function dense({ rows, columns, start, index, values }) {
  const matrix = Matrix.zeros(rows, columns);
  for (let i = 0; i < rows; i++)
    for (let k = start[i]; k < start[i + 1]; k++) matrix.set(i, index[k], values[k]);
  return matrix;
}

/** inv(P) on the free unknowns, and the system's blocks, with every third control active if there are bounds. */
async function interpret(text, given) {
  const problem = parseProblem(given);
  const discrete = discretise(problem, await buildGeometry(problem.domain));
  const { bytes, build } = ownPreconditioner('own', text, 'text', discrete.formulation).plan(
    discrete,
  );
  const workspace = await newWorkspace(
    discrete.footprint.assembly + OptimalitySystem.bytes(discrete) + bytes + 2 ** 13,
  );
  const system = new OptimalitySystem(workspace, discrete, assemble(discrete, workspace));
  if (problem.control.upper)
    system.activate(Int8Array.from(system.places, (_, k) => Number(k % 3 === 1)));
  const { apply } = build(system)();
  const places = Object.values(system.unknownPlaces()).flat();
  const [unit, out] = [0, 1].map(() => workspace.vector(system.x.length));
  const columns = places.map((place) => {
    unit.fill(0)[place] = 1;
    apply(unit, out);
    return places.map((row) => out[row]);
  });
  const { M, N, K, C } = blocksOf(system);
  return {
    ours: new Matrix(columns).transpose(),
    M: dense(M),
    N: dense(N).div(problem.beta),
    K: dense(K),
    C: dense(C),
  };
}

/** A text, and its dense formula as a function of the blocks. */
function randomMatrix(random, space, depth) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const size = (b) => (space === 'nodes' ? b.M : b.N).rows;
  const names = space === 'nodes' ? ['K', 'K', 'M'] : ['N'];
  if (depth === 0)
    return pick([
      ...names.map((name) => [name, (b) => b[name]]),
      ['I', (b) => Matrix.eye(size(b))],
    ]);
  const [[a, A], [c, B]] = [0, 1].map(() =>
    randomMatrix(random, space, Math.floor(random() * depth)),
  );
  const [x, X] = randomMatrix(random, space === 'nodes' ? 'controls' : 'nodes', 0);
  return pick([
    [`(${a} + 0.7*${c})`, (b) => Matrix.add(A(b), Matrix.mul(B(b), 0.7))],
    [`(${a}/3 + ${c})`, (b) => Matrix.add(Matrix.div(A(b), 3), B(b))],
    [`(${a} * ${c})`, (b) => A(b).mmul(B(b))],
    [
      `(${a} * inv(${c}) * ${a}')`,
      (b) =>
        A(b)
          .mmul(inverse(B(b)))
          .mmul(A(b).transpose()),
    ],
    [`${a}'`, (b) => A(b).transpose()],
    [`inv(${a})`, (b) => inverse(A(b))],
    [`sqrt(diagonal(${a}))`, (b) => Matrix.diag(A(b).diag().map(Math.sqrt))],
    [
      `(I + abs(lumped(${a})))`,
      (b) =>
        Matrix.diag(
          A(b)
            .sum('row')
            .map((sum) => 1 + Math.abs(sum)),
        ),
    ],
    space === 'nodes'
      ? [
          `(${a} + C*diagonal(${x})*C')`,
          (b) => Matrix.add(A(b), b.C.mmul(Matrix.diag(X(b).diag())).mmul(b.C.transpose())),
        ]
      : [
          `inv(${a} + C'*${x}*C)`,
          (b) => inverse(Matrix.add(A(b), b.C.transpose().mmul(X(b)).mmul(b.C))),
        ],
  ]);
}

function arranged(form, [G, H, S], { K, C }) {
  const P = Matrix.zeros(2 * K.rows + H.rows, 2 * K.rows + H.rows);
  const primal = K.rows + H.rows;
  const B = Matrix.zeros(K.rows, primal)
    .setSubMatrix(K, 0, 0)
    .setSubMatrix(Matrix.mul(C, -1), 0, K.rows);
  P.setSubMatrix(G, 0, 0).setSubMatrix(H, K.rows, K.rows);
  if (form !== 'constraint')
    P.setSubMatrix(Matrix.mul(S, form === 'diag' ? 1 : -1), primal, primal);
  if (form === 'lower' || form === 'constraint') P.setSubMatrix(B, primal, 0);
  if (form === 'upper' || form === 'constraint') P.setSubMatrix(B.transpose(), 0, primal);
  return P;
}

test('random expressions agree with their dense formulas, or are refused with a place', async () => {
  const bounded = { kind: 'distributed', upper: 1 };
  const problems = [
    square,
    { ...square, equation: { advection: [2, 1] }, control: bounded },
    { ...square, control: { kind: 'distributed', space: 'cellwise' }, mass: 'lumped' },
    {
      ...square,
      domain: jittered(4, 2),
      control: bounded,
      time: { end: 1, steps: 3, rule: 'trapezoid' },
    },
    {
      ...square,
      boundary: [{ on: ['left'], dirichlet: 0 }],
      control: { kind: 'neumann', on: ['top'] },
    },
    network,
    { ...network, control: bounded, time: { end: 1, steps: 2 } },
  ];
  let agreed = 0;
  await forSeeds(Number(process.env.CASES ?? 300), async (random) => {
    const problem = problems[Math.floor(random() * problems.length)];
    const form = ['diag', 'lower', 'upper', 'constraint'][Math.floor(4 * random())];
    const parts = ['nodes', 'controls', 'nodes'].map((space, k) =>
      randomMatrix(random, space, k < 2 ? Math.floor(2 * random()) : 2),
    );
    if (form === 'constraint' && random() < 0.5) parts[0] = ['0', (b) => Matrix.mul(b.M, 0)];
    const text = `${form}(${parts
      .slice(0, form === 'constraint' ? 2 : 3)
      .map(([own]) => own)
      .join(', ')})`;
    const found = await interpret(text, problem).catch((error) => error);
    if (found instanceof Error) {
      expect(found, text).toBeInstanceOf(ProblemError);
      expect(found.message, text).toMatch(
        /at column \d+ .*(cheap|singular|factored whole|not finite)/,
      );
      return;
    }
    const expected = inverse(
      arranged(
        form,
        parts.map(([, formula]) => formula(found)),
        found,
      ),
    );
    expect(Matrix.sub(found.ours, expected).norm() / expected.norm(), text).toBeLessThan(1e-7);
    agreed++;
  });
  expect(agreed).toBeGreaterThan(100);
});

test('incomplete Cholesky is exact on a line, and many Chebyshev steps or cycles are nearly so', async () => {
  const line = {
    ...network,
    domain: { kind: 'lattice', columns: 5, rows: 1 },
    mesh: { intervals: 1 },
  };
  for (const [problem, solver, options] of [
    [line, 'ichol', ''],
    [square, 'chebyshev', ', steps = 100'],
    [square, 'amg', ', cycles = 2'],
  ]) {
    const { ours } = await interpret(
      `diag(${solver}(2*M${options}), N, ${solver}(K + M${options}))`,
      problem,
    );
    const { ours: exact } = await interpret('diag(2*M, N, K + M)', problem);
    expect(Matrix.sub(ours, exact).norm() / exact.norm(), solver).toBeLessThan(1e-9);
  }
});

describe('a typed preconditioner takes the built-in one’s iterations', () => {
  const large = distributed(jittered(25, 2));
  test.each([
    ['matching', MATCHING, large],
    ['matching', MATCHING, { ...large, domain: jittered(9, 2), time: { end: 1, steps: 5 } }],
    ['P2', "diag(M, D, K*inv(M)*K')", reference('graph-l-upper-bound')],
  ])('%s', async (id, text, problem) => {
    const builtIn = await solve({
      ...problem,
      solver: { method: 'minres', preconditioner: id, mass: 'exact' },
    });
    const typed = await solve({
      ...problem,
      solver: { preconditioner: 'mine', preconditioners: { mine: text } },
    });
    expect(typed).toMatchObject({ converged: true, method: 'minres', preconditioner: 'mine' });
    expect(Math.abs(typed.iterations - builtIn.iterations)).toBeLessThanOrEqual(1);
  });
});

test('more multigrid cycles take fewer iterations', async () => {
  const counts = [];
  for (const cycles of [1, 4]) {
    const text = `L = amg(K + M/sqrt(beta), cycles = ${cycles}, steps = 1)\ndiag(M, beta*N, L * inv(M) * L')`;
    counts.push((await by(text, distributed(jittered(49, 2)))).iterations);
  }
  expect(counts[1]).toBeLessThan(0.8 * counts[0]);
});

test.each([
  ['steady', square],
  ['with advection', { ...square, equation: { advection: [2, 1] } }],
  ['in time', { ...network, time: { end: 1, steps: 3 } }],
  ['on a mesh too large for all of them', distributed(jittered(17, 2))],
])('PRESB’s eigenvalues lie in [½, 1]: %s', async (_, given) => {
  const problem = parseProblem(given);
  const { values, imaginary, complete } = await spectrum(
    problem,
    await buildGeometry(problem.domain),
    'presb',
    'system',
  );
  // An eigenvalue of 1 that is defective is found only to the root of the rounding.
  expect(Math.min(...values)).toBeGreaterThan(0.5 - 1e-5);
  expect(Math.max(...values)).toBeLessThan(1 + 1e-5);
  if (complete) expect(Math.max(...imaginary.map(Math.abs))).toBeLessThan(1e-5);
  expect(Math.min(...values)).toBeLessThan(0.7);
});

test.each([
  ['diag(M, beta*N, K*inv(M)*Kk)', 'column 26 ("Kk"), "Kk" is not known; the nearest name is K'],
  [
    'diag(M, beta*M, K)',
    'column 9 ("beta*M"), block 2 must be controls × controls, but this is nodes × nodes',
  ],
  ['diag(M, N, K + N)', 'the sizes in this sum differ: nodes × nodes and controls × controls'],
  ["diag(M, N, K*inv(M)*K' + M/beta)", 'this sum cannot be inverted cheaply'],
  ['L = K\ndiag(M, N, L*)', 'line 2, column 14 (")"), a matrix or a number is missing'],
  ['diag(M, N, K - 1000*M)', '("K - 1000*M"), this matrix is singular or not positive definite'],
  ['diag(M, N, G)', 'the inverse of zero'],
  ['diag(M, 0*N, K)', 'this matrix is zero'],
  ['diag(M, N, amg(K, cycles = 0))', 'cycles must be a whole number'],
  ['diag(M, N, inv(amg(K)))', 'leave amg out'],
  ['diag(M, N, constructor(K))', '"constructor" is not a function'],
  ['diag(M, N, K); process.exit(1)', 'an operator is missing'],
  [
    `${[...'abcdefgijk'].map((name, k, all) => `${name} = ${all[k - 1] ?? 'M'}*${all[k - 1] ?? 'M'}`).join(';')}; diag(k, N, K)`,
    'too long',
  ],
])('%s is refused', async (text, reason) => {
  await expect(by(text, square)).rejects.toThrow(reason);
});

test('an indefinite P, one for another method, and one too large for memory each end with a reason', async () => {
  const { converged, warnings } = await by("diag(M, -N, K*inv(M)*K')", square, 'minres');
  expect(converged).toBe(false);
  expect(warnings.at(-1)).toContain('the preconditioner is not positive definite');
  await expect(by("lower(M, N, K*inv(M)*K')", square, 'minres')).rejects.toThrow(
    'needs a symmetric preconditioner',
  );
  const wide = distributed({ kind: 'box', cells: [200, 200] });
  await expect(by("diag(M, N, K + C*diagonal(N)*C')", wide)).rejects.toThrow(
    'too large for memory',
  );
});

test('a name with an underscore is typeset as text', () => {
  const formulation = compile(parseProblem(square));
  const { formula } = ownPreconditioner('own', 'my_L = K\ndiag(M, N, my_L)', '', formulation);
  expect(formula(formulation)).toContain(String.raw`\mathit{my\_L} = K`);
});

test('the library gives the blocks, and takes a function', async () => {
  const solveWith = ({ M, N, K, C }) => {
    const P = inverse(arranged('constraint', [dense(M), dense(N)], { K: dense(K), C: dense(C) }));
    return (residual) => P.mmul(Matrix.columnVector(Array.from(residual))).to1DArray();
  };
  const [answer, given] = [
    await solve(square, { preconditioner: solveWith }),
    await blocks(square),
  ];
  expect(answer).toMatchObject({ converged: true, method: 'gmres', iterations: 1 });
  const byHand = solveWith(given)(given.rhs).slice(given.M.rows, -given.M.rows);
  byHand.forEach((value, k) => expect(answer.control[k]).toBeCloseTo(value, 9));
  await expect(solve(square, { preconditioner: () => () => [1] })).rejects.toThrow(
    'finite numbers',
  );
});
