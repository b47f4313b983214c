import { Order } from '../../components/layering.js';
import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import type { Tree } from '../../spatial/tree.js';

/** The tree's lists, in the order of drawing. They are the tree's own unless something overrules those. */
export class DrawOrder {
  first: Uint32Array;
  next: Uint32Array;
  /** The first top-level shape of each level of scenes. The last of a level has no `next`. */
  readonly roots = [0];
  private readonly own: { first: Uint32Array; next: Uint32Array };
  /** The children of each group that sorts by y, in the last frame's order, which is nearly this one's. */
  private readonly byY = new Map<number, number[]>();
  private seen = -1;

  constructor(
    private readonly data: ShapeData,
    private readonly tree: Tree,
  ) {
    const { arena } = data.world;
    ({ first: this.first, next: this.next } = data.shape);
    this.own = { first: arena.take(Uint32Array), next: arena.take(Uint32Array) };
  }

  update(): void {
    const { shape, orders, world } = this.data;
    const plain = orders.count === 0 && world.scopes.level === 0;
    ({ first: this.first, next: this.next } = plain ? shape : this.own);
    if (plain) this.roots[0] = shape.first[ROOT];
    else if (this.seen !== this.tree.version) this.rebuild();
    if (!plain) for (const [group, children] of this.byY) this.link(group, children);
  }

  private rebuild(): void {
    const { data, tree, first, next, byY } = this;
    const { scopes } = data.world;
    const { zIndex, sortByY } = data.orders.columns;
    const end = data.shapes.highest + 1;
    this.seen = tree.version;
    first.set(data.shape.first.subarray(0, end));
    next.set(data.shape.next.subarray(0, end));
    byY.clear();
    const unsorted = new Set(scopes.level > 0 ? [ROOT] : []);
    for (const id of data.world.idsWith(Order)) {
      if (zIndex[id] !== 0) unsorted.add(data.shape.parent[id]);
      if (sortByY[id] !== 0) byY.set(id, tree.childrenOf(id));
    }
    for (const parent of unsorted) if (!byY.has(parent)) this.link(parent, tree.childrenOf(parent));
    this.roots.fill(0)[0] = first[ROOT];
    for (let id = first[ROOT], last = 0; id !== 0 && scopes.level > 0; last = id, id = next[id]) {
      if (last === 0) this.roots[0] = 0;
      else if (scopes.levelOf(id) === scopes.levelOf(last)) continue;
      this.roots[scopes.levelOf(id)] = id;
      next[last] = 0;
    }
  }

  private link(parent: number, children: number[]): void {
    children.sort(this.tree.compare);
    this.first[parent] = children[0] ?? 0;
    for (let i = 0; i < children.length; i++)
      this.next[children[i]] = i + 1 < children.length ? children[i + 1] : 0;
  }
}
