const BLOCK = 1024;
/** A word for each tick, a flag for each, and the objects round them. */
export const BLOCK_BYTES = BLOCK * 5 + 500;

interface Block {
  readonly words: Int32Array;
  readonly altered: Uint8Array;
}

/**
 * What the timeline looked like when it was first run: a digest of the state as each tick was reached, where one
 * was taken, and whether the state was then changed from outside. A seek is checked against these.
 */
export class Digests {
  /** The first tick, after tick 0, at which the state was changed from outside. */
  firstAltered = Infinity;
  /** In order of creation, which is mostly that of time. */
  private blocks = new Map<number, Block>();

  get bytes(): number {
    return this.blocks.size * BLOCK_BYTES;
  }

  /** 0 where none was taken. */
  get(tick: number): number {
    return this.blocks.get(Math.floor(tick / BLOCK))?.words[tick % BLOCK] ?? 0;
  }

  set(tick: number, word: number): void {
    this.blockOf(tick).words[tick % BLOCK] = word;
  }

  wasAltered(tick: number): boolean {
    return this.blocks.get(Math.floor(tick / BLOCK))?.altered[tick % BLOCK] === 1;
  }

  markAltered(tick: number): void {
    this.blockOf(tick).altered[tick % BLOCK] = 1;
    if (tick > 0) this.firstAltered = Math.min(this.firstAltered, tick);
  }

  /** Forgets the oldest until the rest fit. */
  trim(budget: number): void {
    if (this.bytes > budget)
      for (const index of this.blocks.keys()) if (this.bytes > budget) this.blocks.delete(index);
  }

  /** Those up to `tick`, as a record of their own. Whole blocks are shared, since they tell of the same past. */
  cut(tick: number): Digests {
    const copy = new Digests();
    const last = Math.floor(tick / BLOCK);
    if (this.firstAltered <= tick) copy.firstAltered = this.firstAltered;
    for (const [index, block] of this.blocks) if (index < last) copy.blocks.set(index, block);
    for (const key of ['words', 'altered'] as const) {
      const part = this.blocks.get(last)?.[key].subarray(0, (tick % BLOCK) + 1);
      if (part) copy.blockOf(tick)[key].set(part);
    }
    return copy;
  }

  private blockOf(tick: number): Block {
    const index = Math.floor(tick / BLOCK);
    let block = this.blocks.get(index);
    if (!block)
      this.blocks.set(index, (block = { words: new Int32Array(BLOCK), altered: new Uint8Array(BLOCK) }));
    return block;
  }
}
