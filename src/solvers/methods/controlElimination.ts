// A preconditioner that eliminates the free controls. That leaves
//   K y − D p = r,   W y + K p = s,   with D = C inv(beta N) C',
// for which it takes one multigrid cycle, with W and D lumped. Bounds, regions and penalties change only those two diagonals.
import type { InnerSolver } from '../../discretise/matrices.ts';
import type { MeshMatrix } from '../../discretise/mesh/meshMatrix.ts';
import type { CoupledMultigrid } from '../../linalg/multigrid/coupled.ts';
import { zeroAt, type Operator } from '../../linalg/operator.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { stiffeningOf } from '../preconditioners/stiffening.ts';

/** The coarse matrices are made anew once this share of W or of D has changed. */
const NOTABLE_CHANGE = 0.02;

export class ControlElimination {
  /** In vectors of the whole system. */
  static readonly VECTORS = 6;
  private readonly multigrid: CoupledMultigrid;
  private readonly pairs: Float64Array;
  private readonly load: Float64Array;
  private readonly observed: Float64Array;
  private readonly W: Float64Array;
  private readonly D: Float64Array;
  /** 1 for a free control. */
  private readonly isFree: Float64Array;
  private readonly ofControls: Float64Array;
  private readonly rest: Float64Array;
  /** Each nodal control's node. */
  private readonly nodes?: Int32Array;
  private readonly remakeCycle: () => Operator;
  private kept?: { W: Float64Array; D: Float64Array; cycle: Operator; remakeMass: () => Operator };
  private free: Int32Array = new Int32Array();

  constructor(
    private readonly system: OptimalitySystem,
    inner: InnerSolver,
    private readonly buildMass: (system: OptimalitySystem, free: Int32Array) => Operator,
  ) {
    const { workspace, space, nodeCount, controls, discrete } = system;
    this.multigrid = (space.stiffness as MeshMatrix).coupledMultigrid(inner);
    this.pairs = workspace.vector(2 * nodeCount);
    [this.load, this.observed, this.W, this.D] = [0, 1, 2, 3].map(() =>
      workspace.vector(nodeCount),
    );
    [this.isFree, this.ofControls, this.rest] = [0, 1, 2].map(() =>
      workspace.vector(controls.nodes.length),
    );
    if (!controls.cells) this.nodes = workspace.copyOfIntegers(controls.nodes);
    if (discrete.formulation.observation.tracked)
      space.observed.multiply(this.load.fill(1), this.observed);
    this.remakeCycle = workspace.replaceable(() => this.multigrid.cycleFor(this.W, this.D));
  }

  /** The preconditioner for these free controls, and for the system's beta and penalty as they stand. */
  forSets = (free: Int32Array): Operator => {
    const { W, D, kept } = this;
    this.free = free;
    this.lump();
    if (!kept || hasChanged(kept.W, W) || hasChanged(kept.D, D)) {
      this.kept = undefined;
      const cycle = this.remakeCycle();
      const remakeMass = this.system.workspace.replaceable(() =>
        this.buildMass(this.system, this.free),
      );
      this.kept = { W: W.slice(), D: D.slice(), cycle, remakeMass };
    }
    const solveMass = this.kept!.remakeMass();
    return (r, out) => this.apply(this.kept!.cycle, solveMass, r, out);
  };

  private lump(): void {
    const { system, W, D, isFree, free } = this;
    const { workspace } = system;
    workspace.zero(isFree);
    for (let k = 0; k < free.length; k++) isFree[free[k]] = 1;
    system.matrices.coupling!.transposedAdd(isFree, workspace.zero(D), 1 / system.beta);
    const stiffening = stiffeningOf(system);
    workspace.combine(W, 1, this.observed, stiffening ? 1 : 0, stiffening);
    zeroAt(W, system.dirichlet);
    zeroAt(D, system.dirichlet);
  }

  /** A nodal control is p / beta at its node, and a remainder near the active ones. Only that is solved for roughly. */
  private apply(cycle: Operator, solveMass: Operator, r: Float64Array, out: Float64Array): void {
    const { system, pairs, load, ofControls, rest, nodes } = this;
    const { workspace, nodeCount, beta } = system;
    const { coupling, controlMass } = system.matrices;
    const [rY, rU, rP] = [r.subarray(0, nodeCount), system.controlsOf(r), system.split(r)[1]];
    const [u, p] = [system.controlsOf(out), system.split(out)[1]];

    workspace.assign(load, rP);
    if (nodes) for (let k = 0; k < nodes.length; k++) load[nodes[k]] += rU[k] / beta;
    else {
      solveMass(rU, ofControls);
      coupling!.transposedAdd(ofControls, load, 1 / beta);
    }
    workspace.pairUp('interleave', pairs, load, rY);
    cycle(pairs, pairs);
    workspace.pairUp('separate', pairs, out, p);

    workspace.assign(rest, rU);
    coupling!.multiplyAdd(p, rest);
    if (nodes) {
      workspace.gather(ofControls, p, nodes);
      workspace.multiply(ofControls, ofControls, this.isFree);
      controlMass.multiplyAdd(ofControls, rest, -1);
    }
    solveMass(rest, u);
    workspace.combine(u, 1 / beta, u, nodes ? 1 / beta : 0, ofControls);
  }
}

function hasChanged(before: Float64Array, now: Float64Array): boolean {
  let change = 0;
  let size = 0;
  for (let i = 0; i < now.length; i++) {
    change += Math.abs(now[i] - before[i]);
    size += Math.abs(before[i]);
  }
  return change > NOTABLE_CHANGE * size;
}
