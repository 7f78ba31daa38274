// Reasons why a preconditioner does not apply, each the rest of a sentence that starts with "it".
import type { ControlKind } from '../problem/problem.ts';
import type { Traits } from '../problem/traits.ts';

export type Obstacle = (traits: Traits) => string | undefined;

const KINDS: Record<ControlKind, string> = {
  dirichlet: 'Dirichlet',
  neumann: 'Neumann',
  distributed: 'distributed',
};
export const only =
  (kind: ControlKind): Obstacle =>
  ({ control }) =>
    control === kind ? undefined : `is for ${KINDS[kind]} control`;
export const unless =
  (trait: keyof Traits, reason: string): Obstacle =>
  (traits) =>
    traits[trait] ? reason : undefined;
export const needing =
  (trait: keyof Traits, reason: string): Obstacle =>
  (traits) =>
    traits[trait] ? undefined : reason;
export const firstOf =
  (...obstacles: Obstacle[]): Obstacle =>
  (traits) =>
    obstacles.map((obstacle) => obstacle(traits)).find(Boolean);

export const regular = unless('floating', 'needs a reaction or a Dirichlet condition, to invert K');
export const unpenalised = (instead: string): Obstacle =>
  unless('stateBounded', `leaves out the state bounds; use "${instead}"`);
