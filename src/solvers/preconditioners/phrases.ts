// Pieces of the presets' texts. Each is as short as the problem allows, since a user starts from a copy.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import {
  hasActiveSets,
  isCrankNicolson,
  isSmoothed,
  type Formulation,
} from '../../formulation/formulation.ts';
import { blockDiagonalCost } from './arrangements.ts';
import type { MassBlock, Parts } from './parts.ts';
import type { PlannedBlock, Preconditioner } from './preconditioner.ts';
import { hasStiffening } from './stiffening.ts';
import { blockOfPreset, preset } from './written.ts';

/** A Schur complement's approximation, with the definitions that it needs. */
export interface SchurText {
  definitions?: string[];
  schur: string;
}

export type SchurPhrase = (
  formulation: Formulation,
  solve: (matrix: string) => string,
) => SchurText;

export function solvedBy(solver: string): (matrix: string) => string {
  return (matrix) => (solver === 'exact' ? matrix : `${solver}(${matrix})`);
}

export function stateWeight(formulation: Formulation): string {
  return hasStiffening(formulation) ? 'W' : 'M';
}

export function controlBlock(formulation: Formulation, mass: MassBlock): string {
  if (formulation.control.kind === 'dirichlet') return 'D';
  // Smoothness is far from its diagonal, so it always has a solver of its own.
  if (isSmoothed(formulation)) return solvedBy(mass === 'exact' ? mass : 'chebyshev')('D');
  return `beta*${solvedBy(mass)('N')}`;
}

export function costBlocks(formulation: Formulation, mass: MassBlock): string {
  return `${solvedBy(mass)(stateWeight(formulation))}, ${controlBlock(formulation, mass)}`;
}

/** Gamma, unless that is just M. */
export function controlTerm(formulation: Formulation): string {
  const { control, time, observation } = formulation;
  const hasEvenWeights =
    !time ||
    (!time.skipsSteps &&
      (time.rule ?? 'rectangle') === 'rectangle' &&
      !isCrankNicolson(formulation));
  return control.everyNode && !hasActiveSets(formulation) && hasEvenWeights && observation.tracked
    ? 'M'
    : 'Gamma';
}

/** L = K + term / sqrt(beta). With a stiffening, the term's row sums are raised by the diagonal `boost`. */
export function matchedOperator(
  formulation: Formulation,
  term: string,
  boost = 'sqrt(I + Q)',
): string {
  const beta = isSmoothed(formulation) ? 'beta_s' : 'beta';
  const sums = formulation.problem.mesh?.degree === 2 ? `abs(lumped(${term}))` : `lumped(${term})`;
  return `L = K + ${hasStiffening(formulation) ? `(${term} + ${sums}*(${boost} - I))` : term}/sqrt(${beta})`;
}

export function sandwich(factor: string, middle: string): string {
  return `${factor} * inv(${middle}) * ${factor}'`;
}

export function blockText(
  form: string,
  phrase: SchurPhrase,
): (formulation: Formulation, parts: Parts) => string {
  return (formulation, { mass, inner }) => {
    const { definitions = [], schur } = phrase(formulation, solvedBy(inner));
    return [...definitions, `${form}(${costBlocks(formulation, mass)}, ${schur})`].join('\n');
  };
}

/** A block diagonal preconditioner whose parts can be chosen, and whose Schur complement can go into another arrangement. */
export function withSchur(
  schur: SchurPhrase,
): Pick<Preconditioner, 'symmetric' | 'hasParts' | 'schur' | 'expression' | 'formula' | 'plan'> {
  return { symmetric: true, hasParts: true, schur, ...preset(blockText('diag', schur)) };
}

/** blkdiag(W, D) */
export function splitCost(discrete: DiscreteProblem, mass: MassBlock): PlannedBlock {
  const source = `diag(${costBlocks(discrete.formulation, mass)}, I)`;
  return blockDiagonalCost(
    discrete,
    blockOfPreset(source, 0, discrete),
    blockOfPreset(source, 1, discrete),
  );
}
