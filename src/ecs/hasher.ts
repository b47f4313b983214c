/** One round of each of the hash's two lanes. They use different constants, and together give 64 bits. */
export function mixA(lane: number, word: number): number {
  const mixed = Math.imul(lane ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function mixB(lane: number, word: number): number {
  const mixed = Math.imul((lane + word) | 0, 0x85ebca77);
  return mixed ^ (mixed >>> 13);
}

/** A typed array of numbers. */
export type NumberArray = ArrayBufferView & ArrayLike<number> & { readonly BYTES_PER_ELEMENT: number };

/** The upper word of the NaN that stands for all others. */
const NAN = 0x7ff80000;

/** A fast, non-cryptographic hash of a stream of values. Replay files store its results, so it must never change. */
export class Hasher {
  readonly lanes = new Int32Array(2);
  /** How many words have gone in: a measure of the work done. */
  words = 0;
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);

  reset(): this {
    this.lanes[0] = 1;
    this.lanes[1] = 2;
    this.words = 0;
    return this;
  }

  int(word: number): this {
    this.lanes[0] = mixA(this.lanes[0], word);
    this.lanes[1] = mixB(this.lanes[1], word);
    this.words++;
    return this;
  }

  /** Engines disagree on the bits of NaN, so all NaNs hash alike. */
  number(value: number): this {
    if (value !== value) return this.int(NAN);
    this.double[0] = value;
    return this.int(this.halves[0]).int(this.halves[1]);
  }

  numbers(values: ArrayLike<number>): this {
    this.int(values.length);
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if ((value | 0) === value) this.int(value);
      else this.number(value);
    }
    return this;
  }

  /** A typed array, a word of its memory at a time. */
  array(values: NumberArray): this {
    const { buffer, byteOffset, byteLength, length } = values;
    const count = byteLength >>> 2;
    const words =
      byteOffset % 4 === 0
        ? new Int32Array(buffer, byteOffset, count)
        : new Int32Array(buffer.slice(byteOffset, byteOffset + count * 4));
    this.int(length);
    if (values instanceof Float64Array) this.mixDoubles(words, values);
    else this.mixWords(words, values instanceof Float32Array ? 0x7f800000 : 0x7fffffff);
    this.words += count;
    for (let i = (count * 4) / values.BYTES_PER_ELEMENT; i < length; i++) this.int(values[i]);
    return this;
  }

  flag(value: boolean): this {
    return this.int(value ? 1 : 0);
  }

  text(value: string): this {
    for (let i = 0; i < value.length; i++) this.int(value.charCodeAt(i));
    return this.int(value.length);
  }

  hex(): string {
    return Array.from(this.lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
  }

  /** A word that is above `largest`, without its sign, is a NaN. */
  private mixWords(words: Int32Array, largest: number): void {
    let a = this.lanes[0];
    let b = this.lanes[1];
    for (let i = 0; i < words.length; i++) {
      const word = (words[i] & 0x7fffffff) > largest ? NAN : words[i];
      a = mixA(a, word);
      b = mixB(b, word);
    }
    this.lanes[0] = a;
    this.lanes[1] = b;
  }

  private mixDoubles(words: Int32Array, values: Float64Array): void {
    let a = this.lanes[0];
    let b = this.lanes[1];
    for (let i = 0; i < values.length; i++) {
      const isNumber = values[i] === values[i];
      const low = isNumber ? words[2 * i] : 0;
      const high = isNumber ? words[2 * i + 1] : NAN;
      a = mixA(mixA(a, low), high);
      b = mixB(mixB(b, low), high);
    }
    this.lanes[0] = a;
    this.lanes[1] = b;
  }
}
