import { grown } from '../../ecs/grow.js';
import type { Hasher } from '../../ecs/hasher.js';

/**
 * The contacts of the last tick, sorted by `a` and then `b`, with `a[i] < b[i]`. Only the first `count` places
 * of a column hold data. The columns are replaced from tick to tick, so read them afresh.
 */
export interface Contacts {
  readonly count: number;
  readonly a: Uint32Array;
  readonly b: Uint32Array;
  /** The unit normal, from `a` towards `b`. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  /** How far `b` must move along the normal to be clear of `a`. */
  readonly depth: Float64Array;
  /** For a swept contact, the fraction of the tick at which they met; otherwise 1. */
  readonly time: Float64Array;
}

const COLUMNS = ['a', 'b', 'normalX', 'normalY', 'depth', 'time'] as const;

export class ContactList implements Contacts {
  count = 0;
  a = new Uint32Array(64);
  b = new Uint32Array(64);
  normalX = new Float64Array(64);
  normalY = new Float64Array(64);
  depth = new Float64Array(64);
  time = new Float64Array(64);

  /** Makes room for `count` contacts. */
  reserve(count: number): void {
    if (count > this.a.length)
      for (const key of COLUMNS) Object.assign(this, { [key]: grown(this[key], count) });
  }

  /** Trades contents with another list, so that the object that games hold stays the same. */
  swap(other: ContactList): void {
    const { count, a, b, normalX, normalY, depth, time } = this;
    ({ count: this.count, a: this.a, b: this.b, depth: this.depth, time: this.time } = other);
    ({ normalX: this.normalX, normalY: this.normalY } = other);
    other.count = count;
    other.a = a;
    other.b = b;
    other.normalX = normalX;
    other.normalY = normalY;
    other.depth = depth;
    other.time = time;
  }

  /** Appends contact `i` of another list. */
  copy(from: Contacts, i: number): void {
    const to = this.count++;
    this.a[to] = from.a[i];
    this.b[to] = from.b[i];
    this.normalX[to] = from.normalX[i];
    this.normalY[to] = from.normalY[i];
    this.depth[to] = from.depth[i];
    this.time[to] = from.time[i];
  }

  includes(a: number, b: number): boolean {
    for (let low = 0, high = this.count - 1; low <= high;) {
      const middle = (low + high) >> 1;
      const order = this.a[middle] - a || this.b[middle] - b;
      if (order === 0) return true;
      if (order < 0) low = middle + 1;
      else high = middle - 1;
    }
    return false;
  }

  /** The columns end to end, since it is the number of typed arrays that makes a small snapshot slow. */
  save(): Float64Array {
    const { count } = this;
    const saved = new Float64Array(count * COLUMNS.length);
    COLUMNS.forEach((key, i) => saved.set(this[key].subarray(0, count), i * count));
    return saved;
  }

  load(saved: Float64Array): void {
    const count = (this.count = saved.length / COLUMNS.length);
    this.reserve(count);
    COLUMNS.forEach((key, i) => this[key].set(saved.subarray(i * count, (i + 1) * count)));
  }

  hash(hasher: Hasher): void {
    for (let i = 0; i < this.count; i++) hasher.int(this.a[i]).int(this.b[i]);
  }
}
