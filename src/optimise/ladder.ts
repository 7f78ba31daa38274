import type { DiscreteProblem } from '../discretise/discreteProblem.ts';
import type { SolverChoice } from '../problem/problem.ts';
import { fallbacks, type Fallback } from '../solvers/methods/auto.ts';
import { isAuto } from '../solvers/methods/index.ts';
import type { Settings } from '../solvers/methods/method.ts';
import { chooseSettings } from '../solvers/methods/settings.ts';
import { PreparedSolve } from './preparedSolve.ts';
import type { StallWatch } from './stallWatch.ts';

/**
 * An iteration may take this many times what the next method would cost, and this many iterations at least. After
 * the first active-set step many more may follow, and it may take only as long as the next method would.
 */
const PATIENCE = 2;
const LEAST_PATIENCE = 100;

/** The methods that are left to change to. Planning one takes time, so that waits until it is needed. */
export class Ladder {
  private rungs?: Fallback[];
  private planned?: Settings;

  constructor(
    private readonly discrete: DiscreteProblem,
    private readonly choice: SolverChoice | undefined,
    private readonly first: Settings,
  ) {}

  /** The user's own preconditioner is never replaced. */
  private get isFree(): boolean {
    return isAuto(this.choice) && !this.first.preconditioner?.isOwn;
  }

  get hasRungs(): boolean {
    return this.isFree && this.rungs?.length !== 0;
  }

  isWorthClimbing(watch: StallWatch): boolean {
    if (!this.hasRungs || !watch.exceeds(LEAST_PATIENCE)) return false;
    const isOutOfPatience = ([rung]: Fallback[]): boolean =>
      rung !== undefined &&
      watch.exceeds(Math.max(LEAST_PATIENCE, (watch.step > 1 ? 1 : PATIENCE) * rung.cost));
    // Planning may strike out the first rungs, and a later one may deserve more patience.
    return (
      isOutOfPatience(this.left()) && this.next() !== undefined && isOutOfPatience(this.left())
    );
  }

  /** The next method that fits the memory. */
  next(): Settings | undefined {
    const rungs = this.left();
    while (!this.planned && rungs.length > 0) {
      const unnamed = { preconditioner: undefined, mass: undefined, inner: undefined };
      const settings = chooseSettings(
        { ...this.choice, ...unnamed, ...rungs[0].choice },
        this.discrete,
      );
      if (PreparedSolve.fits(this.discrete, settings)) this.planned = settings;
      else rungs.shift();
    }
    return this.planned;
  }

  climb(): Settings {
    const settings = this.next()!;
    this.left().shift();
    this.planned = undefined;
    return settings;
  }

  private left(): Fallback[] {
    return (this.rungs ??= this.isFree ? fallbacks(this.discrete, this.first) : []);
  }
}
