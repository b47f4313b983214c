// Hashes only what the simulation can observe. Columns are summed, so that the order in which components
// were first used does not matter, and values at their default are skipped, so that a field added in a later
// release leaves the hashes in old replays valid.
import type { Column } from './component.js';
import { grown } from './grow.js';
import { Hasher, mixA, mixB } from './hasher.js';
import { digestPart } from './part.js';
import type { Store } from './store.js';
import type { World } from './world.js';

interface Prepared {
  readonly seed: number;
  readonly fields: readonly { label: string; array: Column; initial: number; seed: number }[];
}

/** What hashing one entity costs, in words. */
const ENTITY_WORDS = 32;

/** The first id that is not at the default. In most columns there is none. */
function firstChanged(array: Float64Array, initial: number, highest: number): number {
  let id = 1;
  while (id <= highest && array[id] === initial) id++;
  return id;
}

export class WorldHasher {
  readonly hasher = new Hasher();
  /** Swaps values in the columns that hashes must not see for ones that they may; called again, it swaps them back. */
  swapEstimates: (() => void) | undefined = undefined;
  /** Sums up what the game has told the outside world, which may be all that shows of a variable. */
  readonly trail = { word: 0 };
  private readonly prepared: Prepared[] = [];
  private readonly sum = new Int32Array(2);
  private doubles = new Float64Array(64);
  private readonly halves = new WeakMap<Float64Array, Int32Array>();
  private partWords = 0;
  private bothLanes = true;

  constructor(private readonly world: World) {}

  /** Roughly what a digest would cost now, in words. */
  get cost(): number {
    return this.world.membership.highest * ENTITY_WORDS + this.partWords;
  }

  /** `game.hash()`, whose value no release may change. It leaves the result in `hasher`. */
  hash(): Hasher {
    const { parts } = this.world;
    const hasher = this.entities();
    for (let i = 0; i < parts.length; i++) parts[i].hash?.(hasher);
    return hasher;
  }

  /** Like `hash`, but with what that overlooks. */
  digest(): Hasher {
    const { parts } = this.world;
    const hasher = this.entities();
    for (let i = 0; i < parts.length; i++) digestPart(parts[i], hasher);
    this.partWords = hasher.words;
    return hasher;
  }

  /** Tells apart what `digest` does, in one word and for about half the work. */
  checksum(): number {
    this.bothLanes = false;
    try {
      return this.digest().lanes[0];
    } finally {
      this.bothLanes = true;
    }
  }

  /** The digest, or one just taken, as a word that is never zero. It includes the `trail`, so no file may hold it. */
  word(digest = this.digest()): number {
    return digest.lanes[0] ^ this.trail.word || 1;
  }

  /** A digest of each column on its own, to tell where two worlds differ. */
  itemizeColumns(): Map<string, number> {
    const { stores, scopes } = this.world;
    const items = new Map<string, number>();
    const add = (label: string, store: Store, array: Column, initial: number): void => {
      // Two components may have one name.
      this.sum[0] = items.get(label) ?? 0;
      this.addColumn(store, 1, array, initial);
      items.set(label, this.sum[0]);
    };
    this.swapEstimates?.();
    stores.forEach((store, i) => {
      if (store.count === 0) return;
      add(store.component.name, store, scopes.marks, -1);
      for (const { label, array, initial } of (this.prepared[i] ??= this.prepare(store)).fields)
        add(label, store, array, initial);
    });
    this.swapEstimates?.();
    return items;
  }

  /** The same for each part that has a label. */
  itemizeParts(): Map<string, number> {
    const { world, hasher } = this;
    const items = new Map([['entities', this.addIds(hasher.reset()).lanes[0]]]);
    for (const [part, label] of world.labels) items.set(label, digestPart(part, hasher.reset()).lanes[0]);
    return items.set('what is emitted', this.trail.word);
  }

  private entities(): Hasher {
    const { sum } = this;
    const { stores, scopes } = this.world;
    sum[0] = sum[1] = 0;
    this.swapEstimates?.();
    for (let i = 0; i < stores.length; i++) {
      const store = stores[i];
      if (store.count === 0) continue;
      const { seed, fields } = (this.prepared[i] ??= this.prepare(store));
      this.addColumn(store, seed, scopes.marks, -1);
      for (let k = 0; k < fields.length; k++)
        this.addColumn(store, fields[k].seed, fields[k].array, fields[k].initial);
    }
    this.swapEstimates?.();
    return this.addIds(this.hasher.reset().int(sum[0]).int(sum[1]));
  }

  private addIds(hasher: Hasher): Hasher {
    const { order, count, highest } = this.world.membership;
    hasher.int(highest);
    for (let i = count; i < order.length; i++) hasher.int(order[i]);
    return hasher;
  }

  private prepare({ component, arrays }: Store): Prepared {
    const seedOf = (name: string): number => this.hasher.reset().text(name).lanes[0];
    const fields = component.layout
      .map(({ name, label, initial }, i) => ({ name, label, array: arrays[i], initial, seed: seedOf(label) }))
      .filter(({ name }) => !component.traits.hidden?.includes(name));
    return { seed: seedOf(component.name), fields };
  }

  /** Every column is read as doubles, since loops that see one kind of array are fast. */
  private addColumn(store: Store, seed: number, array: Column, initial: number): void {
    const { highest } = store;
    let doubles: Float64Array;
    if (array instanceof Float64Array) doubles = array;
    else (doubles = this.doubles = grown(this.doubles, highest + 1)).set(array.subarray(0, highest + 1));
    const from = firstChanged(doubles, initial, highest);
    if (from <= highest) this.addDoubles(store, seed, doubles, initial, from);
  }

  private addDoubles(
    { mask, bit, highest }: Store,
    seed: number,
    array: Float64Array,
    initial: number,
    from: number,
  ): void {
    const halves = this.halvesOf(array);
    const { bothLanes } = this;
    let a = 0;
    let b = 0;
    for (let id = from; id <= highest; id++) {
      const value = array[id];
      if (value === initial || (mask[id] & bit) === 0) continue;
      const low = value === value ? halves[id * 2] : 0;
      const high = value === value ? halves[id * 2 + 1] : 0x7ff80000;
      a = (a + mixA(mixA(mixA(seed, id), high), low)) | 0;
      if (bothLanes) b = (b + mixB(mixB(mixB(seed, id), high), low)) | 0;
    }
    this.sum[0] += a;
    this.sum[1] += b;
  }

  private halvesOf(array: Float64Array): Int32Array {
    let halves = this.halves.get(array);
    if (!halves)
      this.halves.set(array, (halves = new Int32Array(array.buffer, array.byteOffset, array.length * 2)));
    return halves;
  }
}
