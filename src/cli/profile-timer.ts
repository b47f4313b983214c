// Times whole ticks, beside the engine's profiler, which times systems.
import { TIMELINE_LENGTH } from '../loop/profiler.js';
import type { ProfileRow } from '../loop/profiler.js';
import type { Schedule } from '../loop/schedule.js';

/** The time of a whole tick, in milliseconds. */
export interface TickTimes {
  readonly mean: number;
  readonly median: number;
  /** The slowest that is left when the slowest twentieth, rounded up, has been set aside. */
  readonly p95: number;
  readonly max: number;
}

export interface Timings {
  readonly tickTime: TickTimes;
  /** The dearest first. */
  readonly systems: ProfileRow[];
  /** How many ticks took longer than the budget, and each system's mean time in those, the dearest first. */
  readonly slow: { readonly ticks: number; readonly systems: { name: string; ms: number }[] };
}

export function summarize(times: Float64Array): TickTimes {
  const count = times.length;
  if (count === 0) return { mean: 0, median: 0, p95: 0, max: 0 };
  const sorted = times.slice().sort();
  return {
    mean: sorted.reduce((sum, ms) => sum + ms, 0) / count,
    median: (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2,
    // Rounding up means that one pause cannot decide even a short run.
    p95: sorted[Math.max(count - Math.ceil(count / 20) - 1, 0)],
    max: sorted[count - 1],
  };
}

export class TickTimer {
  private times = new Float64Array(1024);
  private count = 0;
  private start = 0;
  /** Where this tick begins in the profiler's timeline. */
  private firstCall = 0;
  private slowTicks = 0;
  /** By the profiler's index of a system. */
  private readonly slowTotals = new Map<number, number>();

  constructor(
    private readonly schedule: Schedule,
    private readonly budget = Infinity,
  ) {
    const { profiler } = schedule;
    profiler.enabled = true;
    // The outermost hooks take in the engine's work round the systems, and leave out the checking of a replay.
    schedule.onTickStart.unshift(() => {
      this.firstCall = profiler.recorded;
      this.start = profiler.now();
    });
    schedule.onTickEnd.push(() => this.add(profiler.now() - this.start));
  }

  report(): Timings {
    const { profiler } = this.schedule;
    const { names } = profiler;
    const inSlow = Array.from(this.slowTotals, ([i, total]) => ({
      name: names[i],
      ms: total / this.slowTicks,
    }));
    return {
      tickTime: summarize(this.times.subarray(0, this.count)),
      systems: profiler.report().sort((a, b) => b.total - a.total),
      slow: { ticks: this.slowTicks, systems: inSlow.sort((a, b) => b.ms - a.ms) },
    };
  }

  private add(ms: number): void {
    if (this.count === this.times.length) {
      const longer = new Float64Array(this.count * 2);
      longer.set(this.times);
      this.times = longer;
    }
    this.times[this.count++] = ms;
    if (ms <= this.budget) return;
    this.slowTicks++;
    const { timeline, recorded } = this.schedule.profiler;
    for (let call = this.firstCall; call < recorded; call++) {
      const at = (call % TIMELINE_LENGTH) * 4;
      this.slowTotals.set(timeline[at], (this.slowTotals.get(timeline[at]) ?? 0) + timeline[at + 3]);
    }
  }
}
