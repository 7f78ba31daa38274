/** The rate of convergence is taken over the later half of the iterations, once there are so many. */
const FIRST_LOOK = 40;
/** A forecast is believed only if it is this far beyond the patience, since Krylov methods speed up. */
const HOPELESS = 5;

/** Follows an iteration's residuals through the active-set steps, and tells when it is not worth going on. */
export class StallWatch {
  /** The active-set step, from 1. */
  step = 0;
  private residuals: number[] = [];

  /** `goal` is the relative residual at which the iteration would end. */
  constructor(private readonly goal: number) {}

  note(step: number, residual: number): void {
    if (step !== this.step) this.residuals = [];
    this.step = step;
    this.residuals.push(Math.min(residual, this.residuals.at(-1) ?? Infinity));
  }

  /** Whether this step has taken more than `patience` iterations, or is bound to take far more. */
  exceeds(patience: number): boolean {
    const { residuals, goal } = this;
    const count = residuals.length;
    if (count < FIRST_LOOK) return false;
    const latest = residuals[count - 1];
    const rate = Math.log(residuals[count >> 1] / latest) / (count / 2);
    const remaining = latest <= goal ? 0 : Math.log(latest / goal) / rate;
    // One that is nearly there may finish.
    if (count > patience) return count > 2 * patience || !(remaining < patience / 2);
    return count > patience / 2 && !(remaining < HOPELESS * patience);
  }
}
