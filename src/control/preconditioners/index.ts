// P1 to P3 are from Stoll and Winkler, section 4.3; the others with blocks from Pearson, Stoll and
// Wathen, whose two papers each have an S1 and an S2; FETI-DP's from Herzog and Rheinbach.
import type { ControlKind } from '../../problem/problem.ts';
import type { Traits } from '../../problem/traits.ts';
import { arrange } from './arrangements.ts';
import { exactCost, splitCost } from './costBlocks.ts';
import { exactSchur, splitWeight } from './exactSchur.ts';
import type { Preconditioner } from './preconditioner.ts';
import {
  boundarySchur,
  dirichletMatchingSchur,
  factoredPenaltySchur,
  matchingSchur,
  simpleSchur,
  weightedBoundarySchur,
} from './shiftedSchur.ts';

const tex = String.raw;
const diagonalWith = (control: string, schur: string, state = 'M'): string =>
  tex`\operatorname{diag}\big(${state},\ ${control},\ ${schur}\big)`;
const penalised = (schur: string, shift = ''): string =>
  diagonalWith('D', schur, 'W') +
  tex`,\ W = M + G M G / \varepsilon${shift && tex`,\ L = K + ${shift}`}`;

type Obstacle = (traits: Traits) => string | undefined;

const KINDS: Record<ControlKind, string> = {
  dirichlet: 'Dirichlet',
  neumann: 'Neumann',
  distributed: 'distributed',
};
const only =
  (kind: ControlKind): Obstacle =>
  ({ control }) =>
    control === kind ? undefined : `is for ${KINDS[kind]} control`;
const unless =
  (trait: keyof Traits, reason: string): Obstacle =>
  (traits) =>
    traits[trait] ? reason : undefined;
const needing =
  (trait: keyof Traits, reason: string): Obstacle =>
  (traits) =>
    traits[trait] ? undefined : reason;
const firstOf =
  (...obstacles: Obstacle[]): Obstacle =>
  (traits) =>
    obstacles.map((obstacle) => obstacle(traits)).find(Boolean);

const regular = unless('floating', 'needs a reaction or a Dirichlet condition, to invert K');
const unpenalised = (instead: string): Obstacle =>
  unless('stateBounded', `leaves out the state bounds; use "${instead}"`);

/** A block diagonal preconditioner whose parts can be chosen. */
function withSchur(
  schur: NonNullable<Preconditioner['schur']>,
): Pick<Preconditioner, 'symmetric' | 'hasParts' | 'schur' | 'plan'> {
  return {
    symmetric: true,
    hasParts: true,
    schur,
    plan: (model, { mass, inner }) => arrange(model, splitCost(model, mass), schur(model, inner)),
  };
}

export const none: Preconditioner = {
  id: 'none',
  label: 'None',
  formula: () => tex`I \text{ (the identity)}`,
  summary: 'The iterations grow with every refinement of the mesh.',
  symmetric: true,
  plan: () => ({ bytes: 0, build: () => () => ({ apply: (r, out) => out.set(r) }) }),
};

const ideal: Preconditioner = {
  id: 'ideal',
  label: 'Ideal',
  formula: () => tex`\operatorname{diag}\big(A,\ B A^{-1} B^\top\big)`,
  summary:
    'Three eigenvalues, so three iterations. For small problems: its set-up solves for each control.',
  symmetric: true,
  obstacle: firstOf(
    only('dirichlet'),
    unpenalised('S0'),
    unless('partlyObserved', 'needs the whole domain observed'),
    unless('skipsSteps', 'needs every time step observed'),
  ),
  plan: (model) =>
    arrange(
      model,
      exactCost(model),
      exactSchur(model, (system) => system.applyCost),
    ),
};

const P1: Preconditioner = {
  id: 'P1',
  label: 'P1, exact sum',
  formula: () => diagonalWith('D', tex`K M^{-1} K + K_{FD} D^{-1} K_{DF}`),
  summary:
    'Few iterations for any number of controls, after a set-up that solves for each control.',
  symmetric: true,
  obstacle: firstOf(only('dirichlet'), unpenalised('S0')),
  plan: (model) => arrange(model, splitCost(model, 'exact'), exactSchur(model, splitWeight)),
};

const P2: Preconditioner = {
  id: 'P2',
  label: 'P2, simple',
  formula: () => diagonalWith('D', tex`K M^{-1} K^\top`),
  summary:
    'Cheap, and robust in the mesh. It leaves out the control’s term, so it suits few controls or a large β.',
  obstacle: firstOf(regular, unpenalised('S0')),
  ...withSchur(simpleSchur),
};

const P3: Preconditioner = {
  id: 'P3',
  label: 'P3, matching',
  formula: () => diagonalWith('D', '(K + N) D_M^{-1} (K + N)'),
  summary: 'Matches the controls’ term by a diagonal N. At its best on coarse meshes.',
  symmetric: true,
  obstacle: firstOf(
    only('dirichlet'),
    unpenalised('S0'),
    unless('unsteady', 'is for steady problems'),
  ),
  plan: (model) => arrange(model, splitCost(model, 'exact'), dirichletMatchingSchur(model)),
};

const matching: Preconditioner = {
  id: 'matching',
  label: 'Matching',
  formula: ({ unsteady }) =>
    diagonalWith(tex`\beta M`, tex`L M^{-1} L^\top`) +
    (unsteady ? tex`,\ L = \mathcal K + \tau \Gamma / \sqrt\beta` : tex`,\ L = K + M / \sqrt\beta`),
  summary: 'Within a factor of two of the Schur complement, for every mesh and β.',
  obstacle: firstOf(only('distributed'), unpenalised('S1')),
  ...withSchur(matchingSchur),
};

const S0: Preconditioner = {
  id: 'S0',
  label: 'S0, simple with the penalty',
  formula: () => penalised(tex`K W^{-1} K^\top`),
  summary: 'Leaves out the control’s term, so the iterations grow as ε or β shrinks.',
  obstacle: firstOf(
    needing('stateBounded', 'is for state bounds; without them it is "P2"'),
    regular,
  ),
  ...withSchur(simpleSchur),
};

const boundaryFormula = (middle: string, operator: string): string =>
  diagonalWith(tex`\beta M_\Gamma`, tex`L ${middle}^{-1} L^\top`) +
  tex`,\ L = ${operator} \sqrt{h / \beta}\, M_\Gamma`;
const BOUNDARY_WEIGHT = tex`(h \hat M_\Gamma)`;

const firstOrSecond: Obstacle = ({ control, unsteady, stateBounded }) =>
  (control === 'neumann' ? !unsteady : control === 'distributed' && stateBounded)
    ? undefined
    : 'is for Neumann control without time, or distributed control with state bounds';

const S1: Preconditioner = {
  id: 'S1',
  label: 'S1, matching by nodes',
  formula: ({ control }) =>
    control === 'neumann'
      ? boundaryFormula('M', 'K +')
      : penalised(tex`L W^{-1} L^\top`, tex`M \sqrt{(I + G / \varepsilon) / \beta}`),
  summary:
    'Matches the control’s term on the boundary, or on the penalised nodes, also when K is singular.',
  obstacle: firstOrSecond,
  ...withSchur((model, inner) =>
    (model.traits.control === 'neumann' ? boundarySchur : matchingSchur)(model, inner),
  ),
};

const S2: Preconditioner = {
  id: 'S2',
  label: 'S2, another middle factor',
  formula: ({ control }) =>
    control === 'neumann'
      ? boundaryFormula(BOUNDARY_WEIGHT, 'K +')
      : penalised(tex`L (E M E)^{-1} L^\top`, tex`M E / \sqrt\beta,\ E = I + G / \sqrt\varepsilon`),
  summary: 'S1 with a scaled boundary mass matrix in the middle, or with the penalty in factors.',
  obstacle: firstOrSecond,
  ...withSchur((model, inner) =>
    (model.traits.control === 'neumann' ? weightedBoundarySchur : factoredPenaltySchur)(
      model,
      inner,
    ),
  ),
};

const neumannInTime = firstOf(only('neumann'), needing('unsteady', 'is for problems in time'));

const S3: Preconditioner = {
  id: 'S3',
  label: 'S3, boundary matching in time',
  formula: () => boundaryFormula('M', tex`\mathcal K + \tau`),
  summary: 'Matches the boundary term at each time step. The iterations grow slowly with the mesh.',
  obstacle: neumannInTime,
  ...withSchur(boundarySchur),
};

const S4: Preconditioner = {
  id: 'S4',
  label: 'S4, boundary weighted in time',
  formula: () => boundaryFormula(BOUNDARY_WEIGHT, tex`\mathcal K + \tau`),
  summary: 'S3 with a scaled boundary mass matrix in the middle. For meshes of about one size.',
  obstacle: neumannInTime,
  ...withSchur(weightedBoundarySchur),
};

const triangular: Preconditioner = {
  id: 'triangular',
  label: 'Block triangular',
  formula: () => tex`\begin{bmatrix} \hat A & 0 \\ B & -\hat S \end{bmatrix}`,
  summary: 'The blocks of the default preconditioner, with the constraint kept. For GMRES only.',
  symmetric: false,
  hasParts: true,
  plan: (model, { mass, inner }) =>
    arrange(
      model,
      splitCost(model, mass),
      defaultPreconditioner(model.traits).schur!(model, inner),
      true,
    ),
};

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
  triangular,
  dirichlet,
  lumped,
];

export function defaultPreconditioner(
  { control, unsteady, stateBounded }: Traits,
  method?: { preconditioners?: string },
): Preconditioner {
  if (method?.preconditioners === 'interface') return dirichlet;
  if (control === 'neumann') return unsteady ? S3 : S1;
  if (control === 'dirichlet') return stateBounded ? S0 : P2;
  return stateBounded ? S1 : matching;
}
