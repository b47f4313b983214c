import { grown } from '../../ecs/grow.js';
import type { World } from '../../ecs/world.js';
import type { Bodies } from '../../spatial/bodies.js';
import { SKIN } from '../../spatial/convex.js';
import type { NarrowPhase } from '../../spatial/narrow-phase.js';
import type { PairList } from '../../spatial/pair-list.js';
import { STRIDE } from '../../spatial/placements.js';
import type { Placements } from '../../spatial/placements.js';
import { Constraints } from './constraints.js';
import type { ImpulseMemory } from './impulse-memory.js';
import type { Ledges } from './ledges.js';
import type { WalkerSystem } from './walker-system.js';

/** Dynamic solids that start a tick this near to each other get a constraint before they need one. */
export const NEAR = 0.05;
/** The same for an immovable one, which travel leaves a body exactly on. A plane from farther off would be a bump. */
const TOUCHING = 2 * SKIN;
/** Softness lets constraints that contradict each other have a solution. A kinematic solid that crushes gives first. */
const STIFF = 1e-12;
const CRUSHING = 1e-8;

/**
 * Finds the planes that keep solids apart. Each comes from where the two met on their way from where they were
 * last clear, and not from how they overlap at the end, when the shortest way out may be sideways or onwards.
 */
export class SolidContacts {
  readonly list: Constraints;
  /** Per id, as displacements: where a dynamic solid began the tick, and where its travel among immovables ended. */
  readonly starts: Float64Array;
  readonly arrivals: Float64Array;
  /** Per pair: 1 + its latest constraint, or 0. */
  heads = new Uint32Array(0);
  private walkers: WalkerSystem | undefined = undefined;
  /** Whether both of the selected pair are dynamic, and have not met on their travel. */
  private bothDynamic = false;

  constructor(
    world: World,
    private readonly placements: Placements,
    private readonly bodies: Bodies,
    private readonly pairs: PairList,
    private readonly shifts: Float64Array,
    private readonly memory: ImpulseMemory,
    private readonly ledges: Ledges,
  ) {
    this.list = new Constraints(world.arena);
    this.starts = world.arena.take(Float64Array, 2);
    this.arrivals = world.arena.take(Float64Array, 2);
  }

  clear(walkers: WalkerSystem | undefined): void {
    this.walkers = walkers;
    this.list.count = 0;
    this.heads = grown(this.heads, this.pairs.count).fill(0, 0, this.pairs.count);
  }

  /** Adds constraints where the pair touches to begin with. Having those first lets a body slide past a seam. */
  addTouches(pair: number): void {
    if (this.isSettled(pair)) return;
    if (this.areDiscs(pair) && this.discsMiss(pair, false)) return;
    const narrow = this.select(pair);
    const a = this.pairs.a[pair];
    const b = this.pairs.b[pair];
    if (this.ledges.areAmong(a, b) && this.ledges.touches(a, b)) this.add(pair);
    if (this.ledges.includes(a, b)) return;
    narrow.slack = this.bothDynamic ? NEAR : TOUCHING;
    for (let i = 0, count = narrow.findTouches(); i < count; i++) {
      narrow.normalX = narrow.touches[i * 3];
      narrow.normalY = narrow.touches[i * 3 + 1];
      narrow.depth = narrow.touches[i * 3 + 2];
      this.add(pair);
    }
  }

  /** Adds a constraint if the pair, as displaced so far, overlaps or has passed through each other. */
  addImpact(pair: number): void {
    if (this.isSettled(pair)) return;
    if (this.areDiscs(pair) && (this.heads[pair] !== 0 || this.discsMiss(pair, true))) return;
    const narrow = this.select(pair);
    // One plane is all that two convex bodies need.
    if (this.heads[pair] !== 0 && !narrow.compound) return;
    const a = this.pairs.a[pair];
    const b = this.pairs.b[pair];
    const oneWay = this.ledges.includes(a, b);
    if (this.ledges.stops(a, b)) {
      narrow.offsetX += narrow.moveX * narrow.time;
      narrow.offsetY += narrow.moveY * narrow.time;
      // From deep inside, the way out of one piece may lead into the next.
      if (narrow.depth > NEAR && narrow.compound && !oneWay) narrow.overlap(true);
    } else if (oneWay) return;
    else {
      narrow.offsetX += narrow.moveX;
      narrow.offsetY += narrow.moveY;
      if (!narrow.overlap(true) || narrow.depth <= SKIN) return;
    }
    this.add(pair);
  }

  /** A walker keeps out of what it stands over by itself. Only its ground has a load to take. */
  private isSettled(pair: number): boolean {
    const { walkers } = this;
    return walkers !== undefined && walkers.rides(pair) && !walkers.bears(pair);
  }

  private areDiscs(pair: number): boolean {
    const { discs } = this.placements;
    return (discs[this.pairs.a[pair]] & discs[this.pairs.b[pair]]) !== 0;
  }

  /** Whether two circles are plainly apart where they were last clear, and also on their way if `moving`. */
  private discsMiss(pair: number, moving: boolean): boolean {
    const { bodies, shifts } = this;
    const { spots } = this.placements;
    const a = this.pairs.a[pair];
    const b = this.pairs.b[pair];
    const from =
      bodies.isDynamic(a) && bodies.isDynamic(b) && !this.walkers?.rides(pair) ? this.starts : this.arrivals;
    const offsetX = from[b * 2] - from[a * 2];
    const offsetY = from[b * 2 + 1] - from[a * 2 + 1];
    let x = spots[b * STRIDE] - spots[a * STRIDE] + offsetX;
    let y = spots[b * STRIDE + 1] - spots[a * STRIDE + 1] + offsetY;
    if (moving) {
      const moveX = shifts[b * 2] - shifts[a * 2] - offsetX;
      const moveY = shifts[b * 2 + 1] - shifts[a * 2 + 1] - offsetY;
      const closing = -(x * moveX + y * moveY);
      const time = closing > 0 ? Math.min(closing / (moveX * moveX + moveY * moveY), 1) : 0;
      x += moveX * time;
      y += moveY * time;
    }
    const reach = spots[a * STRIDE + 4] + spots[b * STRIDE + 4] + 2 * NEAR;
    return x * x + y * y > reach * reach;
  }

  /** The narrow phase, set to the pair's way from where it was last clear. */
  private select(pair: number): NarrowPhase {
    const { bodies, shifts } = this;
    const a = this.pairs.a[pair];
    const b = this.pairs.b[pair];
    this.bothDynamic = bodies.isDynamic(a) && bodies.isDynamic(b) && !this.walkers?.rides(pair);
    const from = this.bothDynamic ? this.starts : this.arrivals;
    const narrow = bodies.select(a, b);
    narrow.offsetX = from[b * 2] - from[a * 2];
    narrow.offsetY = from[b * 2 + 1] - from[a * 2 + 1];
    narrow.moveX = shifts[b * 2] - shifts[a * 2] - narrow.offsetX;
    narrow.moveY = shifts[b * 2 + 1] - shifts[a * 2 + 1] - narrow.offsetY;
    return narrow;
  }

  /** Adds the plane that the narrow phase has found at its offset, unless the pair has it. */
  private add(pair: number): void {
    const { list, bodies, arrivals, heads, walkers } = this;
    if (walkers && !walkers.level(pair) && walkers.rides(pair)) return;
    const { normalX, normalY, depth, offsetX, offsetY } = bodies.narrow;
    const a = this.pairs.a[pair];
    const b = this.pairs.b[pair];
    const target =
      depth +
      (offsetX - (arrivals[b * 2] - arrivals[a * 2])) * normalX +
      (offsetY - (arrivals[b * 2 + 1] - arrivals[a * 2 + 1])) * normalY;
    for (let k = heads[pair]; k !== 0; k = list.next[k - 1]) {
      const alike = list.normalX[k - 1] * normalX + list.normalY[k - 1] * normalY > 1 - 1e-6;
      if (alike && target < list.target[k - 1] + NEAR) return;
    }
    const i = list.add();
    list.a[i] = bodies.isDynamic(a) ? a : 0;
    list.b[i] = bodies.isDynamic(b) ? b : 0;
    list.pair[i] = pair;
    list.piled[i] = 0;
    list.next[i] = heads[pair];
    heads[pair] = i + 1;
    list.normalX[i] = normalX;
    list.normalY[i] = normalY;
    list.target[i] = target;
    list.overlap[i] = Math.max(depth, 0);
    list.softness[i] = bodies.isKinematic(a) || bodies.isKinematic(b) ? CRUSHING : STIFF;
    this.memory.recall(list, i, this.pairs);
    list.impulse[i] = list.previous[i];
  }
}
