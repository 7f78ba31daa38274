import type { Problem } from '../../problem/problem.ts';
import {
  curveRun,
  ITERATIONS,
  overBetas,
  pictureRun,
  TARGET_STATE_CONTROL,
  whole,
  type Experiment,
  type Paper,
} from './experiment.ts';

const BETAS = [1e-2, 1e-4, 1e-6];
const RADIUS_SQUARED = '((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2)';
const TIME = { end: 1, steps: 20, rule: 'trapezoid' } as const;
const CUBE = {
  version: 1,
  domain: { kind: 'box', cells: [16, 16, 16] },
  beta: 1e-4,
} satisfies Partial<Problem>;

const ALL_TIMES: Problem = {
  ...CUBE,
  boundary: [{ on: 'all', dirichlet: 0 }],
  control: { kind: 'distributed' },
  target: `-64*t*sin(-2*pi*${RADIUS_SQUARED})`,
  time: TIME,
};
const FINAL_TIME: Problem = {
  ...ALL_TIMES,
  target: `-64*x*exp(-${RADIUS_SQUARED})`,
  time: { ...TIME, observe: 'final' },
};
const STEADY_FLUX: Problem = {
  ...CUBE,
  control: { kind: 'neumann', on: 'all' },
  target: 'if(x > 0.5 && y < 0.5, sin(y) + z*x, 1)',
  mass: 'lumped',
};
const HEAT_FLUX: Problem = {
  ...STEADY_FLUX,
  target: 'if(x > 0.5 && y < 0.5, sin(t) + x*y*z, 1)',
  time: TIME,
};

type Description = Omit<Experiment, 'id' | 'label' | 'rowTitle' | 'runs'>;

/** `printed` has a row for each of 17³, 33³, 65³ and 129³ nodes. */
function table(
  number: string,
  description: Description,
  problem: Problem,
  preconditioner: string,
  printed: number[][],
): Experiment {
  const solver = { method: 'minres', preconditioner, tolerance: 1e-4 };
  const runs = printed.flatMap((counts, level) => {
    const cells = 16 << level;
    const sized: Problem = {
      ...problem,
      domain: { kind: 'box', cells: [cells, cells, cells] },
      solver,
    };
    const large = cells > (problem.time ? 32 : 64);
    return overBetas(whole((cells + 1) ** 3), sized, BETAS, counts, { large });
  });
  const [id, label] = [`heat-table-${number}`, `Table ${number}`];
  return { id, label, ...description, rowTitle: 'Nodes', plot: ITERATIONS, runs };
}

function figure(
  number: string,
  description: Description,
  problem: Problem,
  step?: number,
): Experiment {
  const views = TARGET_STATE_CONTROL.map((view) => ({ ...view, step }));
  return {
    id: `heat-figure-${number}`,
    label: `Figure ${number}`,
    ...description,
    differences: [
      ...(description.differences ?? []),
      'The mesh is not stated; ours has 17³ nodes, and is shown with a corner cut away.',
    ],
    rowTitle: 'Nodes',
    runs: [pictureRun('4,913', { ...problem, solver: { tolerance: 1e-4 } }, views)],
  };
}

const SMALL_SQUARE: Problem = {
  ...ALL_TIMES,
  domain: { kind: 'box', cells: [6, 6] },
  target: 't*sin(2*pi*x*y)',
  time: { end: 0.5, steps: 10 },
  mass: 'lumped',
};
const INNER_SCALAR =
  'The paper’s scalar inside the domain is “of order h”; ours is h², which may be why we need fewer iterations.';

const experiments: Experiment[] = [
  {
    id: 'heat-figure-3.1',
    label: 'Figure 3.1',
    title: 'The block diagonal stands in for the heat operator',
    setUp:
      'Singular values of the all-at-once operator, with M + τK on its diagonal and −M below, and of its block diagonal alone.',
    differences: [
      'The paper’s “small example” is not described. Ours is the square with 25 inner nodes, lumped mass and 10 steps of τ = 0.05.',
    ],
    rowTitle: 'Matrix',
    plot: { y: 'Singular value' },
    runs: [
      curveRun('Whole operator', SMALL_SQUARE, { kind: 'singularValues', of: 'whole' }),
      curveRun('Block diagonal', SMALL_SQUARE, { kind: 'singularValues', of: 'diagonal' }),
    ],
  },
  table(
    '4.1',
    {
      title: 'Observation at the final time',
      setUp: 'Distributed control, with the matching preconditioner and γ = τβ.',
      differences: [
        'The paper’s system weighs the final misfit by τ, and its cost does not. We follow the cost.',
      ],
    },
    FINAL_TIME,
    'matching',
    [
      [14, 13, 9],
      [16, 13, 12],
      [16, 15, 13],
    ],
  ),
  figure(
    '4.1',
    {
      title: 'The final state',
      setUp: 'The problem of Table 4.1 with β = 1e-4, at the last step.',
      thumbnail: 'control',
    },
    FINAL_TIME,
  ),
  table(
    '4.2',
    {
      title: 'Observation at all times, trapezoidal rule',
      setUp:
        'Distributed control, discretised and then optimised, with the matching preconditioner.',
    },
    ALL_TIMES,
    'matching',
    [
      [10, 10, 8],
      [10, 10, 10],
      [10, 10, 10],
    ],
  ),
  table(
    '4.3',
    {
      title: 'Observation at all times, optimised first',
      setUp:
        'Distributed control, optimised and then discretised, with the matching preconditioner.',
      thumbnail: 'target',
    },
    { ...ALL_TIMES, time: { ...TIME, rule: 'optimize-first' } },
    'matching',
    [
      [12, 10, 8],
      [12, 10, 10],
      [14, 10, 10],
    ],
  ),
  figure(
    '4.2',
    {
      title: 'Tracking a growing target',
      setUp: 'The problem of Table 4.2 with β = 1e-4, at step 15.',
      differences: [
        'The caption says boundary control and the text distributed; we follow the text.',
      ],
      thumbnail: 'control',
    },
    ALL_TIMES,
    15,
  ),
  table(
    '4.4',
    {
      title: 'Steady Neumann control with S1',
      setUp: 'Poisson’s equation, steered by the flux through all faces. Lumped mass.',
    },
    STEADY_FLUX,
    'S1',
    [
      [26, 28, 22],
      [30, 38, 30],
      [34, 48, 46],
      [38, 60, 64],
    ],
  ),
  table(
    '4.5',
    {
      title: 'Steady Neumann control with S2',
      setUp: 'The problem of Table 4.4, with the second Schur approximation.',
      differences: [INNER_SCALAR],
      thumbnail: 'target',
    },
    STEADY_FLUX,
    'S2',
    [
      [36, 38, 30],
      [44, 54, 44],
      [50, 74, 70],
      [52, 98, 108],
    ],
  ),
  figure(
    '4.3',
    {
      title: 'A jump, approached from the boundary',
      setUp: 'The problem of Table 4.4 with β = 1e-4.',
      thumbnail: 'control',
    },
    STEADY_FLUX,
  ),
  table(
    '4.6',
    {
      title: 'Neumann heat control with S3',
      setUp:
        'The heat equation, steered by the flux through all faces. Lumped mass and the trapezoidal rule.',
    },
    HEAT_FLUX,
    'S3',
    [
      [32, 36, 28],
      [38, 46, 36],
      [46, 60, 58],
    ],
  ),
  table(
    '4.7',
    {
      title: 'Neumann heat control with S4',
      setUp: 'The problem of Table 4.6, with the second Schur approximation.',
      differences: [INNER_SCALAR],
      thumbnail: 'target',
    },
    HEAT_FLUX,
    'S4',
    [
      [38, 40, 36],
      [48, 58, 42],
      [60, 80, 66],
    ],
  ),
  figure(
    '4.4',
    {
      title: 'Boundary heating at the end',
      setUp: 'The problem of Table 4.6 with β = 1e-6, at step 20.',
    },
    { ...HEAT_FLUX, beta: 1e-6 },
  ),
  figure(
    '4.5',
    {
      title: 'Boundary heating half way',
      setUp: 'The problem of Table 4.6 with β = 1e-6, at step 10.',
      thumbnail: 'control',
    },
    { ...HEAT_FLUX, beta: 1e-6 },
    10,
  ),
];

export const HEAT_PAPER: Paper = {
  id: 'heat',
  name: 'Heat control',
  citation:
    'J. W. Pearson, M. Stoll and A. J. Wathen, Regularization-robust preconditioners for time-dependent PDE constrained optimization problems, Max Planck Institute Magdeburg preprint.',
  differences: [
    'As in the paper, the tables use the unit cube with Q1 elements, 20 steps up to time 1, and MINRES to 1e-4. Its inner solver is Trilinos’s algebraic multigrid, and ours geometric multigrid.',
    'The distributed targets repeat the second coordinate in print; we take the third.',
  ],
  experiments,
};
