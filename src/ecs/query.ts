import type { Component, Term } from './component.js';
import type { Matches, Membership } from './membership.js';
import type { Store } from './store.js';

/** The entities that match some terms. It stays current, so get it once and keep it. */
export class Query {
  private list = new Uint32Array(0);
  private seen = -1;
  private readonly matches: Matches;
  private readonly sources: readonly { version: number }[];

  /** @internal */
  constructor(
    private readonly membership: Membership,
    private readonly entities: { version: number; readonly births: Uint32Array },
    private readonly all: readonly Store[],
    private readonly none: readonly Store[],
  ) {
    this.matches = membership.query(
      all.map((store) => store.token),
      none.map((store) => store.token),
    );
    this.sources = all.length > 0 ? [...all, ...none] : [entities, ...none];
  }

  /**
   * The matching ids, in ascending order. Do not write to the array. A change of membership makes a
   * new one, so a loop over it may add and remove entities freely.
   */
  get ids(): Uint32Array {
    let version = 0;
    for (let i = 0; i < this.sources.length; i++) version += this.sources[i].version;
    if (version !== this.seen) {
      this.seen = version;
      this.refresh();
    }
    return this.list;
  }

  /** Whether the entity matches now. */
  has(id: number): boolean {
    const { all, none } = this;
    for (let i = 0; i < all.length; i++) if (!all[i].has(id)) return false;
    for (let i = 0; i < none.length; i++) if (none[i].has(id)) return false;
    return all.length > 0 || this.entities.births[id] > 0;
  }

  private refresh(): void {
    this.membership.commit();
    const { dense } = this.matches;
    const { highest } = this.membership;
    const list = new Uint32Array(dense.length);
    if (dense.length * 32 < highest) {
      list.set(dense);
      list.sort();
    } else {
      // When many ids match, walking all of them in order beats sorting.
      for (let id = 1, n = 0; n < list.length && id <= highest; id++) if (this.has(id)) list[n++] = id;
    }
    this.list = list;
  }
}

/** A step in the tree that finds a cached query from its terms without building a key. */
export class QueryNode {
  query: Query | undefined = undefined;
  private readonly present = new Map<object, QueryNode>();
  private readonly absent = new Map<object, QueryNode>();

  constructor(readonly terms: readonly Term[] = []) {}

  child(component: Component, negated: boolean): QueryNode {
    const children = negated ? this.absent : this.present;
    let node = children.get(component);
    if (!node)
      children.set(
        component,
        (node = new QueryNode([...this.terms, negated ? { not: component } : component])),
      );
    return node;
  }
}
