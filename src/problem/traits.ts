import { isMeshDomain, type ControlKind, type Equation, type Problem } from './problem.ts';

/** What decides which methods apply. The page knows this without solving. */
export interface Traits {
  onGraph: boolean;
  box: boolean;
  /** A box of Q1 cells as it is given, with a constant reaction and a constant, diagonal diffusion. */
  separable: boolean;
  control: ControlKind;
  /** The control is distributed and nodal, and has no region. */
  controlsEveryNode: boolean;
  bounded: boolean;
  stateBounded: boolean;
  unsteady: boolean;
  /** Some time steps do not count in the misfit. */
  skipsSteps: boolean;
  elastic: boolean;
  advection: boolean;
  anisotropic: boolean;
  partlyObserved: boolean;
  lumped: boolean;
  /** The mesh comes from coarser ones. For elasticity only a box counts, which needs no aggregates. */
  nested: boolean;
  /** K is singular. The problem alone shows this only if it is so everywhere; a model knows better. */
  floating: boolean;
}

function isUniform({ kind, diffusion = 1, reaction = 0 }: Equation = {}): boolean {
  const rows = Array.isArray(diffusion) ? diffusion : [[diffusion]];
  return (
    kind !== 'elasticity' &&
    typeof reaction === 'number' &&
    rows.every((row, i) => row.every((entry, j) => (i === j ? typeof entry === 'number' : !entry)))
  );
}

export function traitsOf({
  domain,
  mesh,
  equation,
  boundary,
  control,
  observation,
  mass,
  time,
  stateBounds,
}: Problem): Traits {
  const edgeReacts = domain.kind === 'graph' && domain.edges.some(({ reaction }) => reaction);
  const anchored =
    control.kind === 'dirichlet' || boundary?.some(({ dirichlet }) => dirichlet !== undefined);
  const elastic = equation?.kind === 'elasticity';
  return {
    onGraph: !isMeshDomain(domain),
    box: domain.kind === 'box',
    separable:
      domain.kind === 'box' && domain.element !== 'P1' && !mesh?.refine && isUniform(equation),
    control: control.kind,
    controlsEveryNode:
      control.kind === 'distributed' &&
      control.space !== 'cellwise' &&
      control.region === undefined,
    bounded: (control.lower ?? control.upper ?? control.bounds) !== undefined,
    stateBounded: (stateBounds?.lower ?? stateBounds?.upper) !== undefined,
    unsteady: time !== undefined,
    skipsSteps: time?.observe === 'final' || time?.rule === 'optimize-first',
    elastic,
    advection:
      Array.isArray(equation?.advection) && equation.advection.some((entry) => entry !== 0),
    anisotropic: Array.isArray(equation?.diffusion),
    partlyObserved: observation !== undefined,
    lumped: mass === 'lumped',
    nested: domain.kind === 'box' || (!elastic && (Boolean(mesh?.refine) || mesh?.degree === 2)),
    floating: !time && !elastic && !anchored && !equation?.reaction && !edgeReacts,
  };
}
