import { fail } from '../errors/error.js';
import type { Changes, Component, Fields, Values } from './component.js';
import { COPY, HANDLE } from './copies.js';
import { Ref } from './ref.js';
import type { Store } from './store.js';
import type { World } from './world.js';

/**
 * A handle to an entity. It holds no data of its own, and may be kept anywhere, `game.state` included.
 * Once the entity is removed, any use but `alive`, `has` and `remove` throws.
 */
export class Entity {
  /** The index of the entity in columns. It is reused after the entity is removed. */
  readonly id: number;
  /** @internal */
  readonly ref: Ref;

  /** @internal */
  constructor(stage: { readonly world: World }, id: number) {
    this.id = id;
    this.ref = new Ref(stage, id);
  }

  /** @internal */
  get [HANDLE](): symbol {
    return COPY;
  }

  /** Whether the entity exists. A rewind can bring it back. */
  get alive(): boolean {
    return this.ref.alive;
  }

  /** Adds a component, or sets `values` on one that is there. */
  with<F extends Fields>(component: Component<F>, values?: Changes<F>): this {
    const { ref } = this;
    ref.world.put('with', ref.live('with'), component, values);
    return this;
  }

  /** Removes a component, if it is there. */
  without(component: Component): this {
    const { ref } = this;
    ref.world.remove(ref.live('without'), component);
    return this;
  }

  /** Whether the entity is alive and has the component. */
  has(component: Component): boolean {
    const { ref } = this;
    return ref.world.store(component, 'has').has(ref.id) && ref.alive;
  }

  /** A copy of the component's values. Change them with `set`. */
  get<F extends Fields>(component: Component<F>): Readonly<Values<F>> {
    const { ref } = this;
    return storeWith('get', ref, component).read(ref.id);
  }

  /** Changes some of the component's values. */
  set<F extends Fields>(component: Component<F>, values: Changes<F>): this {
    const { ref } = this;
    const store = storeWith('set', ref, component);
    store.stage('set', values);
    store.commit(ref.id);
    store.changed(ref.id);
    return this;
  }

  /** Removes the entity from the game. Removing it again does nothing. */
  remove(): void {
    if (this.alive) this.ref.stage.world.despawn(this.id);
  }

  /** A description for people. */
  toString(): string {
    return `${this.alive ? '' : 'removed '}entity #${this.id}`;
  }
}

function storeWith<F extends Fields>(call: string, ref: Ref, component: Component<F>): Store<F> {
  const store = ref.world.store(component, call);
  return store.has(ref.live(call)) ? store : refuseMissing(call, ref.id, component);
}

function refuseMissing(call: string, id: number, { name }: Component): never {
  fail(
    'missing-component',
    call,
    `entity ${id} has no ${name}. Add it with \`with\`, or check \`has\` first.`,
  );
}
