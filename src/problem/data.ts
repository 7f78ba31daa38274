// The problem's data by what they feed, with the field that names each.
import { compileFormula, type Datum } from './formula.ts';
import { EDGE_DATA, type Bounds, type Data, type EdgeDatum, type Problem } from './problem.ts';

export type Given = [data: Data | undefined, field: string];

const sidesOf = ({ lower, upper }: Bounds = {}, field: string): Given[] => [
  [lower, `${field}.lower`],
  [upper, `${field}.upper`],
];

function conditions({ boundary = [] }: Problem, kind: 'dirichlet' | 'neumann'): Given[] {
  return boundary.map((entry, k) => [entry[kind], `boundary[${k}].${kind}`]);
}

export function controlBounds(control: Problem['control']): Given[] {
  const own = control.bounds?.flatMap((entry, k) => sidesOf(entry, `control.bounds[${k}]`));
  return [...sidesOf(control, 'control'), ...(own ?? [])];
}

/** All data that have a value for each component of the state. */
export function componentData(problem: Problem): Given[] {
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

/** One datum alone stands for every component. */
export function componentOf(data: Data, field: string, component: number): [Datum, string] {
  return Array.isArray(data) ? [data[component], `${field}[${component}]`] : [data, field];
}

export function usesTime(given: Given[]): boolean {
  return given.some(([data, field]) =>
    [data]
      .flat()
      .some(
        (datum) => typeof datum === 'string' && compileFormula(datum, field).variables.has('t'),
      ),
  );
}

export type TimeDependence = Record<
  'operator' | 'load' | 'target' | 'fixed' | 'stateBounds',
  boolean
>;

/** Finding it parses the formulas of every edge, and steps and frames ask again and again. */
const knownDependence = new WeakMap<Problem, TimeDependence>();

/** Which parts of the problem must be evaluated anew at each time step. */
export function timeDependence(problem: Problem): TimeDependence {
  if (!knownDependence.has(problem)) knownDependence.set(problem, findTimeDependence(problem));
  return knownDependence.get(problem)!;
}

function findTimeDependence(problem: Problem): TimeDependence {
  const { domain, equation = {}, target, stateBounds } = problem;
  const edges = domain.kind === 'graph' ? domain.edges : [];
  const onEdges = Object.fromEntries(
    EDGE_DATA.map((key) => [
      key,
      usesTime(edges.map((edge, e) => [edge[key], `domain.edges[${e}].${key}`])),
    ]),
  ) as Record<EdgeDatum, boolean>;
  const coefficients = (['diffusion', 'advection', 'reaction', 'young', 'poisson'] as const).map(
    (key): Given => [[equation[key] ?? 0].flat(2), `equation.${key}`],
  );
  return {
    operator: onEdges.diffusion || onEdges.reaction || usesTime(coefficients),
    load:
      onEdges.source ||
      usesTime([[equation.source, 'equation.source'], ...conditions(problem, 'neumann')]),
    target: onEdges.target || usesTime([[target, 'target']]),
    fixed: usesTime(conditions(problem, 'dirichlet')),
    stateBounds: usesTime(sidesOf(stateBounds, 'stateBounds')),
  };
}
