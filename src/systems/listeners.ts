import { Table } from '../ecs/table.js';
import * as check from '../errors/check.js';
import type { ShapeData } from '../spatial/shape-data.js';

export interface Listener {
  readonly type: string;
  readonly call: (event: never) => void;
}

const NONE: readonly Listener[] = [];

/** The listeners that shapes and mesh elements have, in the order added. */
export class Listeners {
  /** How many entities have any. */
  get size(): number {
    return this.table.size;
  }

  private readonly table: Table<readonly Listener[]>;

  constructor(data: ShapeData) {
    this.table = data.world.keep(new Table<readonly Listener[]>(data.styles));
  }

  of(id: number): readonly Listener[] {
    return this.table.get(id) ?? NONE;
  }

  add(id: number, types: readonly string[], type: string, call: Listener['call']): void {
    const listener = {
      type: check.oneOf('on', 'the event', type, types),
      call: check.callable('on', 'the listener', call),
    };
    this.table.set(id, [...this.of(id), listener]);
  }

  remove(id: number, type: string, call: Listener['call']): void {
    const kept = this.of(id).filter((listener) => listener.type !== type || listener.call !== call);
    this.table.set(id, kept.length > 0 ? kept : undefined);
  }

  tell<E extends { type: string }>(listeners: readonly Listener[], event: E): void {
    for (const { type, call } of listeners) if (type === event.type) call(event as never);
  }
}
