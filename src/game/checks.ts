import type { WorldHasher } from '../ecs/world-hash.js';

/** How much hashing, in words, a tick may cost on average. An entity counts as `ENTITY_WORDS`. */
const WORDS_PER_TICK = 256;
const ENTITY_WORDS = 32;

/**
 * Short hashes of the state at ticks 0, `every`, 2 × `every` and so on, by which a replay finds where it went
 * wrong. The gap doubles whenever there would be too many, or they would cost too much.
 */
export class Checks {
  every = 1;
  hashes: number[] = [];
  private words = 0;

  constructor(
    private readonly hasher: WorldHasher,
    public most: number,
  ) {}

  /** The check for the state as it is. */
  take(): number {
    const { lanes, words } = this.hasher.run();
    this.words = words;
    return lanes[0] & 0xffff;
  }

  record(tick: number, entities: number): void {
    if (tick !== this.hashes.length * this.every) return;
    while (
      this.hashes.length >= this.most ||
      this.every * WORDS_PER_TICK < entities * ENTITY_WORDS + this.words
    ) {
      this.hashes = this.hashes.filter((_, i) => i % 2 === 0);
      this.every *= 2;
    }
    if (tick === this.hashes.length * this.every) this.hashes.push(this.take());
  }

  /** Forgets those after `tick`. */
  cut(tick: number): void {
    this.hashes.length = Math.min(this.hashes.length, Math.floor(tick / this.every) + 1);
  }
}
