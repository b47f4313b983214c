/**
 * Turns frame timestamps into elapsed times. Frames reach the screen evenly even when their timestamps jitter,
 * so small differences are averaged out, and paid back slowly so that no time is lost.
 */
export class FrameClock {
  private last = NaN;
  private average = 0;
  private debt = 0;

  /** The next frame will count as no time, as after a hidden tab. */
  reset(): void {
    this.last = NaN;
  }

  tick(timestamp: number): number {
    const elapsed = Math.max(timestamp - this.last, 0) || 0;
    this.last = timestamp;
    if (Math.abs(elapsed - this.average) > Math.max(this.average * 0.3, 2.5)) {
      // A dropped frame leaves the average almost alone; a lasting change of rate soon moves it.
      this.average += (Math.min(elapsed, 50) - this.average) * (this.average === 0 ? 1 : 0.1);
      return elapsed;
    }
    this.average += (elapsed - this.average) * 0.05;
    const smooth = Math.max(this.average + this.debt * 0.1, 0);
    this.debt += elapsed - smooth;
    return smooth;
  }
}
