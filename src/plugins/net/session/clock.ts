/** Our own input takes effect this much later at least, so that others often have it in time, and at most this much. */
const [LEAST_DELAY_MS, MOST_DELAY_MS] = [33, 500];
/** How much sooner than it must our input should reach the room. */
const MARGIN_MS = 60;
/** How many round trips and confirmations are remembered: some seconds of each. */
const [TRIPS, SIGHTINGS] = [8, 40];
/** The share of a small error that is made good each time the room is heard. */
const NUDGE = 0.15;

function remember(samples: number[], sample: number, most: number): void {
  if (samples.push(sample) > most) samples.shift();
}

/** Follows the room's clock, as every client does, so that none is ahead and has to do all the rolling back. */
export class Clock {
  /** Where the game should be, in ticks. */
  tick = 0;
  private readonly trips: number[] = [];
  private sorted: number[] = [0];
  /** By how many ticks the room's clock has been seen to be ahead of the network's time. */
  private readonly offsets: number[] = [];
  private lastTripEnd = 0;
  private fresh = false;

  constructor(
    private readonly tickRate: number,
    private readonly grace: number,
  ) {}

  /** In milliseconds. */
  get roundTrip(): number {
    return this.sorted[this.sorted.length >> 1];
  }

  /** In ticks. It grows once the way to the room takes longer than the room waits. One slow trip counts for nothing. */
  get inputDelay(): number {
    const { sorted } = this;
    const slow = sorted[sorted.length > 2 ? sorted.length - 2 : sorted.length - 1];
    const needed = Math.ceil(this.toTicks(slow - sorted[0] / 2 + MARGIN_MS)) - this.grace;
    const [least, most] = [LEAST_DELAY_MS, MOST_DELAY_MS].map((ms) => Math.round(this.toTicks(ms)));
    return Math.max(Math.min(needed, most), least);
  }

  /** By how many ticks a game that does not predict must stay behind, for each to be confirmed when it is due. */
  get lag(): number {
    return this.grace + this.toTicks(this.sorted[0] / 2 + MARGIN_MS);
  }

  toTicks(ms: number): number {
    return (ms * this.tickRate) / 1000;
  }

  /** Trips that overlap count as one, so that a stall, which holds up many, is one slow trip. */
  timeTrip(began: number, now: number): void {
    if (began < this.lastTripEnd) return;
    this.lastTripEnd = Math.floor(now);
    remember(this.trips, Math.max(now - began, 0), TRIPS);
    this.sorted = [...this.trips].sort((a, b) => a - b);
  }

  /** The room has just been heard to confirm a tick. */
  sight(sealed: number, now: number): void {
    remember(this.offsets, sealed + this.grace - this.toTicks(now), SIGHTINGS);
    this.fresh = true;
  }

  /** What the room's clock says. The quickest message and the quickest trip are the ones that jitter has spared. */
  roomTick(now: number): number {
    if (this.offsets.length === 0) return this.tick;
    return Math.max(...this.offsets) + this.toTicks(now + this.sorted[0] / 2);
  }

  /** Lets a frame's time pass, up to the tick `most`. */
  advance(ms: number, now: number, most: number): void {
    this.tick += this.toTicks(ms);
    if (this.fresh) {
      const error = this.roomTick(now) - this.tick;
      this.tick += Math.abs(error) > this.grace / 2 ? error : error * NUDGE;
    }
    this.fresh = false;
    this.tick = Math.min(this.tick, most);
  }
}
