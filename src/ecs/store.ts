import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import { Accessor } from './accessor.js';
import type { Arena } from './arena.js';
import { RecentChanges } from './changes.js';
import type { Column, Columns, Component, Fields, Values } from './component.js';
import type { Token } from './membership.js';
import type { References } from './references.js';

const ARRAYS = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
  bool: Uint8Array,
  color: Uint32Array,
  entity: Uint32Array,
  string: Uint32Array,
};

/** What the stores of a world share. */
export interface Commons {
  readonly arena: Arena;
  readonly references: References;
  /** How many fields have been given a site for `assign`. */
  sites: number;
}

/** One component's data in one world. Its columns are taken when first needed, since a game uses few of the built-in ones. */
export class Store<F extends Fields = Fields> {
  readonly token: Token = {};
  count = 0;
  /** The highest id that has had the component. Everything past it is zero. */
  highest = 0;
  readonly changes = new RecentChanges();
  /** Grows with every checked write. */
  edits = 0;
  /** Whether user code holds the columns, and so may write to them unseen. */
  exposed = false;
  /** Runs before a checked add. It may refuse by throwing. */
  beforeAdd: ((call: string, id: number) => unknown) | undefined = undefined;
  /** Runs before anything is done to despawn an entity that has the component. It may refuse by throwing. */
  beforeDespawn: ((id: number) => void) | undefined = undefined;
  /** Run after a checked write, and after the component is added or removed. */
  readonly onChange: ((id: number) => void)[] = [];
  /** Run as the component leaves an entity, to free what hangs on it. */
  readonly onRelease: ((id: number) => void)[] = [];
  readonly arena: Arena;
  private taken: Columns<F> | undefined = undefined;
  /** These three are by field, and are filled in with the columns. */
  private readonly list: Column[] = [];
  private readonly accessors: Accessor[] = [];
  private readonly initial: number[] = [];
  private readonly indexOf = new Map<string, number>();
  /** The fields that the last `stage` was given are the first `staged` of these. */
  private readonly given: number[] = [];
  private staged = 0;

  /** `mask[id] & bit` mirrors bitecs's membership in a form that hot loops can read and snapshots can copy. */
  constructor(
    readonly component: Component<F>,
    readonly mask: Int32Array,
    readonly bit: number,
    private readonly commons: Commons,
  ) {
    this.arena = commons.arena;
  }

  get columns(): Columns<F> {
    return this.taken ?? this.take();
  }

  /** The columns in the order of the fields, with those of strings. */
  get arrays(): readonly Column[] {
    if (this.taken === undefined) this.take();
    return this.list;
  }

  /** Grows whenever an entity gains or loses the component. */
  get version(): number {
    return this.changes.version;
  }

  has(id: number): boolean {
    return (this.mask[id] & this.bit) !== 0;
  }

  read(id: number): Values<F> {
    const { accessors } = this;
    // An object that no loop has filled need not be allocated, if the caller only takes a number out of it.
    if (accessors.length !== 1) return this.readAll(id);
    const values = {};
    accessors[0].copy(id, values);
    return values as Values<F>;
  }

  /** Checks `values` and holds them for `commit`, so that a bad one changes nothing. */
  stage(call: string, values: object | undefined): void {
    this.staged = 0;
    if (values === undefined) return;
    if (this.taken === undefined) this.take();
    const { accessors, given } = this;
    let next = 0;
    let count = 0;
    for (const key in check.object(call, 'the values', values)) {
      // Fields are mostly given in their order, and a comparison is far cheaper than a Map.
      const i = next < accessors.length && accessors[next].name === key ? next : this.find(call, key);
      const value = (values as Record<string, unknown>)[key];
      next = i + 1;
      if (value === undefined) continue;
      accessors[i].stage(call, value);
      given[count++] = i;
    }
    this.staged = count;
  }

  commit(id: number): void {
    const { accessors, given, staged } = this;
    for (let i = 0; i < staged; i++) accessors[given[i]].commit(id);
  }

  enter(id: number): void {
    const { arrays, initial } = this;
    for (let i = 0; i < arrays.length; i++) arrays[i][id] = initial[i];
    this.mask[id] |= this.bit;
    if (id > this.highest) this.highest = id;
    this.count++;
    this.changes.note(id);
  }

  leave(id: number): void {
    for (let i = 0; i < this.onRelease.length; i++) this.onRelease[i](id);
    this.mask[id] &= ~this.bit;
    this.count--;
    this.changes.note(id);
    this.changed(id);
  }

  changed(id: number): void {
    this.edits = (this.edits + 1) | 0;
    for (let i = 0; i < this.onChange.length; i++) this.onChange[i](id);
  }

  private readAll(id: number): Values<F> {
    if (this.taken === undefined) this.take();
    const { accessors } = this;
    const values = {};
    for (let i = 0; i < accessors.length; i++) accessors[i].copy(id, values);
    return values as Values<F>;
  }

  private find(call: string, key: string): number {
    const { component, indexOf } = this;
    return (
      indexOf.get(key) ??
      fail(
        'unknown-option',
        call,
        `${component.name} has no field ${show(key)}. ${check.useOneOf(indexOf.keys())}`,
      )
    );
  }

  private take(): Columns<F> {
    const named: [string, Column][] = [];
    this.component.layout.forEach((field, i) => {
      const column = this.arena.take<Column>(ARRAYS[field.type]);
      const reference = this.commons.references.of(field, column, this);
      if (reference) this.onRelease.push(reference.release);
      if (field.type !== 'string') named.push([field.name, column]);
      this.list.push(column);
      this.accessors.push(new Accessor(field, column, reference, this.commons));
      this.initial.push(field.initial);
      this.indexOf.set(field.name, i);
    });
    return (this.taken = Object.freeze(Object.fromEntries(named)) as Columns<F>);
  }
}
