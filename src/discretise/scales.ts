// A problem's natural units. Every decision of the solvers compares like with like by way of these, so none
// depends on the user's units. They are estimates, good to an order of magnitude or two.
import type { Formulation } from '../formulation/formulation.ts';
import type { SparseRows } from '../linalg/sparse/sparseRows.ts';
import type { Form, Term } from '../physics/term.ts';
import type { Discretiser } from './discretiser.ts';
import type { Observed } from './observed.ts';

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
  /** The misfits' weight, as if it were spread evenly over the domain and the time: 1 for a plain target. */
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

/** The distance over which the quickest solution of −a y″ + b y′ + c y = 0 changes by a factor e. */
export function layerWidth(a: number, b: number, c: number): number {
  const drift = Math.abs(b) / (2 * a);
  return 1 / (drift + Math.sqrt(drift * drift + c / a));
}

/** `observed` are the observations beside the target. */
export function scalesOf(
  { time, control: { kind }, observation, problem }: Formulation,
  space: Discretiser,
  observed: Observed[],
): Scales {
  const { magnitudes, meshSize, dimension, controlCodimension, nodeCount, controls } = space;
  const { length, diffusion, reaction, speed, boundaryReaction, capacity } = magnitudes;
  const rateOver = (distance: number, duration = Infinity): number =>
    Math.max(diffusion / distance ** 2, speed / distance, reaction, capacity / duration);
  const rate = rateOver(length, time?.end);
  const tau = time && time.end / time.steps;
  const measure = meshSize ** dimension;
  const inTime = (final: boolean): number => (final ? 1 / time!.end : 1);

  // A control on the boundary reaches this far into the domain, and acts like a source spread over that layer.
  const depth = Math.max(meshSize, Math.sqrt(diffusion / rate));

  const reach =
    controls.actuators && actuatorReach(controls.actuators.first, measure, depth ** dimension);
  const layer = reach?.volume ?? depth ** controlCodimension;
  const control = {
    actuators: (rate * layer) / (reach?.load ?? 1),
    dirichlet: 1,
    neumann: Math.max(rate * layer, (boundaryReaction * layer) / depth),
    distributed: rate,
  }[kind];

  const ofMisfits = observed.reduce(
    (sum, { term, extent }) =>
      sum +
      (inTime(term.final) * extent * (term.flux ? (rate * depth) ** 2 : 1)) / (measure * nodeCount),
    observation.tracked ? inTime(time?.observe === 'final') : 0,
  );
  // Without any misfit, beta alone curves the cost.
  const misfitWeight = ofMisfits || (problem.beta * control ** 2) / layer;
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

/** Of the strongest actuator: the whole load of a control of 1, and the volume that this heats. */
function actuatorReach(
  { rows, start, values }: SparseRows,
  measure: number,
  leastVolume: number,
): { load: number; volume: number } {
  let strongest = { load: 0, volume: leastVolume };
  for (let k = 0; k < rows; k++) {
    const own = values.subarray(start[k], start[k + 1]).map(Math.abs);
    const load = own.reduce((a, b) => a + b, 0);
    const largest = own.reduce((a, b) => Math.max(a, b), 0);
    if (load > strongest.load)
      strongest = { load, volume: Math.max(leastVolume, (measure * load) / largest) };
  }
  return { ...strongest, load: strongest.load || 1 };
}
