// A series is a chain of blocks that only ever grow. A snapshot is the last block and a count, so keyframes and
// abandoned futures share their common past, and nothing that a snapshot can see is written again.

/** What has been recorded under one name, as it was when it was asked for. */
export interface Series {
  readonly name: string;
  /** How many values it has: at most one for each tick. */
  readonly length: number;
  /** The newest value, if there is one. */
  readonly last: number | undefined;
  /** A new array of the ticks that have values, ascending. A value that is recorded in a tick is dated at its end. */
  ticks(): Float64Array;
  /** A new array of the values. */
  values(): Float64Array;
}

const FIRST_BLOCK = 32;
const LARGEST_BLOCK = 4096;

interface Block {
  readonly before: Block | undefined;
  /** How many points lie before this block. */
  readonly start: number;
  /** Tick, value, tick, value. */
  readonly pairs: Float64Array;
  /** How many points have been written, on any timeline. */
  written: number;
  /** What followed it last time, which a re-run goes over again. */
  after: Block | undefined;
}

function blockAfter(before: Block | undefined, start: number): Block {
  const pairs = new Float64Array(2 * Math.min(FIRST_BLOCK + start, LARGEST_BLOCK));
  const block = { before, start, pairs, written: 0, after: undefined };
  if (before) before.after = block;
  return block;
}

/** A series as it grows. Its newest point stays out of the blocks, since the same tick may replace it. */
export class Track implements Series {
  length = 0;
  last: number | undefined = undefined;
  lastTick = -1;
  /** Sums up the points before the newest. */
  sum = 0;
  private block: Block | undefined = undefined;

  constructor(readonly name: string) {}

  copy(): Track {
    return Object.assign(new Track(this.name), this);
  }

  record(tick: number, value: number): void {
    if (tick !== this.lastTick) {
      if (this.last !== undefined) this.append(this.lastTick, this.last);
      this.length++;
      this.lastTick = tick;
    }
    this.last = value;
  }

  ticks(): Float64Array {
    return this.column(0, this.lastTick);
  }

  values(): Float64Array {
    return this.column(1, this.last ?? 0);
  }

  /** The points from index `from` on. Those before it are also in `other`, so a plot need not read them again. */
  since(other: Track | undefined): { from: number; ticks: Float64Array; values: Float64Array } {
    let [mine, theirs] = [this.block, other?.block];
    let from = Math.min(this.length, other?.length ?? 0) - 1;
    while (mine && theirs && mine !== theirs) {
      from = Math.min(from, Math.max(mine.start, theirs.start));
      if (mine.start >= theirs.start) mine = mine.before;
      else theirs = theirs.before;
    }
    if (!mine || !theirs) from = 0;
    return { from, ticks: this.column(0, this.lastTick, from), values: this.column(1, this.last ?? 0, from) };
  }

  private append(tick: number, value: number): void {
    const count = this.length - 1;
    let block = this.block ?? blockAfter(undefined, 0);
    if (2 * (count - block.start) === block.pairs.length) block = block.after ?? blockAfter(block, count);
    const at = 2 * (count - block.start);
    // Going over the same past again takes no memory.
    if (at < 2 * block.written && (block.pairs[at] !== tick || block.pairs[at + 1] !== value))
      block = forked(block, at);
    block.pairs[at] = tick;
    block.pairs[at + 1] = value;
    block.written = Math.max(block.written, at / 2 + 1);
    this.block = block;
    this.sum = mix(mix(this.sum, tick), value);
  }

  private column(offset: number, newest: number, from = 0): Float64Array {
    const column = new Float64Array(this.length - from).fill(newest, -1);
    for (
      let block = this.block, end = this.length - 1;
      block && end > from;
      end = block.start, block = block.before
    )
      for (let i = Math.max(block.start, from); i < end; i++)
        column[i - from] = block.pairs[2 * (i - block.start) + offset];
    return column;
  }
}

/** A block of one's own, with the first `numbers` of another. */
function forked(block: Block, numbers: number): Block {
  const copy = blockAfter(block.before, block.start);
  copy.pairs.set(block.pairs.subarray(0, numbers));
  return copy;
}

const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

function mix(sum: number, value: number): number {
  BITS.setFloat64(0, value);
  const high = Math.imul(sum ^ BITS.getInt32(0), 0x9e3779b1);
  const low = Math.imul(high ^ (high >>> 15) ^ BITS.getInt32(4), 0x85ebca77);
  return low ^ (low >>> 13);
}
