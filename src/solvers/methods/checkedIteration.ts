import { isWhollyObserved } from '../../formulation/formulation.ts';
import type { KrylovMethod, KrylovTask } from '../../linalg/krylov/krylov.ts';
import type { Inverse } from '../../linalg/operator.ts';
import { naturalProduct } from '../naturalUnits.ts';
import type { OptimalitySystem } from '../optimalitySystem.ts';
import type { Applied } from '../preconditioners/preconditioner.ts';
import { judgeStep, type Verdict } from '../verdict.ts';
import { ROUGH_SHARE, type IterationListener, type SetsCheck, type Settings } from './method.ts';

/** A run that has gained this much and then stands still has met rounding, and is restarted. */
const EXHAUSTING_GAIN = 1e-10;
const STANDSTILL_ITERATIONS = 6;
/** The share to which a method's own residual must fall before the true one is computed again. */
const LEAST_GAIN = 0.7;
/** Runs in a row that gain nothing, after which the method has stalled. */
const MOST_IDLE_RUNS = 3;
/** Multigrid is inexact, so its correction may be worth repeating. */
const MOST_CORRECTIONS = 3;
/** Once the two equations leave no more than this share of the residual, repeating it gains nothing. */
const SOLVED_SHARE = 1e-4;

/**
 * A Krylov method on the whole optimality system, with restarts. Its own residual only says when
 * to look: it ends when the true residual, recomputed from x, meets the tolerance as well.
 */
export class CheckedIteration {
  static readonly VECTORS = 2;

  /** Each takes a solve with the state operator and one with its transpose, as an iteration does. */
  corrections = 0;
  private readonly r: Float64Array;
  /** The largest starting residual so far, so that a warm start is not asked for more digits. */
  private reference = 0;

  constructor(
    private readonly system: OptimalitySystem,
    private readonly settings: Settings,
    private readonly krylov: KrylovMethod,
  ) {
    this.r = system.workspace.vector(system.x.length);
  }

  forgetReference(): void {
    this.reference = 0;
  }

  /** Returns the reason if it fails. */
  run(
    applied: Applied,
    onIteration: IterationListener,
    setsChange?: SetsCheck,
  ): string | undefined {
    const { system, r } = this;
    const { workspace, apply, x } = system;
    const { tolerance, ownTolerance = tolerance, maxIterations, method } = this.settings;
    let iterations = 0;
    let idleRuns = 0;
    let lowestStart = Infinity;
    let met = false;
    let rough: number | undefined;
    let breakdown: string | void = undefined;
    const product = naturalProduct(system);
    const iterate = (monitor: KrylovTask['monitor']): string | void =>
      workspace.scoped(() =>
        this.krylov({ workspace, apply, precondition: applied.apply, x, r, monitor, product }),
      );
    if (system.isGuessed && this.reference === 0) {
      // The residual that a start from zero would have.
      const guess = x.slice();
      x.fill(0);
      for (const place of system.pinned) x[place] = guess[place];
      system.residual(r);
      iterate((_, own) => (this.reference = own) >= 0);
      x.set(guess);
    }

    while (!met && !breakdown && iterations < maxIterations && idleRuns < MOST_IDLE_RUNS) {
      const history: number[] = [];
      let checked = { own: Infinity, true: Infinity };
      let lookBelow = Infinity;
      const monitor: KrylovTask['monitor'] = (step, own, updateX) => {
        history.push(own);
        if (step > 0) {
          iterations++;
          onIteration(own / this.reference, updateX);
        } else {
          this.reference = Math.max(this.reference, own);
          idleRuns = own < 0.9999 * lowestStart ? 0 : idleRuns + 1;
          lowestStart = Math.min(lowestStart, own);
        }
        rough ??= ROUGH_SHARE ** 2 * own;
        if (setsChange && own <= rough && own > ownTolerance * this.reference) {
          rough = ROUGH_SHARE ** 2 * own;
          updateX();
          met = setsChange(system.controlsAndGradient());
          if (met) return true;
        }
        if (own <= Math.min(lookBelow, ownTolerance * this.reference)) {
          updateX();
          // Without a preconditioner the method's own norm has the user's units, and vouches for nothing.
          const verdict = this.check(applied, applied.stateInverse ? tolerance : ownTolerance);
          met = verdict.met;
          // After a clear miss, an iteration that has hardly gained is not worth a look.
          lookBelow = verdict.residual > 2 * tolerance ? LEAST_GAIN * own : Infinity;
          if (verdict.residual < checked.true / 2) checked = { own, true: verdict.residual };
          // When the two residuals have parted, only a restart from the true one helps.
          if (met || own < checked.own / 1000) return true;
        }
        return iterations >= maxIterations || !Number.isFinite(own) || isExhausted(history);
      };
      system.residual(r);
      breakdown = iterate(monitor);
    }
    // A control that goes unobserved is settled by beta alone, so the true residual says less about it.
    const suffices = applied.stateInverse || isWhollyObserved(system.discrete.formulation);
    if (met || this.check(applied, suffices ? tolerance : ownTolerance).met) return undefined;
    if (breakdown)
      return `${method.label} stopped after ${iterations} iterations, since ${breakdown}`;
    return iterations < maxIterations
      ? `${method.label} stalled after ${iterations} iterations`
      : `${method.label} reached its limit of ${maxIterations} iterations`;
  }

  /**
   * A preconditioned norm hardly sees errors in the two equations that K magnifies, by 1/h² or by
   * 1/sqrt(beta), in the true residual. The preconditioner's own solver for K removes them. The
   * correction is kept only if it ends the solve.
   */
  private check({ stateInverse, gainOf }: Applied, tolerance: number): Verdict {
    const { system } = this;
    if (!stateInverse) return judgeStep(system, tolerance);
    return system.workspace.scoped(() => {
      const iterate = system.workspace.copyOf(system.x);
      let verdict: Verdict = { residual: Infinity, equations: Infinity, met: false };
      for (
        let round = 0, before = Infinity;
        round < MOST_CORRECTIONS && !verdict.met && verdict.residual <= before / 2;
        round++
      ) {
        correct(system, stateInverse, gainOf);
        this.corrections++;
        before = verdict.residual;
        verdict = judgeStep(system, tolerance);
        if (verdict.equations < SOLVED_SHARE * verdict.residual) break;
      }
      if (verdict.met) return verdict;
      // Where K is nearly singular, the correction magnifies rounding, and the iterate is the better.
      system.x.set(iterate);
      const plain = judgeStep(system, tolerance);
      return plain.met || plain.residual < verdict.residual ? plain : verdict;
    });
  }
}

function correct(system: OptimalitySystem, inverse: Inverse, gainOf: Applied['gainOf']): void {
  const {
    workspace,
    scratch: change,
    controls: { nodes, cells },
  } = system;
  system.stateResidual(change);
  inverse.solve(change, change);
  workspace.axpy(1, change, system.state);
  for (const k of gainOf ? system.free : []) {
    const own = cells?.nodes.subarray(cells.start[k], cells.start[k + 1]);
    system.x[system.places[k]] -=
      gainOf!(k) *
      (own ? own.reduce((sum, node) => sum + change[node], 0) / own.length : change[nodes[k]]);
  }
  system.costResidual(change);
  inverse.solveTransposed(change, change);
  workspace.axpy(1, change, system.adjoint);
}

export function isExhausted(history: number[]): boolean {
  const latest = history[history.length - 1];
  const earlier = history.at(-1 - STANDSTILL_ITERATIONS) ?? Infinity;
  return latest < EXHAUSTING_GAIN * history[0] && latest > earlier / 2;
}
