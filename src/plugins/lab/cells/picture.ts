import type { Pixels } from 'escapement';
import { bytesOf, isSame } from './blocks.js';
import type { CellArray } from './options.js';

/** A grid's pixels: a cache, which only a game that is shown has. */
export class CellPicture implements Pixels {
  readonly data: Uint8ClampedArray;
  version = 0;
  opaque = false;
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  /** The values as they were last seen. Nothing tells of a write to them, so they are compared. */
  private readonly seen: Uint8Array;
  private painted = -1;

  constructor(
    readonly width: number,
    readonly height: number,
    values: CellArray,
    private readonly paint: (pixels: Int32Array) => boolean,
  ) {
    this.words = new Int32Array(values.length);
    this.data = new Uint8ClampedArray(this.words.buffer);
    this.bytes = bytesOf(values);
    this.seen = this.bytes.slice();
  }

  /** Raises `version` if any value has changed. */
  notice(): number {
    if (isSame(this.bytes, this.seen)) return this.version;
    this.seen.set(this.bytes);
    return ++this.version;
  }

  /** Brings the pixels up to `version`. */
  update(): this {
    if (this.painted !== this.version) this.opaque = this.paint(this.words);
    this.painted = this.version;
    return this;
  }
}
