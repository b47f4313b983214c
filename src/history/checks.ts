import type { WorldHasher } from '../ecs/world-hash.js';

/** How much hashing, in words, a tick may cost on average. */
const WORDS_PER_TICK = 256;
/** How many are kept, with and without history. */
export const MAX_CHECKS = 2048;
const FEW_CHECKS = 256;

/**
 * Short digests of the state at ticks 0, `every`, 2 × `every` and so on, by which a replay finds where it went
 * wrong. The gap doubles whenever there would be too many, or they would cost too much.
 */
export class Checks {
  every = 1;
  hashes: number[] = [];
  most = FEW_CHECKS;

  constructor(private readonly hasher: WorldHasher) {}

  /** Takes the check for this tick if one is due, or with `again`, if it has one. Returns the whole word, or 0. */
  record(tick: number, again: boolean): number {
    if (tick === this.hashes.length * this.every) {
      while (this.hashes.length >= this.most || this.every * WORDS_PER_TICK < this.hasher.cost) {
        this.hashes = this.hashes.filter((_, i) => i % 2 === 0);
        this.every *= 2;
      }
    } else if (!again || tick > this.hashes.length * this.every) return 0;
    if (tick % this.every !== 0) return 0;
    const digest = this.hasher.digest();
    this.hashes[tick / this.every] = digest.lanes[0] & 0xffff;
    return this.hasher.word(digest);
  }

  /** Forgets those after `tick`. */
  cut(tick: number): void {
    this.hashes.length = Math.min(this.hashes.length, Math.floor(tick / this.every) + 1);
  }
}
