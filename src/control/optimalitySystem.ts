// The optimality system of Dirichlet control, equation (4.2) of Stoll and Winkler:
//   [ M_FF  M_FD           K_FF ] [ y_F ]   [ (M target)_F ]
//   [ M_DF  M_DD + beta I  K_DF ] [ u   ] = [ (M target)_D ]
//   [ K_FF  K_FD           0    ] [ p_F ]   [ f_F          ]
// A vector holds y on all nodes, controls in their places, and then p on all nodes. The rows of
// values that are known (fixed nodes, controls at a bound, p off F) are kept at zero.
import type { Box, Controls, Discretisation, Model } from '../fem/model.ts';
import type { Workspace } from '../kernels/workspace.ts';
import { scatter, zeroAt, type EntryVisitor, type Operator } from '../linalg/operator.ts';
import { boundValue, freeControls, projectedStep, type ActiveSet } from './activeSet.ts';

/** How many units in the last place a row's residual may owe to rounding alone. */
const ROUNDING = 8 * Number.EPSILON;

export interface Verdict {
  /** |b - A x| / |b|, recomputed from x. */
  residual: number;
  /** The residual is within the tolerance, or all of its excess is rounding. */
  met: boolean;
}

const squares = (values: Float64Array): number => values.reduce((sum, v) => sum + v * v, 0);

export class OptimalitySystem {
  /** Nodal vectors that a system takes from the workspace. */
  static readonly VECTORS = 3;

  readonly nodeCount: number;
  controls: Controls;
  readonly x: Float64Array;
  readonly state: Float64Array;
  readonly adjoint: Float64Array;
  /** Controls and fixed nodes. */
  readonly dirichlet: Int32Array;
  /** The nodes whose state is known: fixed ones and active controls. */
  pinned: Int32Array;
  /** The controls that are not held at a bound, by their number. */
  free: Int32Array;
  /** |b|, in which a fixed value counts as a row of its own. */
  dataNorm = 1;
  private readonly dataSquares: number;
  private readonly scratch: Float64Array;
  /** The part of `scratch` for the condensed nodes. */
  private readonly head: Float64Array;
  private solveStiffness?: Operator;
  private stiffnessDiagonal?: Float32Array;

  constructor(
    readonly workspace: Workspace,
    readonly model: Model,
    readonly matrices: Discretisation,
    public beta: number,
  ) {
    const { controls, fixed, nodeCount } = model;
    this.nodeCount = nodeCount;
    this.controls = controls;
    this.x = workspace.vector(2 * nodeCount);
    [this.state, this.adjoint] = this.split(this.x);
    this.scratch = workspace.vector(nodeCount);
    this.head = this.scratch.subarray(0, model.condensedCount);
    this.dirichlet = Int32Array.from([...controls.nodes, ...fixed.nodes]);
    this.pinned = fixed.nodes;
    this.free = controls.nodes.map((_, k) => k);
    scatter(fixed.values, fixed.nodes, this.state);

    const load = matrices.stateResidual(null, this.head) + squares(this.head);
    const targetLoad = matrices.adjointResidual(null, null, this.head) + squares(this.head);
    this.dataSquares = load + targetLoad + squares(fixed.values);
    this.adjust(beta, controls);
  }

  adjust(beta: number, { lower, upper }: Box): void {
    this.beta = beta;
    this.controls = { ...this.controls, lower, upper };
    // Bounds that exclude zero drive the answer even when there are no other data.
    const forced = lower.map((bound, k) => Math.max(bound, 0, -upper[k]));
    this.dataNorm = Math.sqrt(this.dataSquares + squares(forced)) || 1;
  }

  /** The size of the system as the paper counts it. */
  get unknowns(): number {
    return 2 * (this.nodeCount - this.dirichlet.length) + this.controls.nodes.length;
  }

  split(x: Float64Array): [state: Float64Array, adjoint: Float64Array] {
    return [x.subarray(0, this.nodeCount), x.subarray(this.nodeCount)];
  }

  /** The inverse of K_FF, factored at the first call and then shared. */
  stiffnessInverse(): Operator {
    return (this.solveStiffness ??= this.matrices.stiffness.inverse());
  }

  /** Corrects the state and then the adjoint by their own equations. The controls stay. */
  correctFields(solveStiffness: Operator): void {
    const { workspace, scratch: r } = this;
    this.stateResidual(r);
    solveStiffness(r, r);
    workspace.axpy(1, r, this.state);
    this.costResidual(r);
    solveStiffness(r, r);
    workspace.axpy(1, r, this.adjoint);
  }

  /** Holds the active controls at their bounds. */
  activate(active: ActiveSet): void {
    const { nodes } = this.controls;
    active.forEach((side, k) => {
      if (side) this.state[nodes[k]] = boundValue(this.controls, side, k);
    });
    this.free = freeControls(active);
    this.pinned = Int32Array.from([
      ...this.model.fixed.nodes,
      ...nodes.filter((_, k) => active[k]),
    ]);
  }

  /** out = (M + beta I_D) y, the cost's Hessian. */
  applyCost = (y: Float64Array, out: Float64Array): void => {
    this.matrices.mass.multiply(y, out);
    for (const node of this.controls.nodes) out[node] += this.beta * y[node];
  };

  apply = (x: Float64Array, out: Float64Array): void => {
    const [[y, p], [outY, outP]] = [this.split(x), this.split(out)];
    this.applyCost(y, outY);
    this.matrices.stiffness.multiplyAdd(p, outY);
    zeroAt(outY, this.pinned);
    this.matrices.stiffness.multiply(y, outP);
    zeroAt(outP, this.dirichlet);
  };

  /** For each place in a vector, whether its value is known. */
  known(): Uint8Array {
    const known = new Uint8Array(this.x.length);
    for (const node of this.pinned) known[node] = 1;
    for (const node of this.dirichlet) known[this.nodeCount + node] = 1;
    return known;
  }

  /** The places of the unknowns in the paper's order: y_F, the free controls, p_F. */
  unknownPlaces(): { state: number[]; controls: number[]; adjoint: number[] } {
    const { nodeCount } = this;
    const known = this.known();
    const state = [...this.state.keys()].filter((node) => !known[nodeCount + node]);
    const controls = Array.from(this.free, (k) => this.controls.nodes[k]);
    return { state, controls, adjoint: state.map((node) => nodeCount + node) };
  }

  /** The matrix's entries between unknowns. */
  entries(visit: EntryVisitor): void {
    const { nodeCount } = this;
    const known = this.known();
    const put: EntryVisitor = (row, column, value) => {
      if (!known[row] && !known[column]) visit(row, column, value);
    };
    this.matrices.mass.entries(put);
    this.matrices.stiffness.entries((i, j, value) => {
      put(nodeCount + i, j, value);
      if (i !== j) put(nodeCount + j, i, value);
    });
    for (const node of this.controls.nodes) put(node, node, this.beta);
  }

  /** out = b - A x */
  residual(out: Float64Array): void {
    const [outY, outP] = this.split(out);
    this.costResidual(outY);
    zeroAt(outY, this.pinned);
    this.stateResidual(outP);
  }

  /** b - A x, outside the workspace. */
  residualCopy(): Float64Array {
    const copy = new Float64Array(this.x.length);
    this.costResidual(this.scratch);
    copy.set(this.scratch);
    this.stateResidual(this.scratch);
    copy.set(this.scratch, this.nodeCount);
    return copy;
  }

  /** The controls in x, and the reduced cost's gradient there. */
  controlsAndGradient(): { u: Float64Array; gradient: Float64Array } {
    const { nodes } = this.controls;
    this.costResidual(this.head);
    return {
      u: Float64Array.from(nodes, (node) => this.state[node]),
      gradient: Float64Array.from(nodes, (node) => -this.head[node]),
    };
  }

  /** Judges x as the answer for the present active set. */
  judgeStep(tolerance: number): Verdict {
    return this.judge(tolerance, (r) => zeroAt(r, this.pinned));
  }

  stepResidual(): number {
    return this.judgeStep(Infinity).residual;
  }

  /** Judges x as the answer to the whole problem, bounds and the multipliers' signs included. */
  judgeAnswer(tolerance: number): Verdict {
    const { controls, state } = this;
    return this.judge(tolerance, (r) => {
      zeroAt(r, this.model.fixed.nodes);
      controls.nodes.forEach(
        (node, k) => (r[node] = projectedStep(controls, k, state[node], r[node])),
      );
    });
  }

  private judge(tolerance: number, mendControlRows: (r: Float64Array) => void): Verdict {
    const { workspace, head, scratch } = this;
    const adjointTail = this.costResidual(head);
    mendControlRows(head);
    const adjointSquares = adjointTail + workspace.dot(head, head);
    const stateSquares = this.stateResidual(head) + workspace.dot(head, head);
    const residual = Math.sqrt(adjointSquares + stateSquares) / this.dataNorm;
    if (residual <= tolerance || tolerance < Number.EPSILON)
      return { residual, met: residual <= tolerance };

    this.costResidual(scratch);
    mendControlRows(scratch);
    const adjointExcess = this.normBeyondRounding(scratch, this.adjoint);
    this.stateResidual(scratch);
    const excess = Math.hypot(adjointExcess, this.normBeyondRounding(scratch, this.state));
    return { residual, met: excess <= tolerance * this.dataNorm };
  }

  /** K is of size 1/h and b of size h, so on a fine mesh even the rounded exact x has a residual. */
  private normBeyondRounding(r: Float64Array, field: Float64Array): number {
    if (!this.stiffnessDiagonal) {
      const diagonal = (this.stiffnessDiagonal = new Float32Array(this.nodeCount));
      this.matrices.stiffness.entries((row, column, value) => {
        if (row === column) diagonal[row] += value;
      });
    }
    const diagonal = this.stiffnessDiagonal;
    const unit = ROUNDING * Math.max(...this.workspace.extremes(field).map(Math.abs));
    let sum = 0;
    for (let i = 0; i < r.length; i++) sum += Math.max(0, Math.abs(r[i]) - unit * diagonal[i]) ** 2;
    return Math.sqrt(sum);
  }

  private costResidual(out: Float64Array): number {
    const tail = this.matrices.adjointResidual(this.state, this.adjoint, out);
    for (const node of this.controls.nodes) out[node] -= this.beta * this.state[node];
    return tail;
  }

  private stateResidual(out: Float64Array): number {
    const tail = this.matrices.stateResidual(this.state, out);
    zeroAt(out, this.dirichlet);
    return tail;
  }
}
