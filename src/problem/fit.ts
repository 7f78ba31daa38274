import { ProblemError } from './errors.ts';
import { isMeshDomain, type Bounds, type Data, type Problem } from './problem.ts';

type Fault = [when: unknown, field: string, reason: string];

/** Refuses keys that are well formed but mean nothing for this kind of domain or control. */
export function checkFit(problem: Problem): Problem {
  const { mesh = {}, equation = {}, control, boundary = [] } = problem;
  const { on, kind } = control;
  const onMesh = isMeshDomain(problem.domain);
  const distributed = kind === 'distributed';
  const everywhere = boundary.findIndex((entry) => entry.on === 'all');
  const faults: Fault[] = [
    ...equationFaults(problem),

    [
      onMesh && (mesh.intervals ?? mesh.h),
      'mesh',
      'a mesh takes "refine" and "degree"; "intervals" and "h" are for graphs',
    ],
    [
      onMesh && typeof on === 'object' && 'rule' in on,
      'control.on',
      'rules pick the vertices of a graph; on a mesh, list boundary names',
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
      !onMesh && !distributed && on === 'all',
      'control.on',
      'a graph has no boundary "all"; list vertex ids, or use {"rule": "leaves"}',
    ],
    [!distributed && on === undefined, 'control.on', 'is missing: there are no controls'],
    [
      distributed && on !== undefined && on !== 'all',
      'control.on',
      'distributed control acts on the domain; limit it with "region"',
    ],
    [
      !distributed && control.space === 'cellwise',
      'control.space',
      'only distributed control can be cellwise',
    ],
    [
      !distributed && control.region !== undefined,
      'control.region',
      'only distributed control has a region; use "on"',
    ],
    [
      distributed && control.bounds,
      'control.bounds',
      'distributed control takes formulas in "lower" and "upper" instead',
    ],
  ];
  const fault = faults.find(([when]) => when);
  if (fault) throw new ProblemError(fault[1], `${fault[2]}.`);
  return problem;
}

function equationFaults(problem: Problem): Fault[] {
  const { equation = {}, domain } = problem;
  const elastic = equation.kind === 'elasticity';
  const ownKeys = ['young', 'poisson'] as const;
  return [
    [
      elastic && !isMeshDomain(domain),
      'equation.kind',
      'elasticity needs a mesh in the plane, not a graph',
    ],
    ...(['diffusion', 'advection', 'reaction'] as const).map((key): Fault => [
      elastic && equation[key] !== undefined,
      `equation.${key}`,
      'is for scalar equations; elasticity takes "young" and "poisson"',
    ]),
    ...ownKeys.map((key): Fault => [
      elastic === (equation[key] === undefined),
      `equation.${key}`,
      elastic ? 'is missing' : 'is for the kind "elasticity"',
    ]),
    ...componentData(problem).map(([data, field]): Fault => [
      Array.isArray(data) && (!elastic || data.length !== 2),
      field,
      elastic
        ? 'must have 2 entries, one for each component'
        : 'must be a finite number or a formula; a list is for elasticity',
    ]),
  ];
}

type Given = [data: Data | undefined, field: string];

const sidesOf = ({ lower, upper }: Bounds = {}, field: string): Given[] => [
  [lower, `${field}.lower`],
  [upper, `${field}.upper`],
];

function conditions({ boundary = [] }: Problem, kind: 'dirichlet' | 'neumann'): Given[] {
  return boundary.map((entry, k) => [entry[kind], `boundary[${k}].${kind}`]);
}

function controlBounds(control: Problem['control']): Given[] {
  const own = control.bounds?.flatMap((entry, k) => sidesOf(entry, `control.bounds[${k}]`));
  return [...sidesOf(control, 'control'), ...(own ?? [])];
}

/** All data that have a value for each component of the state. */
function componentData(problem: Problem): Given[] {
  return [
    [problem.target, 'target'],
    [problem.equation?.source, 'equation.source'],
    [problem.time?.initial, 'time.initial'],
    ...conditions(problem, 'dirichlet'),
    ...conditions(problem, 'neumann'),
    ...controlBounds(problem.control),
    ...sidesOf(problem.stateBounds, 'stateBounds'),
  ];
}
