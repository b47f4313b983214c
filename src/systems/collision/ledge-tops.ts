import type { ShapeData } from '../../components/shape-data.js';
import { POLYGON } from '../../components/shape.js';
import type { Point } from '../../math/types.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import { NarrowPhase } from '../../spatial/narrow-phase.js';
import { boundRun, LONG_RUN, nextWithin } from '../../spatial/piece-index.js';
import { BOTTOM, END, farthestVertex, HEADER, LEFT, RADIUS, RIGHT, TOP } from '../../spatial/pieces.js';
import type { ContactList } from './contact-list.js';

/** A body that is deeper than this in a ledge is passing through it. */
export const INSIDE = 0.01;
/**
 * A surface within 45 degrees of level is a top. A steeper one is a side, unless it is the main face of its piece as
 * seen from above, or the body falls on it steeply.
 */
export const TOP_RISE = 0.707;
const STEEPEST_RISE = 0.02;
/** Pieces that come this near to each other are parts of one ledge. */
const SEAM = 1;

/** The solids near each dynamic one, as linked lists. */
export interface Neighbours {
  readonly heads: Uint32Array;
  readonly links: Uint32Array;
  otherOf(link: number): number;
}

/** Finds where a body's move enters a one-way solid by its top. Each piece counts by itself, so one group can be many ledges. */
export class LedgeTops {
  private readonly narrow: NarrowPhase;
  private readonly up = new Scratch();
  /** The body's offset from the ledge, its move, and a box round both. */
  private readonly from = new Scratch();
  private readonly move = new Scratch();
  private readonly window = new Float64Array(4);
  private ledge = 0;
  private id = 0;
  private body = 0;
  private bodyEnd = 0;
  /** Whether the body starts within `INSIDE` of the piece that `isInside` was last asked about. */
  private touching = false;

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
    private readonly lastContacts: ContactList,
    private readonly neighbours: Neighbours,
  ) {
    this.narrow = new NarrowPhase(bodies.pieces);
  }

  /**
   * Like the narrow phase's `enters`, but only by the top. Either of the two may be the ledge. Of several tops it gives
   * the first, or else the one that the body ends `deepest` in.
   */
  enters(a: number, b: number, up: Point, deepest = false): boolean {
    const { bodies, narrow, from, move, window } = this;
    const result = bodies.narrow;
    const sign = bodies.hasLedges(a) ? 1 : -1;
    const ledge = (this.ledge = sign === 1 ? a : b);
    from.set(result.offsetX * sign, result.offsetY * sign);
    move.set(result.moveX * sign, result.moveY * sign);
    this.up.set(up.x, up.y);
    this.body = bodies.build((this.id = sign === 1 ? b : a));
    this.bodyEnd = bodies.builtEnd;
    boundRun(bodies.pieces, this.body, this.bodyEnd, window);
    window[0] += from.x + Math.min(move.x, 0) - INSIDE;
    window[1] += from.y + Math.min(move.y, 0) - INSIDE;
    window[2] += from.x + Math.max(move.x, 0) + INSIDE;
    window[3] += from.y + Math.max(move.y, 0) + INSIDE;
    const start = this.build(ledge);
    const end = bodies.builtEnd;
    // The pieces of a polygon have tops that are inside it.
    const whole = this.data.shape.kind[ledge] === POLYGON;
    result.time = Infinity;
    let best = Infinity;
    for (
      let p = this.next(start, start, end);
      p < end;
      p = this.next(bodies.pieces.data[p + END] | 0, start, end)
    ) {
      if (this.isInside(p)) {
        if (whole) return false;
        continue;
      }
      if (!narrow.enters()) continue;
      const { time, depth, normalX, normalY } = narrow;
      const rank = deepest ? (move.x * normalX + move.y * normalY) * (1 - time) - depth : time;
      if (rank >= best || !this.isTop(p)) continue;
      best = rank;
      result.piece = p;
      result.time = time;
      result.depth = depth;
      result.normalX = normalX * sign + 0;
      result.normalY = normalY * sign + 0;
    }
    return result.time <= 1;
  }

  /** Like that of `bodies`, but of a terrain it gives only the ledges that the body may reach. */
  private build(ledge: number): number {
    const { bodies } = this;
    if (!bodies.windows?.has(ledge)) return bodies.build(ledge);
    const start = bodies.windows.ledgesOf(ledge, this.window);
    bodies.builtEnd = bodies.windows.end;
    return start;
  }

  /** The first piece from `p` on, of the run from `start` to `end`, that the body may reach. */
  private next(p: number, start: number, end: number): number {
    return end - start > LONG_RUN ? nextWithin(this.bodies.pieces, p, end, this.window) : p;
  }

  /** Leaves the narrow phase set to the piece and the body's move. */
  private isInside(p: number): boolean {
    const { from, move } = this;
    const narrow = this.narrow.select(p, this.bodies.pieces.data[p + END] | 0, this.body, this.bodyEnd);
    narrow.offsetX = from.x;
    narrow.offsetY = from.y;
    narrow.moveX = move.x;
    narrow.moveY = move.y;
    narrow.slack = INSIDE;
    this.touching = narrow.overlap(true);
    return this.touching && narrow.depth > INSIDE;
  }

  /** Whether the body has met the piece from above. */
  private isTop(p: number): boolean {
    const { up, move } = this;
    const { data } = this.bodies.pieces;
    const { normalX, normalY, time, depth } = this.narrow;
    const rise = normalX * up.x + normalY * up.y;
    const fall = -(move.x * up.x + move.y * up.y);
    const first = p + HEADER;
    const end = data[p + END] | 0;
    // Seen from above: how many faces it has, and the widths of the one that was met and of the widest.
    let faces = 0;
    let met = 0;
    let widest = 0;
    for (let i = end - 4, next = first; next < end && end > first + 4; i = next, next += 4) {
      if (!(data[i + 2] * up.x + data[i + 3] * up.y > 1e-9)) continue;
      const width = Math.abs((data[next] - data[i]) * up.y - (data[next + 1] - data[i + 1]) * up.x);
      faces++;
      widest = Math.max(widest, width);
      if (data[i + 2] * normalX + data[i + 3] * normalY > 1 - 1e-9) met = width;
    }
    const steeply = fall > Math.abs(move.x * up.y - move.y * up.x);
    if (rise < (steeply || (met > 0 && met > widest - 1e-6) ? STEEPEST_RISE : TOP_RISE)) return false;
    // A body of several pieces does not hang by its head.
    if (this.heightOver(p, normalX, normalY, time) < -2 * INSIDE) return false;
    if (met > 0) return true;
    // A body that is a little way into a corner has come from the side, unless the ledge was holding it.
    const fromSide = fall <= 0 || depth > 2 * SKIN || (!steeply && faces === 1 && this.isBeside(p));
    return (!fromSide || (this.touching && this.wasHeld(this.ledge, this.id))) && !this.isSeam(p);
  }

  /** Whether the piece has a level top, and the body starts lower than that. */
  private isBeside(p: number): boolean {
    const { up } = this;
    const { data } = this.bodies.pieces;
    const face = this.faceNearest(p, up.x, up.y);
    const level = data[face + 2] * up.x + data[face + 3] * up.y > 1 - 1e-9;
    return level && this.heightOver(p, up.x, up.y, 0) < -INSIDE;
  }

  /** A round body that slides onto a piece meets its corner first. Taking the face in its place leaves no bump at a seam. */
  preferFace(): void {
    const { move, up } = this;
    const { narrow, pieces } = this.bodies;
    const { piece } = narrow;
    const face = this.faceNearest(piece, narrow.normalX, narrow.normalY);
    if (face === 0) return;
    const x = pieces.data[face + 2];
    const y = pieces.data[face + 3];
    const opposes = move.x * (narrow.normalX - x) + move.y * (narrow.normalY - y) < 0;
    if (!opposes || x * up.x + y * up.y < TOP_RISE || this.heightOver(piece, x, y, 0) < -INSIDE) return;
    narrow.depth = -this.heightOver(piece, x, y, narrow.time);
    narrow.normalX = x + 0;
    narrow.normalY = y + 0;
  }

  /** The offset of the face whose normal is most like a direction, or 0 for a circle. */
  private faceNearest(p: number, x: number, y: number): number {
    const { data } = this.bodies.pieces;
    let face = 0;
    for (let i = p + HEADER, most = 0; i < data[p + END] && data[p + END] > p + HEADER + 4; i += 4) {
      if (!(data[i + 2] * x + data[i + 3] * y > most)) continue;
      most = data[i + 2] * x + data[i + 3] * y;
      face = i;
    }
    return face;
  }

  /** How far all of the body is beyond the piece in a direction, at a time in its move. */
  private heightOver(p: number, x: number, y: number, time: number): number {
    const { from, move } = this;
    const { data } = this.bodies.pieces;
    const top = farthestVertex(data, p, x, y);
    let least = Infinity;
    for (let q = this.body; q < this.bodyEnd; q = data[q + END] | 0) {
      const low = farthestVertex(data, q, -x, -y);
      least = Math.min(
        least,
        (data[low] - data[top]) * x + (data[low + 1] - data[top + 1]) * y - data[q + RADIUS],
      );
    }
    return least - data[p + RADIUS] + (from.x + move.x * time) * x + (from.y + move.y * time) * y;
  }

  /** Whether the two were in contact in the last tick. */
  wasHeld(ledge: number, id: number): boolean {
    return this.lastContacts.includes(Math.min(ledge, id), Math.max(ledge, id));
  }

  /** Whether the corner that the body has met is shared with a ledge that it is passing through. */
  private isSeam(p: number): boolean {
    const { bodies, neighbours } = this;
    const { pieces } = bodies;
    const corner = farthestVertex(pieces.data, p, this.narrow.normalX, this.narrow.normalY);
    const x = pieces.data[corner];
    const y = pieces.data[corner + 1];
    const near = SEAM + pieces.data[p + RADIUS];
    for (let link = neighbours.heads[this.id]; link !== 0; link = neighbours.links[link]) {
      if (!bodies.hasLedges(neighbours.otherOf(link))) continue;
      const start = this.build(neighbours.otherOf(link));
      const end = bodies.builtEnd;
      const { data } = pieces;
      for (let q = this.next(start, start, end); q < end; q = this.next(data[q + END] | 0, start, end)) {
        const gap = Math.max(
          data[q + LEFT] - x,
          x - data[q + RIGHT],
          data[q + TOP] - y,
          y - data[q + BOTTOM],
        );
        if (gap <= near && this.isInside(q)) return true;
      }
    }
    return false;
  }
}
