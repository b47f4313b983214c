import type { ShapeData } from '../../components/shape-data.js';
import { POLYGON } from '../../components/shape.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import { NarrowPhase } from '../../spatial/narrow-phase.js';
import { boundRun, LONG_RUN, nextWithin } from '../../spatial/piece-index.js';
import { BOTTOM, END, farthestVertex, HEADER, LEFT, RADIUS, RIGHT, TOP } from '../../spatial/pieces.js';
import type { Motion } from '../motion.js';
import type { ContactList } from './contact-list.js';

/** A body that is deeper than this in a ledge is passing through it. */
export const INSIDE = 0.01;
/** A surface within 45 degrees of level is a top. A steeper one is a side, unless the piece has no flatter face. */
const TOP_RISE = 0.707;
const STEEPEST_TOP = 0.02;
/** Pieces that come this near to each other are parts of one ledge. */
const SEAM = 1;

/** The solids near each dynamic one, as linked lists. */
interface Neighbours {
  readonly heads: Uint32Array;
  readonly links: Uint32Array;
  otherOf(link: number): number;
}

/**
 * Tests between a ledge, which is a `oneWay` solid, and a dynamic body. A ledge stops only a body that is outside it
 * and enters by its top, so nothing has to remember who is passing through. Each piece counts by itself, so that one
 * group can be many ledges. The tests read the offset and the move of `bodies.narrow`, and leave their results there.
 */
export class Ledges {
  /** Per id, as a displacement: where it began the tick. */
  private readonly origins: Float64Array;
  private readonly narrow: NarrowPhase;
  private readonly up = new Scratch();
  /** The body's offset from the ledge, its move, and a box round both. */
  private readonly from = new Scratch();
  private readonly move = new Scratch();
  private readonly window = new Float64Array(4);
  private id = 0;
  private body = 0;
  private bodyEnd = 0;
  /** Whether the body starts within `INSIDE` of the piece that `isInside` was last asked about. */
  private touching = false;

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly lastContacts: ContactList,
    private readonly neighbours: Neighbours,
  ) {
    this.origins = data.world.arena.take(Float64Array, 2);
    this.narrow = new NarrowPhase(bodies.pieces);
  }

  includes(a: number, b: number): boolean {
    return this.bodies.isLedge(a) || this.bodies.isLedge(b);
  }

  /** Notes where a pair began the tick, before responses change the velocities that this is judged by. */
  note(a: number, b: number): void {
    const { bodies, origins } = this;
    for (let side = 0, id = a; side < 2; side++, id = b) {
      bodies.wayOf(id);
      origins[id * 2] = -bodies.path.x;
      origins[id * 2 + 1] = -bodies.path.y;
    }
  }

  /** Whether the body has come through the top since the tick began. If so, `depth` is how far. */
  catches(ledge: number, id: number): boolean {
    const { origins } = this;
    const { narrow } = this.bodies;
    const { offsetX, offsetY } = narrow;
    const moveX = offsetX - (narrow.offsetX = origins[id * 2] - origins[ledge * 2]);
    const moveY = offsetY - (narrow.offsetY = origins[id * 2 + 1] - origins[ledge * 2 + 1]);
    narrow.moveX = moveX;
    narrow.moveY = moveY;
    if (this.stillHolds(ledge, id)) narrow.time = 0;
    else if (!this.enters(ledge, id)) return false;
    narrow.depth -= (moveX * narrow.normalX + moveY * narrow.normalY) * (1 - narrow.time);
    return true;
  }

  /** Whether a body that the ledge held in the last tick has sunk in without moving, as when either of them turns. */
  stillHolds(ledge: number, id: number, up = this.worldUp()): boolean {
    const { bodies } = this;
    const { narrow } = bodies;
    const piece = bodies.build(ledge);
    if (piece === bodies.builtEnd || bodies.pieces.data[piece + END] < bodies.builtEnd) return false;
    if (!this.lastContacts.includes(Math.min(ledge, id), Math.max(ledge, id))) return false;
    if (!narrow.overlap(true) || narrow.depth <= INSIDE) return false;
    return narrow.normalX * up.x + narrow.normalY * up.y >= TOP_RISE;
  }

  /** Whether the body rests on the top. Either of the two may be the ledge. */
  touches(a: number, b: number): boolean {
    const { narrow } = this.bodies;
    const up = this.worldUp();
    const reach = (this.bodies.isLedge(a) ? -4 : 4) * SKIN;
    narrow.moveX = up.x * reach;
    narrow.moveY = up.y * reach;
    if (!this.enters(a, b)) return false;
    narrow.depth += (narrow.moveX * narrow.normalX + narrow.moveY * narrow.normalY) * narrow.time;
    return true;
  }

  /** Like the narrow phase's `enters`, but only by the top. Either of the two may be the ledge. */
  enters(a: number, b: number, up = this.worldUp()): boolean {
    const { bodies, narrow, from, move, window } = this;
    const result = bodies.narrow;
    const sign = bodies.isLedge(a) ? 1 : -1;
    const ledge = sign === 1 ? a : b;
    from.set(result.offsetX * sign, result.offsetY * sign);
    move.set(result.moveX * sign, result.moveY * sign);
    this.up.set(up.x, up.y);
    this.body = bodies.build((this.id = sign === 1 ? b : a));
    this.bodyEnd = bodies.builtEnd;
    const start = bodies.build(ledge);
    const end = bodies.builtEnd;
    boundRun(bodies.pieces, this.body, this.bodyEnd, window);
    window[0] += from.x + Math.min(move.x, 0) - INSIDE;
    window[1] += from.y + Math.min(move.y, 0) - INSIDE;
    window[2] += from.x + Math.max(move.x, 0) + INSIDE;
    window[3] += from.y + Math.max(move.y, 0) + INSIDE;
    // The pieces of a polygon have tops that are inside it.
    const whole = this.data.shape.kind[ledge] === POLYGON;
    result.time = Infinity;
    for (
      let p = this.next(start, start, end);
      p < end;
      p = this.next(bodies.pieces.data[p + END] | 0, start, end)
    ) {
      if (this.isInside(p)) {
        if (whole) return false;
        continue;
      }
      if (!narrow.enters() || narrow.time >= result.time) continue;
      const { time, depth, normalX, normalY } = narrow;
      if (!this.isTop(p)) continue;
      result.time = time;
      result.depth = depth;
      result.normalX = normalX * sign + 0;
      result.normalY = normalY * sign + 0;
    }
    return result.time <= 1;
  }

  /** The first piece from `p` on, of the run from `start` to `end`, that the body may reach. */
  private next(p: number, start: number, end: number): number {
    return end - start > LONG_RUN ? nextWithin(this.bodies.pieces, p, end, this.window) : p;
  }

  private worldUp(): Scratch {
    this.motion.findUp(this.up);
    return this.up;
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
    const { normalX, normalY } = this.narrow;
    const rise = normalX * up.x + normalY * up.y;
    let flattest = -1;
    let onFace = false;
    for (let i = p + HEADER; i < data[p + END] && data[p + END] > p + HEADER + 4; i += 4) {
      const faceRise = data[i + 2] * up.x + data[i + 3] * up.y;
      if (faceRise > flattest) flattest = faceRise;
      onFace ||= data[i + 2] * normalX + data[i + 3] * normalY > 1 - 1e-9;
    }
    const least = flattest > 0 ? Math.max(Math.min(flattest - 1e-6, TOP_RISE), STEEPEST_TOP) : TOP_RISE;
    if (rise < least || !this.isAllAbove(p)) return false;
    return onFace || ((this.touching || move.x * up.x + move.y * up.y < 0) && !this.isSeam(p));
  }

  /** A body of several pieces does not hang by its head. */
  private isAllAbove(p: number): boolean {
    const { from, move } = this;
    const { data } = this.bodies.pieces;
    const { normalX, normalY, time } = this.narrow;
    const top = farthestVertex(data, p, normalX, normalY);
    const x = from.x + move.x * time - data[top];
    const y = from.y + move.y * time - data[top + 1];
    for (let q = this.body; q < this.bodyEnd; q = data[q + END] | 0) {
      const low = farthestVertex(data, q, -normalX, -normalY);
      const height = (data[low] + x) * normalX + (data[low + 1] + y) * normalY;
      if (height - data[p + RADIUS] - data[q + RADIUS] < -2 * INSIDE) return false;
    }
    return true;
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
      if (!bodies.isLedge(neighbours.otherOf(link))) continue;
      const start = bodies.build(neighbours.otherOf(link));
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
