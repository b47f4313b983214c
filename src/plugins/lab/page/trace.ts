import type { Track } from '../series.js';

/** Few enough points to draw. */
export type Outline = readonly [ticks: number[], values: number[]];

/** How many abandoned runs of a series are kept. */
export const MAX_GHOSTS = 3;
/** A long series is cut into at most this many stretches, and the lowest and highest point of each are drawn. */
const MAX_STRETCHES = 1024;

/** The page's copy of a series, which keeps the recorded future through a rewind. A frame costs it only what is new. */
export class Trace {
  length = 0;
  /** Counts changes. */
  version = 0;
  /** The abandoned runs, newest first. */
  ghosts: Outline[] = [];
  private ticks = new Float64Array(64);
  private values = new Float64Array(64);
  private seen: Track | undefined = undefined;
  private stride = 1;
  /** Two indexes for each whole stretch. */
  private extremes: number[] = [];

  /** The last tick of any of its runs. */
  get end(): number {
    return Math.max(
      this.ticks[this.length - 1] ?? 0,
      ...this.ghosts.map(([ticks]) => ticks[ticks.length - 1]),
    );
  }

  /** Takes in the series as it is at `tick`, if it has begun. The game's record reaches to `latest`. */
  follow(track: Track | undefined, tick: number, latest: number): void {
    if (track) {
      const { from, ticks, values } = track.since(this.seen);
      for (let i = 0; i < ticks.length; i++) this.put(from + i, ticks[i], values[i]);
    }
    this.seen = track;
    const past = track?.length ?? 0;
    if (past < this.length && (this.ticks[this.length - 1] > latest || this.ticks[past] <= tick))
      this.abandon(past);
  }

  /** The newest value at or before a tick. */
  valueAt(tick: number): number | undefined {
    return this.values[this.countTo(tick) - 1];
  }

  /** The line up to a tick, and from there on. */
  split(tick: number): [past: Outline, future: Outline] {
    const picks = this.picks();
    const now = this.countTo(tick) - 1;
    const joint = now < 0 ? [] : [now];
    return [
      this.outline([...picks.filter((i) => i < now), ...joint]),
      this.outline(now === this.length - 1 ? [] : [...joint, ...picks.filter((i) => i > now)]),
    ];
  }

  private put(index: number, tick: number, value: number): void {
    if (index < this.length) {
      const sameTick = this.ticks[index] === tick;
      if (sameTick && this.values[index] === value) return;
      // A tick may replace its own value, which is no other future.
      if (sameTick && index === this.length - 1 && this.seen?.length === this.length) this.cut(index);
      else this.abandon(index);
    }
    if (index === this.ticks.length) [this.ticks, this.values] = [doubled(this.ticks), doubled(this.values)];
    this.ticks[index] = tick;
    this.values[index] = value;
    this.length++;
    this.version++;
  }

  private abandon(from: number): void {
    this.ghosts = [this.outline(this.picks()), ...this.ghosts].slice(0, MAX_GHOSTS);
    this.cut(from);
  }

  private cut(length: number): void {
    this.length = length;
    this.extremes.length = Math.min(this.extremes.length, 2 * Math.floor(length / this.stride));
    this.version++;
  }

  private countTo(tick: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.ticks[middle] <= tick) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The indexes to draw, ascending. */
  private picks(): number[] {
    const { length } = this;
    let stride = 1;
    while (length > stride * MAX_STRETCHES) stride *= 2;
    if (stride !== this.stride) [this.stride, this.extremes] = [stride, []];
    let start = (this.extremes.length / 2) * stride;
    for (; start + stride <= length; start += stride)
      this.extremes.push(...this.extremesOf(start, start + stride));
    const rest = start < length ? this.extremesOf(start, length) : [];
    return length ? [0, ...this.extremes, ...rest, length - 1].filter((i, k, all) => i !== all[k - 1]) : [];
  }

  private extremesOf(start: number, end: number): number[] {
    const { values } = this;
    let [low, high] = [start, start];
    for (let i = start + 1; i < end; i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] > values[high]) high = i;
    }
    return [Math.min(low, high), Math.max(low, high)];
  }

  private outline(picks: number[]): Outline {
    return [picks.map((i) => this.ticks[i]), picks.map((i) => this.values[i])];
  }
}

function doubled(old: Float64Array): Float64Array<ArrayBuffer> {
  const grown = new Float64Array(2 * old.length);
  grown.set(old);
  return grown;
}
