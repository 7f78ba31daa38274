import { controlComponentData, controlFaults } from './controlFit.ts';
import { costFaults } from './costFit.ts';
import { ProblemError } from './errors.ts';
import type { Fault, Given } from './faults.ts';
import { isMeshDomain, isVectorial, type Bounds, type Problem } from './problem.ts';

/** Refuses keys that are well formed but mean nothing for this kind of domain or control. */
export function checkFit(problem: Problem): Problem {
  const { mesh = {}, equation = {}, boundary = [] } = problem;
  const onMesh = isMeshDomain(problem.domain);

  const everywhere = boundary.findIndex((entry) => entry.on === 'all');
  const faults: Fault[] = [
    ...equationFaults(problem),

    [
      onMesh && (mesh.intervals ?? mesh.h),
      'mesh',
      'a mesh takes "refine" and "degree"; "intervals" and "h" are for graphs',
    ],

    [
      mesh.degree === 2 && problem.mass === 'lumped',
      'mass',
      'quadratic elements cannot be lumped: their row sums vanish at the corners',
    ],
    [
      !onMesh && (mesh.refine ?? mesh.degree) !== undefined,
      'mesh',
      'a graph takes "intervals" or "h"; "refine" and "degree" are for meshes',
    ],
    [
      !onMesh && Array.isArray(equation.diffusion),
      'equation.diffusion',
      'must be a number or a formula on a graph',
    ],
    [
      !onMesh && Array.isArray(equation.advection),
      'equation.advection',
      'is one number or formula on a graph, the speed along each edge',
    ],
    [
      onMesh && equation.advection && !Array.isArray(equation.advection),
      'equation.advection',
      'must be a list with an entry for each axis',
    ],
    [
      !onMesh && everywhere >= 0,
      `boundary[${everywhere}].on`,
      'a graph has no boundary "all"; list vertex ids',
    ],
    [
      problem.time?.scheme === 'crank-nicolson' &&
        (problem.time.rule ?? 'rectangle') !== 'rectangle',
      'time.rule',
      'is for backward Euler; Crank–Nicolson has weights of its own',
    ],
    ...controlFaults(problem),
    ...costFaults(problem),
  ];
  const fault = faults.find(([when]) => when);
  if (fault) throw new ProblemError(fault[1], `${fault[2]}.`);
  return problem;
}

function equationFaults(problem: Problem): Fault[] {
  const { equation = {}, domain } = problem;
  const elastic = equation.kind === 'elasticity';
  const isFlow = equation.kind === 'stokes';
  const vectorial = isVectorial(equation);
  const ownKeys = ['young', 'poisson'] as const;
  return [
    [
      vectorial && !isMeshDomain(domain),
      'equation.kind',
      `${isFlow ? 'Stokes flow' : 'elasticity'} needs a mesh in the plane, not a graph`,
    ],
    [!isFlow && equation.viscosity !== undefined, 'equation.viscosity', 'is for the kind "stokes"'],
    [
      isFlow && problem.mesh?.degree === 1,
      'mesh.degree',
      'the velocity of a Stokes flow is always quadratic',
    ],
    [
      isFlow && problem.mass === 'lumped',
      'mass',
      'the quadratic velocity of a Stokes flow cannot be lumped',
    ],
    [
      isFlow && domain.kind === 'box' && domain.element !== 'P1',
      'domain.element',
      'Stokes flow needs triangles; write "P1"',
    ],
    ...(['diffusion', 'advection', 'reaction', 'nonlinear'] as const).map((key): Fault => [
      vectorial && equation[key] !== undefined,
      `equation.${key}`,
      `is for scalar equations; ${isFlow ? 'Stokes flow takes "viscosity"' : 'elasticity takes "young" and "poisson"'}`,
    ]),
    ...(problem.boundary ?? []).map(({ nonlinear }, k): Fault => [
      vectorial && nonlinear !== undefined,
      `boundary[${k}].nonlinear`,
      'is for scalar equations',
    ]),
    ...ownKeys.map((key): Fault => [
      elastic === (equation[key] === undefined),
      `equation.${key}`,
      elastic ? 'is missing' : 'is for the kind "elasticity"',
    ]),
    ...componentData(problem).map(([data, field]): Fault => [
      Array.isArray(data) && (!vectorial || data.length !== 2),
      field,
      vectorial
        ? 'must have 2 entries, one for each component'
        : 'must be a finite number or a formula; a list is for elasticity or Stokes flow',
    ]),
  ];
}

const sidesOf = ({ lower, upper }: Bounds = {}, field: string): Given[] => [
  [lower, `${field}.lower`],
  [upper, `${field}.upper`],
];

function conditions({ boundary = [] }: Problem, kind: 'dirichlet' | 'neumann'): Given[] {
  return boundary.map((entry, k) => [entry[kind], `boundary[${k}].${kind}`]);
}

/** All data that have a value for each component of the state. */
function componentData(problem: Problem): Given[] {
  return [
    [problem.target, 'target'],
    [problem.equation?.source, 'equation.source'],
    [problem.time?.initial, 'time.initial'],
    ...conditions(problem, 'dirichlet'),
    ...conditions(problem, 'neumann'),
    ...controlComponentData(problem),
    ...sidesOf(problem.stateBounds, 'stateBounds'),
  ];
}
