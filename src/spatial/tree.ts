// The tree of shapes: a doubly linked list of children per parent, so that every change takes constant time.
import type { ColumnsOf, ShapeData } from '../components/shape-data.js';
import { ROOT } from '../components/shape.js';
import type { Shape } from '../components/shape.js';
import { recordPart } from '../ecs/part.js';

export class Tree {
  /** Grows whenever the order or the nesting changes, but for that of a group that sorts by y. */
  version = 0;
  /** Whether any shape has ever been in a group. */
  nested = false;
  private readonly shape: ColumnsOf<typeof Shape>;
  /** The z values last given out. They only ever move apart, so nothing needs renumbering. */
  private readonly ends = { front: 0, back: 0 };

  constructor(private readonly data: ShapeData) {
    const { world, orders, parallaxes } = data;
    const changed = (): void => void this.version++;
    this.shape = data.shape;
    world.keep(recordPart(this.ends));
    for (const moment of [world.onRestore, orders.onChange, parallaxes.onChange]) moment.push(changed);
    orders.onRelease.push((id) => (orders.columns.zIndex[id] = orders.columns.sortByY[id] = 0));
    world.scopes.onShift(changed);
  }

  /** A z in front of every shape so far. */
  nextFront(): number {
    return ++this.ends.front;
  }

  /** Makes an unlinked shape the front-most child of `parent`. */
  append(id: number, parent: number): void {
    this.link(id, parent, this.shape.last[parent], 0);
    this.shape.z[id] = this.nextFront();
  }

  unlink(id: number): void {
    this.version++;
    const { parent, previous, next, first, last } = this.shape;
    if (previous[id] === 0) first[parent[id]] = next[id];
    else next[previous[id]] = next[id];
    if (next[id] === 0) last[parent[id]] = previous[id];
    else previous[next[id]] = previous[id];
  }

  toFront(id: number): void {
    this.unlink(id);
    this.append(id, this.shape.parent[id]);
  }

  toBack(id: number): void {
    const { parent, first, z } = this.shape;
    this.unlink(id);
    this.link(id, parent[id], 0, first[parent[id]]);
    z[id] = --this.ends.back;
  }

  /** Swaps a shape with the next of its `zIndex` in front of it, if any. */
  forward(id: number): void {
    const other = this.peerOf(id, this.shape.next);
    if (other !== 0) this.swap(id, other);
  }

  backward(id: number): void {
    const other = this.peerOf(id, this.shape.previous);
    if (other !== 0) this.swap(other, id);
  }

  /** The top-level shape that is, or holds, `id`. */
  topOf(id: number): number {
    const { parent } = this.shape;
    while (parent[id] !== ROOT) id = parent[id];
    return id;
  }

  /** How many groups hold the shape. */
  depthOf(id: number): number {
    let depth = 0;
    for (let at = this.shape.parent[id]; at !== ROOT; at = this.shape.parent[at]) depth++;
    return depth;
  }

  /** How many levels of groups the shape is, counting itself. */
  heightOf(id: number): number {
    let height = 0;
    for (let child = this.shape.first[id]; child !== 0; child = this.shape.next[child])
      height = Math.max(height, this.heightOf(child) + 1);
    return height;
  }

  /** Whether `id` is `ancestor` or lies inside it. */
  isWithin(id: number, ancestor: number): boolean {
    while (id !== ancestor && id !== ROOT) id = this.shape.parent[id];
    return id === ancestor;
  }

  /** Whether `a` is drawn in front of `b`. */
  inFront(a: number, b: number): boolean {
    const { parent } = this.shape;
    if (parent[a] !== parent[b]) {
      const deeper = this.depthOf(a) - this.depthOf(b);
      for (let n = deeper; n > 0; n--) a = parent[a];
      for (let n = deeper; n < 0; n++) b = parent[b];
      if (a === b) return deeper > 0;
      for (; parent[a] !== parent[b]; a = parent[a]) b = parent[b];
    }
    return this.compare(a, b) > 0;
  }

  /** The order in which siblings are drawn. */
  readonly compare = (a: number, b: number): number => {
    const { parent, z, fixed } = this.shape;
    const { zIndex, sortByY } = this.data.orders.columns;
    const { scopes } = this.data.world;
    const { y } = this.data.transform;
    return (
      (parent[a] === ROOT && (scopes.levelOf(a) - scopes.levelOf(b) || fixed[a] - fixed[b])) ||
      zIndex[a] - zIndex[b] ||
      (sortByY[parent[a]] !== 0 && y[a] - y[b]) ||
      z[a] - z[b]
    );
  };

  /** Whether a top-level shape is drawn in front of a layer. */
  isOver(id: number, layer: { readonly z: number }): boolean {
    const { orders, world } = this.data;
    if (this.shape.fixed[id] !== 0 || world.scopes.levelOf(id) > 0) return true;
    return (orders.columns.zIndex[id] || this.shape.z[id] - layer.z) > 0;
  }

  /** In the order of the list, which `compare` may overrule. */
  childrenOf(id: number): number[] {
    const children = [];
    for (let child = this.shape.first[id]; child !== 0; child = this.shape.next[child]) children.push(child);
    return children;
  }

  private peerOf(id: number, along: Uint32Array): number {
    const { zIndex } = this.data.orders.columns;
    let other = along[id];
    while (other !== 0 && zIndex[other] !== zIndex[id]) other = along[other];
    return other;
  }

  private swap(behind: number, ahead: number): void {
    const { parent, previous, next, z } = this.shape;
    const before = previous[behind];
    this.unlink(behind);
    this.link(behind, parent[behind], ahead, next[ahead]);
    this.unlink(ahead);
    this.link(ahead, parent[behind], before, before === 0 ? this.shape.first[parent[behind]] : next[before]);
    [z[behind], z[ahead]] = [z[ahead], z[behind]];
  }

  private link(id: number, to: number, behind: number, ahead: number): void {
    const { parent, previous, next, first, last } = this.shape;
    this.version++;
    this.nested ||= to !== ROOT;
    parent[id] = to;
    previous[id] = behind;
    next[id] = ahead;
    if (behind === 0) first[to] = id;
    else next[behind] = id;
    if (ahead === 0) last[to] = id;
    else previous[ahead] = id;
  }
}
