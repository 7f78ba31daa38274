import type { Problem, SolverChoice } from '../../problem/problem.ts';
import {
  curveRun,
  overBetas,
  pictureRun,
  power,
  TARGET_STATE_CONTROL,
  whole,
  type Experiment,
  type Paper,
  type Printed,
  type Run,
} from './experiment.ts';

const BETAS = [1e-2, 1e-4, 1e-6];
const WAVE = 'sin(2*pi*x*y)';
const PER_STEP = { y: 'Count', log: true };

const box = (cells: number, dimension: number): Problem['domain'] => ({
  kind: 'box',
  cells: Array(dimension).fill(cells),
});

const UNBOUNDED: Problem = {
  version: 1,
  domain: box(64, 2),
  boundary: [{ on: 'all', dirichlet: WAVE }],
  control: { kind: 'distributed' },
  target: WAVE,
  beta: 1e-2,
  mass: 'lumped',
};
const square = (epsilon: number): Problem => ({
  ...UNBOUNDED,
  boundary: [{ on: 'all', dirichlet: `min(${WAVE}, 0.1)` }],
  stateBounds: { upper: 0.1, epsilon },
});
const CUBE: Problem = {
  ...square(1e-4),
  domain: box(16, 3),
  boundary: [{ on: 'all', dirichlet: 0 }],
  target: 'sin(2*pi*x*y*z)',
};
const INSULATED: Problem = {
  ...CUBE,
  equation: { reaction: 1 },
  boundary: undefined,
  beta: 1e-3,
  stateBounds: { lower: 0, epsilon: 1e-5 },
};
const STEP: Problem = {
  ...INSULATED,
  target: 'if(x < 0.5, 1, -2)',
  beta: 1e-2,
  stateBounds: { upper: 0, epsilon: 1e-4 },
};

const bramblePasciak = (preconditioner: string, inner?: string): SolverChoice => ({
  method: 'bpcg',
  preconditioner,
  inner,
  tolerance: 1e-6,
  nested: true,
});

const COUNTS = Object.entries({
  outerIterations: 'Newton steps',
  iterations: 'CG in all',
  iterationsPerStep: 'CG per step',
});

/** `printed` has a row for each mesh, from 33² or 9³ nodes up. */
function overMeshes(
  problem: Problem,
  solver: SolverChoice,
  printed: Printed[][],
  suffix = '',
): Run[] {
  const planar = problem.target === WAVE;
  const [dimension, coarsest, largestQuick] = planar ? [2, 32, 256] : [3, 8, 32];
  return printed.map((counts, level) => {
    const cells = coarsest << level;
    const row = whole((cells + 1) ** dimension) + suffix;
    return {
      name: row,
      problem: { ...problem, domain: box(cells, dimension), solver },
      large: cells > largestQuick,
      entries: COUNTS.map(([quantity, column], k) => ({
        row,
        column,
        quantity,
        printed: counts[k],
      })),
    };
  });
}

/** The `active` inner nodes that follow the centre lie between equal bounds; no other can reach one. */
function prescribedSpectrum(
  name: string,
  preconditioner: string,
  { cells = 32, active = 480, beta = 1e-2, epsilon = 1e-6 },
): Run {
  const [side, middle] = [cells - 1, cells / 2];
  const fromCentre = `(round(${cells}*y) - ${middle})*${side} + round(${cells}*x) - ${middle}`;
  const place = `mod(${fromCentre} + ${side ** 2 - 1}, ${side ** 2})`;
  const inside = `x > 0 && x < 1 && y > 0 && y < 1 && ${place} < ${active}`;
  const stateBounds = { lower: `if(${inside}, 0, -100)`, upper: `if(${inside}, 0, 100)`, epsilon };
  const solver = { method: 'bpcg', preconditioner, inner: 'exact' };
  const problem = { ...UNBOUNDED, domain: box(cells, 2), stateBounds, beta, solver };
  return curveRun(name, problem, { kind: 'spectrum', preconditioner, of: 'schur' });
}

const allButOne = (cells: number): { cells: number; active: number } => ({
  cells,
  active: (cells - 1) ** 2 - 1,
});

function spectra(part: string, title: string, setUp: string, runs: Run[]): Experiment {
  return {
    id: `state-figure-${part}`,
    label: `Figure ${part}`,
    title,
    setUp,
    differences: [
      'The paper does not say which nodes are active. Ours follow the centre row by row, and are held by equal bounds. The largest eigenvalue depends strongly on this choice.',
      'Boundary nodes are not unknowns here. Above 700 unknowns we plot Lanczos’s Ritz values instead of all eigenvalues.',
    ],
    rowTitle: 'Case',
    plot: { y: 'Eigenvalue of Ŝ⁻¹S' },
    thumbnail: 'control',
    runs,
  };
}

const halfActive = (preconditioner: string): Run[] =>
  BETAS.map((beta) => prescribedSpectrum(`β = ${power(beta)}`, preconditioner, { beta }));

const TABLE_III = [
  [9, 145, 16],
  [3, 21, 7],
  [4, 34, 8],
  [4, 39, 9],
  [9, 172, 19],
];

function table(
  number: string,
  description: Pick<Experiment, 'title' | 'setUp' | 'differences' | 'thumbnail'>,
  runs: Run[],
): Experiment {
  const id = `state-table-${number.toLowerCase()}`;
  return { id, label: `Table ${number}`, ...description, rowTitle: 'Nodes', plot: PER_STEP, runs };
}

const experiments: Experiment[] = [
  spectra(
    '1a',
    'S1 for active sets of several sizes',
    'The square with 17² nodes, β = 1e-2 and ε = 1e-6.',
    [1, 20, 40, 224].map((active) =>
      prescribedSpectrum(`${active} active`, 'S1', { cells: 16, active }),
    ),
  ),
  spectra(
    '1b',
    'S1 with one free node, as the mesh grows',
    'All inner nodes but one are active; β = 1e-2 and ε = 1e-6.',
    [16, 32, 64].map((cells) =>
      prescribedSpectrum(`${whole((cells + 1) ** 2)} nodes`, 'S1', allButOne(cells)),
    ),
  ),
  spectra(
    '1c',
    'S1 with one free node, over β and ε',
    'The square with 33² nodes, all inner ones but one active.',
    BETAS.flatMap((beta) =>
      [1e-2, 1e-4, 1e-6].map((epsilon) =>
        prescribedSpectrum(`β = ${power(beta)}, ε = ${power(epsilon)}`, 'S1', {
          ...allButOne(32),
          beta,
          epsilon,
        }),
      ),
    ),
  ),
  spectra(
    '1d',
    'S1 with half the nodes active',
    'The square with 33² nodes. ε is not stated; ours is 1e-6.',
    halfActive('S1'),
  ),
  spectra(
    '2',
    'S2 with half the nodes active',
    'The problems of Figure 1d, under the second approximation.',
    halfActive('S2'),
  ),
  table(
    'I',
    {
      title: 'S1 on the square, ε = 1e-6',
      setUp:
        'The upper bound 0.1 and β = 1e-2. On the boundary the state is the target, cut off at the bound.',
    },
    overMeshes(square(1e-6), bramblePasciak('S1'), [
      [14, 259, 18],
      [8, 138, 17],
      [7, 108, 15],
      [7, 118, 16],
      [6, 103, 17],
      [7, 183, 26],
    ]),
  ),
  table(
    'II',
    {
      title: 'S0 on the square, ε = 1e-6',
      setUp: 'The problem of Table I, with the approximation that leaves out the control’s term.',
      thumbnail: 'control',
    },
    overMeshes(square(1e-6), bramblePasciak('S0'), [
      [14, 780, 55],
      [2, 14, 7],
      [5, 59, 11],
      [10, 170, 17],
      Array(3).fill('failed'),
    ]),
  ),
  table(
    'III',
    {
      title: 'The square with ε = 1e-4',
      setUp: 'The problem of Table I with a softer penalty.',
      differences: [
        'The text leaves open whether S1 or S0 was used, so we run both. S0 comes closer to the printed counts.',
      ],
    },
    ['S1', 'S0'].flatMap((name) =>
      overMeshes(square(1e-4), bramblePasciak(name), TABLE_III, `, ${name}`),
    ),
  ),
  table(
    'IV',
    {
      title: 'S0 with a rougher inner solver',
      setUp: 'The problem of Table III, with S0 and algebraic multigrid.',
      differences: [
        'The paper cuts its multigrid from four V-cycles to two. Ours has a fixed three W-cycles.',
      ],
      thumbnail: 'target',
    },
    overMeshes(square(1e-4), bramblePasciak('S0', 'amg'), [
      [9, 150, 16],
      [3, 24, 8],
      [7, 124, 17],
      [8, 307, 38],
      [10, 1059, 105],
    ]),
  ),
  {
    id: 'state-table-v',
    label: 'Table V',
    title: 'S1 is robust in β and ε',
    setUp:
      'CG iterations per Newton step for the problem of Table I on 129² nodes, with exact inner solves.',
    rowTitle: 'Penalty',
    plot: { y: 'CG per step' },
    runs: [
      [1e-4, 19, 27, 26],
      [1e-6, 26, 34, 28],
      [1e-8, 32, 36, 28],
    ].flatMap(([epsilon, ...printed]) => {
      const problem = {
        ...square(epsilon),
        domain: box(128, 2),
        solver: bramblePasciak('S1', 'exact'),
      };
      return overBetas(`ε = ${power(epsilon)}`, problem, BETAS, printed, {
        quantity: 'iterationsPerStep',
      });
    }),
  },
  {
    id: 'state-figure-3',
    label: 'Figure 3',
    title: 'The square without a bound',
    setUp: 'The target sin 2πxy, which is also the boundary value.',
    differences: ['The mesh and β are not stated; ours are 65² nodes and 1e-2.'],
    rowTitle: 'Nodes',
    runs: [pictureRun('4,225', UNBOUNDED, TARGET_STATE_CONTROL)],
  },
  {
    id: 'state-figure-4',
    label: 'Figure 4',
    title: 'The square under a bound',
    setUp: 'The problem of Table I. The control has a hole where the state meets its bound.',
    differences: ['The mesh is not stated; ours has 65² nodes.'],
    rowTitle: 'Nodes',
    thumbnail: 'control',
    runs: [pictureRun('4,225', square(1e-6), TARGET_STATE_CONTROL.slice(1))],
  },
  table(
    'VI',
    {
      title: 'S1 on the cube',
      setUp: 'Zero boundary values, the upper bound 0.1, β = 1e-2 and ε = 1e-4.',
    },
    overMeshes(CUBE, bramblePasciak('S1'), [
      [4, 48, 12],
      [4, 53, 13],
      [4, 53, 13],
      [3, 41, 13],
    ]),
  ),
  table(
    'VII',
    {
      title: 'An insulated cube with a lower bound',
      setUp: 'Reaction 1 and no flux, the lower bound 0, β = 1e-3 and ε = 1e-5, under S1.',
      differences: ['The caption gives the bound as 0.2 and the text as 0; we follow the text.'],
    },
    overMeshes(INSULATED, bramblePasciak('S1'), [
      [6, 78, 13],
      [4, 63, 15],
      [4, 72, 18],
      [4, 75, 18],
      [5, 104, 20],
    ]),
  ),
  {
    id: 'state-figure-5',
    label: 'Figure 5',
    title: 'The insulated cube’s state',
    setUp: 'The problem of Table VII.',
    differences: [
      'The mesh is not stated; ours has 17³ nodes, and is shown with a corner cut away.',
    ],
    rowTitle: 'Nodes',
    thumbnail: 'target',
    runs: [pictureRun('4,913', INSULATED, TARGET_STATE_CONTROL.slice(0, 2))],
  },
  table(
    'VIII',
    {
      title: 'Herzog and Sachs’s step',
      setUp:
        'The insulated cube with a target of 1 in one half and −2 in the other, the upper bound 0, β = 1e-2 and ε = 1e-4, under S1.',
    },
    overMeshes(STEP, bramblePasciak('S1'), [
      [5, 52, 10],
      [1, 13, 13],
      [2, 30, 15],
      [2, 32, 16],
      [1, 16, 16],
    ]),
  ),
];

export const STATE_BOUNDS_PAPER: Paper = {
  id: 'state',
  name: 'State bounds',
  citation:
    'J. W. Pearson, M. Stoll and A. J. Wathen, Preconditioners for state constrained optimal control problems, Numerical Linear Algebra with Applications.',
  differences: [
    'As in the paper, the tables use lumped Q1 elements and Bramble–Pasciak CG to 1e-6, start each mesh from a coarser one, count on the finest, and round the iterations per step down.',
    'The paper names no coarsest mesh; ours has two cells a side. The paper’s inner solver is Trilinos’s algebraic multigrid, and ours a factor or geometric multigrid.',
  ],
  experiments,
};
