import type { Pixels } from '../../components/extensions.js';
import type { Ramp } from '../../components/paint.js';
import type { TextLayout } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import type { Bounds } from '../../math/types.js';
import type { Facets } from './facets.js';

// An item is ITEM_SIZE numbers. The first six map its own coordinates to its pose's (see matrix.ts and sheet.ts).
// Colours are 0xRRGGBBAA, and are multiplied by the pose's; a colour of no alpha is not drawn. Fills go under strokes.
export const OP = 6;
export const FILL = 7;
export const STROKE = 8;
export const LINE_WIDTH = 9;
export const X = 10;
export const Y = 11;
export const WIDTH = 12;
export const HEIGHT = 13;
export const CORNER = 14;
export const SOURCE = 15;
export const POSE = 16;
/** An index into `extras` plus one, or 0: an image's `Patches`, or any other item's `Shading`. */
export const EXTRA = 17;
export const REVISION = 18;
export const ITEM_SIZE = 19;
// Paths and images use some of those places under other names.
export const START = X;
export const COUNT = Y;
export const OWNER = CORNER;
export const FRAME = CORNER;

/** X, Y, WIDTH, HEIGHT and CORNER. A circle is a box that is all corner. A square corner has a square stroke. */
export const BOX = 0;
/**
 * COUNT x, y pairs from START in `points`, closed and filled by the even-odd rule, with round joins. A SOURCE
 * above 0 is an image index plus one, tiled at WIDTH by HEIGHT and tinted by FILL. An OWNER above 0 is an
 * entity, whose REVISION and COUNT say whether the points have changed.
 */
export const PATH = 1;
/** A PATH that is left open, with round ends, and only stroked. */
export const POLYLINE = 2;
/** FRAME of image SOURCE, stretched over X, Y, WIDTH, HEIGHT and tinted by FILL. */
export const IMAGE = 3;
/** `texts[SOURCE]`, with its first baseline through the origin. */
export const TEXT = 4;
/** Many small faces, lines and dots, each with its own colour. EXTRA names its `Facets`. */
export const FACETS = 5;
/** The `Pixels` that EXTRA names, stretched over X, Y, WIDTH, HEIGHT and faded by the alpha of FILL. */
export const PIXELS = 6;

/** A gradient over a frame in the item's coordinates. It is painted in place of FILL, of which only the alpha counts. */
export interface Shading extends Bounds {
  readonly ramp: Ramp;
}

/** How an image is laid along one axis of its item: a margin at each end, and a middle between them. */
export interface Run {
  /** The margins in the item's units. */
  readonly near: number;
  readonly far: number;
  /** The same as fractions of the source's frame. */
  readonly sourceNear: number;
  readonly sourceFar: number;
  /** How many times the source's middle fits in the item's, and how far through it that begins, from 0 to 1. */
  readonly tiles: number;
  readonly phase: number;
  /** The size, in the item's units, at which the whole frame would be as fine as this needs. */
  readonly size: number;
}

/** An image that is sliced, repeats, or both. */
export interface Patches {
  readonly runs: readonly [across: Run, down: Run];
  readonly repeats: boolean;
}

/** Things to draw, back to front. */
export class DrawList {
  items = new Float64Array(64 * ITEM_SIZE);
  /** The offset just past the last item. */
  end = 0;
  points = new Float64Array(256);
  pointsEnd = 0;
  readonly texts: TextLayout[] = [];
  readonly extras: (Shading | Patches | Facets | Pixels)[] = [];
  /** The pose that new items get. */
  pose = 0;

  /** Starts an item under the map in `m` at `from`, and returns its offset. */
  add(op: number, m: Float64Array, from: number): number {
    const at = this.end;
    if (at === this.items.length) this.items = grown(this.items, at + 1);
    const { items } = this;
    items[at] = m[from];
    items[at + 1] = m[from + 1];
    items[at + 2] = m[from + 2];
    items[at + 3] = m[from + 3];
    items[at + 4] = m[from + 4];
    items[at + 5] = m[from + 5];
    items[at + OP] = op;
    items[at + POSE] = this.pose;
    items[at + EXTRA] = 0;
    this.end += ITEM_SIZE;
    return at;
  }

  addPoint(x: number, y: number): void {
    if (this.pointsEnd === this.points.length) this.points = grown(this.points, this.pointsEnd + 2);
    this.points[this.pointsEnd++] = x;
    this.points[this.pointsEnd++] = y;
  }

  /** Adds a path or polyline of the points added since `start`. */
  addPath(
    op: number,
    m: Float64Array,
    from: number,
    start: number,
    fill: number,
    stroke: number,
    lineWidth: number,
  ): number {
    const at = this.add(op, m, from);
    const { items } = this;
    items[at + FILL] = fill;
    items[at + STROKE] = lineWidth > 0 ? stroke : 0;
    items[at + LINE_WIDTH] = lineWidth;
    items[at + START] = start;
    items[at + COUNT] = (this.pointsEnd - start) / 2;
    items[at + OWNER] = items[at + SOURCE] = 0;
    return at;
  }

  addDot(m: Float64Array, from: number, x: number, y: number, radius: number, fill: number): void {
    const at = this.add(BOX, m, from);
    const { items } = this;
    items[at + FILL] = fill;
    items[at + STROKE] = items[at + LINE_WIDTH] = 0;
    items[at + X] = x - radius;
    items[at + Y] = y - radius;
    items[at + WIDTH] = items[at + HEIGHT] = radius * 2;
    items[at + CORNER] = radius;
  }
}

/** The gradient of an item that is no image. */
export const shadingOf = ({ items, extras }: DrawList, at: number): Shading | undefined =>
  items[at + EXTRA] === 0 ? undefined : (extras[items[at + EXTRA] - 1] as Shading);

export const patchesOf = ({ items, extras }: DrawList, at: number): Patches | undefined =>
  items[at + EXTRA] === 0 ? undefined : (extras[items[at + EXTRA] - 1] as Patches);

export const pixelsOf = ({ items, extras }: DrawList, at: number): Pixels =>
  extras[items[at + EXTRA] - 1] as Pixels;

/** A packed colour with its alpha multiplied by `opacity`. */
export const faded = (color: number, opacity: number): number =>
  opacity === 1 ? color : ((color & ~255) | ((color & 255) * opacity + 0.5)) >>> 0;
