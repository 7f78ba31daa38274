import {
  boundaryValues,
  capacityTerm,
  nonlinearTerms,
  robinTerms,
  source,
} from '../physics/commonTerms.ts';
import { PHYSICS } from '../physics/index.ts';
import { FORMS } from '../physics/term.ts';
import { ProblemError, quote } from '../problem/errors.ts';
import { isMeshDomain, type Problem } from '../problem/problem.ts';
import { boundOf, compileControl, compileObservations } from './compileCost.ts';
import { compilerOf } from './compiler.ts';
import { termOf, upwindRefusal, type Formulation } from './formulation.ts';
import { scopeOf, type Scope } from './scope.ts';

/** The page asks for a problem's formulation from many places. */
const compiled = new WeakMap<Problem, Formulation>();

/** Never throws: a formula that cannot be used becomes the `fault`. */
export function compile(problem: Problem): Formulation {
  if (!compiled.has(problem)) compiled.set(problem, formulate(problem));
  return compiled.get(problem)!;
}

function formulate(given: Problem): Formulation {
  const physics = PHYSICS[given.equation?.kind ?? 'scalar'];
  const problem: Problem = physics.hasPressure
    ? { ...given, mesh: { ...given.mesh, degree: 2 } }
    : given;
  const { domain, mesh, control, time, target, stateBounds, observation } = problem;
  const scope = scopeOf(given);
  const compiler = compilerOf(problem, physics, scope);
  const { components, faults } = compiler;

  const terms = [...physics.terms(compiler), ...robinTerms(compiler)];
  const capacity = capacityTerm(compiler);
  const nonlinear = nonlinearTerms(compiler);
  const finishControl = compileControl(compiler);
  const finishObservations = compileObservations(compiler, physics.components);
  const observedRegion = compiler.region(observation, 'observation');
  // All that is compiled so far shapes the matrices, also a term that is left out because it is zero now.
  const matrixParameters = new Set(compiler.parameters);
  if (capacity)
    compiler.withoutTime(capacity.coefficients[0].formula, 'the capacity cannot change in time');
  const fixed = boundaryValues(compiler, 'dirichlet');
  const isAnchored =
    nonlinear.length > 0 ||
    control.kind === 'dirichlet' ||
    fixed.length > 0 ||
    terms.some(({ form }) => form === FORMS.mass);
  const stabilised = mesh?.stabilise === 'supg' && termOf({ terms }, FORMS.transport) !== undefined;
  const acting = finishControl();
  const formulation: Formulation = {
    problem,
    scope,
    physics,
    domain: {
      kind: domain.kind === 'box' ? 'box' : isMeshDomain(domain) ? 'mesh' : 'graph',
      tensorGrid: domain.kind === 'box' && domain.element !== 'P1' && !mesh?.refine,
      hasCoarser:
        domain.kind === 'box' ||
        Boolean(physics.hasPressure) ||
        (physics.components === 1 && (Boolean(mesh?.refine) || mesh?.degree === 2)),
    },
    lumped: problem.mass === 'lumped',
    stabilised,
    terms,
    nonlinear,
    loads: [source(compiler), ...boundaryValues(compiler, 'neumann')],
    fixed,
    control: { ...acting, everyNode: acting.everyNode && !stabilised },
    observation: {
      target: components(target ?? 0, 'target', 'target'),
      region: observedRegion,
      tracked: target !== undefined,
    },
    observations: finishObservations(),
    stateBounds:
      stateBounds && (stateBounds.lower ?? stateBounds.upper) !== undefined
        ? { ...boundOf(compiler, stateBounds, 'stateBounds'), epsilon: stateBounds.epsilon }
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
    warnings: [],
  };
  const refusal = stabilised && upwindRefusal(formulation);
  if (refusal) faults.push(new ProblemError('mesh.stabilise', `"supg" ${refusal}.`));
  const ownTarget = formulation.observation.target[0].byEdge?.values().next().value;
  if (ownTarget && target === undefined)
    faults.push(
      new ProblemError(ownTarget.field, 'stands in for the problem’s "target", which is missing.'),
    );
  return {
    ...formulation,
    warnings: idleColumns(problem, scope, compiler.columns),
    fault: faults[0],
  };
}

/** A column that is named like a key of the problem looks as if it set that key, but acts only through a formula. */
function idleColumns({ equation, time }: Problem, { names }: Scope, used: Set<string>): string[] {
  const { id, keys: own } = PHYSICS[equation?.kind ?? 'scalar'];
  const ofKind = [...own.map(({ key }) => key), ...(id === 'scalar' ? ['advection'] : [])];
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
