import type { Problem, SolverChoice } from '../../problem/problem.ts';
import {
  cellRun,
  ITERATIONS,
  pictureRun,
  power,
  type Experiment,
  type Paper,
  type Run,
} from './experiment.ts';

/** Meshes with more cells along a side run on request. */
const MOST_QUICK_CELLS = 128;

/** N x N subdomains, each of `width` x `width` squares. */
function stretched(
  subdomains: number,
  width: number,
  krylov: SolverChoice['krylov'] = 'gmres',
  beta = 0.01,
): Problem {
  const cells = subdomains * width;
  return {
    version: 1,
    domain: { kind: 'box', cells: [cells, cells], element: 'P1' },
    equation: { kind: 'elasticity', young: 1, poisson: 0.3 },
    boundary: [{ on: ['left'], dirichlet: [0, 0] }],
    control: { kind: 'distributed', space: 'cellwise' },
    target: ['0.4*x', '0.4*y'],
    beta,
    solver: {
      method: 'feti-dp',
      preconditioner: 'dirichlet',
      subdomains: [subdomains, subdomains],
      krylov,
    },
  };
}

interface Case {
  subdomains: number;
  width: number;
  beta?: number;
}

/** `printed` is GMRES's count and QMR's. */
function underBoth(
  row: string,
  heading: string,
  { subdomains, width, beta }: Case,
  printed: number[],
): Run[] {
  return (['gmres', 'qmr'] as const).map((krylov, k) =>
    cellRun(
      stretched(subdomains, width, krylov, beta),
      { row, column: heading + krylov.toUpperCase(), quantity: 'iterations', printed: printed[k] },
      { large: subdomains * width > MOST_QUICK_CELLS },
    ),
  );
}

/** N, then GMRES and QMR for H/h = 2, 4 and 8. */
const WEAK_SCALING = [
  [2, 8, 9, 11, 11, 13, 14],
  [4, 14, 14, 19, 20, 25, 27],
  [6, 15, 16, 22, 24, 30, 32],
  [8, 15, 16, 24, 25, 32, 34],
  [10, 16, 16, 24, 25, 33, 36],
  [12, 16, 17, 25, 26, 34, 38],
  [16, 16, 17, 25, 26, 35, 38],
  [20, 16, 17, 25, 26, 36, 39],
  [24, 16, 18, 25, 26, 36, 39],
  [28, 16, 18, 26, 26, 36, 40],
  [32, 16, 18, 26, 27, 37, 40],
  [36, 16, 18, 26, 27, 37, 41],
  [40, 16, 18, 26, 27, 37, 41],
  [48, 16, 18, 26, 27, 37, 41],
  [56, 16, 18, 26, 27, 37, 41],
  [64, 16, 19, 26, 27, 37, 41],
];

/** H/h, then GMRES and QMR for N = 2, 3 and 4. */
const SUBDOMAIN_SIZES = [
  [2, 8, 9, 12, 13, 14, 14],
  [12, 14, 14, 23, 25, 28, 31],
  [96, 19, 19, 34, 38, 46, 50],
  [128, 19, 20, 36, 39, 49, 52],
];

const experiments: Experiment[] = [
  {
    id: 'feti-figure-1',
    label: 'Figure 1',
    title: 'A clamped square, asked to grow',
    setUp:
      'The square at rest, the desired shape, and the shape that the optimal volume force reaches, for β = 1e-2.',
    differences: ['The mesh is not stated; ours has 4 × 4 subdomains and H/h = 8.'],
    rowTitle: 'Points',
    runs: [
      pictureRun('1,089', stretched(4, 8), [
        { label: 'At rest', field: 'domain' },
        { label: 'Desired displacement', field: 'target' },
        { label: 'Reached displacement', field: 'state' },
      ]),
    ],
  },
  {
    id: 'feti-table-1',
    label: 'Table 1',
    title: 'Iterations level off as subdomains are added',
    setUp:
      'N × N subdomains of H/h squares a side, with β = 1e-2. The largest has 2.1 million unknowns.',
    rowTitle: 'Subdomains',
    plot: ITERATIONS,
    thumbnail: 'control',
    runs: WEAK_SCALING.flatMap(([subdomains, ...printed]) =>
      [2, 4, 8].flatMap((width, k) =>
        underBoth(
          `${subdomains} × ${subdomains}`,
          `H/h = ${width}, `,
          { subdomains, width },
          printed.slice(2 * k),
        ),
      ),
    ),
  },
  {
    id: 'feti-table-2',
    label: 'Table 2',
    title: 'Iterations grow slowly with the subdomains’ size',
    setUp: 'A few subdomains of growing size, with β = 1e-2.',
    rowTitle: 'H/h',
    plot: ITERATIONS,
    thumbnail: 'target',
    runs: SUBDOMAIN_SIZES.flatMap(([width, ...printed]) =>
      [2, 3, 4].flatMap((subdomains, k) =>
        underBoth(
          String(width),
          `${subdomains} × ${subdomains}, `,
          { subdomains, width },
          printed.slice(2 * k),
        ),
      ),
    ),
  },
  {
    id: 'feti-table-3',
    label: 'Table 3',
    title: 'Iterations hardly depend on β',
    setUp: '8 × 8 subdomains with H/h = 4.',
    rowTitle: 'Weight',
    plot: ITERATIONS,
    runs: [
      [1, 19, 20],
      [1e-1, 22, 22],
      [1e-2, 24, 25],
      [1e-3, 23, 24],
      [1e-4, 19, 21],
    ].flatMap(([beta, ...printed]) =>
      underBoth(`β = ${power(beta)}`, '', { subdomains: 8, width: 4, beta }, printed),
    ),
  },
  {
    id: 'feti-table-4',
    label: 'Table 4',
    title: 'Strong scaling: more workers on one problem',
    setUp:
      '4 × 4 subdomains, with β = 1e-2. The paper takes H/h = 128, the largest problem of its Table 2, with 2.1 million unknowns.',
    differences: [
      'The paper ran PETSc and UMFPACK on a cluster. Here the workers are threads of this machine, and more of them than it has cores gain nothing. So its times are not set beside ours.',
    ],
    rowTitle: 'H/h',
    plot: { y: 'Seconds', log: true },
    thumbnail: 'control',
    runs: [8, 32, 128].flatMap((width) =>
      [1, 2, 4, 8, 16].map((workers) => {
        const problem = stretched(4, width);
        return cellRun(
          { ...problem, solver: { ...problem.solver, workers } },
          {
            row: String(width),
            column: `${workers} worker${workers > 1 ? 's' : ''}`,
            quantity: 'seconds',
          },
          { large: width > 32 },
        );
      }),
    ),
  },
];

export const FETI_DP_PAPER: Paper = {
  id: 'feti',
  name: 'Elasticity by FETI-DP',
  citation:
    'R. Herzog and O. Rheinbach, on FETI-DP methods for the optimal control of linear elasticity.',
  differences: [
    'As in the paper: the unit square clamped on the left, E = 1, ν = 0.3, and the Dirichlet preconditioner, until the preconditioned residual has fallen by 1e-10. Its α is our β.',
    'Every subdomain corner is primal here, on the free boundary too. ',
  ],
  experiments,
};
