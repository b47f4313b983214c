// Fields whose values are no numbers. The column of an `entity` holds its id. That of a `string` holds a hash of the
// text, or 0 for the default, so that the world's hash sees it like any other field.
import * as check from '../errors/check.js';
import type { Column, FieldLayout } from './component.js';
import { refuseForeignHandle } from './copies.js';
import { Hasher } from './hasher.js';
import type { Part } from './part.js';

const MAX_STRING = 65536;

/** What this needs of a store. */
interface Holder {
  readonly highest: number;
  readonly exposed: boolean;
  has(id: number): boolean;
  changed(id: number): void;
}

/** One such field in one world. */
export interface Reference {
  /** Checks a value, and returns the number that the column stores. */
  encode(call: string, value: unknown): number;
  /** Called just before the column gets what `encode` last returned. */
  commit(id: number): void;
  read(id: number): unknown;
  release(id: number): void;
}

type Texts = ReadonlyMap<Reference, Map<number, string>>;
type Handle = { readonly ref?: { readonly stage: { readonly world: unknown }; live(call: string): number } };

export class References implements Part<Texts> {
  handleOf: (id: number) => unknown = () => null;
  /** For each `entity` field: clears it wherever it names an entity. */
  readonly clearers: ((target: number) => void)[] = [];
  private texts = new Map<Reference, Map<number, string>>();
  /** The maps that no snapshot shares. */
  private readonly own = new Set<Reference>();
  private restores = 0;
  private readonly hasher = new Hasher();

  constructor(private readonly world: { readonly writes: number; isAlive(id: number): boolean }) {}

  of(field: FieldLayout, column: Column, store: Holder): Reference | undefined {
    if (field.type === 'string') return this.stringField(field);
    return field.type === 'entity' ? this.entityField(field, column, store) : undefined;
  }

  private stringField({ label, text: initial = '' }: FieldLayout): Reference {
    let staged = '';
    const write = (id: number, text: string): void => {
      let map = this.texts.get(field);
      if (text === (map?.get(id) ?? initial)) return;
      if (!map || !this.own.has(field)) this.texts.set(field, (map = new Map(map)));
      this.own.add(field);
      if (text === initial) map.delete(id);
      else map.set(id, text);
    };
    const field: Reference = {
      encode: (call, value) => {
        check.limit(call, `characters in ${label}`, check.string(call, label, value).length, MAX_STRING);
        staged = value as string;
        return staged === initial ? 0 : this.hasher.reset().text(staged).lanes[0] >>> 0 || 1;
      },
      commit: (id) => write(id, staged),
      read: (id) => this.texts.get(field)?.get(id) ?? initial,
      release: (id) => write(id, initial),
    };
    return field;
  }

  private entityField({ label }: FieldLayout, column: Column, store: Holder): Reference {
    const { world } = this;
    /** A cache: who names each entity. Writes to the column are unseen, so it is made again after those. */
    const holders = new Map<number, Set<number>>();
    const seen = { restores: this.restores, writes: -1 };
    let staged = 0;
    const note = (id: number, target: number): void => {
      if (target !== 0) holders.set(target, (holders.get(target) ?? new Set<number>()).add(id));
    };
    const release = (id: number): void => void holders.get(column[id])?.delete(id);
    this.clearers.push((target) => {
      if (seen.restores !== this.restores || (store.exposed && seen.writes !== world.writes)) {
        Object.assign(seen, { restores: this.restores, writes: world.writes });
        holders.clear();
        for (let id = 1; id <= store.highest; id++) if (store.has(id)) note(id, column[id]);
      }
      for (const id of holders.get(target) ?? []) {
        if (column[id] !== target || !store.has(id)) continue;
        column[id] = 0;
        store.changed(id);
      }
      holders.delete(target);
    });
    return {
      encode(call, value) {
        const ref = (value as Handle | null)?.ref;
        if (value === null) return (staged = 0);
        if (ref?.stage?.world === world) return (staged = ref.live(call));
        refuseForeignHandle(call, value);
        return check.expected(call, label, 'a handle of this game, or null', value);
      },
      commit(id) {
        release(id);
        note(id, staged);
      },
      read: (id) => (world.isAlive(column[id]) ? this.handleOf(column[id]) : null),
      release,
    };
  }

  save(): Texts {
    this.own.clear();
    return new Map(this.texts);
  }

  load(saved: Texts): void {
    this.own.clear();
    this.texts = new Map(saved);
    this.restores++;
  }

  bytes(): number {
    let bytes = 0;
    for (const map of this.texts.values()) for (const text of map.values()) bytes += 80 + text.length * 2;
    return bytes;
  }
}
