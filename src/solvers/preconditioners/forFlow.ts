// Zulehner's (2011) block diagonal preconditioner for Stokes control, with the control eliminated. The pressure's blocks
// are Cahouet and Chabard's approximation of the Schur complement of M + sqrt(beta) A.
import { isSmoothed } from '../../formulation/formulation.ts';
import { firstOf, unless } from '../refusals.ts';
import { controlBlock, sandwich, solvedBy, stateWeight } from './phrases.ts';
import type { Preconditioner } from './preconditioner.ts';
import { preset } from './written.ts';

/** The elimination of the control is only as exact as its mass solves. */
const CONTROL_STEPS = 8;

const ofForcedFlow = firstOf(
  unless(({ physics }) => !physics.hasPressure, 'is for Stokes flow'),
  unless(
    ({ control }) => control.kind === 'dirichlet',
    'takes no Dirichlet control; use "direct", "cg" or "gmres"',
  ),
);

export const zulehner: Preconditioner = {
  id: 'stokes',
  label: 'Stokes blocks',
  summary:
    'For a flow with a force everywhere, robust in the mesh and in β. Other controls and bounds take more iterations.',
  symmetric: true,
  hasParts: true,
  refusal: firstOf(
    ofForcedFlow,
    unless(({ time }) => time, 'is for steady flow; use "stokes-march"'),
  ),
  ...preset((formulation, { mass, inner }) => {
    const [solve, solveMass] = [solvedBy(inner), solvedBy(mass)];
    const name = isSmoothed(formulation) ? 'D' : 'N';
    const controls = `${name === 'N' ? 'beta*' : ''}${mass === 'exact' ? name : `chebyshev(${name}, steps = ${CONTROL_STEPS})`}`;
    return [
      `V = ${stateWeight(formulation)} + sqrt(beta)*A`,
      // The Schur complement lies below both matrices, by the inf-sup constant at most. The factors centre its eigenvalues.
      `Y = inv(inv(${solve('V')}) + 4*inv(${solveMass('Mp')})/sqrt(beta) + 2*inv(${solve('Kp')})/beta)`,
      `eliminated(Y, ${controls}, Y/beta)`,
    ].join('\n');
  }),
};

/** The pressure has no mass, so it is lent as much as a control could pay for. */
export const marching: Preconditioner = {
  id: 'stokes-march',
  label: 'Stokes, by solves with K',
  summary:
    'For a flow, also in time. It is robust in the mesh and the time step, but takes more iterations as β falls.',
  symmetric: true,
  refusal: ofForcedFlow,
  ...preset((formulation) =>
    [
      'Y = M0 + beta*tau*Kp',
      `diag(inv(inv(M0) + inv(Kp)/(beta*tau)), ${controlBlock(formulation, 'exact')}, ${sandwich('K', 'Y')})`,
    ].join('\n'),
  ),
};
