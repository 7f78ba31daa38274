// The table of preconditioners, which menus, help and tests read, and the default for each problem.
import type { Formulation } from '../../formulation/formulation.ts';
import { tex } from '../../physics/tex.ts';
import { arrange } from './arrangements.ts';
import { matching, S1, S2, S3, S4 } from './byMatching.ts';
import { splitCost } from './costBlocks.ts';
import { ideal, P1, P2, P3, regularised, S0 } from './forDirichlet.ts';
import type { Preconditioner } from './preconditioner.ts';

export const none: Preconditioner = {
  id: 'none',
  label: 'None',
  formula: () => tex`I \text{ (the identity)}`,
  summary: 'The iterations grow with every refinement of the mesh.',
  symmetric: true,
  plan: () => ({ bytes: 0, build: () => () => ({ apply: (r, out) => out.set(r) }) }),
};

const triangular: Preconditioner = {
  id: 'triangular',
  label: 'Block triangular',
  formula: () => tex`\begin{bmatrix} \hat A & 0 \\ B & -\hat S \end{bmatrix}`,
  summary: 'The blocks of the default preconditioner, with the constraint kept. For GMRES only.',
  symmetric: false,
  hasParts: true,
  plan: (discrete, { mass, inner }) =>
    arrange(
      discrete,
      splitCost(discrete, mass),
      defaultPreconditioner(discrete.formulation).schur!(discrete, inner),
      true,
    ),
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

export const PRECONDITIONERS: Preconditioner[] = [
  none,
  ideal,
  P1,
  P2,
  P3,
  matching,
  S0,
  S1,
  S2,
  S3,
  S4,
  regularised,
  triangular,
  dirichlet,
  lumped,
];

export function defaultPreconditioner(
  { control: { kind }, time, stateBounds, singular, nonlinear }: Formulation,
  method?: { preconditioners?: string },
): Preconditioner {
  if (method?.preconditioners === 'interface') return dirichlet;
  if (kind === 'neumann') return time ? S3 : S1;
  if (kind === 'actuators' && (singular || (nonlinear.length > 0 && !time))) return regularised;
  if (kind !== 'distributed') return stateBounds ? S0 : P2;
  return stateBounds ? S1 : matching;
}
