import type { Item } from './item.js';

/** The most that one map may take again of what is written once: its text, and 16 characters for each value. */
const MAX_REUSED = 1 << 25;

/** Counts each use of a template, a tile set or inherited properties, since a small file can multiply any of them. */
export class Reuse {
  private readonly sizes = new Map<object, number>();
  private total = 0;

  /** To be called before the time is taken. The first use of anything is free. */
  count(shared: object, user: Item): void {
    const seen = this.sizes.has(shared);
    const size = seen ? this.sizes.get(shared) || sizeOf(shared) : 0;
    this.sizes.set(shared, size);
    if ((this.total += size) > MAX_REUSED)
      user.refuse(
        `the map repeats more than ${MAX_REUSED} characters of templates, tile sets and inherited properties. Make those smaller, or split the map up.`,
      );
  }
}

/** It does not recurse, since fields that are never read may nest to any depth. */
function sizeOf(shared: object): number {
  let size = 0;
  const waiting = [shared];
  for (const node of waiting)
    for (const value of Object.values(node)) {
      size += 16 + (typeof value === 'string' ? value.length : 0);
      if (typeof value === 'object' && value !== null) waiting.push(value);
    }
  return size;
}
