import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import { Warnings } from '../errors/warnings.js';
import { adopt } from './adopt.js';
import { Arena } from './arena.js';
import { Callbacks } from './callbacks.js';
import { checkComponent, failWithoutPlugin, SLOTS } from './component.js';
import type { Changes, Columns, Component, Fields, Term } from './component.js';
import { Membership } from './membership.js';
import { recordPart } from './part.js';
import type { Part } from './part.js';
import { Query, QueryNode } from './query.js';
import { References } from './references.js';
import { LATEST_RULES, rulesOf } from './rules.js';
import type { Rules } from './rules.js';
import { NO_SCENE, Scopes } from './scopes.js';
import { Store } from './store.js';
import type { Commons } from './store.js';

export const DEFAULT_CAPACITY = 131072;
export const MAX_CAPACITY = 4194304;

const NO_STORES: readonly Store[] = [];

interface Observer {
  readonly scope: number;
  readonly store: Store;
  readonly added: boolean;
  readonly listener: (id: number) => void;
}

/** The entities of one game and their components. Ids run from 1 to `capacity`. */
export class World {
  /** The most entities that can be alive at once. */
  readonly capacity: number;
  /** @internal */
  readonly rules: Rules;
  /** @internal */
  readonly warnings = new Warnings();
  /** @internal */
  readonly arena: Arena;
  /** @internal */
  readonly membership = new Membership();
  /** @internal */
  readonly stores: Store[] = [];
  /** @internal One word per entity for every 32 stores. */
  readonly masks: Int32Array[] = [];
  /** @internal */
  readonly parts: Part[] = [];
  /** @internal What to call the parts that are hashed. */
  readonly labels = new Map<Part, string>();
  /** @internal Run after a restore, to drop caches. */
  readonly onRestore: (() => void)[] = [];
  /** @internal The generation column: a number that no other entity was born with, or 0 for a free id. */
  readonly births: Uint32Array;
  /** @internal */
  lastBirth = 0;
  /** @internal The highest `lastBirth` on any abandoned timeline. */
  abandonedBirth = 0;
  /** @internal */
  readonly scopes: Scopes;
  /** @internal Grows with every spawn and despawn. */
  version = 0;
  /** @internal Grows whenever user code may have written to columns. */
  writes = 0;
  /** @internal Grows with most other changes that go through the API. It serves only to notice those made between ticks. */
  edits = 0;
  /** @internal Grows whenever a system or a listener is added or removed. */
  rewirings = 0;
  /** @internal While it is set, only the `onRemove` listeners of plugins are called. */
  removalsMuted = false;
  /** @internal Whether snapshots are in use, so that dead entities may return. */
  rewindable = false;
  /** @internal */
  readonly references = this.keep(new References(this));
  private readonly storeOf = new Map<Component, Store>();
  /** The store last asked for in each `slot`. */
  private readonly recent = Array.from<Store | undefined>({ length: SLOTS });
  private readonly commons: Commons;
  /** The components that others in use cannot do without. */
  private readonly required = new Set<Component>();
  private readonly queryTree = new QueryNode();
  private readonly queries = new Map<string, Query>();
  private readonly observers: Callbacks<Observer>;
  private readonly leaving: [id: number, store: Store][] = [];

  /** @internal */
  constructor(capacity = DEFAULT_CAPACITY, rules = LATEST_RULES) {
    this.rules = rulesOf(rules);
    this.capacity = capacity;
    this.arena = new Arena(capacity + 1);
    this.commons = { arena: this.arena, references: this.references, sites: 0 };
    this.births = this.arena.take(Uint32Array);
    this.scopes = new Scopes(this.arena.take(Uint8Array));
    this.keep(recordPart(this.scopes.state));
    this.observers = new Callbacks(this);
  }

  /** How many entities are alive. */
  get count(): number {
    return this.membership.count;
  }

  /** Makes an entity with no components, and returns its id. */
  spawn(): number {
    this.reserve('world.spawn', 1);
    const id = this.membership.spawn();
    this.births[id] = this.lastBirth = (this.lastBirth + 1) >>> 0 || 1;
    this.scopes.marks[id] = this.scopes.mark;
    this.version++;
    return id;
  }

  /** Removes an entity and its components. An id that is not alive is ignored. */
  despawn(id: number): void {
    if (!this.isAlive(id)) return void check.integer('world.despawn', 'the id', id, 0);
    const { masks, stores } = this;
    const birth = this.births[id];
    for (let word = 0; word < masks.length; word++) {
      for (let bits = masks[word][id]; bits !== 0; bits &= bits - 1) {
        stores[word * 32 + 31 - Math.clz32(bits & -bits)].beforeDespawn?.(id);
        if (this.births[id] !== birth) return;
      }
    }
    const observers = this.observers.entries;
    for (let i = 0; i < observers.length; i++) {
      this.tellRemoval(observers[i].value, id);
      if (this.births[id] !== birth) return;
    }
    for (let word = 0; word < masks.length; word++) {
      for (let bits = masks[word][id]; bits !== 0; bits &= bits - 1) {
        const store = stores[word * 32 + 31 - Math.clz32(bits & -bits)];
        if (store.has(id)) store.leave(id);
      }
    }
    const { clearers } = this.references;
    for (let i = 0; i < clearers.length; i++) clearers[i](id);
    this.membership.despawn(id);
    this.births[id] = this.scopes.marks[id] = 0;
    this.version++;
  }

  /** Whether an entity has this id now. Ids are reused; a handle knows when its own entity is gone. */
  isAlive(id: number): boolean {
    return typeof id === 'number' && this.births[id] > 0;
  }

  /** Gives an entity a component, starting from its defaults. If it has one already, only `values` change. */
  add<F extends Fields>(id: number, component: Component<F>, values?: Changes<F>): void {
    this.put('world.add', id, component, values);
  }

  /** Takes a component from an entity, if it has it. */
  remove(id: number, component: Component): void {
    const store = this.checked('world.remove', id, component);
    if (!store.has(id)) return;
    for (const other of this.required.has(store.component) ? this.stores : NO_STORES) {
      if (other.has(id) && other.component.traits.requires?.includes(store.component)) {
        fail(
          'in-use',
          'world.remove',
          `entity ${id} needs ${component.name} for ${other.component.name}. Remove that first.`,
        );
      }
    }
    const birth = this.births[id];
    for (const { value } of this.observers.entries) {
      if (value.store === store && this.births[id] === birth) this.tellRemoval(value, id);
    }
    if (this.births[id] === birth) this.detach(id, store);
  }

  /** Whether the entity is alive and has the component. */
  has(id: number, component: Component): boolean {
    return this.store(component, 'world.has').has(id);
  }

  /** The component's typed arrays, indexed by id. They never move, so keep them. Writes to them are not checked. */
  columns<F extends Fields>(component: Component<F>): Columns<F> {
    const store = this.store(component, 'world.columns');
    store.exposed = true;
    this.writes++;
    return store.columns;
  }

  /** The entities that have every component given, and none of those wrapped in `not`. */
  query(...terms: Term[]): Query {
    let node = this.queryTree;
    for (let i = 0; i < terms.length; i++) {
      const term = terms[i];
      const negated = typeof term === 'object' && term !== null && 'not' in term;
      node = node.child(checkComponent('world.query', negated ? term.not : term), negated);
    }
    return (node.query ??= this.register(node.terms));
  }

  /** Calls `listener` after an entity gains the component. Returns the function that stops it. */
  onAdd(component: Component, listener: (id: number) => void): () => void {
    return this.observe('world.onAdd', component, true, listener);
  }

  /** Calls `listener` just before an entity loses the component or is despawned. Returns the function that stops it. */
  onRemove(component: Component, listener: (id: number) => void): () => void {
    return this.observe('world.onRemove', component, false, listener);
  }

  /** @internal */
  store<F extends Fields>(component: Component<F>, call = 'world'): Store<F> {
    // A comparison is far cheaper than a Map. What is no component, or is an older release's, has no slot.
    const slot = (component as Component | undefined)?.slot ?? 0;
    const recent = this.recent[slot & (SLOTS - 1)];
    return (
      recent !== undefined && recent.component === component ? recent : this.findStore(call, component, slot)
    ) as Store<F>;
  }

  /** @internal The ids that have one component. Unlike `query`, it never allocates a list of terms. */
  idsWith(component: Component): Uint32Array {
    const node = this.queryTree.child(component, false);
    return (node.query ??= this.register(node.terms)).ids;
  }

  /** @internal The same, without those that a pushed scene has frozen. */
  unfrozenWith(component: Component): Uint32Array {
    const ids = this.idsWith(component);
    return this.scopes.level === 0 ? ids : this.scopes.unfrozen(ids);
  }

  /** @internal */
  keep<P extends Part>(part: P, label?: string): P {
    if (label) this.labels.set(part, label);
    this.parts.push(part);
    return part;
  }

  /** @internal Refuses unless `count` more entities fit, once `leaving` others have gone. */
  reserve(call: string, count: number, leaving = 0): void {
    if (this.count - leaving + count <= this.capacity) return;
    const problem = `${count} more would not fit beside ${this.count - leaving} entities in a capacity of ${this.capacity}.`;
    fail('capacity', call, `${problem} Remove some, or pass a larger \`capacity\` option.`);
  }

  /** @internal `add`, on behalf of `call`. */
  put(call: string, id: number, component: Component, values: object | undefined): void {
    const store = this.checked(call, id, component);
    store.stage(call, values);
    const isNew = !store.has(id);
    if (isNew) {
      store.beforeAdd?.(call, id);
      this.attach(id, store);
    }
    store.commit(id);
    store.changed(id);
    if (!isNew) return;
    const birth = this.births[id];
    const { requires } = store.component.traits;
    for (let i = 0; requires && i < requires.length && this.births[id] === birth; i++)
      this.put(call, id, requires[i], undefined);
    if (this.births[id] === birth) this.announce(id, store);
  }

  /** @internal Adds a component with its defaults: unchecked and unobserved. */
  attach(id: number, store: Store): void {
    if (store.has(id)) return;
    this.membership.add(id, store.token);
    store.enter(id);
  }

  /** @internal */
  detach(id: number, store: Store): void {
    if (!store.has(id)) return;
    store.leave(id);
    this.membership.remove(id, store.token);
  }

  /** @internal Tells the observers that the entity has gained the component. */
  announce(id: number, store: Store): void {
    const observers = this.observers.entries;
    for (let i = 0; i < observers.length; i++) {
      const { value } = observers[i];
      if (value.added && value.store === store && this.hears(value, id))
        this.warnings.returned(value.listener, value.listener(id));
    }
  }

  private findStore(call: string, component: Component, slot: number): Store {
    return (this.recent[slot & (SLOTS - 1)] = this.storeOf.get(component) ?? this.addStore(call, component));
  }

  /** Runs once for each component, so one from another copy of the engine costs nothing afterwards. */
  private addStore(call: string, given: Component): Store {
    const component = adopt(call, checkComponent(call, given), this.stores);
    let store = this.storeOf.get(component);
    if (!store) {
      const index = this.stores.length;
      const mask = (this.masks[index >> 5] ??= this.arena.take(Int32Array));
      store = new Store(component, mask, 1 << index, this.commons);
      // Fields that name entities are cleared in the order in which their components were first mentioned.
      if (component.layout.some(({ type }) => type === 'entity')) void store.columns;
      if (component.traits.plugin) store.beforeAdd = (call) => failWithoutPlugin(call, component);
      this.stores.push(store);
      for (const needed of component.traits.requires ?? []) this.required.add(needed);
    }
    this.storeOf.set(given, store);
    return store;
  }

  /** A frozen scene hears of its own entities, and not of those above it. */
  private hears({ store, scope }: Observer, id: number): boolean {
    return store.has(id) && (this.scopes.runs(scope) || this.scopes.levelOf(id) < Math.max(scope, 1));
  }

  /** Tells a removal observer. One that removes the same thing again is not told twice. */
  private tellRemoval(observer: Observer, id: number): void {
    const { store, added, listener } = observer;
    if (
      added ||
      (this.removalsMuted && observer.scope >= NO_SCENE) ||
      !this.hears(observer, id) ||
      this.leaving.some((entry) => entry[0] === id && entry[1] === store)
    )
      return;
    this.leaving.push([id, store]);
    try {
      this.warnings.returned(listener, listener(id));
    } finally {
      this.leaving.pop();
    }
  }

  private checked(call: string, id: number, component: Component): Store {
    if (!this.isAlive(id))
      fail('dead-handle', call, `there is no entity ${show(id)}. Use a live id from world.spawn().`);
    return this.store(component, call);
  }

  private observe(
    call: string,
    component: Component,
    added: boolean,
    listener: (id: number) => void,
  ): () => void {
    const store = this.store(component, call);
    this.warnings.admit(check.callable(call, 'the listener', listener));
    return this.observers.add({ store, added, listener, scope: this.scopes.current });
  }

  private register(terms: readonly Term[]): Query {
    const all: Store[] = [];
    const none: Store[] = [];
    for (const term of terms) ('not' in term ? none : all).push(this.store('not' in term ? term.not : term));
    const key = this.stores
      .map((store) => (all.includes(store) ? 1 : 0) + (none.includes(store) ? 2 : 0))
      .join('')
      .replace(/0+$/, '');
    let query = this.queries.get(key);
    if (!query) this.queries.set(key, (query = new Query(this.membership, this, all, none)));
    return query;
  }
}
