import { grown } from '../ecs/grow.js';
import type { PairList } from './pair-list.js';

const SAMPLE = 64;
/** Positions are whole numbers of 128ths of a cell, which wrap round at 32 bits. */
const CELL_MASK = 0x1ffffff;
const HIGH_BITS = ~0x7f7f7f7f;

/**
 * Finds all touching pairs among boxes that have nearly all moved, where rebuilding beats updating.
 *
 * Each round picks a cell size to suit the boxes that are left, and counting-sorts those that lie in two by two cells
 * into each of those cells. They are tested within each cell, and against the smaller boxes of earlier rounds.
 * A pair is reported only from the cell that holds the top left corner of its overlap, so it comes up once.
 */
export class PairFinder {
  /** Ids: those of earlier rounds, then this round's, then those left over. */
  private order = new Uint32Array(0);
  /** Two per place in `order`: its first bucket × 4, plus 1 if it reaches the next column, plus 2 the next row; and its sketch. */
  private spans = new Int32Array(0);
  /** Per bucket: where its entries end. */
  private ends = new Int32Array(0);
  /**
   * Two per entry: id × 4, plus 1 in its box's first column, plus 2 in its first row; and a sketch of the box, a byte
   * each for its distances from the cell's left, top, right and bottom. Most pairs are ruled out by sketches alone.
   */
  private entries = new Int32Array(0);
  private readonly sample = new Float64Array(SAMPLE);
  private perUnit = 0.5;
  private mask = 0;
  private rowStep = 0;

  constructor(
    private readonly boxes: Float64Array,
    private readonly pairs: PairList,
  ) {}

  find(ids: Uint32Array): void {
    const { boxes } = this;
    const order = (this.order = grown(this.order, ids.length));
    this.spans = grown(this.spans, ids.length * 2);
    let count = 0;
    for (let i = 0; i < ids.length; i++)
      if (boxes[ids[i] * 4] <= boxes[ids[i] * 4 + 2]) order[count++] = ids[i];
    for (let from = 0; from < count;) {
      this.chooseCellSize(from, count);
      const to = this.takeFitting(from, count);
      this.sortIntoBuckets(from, to);
      this.pairWithin();
      if (to - from <= 4) for (let i = from; i < to; i++) this.scanEarlier(order[i], from);
      else for (let i = 0; i < from; i++) this.probe(order[i]);
      from = to;
    }
  }

  /** Three and a half times the side that most of a sample stays below. */
  private chooseCellSize(from: number, to: number): void {
    const { boxes, order, sample } = this;
    const size = Math.min(SAMPLE, to - from);
    for (let i = 0; i < size; i++) {
      const at = order[from + Math.floor((i * (to - from)) / size)] * 4;
      const side = Math.max(boxes[at + 2] - boxes[at], boxes[at + 3] - boxes[at + 1]);
      let k = i;
      for (; k > 0 && sample[k - 1] > side; k--) sample[k] = sample[k - 1];
      sample[k] = side;
    }
    const side = sample[to - from <= 4 ? size - 1 : (size * 3) >> 2];
    // Cells never get finer than those of the round before, so an earlier box spans few of them.
    this.perUnit = Math.min(side > 0 ? 0.28 / side : 1, from === 0 ? 1e6 : this.perUnit);
  }

  private positionOf(at: number): number {
    return Math.floor(this.boxes[at] * this.perUnit * 128) | 0;
  }

  /** Moves the boxes that fit to the front, counts them into the buckets, and returns where they end. */
  private takeFitting(from: number, count: number): number {
    const { boxes, order, spans } = this;
    // The cells wrap round a square table, so that neighbours stay near and no box meets one bucket twice.
    const bits = Math.max(6, 31 - Math.clz32(count - from));
    const mask = (this.mask = (1 << bits) - 1);
    const rowStep = (this.rowStep = (1 << (bits >> 1)) + 1);
    const ends = (this.ends = grown(this.ends, mask + 2)).fill(0, 0, mask + 2);
    let to = from;
    for (let i = from; i < count; i++) {
      const id = order[i];
      const at = id * 4;
      const left = this.positionOf(at);
      const top = this.positionOf(at + 1);
      const right = this.positionOf(at + 2);
      const bottom = this.positionOf(at + 3);
      const wide = ((right >> 7) - (left >> 7)) & CELL_MASK;
      const tall = ((bottom >> 7) - (top >> 7)) & CELL_MASK;
      if ((wide | tall) > 1 || (boxes[at + 2] - boxes[at] + boxes[at + 3] - boxes[at + 1]) * this.perUnit > 8)
        continue;
      // All four cells are written, adding 0 where the box does not reach: a branch would be mispredicted half the time.
      const bucket = ((left >> 7) + Math.imul(top >> 7, rowStep)) & mask;
      ends[bucket + 1]++;
      ends[((bucket + 1) & mask) + 1] += wide;
      ends[((bucket + rowStep) & mask) + 1] += tall;
      ends[((bucket + rowStep + 1) & mask) + 1] += wide & tall;
      spans[to * 2] = (bucket << 2) | (tall << 1) | wide;
      spans[to * 2 + 1] =
        (left & 127) | ((top & 127) << 8) | ((~right & 127) << 16) | ((~bottom & 127) << 24);
      order[i] = order[to];
      order[to++] = id;
    }
    return to;
  }

  private sortIntoBuckets(from: number, to: number): void {
    const { order, spans, ends, mask, rowStep } = this;
    // Entry 0 takes the writes for the cells that a box does not reach.
    let total = (ends[0] = 1);
    for (let bucket = 1; bucket <= mask + 1; bucket++) {
      const size = ends[bucket];
      ends[bucket] = total;
      total += size;
    }
    const entries = (this.entries = grown(this.entries, total * 2));
    for (let i = from; i < to; i++) {
      const entry = order[i] << 2;
      const bucket = spans[i * 2] >> 2;
      const wide = spans[i * 2] & 1;
      const tall = (spans[i * 2] >> 1) & 1;
      const sketch = spans[i * 2 + 1];
      // A side that lies in another cell is at no distance from this one's.
      const firstColumn = ~(0xff0000 & -wide);
      const firstRow = ~(0x7f000000 & -tall);
      const right = ((bucket + 1) & mask) + 1;
      const below = ((bucket + rowStep) & mask) + 1;
      const across = ((bucket + rowStep + 1) & mask) + 1;
      let at = ends[bucket + 1]++ * 2;
      entries[at] = entry | 3;
      entries[at + 1] = sketch & firstColumn & firstRow;
      entries[(at = (ends[right] & -wide) * 2)] = entry | 2;
      entries[at + 1] = sketch & ~0xff & firstRow;
      entries[(at = (ends[below] & -tall) * 2)] = entry | 1;
      entries[at + 1] = sketch & firstColumn & ~0xff00;
      entries[(at = (ends[across] & -(wide & tall)) * 2)] = entry;
      entries[at + 1] = sketch & ~0xffff;
      ends[right] += wide;
      ends[below] += tall;
      ends[across] += wide & tall;
    }
  }

  private pairWithin(): void {
    const { ends, entries, mask } = this;
    for (let bucket = 0; bucket <= mask; bucket++) {
      for (let i = ends[bucket] * 2, end = ends[bucket + 1] * 2; i + 2 < end; i += 2) {
        const one = entries[i];
        // The room that this box leaves on each side. One subtraction compares all four with the other's distances.
        const room = ~((entries[i + 1] >>> 16) | (entries[i + 1] << 16)) | HIGH_BITS;
        for (let j = i + 2; j < end; j += 2) {
          if (((~(room - entries[j + 1]) & HIGH_BITS) | (~(one | entries[j]) & 3)) !== 0) continue;
          if (this.touches(one & ~3, entries[j] & ~3)) this.pairs.add(one >> 2, entries[j] >> 2);
        }
      }
    }
  }

  private touches(a: number, b: number): boolean {
    const { boxes } = this;
    return (
      boxes[a] <= boxes[b + 2] &&
      boxes[a + 2] >= boxes[b] &&
      boxes[a + 1] <= boxes[b + 3] &&
      boxes[a + 3] >= boxes[b + 1]
    );
  }

  private scanEarlier(id: number, count: number): void {
    const { order } = this;
    for (let i = 0; i < count; i++) if (this.touches(id * 4, order[i] * 4)) this.pairs.add(id, order[i]);
  }

  /** Tests a box of an earlier round against this round's. */
  private probe(id: number): void {
    const { ends, entries } = this;
    const left = this.positionOf(id * 4) >> 7;
    const top = this.positionOf(id * 4 + 1) >> 7;
    const right = left + (((this.positionOf(id * 4 + 2) >> 7) - left) & CELL_MASK);
    const bottom = top + (((this.positionOf(id * 4 + 3) >> 7) - top) & CELL_MASK);
    for (let y = top, first = 3; y <= bottom; y++, first &= ~2) {
      for (let x = left, own = first; x <= right; x++, own &= ~1) {
        const bucket = (x + Math.imul(y, this.rowStep)) & this.mask;
        for (let i = ends[bucket] * 2; i < ends[bucket + 1] * 2; i += 2) {
          if (((own | entries[i]) & 3) === 3 && this.touches(id * 4, entries[i] & ~3))
            this.pairs.add(id, entries[i] >> 2);
        }
      }
    }
  }
}
