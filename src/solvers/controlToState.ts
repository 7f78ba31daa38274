import type { NodeValues } from '../discretise/discretiser.ts';
import type { Matrices, NodeMatrix } from '../discretise/matrices.ts';
import { gather, scatter, type Inverse, type Operator } from '../linalg/operator.ts';
import type { OptimalitySystem } from './optimalitySystem.ts';

/** Z, which takes controls to the state that they cause without a source, and its transpose. */
export class ControlToState {
  static readonly VECTORS = 3;

  private readonly inner: Float64Array;
  private readonly state: Float64Array;
  private readonly weighted: Float64Array;
  /** K, as far as Dirichlet controls meet it. */
  private readonly atControls: NodeMatrix;

  /** `matrices` are the system's own, or condensed ones. */
  constructor(
    private readonly system: OptimalitySystem,
    private readonly matrices: Matrices,
    readonly inverse: Inverse,
  ) {
    [this.inner, this.state, this.weighted] = [0, 1, 2].map(() =>
      system.workspace.vector(matrices.nodeCount),
    );
    const { stiffness } = matrices;
    this.atControls =
      (!system.matrices.coupling && stiffness.near?.(system.discrete.space.controls.nodes)) ||
      stiffness;
  }

  /** With a load, the state also has that source, and unless told otherwise the fixed values. */
  apply(u: Float64Array, state: Float64Array, load?: Float64Array, withFixed = true): void {
    const { workspace, discrete } = this.system;
    const { coupling } = this.system.matrices;
    const fixed = load && withFixed && discrete.fixed.nodes.length > 0 ? discrete.fixed : undefined;
    if (load) workspace.assign(state, load);
    else workspace.zero(state);
    if (coupling) coupling.transposedAdd(u, state);
    if (fixed || !coupling) {
      const known = workspace.zero(this.inner);
      this.putKnown(u, known, fixed);
      (fixed ? this.matrices.stiffness : this.atControls).multiplyAdd(known, state, -1);
    }
    this.inverse.solve(state, state);
    this.putKnown(u, state, fixed);
  }

  /** out = Z' t. On the way `adjoint` becomes the solution of K' p = t, and t is overwritten. */
  applyTransposed(t: Float64Array, out: Float64Array, adjoint: Float64Array = this.inner): void {
    const { places, matrices } = this.system;
    this.inverse.solveTransposed(t, adjoint);
    if (matrices.coupling) return matrices.coupling.multiply(adjoint, out);
    this.atControls.transposedAdd(adjoint, t, -1);
    gather(t, places, out);
  }

  /** Z' W Z */
  hessian(weight: Operator): Operator {
    return (u, out) => {
      this.apply(u, this.state);
      weight(this.state, this.weighted);
      this.applyTransposed(this.weighted, out);
    };
  }

  private putKnown(u: Float64Array, state: Float64Array, fixed?: NodeValues): void {
    if (fixed) scatter(fixed.values, fixed.nodes, state);
    if (!this.system.matrices.coupling) scatter(u, this.system.places, state);
  }
}
