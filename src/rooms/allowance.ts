/** After a stall, all that was held up arrives at once. */
const BURST_SECONDS = 5;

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

  /** Whether there was enough. */
  spend(amount: number, now: number): boolean {
    this.left = Math.min(this.most, this.left + ((now - this.at) * this.perSecond) / 1000) - amount;
    this.at = now;
    return this.left >= 0;
  }
}
