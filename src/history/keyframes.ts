import type { SavedWorld } from '../ecs/snapshot.js';

export interface Keyframe {
  readonly tick: number;
  readonly bytes: number;
  readonly world: SavedWorld;
  /** Never reused. */
  readonly serial: number;
}

/** Snapshots along the timeline, in order of tick. */
export class Keyframes {
  list: Keyframe[] = [];
  bytes = 0;
  private serial = 0;

  /** How many lie at or before `tick`. */
  countUpTo(tick: number): number {
    let low = 0;
    for (let high = this.list.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.list[middle].tick <= tick) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  atOrBefore(tick: number): Keyframe | undefined {
    const count = this.countUpTo(tick);
    return count > 0 ? this.list[count - 1] : undefined;
  }

  add(tick: number, bytes: number, world: SavedWorld): void {
    this.list.splice(this.countUpTo(tick), 0, { tick, bytes, world, serial: this.serial++ });
    this.bytes += bytes;
  }

  keepOnly(test: (keyframe: Keyframe) => boolean): void {
    this.list = this.list.filter(test);
    this.bytes = this.list.reduce((sum, keyframe) => sum + keyframe.bytes, 0);
  }

  /** Drops keyframes until they fit. Each time it is the one that leaves the smallest gap for its distance from `now`; the first goes last. */
  thin(budget: number, now: number): void {
    const { list } = this;
    while (this.bytes > budget && list.length > 0) {
      let victim = 0;
      let least = Infinity;
      for (let i = 1; i < list.length; i++) {
        const gap = (list[i + 1]?.tick ?? Math.max(now, list[i].tick)) - list[i - 1].tick;
        const loss = gap / Math.sqrt(Math.abs(now - list[i].tick) + 1);
        if (loss >= least) continue;
        least = loss;
        victim = i;
      }
      this.bytes -= list.splice(victim, 1)[0].bytes;
    }
  }
}
