// Block diagonal preconditioners that are made for Dirichlet control. P1 to P3 are from Stoll and
// Winkler, section 4.3. P2 and S0 leave the control's term out, and so take any control.
import { isSymmetric } from '../../formulation/formulation.ts';
import { tex } from '../../physics/tex.ts';
import { firstOf, only, regular, unless, unpenalised, without } from '../refusals.ts';
import { arrange } from './arrangements.ts';
import { exactCost } from './costBlocks.ts';
import { exactSchur, splitWeight } from './exactSchur.ts';
import { EXACT_PARTS } from './parts.ts';
import {
  blockText,
  sandwich,
  splitCost,
  stateWeight,
  withSchur,
  type SchurPhrase,
} from './phrases.ts';
import type { Preconditioner } from './preconditioner.ts';
import { preset } from './written.ts';

const simple: SchurPhrase = (formulation, solve) => ({
  schur: sandwich(solve('K'), stateWeight(formulation)),
});

export const ideal: Preconditioner = {
  id: 'ideal',
  label: 'Ideal',
  formula: () => tex`\operatorname{diag}\big(A,\ B A^{-1} B^\top\big)`,
  summary:
    'Three eigenvalues, so three iterations. For small problems: its set-up solves for each control.',
  symmetric: true,
  refusal: firstOf(
    only('dirichlet'),
    unpenalised('S0'),
    without('observations', 'nonlinear'),
    unless(({ observation }) => observation.region, 'needs the whole domain observed'),
    unless(({ time }) => time?.skipsSteps, 'needs every time step observed'),
  ),
  plan: (discrete) =>
    arrange(
      discrete,
      exactCost(discrete),
      exactSchur(discrete, (system) => system.applyCost),
    ),
};

export const P1: Preconditioner = {
  id: 'P1',
  label: 'P1, exact sum',
  formula: () => tex`\operatorname{diag}(M,\ D,\ K M^{-1} K^\top + C D^{-1} C^\top)`,
  summary:
    'Few iterations for any number of controls, after a set-up that solves for each control.',
  symmetric: true,
  refusal: firstOf(only('dirichlet'), unpenalised('S0'), without('observations')),
  plan: (discrete) =>
    arrange(discrete, splitCost(discrete, 'exact'), exactSchur(discrete, splitWeight)),
};

export const P2: Preconditioner = {
  id: 'P2',
  label: 'P2, simple',

  summary:
    'Cheap, and robust in the mesh. It leaves out the control’s term, so it suits few controls or a large β.',
  refusal: firstOf(regular, unpenalised('S0')),
  ...withSchur(simple),
};

export const P3: Preconditioner = {
  id: 'P3',
  label: 'P3, matching',

  summary:
    'Matches the controls’ term by a diagonal shift, also in time. At its best on coarse meshes.',
  symmetric: true,
  refusal: firstOf(only('dirichlet'), unpenalised('S0'), without('observations')),
  ...preset((formulation) =>
    blockText('diag', () => ({
      definitions: ['DM = diagonal(M)', "L = K + sqrt(DM * abs(lumped(C*inv(D)*C')))"],
      schur: sandwich('L', 'DM'),
    }))(formulation, EXACT_PARTS),
  ),
};

export const nonsymmetric: Preconditioner = {
  id: 'nonsymmetric',
  label: 'Nonsymmetric matching',
  summary:
    'Matches the controls’ term exactly, with another shift on each side and no root. For GMRES and coarse meshes; its set-up solves for each control.',
  symmetric: false,
  refusal: firstOf(
    only('dirichlet'),
    unpenalised('S0'),
    without('observations'),
    unless(
      (formulation) => formulation.time ?? !isSymmetric(formulation),
      'is for steady problems without advection',
    ),
  ),
  ...preset((formulation) =>
    blockText('diag', () => ({
      definitions: [
        'theta = 1',
        'DM = diagonal(M)',
        "L1 = K + C*inv(D)*C'/(theta*rho)",
        'L2 = K + theta*rho*DM',
      ],
      schur: "L1 * inv(DM) * L2'",
    }))(formulation, EXACT_PARTS),
  ),
};

export const S0: Preconditioner = {
  id: 'S0',
  label: 'S0, simple with the penalty',

  summary: 'Leaves out the control’s term, so the iterations grow as ε or β shrinks.',
  refusal: firstOf(
    unless(({ stateBounds }) => !stateBounds, 'is for state bounds; without them it is "P2"'),
    regular,
  ),
  ...withSchur(simple),
};

export const regularised: Preconditioner = {
  id: 'regularised',
  label: 'P2 with a regular K',

  summary: 'For actuators, also where K is singular. Each actuator adds a few iterations.',
  refusal: unless(({ control }) => !control.actuators, 'is for actuators'),
  ...withSchur((formulation, solve) => ({
    definitions: ['L = K + rho*M0'],
    schur: sandwich(solve('L'), stateWeight(formulation)),
  })),
};
