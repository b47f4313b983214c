import { grown } from '../ecs/grow.js';

const DIGIT = 9;
const RADIX = 1 << DIGIT;

/** Pairs of ids, the lower first, that can be sorted without allocating. */
export class PairList {
  a = new Uint32Array(256);
  b = new Uint32Array(256);
  count = 0;
  private spareA = new Uint32Array(256);
  private spareB = new Uint32Array(256);
  private readonly starts = new Uint32Array(RADIX);

  add(one: number, other: number): void {
    if (this.count === this.a.length) {
      this.a = grown(this.a, this.count + 1);
      this.b = grown(this.b, this.count + 1);
    }
    this.a[this.count] = one < other ? one : other;
    this.b[this.count++] = one < other ? other : one;
  }

  /** A radix sort by `a`, then `b`. */
  sort(): void {
    if (this.count < 2) return;
    this.spareA = grown(this.spareA, this.a.length);
    this.spareB = grown(this.spareB, this.a.length);
    let used = 0;
    for (let i = 0; i < this.count; i++) used |= this.b[i];
    for (let shift = 0; used >> shift > 0; shift += DIGIT) this.pass(this.b, shift);
    for (let shift = 0; used >> shift > 0; shift += DIGIT) this.pass(this.a, shift);
  }

  private pass(keys: Uint32Array, shift: number): void {
    const { a, b, spareA, spareB, starts, count } = this;
    starts.fill(0);
    for (let i = 0; i < count; i++) starts[(keys[i] >> shift) & (RADIX - 1)]++;
    for (let digit = 0, sum = 0; digit < RADIX; digit++) {
      const size = starts[digit];
      starts[digit] = sum;
      sum += size;
    }
    for (let i = 0; i < count; i++) {
      const to = starts[(keys[i] >> shift) & (RADIX - 1)]++;
      spareA[to] = a[i];
      spareB[to] = b[i];
    }
    this.a = spareA;
    this.b = spareB;
    this.spareA = a;
    this.spareB = b;
  }
}
