import type { Entity } from './entity.js';
import type { World } from './world.js';

export type HandleClass<Context> = new (context: Context, id: number) => Entity;

/**
 * Gives each entity one handle for as long as anyone can tell. Once the world is rewindable, the handle of a
 * dead entity is remembered weakly, so that whoever kept it finds it again when a rewind revives the entity.
 */
export class Handles<Context> {
  private readonly current: (Entity | undefined)[] = [];
  private readonly retired = new Map<number, WeakRef<Entity>>();
  private pruneAt = 1024;

  constructor(
    private readonly world: World,
    private readonly context: Context,
    private readonly classOf: (id: number) => HandleClass<Context>,
  ) {}

  /** The handle of a live entity. */
  of(id: number): Entity {
    const handle = this.current[id];
    return handle?.ref.alive ? handle : this.replace(id);
  }

  /** Every handle that is still known, of live entities and of dead ones. */
  all(): Entity[] {
    const retired = Array.from(this.retired.values(), (reference) => reference.deref());
    return [...this.current, ...retired].filter((handle) => handle !== undefined);
  }

  private replace(id: number): Entity {
    const { current, retired, world } = this;
    const previous = current[id];
    if (previous && world.rewindable) this.retire(previous);
    const Handle = this.classOf(id);
    const kept = retired.size > 0 ? retired.get(world.births[id] | 0)?.deref() : undefined;
    // Filled without gaps, so that the array stays dense.
    while (current.length < id) current.push(undefined);
    return (current[id] =
      kept?.id === id && kept.constructor === Handle ? kept : new Handle(this.context, id));
  }

  private retire(handle: Entity): void {
    const { retired } = this;
    retired.set(handle.ref.birth, new WeakRef(handle));
    if (retired.size < this.pruneAt) return;
    for (const [birth, reference] of retired) if (!reference.deref()) retired.delete(birth);
    this.pruneAt = Math.max(1024, retired.size * 2);
  }
}

/** The properties that a game has put on a handle. */
export const straysOf = (handle: Entity): string[] =>
  Object.keys(handle).filter((key) => key !== 'id' && key !== 'ref');
