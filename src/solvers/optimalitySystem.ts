// The optimality system
//   [ A  B' ] [ z ]   [ (M target, 0) ]          A = M on y, plus beta N on u
//   [ B  0  ] [ p ] = [ f             ]          B z = K y - C u, on the free nodes F
// A vector holds z = (y, u) and then p, with y and p on all nodes. A Dirichlet control is the state's
// value at its node, so it has its place in y, and there is no C. The rows of values that are known
// (fixed nodes, controls at a bound, p off F) are kept at zero. State bounds add their
// linearised penalty to M and to the right-hand side. Other observations and nonlinear terms are in the matrices,
// and the controls' other terms in `ControlCost`.
import type { Controls, DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { InnerSolver, Matrix, SpaceMatrices, SystemMatrices } from '../discretise/matrices.ts';
import { hasPlainMisfit } from '../formulation/formulation.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { concatenate } from '../linalg/groups.ts';
import {
  gather,
  lowerHalf,
  maskOf,
  scatter,
  zeroAt,
  type EntryVisitor,
  type Inverse,
} from '../linalg/operator.ts';
import { identity } from '../linalg/unionFind.ts';
import { boundValue, freeControls, type ActiveSet, type StepSolution } from './activeSet.ts';
import { ControlCost } from './controlCost.ts';
import { Penalty } from './penalty.ts';

export function primalLength({ nodeCount, controls, formulation }: DiscreteProblem): number {
  return nodeCount + (formulation.control.kind === 'dirichlet' ? 0 : controls.nodes.length);
}

export function systemBytes(discrete: DiscreteProblem): number {
  return 8 * (primalLength(discrete) + discrete.nodeCount) + 64;
}

export class OptimalitySystem {
  static bytes(discrete: DiscreteProblem): number {
    return (
      systemBytes(discrete) +
      8 * discrete.nodeCount +
      32 * discrete.controls.nodes.length +
      Penalty.bytes(discrete) +
      ControlCost.bytes(discrete) +
      (hasPlainMisfit(discrete.formulation) ? 0 : 8 * discrete.nodeCount)
    );
  }

  readonly nodeCount: number;
  /** The matrices of one time step. */
  readonly space: SpaceMatrices;
  beta: number;
  controls: Controls;
  /** Each control's place in a vector. */
  readonly places: Int32Array;
  readonly x: Float64Array;
  readonly state: Float64Array;
  readonly adjoint: Float64Array;
  readonly penalty?: Penalty;
  readonly controlCost: ControlCost;
  /** Room for `stiffeningOf`, unless the misfit is plain. */
  readonly stiffening?: Float64Array;
  /** The nodes off F. */
  readonly dirichlet: Int32Array;
  /** The places in z whose value is known: fixed nodes and active controls. */
  pinned: Int32Array;
  /** The controls that are not active, by their number. */
  free: Int32Array;
  /** The norms of the two right-hand sides, f and M target. */
  loadNorm = 0;
  targetNorm = 0;
  /** The norm of the forces that hold the state on the Dirichlet nodes, as `stateResidual` last found them. */
  reactionNorm = 0;
  /** x was started from the answer on another mesh. */
  isGuessed = false;
  /** A nodal vector for residuals, and the part of it for the condensed nodes. */
  readonly scratch: Float64Array;
  readonly head: Float64Array;
  /** Where `costResidual` leaves the controls' rows: minus the gradient. */
  readonly descent: Float64Array;
  /** Scratch with an entry for each control, which the residuals leave alone. */
  readonly spareControls: Float64Array;

  private readonly u: Float64Array;
  private readonly weighted: Float64Array;
  private readonly stiffnessInverses = new Map<InnerSolver, Inverse>();

  constructor(
    readonly workspace: Workspace,
    public discrete: DiscreteProblem,
    readonly matrices: SystemMatrices,
  ) {
    const { controls, fixed, nodeCount } = discrete;
    const count = controls.nodes.length;
    this.nodeCount = nodeCount;
    this.space = matrices.space;
    this.beta = discrete.formulation.problem.beta;
    this.controls = controls;

    this.places = matrices.coupling ? identity(count, nodeCount) : controls.nodes;
    this.x = workspace.vector(primalLength(discrete) + nodeCount);
    this.state = this.x.subarray(0, nodeCount);
    this.adjoint = this.split(this.x)[1];
    this.scratch = workspace.vector(nodeCount);
    this.head = this.scratch.subarray(0, discrete.footprint.keptRows);
    [this.u, this.weighted, this.descent, this.spareControls] = [0, 1, 2, 3].map(() =>
      workspace.vector(count),
    );
    this.dirichlet = matrices.coupling
      ? fixed.nodes
      : concatenate(Int32Array, [controls.nodes, fixed.nodes]);
    this.pinned = fixed.nodes;
    this.free = identity(count);

    if (discrete.stateBounds)
      this.penalty = new Penalty(workspace, discrete, this.space, this.state);
    this.controlCost = new ControlCost(workspace, discrete, matrices);
    if (matrices.plain) this.stiffening = workspace.vector(nodeCount);

    this.measureData();
  }

  /** Takes the beta and the bounds of a problem with the same matrices. With `newData`, also its loads, target and fixed values. */
  adjust(discrete: DiscreteProblem, newData: boolean): void {
    this.discrete = discrete;
    this.beta = discrete.formulation.problem.beta;
    this.controls = discrete.controls;
    if (this.penalty) Object.assign(this.penalty, discrete.stateBounds);
    if (!newData) return;
    this.matrices.setData(discrete.formulation);
    this.controlCost.setData(discrete);
    // The last answer may be of another size altogether, and would then leave its rounding behind.
    this.workspace.zero(this.x);
    this.measureData();
  }

  /** Takes a guess at the answer, within the bounds and with the values that are known. */
  startFrom(guess: Float64Array): void {
    const { x, places, controls, discrete } = this;
    x.set(guess);
    places.forEach(
      (place, k) => (x[place] = Math.min(Math.max(x[place], controls.lower[k]), controls.upper[k])),
    );
    scatter(discrete.fixed.values, discrete.fixed.nodes, this.state);
    zeroAt(this.adjoint, this.dirichlet);
    this.isGuessed = true;
  }

  /** Also puts the fixed values in place. */
  measureData(): void {
    const {
      matrices,
      head,
      discrete: { fixed },
    } = this;
    scatter(fixed.values, fixed.nodes, this.state);
    this.loadNorm = this.normOfRows(matrices.stateResidual(null, head));
    this.targetNorm = this.normOfRows(matrices.adjointResidual(null, null, head));
  }

  /** The norm of a residual that was just written to `head`, given the squares of the rows beyond it. */
  normOfRows(tail: number): number {
    return Math.sqrt(tail + this.workspace.dot(this.head, this.head));
  }

  /** The Euclidean norm of N u, for controls in the workspace. */
  weightedControlNorm(u: Float64Array): number {
    this.matrices.controlMass.multiply(u, this.weighted);
    return this.workspace.norm(this.weighted);
  }

  /** The Euclidean norm of C u. It is about that of N u, which is given, unless there are actuators. */
  controlForce(weightedControl: number): number {
    const { matrices, scratch } = this;
    if (!this.controls.actuators) return matrices.coupling ? weightedControl : 0;
    matrices.coupling!.transposedAdd(this.controlsOf(this.x), scratch.fill(0));
    return this.workspace.norm(scratch);
  }

  /** The size of the system as the papers count it. */
  get unknowns(): number {
    return 2 * (this.nodeCount - this.dirichlet.length) + this.places.length;
  }

  split(x: Float64Array): [primal: Float64Array, adjoint: Float64Array] {
    return [x.subarray(0, -this.nodeCount), x.subarray(-this.nodeCount)];
  }

  /** The inverse of K_FF, set up at the first call and then shared. */
  stiffnessInverse(inner: InnerSolver = 'exact'): Inverse {
    if (!this.stiffnessInverses.has(inner))
      this.stiffnessInverses.set(inner, this.matrices.stiffness.inverse(inner));
    return this.stiffnessInverses.get(inner)!;
  }

  /** For when K has changed. */
  forgetInverse(): void {
    this.stiffnessInverses.clear();
  }

  /** Puts the active controls at their bounds. */
  activate(active: ActiveSet): void {
    const { x, places, controls } = this;
    const { nodes } = this.discrete.fixed;
    this.free = freeControls(active);
    const pinned = (this.pinned = new Int32Array(nodes.length + active.length - this.free.length));
    pinned.set(nodes);
    for (let k = 0, filled = nodes.length; filled < pinned.length; k++) {
      if (!active[k]) continue;
      pinned[filled++] = places[k];
      x[places[k]] = boundValue(controls, active[k], k);
    }
  }

  controlValues(): Float64Array {
    return this.controlsOf(this.x).slice();
  }

  controlNorm(): number {
    this.matrices.controlMass.multiply(this.controlsOf(this.x), this.weighted);
    return Math.sqrt(this.workspace.dot(this.controlsOf(this.x), this.weighted));
  }

  /** out = the state's block of A, times y. */
  applyStateCost = (y: Float64Array, out: Float64Array): void => {
    this.matrices.observed.multiply(y, out);
    if (this.penalty) this.workspace.multiplyAdd(out, 1, this.penalty.stiffening, y);
  };

  /** out = A z */
  applyCost = (z: Float64Array, out: Float64Array): void => {
    const { coupling } = this.matrices;
    const { weighted, nodeCount } = this;
    this.applyStateCost(z, out);
    this.controlCost.multiply(
      this.controlsOf(z),
      coupling ? out.subarray(nodeCount) : weighted,
      this.beta,
    );
    if (!coupling) this.places.forEach((node, k) => (out[node] += weighted[k]));
  };

  /** out = B z */
  applyConstraint(z: Float64Array, out: Float64Array): void {
    this.matrices.stiffness.multiply(z, out);
    this.matrices.coupling?.transposedAdd(this.controlsOf(z), out, -1);
    zeroAt(out, this.dirichlet);
  }

  /** out += B' p */
  addConstraintTransposed(p: Float64Array, out: Float64Array): void {
    this.matrices.stiffness.transposedAdd(p, out);
    this.matrices.coupling?.multiplyAdd(p, out.subarray(this.nodeCount), -1);
  }

  apply = (x: Float64Array, out: Float64Array): void => {
    const [z, p] = this.split(x);
    const [outZ, outP] = this.split(out);
    this.applyCost(z, outZ);
    this.addConstraintTransposed(p, outZ);
    zeroAt(outZ, this.pinned);
    this.applyConstraint(z, outP);
  };

  /** out = b - A x. It need not be in the workspace. */
  residual(out: Float64Array): void {
    const { scratch } = this;
    this.costResidual(scratch);
    out.set(scratch);
    scatter(this.descent, this.places, out);
    zeroAt(out, this.pinned);
    this.stateResidual(scratch);
    out.set(scratch, out.length - this.nodeCount);
  }

  /** The rows of y_F, and those of u in `descent`. See `Residuals` for `out` and what is returned. */
  costResidual(out: Float64Array): number {
    const { matrices, descent } = this;
    const tail = matrices.adjointResidual(this.state, this.adjoint, out);
    this.penalty?.addResidual(this.state, out);
    if (matrices.coupling) matrices.coupling.multiply(this.adjoint, descent);
    else gather(out, this.places, descent);
    this.controlCost.addDescent(this.controlsOf(this.x), descent, this.beta);
    zeroAt(out, this.dirichlet);
    return tail;
  }

  /** The rows of p_F. */
  stateResidual(out: Float64Array): number {
    const tail = this.matrices.stateResidual(this.state, out);
    this.matrices.coupling?.transposedAdd(this.controlsOf(this.x), out);
    const { dirichlet } = this;
    let squares = 0;
    for (let k = 0; k < dirichlet.length; k++) squares += out[dirichlet[k]] ** 2;
    this.reactionNorm = Math.sqrt(squares);
    zeroAt(out, dirichlet);
    return tail;
  }

  /** The controls in x, and the reduced cost's gradient there. */
  controlsAndGradient(): StepSolution {
    this.costResidual(this.head);
    return this.controlsAsJudged();
  }

  /** Likewise, when x has not changed since its residual was last computed. */
  controlsAsJudged(): StepSolution {
    const gradient = this.descent.slice();
    for (let k = 0; k < gradient.length; k++) gradient[k] = -gradient[k];
    return { u: this.controlValues(), gradient };
  }

  /** For each place in a vector, whether its value is known. */
  known(): Uint8Array {
    const known = maskOf(this.x.length, this.pinned);
    for (const node of this.dirichlet) known[this.x.length - this.nodeCount + node] = 1;
    return known;
  }

  /** The places of the unknowns in the papers' order: y_F, the free controls, p_F. */
  unknownPlaces(): { state: number[]; controls: number[]; adjoint: number[] } {
    const isDirichlet = maskOf(this.nodeCount, this.dirichlet);
    const state = [...this.state.keys()].filter((node) => !isDirichlet[node]);
    const controls = Array.from(this.free, (k) => this.places[k]);
    return { state, controls, adjoint: state.map((node) => this.x.length - this.nodeCount + node) };
  }

  /** The matrix's entries between unknowns, each off-diagonal pair once. `cost` lists others in place of A's. */
  entries(visit: EntryVisitor, cost?: Matrix['entries']): void {
    const { places, matrices } = this;
    const known = this.known();
    const first = this.x.length - this.nodeCount;
    const put: EntryVisitor = (row, column, value) => {
      if (!known[row] && !known[column]) visit(row, column, value);
    };
    if (cost) cost(put);
    else {
      matrices.observed.entries(lowerHalf(put));
      this.penalty?.stiffening.forEach((value, i) => value && put(i, i, value));
      this.controlCost.entries(this.beta)(
        lowerHalf((k, l, value) => put(places[k], places[l], value)),
      );
    }
    matrices.stiffness.entries((i, j, value) => put(first + i, j, value));
    matrices.coupling?.entries((k, node, value) => put(first + node, places[k], -value));
  }

  /** The controls of z, in the workspace. They hold until the system is next used. */
  controlsOf(z: Float64Array): Float64Array {
    if (this.matrices.coupling)
      return z.subarray(this.nodeCount, this.nodeCount + this.places.length);
    gather(z, this.places, this.u);
    return this.u;
  }
}
