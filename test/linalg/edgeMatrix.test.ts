import { test } from 'vitest';
import { assemble, discretise } from '../../src/discretise/discreteProblem.ts';
import { diagonalFrom } from '../../src/linalg/operator.ts';
import { listedGraph } from '../../src/problem/buildGraph.ts';
import { expectClose, newWorkspace } from '../support/dense.ts';
import { forSeeds, randomProblem } from '../support/problems.ts';

test("the diagonal of a graph's matrix is that of its listed entries, with loops and advection too", () =>
  forSeeds(30, async (random) => {
    const problem = randomProblem(random);
    problem.mesh = { intervals: 1 + Math.floor(3 * random()) };
    if (random() < 0.5) problem.equation = { ...problem.equation, advection: '1 + s' };
    const discrete = discretise(problem, listedGraph(problem.domain));
    const { stiffness } = assemble(discrete, await newWorkspace(2 ** 20));
    const diagonal = new Float64Array(discrete.nodeCount).fill(NaN);
    stiffness.diagonal(diagonal);
    expectClose(diagonal, diagonalFrom(stiffness, discrete.nodeCount), 1e-14);
  }));
