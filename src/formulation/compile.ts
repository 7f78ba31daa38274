import { boundaryValues, capacityTerm, robinTerms, source } from '../physics/commonTerms.ts';
import { PHYSICS } from '../physics/index.ts';
import type { Compiler, Physics } from '../physics/physics.ts';
import { FORMS } from '../physics/term.ts';
import { ProblemError, quote } from '../problem/errors.ts';
import { compileFormula, type Datum, type Formula } from '../problem/formula.ts';
import { isMeshDomain, type Bounds, type Problem } from '../problem/problem.ts';
import type { Bound, Formulation } from './formulation.ts';
import { scopeOf, type Scope } from './scope.ts';

/** The page asks for a problem's formulation from many places. */
const compiled = new WeakMap<Problem, Formulation>();

/** Never throws: a formula that cannot be used becomes the `fault`. */
export function compile(problem: Problem): Formulation {
  if (!compiled.has(problem)) compiled.set(problem, formulate(problem));
  return compiled.get(problem)!;
}

function formulate(problem: Problem): Formulation {
  const { domain, mesh, control, time, stateBounds, observation } = problem;
  const physics = PHYSICS[problem.equation?.kind ?? 'scalar'];
  const scope = scopeOf(problem);
  const faults: ProblemError[] = [];
  const used = new Set<string>();
  const usedColumns = new Set<string>();
  const compiler = compilerOf(problem, physics, scope, { faults, used, usedColumns });
  const { coefficient, components } = compiler;

  const withoutTime = (formula: Formula, reason: string): Formula => {
    if (time && formula.variables.has('t'))
      faults.push(new ProblemError(formula.field, `${reason}: its formula may not use t.`));
    return formula;
  };
  const regionOf = (datum: Datum | undefined, field: string): Formula | undefined =>
    datum === undefined
      ? undefined
      : withoutTime(coefficient(datum, field).formula, 'a region cannot move');
  const boundOf = ({ lower, upper }: Bounds, field: string): Bound => ({
    lower: lower === undefined ? undefined : components(lower, `${field}.lower`),
    upper: upper === undefined ? undefined : components(upper, `${field}.upper`),
  });

  const terms = [...physics.terms(compiler), ...robinTerms(compiler)];
  const capacity = capacityTerm(compiler);
  const controlRegion = regionOf(control.region, 'control.region');
  const observedRegion = regionOf(observation, 'observation');
  // All that is compiled so far shapes the matrices, also a term that is left out because it is zero now.
  const matrixParameters = new Set(used);
  if (capacity) withoutTime(capacity.coefficients[0].formula, 'the capacity cannot change in time');
  const fixed = boundaryValues(compiler, 'dirichlet');
  const ownBounds = (control.bounds ?? []).map((entry, k) => ({
    ...boundOf(entry, `control.bounds[${k}]`),
    boundary: { on: entry.on, field: `control.bounds[${k}].on` },
  }));
  const cellwise = control.space === 'cellwise';
  const isAnchored =
    control.kind === 'dirichlet' ||
    fixed.length > 0 ||
    terms.some(({ form }) => form === FORMS.mass);
  const formulation: Omit<Formulation, 'warnings'> = {
    problem,
    scope,
    physics,
    domain: {
      kind: domain.kind === 'box' ? 'box' : isMeshDomain(domain) ? 'mesh' : 'graph',
      tensorGrid: domain.kind === 'box' && domain.element !== 'P1' && !mesh?.refine,
      hasCoarser:
        domain.kind === 'box' ||
        (physics.components === 1 && (Boolean(mesh?.refine) || mesh?.degree === 2)),
    },
    lumped: problem.mass === 'lumped',
    terms,
    loads: [source(compiler), ...boundaryValues(compiler, 'neumann')],
    fixed,
    control: {
      kind: control.kind,
      cellwise,
      region: controlRegion,
      everyNode: control.kind === 'distributed' && !cellwise && control.region === undefined,
      bounds:
        (control.lower ?? control.upper ?? control.bounds) === undefined
          ? undefined
          : [boundOf(control, 'control'), ...ownBounds],
    },
    observation: { target: components(problem.target, 'target', 'target'), region: observedRegion },
    stateBounds:
      stateBounds && (stateBounds.lower ?? stateBounds.upper) !== undefined
        ? { ...boundOf(stateBounds, 'stateBounds'), epsilon: stateBounds.epsilon }
        : undefined,
    time: time && {
      ...time,
      initial: components(time.initial ?? 0, 'time.initial'),
      capacity,
      skipsSteps: time.observe === 'final' || time.rule === 'optimize-first',
    },
    // An elastic body that nothing holds is refused instead.
    singular: !time && physics.components === 1 && !isAnchored,
    matrixParameters,
  };
  return { ...formulation, warnings: idleColumns(problem, scope, usedColumns), fault: faults[0] };
}

/** A column that is named like a key of the problem looks as if it set that key, but acts only through a formula. */
function idleColumns({ equation, time }: Problem, { names }: Scope, used: Set<string>): string[] {
  const ofKind =
    equation?.kind === 'elasticity' ? ['young', 'poisson'] : ['diffusion', 'advection', 'reaction'];
  const keys = [...ofKind, 'source', 'target', ...(time ? ['capacity'] : [])];
  return names
    .filter(
      ({ name, kind }) =>
        kind.endsWith(' column') && keys.includes(name.toLowerCase()) && !used.has(name),
    )
    .map(
      ({ name }) =>
        `No formula uses the column ${quote(name)}. To make it the ${name.toLowerCase()}, write its name there.`,
    );
}

/** It adds the formulas' errors to `faults`, their parameters to `used`, and their columns to `usedColumns`. */
function compilerOf(
  problem: Problem,
  physics: Physics,
  scope: Scope,
  {
    faults,
    used,
    usedColumns,
  }: { faults: ProblemError[]; used: Set<string>; usedColumns: Set<string> },
): Compiler {
  const { domain } = problem;
  const formulaOf = (datum: Datum, field: string): Formula => {
    try {
      const formula = compileFormula(datum, field, scope.resolve);
      for (const name of formula.parameters) used.add(name);
      for (const { name } of formula.columns) usedColumns.add(name);
      return formula;
    } catch (error) {
      if (!(error instanceof ProblemError)) throw error;
      faults.push(error);
      // It stands in the description as a formula that is not a constant, and is never evaluated.
      return compileFormula(NaN, field, scope.resolve);
    }
  };
  const coefficient: Compiler['coefficient'] = (datum, field, edgeKey) => {
    const formula = formulaOf(datum, field);
    if (!edgeKey || domain.kind !== 'graph') return { formula };
    const byEdge = new Map<number, Formula>();
    domain.edges.forEach((edge, e) => {
      const own = edge[edgeKey];
      if (own !== undefined) byEdge.set(e, formulaOf(own, `domain.edges[${e}].${edgeKey}`));
    });
    return byEdge.size > 0 ? { formula, byEdge } : { formula };
  };
  return {
    problem,
    onGraph: !isMeshDomain(domain),
    coefficient,
    components: (data, field, edgeKey) =>
      Array.isArray(data)
        ? data.map((datum, c) => coefficient(datum, `${field}[${c}]`))
        : Array(physics.components).fill(coefficient(data, field, edgeKey)),
  };
}
