import type { BoxMesh, Problem, SolverChoice } from '../../../problem/problem.ts';
import {
  overBetas,
  pictureRun,
  power,
  TARGET_STATE_CONTROL,
  whole,
  type Experiment,
  type Paper,
  type Printed,
  type Run,
} from '../experiment.ts';
import { BETAS, box, CUBE, INSULATED, square, STEP, UNBOUNDED } from './problems.ts';
import { SPECTRA } from './spectra.ts';

const PER_STEP = { y: 'Count', log: true };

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
  const planar = (problem.domain as BoxMesh).cells.length === 2;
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
  ...SPECTRA,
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
    'The paper names no coarsest mesh. We halve the cells along each side until at most 1200 nodes are left, so a mesh that small starts from no coarser one. The paper’s inner solver is Trilinos’s algebraic multigrid, and ours a factor or geometric multigrid.',
  ],
  experiments,
};
