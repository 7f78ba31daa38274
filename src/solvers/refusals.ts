// Reasons why a method or a preconditioner does not apply, each the rest of a sentence that starts with "it".
import { FEATURES, featuresOf, type Feature } from '../formulation/features.ts';
import type { Formulation } from '../formulation/formulation.ts';
import { isConstant, type Term } from '../physics/term.ts';

export type Refusal = (formulation: Formulation) => string | undefined;

/** A method, a preconditioner or one of its parts. */
export interface Choosable {
  id: string;
  /** Only a method has it: the others work on the assembled matrices. */
  knows?(term: Term): boolean;
  /** Likewise: the features that a method takes. */
  takes?: Feature[];
  refusal?: Refusal;
}

const KINDS = {
  dirichlet: 'Dirichlet',
  neumann: 'Neumann',
  distributed: 'distributed',
};

export function refusalOf(
  choice: Choosable | undefined,
  formulation: Formulation,
): string | undefined {
  const unknown = choice?.knows && formulation.terms.find((term) => !choice.knows!(term));
  const described = unknown && `${unknown.name}${isConstant(unknown) ? '' : ' that varies'}`;
  const feature =
    choice?.knows && featuresOf(formulation).find((each) => !choice.takes?.includes(each));
  const refused = described ?? (feature && FEATURES[feature].name);
  return choice?.refusal?.(formulation) ?? (refused && `does not take ${refused}`);
}

/** For the methods that see nothing but the assembled matrices. */
export function anyTerm(): boolean {
  return true;
}

export const only =
  (kind: keyof typeof KINDS): Refusal =>
  ({ control }) =>
    control.kind === kind ? undefined : `is for ${KINDS[kind]} control`;

export const unless =
  (holds: (formulation: Formulation) => unknown, reason: string): Refusal =>
  (formulation) =>
    holds(formulation) ? reason : undefined;

export const firstOf =
  (...refusals: Refusal[]): Refusal =>
  (formulation) =>
    refusals.map((refusal) => refusal(formulation)).find(Boolean);

export const without =
  (...features: Feature[]): Refusal =>
  (formulation) => {
    const found = featuresOf(formulation).find((feature) => features.includes(feature));
    return found && `does not take ${FEATURES[found].name}`;
  };

export const regular = unless(
  ({ singular }) => singular,
  'needs a reaction or a Dirichlet condition, or in a flow an outflow, to invert K',
);
export const unpenalised = (instead: string): Refusal =>
  unless(({ stateBounds }) => stateBounds, `leaves out the state bounds; use "${instead}"`);
