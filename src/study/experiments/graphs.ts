import type { Control, GraphDomain, Problem, SolverChoice } from '../../problem/problem.ts';
import {
  cellRun,
  curveRun,
  ITERATIONS,
  overBetas,
  pictureRun,
  power,
  whole,
  type Experiment,
  type Paper,
  type Printed,
  type Run,
} from './experiment.ts';

const BETAS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5];
const MINRES = { method: 'minres', preconditioner: 'P2', tolerance: 1e-8 };
const GMRES = { ...MINRES, method: 'gmres' };
const UNPRECONDITIONED = { ...MINRES, preconditioner: 'none', maxIterations: 2000 };
const MINNESOTA: GraphDomain = { kind: 'dataset', name: 'minnesota' };
const FACEBOOK: GraphDomain = { kind: 'dataset', name: 'facebook' };
const STEPS = 20;
const GAVE_UP = 'over 2000';

function steered(
  domain: GraphDomain,
  intervals: number,
  solver?: SolverChoice,
  on: Control['on'] = { rule: 'random', count: 12, seed: 1 },
): Problem {
  return {
    version: 1,
    domain,
    mesh: { intervals },
    equation: { reaction: 1, source: 0.5 },
    control: { kind: 'dirichlet', on },
    target: 1,
    beta: 0.01,
    solver,
  };
}

const lShape = (size: number): GraphDomain => ({ kind: 'l-shape', size });
/** The hub has the id 1. */
const TWELVE_TIPS = Array.from({ length: 12 }, (_, k) => String(k + 2));
const starOf = (rays: number, intervals: number): Problem =>
  steered({ kind: 'star', rays }, intervals, undefined, TWELVE_TIPS);

const BOUNDED_L: Problem = {
  ...steered(lShape(13), 16),
  control: { kind: 'dirichlet', on: { rule: 'random', count: 20, seed: 1 }, upper: 1.4 },
};

function withAndWithout(
  unknowns: number,
  problem: Problem,
  preconditioned: Printed[],
  plain: Printed[],
): Run[] {
  const row = whole(unknowns);
  return [
    ...overBetas(`${row}, P2`, { ...problem, solver: MINRES }, BETAS, preconditioned),
    ...overBetas(`${row}, none`, { ...problem, solver: UNPRECONDITIONED }, BETAS, plain),
  ];
}

function conditionRow(unknowns: number, problem: Problem, printed: number[]): Run[] {
  return overBetas(whole(unknowns), problem, [...BETAS, 1e-6, 1e-7], printed, {
    quantity: 'condition',
    measure: { kind: 'spectrum', preconditioner: 'none', of: 'system' },
  });
}

/** For 4 to 512 intervals: the error and the rate of the control, in H¹ and in L². */
const ERRORS = [
  [1.43e-2, 1.96, 3.38e-1, 1, 1.59e-2, 1.96],
  [3.59e-3, 1.99, 1.69e-1, 1, 4.0e-3, 2],
  [8.99e-4, 1.99, 8.47e-2, 1, 1.0e-3, 2],
  [2.25e-4, 1.99, 4.23e-2, 1, 2.5e-4, 2],
  [5.61e-5, 2, 2.11e-2, 1, 6.25e-5, 2],
  [1.39e-5, 2, 1.05e-2, 1, 1.56e-5, 2],
  [3.43e-6, 2.02, 5.29e-3, 1, 3.94e-6, 1.99],
  [7.97e-7, 2.1, 2.64e-3, 1, 1.04e-6, 1.91],
];
const ERROR_COLUMNS = Object.entries({
  control: 'Control',
  controlRate: 'Control rate',
  h1: 'H¹',
  h1Rate: 'H¹ rate',
  l2: 'L²',
  l2Rate: 'L² rate',
});

function randomGraphRow(intervals: number, printed: number[]): Run[] {
  return [0.1, 0.2, 0.3].map((probability, k) =>
    cellRun(steered({ kind: 'erdos-renyi', vertices: 150, probability }, intervals, GMRES), {
      row: String(intervals),
      column: `p = ${probability}`,
      quantity: 'iterations',
      printed: printed[k],
    }),
  );
}

function heatRow(
  row: string,
  domain: GraphDomain,
  intervals: number,
  printed: number[],
  large = false,
): Run[] {
  const variant = (name: string, preconditioner: string, end: number): Run[] => {
    const problem = steered(domain, intervals, { ...GMRES, preconditioner, restart: 10 });
    const timed = { ...problem, time: { end, steps: STEPS } };
    return overBetas(`${row} ${name}`, timed, BETAS.slice(0, 3), printed, { large });
  };
  return [
    ...variant('(P2; T = 1)', 'P2', 1),
    ...variant('(P2; τ = h²/4)', 'P2', STEPS / (2 * intervals) ** 2),
    ...(large ? [] : variant('(P1; T = 1)', 'P1', 1)),
  ];
}

const STATE = [{ label: 'State', field: 'state' } as const];

const experiments: Experiment[] = [
  {
    id: 'graphs-table-4.1',
    label: 'Table 4.1',
    title: 'Condition numbers hardly depend on β',
    setUp: 'The unpreconditioned optimality system on L-shaped grids with 12 controls.',
    differences: [
      'The paper gives estimates and names no norm. Ours are in the 2-norm, and about a quarter of theirs throughout.',
    ],
    rowTitle: 'Unknowns',
    plot: { y: 'Condition number', log: true },
    runs: [
      ...conditionRow(244, steered(lShape(10), 2), [87, 92, 88, 93, 95, 92, 94]),
      ...conditionRow(2484, steered(lShape(18), 4), [430, 410, 500, 460, 500, 450, 390]),
      ...conditionRow(22132, steered(lShape(34), 8), [2100, 2000, 2200, 1900, 2000, 2100, 2000]),
    ],
  },
  {
    id: 'graphs-figure-4.1',
    label: 'Figure 4.1',
    title: 'Spectra under P1, P2 and P3',
    setUp: 'All 244 eigenvalues of the preconditioned system on the smallest grid of Table 4.1.',
    rowTitle: 'Preconditioner',
    plot: { y: 'Eigenvalue' },
    runs: [1e-2, 1e-4].flatMap((beta) =>
      ['P1', 'P2', 'P3'].map((preconditioner) =>
        curveRun(
          `${preconditioner}, β = ${power(beta)}`,
          { ...steered(lShape(10), 2, { method: 'minres', preconditioner }), beta },
          { kind: 'spectrum', preconditioner, of: 'system' },
        ),
      ),
    ),
  },
  {
    id: 'graphs-figure-6.1',
    label: 'Figure 6.1',
    title: 'Optimal states on a star and an L',
    setUp: 'A star steered from 12 of its tips, and the L-shaped grid of Table 6.2.',
    differences: ['The size of the star is not stated; ours is the smallest of Table 6.1a.'],
    rowTitle: 'Graph',
    runs: [
      pictureRun('L-shaped grid', BOUNDED_L, STATE),
      pictureRun('Star', starOf(31, 16), STATE),
    ],
  },
  {
    id: 'graphs-table-6.1a',
    label: 'Table 6.1a',
    title: 'MINRES on stars',
    setUp:
      'Stars of 31 to 511 rays with 2 to 32 intervals per edge, steered from 12 tips. MINRES to 1e-8, with P2 and with no preconditioner.',
    rowTitle: 'Unknowns',
    plot: { ...ITERATIONS, log: true },
    runs: [
      ...withAndWithout(114, starOf(31, 2), [8, 8, 10, 8, 8], [18, 18, 11, 18, 18]),
      ...withAndWithout(494, starOf(63, 4), [8, 8, 11, 8, 8], [40, 41, 35, 41, 40]),
      ...withAndWithout(2022, starOf(127, 8), [8, 8, 8, 8, 8], [124, 126, 129, 130, 130]),
      ...withAndWithout(8150, starOf(255, 16), [8, 8, 8, 8, 8], [418, 394, 413, 417, 416]),
      ...withAndWithout(32694, starOf(511, 32), [8, 8, 8, 8, 8], [1437, 1306, 1375, 1416, 1400]),
    ],
  },
  {
    id: 'graphs-table-6.1b',
    label: 'Table 6.1b',
    title: 'MINRES on L-shaped grids',
    setUp:
      'Grids of 12 to 768 vertices with 2 to 16 intervals per edge and 12 controls. MINRES to 1e-8, with P2 and with no preconditioner.',
    differences: ['The caption says MINRES and the text GMRES; we follow the caption.'],
    rowTitle: 'Unknowns',
    plot: { ...ITERATIONS, log: true },
    runs: [
      ...withAndWithout(44, steered(lShape(6), 2), [17, 19, 19, 19, 19], [26, 27, 27, 27, 27]),
      ...withAndWithout(
        564,
        steered(lShape(10), 4),
        [23, 25, 25, 25, 26],
        [607, 557, 539, 605, 617],
      ),
      ...withAndWithout(5300, steered(lShape(18), 8), [18, 20, 19, 21, 21], Array(5).fill(GAVE_UP)),
      ...withAndWithout(
        45684,
        steered(lShape(34), 16),
        [19, 14, 21, 18, 14],
        Array(5).fill(GAVE_UP),
      ),
    ],
  },
  {
    id: 'graphs-table-6.2',
    label: 'Table 6.2',
    title: 'Controls converge at second order',
    setUp:
      'The L-shaped grid of 85 vertices with 20 controls, β = 1e-2 and the upper bound 1.4. Errors are against a solve with 2¹⁵ intervals per edge.',
    rowTitle: 'Intervals',
    plot: { y: 'Error', log: true },
    runs: [
      {
        name: 'All meshes',
        problem: BOUNDED_L,
        measure: { kind: 'convergence', levels: ERRORS.length + 1 },
        entries: ERRORS.flatMap((printed, k) =>
          ERROR_COLUMNS.map(([name, column], j) => ({
            row: String(2 ** (k + 2)),
            column,
            quantity: `${name}@${k + 1}`,
            printed: printed[j],
          })),
        ),
      },
    ],
  },
  {
    id: 'graphs-table-6.3',
    label: 'Table 6.3',
    title: 'GMRES on Minnesota’s roads',
    setUp: '12 controls, P2 and GMRES to 1e-8.',
    differences: [
      'The paper takes the large component. We keep the whole graph, with one more edge.',
    ],
    rowTitle: 'Intervals',
    plot: ITERATIONS,
    runs: [
      [22, 20, 18, 18, 18],
      [22, 22, 20, 18, 20],
      [24, 25, 22, 22, 22],
      [24, 24, 22, 22, 22],
    ].flatMap((printed, k) =>
      overBetas(String(16 << k), steered(MINNESOTA, 16 << k, GMRES), BETAS, printed),
    ),
  },
  {
    id: 'graphs-figure-6.2',
    label: 'Figure 6.2',
    title: 'Minnesota and Facebook',
    setUp: 'The two networks, coloured by the optimal state for 12 controls.',
    rowTitle: 'Graph',
    runs: [
      pictureRun('Minnesota', steered(MINNESOTA, 16), STATE),
      pictureRun('Facebook', steered(FACEBOOK, 4), STATE),
    ],
  },
  {
    id: 'graphs-section-6.3',
    label: 'Section 6.3',
    title: 'Five million unknowns on Facebook',
    setUp:
      '12 controls, P2 and GMRES to 1e-8. With 30 intervals per edge there are 5.1 million unknowns.',
    differences: [
      'The paper’s graph has 3959 vertices and gives 5,228,870 unknowns. Ours is SNAP’s, with 4039.',
    ],
    rowTitle: 'Intervals',
    runs: overBetas('30', steered(FACEBOOK, 30, GMRES), [1e-3, 1e-4], [38, 37]),
  },
  {
    id: 'graphs-table-6.4',
    label: 'Table 6.4',
    title: 'GMRES on Erdős–Rényi graphs',
    setUp: '150 vertices joined with probability p, 12 controls, β = 1e-2, P2 and GMRES to 1e-8.',
    differences: [
      'The printed sizes, 292,992 to 31,807,104 unknowns, are far above what 150 vertices and these intervals give. We follow the intervals.',
      'β and the number of controls are not stated.',
    ],
    rowTitle: 'Intervals',
    plot: ITERATIONS,
    runs: [
      ...randomGraphRow(2, [33, 30, 33]),
      ...randomGraphRow(4, [36, 33, 34]),
      ...randomGraphRow(6, [33, 33, 33]),
      ...randomGraphRow(8, [30, 27, 29]),
    ],
  },
  {
    id: 'graphs-table-6.5',
    label: 'Table 6.5',
    title: 'Heat control on three networks',
    setUp:
      '12 controls, 20 steps and GMRES to 1e-8, restarted after 10 iterations. Rows are named by the printed number of unknowns.',
    differences: [
      'The end time T, the steps and the meshes are not stated. Ours give sizes within a tenth of the printed ones.',
      'With T = 1 the paper’s P2 needs far more iterations than printed: it leaves out a term of rank 12 × 20, whose eigenvalues grow with T. So we also show steps of order h², which the paper’s Theorem 5.5 assumes, and P1, which keeps that term. All stand beside the same printed counts.',
      'The constant 1/4 in τ = h²/4 is not the paper’s. We chose it because it brings P2’s counts close to the printed ones; a larger constant gives more iterations.',
    ],
    rowTitle: 'Unknowns',
    runs: [
      ...heatRow('18,396, L', lShape(10), 6, [33, 36, 36]),
      ...heatRow('173,040, L', lShape(18), 13, [33, 37, 37]),
      ...heatRow('1,487,808, L', lShape(34), 26, [24, 30, 30]),
      ...heatRow('1,584,720, Minnesota', MINNESOTA, 12, [36, 40, 40]),
      ...heatRow('3,873,920, Minnesota', MINNESOTA, 30, [33, 40, 40], true),
      ...heatRow('7,348,530, Facebook', FACEBOOK, 3, [33, 33, 33], true),
      ...heatRow('30,904,650, Facebook', FACEBOOK, 10, [33, 33, 34], true),
    ],
  },
];

export const GRAPHS_PAPER: Paper = {
  id: 'graphs',
  name: 'Control on networks',
  citation:
    'M. Stoll and M. Winkler, Optimal Dirichlet control of partial differential equations on networks, ETNA.',
  differences: [
    'The paper’s controls are an unseeded random draw, and ours a seeded one, so trends can agree but digits cannot.',
    'Data are stated for Table 6.2 alone (reaction 1, source 0.5, target 1), and we use them throughout. Graphs and meshes are inferred from the printed sizes.',
  ],
  experiments,
};
