import { grown } from '../../ecs/grow.js';
import type { Bodies } from '../../spatial/bodies.js';
import { Scratch } from '../../spatial/matrix.js';
import type { NarrowPhase } from '../../spatial/narrow-phase.js';
import { boundRun } from '../../spatial/piece-index.js';
import { END, farthestVertex, RADIUS } from '../../spatial/pieces.js';
import { INSIDE } from '../collision/ledge-tops.js';
import { RESTING } from '../collision/solids.js';
import type { Solids } from '../collision/solids.js';
import { Heading, Stride } from './stride.js';

/** What a dynamic solid is to a walker in this tick: it stands over it, or has walked into it and pushes it. */
export const UNDERFOOT = 1;
export const PUSHED = 2;
/** A walker that starts deeper than this in a dynamic solid has not landed on it. */
const DEEP = 1;

/** A solid near the walker. */
export class Obstacle {
  id = 0;
  /** Its place in the walker's list of pairs. */
  link = 0;
  dynamic = false;
  ledge = false;
  /** Its displacement as the walker sees it now. */
  readonly at = new Scratch();
  /** How far it moves in this tick. */
  readonly motion = new Scratch();
  /** Set to let moves pass through it. */
  ignored = false;

  get moves(): boolean {
    return this.motion.x !== 0 || this.motion.y !== 0;
  }
}

/** The solids round one walker at a time, and its straight moves among them. */
export class Surroundings {
  stride = new Stride();
  /** The walker's displacement. */
  readonly position = new Scratch();
  /** The first `count` are in use. */
  readonly obstacles: Obstacle[] = [];
  count = 0;
  /** Per link: `UNDERFOOT`, `PUSHED` or 0. */
  roles = new Uint8Array(0);
  /** Set by `cast`: the share of the move that is free, the normal, and how far the walker started in the obstacle. */
  free = 0.5;
  readonly normal = new Heading();
  sunk = 0.5;
  /** Also set by `cast`: the obstacle's piece. */
  piece = 0;
  private readonly box = new Float64Array(4);

  constructor(
    private readonly bodies: Bodies,
    private readonly solids: Solids,
    private readonly strideOf: (id: number) => Stride | undefined,
  ) {}

  /** See `Solids.piecewise`. */
  get piecewise(): boolean {
    return this.solids.piecewise;
  }

  clearRoles(): void {
    const length = this.solids.pairs.count * 2 + 1;
    this.roles = grown(this.roles, length).fill(0, 0, length);
  }

  /** Takes up a walker. All solids are where they began the tick if `before`, and otherwise where they are now. */
  open(stride: Stride, before: boolean): void {
    const { bodies, solids } = this;
    const { shifts } = solids;
    const { id } = (this.stride = stride);
    this.position.set(before ? stride.start.x : shifts[id * 2], before ? stride.start.y : shifts[id * 2 + 1]);
    boundRun(bodies.pieces, bodies.build(id), bodies.builtEnd, this.box);
    this.count = 0;
    for (let link = solids.heads[id]; link !== 0; link = solids.links[link]) {
      const other = solids.otherOf(link);
      this.add(link, bodies.isLedge(other), before);
      // The ledges of a terrain are an obstacle apart from its walls.
      if (bodies.isMixed(other)) this.add(link, true, before);
    }
  }

  private add(link: number, ledge: boolean, before: boolean): void {
    const { bodies, solids } = this;
    const { shifts } = solids;
    const obstacle = (this.obstacles[this.count++] ??= new Obstacle());
    const other = (obstacle.id = solids.otherOf(link));
    obstacle.link = link;
    obstacle.dynamic = bodies.isDynamic(other);
    obstacle.ledge = ledge;
    obstacle.ignored = false;
    const start = this.strideOf(other)?.start;
    if (start) bodies.path.set(-start.x, -start.y);
    else bodies.motion.wayOf(other);
    const { x, y } = bodies.path;
    obstacle.at.set(before ? -x : shifts[other * 2], before ? -y : shifts[other * 2 + 1]);
    obstacle.motion.set(x + shifts[other * 2], y + shifts[other * 2 + 1]);
  }

  /** Writes the walker's displacement back. */
  close(): void {
    this.solids.shifts[this.stride.id * 2] = this.position.x;
    this.solids.shifts[this.stride.id * 2 + 1] = this.position.y;
  }

  find(id: number): Obstacle | undefined {
    for (let i = 0; i < this.count; i++) if (this.obstacles[i].id === id) return this.obstacles[i];
    return undefined;
  }

  /** Moves the walker, whatever is in the way. */
  displace(across: number, up: number): void {
    this.position.x += this.stride.xOf(across, up);
    this.position.y += this.stride.yOf(across, up);
  }

  /** Moves the walker up to the first obstacle, and returns that. */
  move(across: number, up: number): Obstacle | undefined {
    const hit = this.cast(across, up);
    this.displace(across * this.free, up * this.free);
    return hit;
  }

  /** The first obstacle that a move would meet. Those that the walker pushes count only if `all` is set. */
  cast(across: number, up: number, all = false): Obstacle | undefined {
    const { stride, roles } = this;
    const { narrow } = this.bodies;
    const x = stride.xOf(across, up);
    let y = stride.yOf(across, up);
    // At exactly 45 degrees, the next piece of a wall would be met by its top as soon as by its side.
    if (this.piecewise && Math.abs(Math.abs(x) - Math.abs(y)) < Math.abs(y) * 1e-7) y *= 1 + 1e-6;
    let hit: Obstacle | undefined;
    let earliest = Infinity;
    this.free = 1;
    for (let i = 0; i < this.count; i++) {
      const obstacle = this.obstacles[i];
      if (obstacle.ignored || (roles[obstacle.link] === PUSHED && !all)) continue;
      if (!this.isNear(obstacle, x, y) || !this.enters(obstacle, x, y)) continue;
      const normalUp = stride.upOf(narrow.normalX, narrow.normalY);
      if (obstacle.dynamic && !all && roles[obstacle.link] === 0) {
        if (narrow.depth > DEEP && obstacle.id !== stride.stoodOn) {
          roles[obstacle.link] = PUSHED;
          continue;
        }
        if (normalUp >= stride.leastUp && !stride.weightless) roles[obstacle.link] = UNDERFOOT;
      }
      if (narrow.time >= earliest) continue;
      hit = obstacle;
      earliest = narrow.time;
      this.piece = narrow.piece;
      // The test stops a little way in, and the walker backs out as it came.
      const closing = -(x * narrow.normalX + y * narrow.normalY);
      const gap = narrow.time * closing - narrow.depth;
      this.free = gap > 1e-9 ? gap / closing : 0;
      this.sunk = gap < -1e-9 ? -gap : 0;
      this.normal.set(stride.acrossOf(narrow.normalX, narrow.normalY), normalUp);
    }
    return hit;
  }

  /** Whether a move in world coordinates, from the walker's position less (`backX`, `backY`), enters the obstacle. */
  enters(obstacle: Obstacle, x: number, y: number, backX = 0, backY = 0): boolean {
    const narrow = this.select(obstacle);
    narrow.offsetX -= backX;
    narrow.offsetY -= backY;
    narrow.moveX = x;
    narrow.moveY = y;
    const { id, up } = this.stride;
    return obstacle.ledge ? this.solids.ledges.enters(obstacle.id, id, up) : narrow.enters();
  }

  /** How deep the walker is in the obstacle. If it is, `normal` is set to the way out. */
  depthIn(obstacle: Obstacle): number {
    const { stride } = this;
    if (!this.isNear(obstacle, 0, 0)) return 0;
    const narrow = this.select(obstacle);
    narrow.shallow = this.shallowIn(obstacle);
    const inside = obstacle.ledge
      ? obstacle.id !== stride.dropped && this.solids.ledges.hasSunk(obstacle.id, stride.id, stride.up)
      : narrow.overlap(true);
    return inside ? this.takeWayOut() : 0;
  }

  /** Up to this depth in a terrain, the walker leaves one piece at a time, and the others are in its way. */
  shallowIn({ id }: Obstacle): number {
    return this.piecewise && this.bodies.windows?.has(id) ? this.stride.thickness / 2 : 0;
  }

  /** Like `depthIn`, for how far it has grown into a ledge since the last tick. */
  growthInto(obstacle: Obstacle): number {
    const { id, up } = this.stride;
    if (!obstacle.ledge || !this.isNear(obstacle, 0, 0)) return 0;
    this.select(obstacle);
    return this.solids.ledges.hasGrownInto(obstacle.id, id, up) ? this.takeWayOut() : 0;
  }

  /** How far the walker must slide to leave a face of the obstacle's piece behind. Over a floor, a `sign` of 1 is across. */
  distancePast({ at }: Obstacle, piece: number, face: Heading, sign: number): number {
    const { bodies, stride, position } = this;
    const x = stride.xOf(face.up * sign, -face.across * sign);
    const y = stride.yOf(face.up * sign, -face.across * sign);
    const outX = stride.xOf(face.across, face.up);
    const outY = stride.yOf(face.across, face.up);
    const start = bodies.build(stride.id);
    const { data } = bodies.pieces;
    let rear = Infinity;
    for (let q = start; q < bodies.builtEnd; q = data[q + END] | 0) {
      const last = farthestVertex(data, q, -x, -y);
      rear = Math.min(rear, data[last] * x + data[last + 1] * y - data[q + RADIUS]);
    }
    const end = farthestVertex(data, piece, outX + x * 1e-3, outY + y * 1e-3);
    const far = (data[end] + at.x - position.x) * x + (data[end + 1] + at.y - position.y) * y;
    return far + data[piece + RADIUS] - rear;
  }

  /** Lets the walker walk into a dynamic solid that it does not stand over, for the two to be parted later. */
  pushes(obstacle: Obstacle): boolean {
    if (!obstacle.dynamic || this.roles[obstacle.link] === UNDERFOOT) return false;
    this.roles[obstacle.link] = PUSHED;
    return true;
  }

  /** How far above the walker's lowest point a surface with `normal` touches it. */
  contactHeight(): number {
    const { bodies, stride, normal } = this;
    // A slight lean picks the lower end of a face that lies flat against the surface.
    const x = stride.xOf(normal.across, normal.up + 1e-6);
    const y = stride.yOf(normal.across, normal.up + 1e-6);
    let lowest = Infinity;
    let nearest = Infinity;
    let height = 0;
    for (let q = bodies.build(stride.id); q < bodies.builtEnd; q = bodies.pieces.data[q + END] | 0) {
      const { data } = bodies.pieces;
      const low = farthestVertex(data, q, -stride.up.x, -stride.up.y);
      lowest = Math.min(lowest, stride.upOf(data[low], data[low + 1]) - data[q + RADIUS]);
      const near = farthestVertex(data, q, -x, -y);
      const distance = data[near] * x + data[near + 1] * y - data[q + RADIUS];
      if (distance >= nearest) continue;
      nearest = distance;
      height = stride.upOf(data[near], data[near + 1]) - data[q + RADIUS] * normal.up;
    }
    return height - lowest;
  }

  /** Makes the pair a contact of this tick, with `normal`, if it is not one yet. */
  report({ link }: Obstacle, depth: number): void {
    const { stride, normal } = this;
    const { responses } = this.solids;
    const at = ((link - 1) >> 1) * 3;
    if (responses[at + 2] !== 0) return;
    const sign = link & 1 ? -1 : 1;
    responses[at] = stride.xOf(normal.across * sign, normal.up * sign);
    responses[at + 1] = stride.yOf(normal.across * sign, normal.up * sign);
    responses[at + 2] = Math.max(depth, 2 * RESTING);
  }

  /** Sets `normal` to the narrow phase's, and returns its depth. */
  private takeWayOut(): number {
    const { normalX, normalY, depth } = this.bodies.narrow;
    this.normal.set(this.stride.acrossOf(normalX, normalY), this.stride.upOf(normalX, normalY));
    return depth;
  }

  private select(obstacle: Obstacle): NarrowPhase {
    const narrow = this.bodies.select(obstacle.id, this.stride.id);
    narrow.offsetX = this.position.x - obstacle.at.x;
    narrow.offsetY = this.position.y - obstacle.at.y;
    return narrow;
  }

  /** Whether the boxes meet during a move. */
  private isNear({ id, at }: Obstacle, x: number, y: number): boolean {
    const { box, position } = this;
    const { boxes } = this.bodies.grid;
    const offsetX = position.x - at.x;
    const offsetY = position.y - at.y;
    return (
      box[0] + offsetX + Math.min(x, 0) <= boxes[id * 4 + 2] + INSIDE &&
      box[2] + offsetX + Math.max(x, 0) >= boxes[id * 4] - INSIDE &&
      box[1] + offsetY + Math.min(y, 0) <= boxes[id * 4 + 3] + INSIDE &&
      box[3] + offsetY + Math.max(y, 0) >= boxes[id * 4 + 1] - INSIDE
    );
  }
}
