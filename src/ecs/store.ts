import * as check from '../errors/check.js';
import { fail, show } from '../errors/error.js';
import type { Arena } from './arena.js';
import { RecentChanges } from './changes.js';
import { decode, encode } from './component.js';
import type { Column, Columns, Component, Fields, Values } from './component.js';
import type { Token } from './membership.js';
import type { Reference, References } from './references.js';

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

/** One component's data in one world. */
export class Store<F extends Fields = Fields> {
  readonly token: Token = {};
  readonly arrays: Column[];
  readonly columns: Columns<F>;
  count = 0;
  /** The highest id that has had the component. Everything past it is zero. */
  highest = 0;
  readonly changes = new RecentChanges();
  /** Grows with every checked write. */
  edits = 0;
  /** Whether user code holds the columns, and so may write to them unseen. */
  exposed = false;
  /** Runs before anything is done to despawn an entity that has the component. It may refuse by throwing. */
  beforeDespawn: ((id: number) => void) | undefined = undefined;
  /** Run after a checked write, and after the component is added or removed. */
  readonly onChange: ((id: number) => void)[] = [];
  /** Run as the component leaves an entity, to free what hangs on it. */
  readonly onRelease: ((id: number) => void)[] = [];
  private readonly indexOf = new Map<string, number>();
  /** By field, if any is a string or an entity. */
  private readonly references: readonly (Reference | undefined)[] | undefined;
  /** By field: whether its value is just the number in its column. */
  private readonly numeric: readonly boolean[];
  private readonly staged: Float64Array;
  private readonly initial: Float64Array;

  /** `mask[id] & bit` mirrors bitecs's membership in a form that hot loops can read and snapshots can copy. */
  constructor(
    readonly component: Component<F>,
    readonly mask: Int32Array,
    readonly bit: number,
    readonly arena: Arena,
    references: References,
  ) {
    const { layout } = component;
    this.arrays = layout.map((field) => arena.take<Column>(ARRAYS[field.type]));
    this.columns = Object.freeze(
      Object.fromEntries(
        layout.flatMap(({ name, type }, i) => (type === 'string' ? [] : [[name, this.arrays[i]]])),
      ),
    ) as Columns<F>;
    const fields = layout.map((field, i) => references.of(field, this.arrays[i], this));
    this.references = fields.some(Boolean) ? fields : undefined;
    for (const field of fields) if (field) this.onRelease.push(field.release);
    this.numeric = layout.map(({ type, names }) => !names && /^[fiu]\d/.test(type));
    this.staged = new Float64Array(layout.length);
    this.initial = Float64Array.from(layout, (field) => field.initial);
    layout.forEach(({ name }, i) => this.indexOf.set(name, i));
  }

  /** Grows whenever an entity gains or loses the component. */
  get version(): number {
    return this.changes.version;
  }

  has(id: number): boolean {
    return (this.mask[id] & this.bit) !== 0;
  }

  read(id: number): Values<F> {
    const { layout } = this.component;
    const { arrays, references, numeric } = this;
    const values: Record<string, unknown> = {};
    for (let i = 0; i < layout.length; i++) {
      const reference = references?.[i];
      values[layout[i].name] = numeric[i]
        ? arrays[i][id]
        : reference
          ? reference.read(id)
          : decode(layout[i], arrays[i][id]);
    }
    return values as Values<F>;
  }

  /** Checks `values` and holds them for `commit`, so that a bad one changes nothing. NaN marks a field not given. */
  stage(call: string, values: object | undefined): void {
    const { staged, component } = this;
    const { layout } = component;
    let next = 0;
    for (let i = 0; i < staged.length; i++) staged[i] = NaN;
    if (values === undefined) return;
    for (const key in check.object(call, 'the values', values)) {
      // Fields are mostly given in their order, and a comparison is far cheaper than a Map.
      const i: number | undefined =
        next < layout.length && layout[next].name === key ? next : this.indexOf.get(key);
      if (i === undefined) {
        fail(
          'unknown-option',
          call,
          `${component.name} has no field ${show(key)}. ${check.useOneOf(this.indexOf.keys())}`,
        );
      }
      const value = (values as Record<string, unknown>)[key];
      const { min, max, whole } = layout[i];
      next = i + 1;
      if (
        this.numeric[i] &&
        typeof value === 'number' &&
        value > min &&
        value < max &&
        (!whole || value % 1 === 0)
      )
        staged[i] = value;
      else if (value !== undefined)
        staged[i] = this.references?.[i]?.encode(call, value) ?? encode(call, layout[i], value);
    }
  }

  commit(id: number): void {
    const { staged, arrays, references } = this;
    for (let i = 0; references && i < staged.length; i++)
      if (staged[i] === staged[i]) references[i]?.commit(id);
    for (let i = 0; i < staged.length; i++) if (staged[i] === staged[i]) arrays[i][id] = staged[i];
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
}
