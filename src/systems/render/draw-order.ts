import { Order } from '../../components/layering.js';
import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import type { Tree } from '../../spatial/tree.js';

/** Mending an order is given up for a full sort after this many steps for each child. */
const MAX_STEPS = 8;

/** The tree's lists, in the order of drawing. They are the tree's own unless something overrules those. */
export class DrawOrder {
  first: Uint32Array;
  next: Uint32Array;
  /** The first top-level shape of each level of scenes. The last of a level has no `next`. */
  readonly roots = [0];
  private readonly own: { first: Uint32Array; next: Uint32Array };
  /** The children of each parent whose list is overruled, in the last frame's order, which is nearly this one's. */
  private sorted = new Map<number, number[]>();
  private readonly listed: Uint8Array;
  private seen = -1;

  constructor(
    private readonly data: ShapeData,
    private readonly tree: Tree,
  ) {
    const { arena } = data.world;
    ({ first: this.first, next: this.next } = data.shape);
    this.own = { first: arena.take(Uint32Array), next: arena.take(Uint32Array) };
    this.listed = arena.take(Uint8Array);
  }

  /** Returns whether the order may have changed. */
  update(anyMoved: boolean): boolean {
    const { shape, orders, world } = this.data;
    const plain = orders.count === 0 && world.scopes.level === 0;
    let changed = this.seen !== this.tree.version;
    this.seen = this.tree.version;
    ({ first: this.first, next: this.next } = plain ? shape : this.own);
    if (plain) this.roots[0] = shape.first[ROOT];
    else if (changed) this.rebuild();
    else if (anyMoved)
      for (const [parent, children] of this.sorted) {
        if (orders.columns.sortByY[parent] === 0 || !this.sort(parent, children)) continue;
        this.link(parent, children);
        changed = true;
      }
    return changed;
  }

  private rebuild(): void {
    const { data, first, next, sorted: before } = this;
    const { scopes } = data.world;
    const { zIndex, sortByY } = data.orders.columns;
    const end = data.shapes.highest + 1;
    first.set(data.shape.first.subarray(0, end));
    next.set(data.shape.next.subarray(0, end));
    const parents = new Set(scopes.level > 0 ? [ROOT] : []);
    let last = -1;
    for (const id of data.world.idsWith(Order)) {
      if (zIndex[id] !== 0 && data.shape.parent[id] !== last) parents.add((last = data.shape.parent[id]));
      if (sortByY[id] !== 0) parents.add(id);
    }
    this.sorted = new Map();
    for (const parent of parents) {
      const children = this.relist(parent, before.get(parent) ?? []);
      this.sorted.set(parent, children);
      this.sort(parent, children);
      this.link(parent, children);
    }
    this.roots.fill(0)[0] = first[ROOT];
    for (let id = first[ROOT], last = 0; id !== 0 && scopes.level > 0; last = id, id = next[id]) {
      if (last === 0) this.roots[0] = 0;
      else if (scopes.levelOf(id) === scopes.levelOf(last)) continue;
      this.roots[scopes.levelOf(id)] = id;
      next[last] = 0;
    }
  }

  /** Drops from an old list of a parent's children those that have left, and adds those that have come. */
  private relist(parent: number, children: number[]): number[] {
    const { listed } = this;
    const { kind, parent: parents, first, next } = this.data.shape;
    let count = 0;
    for (let i = 0; i < children.length; i++)
      if (kind[children[i]] !== 0 && parents[children[i]] === parent)
        listed[(children[count++] = children[i])] = 1;
    for (let id = first[parent]; id !== 0; id = next[id]) {
      if (listed[id] === 0) children[count++] = id;
      listed[id] = 0;
    }
    children.length = count;
    return children;
  }

  /** An insertion sort, which is the fastest for a list that is nearly in order. Returns whether it was not. */
  private sort(parent: number, children: number[]): boolean {
    const { compare } = this.tree;
    const { zIndex, sortByY } = this.data.orders.columns;
    const key = sortByY[parent] !== 0 ? this.data.transform.y : this.data.shape.z;
    const { fixed } = this.data.shape;
    const simple = parent !== ROOT || this.data.world.scopes.level === 0;
    let steps = 0;
    for (let i = 1; i < children.length; i++) {
      const id = children[i];
      let to = i;
      for (; to > 0; to--) {
        const other = children[to - 1];
        // Most pairs are settled by one column.
        const alike =
          simple && zIndex[other] === zIndex[id] && fixed[other] === fixed[id] && key[other] !== key[id];
        if (!(alike ? key[other] > key[id] : compare(other, id) > 0)) break;
        children[to] = other;
      }
      children[to] = id;
      steps += i - to;
      if (steps > MAX_STEPS * children.length) return Boolean(children.sort(compare));
    }
    return steps > 0;
  }

  private link(parent: number, children: number[]): void {
    this.first[parent] = children[0] ?? 0;
    for (let i = 0; i < children.length; i++)
      this.next[children[i]] = i + 1 < children.length ? children[i + 1] : 0;
  }
}
