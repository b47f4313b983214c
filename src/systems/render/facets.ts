import { grown } from '../../ecs/grow.js';

// A facet is FACET_SIZE words. The first eight are the x of four corners and then their y. A triangle repeats its
// third corner, and a line uses only two.
export const COLOR = 8;
/** How far the paint reaches beyond the corners: half a line's width, or a dot's radius. */
export const REACH = 9;
/** `ROUNDED`, or for a piece of a face, `CONTINUED` and a bit for each side that it shares with another piece. */
export const KIND = 10;
/** This word of facet i names the facet that is drawn i-th, so that sorting moves nothing else. */
export const ORDER = 11;
export const FACET_SIZE = 12;

/** A line with round ends. A dot is one of no length. */
export const ROUNDED = 16;
/** The next facet is a piece of the same face. */
export const CONTINUED = 32;

/** Facets are stored in whole rows of this many, to be sent as a texture. */
export const ROW = 512;
/** Every WebGL2 has textures of 2048 rows. */
export const MAX_FACETS = ROW * 2048;

/** Convex faces of up to four corners, lines and dots. A `FACETS` item draws COUNT of them in order, from START. */
export class Facets {
  floats = new Float32Array(ROW * FACET_SIZE);
  words = new Uint32Array(this.floats.buffer);
  count = 0;
  /** Changes whenever they do. */
  version = 0;

  clear(): void {
    this.count = 0;
    this.version++;
  }

  /** Starts a facet, and returns the offset at which to `place` its corners. */
  add(kind: number, color: number, reach: number): number {
    const at = this.count++ * FACET_SIZE;
    if (at === this.words.length) {
      this.words = grown(this.words, at + 1);
      this.floats = new Float32Array(this.words.buffer);
    }
    this.words[at + COLOR] = color;
    this.floats[at + REACH] = reach;
    this.words[at + KIND] = kind;
    return at;
  }

  /** Sets the corner at an offset to the x, y pair in `points` at `from`. */
  place(at: number, points: Float64Array, from: number): void {
    this.floats[at] = points[from];
    this.floats[at + 4] = points[from + 1];
  }
}
