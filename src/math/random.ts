import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { formatColor } from './format-color.js';
import { log } from './powers.js';

const HALF = 0x1000000; // The 48-bit state is kept as two halves of 24 bits.
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;

/** A seeded source of random numbers: the 48-bit generator of Java and ACM's `RandomGenerator`. */
export class Random {
  /** @internal */
  high = 0;
  /** @internal */
  low = 0;

  /** @internal */
  constructor(seed: number) {
    // The generator starts almost alike for nearby seeds, so they go through SplitMix64's mixer first.
    let mixed = BigInt.asUintN(64, BigInt(seed) + 0x9e3779b97f4a7c15n);
    mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
    mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
    this.setSeed(Number(BigInt.asUintN(48, mixed ^ (mixed >> 31n))));
  }

  /** Starts the sequence that ACM's `RandomGenerator` gives for the same seed. */
  setSeed(seed: number): void {
    const bits = BigInt.asUintN(48, BigInt(check.integer('random.setSeed', 'the seed', seed)));
    this.high = Number(bits >> 24n) ^ MULTIPLIER_HIGH;
    this.low = Number(bits & 0xffffffn) ^ MULTIPLIER_LOW;
  }

  private step(bits: number): number {
    const product = this.low * MULTIPLIER_LOW + 11;
    const carry = Math.floor(product / HALF);
    this.high =
      (Math.imul(this.high, MULTIPLIER_LOW) + Math.imul(this.low, MULTIPLIER_HIGH) + carry) & 0xffffff;
    this.low = (product - carry * HALF) | 0;
    return (this.high << (bits - 24)) | (this.low >> (48 - bits));
  }

  private unit(): number {
    return (this.step(26) * 134217728 + this.step(27)) / 9007199254740992;
  }

  /** A number from 0 up to, but not including, 1. */
  float(): number;
  /** A number from `low` up to, but not including, `high`. */
  float(low: number, high: number): number;
  float(low = 0, high?: number): number {
    if (high === undefined && low === 0) return this.unit();
    const from = check.finite('random.float', 'low', low);
    return from + (check.between('random.float', 'high', high, from, Infinity) - from) * this.unit();
  }

  /** A whole number from 0 to `n` − 1. */
  int(n: number): number;
  /** A whole number from `low` to `high`, both included. */
  int(low: number, high: number): number;
  int(low: number, high?: number): number {
    if (high === undefined) return Math.floor(check.integer('random.int', 'n', low, 1) * this.unit());
    check.integer('random.int', 'low', low);
    return low + Math.floor((check.integer('random.int', 'high', high, low) - low + 1) * this.unit());
  }

  /** `true` with probability `p`. */
  bool(p = 0.5): boolean {
    return check.between('random.bool', 'p', p, 0, 1) > this.unit();
  }

  /** An opaque colour, as `#rrggbb`. */
  color(): string {
    return formatColor((this.int(256) << 24) | (this.int(256) << 16) | (this.int(256) << 8) | 255);
  }

  /** A number from a normal distribution. */
  gaussian(mean = 0, deviation = 1): number {
    check.finite('random.gaussian', 'the mean', mean);
    check.nonNegative('random.gaussian', 'the deviation', deviation);
    // Marsaglia's polar method. It gives two numbers; keeping the second would be more state.
    for (;;) {
      const [x, y] = [2 * this.unit() - 1, 2 * this.unit() - 1];
      const square = x * x + y * y;
      if (square > 0 && square < 1) return mean + deviation * x * Math.sqrt((-2 * log(square)) / square);
    }
  }

  /** One of the items, each as often as its share of the `weights` says. */
  weighted<T>(items: ArrayLike<T>, weights: ArrayLike<number>): T {
    const call = 'random.weighted';
    if (!(items?.length > 0)) check.expected(call, 'the items', 'a list that is not empty', items);
    if (weights?.length !== items.length)
      check.expected(call, 'the weights', `a list of ${items.length}, one for each item`, weights);
    let total = 0;
    let last = 0;
    for (let i = 0; i < items.length; i++) {
      total += check.nonNegative(call, 'each weight', weights[i]);
      if (weights[i] > 0) last = i;
    }
    let left = check.positive(call, 'the sum of the weights', total) * this.unit();
    for (let i = 0; i < last; i++) if ((left -= weights[i]) < 0) return items[i];
    return items[last];
  }

  /** One of the items. */
  pick<T>(items: ArrayLike<T>): T {
    if (!(items?.length > 0)) check.expected('random.pick', 'the items', 'a list that is not empty', items);
    return items[this.int(items.length)];
  }

  /** Shuffles the array in place, and returns it. */
  shuffle<T>(items: T[]): T[] {
    if (!Array.isArray(items)) check.expected('random.shuffle', 'the items', 'an array', items);
    if (items.length > 1 && Object.isFrozen(items))
      fail(
        'invalid-value',
        'random.shuffle',
        'the list is read-only, as those that the engine gives are. Shuffle a copy: `random.shuffle([...list])`.',
      );
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.int(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
