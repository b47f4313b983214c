import type { ShapeData } from '../../components/shape-data.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import { Scratch } from '../../spatial/matrix.js';
import { END } from '../../spatial/pieces.js';
import type { Motion } from '../motion.js';
import type { ContactList } from './contact-list.js';
import { Growth } from './growth.js';
import { INSIDE, LedgeTops, TOP_RISE } from './ledge-tops.js';
import type { Neighbours } from './ledge-tops.js';

/** The rise in a unit across, of the steepest ledge that holds a body that grows wider. */
const STEEPEST_SLANT = 2;

/**
 * Tests between a ledge, which is a `oneWay` solid, and a dynamic body. A ledge stops only a body that is outside it
 * and enters by its top, so nothing has to remember who is passing through. The tests read the offset and the move of
 * `bodies.narrow`, and leave their results there.
 */
export class Ledges {
  readonly growth: Growth | undefined;
  /** Per id, as a displacement: where it began the tick. */
  private readonly origins: Float64Array;
  private readonly tops: LedgeTops;
  private readonly up = new Scratch();

  constructor(
    data: ShapeData,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    lastContacts: ContactList,
    neighbours: Neighbours,
  ) {
    this.origins = data.world.arena.take(Float64Array, 2);
    this.tops = new LedgeTops(data, bodies, lastContacts, neighbours);
    this.growth = data.world.rules.walkersKeepFooting ? new Growth(data, bodies) : undefined;
  }

  includes(a: number, b: number): boolean {
    return this.bodies.isLedge(a) || this.bodies.isLedge(b);
  }

  /** Whether either is a ledge, or a terrain that has some. */
  areAmong(a: number, b: number): boolean {
    return this.bodies.hasLedges(a) || this.bodies.hasLedges(b);
  }

  /** Like the narrow phase's `enters`, for any two solids: a ledge counts by its top, and a terrain by what is met first. */
  stops(a: number, b: number): boolean {
    const { narrow } = this.bodies;
    if (!this.areAmong(a, b)) return narrow.enters();
    if (this.includes(a, b) || !narrow.enters()) return this.enters(a, b);
    const { time, depth, normalX, normalY } = narrow;
    if (this.enters(a, b) && narrow.time < time) return true;
    narrow.time = time;
    narrow.depth = depth;
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    return true;
  }

  /** Notes where a pair began the tick, before responses change the velocities that this is judged by. */
  note(a: number, b: number): void {
    const { bodies, origins } = this;
    for (let side = 0, id = a; side < 2; side++, id = b) {
      if (bodies.isDynamic(id)) this.growth?.watch(id);
      bodies.motion.wayOf(id);
      origins[id * 2] = -bodies.path.x;
      origins[id * 2 + 1] = -bodies.path.y;
    }
  }

  /** Whether the body has come through the top since the tick began. If so, `depth` is how far. */
  catches(ledge: number, id: number, deepest = false): boolean {
    const { origins } = this;
    const { narrow } = this.bodies;
    const { offsetX, offsetY } = narrow;
    narrow.offsetX = origins[id * 2] - origins[ledge * 2];
    narrow.offsetY = origins[id * 2 + 1] - origins[ledge * 2 + 1];
    narrow.moveX = offsetX - narrow.offsetX;
    narrow.moveY = offsetY - narrow.offsetY;
    if (this.hasGrownInto(ledge, id) || this.hasSunk(ledge, id)) narrow.time = 0;
    else if (this.tops.enters(ledge, id, this.worldUp(), deepest)) this.tops.preferFace();
    else return false;
    narrow.depth -= (narrow.moveX * narrow.normalX + narrow.moveY * narrow.normalY) * (1 - narrow.time);
    return true;
  }

  /**
   * Whether the body has grown through a top since the last tick. Its feet are taken to have moved there from where
   * they were, so the pieces that it was passing through let it be. It sets the normal and `depth`.
   */
  hasGrownInto(ledge: number, id: number, up = this.worldUp()): boolean {
    const { growth } = this;
    if (!growth?.measure(id)) return false;
    const { narrow } = this.bodies;
    const { offsetX, offsetY, moveX, moveY } = narrow;
    const sideways = Math.max(growth.towards(up.y, -up.x), growth.towards(-up.y, up.x));
    let found = false;
    // On a slope, growing sideways takes it in too. From that much higher it may first meet a ledge that it was inside.
    for (let slant = sideways > 0 ? 1 : 0; slant >= 0 && !found; slant--) {
      const lift = growth.towards(-up.x, -up.y) + slant * STEEPEST_SLANT * sideways + INSIDE;
      narrow.offsetX = offsetX - (narrow.moveX = -up.x * lift);
      narrow.offsetY = offsetY - (narrow.moveY = -up.y * lift);
      if (!this.enters(ledge, id, up)) continue;
      narrow.depth += lift * (up.x * narrow.normalX + up.y * narrow.normalY) * (1 - narrow.time);
      const most = growth.towards(-narrow.normalX, -narrow.normalY) + INSIDE;
      found = narrow.depth > INSIDE && narrow.depth <= most;
    }
    narrow.offsetX = offsetX;
    narrow.offsetY = offsetY;
    narrow.moveX = moveX;
    narrow.moveY = moveY;
    return found;
  }

  /** Whether the body is in the top only because one of the two has turned or grown. It sets the normal and `depth`. */
  hasSunk(ledge: number, id: number, up = this.worldUp()): boolean {
    const { bodies } = this;
    const { narrow, starts } = bodies;
    if (bodies.windows?.has(ledge)) return false;
    const piece = bodies.build(ledge);
    const single = piece < bodies.builtEnd && bodies.pieces.data[piece + END] === bodies.builtEnd;
    const held = single && this.tops.wasHeld(ledge, id);
    const turn = starts.has(ledge) ? Math.abs(bodies.motion.turnOf(ledge)) * (Math.PI / 180) : 0;
    if (!(held || turn > 0) || !narrow.overlap(true) || narrow.depth <= INSIDE) return false;
    const { boxes } = bodies.grid;
    const { x, y } = starts.columns;
    const farX = Math.max(x[ledge] - boxes[id * 4], boxes[id * 4 + 2] - x[ledge]);
    const farY = Math.max(y[ledge] - boxes[id * 4 + 1], boxes[id * 4 + 3] - y[ledge]);
    if (!held && narrow.depth > turn * (farX + farY)) return false;
    return narrow.normalX * up.x + narrow.normalY * up.y >= TOP_RISE;
  }

  /** Whether the body rests on the top. Either of the two may be the ledge. */
  touches(a: number, b: number): boolean {
    const { narrow } = this.bodies;
    const up = this.worldUp();
    const reach = (this.bodies.hasLedges(a) ? -4 : 4) * SKIN;
    narrow.moveX = up.x * reach;
    narrow.moveY = up.y * reach;
    if (!this.enters(a, b)) return false;
    narrow.depth += (narrow.moveX * narrow.normalX + narrow.moveY * narrow.normalY) * narrow.time;
    return true;
  }

  enters(a: number, b: number, up = this.worldUp()): boolean {
    return this.tops.enters(a, b, up);
  }

  private worldUp(): Scratch {
    this.motion.findUp(this.up);
    return this.up;
  }
}
