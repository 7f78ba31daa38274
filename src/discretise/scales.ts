// A problem's natural units. Every decision of the solvers compares like with like by way of these, so none
// depends on the user's units. They are estimates, good to an order of magnitude or two.
import type { SpaceModel } from './matrices.ts';

/** Typical sizes of a domain and its coefficients. */
export interface Magnitudes {
  /** The extent of a mesh, or the mean length of a graph's edges. */
  length: number;
  /** The geometric mean of the diffusion, or of Young's modulus. */
  diffusion: number;
  /** The largest diffusion over the smallest. */
  contrast: number;
  /** The means of the reaction's size and of the advection's. */
  reaction: number;
  speed: number;
  /** The size of the most negative reaction: the rate at which it makes the state grow. */
  growth: number;
}

/** The coefficients at one place. */
export interface LocalCoefficients {
  diffusion: number;
  reaction: number;
  speed: number;
}

export interface Scales {
  /** The source that holds a smooth state of size 1. Its unit is one over time. */
  rate: number;
  /** The control that moves the state by 1. */
  control: number;
  /** The adjoint that a misfit of 1 causes. */
  adjoint: number;
  /** The misfit that a control of norm 1 causes, squared. It has the unit of beta. */
  curvature: number;
  /** The misfit's weight in time over the control's: 1, or 1 / end if only the final time is observed. */
  misfitWeight: number;
  /** A node's share of the domain. */
  measure: number;
  /** A diagonal entry of the state operator. */
  diagonal: number;
}

/** Coefficients are looked at in about so many places. */
const PLACES = 200;

export function magnitudesOf(
  length: number,
  count: number,
  coefficientsAt: (place: number) => LocalCoefficients,
): Magnitudes {
  const size = Math.min(count, PLACES);
  // Steps of the golden ratio fall in with no pattern in the numbering.
  const placeOf = (k: number): number =>
    size === count ? k : Math.floor(count * ((k * 0.6180339887498949) % 1));
  const samples = Array.from({ length: size }, (_, k) => coefficientsAt(placeOf(k)));
  const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
  const diffusions = samples.map(({ diffusion }) => diffusion).filter((value) => value > 0);
  const reactions = samples.map(({ reaction }) => reaction);
  return {
    length,
    diffusion: Math.exp(mean(diffusions.map(Math.log))),
    contrast: Math.max(...diffusions) / Math.min(...diffusions),
    reaction: mean(reactions.map(Math.abs)),
    speed: mean(samples.map(({ speed }) => speed)),
    growth: Math.max(0, -Math.min(...reactions)),
  };
}

export function scalesOf({ problem, magnitudes, meshSize, dimension }: SpaceModel): Scales {
  const { length, diffusion, reaction, speed } = magnitudes;
  const { time } = problem;
  const rateOver = (distance: number, duration = Infinity): number =>
    Math.max(diffusion / distance ** 2, speed / distance, reaction, 1 / duration);
  const rate = rateOver(length, time?.end);
  const tau = time && time.end / time.steps;
  const misfitWeight = time?.observe === 'final' ? 1 / time.end : 1;

  // A control on the boundary reaches this far into the domain, and acts like a source spread over that layer.
  const depth = Math.max(meshSize, Math.sqrt(diffusion / rate));
  const { kind } = problem.control;
  const control = { dirichlet: 1, neumann: rate * depth, distributed: rate }[kind];
  const layer = kind === 'distributed' ? 1 : depth;
  const measure = meshSize ** dimension;
  return {
    rate,
    control,
    adjoint: misfitWeight / rate,
    curvature: (misfitWeight * layer) / control ** 2,
    misfitWeight,
    measure,
    diagonal: 2 * dimension * measure * rateOver(meshSize, tau) * (tau ?? 1),
  };
}
