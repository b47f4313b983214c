// A copy of an array is a list of blocks that are never written again, so copies share those that have not changed.
import type { CellArray } from './options.js';

const BLOCK_BYTES = 16384;
/** What a copy takes for each block, shared or not. */
const LINK_BYTES = 8;

/** A block of zeros is left out. */
export type Blocks = readonly (Uint8Array | undefined)[];

export const bytesOf = ({ buffer }: CellArray): Uint8Array => new Uint8Array(buffer);

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length >>> 2);

/** Compares bits, so that a NaN is like itself. Both must start on a whole word. */
export function isSame(bytes: Uint8Array, other: Uint8Array): boolean {
  const ours = wordsOf(bytes);
  const theirs = wordsOf(other);
  for (let i = 0; i < ours.length; i++) if (ours[i] !== theirs[i]) return false;
  for (let i = ours.length * 4; i < bytes.length; i++) if (bytes[i] !== other[i]) return false;
  return true;
}

/** Saves and loads a grid's two arrays. */
export class Buffers {
  private readonly parts: readonly Uint8Array[];
  private readonly zeros: Uint8Array;
  /** The copy that was last made or loaded. */
  private last: Blocks = [];
  /** The copy before that. */
  private earlier: Blocks = [];

  constructor(
    readonly values: CellArray,
    readonly next: CellArray,
  ) {
    const count = Math.ceil(values.byteLength / BLOCK_BYTES);
    const both = [bytesOf(values), bytesOf(next)];
    // The arrays take turns, since after a commit each block of the second is like the one before it.
    this.parts = Array.from({ length: count * 2 }, (_, i) =>
      both[i % 2].subarray((i >> 1) * BLOCK_BYTES, ((i >> 1) + 1) * BLOCK_BYTES),
    );
    this.zeros = new Uint8Array(this.parts[0].length);
  }

  /**
   * What a copy adds. History asks both before and after it saves, so a block counts until a second copy has
   * shared it. That also charges the first keyframe for the copy that is made after `setup`.
   */
  get bytes(): number {
    const { parts, last, earlier } = this;
    let bytes = parts.length * LINK_BYTES;
    parts.forEach((part, i) => {
      const isPaid = last[i] === earlier[i] && isSame(part, last[i] ?? this.zeros);
      if (!isPaid && !this.repeats(i)) bytes += part.length;
    });
    return bytes;
  }

  save(): Blocks {
    const { parts, last } = this;
    const blocks: (Uint8Array | undefined)[] = [];
    parts.forEach((part, i) => {
      if (isSame(part, last[i] ?? this.zeros)) blocks.push(last[i]);
      else blocks.push(this.repeats(i) ? blocks[i - 1] : part.slice());
    });
    this.earlier = last;
    return (this.last = blocks);
  }

  load(blocks: Blocks): void {
    this.parts.forEach((part, i) => {
      const block = blocks[i];
      if (block) part.set(block);
      else part.fill(0);
    });
    this.last = this.earlier = blocks;
  }

  private repeats(i: number): boolean {
    return i % 2 === 1 && isSame(this.parts[i], this.parts[i - 1]);
  }
}
