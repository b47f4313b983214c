import { ROOT } from '../../components/shape.js';
import { Scratch } from '../../spatial/matrix.js';
import { INSIDE } from './ledge-tops.js';
import { MAX_PUSHES, RESTING, Solids, STEP_SHARE } from './solids.js';

/** How many surfaces a slide may meet. At the last it stops. */
const MAX_SLIDES = 4;

/** Travel that no push can take through a solid that stands still. */
export abstract class GuardedSolids extends Solids {
  /** The last displacement that the body is known to have reached without passing through anything. */
  protected readonly clear = new Scratch();
  /** Whether a solid next to the travelling one has moved. */
  private stirred = false;

  protected override setOut(id: number): void {
    const { bodies, shifts, rest } = this;
    const { path } = bodies;
    super.setOut(id);
    bodies.motion.driftOf(id);
    const { x, y } = path;
    const stepped = (rest.x !== x || rest.y !== y) && bodies.colliders.columns.swept[id] === 0;
    this.stirred = false;
    for (let link = this.heads[id]; link !== 0; link = this.links[link]) {
      const other = this.otherOf(link);
      if (bodies.isDynamic(other) || this.isStill(other)) continue;
      this.stirred = true;
      const alike = Math.abs(rest.x - x - path.x) + Math.abs(rest.y - y - path.y) < 1e-6;
      if (!stepped || !(alike || (!bodies.isKinematic(other) && this.sharesGroup(id, other)))) continue;
      // It was moved together with its surroundings, as in a group that scrolls, and has crossed nothing.
      shifts[id * 2] = -(rest.x -= path.x);
      shifts[id * 2 + 1] = -(rest.y -= path.y);
      break;
    }
    this.begin(id);
    this.clear.x = shifts[id * 2];
    this.clear.y = shifts[id * 2 + 1];
    for (let link = this.heads[id]; link !== 0; link = this.links[link])
      if (bodies.isKinematic(this.otherOf(link))) this.sweepAhead(id, link);
  }

  /** Called with the body at the start of its travel. */
  protected abstract begin(id: number): void;

  protected arrive(id: number, carried: boolean): void {
    const pushes = this.leaveImmovables(id);
    if (pushes === MAX_PUSHES || this.shoved || carried || (pushes > 0 && this.stirred)) this.slide(id);
    this.clear.x = this.shifts[id * 2];
    this.clear.y = this.shifts[id * 2 + 1];
  }

  /** A terrain is floor and wall at once, and the one way out of both is a slant that would lift the body. */
  protected override penetrates(other: number, id: number): boolean {
    const { bodies } = this;
    if (!bodies.windows?.has(other) || bodies.isLedge(other)) return super.penetrates(other, id);
    return this.piecewise ? this.penetratesPiece(other, id) : this.penetratesWhole(other, id);
  }

  /** Finds the face that the body came in by, or a shorter way out of all the terrain. */
  private penetratesWhole(other: number, id: number): boolean {
    const { bodies } = this;
    const narrow = this.select(other, id);
    if (bodies.isMixed(other) && this.ledges.catches(other, id) && narrow.depth > RESTING) return true;
    if (!this.findEntry(other, id)) return super.penetrates(other, id);
    return !this.preferShorter(other, id) || narrow.depth > RESTING;
  }

  /** Finds the terrain's wall or ledge that the body is deepest in, unless it is over halfway in. */
  private penetratesPiece(terrain: number, id: number): boolean {
    const narrow = this.select(terrain, id);
    const caught = this.bodies.isMixed(terrain) && this.ledges.catches(terrain, id, true);
    let { normalX, normalY } = narrow;
    let depth = caught ? narrow.depth : 0;
    this.select(terrain, id).shallow = Infinity;
    if (narrow.overlap(true) && narrow.depth >= depth) {
      ({ normalX, normalY, depth } = narrow);
      if (depth > this.step / (2 * STEP_SHARE)) return this.penetratesWhole(terrain, id);
      if (depth > RESTING && normalX * normalY === 0 && this.isOnSlope(terrain, id)) return true;
    }
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    narrow.depth = depth;
    return depth > RESTING;
  }

  /**
   * Where the pieces of a slope join, the way out of each is along an axis, and would snag. If the shortest way out of
   * all is back through a slope, this replaces the narrow phase's by that.
   */
  private isOnSlope(terrain: number, id: number): boolean {
    const { narrow } = this.bodies;
    const { normalX: x, normalY: y, depth: least } = narrow;
    if (!this.findEntry(terrain, id)) return false;
    const { normalX, normalY, depth } = narrow;
    if (normalX * normalY === 0 || normalX * x + normalY * y <= 0 || depth <= least) return false;
    this.select(terrain, id).shallow = Infinity;
    narrow.offsetX += normalX * depth;
    narrow.offsetY += normalY * depth;
    if (narrow.overlap(true) && narrow.depth > RESTING) return false;
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    narrow.depth = depth;
    this.preferShorter(terrain, id);
    return narrow.depth > depth - 1e-6;
  }

  /** Finds the face that the body came in by, and its depth behind that. It is never one between two pieces. */
  private findEntry(terrain: number, id: number): boolean {
    const { clear, shifts } = this;
    const narrow = this.select(terrain, id);
    narrow.offsetX = clear.x;
    narrow.offsetY = clear.y;
    const moveX = (narrow.moveX = shifts[id * 2] - clear.x);
    const moveY = (narrow.moveY = shifts[id * 2 + 1] - clear.y);
    if (!narrow.enters() || narrow.depth > INSIDE) return false;
    narrow.depth -= (moveX * narrow.normalX + moveY * narrow.normalY) * (1 - narrow.time);
    return true;
  }

  /** Replaces the narrow phase's way out by one that is no longer, and returns whether there is one. */
  private preferShorter(terrain: number, id: number): boolean {
    const { normalX, normalY, depth } = this.bodies.narrow;
    const narrow = this.select(terrain, id);
    narrow.farthest = depth + 1e-6;
    if (!narrow.overlap(true)) narrow.depth = 0;
    if (narrow.depth <= RESTING || narrow.depth < depth + 1e-9) return true;
    narrow.normalX = normalX;
    narrow.normalY = normalY;
    narrow.depth = depth;
    return false;
  }

  /** Takes the body from `clear` towards its displacement, along the still solids that are in the way. */
  protected slide(id: number): void {
    const { bodies, shifts, clear } = this;
    for (let n = 1; ; n++) {
      const moveX = shifts[id * 2] - clear.x;
      const moveY = shifts[id * 2 + 1] - clear.y;
      let time = Infinity;
      let normalX = 0;
      let normalY = 0;
      let depth = 0;
      for (let link = this.heads[id]; link !== 0; link = this.links[link]) {
        const other = this.otherOf(link);
        if (bodies.isDynamic(other)) continue;
        const narrow = bodies.select(other, id);
        narrow.offsetX = clear.x;
        narrow.offsetY = clear.y;
        narrow.moveX = moveX;
        narrow.moveY = moveY;
        if (!this.ledges.stops(other, id) || narrow.time >= time || !this.isStill(other)) continue;
        ({ time, normalX, normalY, depth } = narrow);
      }
      if (time > 1) return;
      const closing = moveX * normalX + moveY * normalY;
      // It backs out of the skin the way it came. Along the normal, it would work its way into a wedge.
      time = Math.max(time + depth / closing, 0);
      const inwards = closing * (1 - time);
      clear.x += moveX * time;
      clear.y += moveY * time;
      shifts[id * 2] = clear.x + (n < MAX_SLIDES ? moveX * (1 - time) - normalX * inwards : 0);
      shifts[id * 2 + 1] = clear.y + (n < MAX_SLIDES ? moveY * (1 - time) - normalY * inwards : 0);
      if (n === MAX_SLIDES) return;
    }
  }

  /** Leaves the solid's path in `bodies.path`. */
  private isStill(id: number): boolean {
    this.bodies.motion.pathOf(id);
    return this.bodies.path.x === 0 && this.bodies.path.y === 0;
  }

  private sharesGroup(a: number, b: number): boolean {
    const { parent } = this.data.shape;
    for (let above = parent[a]; above !== ROOT; above = parent[above])
      for (let other = parent[b]; other !== ROOT; other = parent[other]) if (other === above) return true;
    return false;
  }

  /** A kinematic solid that goes farther than a safe step drives the body before it, and does not pass it. */
  private sweepAhead(id: number, link: number): void {
    const { bodies, shifts, rest, clear } = this;
    const other = this.otherOf(link);
    bodies.motion.travelOf(other);
    const { x, y } = bodies.path;
    // A ledge catches along the whole of its way in any case.
    if (x * x + y * y <= this.step * this.step || bodies.isLedge(other)) return;
    const narrow = this.select(other, id);
    narrow.offsetX -= narrow.moveX = -x;
    narrow.offsetY -= narrow.moveY = -y;
    if (!narrow.enters()) return;
    const { normalX, normalY } = narrow;
    const push = (narrow.depth += (x * normalX + y * normalY) * (1 - narrow.time));
    // As far as the body is going that way itself, the push is part of its travel.
    const own = Math.max(Math.min(rest.x * normalX + rest.y * normalY, push), 0);
    rest.x -= normalX * own;
    rest.y -= normalY * own;
    // A step's worth is left for `leaveImmovables`, which gives the response, and carries riders.
    const left = Math.min(push - own, this.step / 2);
    const against = Math.min(rest.x * normalX + rest.y * normalY, 0) + left;
    rest.x -= normalX * against;
    rest.y -= normalY * against;
    shifts[id * 2] += normalX * push;
    shifts[id * 2 + 1] += normalY * push;
    this.slide(id);
    clear.x = shifts[id * 2];
    clear.y = shifts[id * 2 + 1];
  }
}
