// The Moreau-Yosida penalty of the state bounds, |violation|² / (2 epsilon) with the lumped mass
// matrix, and its linearisation on a set of nodes that are taken to be beyond their bound.
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { Limits } from '../discretise/discretiser.ts';
import type { SpaceMatrices } from '../discretise/matrices.ts';
import { weightedBySteps } from '../discretise/time/steps.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { boundValue, type ActiveSet } from './activeSet.ts';

/** Quadratic elements' corner functions integrate to zero, which rounding turns into less than this share. */
const NO_MEASURE = 1e-12;

export class Penalty implements Limits {
  /** With room for a line search. */
  static bytes({ nodeCount, space, controls, stateBounds }: DiscreteProblem): number {
    return stateBounds ? 16 * (nodeCount + controls.nodes.length) + 8 * space.nodeCount : 0;
  }

  lower: Float64Array;
  upper: Float64Array;
  /** The problem's own; `epsilon` is larger during continuation. */
  readonly finalEpsilon: number;
  epsilon: number;
  /** The epsilon at which the penalty weighs as much as the misfit. */
  readonly unitEpsilon: number;
  /** For each node: -1 below its lower bound, 1 above its upper bound. Set by `linearise`. */
  sides: ActiveSet;
  /** What the penalised nodes add to the diagonal of the cost's matrix. */
  readonly stiffening: Float64Array;
  /** The lumped mass matrix of one time step. */
  readonly measures: Float64Array;
  /** Each node's weight in the squared violation. */
  readonly weights: Float64Array;

  constructor(
    workspace: Workspace,
    { nodeCount, space, stateBounds, steps, scales, formulation }: DiscreteProblem,
    { mass }: SpaceMatrices,
    private readonly state: Float64Array,
  ) {
    ({ lower: this.lower, upper: this.upper } = stateBounds!);
    this.epsilon = this.finalEpsilon = formulation.stateBounds!.epsilon;
    this.unitEpsilon = 1 / scales.misfitWeight;
    this.sides = new Int8Array(nodeCount);
    this.stiffening = workspace.vector(nodeCount);
    const measures = (this.measures = workspace.vector(space.nodeCount));
    workspace.scoped(() => {
      const diagonal = workspace.vector(space.nodeCount);
      mass.multiply(diagonal.fill(1), measures);
      mass.diagonal(diagonal);
      for (let i = 0; i < measures.length; i++)
        if (measures[i] < NO_MEASURE * diagonal[i]) measures[i] = 0;
    });
    this.weights = weightedBySteps(measures, steps.penaltyWeights);
  }

  /** How far a value of node i is above its upper bound, or with a minus below its lower one. */
  excess(i: number, y: number): number {
    if (this.weights[i] === 0) return 0;
    return y > this.upper[i] ? y - this.upper[i] : y < this.lower[i] ? y - this.lower[i] : 0;
  }

  sidesOf(state = this.state): ActiveSet {
    const sides = new Int8Array(this.sides.length);
    for (let i = 0; i < sides.length; i++) sides[i] = Math.sign(this.excess(i, state[i]));
    return sides;
  }

  linearise(sides: ActiveSet, epsilon = this.epsilon): void {
    this.sides = sides;
    this.epsilon = epsilon;
    for (let i = 0; i < sides.length; i++)
      this.stiffening[i] = sides[i] && this.weights[i] / epsilon;
  }

  /** out -= the linearised penalty's gradient at a state. */
  addResidual(state: Float64Array, out: Float64Array): void {
    const { sides, stiffening } = this;
    for (let i = 0; i < sides.length; i++)
      if (sides[i]) out[i] += stiffening[i] * (boundValue(this, sides[i], i) - state[i]);
  }

  /** The norm of the penalty's gradient. */
  force(): number {
    const { state, weights } = this;
    let squares = 0;
    for (let i = 0; i < state.length; i++) squares += (weights[i] * this.excess(i, state[i])) ** 2;
    return Math.sqrt(squares) / this.epsilon;
  }

  /** The norm of the terms whose differences that gradient is made of. */
  stiffenedNorm(): number {
    const { state, stiffening } = this;
    let squares = 0;
    for (let i = 0; i < state.length; i++) squares += (stiffening[i] * state[i]) ** 2;
    return Math.sqrt(squares);
  }

  cost(): number {
    const { state, weights } = this;
    let squares = 0;
    for (let i = 0; i < state.length; i++) squares += weights[i] * this.excess(i, state[i]) ** 2;
    return squares / (2 * this.finalEpsilon);
  }

  /** Of the nodes that are penalised, the one that is furthest beyond its bound. */
  worstNode(among: Iterable<number> = this.state.keys()): { node: number; violation: number } {
    let worst = { node: 0, violation: 0 };
    for (const node of among) {
      const violation = Math.abs(this.excess(node, this.state[node]));
      if (violation > worst.violation) worst = { node, violation };
    }
    return worst;
  }

  /** Over all nodes, also the corners of quadratic elements, which the penalty does not reach. */
  violation(): number {
    const { state, lower, upper } = this;
    let largest = 0;
    for (let i = 0; i < state.length; i++)
      largest = Math.max(largest, state[i] - upper[i], lower[i] - state[i]);
    return largest;
  }
}
