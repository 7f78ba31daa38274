import { expect, test } from 'vitest';
import { OptimalitySystem } from '../../src/solvers/optimalitySystem.ts';
import { PRECONDITIONERS } from '../../src/solvers/preconditioners/index.ts';
import { EXACT_PARTS } from '../../src/solvers/preconditioners/parts.ts';
import { assemble, discretise } from '../../src/discretise/discreteProblem.ts';
import { solve } from '../../src/index.ts';
import { listedGraph } from '../../src/problem/buildGraph.ts';
import {
  diagonalMatrix,
  expectClose,
  inverse,
  newWorkspace,
  part,
  plus,
  product,
  solveDense,
  times,
  transpose,
  zeros,
} from '../support/dense.ts';
import { forSeeds, paperProblem, randomProblem } from '../support/problems.ts';
import { assembleTwin } from '../support/twin.ts';

function blocks(upper, below, lower) {
  const padded = upper.map((row) => [...row, ...lower.map(() => 0)]);
  return [...padded, ...lower.map((row, i) => [...(below?.[i] ?? upper.map(() => 0)), ...row])];
}

/** The matrices as section 4.3 of Stoll and Winkler writes them, with unknowns (y_F, u, p_F). */
function paperMatrices({ M, K, free: F }, D, beta) {
  const [MFF, KFF, KFD] = [part(M, F), part(K, F), part(K, F, D)];
  const diagonalOf = (A) => diagonalMatrix(A.map((row, i) => row[i]));
  const sandwich = (B, A) => product(B, inverse(A), transpose(B));
  const A = plus(part(M, [...F, ...D]), diagonalMatrix([...F.map(() => 0), ...D.map(() => beta)]));
  const B = part(K, F, [...F, ...D]);
  const DM = diagonalOf(MFF);
  const regularised = plus(part(M, D), diagonalMatrix(D.map(() => beta)));
  const DSM = diagonalOf(plus(regularised, sandwich(part(M, D, F), DM), -1));
  const lumped = times(
    sandwich(KFD, DSM),
    F.map(() => 1),
  );
  const N = diagonalMatrix(lumped.map((value, i) => Math.sqrt(Math.abs(value) * DM[i][i])));
  const split = blocks(MFF, null, DSM);
  const S2 = sandwich(KFF, MFF);
  return {
    none: diagonalMatrix([...F, ...D, ...F].map(() => 1)),
    ideal: blocks(A, null, sandwich(B, A)),
    P1: blocks(split, null, plus(S2, sandwich(KFD, DSM))),
    P2: blocks(split, null, S2),
    P3: blocks(split, null, sandwich(plus(KFF, N), DM)),
    triangular: blocks(split, B, plus(zeros(F.length), S2, -1)),
  };
}

test('each preconditioner inverts the matrix that its name stands for, with controls held too', () =>
  forSeeds(12, async (random) => {
    const problem = randomProblem(random);
    problem.mesh = { intervals: 1 + Math.floor(3 * random()) };
    problem.control = { ...problem.control, lower: 0, upper: 1 };
    const twin = assembleTwin(problem);
    const active = Int8Array.from(twin.controls, (_, k) => Number(k > 0 && random() < 0.3));
    const D = twin.controls.filter((_, k) => !active[k]);
    const expected = paperMatrices(twin, D, problem.beta);
    const discrete = discretise(problem, listedGraph(problem.domain));
    const rows = [...twin.free, ...D, ...twin.free.map((i) => discrete.nodeCount + i)];

    for (const { id, plan } of PRECONDITIONERS.filter(({ id }) => id in expected)) {
      const workspace = await newWorkspace(2 ** 20);
      const system = new OptimalitySystem(workspace, discrete, assemble(discrete, workspace));
      const forActiveSet = plan(discrete, EXACT_PARTS).build(system);
      system.activate(active);
      const [r, out] = [workspace.vector(system.x.length), workspace.vector(system.x.length)];
      for (const i of rows) r[i] = random() - 0.5;
      forActiveSet().apply(r, out);
      const wanted = new Float64Array(out.length);
      solveDense(
        expected[id],
        rows.map((i) => r[i]),
      ).forEach((value, k) => (wanted[rows[k]] = value));
      expectClose(out, wanted, 1e-9);
    }
  }));

test('the ideal preconditioner has three eigenvalues, and so takes three iterations', async () => {
  const solver = { method: 'minres', preconditioner: 'ideal' };
  expect(await solve(paperProblem({ kind: 'l-shape' }, { solver }))).toMatchObject({
    converged: true,
    iterations: 3,
  });
});
