// Block diagonal preconditioners that match the control's term by a shift of K. They are from Pearson,
// Stoll and Wathen, whose two papers each have an S1 and an S2.
import { tex } from '../../physics/tex.ts';
import { firstOf, only, unless, unpenalised, type Refusal } from '../refusals.ts';
import { withSchur } from './arrangements.ts';
import { diagonalWith, penalised } from './formulas.ts';
import type { Preconditioner } from './preconditioner.ts';
import {
  boundarySchur,
  factoredPenaltySchur,
  matchingSchur,
  weightedBoundarySchur,
} from './shiftedSchur.ts';

export const matching: Preconditioner = {
  id: 'matching',
  label: 'Matching',
  formula: ({ time }) =>
    diagonalWith(tex`\beta M`, tex`L M^{-1} L^\top`) +
    (time ? tex`,\ L = \mathcal K + \tau \Gamma / \sqrt\beta` : tex`,\ L = K + M / \sqrt\beta`),
  summary: 'Within a factor of two of the Schur complement, for every mesh and β.',
  refusal: firstOf(only('distributed'), unpenalised('S1')),
  ...withSchur(matchingSchur),
};

const boundaryFormula = (middle: string, operator: string): string =>
  diagonalWith(tex`\beta M_\Gamma`, tex`L ${middle}^{-1} L^\top`) +
  tex`,\ L = ${operator} \sqrt{h / \beta}\, M_\Gamma`;
const BOUNDARY_WEIGHT = tex`(h \hat M_\Gamma)`;

const firstOrSecond: Refusal = ({ control: { kind }, time, stateBounds }) =>
  (kind === 'neumann' ? !time : kind === 'distributed' && stateBounds)
    ? undefined
    : 'is for Neumann control without time, or distributed control with state bounds';

export const S1: Preconditioner = {
  id: 'S1',
  label: 'S1, matching by nodes',
  formula: ({ control }) =>
    control.kind === 'neumann'
      ? boundaryFormula('M', 'K +')
      : penalised(tex`L W^{-1} L^\top`) + tex`,\ L = K + M \sqrt{(I + G / \varepsilon) / \beta}`,
  summary:
    'Matches the control’s term on the boundary, or on the penalised nodes, also when K is singular.',
  refusal: firstOrSecond,
  ...withSchur((discrete, inner) =>
    discrete.formulation.control.kind === 'neumann'
      ? boundarySchur(discrete, inner)
      : matchingSchur(discrete, inner),
  ),
};

export const S2: Preconditioner = {
  id: 'S2',
  label: 'S2, another middle factor',
  formula: ({ control }) =>
    control.kind === 'neumann'
      ? boundaryFormula(BOUNDARY_WEIGHT, 'K +')
      : penalised(tex`L (E M E)^{-1} L^\top`) +
        tex`,\ L = K + M E / \sqrt\beta,\ E = I + G / \sqrt\varepsilon`,
  summary: 'S1 with a scaled boundary mass matrix in the middle, or with the penalty in factors.',
  refusal: firstOrSecond,
  ...withSchur((discrete, inner) =>
    discrete.formulation.control.kind === 'neumann'
      ? weightedBoundarySchur(discrete, inner)
      : factoredPenaltySchur(discrete, inner),
  ),
};

const neumannInTime = firstOf(
  only('neumann'),
  unless(({ time }) => !time, 'is for problems in time'),
);

export const S3: Preconditioner = {
  id: 'S3',
  label: 'S3, boundary matching in time',
  formula: () => boundaryFormula('M', tex`\mathcal K + \tau`),
  summary: 'Matches the boundary term at each time step. The iterations grow slowly with the mesh.',
  refusal: neumannInTime,
  ...withSchur(boundarySchur),
};

export const S4: Preconditioner = {
  id: 'S4',
  label: 'S4, boundary weighted in time',
  formula: () => boundaryFormula(BOUNDARY_WEIGHT, tex`\mathcal K + \tau`),
  summary: 'S3 with a scaled boundary mass matrix in the middle. For meshes of about one size.',
  refusal: neumannInTime,
  ...withSchur(weightedBoundarySchur),
};
