import type { SavedWorld } from '../ecs/snapshot.js';

export interface Keyframe {
  readonly tick: number;
  /** Without `shared`. */
  readonly bytes: number;
  /** Arrays that other keyframes may hold too. */
  readonly shared: readonly ArrayBufferView[];
  readonly world: SavedWorld;
  /** Never reused. */
  readonly serial: number;
}

/** Snapshots along the timeline, in order of tick. */
export class Keyframes {
  list: Keyframe[] = [];
  bytes = 0;
  private serial = 0;
  /** How many keyframes hold each shared array. */
  private readonly holders = new Map<ArrayBufferView, number>();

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

  /** `total` includes the bytes of `shared`. */
  add(tick: number, total: number, world: SavedWorld, shared: readonly ArrayBufferView[] = []): void {
    const bytes = Math.max(
      shared.reduce((rest, array) => rest - array.byteLength, total),
      0,
    );
    const keyframe = { tick, bytes, shared, world, serial: this.serial++ };
    this.list.splice(this.countUpTo(tick), 0, keyframe);
    this.account(keyframe, 1);
  }

  keepOnly(test: (keyframe: Keyframe) => boolean): void {
    this.list = this.list.filter(test);
    this.bytes = 0;
    this.holders.clear();
    for (const keyframe of this.list) this.account(keyframe, 1);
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
      this.account(list.splice(victim, 1)[0], -1);
    }
  }

  /** Counts a keyframe in or out. A shared array comes with its first holder, and goes with its last. */
  private account({ bytes, shared }: Keyframe, change: 1 | -1): void {
    this.bytes += change * bytes;
    for (const array of shared) {
      const before = this.holders.get(array) ?? 0;
      const after = before + change;
      if (before === 0 || after === 0) this.bytes += change * array.byteLength;
      if (after === 0) this.holders.delete(array);
      else this.holders.set(array, after);
    }
  }
}
