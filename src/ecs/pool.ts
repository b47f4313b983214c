import { grown } from './grow.js';
import type { Hasher } from './hasher.js';
import type { Part } from './part.js';
import type { Store } from './store.js';

/** Per id: where its list starts, how long it is, and the size of its block. */
interface Index {
  readonly start: Uint32Array;
  readonly length: Uint32Array;
  readonly sizeClass: Uint8Array;
}

interface Saved<A> extends Index {
  readonly data: A;
  readonly free: Uint32Array;
}

/** The smallest n ≥ 1 for which a block of 2^n numbers holds `length`. */
const classFor = (length: number): number => Math.max(1, 32 - Math.clz32(length - 1));

/**
 * A list of numbers per entity, all in one typed array. Blocks come in powers of two, and a freed block
 * goes on a list for its size, linked through its first number. An entity's list is freed when it loses
 * the `owner` component. `data` is replaced when it grows, so do not keep it across a write.
 */
export class Pool<A extends Float64Array | Uint32Array> implements Part<Saved<A> | undefined> {
  /** Taken when first needed, since a game uses few of the pools. */
  private index: Index | undefined = undefined;
  private readonly free = new Uint32Array(32);
  /** Offset 0 is never given out: it ends a free list. */
  private top = 2;
  private highest = 0;

  constructor(
    private readonly owner: Store,
    public data: A,
  ) {
    owner.onRelease.push((id) => this.clear(id));
  }

  get start(): Uint32Array {
    return (this.index ?? this.open()).start;
  }

  get length(): Uint32Array {
    return (this.index ?? this.open()).length;
  }

  private get sizeClass(): Uint8Array {
    return (this.index ?? this.open()).sizeClass;
  }

  /** A view of the entity's list, valid until the next write to the pool. */
  view(id: number): A {
    return this.data.subarray(this.start[id], this.start[id] + this.length[id]) as A;
  }

  /** Lengthens the list by `count` numbers, and returns the offset in `data` of the first of them. */
  extend(id: number, count: number): number {
    const length = this.length[id];
    if (count > 0 && classFor(length + count) > this.sizeClass[id]) {
      const sizeClass = classFor(length + count);
      const block = this.take(sizeClass);
      for (let i = 0, from = this.start[id]; i < length; i++) this.data[block + i] = this.data[from + i];
      this.clear(id);
      this.start[id] = block;
      this.sizeClass[id] = sizeClass;
      if (id > this.highest) this.highest = id;
    }
    this.length[id] = length + count;
    return this.start[id] + length;
  }

  append(id: number, values: ArrayLike<number>): void {
    const at = this.extend(id, values.length);
    for (let i = 0; i < values.length; i++) this.data[at + i] = values[i];
  }

  clear(id: number): void {
    const sizeClass = this.sizeClass[id];
    if (sizeClass === 0) return;
    this.data[this.start[id]] = this.free[sizeClass];
    this.free[sizeClass] = this.start[id];
    this.start[id] = this.length[id] = this.sizeClass[id] = 0;
  }

  private open(): Index {
    const { arena } = this.owner;
    return (this.index = {
      start: arena.take(Uint32Array),
      length: arena.take(Uint32Array),
      sizeClass: arena.take(Uint8Array),
    });
  }

  private take(sizeClass: number): number {
    let block = this.free[sizeClass];
    if (block !== 0) {
      this.free[sizeClass] = this.data[block];
    } else {
      block = this.top;
      this.top += 1 << sizeClass;
      this.data = grown(this.data, this.top);
    }
    return block;
  }

  save(): Saved<A> | undefined {
    if (this.highest === 0) return undefined;
    const end = this.highest + 1;
    return {
      data: this.data.slice(0, this.top) as A,
      start: this.start.slice(0, end),
      length: this.length.slice(0, end),
      sizeClass: this.sizeClass.slice(0, end),
      free: this.free.slice(),
    };
  }

  load(saved: Saved<A> | undefined): void {
    if (!saved && this.highest === 0) return;
    for (const key of ['start', 'length', 'sizeClass', 'free'] as const) {
      this[key].fill(0, 0, Math.max(this.highest + 1, 32)).set(saved?.[key] ?? []);
    }
    this.top = saved?.data.length ?? 2;
    this.highest = saved ? saved.start.length - 1 : 0;
    this.data = grown(this.data, this.top);
    this.data.set(saved?.data ?? []);
  }

  /** Hashes the lists and not where they lie. */
  hash(hasher: Hasher): void {
    for (let id = 1; id <= this.highest; id++) {
      if (this.length[id] === 0) continue;
      hasher.int(id);
      for (let i = this.start[id], end = i + this.length[id]; i < end; i++) hasher.number(this.data[i]);
    }
  }

  bytes(): number {
    return this.highest === 0 ? 0 : 1500 + this.top * this.data.BYTES_PER_ELEMENT + this.highest * 9;
  }
}
