// What a problem may have beside a linear equation, a target and the price beta. A method lists those that it takes.
import { isSmoothed, isUncontrolled, type Formulation } from './formulation.ts';

export const FEATURES = {
  actuators: { name: 'actuators', isIn: ({ control }) => control.actuators?.length },
  noControl: { name: 'a problem without a control', isIn: isUncontrolled },
  observations: {
    name: 'observations beside or in place of the target',
    isIn: ({ observation, observations }) => !observation.tracked || observations.length,
  },
  prices: {
    name: 'a reference control or a price',
    isIn: ({ control }) => control.reference ?? control.price,
  },
  sparsity: { name: 'sparsity', isIn: ({ control }) => control.sparsity },
  smoothness: { name: 'smoothness', isIn: isSmoothed },
  nonlinear: { name: 'nonlinear terms', isIn: ({ nonlinear }) => nonlinear.length },
  flow: { name: 'Stokes flow', isIn: ({ physics }) => physics.hasPressure },
  supg: { name: 'SUPG', isIn: ({ stabilised }) => stabilised },
} satisfies Record<string, { name: string; isIn(formulation: Formulation): unknown }>;

export type Feature = keyof typeof FEATURES;

export const EVERY_FEATURE = Object.keys(FEATURES) as Feature[];

export function featuresOf(formulation: Formulation): Feature[] {
  return EVERY_FEATURE.filter((feature) => FEATURES[feature].isIn(formulation));
}
