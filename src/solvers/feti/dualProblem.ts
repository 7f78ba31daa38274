// F lambda = d, with F = B inv(K~) B' and d = B inv(K~) b (Herzog and Rheinbach). K~ is the
// optimality system of subdomains that are joined at their corners only, and B takes the jumps in
// state and adjoint. Every dual node lies in exactly two subdomains, so the scaled B is B / 2.
import type { CoarseProblem } from './coarseProblem.ts';
import type { RemoteOperator } from './krylov.ts';
import { distinctNodes, type Numbering } from './numbering.ts';
import type { Team } from './team.ts';

/** A state and an adjoint on all nodes, or the rows of their equations. */
export type Fields = [state: Float64Array, adjoint: Float64Array];

export class DualProblem {
  /** The dual nodes, each once. Node k has the multipliers 2 k and 2 k + 1. */
  readonly nodes: Int32Array;
  /** Each multiplier's two places in a dual vector. */
  private readonly plus: Int32Array;
  private readonly minus: Int32Array;
  private readonly dual: Float64Array;
  private readonly primal: Float64Array;
  /** The latest solution at the corners. */
  private readonly corners: Float64Array;
  private readonly loads: Record<'interior' | 'dual' | 'corners', Float64Array>;

  constructor(
    private readonly numbering: Numbering,
    private readonly team: Team,
    private readonly coarse: CoarseProblem,
    nodeCount: number,
  ) {
    const { nodes, placeOf } = distinctNodes(numbering.dual.members, nodeCount);
    this.nodes = nodes;
    this.plus = new Int32Array(2 * nodes.length).fill(-1);
    this.minus = new Int32Array(2 * nodes.length);
    for (let at = 0; at < 2 * placeOf.length; at++) {
      const multiplier = 2 * placeOf[at >> 1] + (at & 1);
      (this.plus[multiplier] < 0 ? this.plus : this.minus)[multiplier] = at;
    }
    const pairs = ({ length }: Int32Array): Float64Array => new Float64Array(2 * length);
    this.dual = pairs(placeOf);
    this.primal = pairs(numbering.primal.members);
    this.corners = pairs(coarse.nodes);
    this.loads = {
      interior: pairs(numbering.interior.members),
      dual: pairs(placeOf),
      corners: pairs(coarse.nodes),
    };
  }

  /** Takes b. Two subdomains bear a dual node's load in equal parts. */
  load(b: Fields): void {
    const { loads, numbering } = this;
    gatherPairs(b, numbering.interior.members, loads.interior);
    gatherPairs(b, numbering.dual.members, loads.dual, 1 / 2);
    gatherPairs(b, this.coarse.nodes, loads.corners);
  }

  apply: RemoteOperator = async (lambda, out) => {
    this.spread(lambda, 1, this.dual.fill(0));
    await this.solveTorn(false);
    this.takeJumps(1, out);
  };

  /** The sum of B_D S B_D' over the subdomains, with S the Schur complement or its lumped stand-in. */
  precondition: RemoteOperator = async (r, out) => {
    this.spread(r, 1 / 2, this.dual.fill(0));
    await this.team.sweep('schur', this.dual, this.dual);
    this.takeJumps(1 / 2, out);
  };

  /** out = d - F lambda: the jumps that remain under the forces lambda. */
  residual: RemoteOperator = async (lambda, out) => {
    this.dual.set(this.loads.dual);
    this.spread(lambda, -1, this.dual);
    await this.solveTorn(true);
    this.takeJumps(1, out);
  };

  /** Adds the solution under lambda to x, averaged across the interfaces. Leaves the `jumps`. */
  async addSolution(lambda: Float64Array, jumps: Float64Array, x: Fields): Promise<void> {
    const { numbering, loads, dual, plus, minus } = this;
    await this.residual(lambda, jumps);
    const mean = jumps.map((_, k) => (dual[plus[k]] + dual[minus[k]]) / 2);
    const dualLoad = this.spread(lambda, -1, loads.dual.slice());
    const toMean = this.spread(jumps, -1 / 2, dual.fill(0));
    const interior = new Float64Array(loads.interior.length);
    await this.team.sweep('interior', interior, dualLoad, loads.interior, this.primal, toMean);
    addPairs(interior, numbering.interior.members, x);
    addPairs(mean, this.nodes, x);
    addPairs(this.corners, this.coarse.nodes, x);
  }

  /** Solves with K~, for the load in `dual` and, if asked, the rest of b. The answer replaces it. */
  private async solveTorn(withRest: boolean): Promise<void> {
    const { team, dual, primal, corners, loads } = this;
    const places = this.coarse.places.members;
    await team.sweep('forward', primal, dual, ...(withRest ? [loads.interior] : []));
    if (withRest) corners.set(loads.corners);
    else corners.fill(0);
    for (let k = 0; k < primal.length; k++) corners[2 * places[k >> 1] + (k & 1)] += primal[k];
    this.coarse.solve(corners);
    for (let k = 0; k < primal.length; k++) primal[k] = corners[2 * places[k >> 1] + (k & 1)];
    await team.sweep('backward', dual, primal);
  }

  /** out += scale B' lambda */
  private spread(lambda: Float64Array, scale: number, out: Float64Array): Float64Array {
    const { plus, minus } = this;
    for (let k = 0; k < plus.length; k++) {
      out[plus[k]] += scale * lambda[k];
      out[minus[k]] -= scale * lambda[k];
    }
    return out;
  }

  /** out = scale B dual */
  private takeJumps(scale: number, out: Float64Array): void {
    const { plus, minus, dual } = this;
    for (let k = 0; k < plus.length; k++) out[k] = scale * (dual[plus[k]] - dual[minus[k]]);
  }
}

function gatherPairs(fields: Fields, nodes: Int32Array, out: Float64Array, scale = 1): void {
  for (let k = 0; k < out.length; k++) out[k] = scale * fields[k & 1][nodes[k >> 1]];
}

function addPairs(pairs: Float64Array, nodes: Int32Array, fields: Fields): void {
  for (let k = 0; k < pairs.length; k++) fields[k & 1][nodes[k >> 1]] += pairs[k];
}
