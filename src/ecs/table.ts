import type { Hasher } from './hasher.js';
import type { Part } from './part.js';
import type { Store } from './store.js';

/**
 * An immutable value per entity, for what a column cannot hold: text and callbacks. An entry goes when its
 * entity loses the `owner` component. Snapshots share the map until the next write.
 */
export class Table<T> implements Part<Map<number, T>> {
  private map = new Map<number, T>();
  private shared = false;

  constructor(
    private readonly owner: Store,
    private readonly hashValue?: (hasher: Hasher, value: T) => void,
    private readonly bytesOf?: (value: T) => number,
  ) {
    owner.onRelease.push((id) => this.set(id, undefined));
  }

  get size(): number {
    return this.map.size;
  }

  get(id: number): T | undefined {
    return this.map.get(id);
  }

  set(id: number, value: T | undefined): void {
    if (value === undefined && (this.map.size === 0 || !this.map.has(id))) return;
    if (this.shared) this.map = new Map(this.map);
    this.shared = false;
    this.owner.edits = (this.owner.edits + 1) | 0;
    if (value === undefined) this.map.delete(id);
    else this.map.set(id, value);
  }

  /** The ids that have an entry, in ascending order. */
  ids(): number[] {
    return [...this.map.keys()].sort((a, b) => a - b);
  }

  save(): Map<number, T> {
    this.shared = true;
    return this.map;
  }

  load(saved: Map<number, T>): void {
    this.map = saved;
    this.shared = true;
  }

  hash(hasher: Hasher): void {
    if (!this.hashValue) return;
    for (let id = 1, left = this.map.size; left > 0 && id <= this.owner.highest; id++) {
      const value = this.map.get(id);
      if (value === undefined) continue;
      this.hashValue(hasher.int(id), value);
      left--;
    }
  }

  bytes(): number {
    let bytes = this.map.size * 400;
    if (this.bytesOf) for (const value of this.map.values()) bytes += this.bytesOf(value);
    return bytes;
  }
}
