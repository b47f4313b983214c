import { Convex, TOUCH } from './convex.js';
import { boundRun, LONG_RUN, nextWithin } from './piece-index.js';
import { BOTTOM, END, LEFT, RIGHT, TOP } from './pieces.js';
import type { Pieces } from './pieces.js';

/** How many ways out of a compound body are tried, besides their sum and the four axes. */
const MAX_CANDIDATES = 12;

const MAX_TOUCHES = 8;

/** One of the two bodies, if its pieces are made only where a test needs them. A `reach` is a box of b's offsets. */
export interface Terrain {
  /** Whether it is body a. */
  readonly isFirst: boolean;
  /** Returns the start of a run with all the pieces that the other body may touch, and sets `end`. */
  near(reach: Float64Array): number;
  readonly end: number;
  /** Whether that run would be all of it. */
  endsWithin(reach: Float64Array): boolean;
  /** Sets the times between which the move is over it, and how long a stretch to ask for at once. */
  planLegs(): void;
  readonly from: number;
  readonly to: number;
  readonly leg: number;
}

/** Exact tests between two bodies, each a run of pieces. Body b is displaced by (`offsetX`, `offsetY`). */
export class NarrowPhase {
  offsetX = 0.5;
  offsetY = 0.5;
  /** For `sweep`: how far b travels from there. */
  moveX = 0.5;
  moveY = 0.5;
  /** Bodies this far apart still count as touching. */
  slack = 0.5;
  /** Up to this depth, `overlap` gives the way out of the deepest piece, and not out of all at once. */
  shallow = 0.5;
  terrain: Terrain | undefined = undefined;
  /** How far to look in a terrain for a way out or for the nearest piece. With no way out, it is this far up. */
  farthest = 0.5;
  /** Results. Moving b by `depth` along the normal separates the two. */
  normalX = 0.5;
  normalY = 0.5;
  depth = 0.5;
  time = 0.5;
  distance = 0.5;
  /** Set by `enters`: the piece of a that was met. */
  piece = 0;
  /** Set by `findTouches`: normal x, y and depth of each. */
  readonly touches = new Float64Array(3 * MAX_TOUCHES);
  /** For long runs: the box round b, the range of its offsets, and the box that is being searched. */
  private readonly bounds = new Float64Array(4);
  private readonly reach = new Float64Array(4);
  private readonly window = new Float64Array(4);
  private longA = false;
  private longB = false;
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
    this.offsetX = this.offsetY = this.slack = this.shallow = 0;
    this.terrain = undefined;
    return this.setRuns(a, aEnd, b, bEnd);
  }

  private setRuns(a: number, aEnd: number, b: number, bEnd: number): this {
    this.a = a;
    this.aEnd = aEnd;
    this.b = b;
    this.bEnd = bEnd;
    this.longA = aEnd - a > LONG_RUN;
    this.longB = bEnd - b > LONG_RUN;
    if (this.longA) boundRun(this.pieces, b, bEnd, this.bounds);
    return this;
  }

  /** Whether either body has more than one piece. */
  get compound(): boolean {
    const { data } = this.pieces;
    return this.terrain !== undefined || data[this.a + END] < this.aEnd || data[this.b + END] < this.bEnd;
  }

  /** Whether they overlap or touch. If so, and `measure` is set, sets the normal and `depth`. */
  overlap(measure: boolean): boolean {
    this.aim(false);
    const { convex, a, aEnd, b, bEnd } = this;
    const { data } = this.pieces;
    if (a === aEnd || b === bEnd) return false;
    const { compound } = this;
    convex.exactWithin = this.slack;
    this.depth = -Infinity;
    this.candidateCount = 0;
    for (let p = this.nextOfA(a); p < aEnd; p = this.nextOfA(data[p + END] | 0)) {
      for (let q = this.nextOfB(b, p); q < bEnd; q = this.nextOfB(data[q + END] | 0, p)) {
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
    if (this.candidateCount > 0 && this.depth > this.shallow) this.findWayOut();
    this.depth = Math.max(this.depth, 0);
    return true;
  }

  /** Whether b meets a as it travels. If so, sets `time` (0 to 1) and the normal. */
  sweep(): boolean {
    return this.travel(false);
  }

  /** Like `sweep`, but for sinking in and not for touching. It also sets `depth`, as it is at that time. */
  enters(): boolean {
    return this.travel(true);
  }

  private travel(sinking: boolean): boolean {
    const { terrain } = this;
    this.time = Infinity;
    if (!terrain) {
      this.aim(true);
      this.meet(sinking);
      return this.time <= 1;
    }
    terrain.planLegs();
    for (let from = terrain.from; from <= terrain.to && this.time > from; from += terrain.leg) {
      this.aim(true, from, Math.min(from + terrain.leg, 1));
      this.meet(sinking);
    }
    return this.time <= 1;
  }

  /** Lowers `time` to that of the first meeting of two pieces. */
  private meet(sinking: boolean): void {
    const { convex } = this;
    const { data } = this.pieces;
    for (let p = this.nextOfA(this.a); p < this.aEnd; p = this.nextOfA(data[p + END] | 0)) {
      for (let q = this.nextOfB(this.b, p); q < this.bEnd; q = this.nextOfB(data[q + END] | 0, p)) {
        if (!(sinking ? convex.enters(p, q) : convex.impact(p, q)) || convex.time >= this.time) continue;
        this.time = convex.time;
        this.takeNormal();
        if (!sinking) continue;
        this.depth = -convex.gap;
        this.piece = p;
      }
    }
  }

  /** Lists in `touches` where pieces face each other within `slack` of touching, and returns how many. */
  findTouches(): number {
    this.aim(false);
    const { convex, touches } = this;
    const { data } = this.pieces;
    // From deep inside, the way out of one piece may lead into the next.
    const least = this.compound ? -this.slack : -Infinity;
    let count = 0;
    convex.exactWithin = this.slack;
    for (let p = this.nextOfA(this.a); p < this.aEnd; p = this.nextOfA(data[p + END] | 0)) {
      for (let q = this.nextOfB(this.b, p); q < this.bEnd; q = this.nextOfB(data[q + END] | 0, p)) {
        if (!convex.near(p, q)) continue;
        convex.separate(p, q);
        if (!(convex.gap <= this.slack && convex.gap >= least) || !convex.faces(p, q)) continue;
        touches[count * 3] = convex.normalX + 0;
        touches[count * 3 + 1] = convex.normalY + 0;
        touches[count * 3 + 2] = -convex.gap;
        if (++count === MAX_TOUCHES) return count;
      }
    }
    return count;
  }

  /** Sets `distance`: 0 if they touch, and infinite if either has no pieces. */
  measureDistance(): void {
    const { terrain } = this;
    if (!terrain) return this.measureRuns();
    for (this.slack = 16; ; this.slack *= 2) {
      this.measureRuns();
      if (Math.min(this.distance, this.farthest) <= this.slack || terrain.endsWithin(this.reach)) return;
    }
  }

  private measureRuns(): void {
    this.aim(false);
    const { convex } = this;
    const { data } = this.pieces;
    convex.exactWithin = this.distance = Infinity;
    for (let p = this.a; p < this.aEnd; p = data[p + END] | 0) {
      for (let q = this.b; q < this.bEnd; q = data[q + END] | 0) {
        convex.separate(p, q);
        this.distance = Math.min(this.distance, Math.max(convex.gap, 0));
      }
    }
  }

  /** Readies a test of the part of the move between two times. It may replace the pieces' array. */
  private aim(moving: boolean, from = 0, to = 1): void {
    const { convex, reach } = this;
    convex.offsetX = this.offsetX;
    convex.offsetY = this.offsetY;
    convex.moveX = moving ? this.moveX : 0;
    convex.moveY = moving ? this.moveY : 0;
    if (!this.longA && !this.longB && !this.terrain) return;
    const margin = this.slack + 1e-3;
    reach[0] = this.offsetX + Math.min(convex.moveX * from, convex.moveX * to) - margin;
    reach[1] = this.offsetY + Math.min(convex.moveY * from, convex.moveY * to) - margin;
    reach[2] = this.offsetX + Math.max(convex.moveX * from, convex.moveX * to) + margin;
    reach[3] = this.offsetY + Math.max(convex.moveY * from, convex.moveY * to) + margin;
    this.fetch();
  }

  private fetch(): void {
    const { terrain } = this;
    if (terrain?.isFirst) this.setRuns(terrain.near(this.reach), terrain.end, this.b, this.bEnd);
    else if (terrain) this.setRuns(this.a, this.aEnd, terrain.near(this.reach), terrain.end);
  }

  /** The first piece of a, from `p` on, that b may reach. */
  private nextOfA(p: number): number {
    if (!this.longA) return p;
    for (let k = 0; k < 4; k++) this.window[k] = this.bounds[k] + this.reach[k];
    return nextWithin(this.pieces, p, this.aEnd, this.window);
  }

  /** The first piece of b, from `q` on, that may reach piece `p`. */
  private nextOfB(q: number, p: number): number {
    if (!this.longB) return q;
    for (let k = 0; k < 4; k++) this.window[k] = this.pieces.data[p + LEFT + k] - this.reach[k ^ 2];
    return nextWithin(this.pieces, q, this.bEnd, this.window);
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
    // A wrong direction may lead through the whole of a long body, so short ways are looked for first.
    const { terrain } = this;
    const farthest = terrain ? this.farthest : Infinity;
    for (let limit = this.longA || this.longB || terrain ? 2 * least + 0.5 : Infinity; ; limit *= 4) {
      this.depth = limit = Math.min(limit, farthest);
      for (let i = 0; i < end && this.depth > least; i += 2) this.tryWayOut(i);
      if (this.depth < limit) return;
      if (!(limit < farthest)) break;
    }
    if (!terrain) return;
    this.normalX = 0;
    this.normalY = terrain.isFirst ? -1 : 1;
  }

  private tryWayOut(candidate: number): void {
    const { convex } = this;
    const x = this.candidates[candidate];
    const y = this.candidates[candidate + 1];
    let pushed = 0;
    if (this.longA || this.longB || this.terrain) {
      const { reach, depth } = this;
      reach[0] = this.offsetX + (x < 0 ? x * depth : 0) - 1e-3;
      reach[1] = this.offsetY + (y < 0 ? y * depth : 0) - 1e-3;
      reach[2] = this.offsetX + (x > 0 ? x * depth : 0) + 1e-3;
      reach[3] = this.offsetY + (y > 0 ? y * depth : 0) + 1e-3;
      this.fetch();
    }
    const { data } = this.pieces;
    for (let stuck = true; stuck;) {
      stuck = false;
      for (let p = this.nextOfA(this.a); p < this.aEnd; p = this.nextOfA(data[p + END] | 0)) {
        for (let q = this.nextOfB(this.b, p); q < this.bEnd; q = this.nextOfB(data[q + END] | 0, p)) {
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
