import type { RapierWorld } from './rapier.js';

/**
 * The body that a collider belongs to. Never use `collider.parent()`: in a world that was restored, it gives the body
 * in slot 0 for a collider that has none, such as a tile map's.
 */
export function parentOf(
  world: RapierWorld,
  collider: number,
): ReturnType<RapierWorld['getRigidBody']> | undefined {
  const handle = world.colliders.raw.coParent(collider);
  return handle === undefined ? undefined : world.getRigidBody(handle);
}
