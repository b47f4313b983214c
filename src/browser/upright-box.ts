import * as draw from '../systems/render/draw-list.js';
import { MAX_LEAN, SNAP, THIN, TIE_BREAK } from './backend.js';
import type { Cutout } from './cutouts.js';

/** `TIE_BREAK` in texels. A whole multiple has no ties, and browsers draw whole texels faster. */
const tieShift = (texels: number, pixels: number): number =>
  pixels % texels === 0 ? 0 : (TIE_BREAK * texels) / pixels;

/** Draws upright rects and images on Canvas 2D, snapped to pixels as backend.ts describes. */
export class UprightBox {
  /** Left, top, right and bottom in pixels, and then the same snapped. */
  private readonly edges = new Float64Array(8);

  /** `m` holds the map from the item being drawn to pixels. */
  constructor(private readonly m: Float64Array) {}

  /** Returns whether an item's box is upright, and if so makes it the one to draw. */
  locate(items: Float64Array, at: number): boolean {
    const { m, edges } = this;
    const halfWidth = items[at + draw.WIDTH] / 2;
    const halfHeight = items[at + draw.HEIGHT] / 2;
    const lean =
      Math.min(Math.abs(m[0]), Math.abs(m[1])) * halfWidth +
      Math.min(Math.abs(m[2]), Math.abs(m[3])) * halfHeight;
    if (lean >= MAX_LEAN) return false;
    for (let i = 0; i < 2; i++) {
      const center =
        m[i] * (items[at + draw.X] + halfWidth) + m[i + 2] * (items[at + draw.Y] + halfHeight) + m[i + 4];
      const reach = Math.abs(m[i]) * halfWidth + Math.abs(m[i + 2]) * halfHeight;
      edges[i + 4] = Math.floor((edges[i] = center - reach) + SNAP);
      edges[i + 6] = Math.floor((edges[i + 2] = center + reach) + SNAP);
    }
    return true;
  }

  /** The left, top, right and bottom of the whole pixels that it takes. */
  get snapped(): Float64Array {
    return this.edges.subarray(4);
  }

  fill(context: CanvasRenderingContext2D, opaque: boolean): void {
    const { edges } = this;
    this.settle(opaque);
    context.resetTransform();
    context.fillRect(edges[0], edges[1], edges[2] - edges[0], edges[3] - edges[1]);
  }

  /** Adds what `fill` would cover to the context's path. */
  trace(context: CanvasRenderingContext2D, opaque: boolean): void {
    this.settle(opaque);
    this.traceSnapped(context, 0);
  }

  /** Adds the whole pixels that it takes to the context's path. */
  traceSnapped(context: CanvasRenderingContext2D, at = 4): void {
    const { edges } = this;
    context.resetTransform();
    context.rect(edges[at], edges[at + 1], edges[at + 2] - edges[at], edges[at + 3] - edges[at + 1]);
  }

  private settle(opaque: boolean): void {
    const { edges } = this;
    for (let i = 0; i < 2; i++) {
      if (edges[i + 2] - edges[i] < THIN) continue;
      edges[i] = opaque ? Math.min(edges[i], edges[i + 4]) : edges[i + 4];
      edges[i + 2] = opaque ? Math.max(edges[i + 2], edges[i + 6]) : edges[i + 6];
    }
  }

  drawImage(
    context: CanvasRenderingContext2D,
    { source, width, height, border }: Omit<Cutout, 'lastUsed'>,
    smooth: boolean,
  ): void {
    const { m, edges } = this;
    // The part of the source to draw.
    let left = border;
    let top = border;
    let right = border + width;
    let bottom = border + height;
    const across = Math.max(edges[6] - edges[4], 1);
    const down = Math.max(edges[7] - edges[5], 1);
    // Which way each of the image's axes points: it may be flipped, or turned by quarters.
    const turned = Math.abs(m[1] * m[2]) > Math.abs(m[0] * m[3]);
    const u = Math.sign(m[turned ? 1 : 0]);
    const v = Math.sign(m[turned ? 2 : 3]);
    const x = edges[4] + ((turned ? v : u) < 0 ? across : 0);
    const y = edges[5] + ((turned ? u : v) < 0 ? down : 0);
    if (turned) context.setTransform(0, u * down, v * across, 0, x, y);
    else context.setTransform(u * across, 0, 0, v * down, x, y);
    if (smooth) {
      const axis = turned ? 1 : 0;
      left = Math.max(left - this.overhang(axis, -u) * width, 0);
      top = Math.max(top - this.overhang(1 - axis, -v) * height, 0);
      right += Math.min(this.overhang(axis, u) * width, border);
      bottom += Math.min(this.overhang(1 - axis, v) * height, border);
    } else {
      const shiftX = tieShift(width, turned ? down : across);
      const shiftY = tieShift(height, turned ? across : down);
      left += shiftX;
      top += shiftY;
      right += Math.min(shiftX, border);
      bottom += Math.min(shiftY, border);
    }
    context.drawImage(source, left, top, right - left, bottom - top, 0, 0, 1, 1);
  }

  /** How far snapping moved the edge on one `side` of an axis outwards, as a share of the item's size. */
  private overhang(axis: number, side: number): number {
    const { edges } = this;
    const size = edges[axis + 2] - edges[axis];
    if (size < THIN) return 0;
    return (side < 0 ? edges[axis] - edges[axis + 4] : edges[axis + 6] - edges[axis + 2]) / size;
  }
}
