import { grown } from '../../ecs/grow.js';

const BITS = 10;
const DIGITS = 1 << BITS;

/** Sorts ids by keys of up to 30 bits, in linear time. Ids with equal keys keep their order. */
export class RadixSort {
  private ids = new Uint32Array(0);
  private keys = new Uint32Array(0);
  private readonly places = new Uint32Array(DIGITS);

  /** Reorders the first `count` of both arrays. */
  sort(ids: Uint32Array, keys: Uint32Array, count: number): void {
    const spareIds = (this.ids = grown(this.ids, count));
    const spareKeys = (this.keys = grown(this.keys, count));
    this.pass(0, count, [ids, keys, spareIds, spareKeys]);
    this.pass(BITS, count, [spareIds, spareKeys, ids, keys]);
    this.pass(2 * BITS, count, [ids, keys, spareIds, spareKeys]);
    ids.set(spareIds.subarray(0, count));
    keys.set(spareKeys.subarray(0, count));
  }

  private pass(shift: number, count: number, [ids, keys, toIds, toKeys]: Uint32Array[]): void {
    const places = this.places.fill(0);
    for (let i = 0; i < count; i++) places[(keys[i] >> shift) & (DIGITS - 1)]++;
    for (let digit = 0, sum = 0; digit < DIGITS; digit++) {
      const size = places[digit];
      places[digit] = sum;
      sum += size;
    }
    for (let i = 0; i < count; i++) {
      const to = places[(keys[i] >> shift) & (DIGITS - 1)]++;
      toIds[to] = ids[i];
      toKeys[to] = keys[i];
    }
  }
}
