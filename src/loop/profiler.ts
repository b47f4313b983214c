/** The time spent in one system, in milliseconds. */
export interface ProfileRow {
  name: string;
  calls: number;
  total: number;
  mean: number;
  /** The 95th percentile of the last 1,024 calls. */
  p95: number;
  max: number;
}

const SAMPLES = 1024;
/** How many calls the timeline keeps. */
export const TIMELINE_LENGTH = 131072;

class Tally {
  calls = 0;
  total = 0;
  max = 0;
  readonly recent = new Float64Array(SAMPLES);

  constructor(readonly index: number) {}
}

/** Times every system. Its clock never feeds the simulation. */
export class Profiler {
  /** Off by default, when it costs nothing. */
  enabled = false;
  /** @internal A ring of calls, four numbers each: index into `names`, tick, start and duration. */
  timeline = new Float64Array(0);
  /** @internal */
  recorded = 0;
  private lastTick = -1;
  private readonly tallies = new Map<string, Tally>();
  private readonly clock: { now(): number } = globalThis.performance ?? Date;

  /** A row for each system that has run, built-in ones included, in the order first run. */
  report(): ProfileRow[] {
    return Array.from(this.tallies, ([name, { calls, total, max, recent }]) => {
      const sorted = recent.slice(0, calls).sort();
      return {
        name,
        calls,
        total,
        mean: total / calls,
        p95: sorted[Math.ceil(sorted.length * 0.95) - 1],
        max,
      };
    });
  }

  /** Forgets all that was measured. */
  reset(): void {
    this.tallies.clear();
    this.recorded = 0;
    this.lastTick = -1;
  }

  /** @internal Forgets the calls of this tick and later ones. The rows are summed again from those that the timeline still has. */
  forgetFrom(tick: number): void {
    if (tick > this.lastTick) return;
    const { names, recorded } = this;
    const calls = this.timeline.slice(0, 4 * recorded);
    this.reset();
    for (let i = Math.max(recorded - TIMELINE_LENGTH, 0); i < recorded; i++) {
      const at = (i % TIMELINE_LENGTH) * 4;
      if (calls[at + 1] < tick) this.add(names[calls[at]], calls[at + 1], calls[at + 2], calls[at + 3]);
    }
  }

  /** @internal */
  get names(): string[] {
    return [...this.tallies.keys()];
  }

  /** @internal */
  now(): number {
    return this.clock.now();
  }

  /** @internal Records a call that began at `start` and ends now. */
  record(name: string, tick: number, start: number): void {
    this.add(name, tick, start, this.now() - start);
  }

  private add(name: string, tick: number, start: number, duration: number): void {
    this.lastTick = Math.max(this.lastTick, tick);
    let tally = this.tallies.get(name);
    if (!tally) this.tallies.set(name, (tally = new Tally(this.tallies.size)));
    tally.recent[tally.calls++ % SAMPLES] = duration;
    tally.total += duration;
    tally.max = Math.max(tally.max, duration);
    if (this.timeline.length === 0) this.timeline = new Float64Array(TIMELINE_LENGTH * 4);
    const at = (this.recorded++ % TIMELINE_LENGTH) * 4;
    this.timeline[at] = tally.index;
    this.timeline[at + 1] = tick;
    this.timeline[at + 2] = start;
    this.timeline[at + 3] = duration;
  }
}
