// P1 to P3 are from Stoll and Winkler, section 4.3; matching, S1 and S2 from Pearson, Stoll and Wathen.
import type { ControlKind } from '../../problem/problem.ts';
import type { Traits } from '../../problem/traits.ts';
import { arrange } from './arrangements.ts';
import { exactCost, splitCost } from './costBlocks.ts';
import { exactSchur, splitWeight } from './exactSchur.ts';
import type { Preconditioner } from './preconditioner.ts';
import {
  boundarySchur,
  dirichletMatchingSchur,
  matchingSchur,
  simpleSchur,
} from './shiftedSchur.ts';

const tex = String.raw;
const diagonalWith = (control: string, schur: string): string =>
  tex`\operatorname{diag}\big(M,\ ${control},\ ${schur}\big)`;
const KINDS: Record<ControlKind, string> = {
  dirichlet: 'Dirichlet',
  neumann: 'Neumann',
  distributed: 'distributed',
};
const only =
  (kind: ControlKind) =>
  ({ control }: Traits): string | undefined =>
    control === kind ? undefined : `is for ${KINDS[kind]} control`;

export const none: Preconditioner = {
  id: 'none',
  label: 'None',
  formula: tex`I \text{ (the identity)}`,
  summary: 'The iterations grow with every refinement of the mesh.',
  symmetric: true,
  plan: () => ({ bytes: 0, build: () => () => ({ apply: (r, out) => out.set(r) }) }),
};

const ideal: Preconditioner = {
  id: 'ideal',
  label: 'Ideal',
  formula: tex`\operatorname{diag}\big(A,\ B A^{-1} B^\top\big)`,
  summary:
    'Three eigenvalues, so three iterations. For small problems: its set-up solves for each control.',
  symmetric: true,
  obstacle: (traits) =>
    only('dirichlet')(traits) ??
    (traits.partlyObserved ? 'needs the whole domain observed' : undefined),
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
  formula: diagonalWith('D', tex`K M^{-1} K + K_{FD} D^{-1} K_{DF}`),
  summary:
    'Few iterations for any number of controls, after a set-up that solves for each control.',
  symmetric: true,
  obstacle: only('dirichlet'),
  plan: (model) => arrange(model, splitCost(model, 'exact'), exactSchur(model, splitWeight)),
};

const P2: Preconditioner = {
  id: 'P2',
  label: 'P2, simple',
  formula: diagonalWith('D', tex`K M^{-1} K^\top`),
  summary:
    'Cheap, and robust in the mesh. It leaves out the control’s term, so it suits few controls or a large β.',
  symmetric: true,
  hasParts: true,
  obstacle: ({ floating }) =>
    floating ? 'needs a reaction or a Dirichlet condition, to invert K' : undefined,
  plan: (model, { mass, inner }) =>
    arrange(model, splitCost(model, mass), simpleSchur(model, inner)),
};

const P3: Preconditioner = {
  id: 'P3',
  label: 'P3, matching',
  formula: diagonalWith('D', '(K + N) D_M^{-1} (K + N)'),
  summary: 'Matches the controls’ term by a diagonal N. At its best on coarse meshes.',
  symmetric: true,
  obstacle: only('dirichlet'),
  plan: (model) => arrange(model, splitCost(model, 'exact'), dirichletMatchingSchur(model)),
};

const matching: Preconditioner = {
  id: 'matching',
  label: 'Matching',
  formula: diagonalWith(tex`\beta M`, tex`L M^{-1} L^\top`) + tex`,\ L = K + M / \sqrt\beta`,
  summary: 'Within a factor of two of the Schur complement, for every mesh and β.',
  symmetric: true,
  hasParts: true,
  obstacle: only('distributed'),
  plan: (model, { mass, inner }) =>
    arrange(model, splitCost(model, mass), matchingSchur(model, inner)),
};

const S1: Preconditioner = {
  id: 'S1',
  label: 'S1, boundary matching',
  formula:
    diagonalWith(tex`\beta M_\Gamma`, tex`L M^{-1} L^\top`) +
    tex`,\ L = K + \sqrt{h / \beta}\, M_\Gamma`,
  summary:
    'Matches the boundary term, also when K is singular. The iterations grow slowly with the mesh.',
  symmetric: true,
  hasParts: true,
  obstacle: only('neumann'),
  plan: (model, { mass, inner }) =>
    arrange(model, splitCost(model, mass), boundarySchur(model, inner)),
};

const S2: Preconditioner = {
  ...S1,
  id: 'S2',
  label: 'S2, boundary weighted',
  formula: diagonalWith(tex`\beta M_\Gamma`, tex`L (h \hat M_\Gamma)^{-1} L^\top`),
  summary: 'S1 with a scaled boundary mass matrix in the middle. For meshes of about one size.',
  plan: (model, { mass, inner }) =>
    arrange(model, splitCost(model, mass), boundarySchur(model, inner, true)),
};

const USUAL_SCHUR = { dirichlet: simpleSchur, distributed: matchingSchur, neumann: boundarySchur };

const triangular: Preconditioner = {
  id: 'triangular',
  label: 'Block triangular',
  formula: tex`\begin{bmatrix} \hat A & 0 \\ B & -\hat S \end{bmatrix}`,
  summary:
    'The blocks of P2, matching or S1, as suits the control, with the constraint kept. For GMRES only.',
  symmetric: false,
  hasParts: true,
  plan: (model, { mass, inner }) =>
    arrange(model, splitCost(model, mass), USUAL_SCHUR[model.traits.control](model, inner), true),
};

export const PRECONDITIONERS: Preconditioner[] = [
  none,
  ideal,
  P1,
  P2,
  P3,
  matching,
  S1,
  S2,
  triangular,
];

export function defaultPreconditioner({ control }: Traits): Preconditioner {
  return { dirichlet: P2, distributed: matching, neumann: S1 }[control];
}
