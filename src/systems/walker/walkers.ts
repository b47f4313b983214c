import { Walker } from '../../components/collision.js';
import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import type { Bodies } from '../../spatial/bodies.js';
import type { Solids } from '../collision/solids.js';
import type { WalkerSystem } from '../collision/walker-system.js';
import type { Motion } from '../motion.js';
import { Footing } from './footing.js';
import { Intent } from './intent.js';
import { Outcome } from './outcome.js';
import { Stride } from './stride.js';
import { Surroundings, UNDERFOOT } from './surroundings.js';
import { Travel } from './travel.js';

/**
 * Moves the walkers, in place of the response that other dynamic solids get. All first make their own moves, then ride
 * with what moves, and settle once dynamic solids have been parted. One that stands on another goes after that one.
 */
export class Walkers implements WalkerSystem {
  private readonly store: StoreOf<typeof Walker>;
  /** The first `count` are this tick's. */
  private readonly strides: Stride[] = [];
  private count = 0;
  /** Per id: its place in `strides`, if it has one. */
  private readonly places: Uint32Array;
  private readonly around: Surroundings;
  private readonly intent: Intent;
  private readonly moves: Travel;
  private readonly outcome: Outcome;

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
    motion: Motion,
    private readonly solids: Solids,
    dt: number,
  ) {
    this.store = data.world.store(Walker);
    this.places = data.world.arena.take(Uint32Array);
    this.around = new Surroundings(bodies, solids, (id) => this.strideOf(id));
    this.intent = new Intent(data, bodies, motion, solids.ledges, dt);
    this.moves = new Travel(this.around, bodies, solids, data.world.rules, dt);
    this.outcome = new Outcome(data, bodies, solids, this.around, this.moves.gait, dt);
  }

  /** Called as an entity stops being a walker. */
  forget(id: number): void {
    this.data.world.detach(id, this.data.world.store(Footing));
  }

  prepare(): void {
    const { bodies, store } = this;
    const { grounded, wall, ceiling, crushed, jumped } = store.columns;
    const ids = this.data.world.unfrozenWith(Walker);
    this.count = 0;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (!bodies.isDynamic(id)) {
        grounded[id] = wall[id] = ceiling[id] = crushed[id] = jumped[id] = 0;
        this.forget(id);
        continue;
      }
      const stride = (this.strides[(this.places[id] = this.count++)] ??= new Stride());
      stride.id = id;
      this.intent.read(stride);
      this.solids.involved.add(id);
      bodies.path.x = stride.reach;
      bodies.widen(id);
    }
  }

  has(id: number): boolean {
    return this.strideOf(id) !== undefined;
  }

  reachOf(id: number): number {
    return this.strideOf(id)?.reach ?? 0;
  }

  setOut(id: number): void {
    const { start, inherited } = this.strides[this.places[id]];
    this.solids.shifts[id * 2] = start.x + inherited.x;
    this.solids.shifts[id * 2 + 1] = start.y + inherited.y;
  }

  travel(): void {
    const { around, strides, count } = this;
    around.clearRoles();
    for (let i = 0; i < count; i++) {
      around.open(strides[i], true);
      this.moves.step();
      around.close();
    }
    this.pass(false);
  }

  rides(pair: number): boolean {
    const { roles } = this.around;
    return roles[pair * 2 + 1] === UNDERFOOT || roles[pair * 2 + 2] === UNDERFOOT;
  }

  bears(pair: number): boolean {
    const { a, b } = this.solids.pairs;
    return this.strideOf(a[pair])?.ground === b[pair] || this.strideOf(b[pair])?.ground === a[pair];
  }

  level(pair: number): boolean {
    const { a, b } = this.solids.pairs;
    const { narrow } = this.bodies;
    for (let sign = -1; sign <= 1; sign += 2) {
      const stride = this.strideOf(sign < 0 ? a[pair] : b[pair]);
      if (!stride || stride.ground === 0) continue;
      const up = sign * stride.upOf(narrow.normalX, narrow.normalY);
      if (up < stride.leastUp) continue;
      narrow.normalX = sign * stride.up.x + 0;
      narrow.normalY = sign * stride.up.y + 0;
      narrow.depth /= up;
      return true;
    }
    return false;
  }

  settle(): void {
    this.pass(true);
  }

  private strideOf(id: number): Stride | undefined {
    const place = this.places[id];
    return place < this.count && this.strides[place].id === id ? this.strides[place] : undefined;
  }

  private pass(last: boolean): void {
    const { strides, count } = this;
    for (let i = 0; i < count; i++) strides[i].visited = false;
    for (let i = 0; i < count; i++) this.visit(strides[i], last);
  }

  private visit(stride: Stride | undefined, last: boolean): void {
    if (!stride || stride.visited) return;
    stride.visited = true;
    this.visit(this.strideOf(stride.carrier), last);
    this.around.open(stride, false);
    if (last) this.outcome.write(this.moves.settle());
    else this.moves.ride();
    this.around.close();
  }
}
