import { placeOf } from './changes.js';
import type { RecentChanges } from './changes.js';
import type { Component, Term } from './component.js';
import type { Matches, Membership } from './membership.js';
import type { Store } from './store.js';

/** Mending a list costs, for each change, about what testing this many ids does. */
const IDS_PER_CHANGE = 32;

/** The entities that match some terms. It stays current, so get it once and keep it. */
export class Query {
  private list = new Uint32Array(0);
  /** @internal The list before this one and the ids, ascending, in which they may differ; unless it was made afresh. */
  mended: { readonly from: Uint32Array; readonly ids: readonly number[] } | undefined = undefined;
  private seen = -1;
  /** The version of each of `all` and `none` that the list is up to. */
  private readonly versions: number[] = [];
  private readonly matches: Matches;
  private readonly changes: readonly RecentChanges[];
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
    this.changes = [...all, ...none].map((store) => store.changes);
    this.sources = all.length > 0 ? this.changes : [entities, ...this.changes];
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
    const changed = this.takeChanges(dense.length);
    this.mended = changed && { from: this.list, ids: changed };
    if (changed) return this.mend(dense.length, changed);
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

  /** The ids that may have come or gone, ascending, if they are known and few beside `length`. */
  private takeChanges(length: number): number[] | undefined {
    const { changes, versions } = this;
    const ids: number[] = [];
    let known = this.all.length > 0 && versions.length > 0 && length >= IDS_PER_CHANGE;
    for (let i = 0; i < changes.length; i++) {
      known &&= changes[i].collect(versions[i], ids);
      versions[i] = changes[i].version;
    }
    if (!known || ids.length * IDS_PER_CHANGE > length) return undefined;
    return ids.sort((a, b) => a - b).filter((id, i) => id !== ids[i - 1]);
  }

  /** Copies the runs of the last list that lie between the changed ids. */
  private mend(length: number, changed: readonly number[]): void {
    const old = this.list;
    // A spawn mostly takes the id of the last despawn. No list is written to, so the two can then share their memory.
    if (changed.every((id) => this.has(id) === (old[placeOf(old, id)] === id))) {
      this.list = old.subarray();
      return;
    }
    // A slice is not zeroed first, and already has each run that does not move.
    const sliced = length <= old.length;
    const list = (this.list = sliced ? old.slice(0, length) : new Uint32Array(length));
    let [from, to] = [0, 0];
    for (const id of [...changed, Infinity]) {
      const at = placeOf(old, id, from);
      if (!sliced || to !== from) list.set(old.subarray(from, at), to);
      to += at - from;
      from = old[at] === id ? at + 1 : at;
      if (id !== Infinity && this.has(id)) list[to++] = id;
    }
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
