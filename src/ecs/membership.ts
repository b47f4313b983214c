// All that the engine knows about bitecs, whose version is pinned because this reaches into its internals.
import * as bitecs from 'bitecs';
import { grown } from './grow.js';

/** bitecs's name for a component. It looks for special keys on it, so it is an empty object. */
export type Token = object;

/** A live bitecs query. `dense` lists its entities in no particular order, once removals are committed. */
export interface Matches {
  readonly dense: ArrayLike<number>;
}

/** The ids that wait to leave a query. bitecs's own set empties its index at each commit, after which a high id makes V8 turn that into a dictionary. */
class Removals {
  readonly dense: number[] = [];
  private places = new Int32Array(64);

  has(id: number): boolean {
    return (
      id < this.places.length && this.places[id] < this.dense.length && this.dense[this.places[id]] === id
    );
  }

  add(id: number): void {
    if (id >= this.places.length) this.places = grown(this.places, id + 1);
    this.places[id] = this.dense.push(id) - 1;
  }

  remove(id: number): void {
    if (!this.has(id)) return;
    const last = this.dense.pop() as number;
    if (last !== id) this.dense[(this.places[last] = this.places[id])] = last;
  }

  reset(): void {
    this.dense.length = 0;
  }
}

/** Which entities exist, which components they have, and which queries they match. */
export class Membership {
  private readonly index = bitecs.createEntityIndex();
  private readonly world = bitecs.createWorld(this.index);

  constructor() {
    // bitecs lists each entity's components in a Set of its own, in a Map, and reads those only for relations, which
    // are not used here. V8 leaves a deleted key in its chain, so reusing an id would cost in proportion to the world.
    const ignore = (): void => undefined;
    const unlisted = { add: ignore, delete: ignore };
    Object.assign((this.world as object as bitecs.InternalWorld)[bitecs.$internal], {
      entityComponents: { get: () => unlisted, set: ignore, delete: ignore },
    });
  }

  get count(): number {
    return this.index.aliveCount;
  }

  /** The highest id ever given out. */
  get highest(): number {
    return this.index.maxId;
  }

  /** Live ids, and from `count` on the free ones in the order that they will be reused. */
  get order(): readonly number[] {
    return this.index.dense;
  }

  spawn(): number {
    return bitecs.addEntity(this.world);
  }

  despawn(id: number): void {
    bitecs.removeEntity(this.world, id);
  }

  add(id: number, token: Token): void {
    bitecs.addComponent(this.world, id, token);
  }

  remove(id: number, token: Token): void {
    bitecs.removeComponent(this.world, id, token);
  }

  query(all: Token[], none: Token[]): Matches {
    // A query with no terms would never hear of a spawn; one that excludes an unused token does.
    const excluded = all.length + none.length === 0 ? [{}] : none;
    const query = bitecs.registerQuery(this.world, [...all, ...excluded.map((token) => bitecs.Not(token))]);
    return Object.assign(query, { toRemove: new Removals() });
  }

  commit(): void {
    bitecs.commitRemovals(this.world);
  }

  /** Returns the function that has ids given out again as they would be from now on, as far as they are then free. */
  keepOrder(): () => void {
    const { highest } = this;
    const due = this.order.slice(this.count);
    return () => {
      const free = new Set(this.order.slice(this.count));
      const first = due.filter((id) => free.delete(id));
      for (let id = highest + 1; id <= this.highest; id++) if (free.delete(id)) first.push(id);
      this.rewind([], [...first, ...free], this.highest);
    };
  }

  /** Brings back exactly the ids in `revived`, and then sets the order in which ids are given out. */
  rewind(revived: readonly number[], free: readonly number[], highest: number): void {
    const { index } = this;
    index.dense.length = index.aliveCount;
    for (const id of revived) {
      index.dense.push(id);
      this.spawn();
    }
    for (const id of free) index.sparse[id] = index.dense.push(id) - 1;
    index.maxId = highest;
  }
}
