/** After a stall, all that was held up arrives at once. */
export const BURST_SECONDS = 5;

/** A token bucket: so much a second, of which some may be saved up. */
export class Allowance {
  private left: number;
  private readonly most: number;

  /** `largest` is the most that one honest use takes, which has to fit however low the rate is. */
  constructor(
    private readonly perSecond: number,
    private at: number,
    largest = 1,
  ) {
    this.left = this.most = Math.max(perSecond * BURST_SECONDS, largest);
  }

  /** Whether there was enough. If not, nothing is taken. */
  spend(amount: number, now: number): boolean {
    this.left = Math.min(this.most, this.left + ((now - this.at) * this.perSecond) / 1000);
    this.at = now;
    if (amount > this.left) return false;
    this.left -= amount;
    return true;
  }

  /** Leaves it with at least a second's worth, and says whether it had less. */
  topUp(): boolean {
    const wasLow = this.left < this.perSecond;
    if (wasLow) this.left = this.perSecond;
    return wasLow;
  }
}
