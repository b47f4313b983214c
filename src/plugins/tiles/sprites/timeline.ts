import type { FrameData, TagData } from './model.js';

/** Ticks do not add up to whole milliseconds exactly. */
export const EPSILON = 1e-6;

/** Which frame a tag shows at each time. All times are in milliseconds from its start. */
export class Timeline {
  readonly name: string;
  /** Whether the file has it go on for ever. */
  readonly loops: boolean;
  /** The time after which its frames come round again. */
  readonly period: number;
  /** When it ends, unless it loops, and on which frame. */
  readonly length: number;
  readonly last: number;
  /** The frames of one period, and when each is over. */
  private readonly frames: readonly number[];
  private readonly ends: readonly number[];

  constructor({ name, frames, direction, repeat }: TagData, all: readonly FrameData[]) {
    const pass = direction.endsWith('reverse') ? [...frames].reverse() : frames;
    const bounces = direction.startsWith('pingpong') && pass.length > 1;
    // A ping-pong shows the frame on which it turns only once.
    const cycle = bounces ? [...pass, ...pass.slice(1, -1).reverse()] : pass;
    const lastStep = bounces ? (repeat || 2) * (pass.length - 1) : (repeat || 1) * pass.length - 1;
    let time = 0;
    this.name = name;
    this.loops = repeat === 0;
    this.frames = cycle;
    this.ends = cycle.map((frame) => (time += all[frame].duration));
    this.period = time;
    this.length = Math.floor(lastStep / cycle.length) * time + this.ends[lastStep % cycle.length];
    this.last = cycle[lastStep % cycle.length];
  }

  /** The frame at a time, and how much longer it lasts. */
  at(time: number): [frame: number, left: number] {
    const { ends } = this;
    const within = (time + EPSILON) % this.period;
    let low = 0;
    for (let high = ends.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle] > within) high = middle;
      else low = middle + 1;
    }
    return [this.frames[low], ends[low] - within];
  }
}
