// Preconditioners that match the control's term by a shift of K. The block diagonal ones are from Pearson, Stoll and Wathen,
// whose two papers each have an S1 and an S2.
import { presbRefusal } from '../language/forms.ts';
import { firstOf, only, unless, unpenalised, type Refusal } from '../refusals.ts';
import {
  controlBlock,
  controlTerm,
  matchedOperator,
  sandwich,
  solvedBy,
  stateWeight,
  withSchur,
  type SchurPhrase,
} from './phrases.ts';
import type { Preconditioner } from './preconditioner.ts';
import { preset } from './written.ts';

const inDomain: SchurPhrase = (formulation, solve) => ({
  definitions: [matchedOperator(formulation, controlTerm(formulation))],
  schur: sandwich(solve('L'), stateWeight(formulation)),
});

const withPenaltyInFactors: SchurPhrase = (formulation, solve) => ({
  definitions: ['E = I + sqrt(Q)', matchedOperator(formulation, controlTerm(formulation), 'E')],
  schur: sandwich(solve('L'), 'E*M*E'),
});

const onBoundary =
  (middle?: string): SchurPhrase =>
  (formulation, solve) => ({
    definitions: ['S = H^0.25 * Gamma * H^0.25', matchedOperator(formulation, 'S')],
    schur: sandwich(solve('L'), middle ?? stateWeight(formulation)),
  });

const byKindOfControl =
  (neumann: SchurPhrase, distributed: SchurPhrase): SchurPhrase =>
  (formulation, solve) =>
    (formulation.control.kind === 'neumann' ? neumann : distributed)(formulation, solve);

export const matching: Preconditioner = {
  id: 'matching',
  label: 'Matching',
  summary: 'Within a factor of two of the Schur complement, for every mesh and β.',
  refusal: firstOf(only('distributed'), unpenalised('S1')),
  ...withSchur(inDomain),
};

const firstOrSecond: Refusal = ({ control: { kind }, time, stateBounds }) =>
  (kind === 'neumann' ? !time : kind === 'distributed' && stateBounds)
    ? undefined
    : 'is for Neumann control without time, or distributed control with state bounds';

export const S1: Preconditioner = {
  id: 'S1',
  label: 'S1, matching by nodes',
  summary:
    'Matches the control’s term on the boundary, or on the penalised nodes, also when K is singular.',
  refusal: firstOrSecond,
  ...withSchur(byKindOfControl(onBoundary(), inDomain)),
};

export const S2: Preconditioner = {
  id: 'S2',
  label: 'S2, another middle factor',
  summary: 'S1 with a scaled boundary mass matrix in the middle, or with the penalty in factors.',
  refusal: firstOrSecond,
  ...withSchur(byKindOfControl(onBoundary('Mh'), withPenaltyInFactors)),
};

const neumannInTime = firstOf(
  only('neumann'),
  unless(({ time }) => !time, 'is for problems in time'),
);

export const S3: Preconditioner = {
  id: 'S3',
  label: 'S3, boundary matching in time',
  summary: 'Matches the boundary term at each time step. The iterations grow slowly with the mesh.',
  refusal: neumannInTime,
  ...withSchur(onBoundary()),
};

export const S4: Preconditioner = {
  id: 'S4',
  label: 'S4, boundary weighted in time',
  summary: 'S3 with a scaled boundary mass matrix in the middle. For meshes of about one size.',
  refusal: neumannInTime,
  ...withSchur(onBoundary('Mh')),
};

export const presb: Preconditioner = {
  id: 'presb',
  label: 'PRESB',
  summary:
    'Matching’s two solves, arranged so that all eigenvalues lie in [½, 1]. About half of its iterations, by GMRES.',
  symmetric: false,
  hasParts: true,
  refusal: presbRefusal,
  ...preset((formulation, { mass, inner }) => {
    const definition = matchedOperator(formulation, controlTerm(formulation));
    return `${definition}\npresb(${controlBlock(formulation, mass)}, ${solvedBy(inner)('L')})`;
  }),
};
