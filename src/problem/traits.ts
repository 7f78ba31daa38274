import { isMeshDomain, type ControlKind, type Problem } from './problem.ts';

/** What decides which methods apply. The page knows this without solving. */
export interface Traits {
  onGraph: boolean;
  control: ControlKind;
  bounded: boolean;
  advection: boolean;
  anisotropic: boolean;
  partlyObserved: boolean;
  lumped: boolean;
  /** The mesh comes from coarser ones. */
  nested: boolean;
  /** K is singular. The problem alone shows this only if it is so everywhere; a model knows better. */
  floating: boolean;
}

export function traitsOf({
  domain,
  mesh,
  equation,
  boundary,
  control,
  observation,
  mass,
}: Problem): Traits {
  const edgeReacts = domain.kind === 'graph' && domain.edges.some(({ reaction }) => reaction);
  const anchored =
    control.kind === 'dirichlet' || boundary?.some(({ dirichlet }) => dirichlet !== undefined);
  return {
    onGraph: !isMeshDomain(domain),
    control: control.kind,
    bounded: (control.lower ?? control.upper ?? control.bounds) !== undefined,
    advection:
      Array.isArray(equation?.advection) && equation.advection.some((entry) => entry !== 0),
    anisotropic: Array.isArray(equation?.diffusion),
    partlyObserved: observation !== undefined,
    lumped: mass === 'lumped',
    nested: domain.kind === 'box' || Boolean(mesh?.refine) || mesh?.degree === 2,
    floating: !anchored && !equation?.reaction && !edgeReacts,
  };
}
