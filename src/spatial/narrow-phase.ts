import { Convex, TOUCH } from './convex.js';
import { BOTTOM, END, LEFT, RIGHT, TOP } from './pieces.js';
import type { Pieces } from './pieces.js';

/** How many ways out of a compound body are tried, besides their sum and the four axes. */
const MAX_CANDIDATES = 12;

/** Exact tests between two bodies, each a run of pieces. Body b is displaced by (`offsetX`, `offsetY`). */
export class NarrowPhase {
  offsetX = 0.5;
  offsetY = 0.5;
  /** For `sweep`: how far b travels from there. */
  moveX = 0.5;
  moveY = 0.5;
  /** Bodies this far apart still count as touching. */
  slack = 0.5;
  /** Results. Moving b by `depth` along the normal separates the two. */
  normalX = 0.5;
  normalY = 0.5;
  depth = 0.5;
  time = 0.5;
  distance = 0.5;
  private a = 0;
  private aEnd = 0;
  private b = 0;
  private bEnd = 0;
  private readonly convex: Convex;
  private readonly candidates = new Float64Array(2 * (MAX_CANDIDATES + 5));
  private candidateCount = 0;

  constructor(private readonly pieces: Pieces) {
    this.convex = new Convex(pieces);
  }

  /** Chooses the bodies, with no offset and no slack. */
  select(a: number, aEnd: number, b: number, bEnd: number): this {
    this.a = a;
    this.aEnd = aEnd;
    this.b = b;
    this.bEnd = bEnd;
    this.offsetX = this.offsetY = this.slack = 0;
    return this;
  }

  /** Whether they overlap or touch. If so, and `measure` is set, sets the normal and `depth`. */
  overlap(measure: boolean): boolean {
    const { convex, a, aEnd, b, bEnd } = this;
    const { data } = this.pieces;
    if (a === aEnd || b === bEnd) return false;
    const compound = data[a + END] < aEnd || data[b + END] < bEnd;
    this.aim();
    convex.exactWithin = this.slack;
    this.depth = -Infinity;
    this.candidateCount = 0;
    for (let p = a; p < aEnd; p = data[p + END] | 0) {
      for (let q = b; q < bEnd; q = data[q + END] | 0) {
        if (compound && !convex.near(p, q)) continue;
        convex.separate(p, q);
        if (!(convex.gap <= this.slack)) continue;
        if (!measure) return true;
        if (compound && convex.gap < -TOUCH) this.propose();
        if (-convex.gap <= this.depth) continue;
        this.depth = -convex.gap;
        this.takeNormal();
      }
    }
    if (this.depth === -Infinity) return false;
    if (this.candidateCount > 0) this.findWayOut();
    this.depth = Math.max(this.depth, 0);
    return true;
  }

  /** Whether b meets a as it travels. If so, sets `time` (0 to 1) and the normal. */
  sweep(): boolean {
    const { convex } = this;
    const { data } = this.pieces;
    this.aim();
    convex.moveX = this.moveX;
    convex.moveY = this.moveY;
    this.time = Infinity;
    for (let p = this.a; p < this.aEnd; p = data[p + END] | 0) {
      for (let q = this.b; q < this.bEnd; q = data[q + END] | 0) {
        if (!convex.impact(p, q) || convex.time >= this.time) continue;
        this.time = convex.time;
        this.takeNormal();
      }
    }
    return this.time <= 1;
  }

  /** Sets `distance`: 0 if they touch, and infinite if either has no pieces. */
  measureDistance(): void {
    const { convex } = this;
    const { data } = this.pieces;
    this.aim();
    convex.exactWithin = this.distance = Infinity;
    for (let p = this.a; p < this.aEnd; p = data[p + END] | 0) {
      for (let q = this.b; q < this.bEnd; q = data[q + END] | 0) {
        convex.separate(p, q);
        this.distance = Math.min(this.distance, Math.max(convex.gap, 0));
      }
    }
  }

  private aim(): void {
    this.convex.offsetX = this.offsetX;
    this.convex.offsetY = this.offsetY;
  }

  private takeNormal(): void {
    this.normalX = this.convex.normalX + 0;
    this.normalY = this.convex.normalY + 0;
  }

  private propose(): void {
    const { candidates, convex } = this;
    for (let i = 0; i < this.candidateCount * 2; i += 2) {
      if (candidates[i] * convex.normalX + candidates[i + 1] * convex.normalY > 1 - 1e-9) return;
    }
    if (this.candidateCount === MAX_CANDIDATES) return;
    candidates[this.candidateCount * 2] = convex.normalX;
    candidates[this.candidateCount++ * 2 + 1] = convex.normalY;
  }

  /** The shortest way out of one piece may lead into the next, so each likely direction is followed to its end. */
  private findWayOut(): void {
    const { candidates } = this;
    let end = this.candidateCount * 2;
    let sumX = 0;
    let sumY = 0;
    for (let i = 0; i < end; i += 2) {
      sumX += candidates[i];
      sumY += candidates[i + 1];
    }
    const length = Math.sqrt(sumX * sumX + sumY * sumY);
    if (end > 2 && length > 1e-6) {
      candidates[end++] = sumX / length;
      candidates[end++] = sumY / length;
    }
    for (let k = 0; k < 4; k++) {
      candidates[end++] = k < 2 ? 0 : 5 - 2 * k;
      candidates[end++] = k < 2 ? 1 - 2 * k : 0;
    }
    // No way out is shorter than the way out of the deepest piece.
    const least = this.depth + 1e-7;
    this.depth = Infinity;
    for (let i = 0; i < end && this.depth > least; i += 2) this.tryWayOut(i);
  }

  private tryWayOut(candidate: number): void {
    const { convex } = this;
    const { data } = this.pieces;
    const x = this.candidates[candidate];
    const y = this.candidates[candidate + 1];
    let pushed = 0;
    for (let stuck = true; stuck;) {
      stuck = false;
      for (let p = this.a; p < this.aEnd; p = data[p + END] | 0) {
        for (let q = this.b; q < this.bEnd; q = data[q + END] | 0) {
          // It looks a little ahead, since the next link of a chain only touches where the last one ends.
          const probe = pushed === 0 ? 0 : pushed + 1e-5;
          convex.offsetX = this.offsetX + x * probe;
          convex.offsetY = this.offsetY + y * probe;
          convex.exactWithin = 0;
          if (!convex.near(p, q)) continue;
          convex.separate(p, q);
          if (!(convex.gap < -1e-7 - Math.abs(data[p + LEFT]) * 1e-14 - Math.abs(data[p + TOP]) * 1e-14))
            continue;
          // Where q leaves p is where it would first meet p, coming back from far away.
          const far = 1 + 2 * (this.girth(p) + this.girth(q));
          const depth = -convex.gap;
          convex.offsetX -= convex.moveX = -x * far;
          convex.offsetY -= convex.moveY = -y * far;
          pushed = probe + Math.max(convex.impact(p, q) ? far * (1 - convex.time) : 0, depth);
          if (pushed >= this.depth) return;
          stuck = true;
        }
      }
    }
    this.depth = pushed;
    this.normalX = x + 0;
    this.normalY = y + 0;
  }

  private girth(piece: number): number {
    const { data } = this.pieces;
    return data[piece + RIGHT] - data[piece + LEFT] + (data[piece + BOTTOM] - data[piece + TOP]);
  }
}
