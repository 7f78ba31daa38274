// The table of preconditioners, which menus, help and tests read, and the default for each problem.
import type { Formulation } from '../../formulation/formulation.ts';
import { tex } from '../../physics/tex.ts';
import { firstOf, regular, without } from '../refusals.ts';
import { matching, presb, S1, S2, S3, S4 } from './byMatching.ts';
import { ideal, nonsymmetric, P1, P2, P3, regularised, S0 } from './forDirichlet.ts';
import { marching, zulehner } from './forFlow.ts';
import { blockText, controlBlock } from './phrases.ts';
import type { Preconditioner } from './preconditioner.ts';
import { preset } from './written.ts';

export const none: Preconditioner = {
  id: 'none',
  label: 'None',
  formula: () => tex`I \text{ (the identity)}`,
  expression: () => 'diag(I, I, I)',
  summary: 'The iterations grow with every refinement of the mesh.',
  symmetric: true,
  plan: () => ({ bytes: 0, build: () => () => ({ apply: (r, out) => out.set(r) }) }),
};

const triangular: Preconditioner = {
  id: 'triangular',
  label: 'Block triangular',

  summary: 'The blocks of the default preconditioner, with the constraint kept. For GMRES only.',
  symmetric: false,
  hasParts: true,
  ...preset((formulation, parts) =>
    blockText('lower', defaultPreconditioner(formulation).schur!)(formulation, parts),
  ),
};

const constraint: Preconditioner = {
  id: 'constraint',
  label: 'Constraint',
  summary:
    'Keeps the state equation exactly, and leaves the misfit out. Robust in the mesh, and slower as β shrinks.',
  symmetric: false,
  keepsConstraint: true,
  refusal: regular,
  ...preset((formulation) => `constraint(0, ${controlBlock(formulation, 'exact')})`),
};

/** FETI-DP's two are from Herzog and Rheinbach. */
const dirichlet: Preconditioner = {
  id: 'dirichlet',
  label: 'Dirichlet',
  formula: () => tex`M^{-1} = \sum_i B_D^{(i)} S_{\Gamma\Gamma}^{(i)} B_D^{(i)\top}`,
  summary:
    'For FETI-DP: a solve inside each subdomain. The iterations hardly grow with the mesh or the subdomains.',
  symmetric: false,
  onInterface: true,
};

const lumped: Preconditioner = {
  id: 'lumped',
  label: 'Lumped',
  formula: () => tex`M^{-1} = \sum_i B_D^{(i)} K_{\Gamma\Gamma}^{(i)} B_D^{(i)\top}`,
  summary: 'For FETI-DP: the interface’s own rows, without a solve. The iterations grow with H/h.',
  symmetric: false,
  onInterface: true,
};

/** These solve with the state's mass matrix, and a flow's pressure has none. */
function withoutFlow(preconditioner: Preconditioner): Preconditioner {
  const { refusal } = preconditioner;
  return Object.assign(preconditioner, {
    refusal: firstOf(without('flow'), (formulation) => refusal?.(formulation)),
  });
}

export const PRECONDITIONERS: Preconditioner[] = [
  none,
  ...[ideal, P1, P2, P3, nonsymmetric, matching].map(withoutFlow),
  presb,
  ...[S0, S1, S2, S3, S4, regularised, triangular].map(withoutFlow),
  constraint,
  zulehner,
  marching,
  dirichlet,
  lumped,
];

export function defaultPreconditioner(
  { control: { kind }, time, stateBounds, singular, nonlinear, physics }: Formulation,
  method?: { preconditioners?: string },
): Preconditioner {
  if (method?.preconditioners === 'interface') return dirichlet;
  if (method?.preconditioners === 'constraint') return constraint;
  if (physics.hasPressure)
    return (time || kind === 'dirichlet') && method?.preconditioners === 'any'
      ? constraint
      : time
        ? marching
        : zulehner;
  if (kind === 'neumann') return time ? S3 : S1;
  if (kind === 'actuators' && (singular || (nonlinear.length > 0 && !time))) return regularised;
  if (kind !== 'distributed') return stateBounds ? S0 : P2;
  return stateBounds ? S1 : matching;
}
