import { Collider } from '../../components/collision.js';
import { Entity } from '../../ecs/entity.js';
import type { Query } from '../../ecs/query.js';
import type { Store } from '../../ecs/store.js';
import type { World } from '../../ecs/world.js';
import { here } from '../../errors/warnings.js';

export const ADD_COLLIDER = 'Add one with shape.with(Collider).';
/** Colliders may well be spawned later, so a world without any gets this many ticks. */
const PATIENCE = 120;

/** Warns of a side of `onCollision` that cannot collide, and stops looking at a side once it has seen that it can. */
export class ColliderCheck {
  private readonly colliders: Store;
  private readonly site: Error | undefined;
  private seen = -1;
  private waited = 0;

  constructor(
    private readonly world: World,
    private sides: readonly (Store | Entity)[],
  ) {
    this.colliders = world.store(Collider) as Store;
    this.sides = sides.filter((side) => !this.collides(side));
    this.site = this.sides.length > 0 ? here() : undefined;
  }

  run(): void {
    const { sides, colliders } = this;
    if (sides.length === 0) return;
    let version = colliders.version + (++this.waited >= PATIENCE ? 1 : 0);
    for (let i = 0; i < sides.length; i++) version += (sides[i] as Partial<Store>).version ?? 0;
    if (version === this.seen) return;
    this.seen = version;
    this.sides = sides.filter((side) => !this.collides(side) && !this.warn(side));
  }

  private collides(side: Store | Entity): boolean {
    const { colliders } = this;
    if (side instanceof Entity) return !side.alive || colliders.has(side.id);
    for (let id = 1; id <= side.highest; id++) if (side.has(id) && colliders.has(id)) return true;
    return false;
  }

  private warn(side: Store | Entity): boolean {
    const { world } = this;
    const isCollider = side === this.colliders;
    if (!(side instanceof Entity) && side.count === 0 && !(isCollider && this.waited >= PATIENCE))
      return false;
    const problem =
      side instanceof Entity
        ? `${side} has no`
        : `nothing${isCollider ? '' : ` with ${side.component.name}`} has a`;
    world.warnings.add(
      'no-collider',
      side instanceof Entity ? `the handle at ${this.site?.stack}` : side.component.name,
      `game.onCollision: ${problem} Collider, so the handlers are never called. ${ADD_COLLIDER}`,
      this.site,
    );
    return true;
  }
}

/** Warns of a query that can find nothing. `checked` holds the filters that have been looked at. */
export function checkQuery(
  world: World,
  call: string,
  filter: Query | undefined,
  checked: WeakSet<Query>,
): void {
  const colliders = world.store(Collider);
  const { warnings } = world;
  const filtered = colliders.highest > 0;
  if (filtered) {
    if (!filter || checked.has(filter) || filter.ids.length === 0) return;
    checked.add(filter);
    if (filter.ids.some((id) => colliders.has(id))) return;
  }
  if (warnings.has('no-collider', call)) return;
  const problem = `nothing ${filtered ? 'that matches `with` ' : ''}has a Collider, and only colliders are found.`;
  warnings.add('no-collider', call, `${call}: ${problem} ${ADD_COLLIDER}`, here());
}
