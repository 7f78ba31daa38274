// A problem's natural units. Every decision of the solvers compares like with like by way of these, so none
// depends on the user's units. They are estimates, good to an order of magnitude or two.
import type { Formulation } from '../formulation/formulation.ts';
import type { Form, Term } from '../physics/term.ts';
import type { Discretiser } from './discretiser.ts';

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
  /** The mean of the Robin coefficient's size. */
  boundaryReaction: number;
  capacity: number;
  /** The size of the most negative reaction, which makes the state grow. */
  growth: number;
}

/** A term's coefficients at some of its places. */
export interface Probe {
  term: Term;
  values: number[][];
}

export interface Scales {
  /** The source that holds a smooth state of size 1. */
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

/** Some of `count` places, spread so that they fall in with no pattern in the numbering. */
export function probedPlaces(count: number): number[] {
  const GOLDEN = (Math.sqrt(5) - 1) / 2;
  return Array.from({ length: Math.min(count, PLACES) }, (_, k) =>
    count <= PLACES ? k : Math.floor(count * ((k * GOLDEN) % 1)),
  );
}

export function magnitudesOf(length: number, probes: Probe[], capacity: Probe[]): Magnitudes {
  const sizes = (among: Probe[]): number[] =>
    among.flatMap(({ term, values }) => values.map(term.form.size));
  const actingAs = (role: Form['actsAs'], onBoundary = false): number[] =>
    sizes(
      probes.filter(
        ({ term }) => term.form.actsAs === role && Boolean(term.boundary) === onBoundary,
      ),
    );
  const mean = (values: number[]): number =>
    values.reduce((a, b) => a + b, 0) / (values.length || 1);
  const geometricMean = (values: number[]): number =>
    Math.exp(mean(values.filter((value) => value > 0).map(Math.log)));
  const diffusions = actingAs('diffusion').filter((value) => value > 0);
  const reactions = actingAs('reaction');
  return {
    length,
    diffusion: geometricMean(diffusions),
    contrast: Math.max(...diffusions) / Math.min(...diffusions),
    reaction: mean(reactions.map(Math.abs)),
    speed: mean(actingAs('speed')),
    boundaryReaction: mean(actingAs('reaction', true).map(Math.abs)),
    capacity: geometricMean(sizes(capacity)),
    growth: reactions.reduce((most, value) => Math.max(most, -value), 0),
  };
}

export function scalesOf(
  { time, control: { kind } }: Formulation,
  { magnitudes, meshSize, dimension, controlCodimension }: Discretiser,
): Scales {
  const { length, diffusion, reaction, speed, boundaryReaction, capacity } = magnitudes;
  const rateOver = (distance: number, duration = Infinity): number =>
    Math.max(diffusion / distance ** 2, speed / distance, reaction, capacity / duration);
  const rate = rateOver(length, time?.end);
  const tau = time && time.end / time.steps;
  const misfitWeight = time?.observe === 'final' ? 1 / time.end : 1;

  // A control on the boundary reaches this far into the domain, and acts like a source spread over that layer.
  const depth = Math.max(meshSize, Math.sqrt(diffusion / rate));

  const layer = depth ** controlCodimension;

  const control = {
    dirichlet: 1,
    neumann: Math.max(rate * layer, (boundaryReaction * layer) / depth),
    distributed: rate,
  }[kind];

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
