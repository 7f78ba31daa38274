// The controls' own cost, over all time steps:
//   ½ beta ‖u − reference‖² + (price, u) + Σ thresholds |u| + ½ u' S u.
// Once each free control's sign is assumed, the sum of absolute values is linear, and the whole is a quadratic.
import { controlDatum, valuesAtControls, type ControlDatum } from '../discretise/controlData.ts';
import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { Matrix, SystemMatrices } from '../discretise/matrices.ts';
import { Smoothing } from '../discretise/smoothing.ts';
import { atEachStep, stepOf } from '../discretise/time/steps.ts';
import { isSmoothed } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { concatenate } from '../linalg/groups.ts';
import { diagonalOf, multiplied } from '../linalg/sparse/sparseRows.ts';
import { usesTime, type Coefficient } from '../physics/term.ts';
import { ProblemError } from '../problem/errors.ts';

/** Quadratic elements' corner functions integrate to zero, which rounding turns into less than this share. */
const NO_MEASURE = 1e-12;

export class ControlCost {
  static bytes({ formulation, controls, space }: DiscreteProblem): number {
    const { reference, price, sparsity } = formulation.control;
    return (
      (reference || price || sparsity ? 16 * controls.nodes.length : 0) +
      Smoothing.bytes(formulation, space)
    );
  }

  readonly smoothing?: Smoothing;
  /** What a unit of each control's absolute value costs. */
  thresholds?: Float64Array;
  /** The signs that are assumed; zero for a control that is active. */
  signs?: Int8Array;
  /** N reference, and the linear term with the signs in it. */
  private readonly referenceLoad?: Float64Array;
  private readonly linear?: Float64Array;
  private references?: ControlDatum[];
  private priceLoad?: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private discrete: DiscreteProblem,
    private readonly matrices: SystemMatrices,
  ) {
    const { formulation, controls } = discrete;
    const { reference, price, sparsity } = formulation.control;
    if (reference) this.referenceLoad = workspace.vector(controls.nodes.length);
    if (price || sparsity) this.linear = workspace.vector(controls.nodes.length);
    if (isSmoothed(formulation))
      this.smoothing = new Smoothing(workspace, discrete, matrices.space.controlMass);
    this.setData(discrete);
  }

  /** From a problem that has the same terms. */
  setData(discrete: DiscreteProblem): void {
    this.discrete = discrete;
    const { formulation, space, steps } = discrete;
    const { reference, price, sparsity } = formulation.control;
    const dataOf = (data: Coefficient[]): ControlDatum[] =>
      atEachStep(
        steps.ofControls,
        usesTime(data),
        controlDatum(formulation, space, this.matrices.space.controlMass.data, data),
      );
    this.references = reference && dataOf(reference);
    this.referenceLoad?.set(this.overSteps(this.references!.map(({ load }) => load)));
    this.priceLoad = price && this.overSteps(dataOf(price).map(({ load }) => load));
    this.thresholds =
      sparsity &&
      this.overSteps(
        atEachStep(steps.ofControls, usesTime(sparsity), (t) => this.thresholdsAt(sparsity, t)),
      );
    this.assumeSigns(this.thresholds && new Int8Array(this.thresholds.length));
  }

  assumeSigns(signs?: Int8Array): void {
    const { linear, priceLoad, thresholds } = this;
    this.signs = signs;
    for (let k = 0; linear && k < linear.length; k++)
      linear[k] = (priceLoad ? priceLoad[k] : 0) + (signs ? signs[k] * thresholds![k] : 0);
  }

  /** out = (beta N + S) u */
  multiply(u: Float64Array, out: Float64Array, beta: number): void {
    this.matrices.controlMass.multiply(u, out, beta);
    this.smoothing?.multiplyAdd(u, out, 1);
  }

  /** out += scale (beta N + S) u */
  multiplyAdd(u: Float64Array, out: Float64Array, beta: number, scale = 1): void {
    this.matrices.controlMass.multiplyAdd(u, out, scale * beta);
    this.smoothing?.multiplyAdd(u, out, scale);
  }

  /** out −= the gradient at u. */
  addDescent(u: Float64Array, out: Float64Array, beta: number): void {
    this.multiplyAdd(u, out, beta, -1);
    if (this.referenceLoad) this.workspace.axpy(beta, this.referenceLoad, out);
    if (this.linear) this.workspace.axpy(-1, this.linear, out);
  }

  /** Takes the assumed signs' part out of a gradient, which leaves that of the smooth terms. */
  withoutSigns(gradient: Float64Array): Float64Array {
    const { signs, thresholds } = this;
    return signs ? gradient.map((value, k) => value - signs[k] * thresholds![k]) : gradient;
  }

  /** The size of the gradient's terms that do not depend on u. */
  loadNorm(beta: number): number {
    const { workspace, referenceLoad, linear } = this;
    return (
      (referenceLoad ? beta * workspace.norm(referenceLoad) : 0) +
      (linear ? workspace.norm(linear) : 0)
    );
  }

  entries(beta: number): Matrix['entries'] {
    return (visit) => {
      this.matrices.controlMass.entries((k, l, value) => visit(k, l, beta * value));
      this.smoothing?.entries(visit);
    };
  }

  /** By the key that asks for each. `norm` is that of u, which must be in the workspace. */
  terms(u: Float64Array, norm: number, beta: number): Record<string, number> {
    const { references, priceLoad, thresholds } = this;
    const { steps, space } = this.discrete;
    const distance = references?.reduce(
      (sum, reference, k) =>
        sum +
        steps.controlWeights[k] *
          reference.squaredDistance(stepOf(u, space.controls.nodes.length, k)),
      0,
    );
    return {
      beta: (beta * (distance ?? norm ** 2)) / 2,
      ...(priceLoad && {
        'control.price': u.reduce((sum, value, k) => sum + priceLoad[k] * value, 0),
      }),
      ...(thresholds && {
        'control.sparsity': u.reduce((sum, value, k) => sum + thresholds[k] * Math.abs(value), 0),
      }),
      ...this.smoothing?.terms(u),
    };
  }

  private thresholdsAt(sparsity: Coefficient[], t: number): Float64Array {
    const { space } = this.discrete;
    const { data } = this.matrices.space.controlMass;
    const measures = multiplied(data, new Float64Array(data.rows).fill(1));
    const diagonal = diagonalOf(data);
    return valuesAtControls(space, sparsity, t).map((value, k) => {
      if (value < 0)
        throw new ProblemError(
          'control.sparsity',
          `must not be negative, but is ${value} at ${space.describeNode(space.controls.nodes[k])}.`,
        );
      return measures[k] < NO_MEASURE * diagonal[k] ? 0 : value * measures[k];
    });
  }

  /** Each step's values, times its weight. */
  private overSteps(parts: Float64Array[]): Float64Array {
    const { controlWeights } = this.discrete.steps;
    return concatenate(
      Float64Array,
      parts.map((part, k) => part.map((value) => controlWeights[k] * value)),
    );
  }
}
