// The names that a preconditioner may use. The editor's legend reads these tables.
import { isSmoothed, type Formulation } from '../../formulation/formulation.ts';
import { tex } from '../../physics/tex.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { matchingBeta } from '../preconditioners/smoothedControls.ts';
import { only, unless, type Refusal } from '../refusals.ts';

/** The unknowns of the state, which are also those of the adjoint, or of the control. */
export type Space = 'nodes' | 'controls';

export interface Meaning {
  meaning: string;
  tex?: string;
  refusal?: Refusal;
}

export interface MatrixSymbol extends Meaning {
  /** Neither, if it fits any place. */
  rows?: Space;
  columns?: Space;
  isDiagonal?(formulation: Formulation): boolean;
}

const ON_NODES = { rows: 'nodes', columns: 'nodes' } as const;
const ON_CONTROLS = { rows: 'controls', columns: 'controls' } as const;
const always = (): boolean => true;
const isLumped = ({ lumped }: Formulation): boolean => lumped;

function hasDiagonalNorm({ lumped, control, domain }: Formulation): boolean {
  return (
    lumped ||
    control.cellwise ||
    control.kind === 'actuators' ||
    (domain.kind === 'graph' && control.kind !== 'distributed')
  );
}

const asLoad = unless(
  ({ control }) => control.kind === 'dirichlet' || control.kind === 'actuators',
  'is for distributed or Neumann control',
);

const ofFlow = unless(({ physics }) => !physics.hasPressure, 'is for Stokes flow');

export const MATRICES = {
  K: { ...ON_NODES, meaning: 'the state operator; in time, that of all steps' },
  M: {
    ...ON_NODES,
    meaning: 'the mass matrix, with the time steps’ weights',
    isDiagonal: isLumped,
  },
  N: {
    ...ON_CONTROLS,
    meaning: 'the mass matrix of the controls’ norm',
    isDiagonal: hasDiagonalNorm,
  },
  C: { rows: 'nodes', columns: 'controls', meaning: 'the coupling, in K y = f + C u' },
  I: { meaning: 'the identity', isDiagonal: always },
  W: {
    ...ON_NODES,
    meaning: 'M, plus a diagonal for state bounds, further observations and nonlinear terms',
    isDiagonal: isLumped,
  },
  D: {
    ...ON_CONTROLS,
    meaning:
      'βN with any smoothness; for Dirichlet control, the diagonal of the cost’s Schur complement',
    isDiagonal: (formulation) =>
      formulation.control.kind === 'dirichlet' ||
      (hasDiagonalNorm(formulation) && !isSmoothed(formulation)),
  },
  Gamma: {
    ...ON_NODES,
    meaning: 'N on the nodes of the free controls, weighted in time as matching needs',
    tex: tex`\Gamma`,
    refusal: asLoad,
    isDiagonal: isLumped,
  },
  X: {
    ...ON_NODES,
    meaning: '1 at the nodes of the free controls',
    refusal: asLoad,
    isDiagonal: always,
  },
  G: { ...ON_NODES, meaning: '1 at the nodes that are beyond a state bound', isDiagonal: always },
  Q: {
    ...ON_NODES,
    meaning: 'the diagonal of W − M over the nodes’ measures: G/ε with state bounds',
    isDiagonal: always,
  },
  H: {
    ...ON_NODES,
    meaning: 'the depth of the cells at each Neumann control',
    refusal: only('neumann'),
    isDiagonal: always,
  },
  Mh: {
    ...ON_NODES,
    meaning: 'a diagonal W, with H N on the controlled boundary',
    tex: 'M_h',
    refusal: only('neumann'),
    isDiagonal: always,
  },
  M0: {
    ...ON_NODES,
    meaning: 'the mass matrix times τ, without the weights',
    tex: 'M_0',
    isDiagonal: isLumped,
  },
  A: {
    ...ON_NODES,
    meaning: 'the velocity’s block of K',
    refusal: unless(
      ({ physics, time }) => !physics.hasPressure || time,
      'is for steady Stokes flow',
    ),
  },
  Mp: {
    ...ON_NODES,
    meaning: 'the pressure’s mass matrix, over the viscosity',
    tex: 'M_p',
    refusal: ofFlow,
  },
  Kp: { ...ON_NODES, meaning: 'the pressure’s Laplacian', tex: 'K_p', refusal: ofFlow },
} satisfies Record<string, MatrixSymbol>;

export type MatrixName = keyof typeof MATRICES;

export const NUMBERS: Record<string, Meaning & { value(system: OptimalitySystem): number }> = {
  beta: { meaning: 'the price of the control', value: ({ beta }) => beta },
  beta_s: { meaning: 'β, raised for smoothness', tex: tex`\beta_s`, value: matchingBeta },
  h: { meaning: 'the mean size of a cell', value: ({ discrete }) => discrete.space.meshSize },
  tau: { meaning: 'the time step, or 1', value: ({ discrete }) => discrete.steps.tau },
  rho: {
    meaning: 'the rate of the equation, about K over M for a smooth state',
    value: ({ discrete }) => discrete.scales.rate,
  },
  epsilon: {
    meaning: 'of the state bounds’ penalty',
    tex: tex`\varepsilon`,
    refusal: unless(({ stateBounds }) => !stateBounds, 'is for state bounds'),
    value: ({ penalty }) => penalty!.epsilon,
  },
};

/** The ways to solve with a factor, and the options of each. */
export const SOLVERS = {
  exact: [],
  amg: ['cycles', 'steps'],
  gmg: ['cycles', 'steps'],
  chebyshev: ['steps'],
  ichol: [],
} satisfies Record<string, string[]>;

export type SolverName = keyof typeof SOLVERS;

/** The arrangements of blocks, with the space of each block. */
export const FORMS_OF_P = {
  diag: ['nodes', 'controls', 'nodes'],
  lower: ['nodes', 'controls', 'nodes'],
  upper: ['nodes', 'controls', 'nodes'],
  eliminated: ['nodes', 'controls', 'nodes'],
  constraint: ['nodes', 'controls'],
  presb: ['controls', 'nodes'],
} satisfies Record<string, Space[]>;

export type FormName = keyof typeof FORMS_OF_P;

/** A table's own entry. A user's name may be "constructor". */
export function entryOf<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
