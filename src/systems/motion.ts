import { Acceleration, Drag, Gravity, Spin, Velocity } from '../components/motion.js';
import { TURNED } from '../components/shape-changes.js';
import type { ShapeData, StoreOf } from '../components/shape-data.js';
import { not } from '../ecs/component.js';
import type { Component } from '../ecs/component.js';
import type { World } from '../ecs/world.js';
import type { Point } from '../math/types.js';
import type { Placements } from '../spatial/placements.js';

/** Semi-implicit Euler: velocity changes first, and the new velocity moves the entity. */
export class Motion {
  private readonly world: World;
  private readonly velocities: StoreOf<typeof Velocity>;
  private readonly accelerations: StoreOf<typeof Acceleration>;
  private readonly gravities: StoreOf<typeof Gravity>;
  private readonly drags: StoreOf<typeof Drag>;
  private readonly spins: StoreOf<typeof Spin>;

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    readonly gravity: Point,
    private readonly dt: number,
  ) {
    const world = (this.world = data.world);
    this.velocities = world.store(Velocity);
    this.accelerations = world.store(Acceleration);
    this.gravities = world.store(Gravity);
    this.drags = world.store(Drag);
    this.spins = world.store(Spin);
  }

  // A query slows every despawn a little, so none is made for a component that is not in use.
  run(): void {
    if (this.accelerations.count > 0) this.accelerate();
    if (this.gravities.count > 0) this.fall();
    if (this.drags.count > 0) this.slow();
    if (this.velocities.count > 0) this.move();
    if (this.spins.count > 0) this.turn();
  }

  /** Sets `pull` to the entity's whole acceleration. */
  pullOn(id: number, pull: Point): void {
    const scale = this.gravities.has(id) ? this.gravities.columns.scale[id] : 0;
    const own = this.accelerations.has(id);
    pull.x = this.gravity.x * scale + (own ? this.accelerations.columns.x[id] : 0);
    pull.y = this.gravity.y * scale + (own ? this.accelerations.columns.y[id] : 0);
  }

  /** Sets `up` to the unit vector against `game.gravity`, or to the top of the screen if there is none. */
  findUp(up: Point): void {
    const { x, y } = this.gravity;
    const length = Math.sqrt(x * x + y * y);
    up.x = length > 0 ? 0 - x / length : 0;
    up.y = length > 0 ? 0 - y / length : -1;
  }

  /** Those that are neither frozen nor moved by a plugin. */
  private idsWith(component: Component): Uint32Array {
    const { world } = this;
    const driven = this.data.extensions.driven?.store;
    if (!driven || driven.count === 0) return world.unfrozenWith(component);
    const { ids } = world.query(component, not(driven.component));
    return world.scopes.level === 0 ? ids : world.scopes.unfrozen(ids);
  }

  private accelerate(): void {
    const ids = this.idsWith(Acceleration);
    const velocity = this.velocities.columns;
    const { x, y } = this.accelerations.columns;
    for (let i = 0; i < ids.length; i++) {
      velocity.x[ids[i]] += x[ids[i]] * this.dt;
      velocity.y[ids[i]] += y[ids[i]] * this.dt;
    }
  }

  private fall(): void {
    const ids = this.idsWith(Gravity);
    const { x, y } = this.velocities.columns;
    const { scale } = this.gravities.columns;
    for (let i = 0; i < ids.length; i++) {
      x[ids[i]] += this.gravity.x * scale[ids[i]] * this.dt;
      y[ids[i]] += this.gravity.y * scale[ids[i]] * this.dt;
    }
  }

  private slow(): void {
    const ids = this.idsWith(Drag);
    const { x, y } = this.velocities.columns;
    const { rate } = this.drags.columns;
    for (let i = 0; i < ids.length; i++) {
      const divisor = 1 + rate[ids[i]] * this.dt;
      x[ids[i]] /= divisor;
      y[ids[i]] /= divisor;
    }
  }

  private move(): void {
    const ids = this.idsWith(Velocity);
    const { x: vx, y: vy } = this.velocities.columns;
    const { x, y } = this.data.transform;
    const { moved } = this.placements;
    const { dt } = this;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (vx[id] === 0 && vy[id] === 0) continue;
      x[id] += vx[id] * dt;
      y[id] += vy[id] * dt;
      moved.add(id);
    }
  }

  private turn(): void {
    const ids = this.idsWith(Spin);
    const { rate } = this.spins.columns;
    const { angle } = this.data.transform;
    for (let i = 0; i < ids.length; i++) {
      if (rate[ids[i]] === 0) continue;
      angle[ids[i]] += rate[ids[i]] * this.dt;
      this.data.changes.restyled[ids[i]] |= TURNED;
      this.placements.moved.add(ids[i]);
    }
  }
}
