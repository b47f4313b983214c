import type { Arena } from '../../ecs/arena.js';
import { grown } from '../../ecs/grow.js';

/** The target of a constraint whose bodies ended apart, which any velocities meet. */
export const FREE = -1e100;

/**
 * The constraints between solids in one tick. Each is a plane between two bodies, which they may not cross.
 * Bodies that constraints join make an island, and immovable ones join nothing.
 */
export class Constraints {
  count = 0;
  /** The two bodies, with 0 for an immovable one, and the index of their pair. */
  a = new Uint32Array(0);
  b = new Uint32Array(0);
  pair = new Uint32Array(0);
  /** 1 + the next constraint of the same pair, or 0. */
  next = new Uint32Array(0);
  /** From a to b. */
  normalX = new Float64Array(0);
  normalY = new Float64Array(0);
  /** The least by which b must gain on a along the normal. It is negative where there is room. */
  target = new Float64Array(0);
  /** The part of the target that is an overlap from earlier ticks. */
  overlap = new Float64Array(0);
  /** How much it gives under load, as a share of how much its bodies would. */
  softness = new Float64Array(0);
  impulse = new Float64Array(0);
  /** The impulse that it ended the last tick with. */
  previous = new Float64Array(0);
  /** 1 if it has been solved as part of a pile. */
  piled = new Uint32Array(0);
  /** Set by `findIslands`: the constraints island by island, and where in that order each island ends. */
  order = new Uint32Array(0);
  ends = new Uint32Array(0);
  private readonly roots: Uint32Array;
  private readonly islandOf: Uint32Array;

  constructor(arena: Arena) {
    this.roots = arena.take(Uint32Array);
    this.islandOf = arena.take(Uint32Array);
  }

  /** Returns the index of a new constraint, for the caller to fill in. */
  add(): number {
    if (this.count === this.a.length) this.grow();
    return this.count++;
  }

  /** Groups the constraints by union-find and a counting sort, and returns the number of islands. */
  findIslands(): number {
    const { a, b, count, roots, islandOf, order, ends } = this;
    for (let i = 0; i < count; i++) {
      roots[a[i]] = a[i];
      roots[b[i]] = b[i];
      islandOf[a[i]] = islandOf[b[i]] = 0;
    }
    for (let i = 0; i < count; i++)
      if (a[i] !== 0 && b[i] !== 0) roots[this.rootOf(b[i])] = this.rootOf(a[i]);
    let islands = 0;
    for (let i = 0; i < count; i++) {
      const root = this.rootOf(a[i] || b[i]);
      if (islandOf[root] === 0) ends[(islandOf[root] = ++islands) - 1] = 0;
      ends[islandOf[root] - 1]++;
    }
    for (let island = 0, sum = 0; island < islands; island++) {
      const size = ends[island];
      ends[island] = sum;
      sum += size;
    }
    for (let i = 0; i < count; i++) order[ends[islandOf[this.rootOf(a[i] || b[i])] - 1]++] = i;
    return islands;
  }

  private rootOf(id: number): number {
    const { roots } = this;
    while (roots[id] !== id) id = roots[id] = roots[roots[id]];
    return id;
  }

  private grow(): void {
    const whole = ['a', 'b', 'pair', 'next', 'piled', 'order', 'ends'] as const;
    const real = ['normalX', 'normalY', 'target', 'overlap', 'softness', 'impulse', 'previous'] as const;
    for (const key of whole) this[key] = grown(this[key], this.count + 64);
    for (const key of real) this[key] = grown(this[key], this.count + 64);
  }
}
