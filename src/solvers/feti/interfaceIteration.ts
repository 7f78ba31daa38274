// A Krylov method on the dual problem. Its own residual only says when to look: it ends when the
// true residual of the whole optimality system meets the tolerance as well.
import type { InnerProduct } from '../../linalg/krylov/krylov.ts';
import { isExhausted } from '../methods/checkedIteration.ts';
import type { Settings } from '../methods/method.ts';
import { roundedUnit } from '../naturalUnits.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import { judgeStep, type Verdict } from '../verdict.ts';
import type { DualProblem, Fields } from './dualProblem.ts';
import type { Iterate, RemoteKrylov, RemoteTask } from './krylov.ts';

/** Hears the relative residual of the start, and of each iterate. */
export type Watch = (residual: number) => Promise<void>;

export class InterfaceIteration {
  static readonly VECTORS = 2;

  iterations = 0;
  /** Across the dual nodes, of the iterate that was last written to the system. */
  readonly jumps: Float64Array;
  private readonly task: RemoteTask;
  /** The state and the adjoint that this round corrects. */
  private base!: Fields;
  /** The latest iterate, until it is written to the system. */
  private unwritten?: Iterate;
  /** The method's own residual at the very start. */
  private reference?: number;

  constructor(
    private readonly system: OptimalitySystem,
    private readonly dual: DualProblem,
    private readonly settings: Settings,
    private readonly krylov: RemoteKrylov,
    private readonly setControls: () => void,
  ) {
    const { workspace } = system;
    const size = 2 * dual.nodes.length;
    const vectors: Float64Array[] = [];
    const unpreconditioned = settings.preconditioner?.id === 'none';
    this.jumps = new Float64Array(size);
    this.task = {
      workspace,
      apply: dual.apply,
      precondition: unpreconditioned ? async (r, out) => out.set(r) : dual.precondition,
      product: multiplierProduct(system),
      x: workspace.vector(size),
      r: workspace.vector(size),
      // Taken as needed, since most runs end long before GMRES has filled its basis.
      vector: (index) => (vectors[index] ??= workspace.vector(size)),
    };
    // Here, since the workers are still factoring.
    this.startRound();
  }

  /**
   * Lowers its own residual by `firstGain` at least. Solves again for what rounding leaves of the
   * true one. Returns the reason if it fails.
   */
  async run(firstGain: number, watch: Watch): Promise<string | undefined> {
    const { method, maxIterations, tolerance } = this.settings;
    for (let before = Infinity, gain = firstGain; ;) {
      const { met, residual } = await this.iterate(gain, watch);
      if (met) return undefined;
      if (this.iterations >= maxIterations)
        return `${method.label} reached its limit of ${maxIterations} iterations`;
      if (!(residual < before / 2))
        return `${method.label} stalled after ${this.iterations} iterations`;
      before = residual;
      gain = tolerance / residual;
      this.startRound();
    }
  }

  /** Writes the latest iterate to the system. */
  update = async (): Promise<void> => {
    if (!this.unwritten) return;
    const { state, adjoint } = this.system;
    this.unwritten.updateX();
    this.unwritten = undefined;
    state.set(this.base[0]);
    adjoint.set(this.base[1]);
    await this.dual.addSolution(this.task.x, this.jumps, [state, adjoint]);
    this.setControls();
  };

  /** The controls always follow the adjoint exactly, so their rows have no residual to eliminate. */
  private startRound(): void {
    const { system } = this;
    const b = new Float64Array(system.x.length);
    system.residual(b);
    this.dual.load([b, system.split(b)[1]]);
    this.base = [system.state.slice(), system.adjoint.slice()];
    this.task.x.fill(0);
  }

  /** Looks at the true residual once its own has fallen by `gain`, and goes on while both fall. */
  private async iterate(gain: number, watch: Watch): Promise<Verdict> {
    const { tolerance, maxIterations } = this.settings;
    const history: number[] = [];
    let goal = 0;
    let checked = { own: Infinity, true: Infinity };
    for await (const iterate of this.iterates()) {
      const own = iterate.residual;
      this.unwritten = iterate;
      if (history.push(own) === 1) goal = gain * own;
      else this.iterations++;
      if (history.length > 1 || this.reference === undefined)
        await watch(own / (this.reference ??= own));
      if (this.iterations >= maxIterations || !Number.isFinite(own) || isExhausted(history)) break;
      if (own > goal) continue;
      const verdict = await this.check();
      if (verdict.residual < checked.true / 2) checked = { own, true: verdict.residual };
      if (verdict.met || own <= checked.own / 30) return verdict;
      goal = own / Math.max(1.2, Math.sqrt(verdict.residual / tolerance) / 4);
    }
    return this.check();
  }

  /** The start and every iterate of the Krylov method, which is restarted as long as that helps. */
  private async *iterates(): AsyncGenerator<Iterate> {
    const { task, dual } = this;
    for (let before = Infinity; ;) {
      await dual.residual(task.x, task.r);
      const cycle = this.krylov(task);
      let latest: Iterate = (await cycle.next()).value;
      if (before === Infinity) yield latest;
      if (!(latest.residual < 0.9999 * before)) return;
      before = latest.residual;
      for await (latest of cycle) yield latest;
      latest.updateX();
    }
  }

  private async check(): Promise<Verdict> {
    await this.update();
    return judgeStep(this.system, this.settings.tolerance);
  }
}

/** A node's two multipliers are forces in the adjoint equation and in the state equation, each with its own unit. */
function multiplierProduct({ workspace, discrete }: OptimalitySystem): InnerProduct {
  const weight = roundedUnit(discrete.scales.adjoint) ** 2;
  if (weight === 1) return (a, b) => workspace.dot(a, b);
  return (a, b) => {
    let sum = 0;
    for (let k = 0; k < a.length; k += 2) sum += a[k] * b[k] + weight * a[k + 1] * b[k + 1];
    return sum;
  };
}
