import { assign } from './assign.js';
import { decode, encode } from './component.js';
import type { Column, FieldLayout } from './component.js';
import type { Reference } from './references.js';

/** One field of a store, as handles read and write it. */
export class Accessor {
  readonly name: string;
  /** Its site for `assign`, or -1 until it is first read. */
  private site = -1;
  /** The number that `commit` will write. */
  private staged = 0.5;
  /** Whether its value is just the number in its column. */
  private readonly numeric: boolean;
  private readonly whole: boolean;
  private readonly min: number;
  private readonly max: number;
  /** The column again, if it is of the commonest type: an access that meets many types of array is slow. */
  private readonly doubles: Float64Array | undefined;

  constructor(
    private readonly layout: FieldLayout,
    private readonly column: Column,
    private readonly reference: Reference | undefined,
    private readonly counter: { sites: number },
  ) {
    this.name = layout.name;
    this.numeric = !layout.names && /^[fiu]\d/.test(layout.type);
    this.whole = layout.whole;
    this.min = layout.min;
    this.max = layout.max;
    this.doubles = column instanceof Float64Array ? column : undefined;
  }

  /** Gives `values` the entity's value. */
  copy(id: number, values: Record<string, unknown>): void {
    if (this.site < 0) this.site = this.counter.sites++;
    assign(this.site, values, this.name, this.doubles !== undefined ? this.doubles[id] : this.readOther(id));
  }

  /** Checks a value, and holds it for `commit`. */
  stage(call: string, value: unknown): void {
    const plain = this.numeric && typeof value === 'number' && value > this.min && value < this.max;
    this.staged = plain && (!this.whole || value % 1 === 0) ? value : this.encode(call, value);
  }

  commit(id: number): void {
    if (this.doubles !== undefined) this.doubles[id] = this.staged;
    else this.commitOther(id);
  }

  private readOther(id: number): unknown {
    if (this.numeric) return this.column[id];
    return this.reference ? this.reference.read(id) : decode(this.layout, this.column[id]);
  }

  private encode(call: string, value: unknown): number {
    if (typeof value === 'boolean' && this.layout.type === 'bool') return value ? 1 : 0;
    return this.reference?.encode(call, value) ?? encode(call, this.layout, value);
  }

  private commitOther(id: number): void {
    this.reference?.commit(id);
    this.column[id] = this.staged;
  }
}
