import { fail } from '../errors/error.js';
import type { Component, Fields, Values } from './component.js';
import type { Store } from './store.js';
import type { World } from './world.js';

/**
 * A handle to an entity. It holds no data of its own, and may be kept anywhere, `game.state` included.
 * Once the entity is removed, any use but `alive`, `has` and `remove` throws.
 */
export class Entity {
  /** The index of the entity in columns. It is reused after the entity is removed. */
  readonly id: number;
  // Hidden from enumeration, so that logging or comparing a handle does not walk the whole game.
  readonly #world: World;
  /** @internal */
  readonly birth: number;

  /** @internal */
  constructor(world: World, id: number) {
    this.id = id;
    this.#world = world;
    this.birth = world.births[id] | 0;
  }

  /** Whether the entity exists. A rewind can bring it back. */
  get alive(): boolean {
    return (this.#world.births[this.id] | 0) === this.birth;
  }

  /** Adds a component, or sets `values` on one that is there. */
  with<F extends Fields>(component: Component<F>, values?: Partial<Values<F>>): this {
    this.#world.put('with', this.live('with'), component, values);
    return this;
  }

  /** Removes a component, if it is there. */
  without(component: Component): this {
    this.#world.remove(this.live('without'), component);
    return this;
  }

  /** Whether the entity is alive and has the component. */
  has(component: Component): boolean {
    return this.#world.store(component, 'has').has(this.id) && this.alive;
  }

  /** A copy of the component's values. Change them with `set`. */
  get<F extends Fields>(component: Component<F>): Readonly<Values<F>> {
    return this.storeWith('get', component).read(this.id);
  }

  /** Changes some of the component's values. */
  set<F extends Fields>(component: Component<F>, values: Partial<Values<F>>): this {
    const store = this.storeWith('set', component);
    store.stage('set', values);
    store.commit(this.id);
    store.changed(this.id);
    return this;
  }

  /** Removes the entity from the game. Removing it again does nothing. */
  remove(): void {
    if (this.alive) this.#world.despawn(this.id);
  }

  /** A description for people. */
  toString(): string {
    return `${this.alive ? '' : 'removed '}entity #${this.id}`;
  }

  /** @internal The id, if the entity is alive. */
  live(call: string): number {
    if (!this.alive)
      fail(
        'dead-handle',
        call,
        `entity ${this.id} has been removed. Check \`alive\` before you use a kept handle.`,
      );
    return this.id;
  }

  /** @internal */
  livesIn(world: World): boolean {
    return this.#world === world;
  }

  private storeWith<F extends Fields>(call: string, component: Component<F>): Store<F> {
    const store = this.#world.store(component, call);
    if (!store.has(this.live(call))) {
      fail(
        'missing-component',
        call,
        `entity ${this.id} has no ${component.name}. Add it with \`with\`, or check \`has\` first.`,
      );
    }
    return store;
  }
}
