import { nearestAlong } from './hit-test.js';
import { BOTTOM, END, HEADER, LEFT, RADIUS, RIGHT, TOP } from './pieces.js';
import type { Pieces } from './pieces.js';

/** Gaps and depths below this, plus a little for large coordinates, are rounding error. */
export const TOUCH = 1e-9;

/** How far one solid may sink into another before it has entered it. Anything less is sliding along it. */
export const SKIN = 1e-4;

/** Tests between two convex pieces p and q, where q is displaced by (`offsetX`, `offsetY`). */
export class Convex {
  offsetX = 0.5;
  offsetY = 0.5;
  /** For `impact`: how far q travels. */
  moveX = 0.5;
  moveY = 0.5;
  /** Results: the distance between them, negative when they overlap, and its direction from p to q. */
  gap = 0.5;
  normalX = 0.5;
  normalY = 0.5;
  time = 0.5;
  /** Beyond this distance `separate` may give a lower bound, which is cheaper. */
  exactWithin = 0.5;

  constructor(private readonly pieces: Pieces) {}

  /** Whether their boxes come within `exactWithin`. */
  near(p: number, q: number): boolean {
    const { data } = this.pieces;
    const { offsetX, offsetY } = this;
    const margin = this.exactWithin + 1e-6;
    return (
      data[p + LEFT] <= data[q + RIGHT] + offsetX + margin &&
      data[q + LEFT] + offsetX <= data[p + RIGHT] + margin &&
      data[p + TOP] <= data[q + BOTTOM] + offsetY + margin &&
      data[q + TOP] + offsetY <= data[p + BOTTOM] + margin
    );
  }

  /** Sets `gap` and the normal, by separating axes and, where corners may be nearest, by nearest points. */
  separate(p: number, q: number): void {
    const { data } = this.pieces;
    const radii = data[p + RADIUS] + data[q + RADIUS];
    this.gap = -Infinity;
    this.tryFaces(p, q, 1);
    if (this.gap <= radii + this.exactWithin) this.tryFaces(q, p, -1);
    if (this.gap === -Infinity || (this.gap > 0 && this.gap <= radii + this.exactWithin)) {
      if (this.gap === -Infinity) {
        // Coincident centres have no direction; any fixed one will do.
        this.normalX = 1;
        this.normalY = 0;
      }
      this.gap = Infinity;
      this.tryCorners(p, q, 1);
      if (data[q + END] > q + HEADER + 4) this.tryCorners(q, p, -1);
      this.gap = Math.sqrt(this.gap);
    }
    this.gap -= radii;
  }

  /**
   * Whether q meets p as it travels; sets `time` (0 to 1) and the normal. Each round moves q up to the plane
   * that separates the two, which can never be too far.
   */
  impact(p: number, q: number): boolean {
    const { offsetX, offsetY, moveX, moveY } = this;
    const { data } = this.pieces;
    const touch =
      TOUCH +
      (Math.abs(data[p + LEFT]) + Math.abs(data[p + TOP]) + Math.abs(moveX) + Math.abs(moveY)) * 1e-15;
    const rounded = data[p + RADIUS] + data[q + RADIUS] > 0;
    let hit = false;
    this.time = 0;
    for (let round = 0; round < 64; round++) {
      const { normalX, normalY } = this;
      this.offsetX = offsetX + moveX * this.time;
      this.offsetY = offsetY + moveY * this.time;
      // Circles need the true direction; between corners, any separating face serves.
      this.exactWithin = rounded ? 1e300 : touch;
      this.separate(p, q);
      if (this.gap <= touch) {
        if (round > 0 && !rounded) {
          // At a touch several faces tie, and the one that it came towards is the right one.
          this.normalX = normalX;
          this.normalY = normalY;
        }
        hit = true;
        break;
      }
      const closing = -(moveX * this.normalX + moveY * this.normalY);
      if (closing <= 0 || this.gap - touch > closing * (1 - this.time)) break;
      this.time = Math.min(this.time + this.gap / closing, 1);
    }
    this.offsetX = offsetX;
    this.offsetY = offsetY;
    return hit;
  }

  /**
   * Like `impact`, but q must sink in by `SKIN`, or deeper than it starts, so that it slides along a face and past
   * a seam. The gap is a convex function of time, so these steps of Newton's method never go too far.
   */
  enters(p: number, q: number): boolean {
    const { offsetX, offsetY, moveX, moveY } = this;
    const { data } = this.pieces;
    let hit = false;
    this.time = 0;
    this.exactWithin = data[p + RADIUS] + data[q + RADIUS] > 0 ? 1e300 : 0;
    for (let round = 0; round < 64; round++) {
      this.offsetX = offsetX + moveX * this.time;
      this.offsetY = offsetY + moveY * this.time;
      this.separate(p, q);
      const closing = -(moveX * this.normalX + moveY * this.normalY);
      if (!(closing > 1e-9) || this.gap + SKIN > closing * (1 - this.time)) break;
      hit = this.gap < -0.9 * SKIN;
      if (hit) break;
      this.time += (this.gap + SKIN) / closing;
    }
    this.offsetX = offsetX;
    this.offsetY = offsetY;
    return hit;
  }

  /** After `separate`: whether they face each other, and do not merely meet corner to corner. */
  faces(p: number, q: number): boolean {
    const { data } = this.pieces;
    if (data[p + RADIUS] + data[q + RADIUS] > 0) return true;
    const { offsetX, offsetY, normalX, normalY, gap } = this;
    this.offsetX -= normalX * (gap + 10 * SKIN);
    this.offsetY -= normalY * (gap + 10 * SKIN);
    this.separate(p, q);
    const facing = this.gap < -5 * SKIN;
    this.offsetX = offsetX;
    this.offsetY = offsetY;
    this.normalX = normalX;
    this.normalY = normalY;
    this.gap = gap;
    return facing;
  }

  /** Raises `gap` to the best separation by a face of `a`. `sign` is 1 when `a` is p. */
  private tryFaces(a: number, b: number, sign: number): void {
    const { data } = this.pieces;
    const endA = data[a + END] | 0;
    const endB = data[b + END] | 0;
    if (endA === a + HEADER + 4) return;
    const enough = data[a + RADIUS] + data[b + RADIUS] + this.exactWithin;
    for (let i = a + HEADER; i < endA; i += 4) {
      const x = data[i] - this.offsetX * sign;
      const y = data[i + 1] - this.offsetY * sign;
      const nx = data[i + 2];
      const ny = data[i + 3];
      if (nx !== nx) continue;
      let least = Infinity;
      for (let j = b + HEADER; j < endB; j += 4) {
        const distance = (data[j] - x) * nx + (data[j + 1] - y) * ny;
        if (distance < least) least = distance;
      }
      if (least <= this.gap) continue;
      this.gap = least;
      this.normalX = nx * sign;
      this.normalY = ny * sign;
      if (least > enough) return;
    }
  }

  /** Lowers `gap` to the least squared distance from an edge of `a` to a vertex of `b`. */
  private tryCorners(a: number, b: number, sign: number): void {
    const { data } = this.pieces;
    const endA = data[a + END] | 0;
    const endB = data[b + END] | 0;
    for (let j = b + HEADER; j < endB; j += 4) {
      const x = data[j] + this.offsetX * sign;
      const y = data[j + 1] + this.offsetY * sign;
      for (let i = endA - 4, next = a + HEADER; next < endA; i = next, next += 4) {
        const t = nearestAlong(x, y, data[i], data[i + 1], data[next], data[next + 1]);
        const dx = x - data[i] - (data[next] - data[i]) * t;
        const dy = y - data[i + 1] - (data[next + 1] - data[i + 1]) * t;
        const squared = dx * dx + dy * dy;
        if (squared >= this.gap) continue;
        this.gap = squared;
        if (squared < 1e-18) continue;
        const length = Math.sqrt(squared) * sign;
        // Facing an edge, its own normal is exact where the quotient would not be.
        const facing = t > 0 && t < 1 && dx * data[i + 2] + dy * data[i + 3] > 0;
        this.normalX = facing ? data[i + 2] * sign : dx / length;
        this.normalY = facing ? data[i + 3] * sign : dy / length;
      }
    }
  }
}
