import type { Arena } from './arena.js';

/** A set of entity ids, to be filled, walked and cleared without allocating. */
export class IdSet {
  readonly ids: Uint32Array;
  readonly flags: Uint8Array;
  count = 0;

  constructor(arena: Arena) {
    this.ids = arena.take(Uint32Array);
    this.flags = arena.take(Uint8Array);
  }

  add(id: number): void {
    if (this.flags[id] !== 0) return;
    this.flags[id] = 1;
    this.ids[this.count++] = id;
  }

  addAll(other: IdSet): void {
    const { ids, flags } = this;
    let { count } = this;
    for (let i = 0, from = other.ids, end = other.count; i < end; i++) {
      const id = from[i];
      if (flags[id] !== 0) continue;
      flags[id] = 1;
      ids[count++] = id;
    }
    this.count = count;
  }

  /** The rest keep their order. */
  removeAll(other: IdSet): void {
    const { ids, flags, count } = this;
    const unwanted = other.flags;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const id = ids[i];
      if (unwanted[id] === 0) ids[kept++] = id;
      else flags[id] = 0;
    }
    this.count = kept;
  }

  clear(): void {
    const { ids, flags, count } = this;
    for (let i = 0; i < count; i++) flags[ids[i]] = 0;
    this.count = 0;
  }
}
