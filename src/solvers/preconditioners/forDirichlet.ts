// Block diagonal preconditioners that are made for Dirichlet control. P1 to P3 are from Stoll and
// Winkler, section 4.3. P2 and S0 leave the control's term out, and so take any control.
import { tex } from '../../physics/tex.ts';
import { firstOf, only, regular, unless, unpenalised, without } from '../refusals.ts';
import { arrange, withSchur } from './arrangements.ts';
import { exactCost, splitCost } from './costBlocks.ts';
import { exactSchur, splitWeight } from './exactSchur.ts';
import { diagonalWith, penalised } from './formulas.ts';
import type { Preconditioner } from './preconditioner.ts';
import { dirichletMatchingSchur, regularisedSchur, simpleSchur } from './shiftedSchur.ts';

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
  formula: () => diagonalWith('D', tex`K M^{-1} K + K_{FD} D^{-1} K_{DF}`),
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
  formula: () => diagonalWith('D', tex`K M^{-1} K^\top`),
  summary:
    'Cheap, and robust in the mesh. It leaves out the control’s term, so it suits few controls or a large β.',
  refusal: firstOf(regular, unpenalised('S0')),
  ...withSchur(simpleSchur),
};

export const P3: Preconditioner = {
  id: 'P3',
  label: 'P3, matching',
  formula: () => diagonalWith('D', '(K + N) D_M^{-1} (K + N)'),
  summary: 'Matches the controls’ term by a diagonal N. At its best on coarse meshes.',
  symmetric: true,
  refusal: firstOf(
    only('dirichlet'),
    unpenalised('S0'),
    without('observations'),
    unless(({ time }) => time, 'is for steady problems'),
  ),
  plan: (discrete) =>
    arrange(discrete, splitCost(discrete, 'exact'), dirichletMatchingSchur(discrete)),
};

export const S0: Preconditioner = {
  id: 'S0',
  label: 'S0, simple with the penalty',
  formula: () => penalised(tex`K W^{-1} K^\top`),
  summary: 'Leaves out the control’s term, so the iterations grow as ε or β shrinks.',
  refusal: firstOf(
    unless(({ stateBounds }) => !stateBounds, 'is for state bounds; without them it is "P2"'),
    regular,
  ),
  ...withSchur(simpleSchur),
};

export const regularised: Preconditioner = {
  id: 'regularised',
  label: 'P2 with a regular K',
  formula: () => diagonalWith(tex`\beta I`, tex`L M^{-1} L^\top`) + tex`,\ L = K + \rho M`,
  summary: 'For actuators, also where K is singular. Each actuator adds a few iterations.',
  refusal: unless(({ control }) => !control.actuators, 'is for actuators'),
  ...withSchur(regularisedSchur),
};
