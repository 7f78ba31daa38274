// Two problems from the field's collections, whose costs others have published.
import type { Problem } from '../../problem/problem.ts';
import { cellRun, PUBLISHED_COST, type Experiment, type Paper, type Run } from './experiment.ts';

const BOUNDARY_OBSERVATION: Problem = {
  version: 1,
  domain: { kind: 'box', cells: [32, 32], element: 'P1' },
  mesh: { degree: 2 },
  equation: { source: '10*sin(2*pi*x)*sin(2*pi*y)' },
  boundary: [{ on: ['right'], dirichlet: 0 }],
  control: { kind: 'neumann', on: ['left'] },
  observations: [{ on: ['left'], target: 1 }],
  beta: 1e-5,
};

const boundaryObservation: Experiment = {
  id: 'multiphenicsx-4b',
  label: 'Tutorial 4b',
  title: 'Neumann control, observed on the same side',
  setUp:
    '−Δy = 10 sin 2πx sin 2πy on the unit square, with y = 0 on the right. The flux on the left is the control, and the state should be 1 there. β = 1e-5; quadratic elements on 32 × 32 squares.',
  differences: [
    'The source is interpolated at the nodes, where the tutorial integrates it by quadrature. That changes the sixth digit.',
  ],
  rowTitle: 'Control',
  runs: [
    cellRun(
      { ...BOUNDARY_OBSERVATION, control: { kind: 'none' } },
      { row: 'without', column: PUBLISHED_COST, quantity: 'objective', printed: 0.5295424 },
    ),
    cellRun(BOUNDARY_OBSERVATION, {
      row: 'with',
      column: PUBLISHED_COST,
      quantity: 'objective',
      printed: 8.0770609e-6,
    }),
  ],
};

const INSIDE = '(max(abs(x - 0.5), abs(y - 0.5)) < inside)';

/** With N × N inner nodes. Lumped linear elements are the five-point stencil, and the misfit counts at the inner nodes alone. */
function semilinear(inner: number, printed?: number): Run {
  const cells = inner + 1;
  const problem: Problem = {
    version: 1,
    domain: { kind: 'box', cells: [cells, cells], element: 'P1' },
    mass: 'lumped',
    equation: { reaction: -1, nonlinear: 'state^3' },
    boundary: [{ on: 'all', dirichlet: 0 }],
    parameters: { inside: 0.5 - 0.5 / cells },
    control: { kind: 'distributed', lower: `1.5*${INSIDE}`, upper: 4.5 },
    target: `(1 + 2*(x*(x - 1) + y*(y - 1)))*${INSIDE}`,
    beta: 1e-3,
    stateBounds: { upper: 0.185, epsilon: 1e-10 },
  };
  return cellRun(problem, {
    row: `N = ${inner}`,
    column: PUBLISHED_COST,
    quantity: 'objective',
    printed,
  });
}

const mittelmann: Experiment = {
  id: 'mittelmann-mdistcntrl1',
  label: 'MDistCntrl1',
  title: 'A semilinear equation with bounds on control and state',
  setUp:
    '−Δy − y + y³ = u on the unit square with y = 0 on its boundary, by the five-point stencil on N × N inner nodes. The target is 1 + 2(x(x − 1) + y(y − 1)), β = 1e-3, 1.5 ≤ u ≤ 4.5 and y ≤ 0.185.',
  differences: [
    'The state bound is a penalty with ε = 1e-10. Target and control are zero at the boundary nodes, which the original leaves out of its cost.',
    'The cost for N = 128 is Ipopt’s, from the report on nonlinear solvers in J. Kitchin’s repository “feral”. It is higher by 1e-5, probably by Ipopt’s barrier term. For the other two sizes nothing is printed here.',
  ],
  rowTitle: 'Inner nodes',
  runs: [semilinear(31), semilinear(99), semilinear(128, 0.063184)],
};

export const COLLECTIONS: Paper[] = [
  {
    id: 'multiphenicsx',
    name: 'Boundary observation',
    citation: 'F. Ballarin, the tutorials on optimal control of multiphenicsx.',
    differences: [],
    experiments: [boundaryObservation],
  },
  {
    id: 'mittelmann',
    name: 'Semilinear',
    citation:
      'H. Maurer and H. D. Mittelmann’s elliptic control problems, as the examples of Ipopt state them.',
    differences: [],
    experiments: [mittelmann],
  },
];
