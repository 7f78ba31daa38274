// An active-set step need not be solved to the end once it is clear that the sets will change (an inexact Newton step).

/** The changes must have fallen to this share of the last step's, or stand as close to those at the look before. */
const CLEAR = 0.9;

export class RoughSteps {
  private ofLastStep = Infinity;
  private ofLastLook = NaN;

  /** The penalty of state bounds magnifies an error so much that one look is never enough. */
  constructor(private readonly needsTwoLooks: boolean) {}

  startStep(): void {
    if (!Number.isNaN(this.ofLastLook)) this.ofLastStep = this.ofLastLook;
    this.ofLastLook = NaN;
  }

  /** Whether to end the step at a rough answer that asks for so many changes. */
  accepts(changes: number): boolean {
    const before = this.ofLastLook;
    this.ofLastLook = changes;
    const isSteady = Math.min(changes, before) >= CLEAR * Math.max(changes, before);
    return changes > 0 && (isSteady || (!this.needsTwoLooks && changes <= CLEAR * this.ofLastStep));
  }
}
