import type { Layer } from '../../components/extensions.js';
import { SHEET_SLOTS } from './sheet.js';
import type { Sheet } from './sheet.js';

/** In place of a level of scenes: seen by no camera. */
export const FIXED = -1;

/**
 * While it is changing, a shape's items are stretched to between these multiples of the size that they were made for.
 * Only the softness of their edges suffers, and they are made again when the change stops.
 */
export const LEAST_STRETCH = 0.8;
export const MOST_STRETCH = 1.25;
/** A stretch that is nearer than this to 1 is rounding error. */
export const SLACK = 1e-5;
/** Past this zoom, the single precision of kept poses would show. */
const MOST_ZOOM = 4;

/** Up to `SHEET_SLOTS` shapes that follow each other, or one layer. It is posed as a whole, and only when it must be. */
export class Run {
  readonly ids = new Uint32Array(SHEET_SLOTS);
  count = 0;
  layer: Layer | undefined = undefined;
  /** Its layer's or its skin's look when it was drawn. */
  look: number | undefined = undefined;
  /** The level of scenes whose camera sees it, or `FIXED`. */
  level = 0;
  /** Whether its shapes are of the kinds whose items often change. */
  volatile = false;
  /** One, unless particles or brushes need more slots. */
  readonly sheets: Sheet[] = [];

  /** Whether it must be posed in the next frame. */
  stale = true;
  /** The tick in which a shape of it last changed, and in which the stretch of its items did. */
  changedAt = 0;
  stretchedAt = 0;
  /** Whether it depends on the camera in a way that `view` cannot make up for. */
  followsCamera = false;
  /** Whether shapes were left out for being off the stage. */
  culled = false;
  /** The least and the most that any of its items are stretched, squared, and a sum that changes with them. */
  least = 0.5;
  most = 0.5;
  checksum = 0.5;
  /** Whether its items would be better made again. */
  rough = false;

  /** Whether its shapes share a group and have the slots of their own indices, and so may `slide`. */
  slides = false;
  /** The tick in which a shape last did more than move. */
  restyledAt = 0;
  /** For sliding: per slot, from its shape's location to its pose; and the group's map and opacity that those are for. */
  readonly offsets = new Float64Array(SHEET_SLOTS * 2);
  readonly slidesUnder = new Float64Array(7);
  /** Where a game holds the columns: each shape's angle and scales as they were last seen. */
  turns: Float64Array | undefined = undefined;

  /** From the stage as it was when it was posed to the stage now. */
  readonly view = new Float64Array(6);
  /** Whether the last `follow` changed that. */
  viewChanged = false;
  /** The camera's map as it was then, and at the last `follow`. */
  private readonly base = new Float64Array(6);
  private readonly followed = new Float64Array(6);
  /** The scale of `view`, squared. */
  private zoom = 0.5;

  /** Its list of shapes has changed. */
  relist(tick: number): void {
    this.stale = true;
    this.slides = false;
    this.changedAt = this.restyledAt = tick;
  }

  /** It is about to be posed under a camera. */
  reset(camera: Float64Array, tick: number): void {
    const { view, base } = this;
    for (let i = 0; i < 6; i++) {
      base[i] = camera[i];
      view[i] = i === 0 || i === 3 ? 1 : 0;
    }
    if (Math.abs(this.zoom - 1) > SLACK) this.stretchedAt = tick;
    this.zoom = 1;
    this.stale = this.followsCamera = this.culled = false;
  }

  /** Sets `view` for a camera, and returns whether the poses still serve. They were culled `margin` outside the stage. */
  follow(camera: Float64Array, tick: number, width: number, height: number, margin: number): boolean {
    const { view, base } = this;
    let moved = false;
    this.viewChanged = false;
    for (let i = 0; i < 6; i++) {
      moved ||= camera[i] !== base[i];
      this.viewChanged ||= camera[i] !== this.followed[i];
      this.followed[i] = camera[i];
    }
    if (!this.viewChanged) return true;
    // Cameras only turn, zoom and move, so their maps divide like complex numbers.
    const size = base[0] * base[0] + base[1] * base[1];
    const a = (view[0] = view[3] = moved ? (camera[0] * base[0] + camera[1] * base[1]) / size : 1);
    const b = (view[1] = moved ? (camera[1] * base[0] - camera[0] * base[1]) / size : 0);
    view[2] = 0 - b;
    view[4] = camera[4] - (a * base[4] - b * base[5]);
    view[5] = camera[5] - (b * base[4] + a * base[5]);
    const zoom = a * a + b * b;
    if (Math.abs(zoom - this.zoom) > SLACK) this.stretchedAt = tick;
    this.zoom = zoom;
    if (!moved) return true;
    if (this.followsCamera || !(zoom < MOST_ZOOM * MOST_ZOOM)) return false;
    if (this.least * zoom < LEAST_STRETCH * LEAST_STRETCH || this.most * zoom > MOST_STRETCH * MOST_STRETCH)
      return false;
    // The stage must lie within what was kept, and near enough for single precision even if all was.
    const room = this.culled ? margin : MOST_ZOOM * (width + height);
    const x = width / 2 - view[4];
    const y = height / 2 - view[5];
    const across = (Math.abs(a) * width + Math.abs(b) * height) / 2 / zoom - width / 2;
    const down = (Math.abs(b) * width + Math.abs(a) * height) / 2 / zoom - height / 2;
    return (
      Math.abs((a * x + b * y) / zoom - width / 2) + across < room &&
      Math.abs((a * y - b * x) / zoom - height / 2) + down < room
    );
  }

  /** Whether items are shown otherwise than they were made. */
  get isStretched(): boolean {
    return this.rough || (this.most > 0 && Math.abs(this.zoom - 1) > SLACK);
  }
}
