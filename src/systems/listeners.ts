import type { ShapeData } from '../components/shape-data.js';
import { NO_SCENE } from '../ecs/scopes.js';
import { Table } from '../ecs/table.js';
import * as check from '../errors/check.js';

export interface Listener {
  readonly type: string;
  readonly call: (event: never) => void;
  readonly scope: number;
}

const NONE: readonly Listener[] = [];

/** The listeners that shapes and mesh elements have, in the order added. */
export class Listeners {
  private readonly table: Table<readonly Listener[]>;

  constructor(private readonly data: ShapeData) {
    this.table = data.world.keep(new Table<readonly Listener[]>(data.styles));
    const { scopes } = data.world;
    scopes.onLeave.push(() => {
      for (const id of this.table.ids()) this.keepOnly(id, ({ scope }) => scope !== scopes.current);
    });
  }

  /** How many entities have any. */
  get size(): number {
    return this.table.size;
  }

  has(id: number): boolean {
    return this.table.get(id) !== undefined;
  }

  ids(): number[] {
    return this.table.ids();
  }

  of(id: number): readonly Listener[] {
    return this.table.get(id) ?? NONE;
  }

  add(id: number, types: readonly string[], type: string, call: Listener['call']): void {
    const listener = {
      type: check.oneOf('on', 'the event', type, types),
      call: check.callable('on', 'the listener', call),
      scope: this.data.world.scopes.current,
    };
    this.data.world.warnings.admit(call);
    this.data.world.rewirings++;
    this.table.set(id, [...this.of(id), listener]);
  }

  remove(id: number, type: string, call: Listener['call']): void {
    this.data.world.rewirings++;
    this.keepOnly(id, (listener) => listener.type !== type || listener.call !== call);
  }

  /** Lets an entity's listeners outlast the scene. */
  keep(id: number): void {
    if (this.has(id))
      this.table.set(
        id,
        this.of(id).map((listener) =>
          listener.scope === this.data.world.scopes.current ? { ...listener, scope: NO_SCENE } : listener,
        ),
      );
  }

  private keepOnly(id: number, test: (listener: Listener) => boolean): void {
    const kept = this.of(id).filter(test);
    this.table.set(id, kept.length > 0 ? kept : undefined);
  }

  tell<E extends { type: string }>(listeners: readonly Listener[], event: E): void {
    for (const { type, call } of listeners)
      if (type === event.type) this.data.world.warnings.returned(call, call(event as never));
  }
}
