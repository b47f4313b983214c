import { KINEMATIC } from '../../components/collision.js';
import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import { grown } from '../../ecs/grow.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Bodies } from '../../spatial/bodies.js';
import { Scratch } from '../../spatial/matrix.js';
import type { NarrowPhase } from '../../spatial/narrow-phase.js';
import type { PairList } from '../../spatial/pair-list.js';
import { BOTTOM, END, LEFT, RIGHT, TOP } from '../../spatial/pieces.js';
import { STRIDE } from '../../spatial/placements.js';
import type { Placements } from '../../spatial/placements.js';
import type { Motion } from '../motion.js';
import type { ContactList } from './contact-list.js';
import type { ImpulseMemory } from './impulse-memory.js';
import { Ledges } from './ledges.js';
import type { Sleep } from './sleep.js';
import type { WalkerSystem } from './walker-system.js';

/** An overlap this shallow is a touch, and gets no response: that is what lets a box slide past a seam. */
export const RESTING = 1e-7;
/** A surface counts as ground when its normal is within 60 degrees of up. */
export const GROUND = 0.5;
/** A step of a body's travel is this share of its thickness. */
export const STEP_SHARE = 0.4;
const MAX_SUBSTEPS = 64;
export const MAX_PUSHES = 8;

/**
 * The arcade response. It works on displacements from where motion left each body. This part takes each dynamic
 * solid along its way among the immovable ones, deepest overlap first. Subclasses part the dynamic ones.
 */
export abstract class Solids {
  /** Per id: x and y of the displacement so far. */
  readonly shifts: Float64Array;
  /** Per pair: normal x, y (from a to b) and depth of its first response; the depth is 0 if there was none. */
  responses = new Float64Array(0);
  /** Set while there are any. */
  walkers: WalkerSystem | undefined = undefined;
  /** Only a response whose clusters do not affect each other has one. */
  readonly sleep: Sleep | undefined = undefined;
  readonly ledges: Ledges;
  /** Whether a terrain pushes as separate solids do: piece by piece, unless the body is over halfway into one. */
  readonly piecewise: boolean;
  readonly involved: IdSet;
  protected readonly supported: IdSet;
  /** The pairs of each dynamic solid, as linked lists. A link is 1 + pair × 2, plus 1 if the solid is its b. */
  readonly heads: Uint32Array;
  links = new Uint32Array(0);
  /** The longest safe step of the body that is travelling. */
  protected step = 0.5;
  /** Set by `leaveImmovables`: whether a push came from a kinematic solid, or was longer than a step. */
  protected shoved = false;
  /** What is left of its travel. */
  protected readonly rest = new Scratch();
  protected readonly pull = new Scratch();
  protected readonly carry = new Scratch();

  constructor(
    protected readonly data: ShapeData,
    protected readonly placements: Placements,
    protected readonly bodies: Bodies,
    protected readonly motion: Motion,
    readonly pairs: PairList,
    protected readonly dt: number,
    protected readonly memory: ImpulseMemory,
    lastContacts: ContactList,
  ) {
    const { arena } = data.world;
    this.piecewise = data.world.rules.tilesPushAsRects;
    this.shifts = arena.take(Float64Array, 2);
    this.involved = new IdSet(arena);
    this.supported = new IdSet(arena);
    this.heads = arena.take(Uint32Array);
    this.ledges = new Ledges(data, bodies, motion, lastContacts, this);
  }

  handles(a: number, b: number): boolean {
    const { bodies } = this;
    return bodies.solids.has(a) && bodies.solids.has(b) && (bodies.isDynamic(a) || bodies.isDynamic(b));
  }

  /** The narrow phase, set to two bodies as displaced so far. */
  select(a: number, b: number): NarrowPhase {
    const narrow = this.bodies.select(a, b);
    narrow.offsetX = this.shifts[b * 2] - this.shifts[a * 2];
    narrow.offsetY = this.shifts[b * 2 + 1] - this.shifts[a * 2 + 1];
    return narrow;
  }

  /** Called in every tick, also one without solids. */
  beginTick(): void {}

  /** Works out the displacements. `false` means that boxes have grown: find the pairs again, and call it again. */
  abstract solve(): boolean;

  /** Lists the pairs of each dynamic solid, and clears the responses. */
  protected linkPairs(): void {
    const { pairs } = this;
    this.responses = grown(this.responses, pairs.count * 3).fill(0, 0, pairs.count * 3);
    this.links = grown(this.links, pairs.count * 2 + 1);
    for (let pair = 0; pair < pairs.count; pair++) {
      if (!this.handles(pairs.a[pair], pairs.b[pair])) continue;
      this.link(pairs.a[pair], pair * 2 + 1);
      this.link(pairs.b[pair], pair * 2 + 2);
      if (this.ledges.areAmong(pairs.a[pair], pairs.b[pair])) this.ledges.note(pairs.a[pair], pairs.b[pair]);
    }
  }

  /** Marks `id` as grounded if the narrow phase's normal, times `sign`, points up for it. */
  ground(id: number, sign: number): boolean {
    const { pull, bodies } = this;
    if (!bodies.isDynamic(id) || this.walkers?.has(id)) return false;
    this.motion.pullOn(id, pull);
    if (pull.x === 0 && pull.y === 0) pull.y = 1;
    const upness = -sign * (bodies.narrow.normalX * pull.x + bodies.narrow.normalY * pull.y);
    if (upness <= GROUND * Math.sqrt(pull.x * pull.x + pull.y * pull.y)) return false;
    bodies.solids.columns.grounded[id] = 1;
    return true;
  }

  /** Writes the displacements to the shapes. */
  commit(): void {
    const { involved, shifts, placements } = this;
    const { transform, shape } = this.data;
    const { growth } = this.ledges;
    const { ids, count } = this.bodies.changed;
    for (let i = 0; growth && i < count; i++) if (growth.note(ids[i])) this.sleep?.keepAwake(ids[i]);
    for (let i = 0; i < involved.count; i++) {
      const id = involved.ids[i];
      const x = shifts[id * 2];
      const y = shifts[id * 2 + 1];
      shifts[id * 2] = shifts[id * 2 + 1] = this.heads[id] = 0;
      if (shape.parent[id] === ROOT) {
        transform.x[id] += x;
        transform.y[id] += y;
      } else {
        const { frames } = placements;
        const at = shape.parent[id] * STRIDE;
        const determinant = frames[at] * frames[at + 3] - frames[at + 1] * frames[at + 2] || Infinity;
        transform.x[id] += (frames[at + 3] * x - frames[at + 2] * y) / determinant;
        transform.y[id] += (frames[at] * y - frames[at + 1] * x) / determinant;
      }
      placements.moved.add(id);
    }
    involved.clear();
    this.supported.clear();
  }

  private link(id: number, link: number): void {
    if (!this.bodies.isDynamic(id)) return;
    this.involved.add(id);
    this.links[link] = this.heads[id];
    this.heads[id] = link;
  }

  otherOf(link: number): number {
    return link & 1 ? this.pairs.b[link >> 1] : this.pairs.a[(link >> 1) - 1];
  }

  protected penetrates(a: number, b: number): boolean {
    const narrow = this.select(a, b);
    return (
      (this.bodies.isLedge(a) ? this.ledges.catches(a, b) : narrow.overlap(true)) && narrow.depth > RESTING
    );
  }

  /** Retraces the body's travel in steps too short to pass through anything, or to sink in so far that sideways is the way out. */
  protected travel(id: number): void {
    const { rest, shifts, carry } = this;
    carry.set(0, 0);
    const step = (this.step = Math.max(STEP_SHARE * this.thickness(id), 1e-3));
    this.setOut(id);
    for (let n = 0, part = 0; n < MAX_SUBSTEPS && part < 1; n++) {
      const length = Math.sqrt(rest.x * rest.x + rest.y * rest.y);
      part = length <= step ? 1 : Math.min(this.freePart(id) + step / length, 1);
      shifts[id * 2] += rest.x * part;
      shifts[id * 2 + 1] += rest.y * part;
      rest.set(rest.x * (1 - part), rest.y * (1 - part));
      this.arrive(id, false);
    }
    if (carry.x === 0 && carry.y === 0) return;
    shifts[id * 2] += carry.x;
    shifts[id * 2 + 1] += carry.y;
    this.arrive(id, true);
  }

  /** Puts the body back at the start of its travel, and sets `rest` to all of it. */
  protected setOut(id: number): void {
    const { rest, shifts, bodies } = this;
    bodies.motion.travelOf(id);
    shifts[id * 2] = -(rest.x = bodies.path.x);
    shifts[id * 2 + 1] = -(rest.y = bodies.path.y);
  }

  /** Called after each step of the travel, and after the body has been carried. */
  protected abstract arrive(id: number, carried: boolean): void;

  protected thickness(id: number): number {
    const { bodies } = this;
    let width = 0;
    let height = 0;
    for (let at = bodies.build(id); at < bodies.builtEnd; at = bodies.pieces.data[at + END] | 0) {
      const { data } = bodies.pieces;
      width = Math.max(width, data[at + RIGHT] - data[at + LEFT]);
      height = Math.max(height, data[at + BOTTOM] - data[at + TOP]);
    }
    return Math.min(width, height);
  }

  /** The fraction of `rest` that the body can travel before it meets an immovable. */
  private freePart(id: number): number {
    let free = 1;
    for (let link = this.heads[id]; link !== 0; link = this.links[link]) {
      const other = this.otherOf(link);
      if (this.bodies.isDynamic(other)) continue;
      const narrow = this.select(other, id);
      narrow.moveX = this.rest.x;
      narrow.moveY = this.rest.y;
      if (this.bodies.hasLedges(other) && this.ledges.enters(other, id)) free = Math.min(free, narrow.time);
      if (!this.bodies.isLedge(other) && narrow.sweep()) free = Math.min(free, narrow.time);
    }
    return free;
  }

  /** Returns how many pushes it took. After `MAX_PUSHES` it gives up. */
  protected leaveImmovables(id: number): number {
    const { bodies, carry } = this;
    const { narrow } = bodies;
    this.shoved = false;
    for (let round = 0; round < MAX_PUSHES; round++) {
      let deepest = 0;
      let depth = 0;
      for (let link = this.heads[id]; link !== 0; link = this.links[link]) {
        if (
          bodies.isDynamic(this.otherOf(link)) ||
          !this.penetrates(this.otherOf(link), id) ||
          narrow.depth <= depth
        )
          continue;
        deepest = link;
        depth = narrow.depth;
      }
      if (deepest === 0) return round;
      const other = this.otherOf(deepest);
      this.penetrates(other, id);
      this.respond(deepest, false);
      this.shoved ||= depth > this.step || bodies.solids.columns.type[other] === KINEMATIC;
      if (!this.ground(id, 1)) continue;
      this.supported.add(id);
      if (bodies.solids.columns.type[other] !== KINEMATIC) continue;
      bodies.motion.pathOf(other);
      const along = bodies.path.x * narrow.normalY - bodies.path.y * narrow.normalX;
      carry.set(along * narrow.normalY, -along * narrow.normalX);
    }
    return MAX_PUSHES;
  }

  /** Parts the owner of `link` from the other body along the narrow phase's normal. The other gives way if `shared`. */
  protected respond(link: number, shared: boolean): void {
    const { bodies, shifts, responses, pull, rest, dt } = this;
    const { normalX, normalY, depth } = bodies.narrow;
    const { mass, restitution, type } = bodies.solids.columns;
    const { x: vx, y: vy } = bodies.velocities.columns;
    const other = this.otherOf(link);
    const id = this.otherOf(link & 1 ? link + 1 : link - 1);
    const at = ((link - 1) >> 1) * 3;
    if (responses[at + 2] === 0) {
      responses[at] = (link & 1 ? -normalX : normalX) + 0;
      responses[at + 1] = (link & 1 ? -normalY : normalY) + 0;
      responses[at + 2] = depth;
    }
    const share = shared ? mass[other] / (mass[id] + mass[other]) : 1;
    shifts[id * 2] += normalX * depth * share;
    shifts[id * 2 + 1] += normalY * depth * share;
    shifts[other * 2] -= normalX * depth * (1 - share);
    shifts[other * 2 + 1] -= normalY * depth * (1 - share);

    const moves = bodies.velocities.has(id);
    const otherMoves = bodies.isDynamic(other) && bodies.velocities.has(other);
    bodies.motion.pathOf(other);
    const carried = type[other] === KINEMATIC ? (bodies.path.x * normalX + bodies.path.y * normalY) / dt : 0;
    const closing =
      (otherMoves ? vx[other] * normalX + vy[other] * normalY : carried) -
      (moves ? vx[id] * normalX + vy[id] * normalY : 0);
    // What gravity adds in a tick or two is rest, not impact, and does not bounce.
    this.motion.pullOn(id, pull);
    const lift = pull.x * normalX + pull.y * normalY;
    const resting = closing <= 2 * dt * Math.abs(lift);
    const bounce = 1 + (resting ? 0 : Math.max(restitution[id], restitution[other]));
    const inwards = Math.min(rest.x * normalX + rest.y * normalY, 0) * bounce;
    rest.set(rest.x - normalX * inwards, rest.y - normalY * inwards);
    let impulse = Math.max(closing, 0) * bounce;
    if (bounce === 2 && lift !== 0 && this.data.world.rules.elasticSolids) {
      // Its velocity is half a tick behind its place, and it has been moved against its pull. Ignored, these cost height.
      const lag = (lift * dt) / 2;
      const squared = (closing - lag) * (closing - lag) + 2 * lift * (depth - inwards);
      impulse = closing + Math.max(Math.sqrt(Math.max(squared, 0)) - lag, 0);
    }
    if (moves) {
      vx[id] += normalX * impulse * share;
      vy[id] += normalY * impulse * share;
    }
    if (otherMoves) {
      vx[other] -= normalX * impulse * (1 - share);
      vy[other] -= normalY * impulse * (1 - share);
    }
  }
}
