// Hashes only what the simulation can observe. Columns are summed, so that the order in which components
// were first used does not matter, and values at their default are skipped, so that a field added in a later
// release leaves the hashes in old replays valid.
import type { Column } from './component.js';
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

export class WorldHasher {
  readonly hasher = new Hasher();
  /** Swaps values in the columns that hashes must not see for ones that they may; called again, it swaps them back. */
  disguise: (() => void) | undefined = undefined;
  /** Sums up what the game has told the outside world, which may be all that shows of a variable. */
  readonly trail = { word: 0 };
  private readonly prepared: Prepared[] = [];
  private readonly sum = new Int32Array(2);
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);
  private partWords = 0;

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

  /** The digest, or one just taken, as a word that is never zero. It includes the `trail`, so no file may hold it. */
  word(digest = this.digest()): number {
    return digest.lanes[0] ^ this.trail.word || 1;
  }

  /** A digest of each column and each labelled part on its own, to tell where two worlds differ. */
  itemize(into: Map<string, number>): void {
    const { world, hasher } = this;
    const add = (label: string, hash: number): void =>
      void into.set(label, ((into.get(label) ?? 0) + hash) | 0);
    const addColumn = (label: string, store: Store, array: Column, initial: number): void => {
      this.sum[0] = 0;
      this.addColumn(store, 1, array, initial);
      add(label, this.sum[0]);
    };
    this.disguise?.();
    world.stores.forEach((store, i) => {
      if (store.count === 0) return;
      addColumn(store.component.name, store, world.inScope, -1);
      for (const { label, array, initial } of (this.prepared[i] ??= this.prepare(store)).fields)
        addColumn(label, store, array, initial);
    });
    this.disguise?.();
    add('entities', this.addIds(hasher.reset()).lanes[0]);
    add('what is emitted', this.trail.word);
    for (const [part, label] of world.labels) add(label, digestPart(part, hasher.reset()).lanes[0]);
  }

  private entities(): Hasher {
    const { sum } = this;
    const { stores, inScope } = this.world;
    sum[0] = sum[1] = 0;
    this.disguise?.();
    for (let i = 0; i < stores.length; i++) {
      const store = stores[i];
      if (store.count === 0) continue;
      const { seed, fields } = (this.prepared[i] ??= this.prepare(store));
      this.addColumn(store, seed, inScope, -1);
      for (let k = 0; k < fields.length; k++)
        this.addColumn(store, fields[k].seed, fields[k].array, fields[k].initial);
    }
    this.disguise?.();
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

  private addColumn({ mask, bit, highest }: Store, seed: number, array: Column, initial: number): void {
    const { double, halves } = this;
    let a = 0;
    let b = 0;
    for (let id = 1; id <= highest; id++) {
      if (array[id] === initial || (mask[id] & bit) === 0) continue;
      double[0] = array[id];
      const isNumber = double[0] === double[0];
      const low = isNumber ? halves[0] : 0;
      const high = isNumber ? halves[1] : 0x7ff80000;
      a = (a + mixA(mixA(mixA(seed, id), high), low)) | 0;
      b = (b + mixB(mixB(mixB(seed, id), high), low)) | 0;
    }
    this.sum[0] += a;
    this.sum[1] += b;
  }
}
