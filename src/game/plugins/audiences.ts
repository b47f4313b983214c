import { REFORMED } from '../../components/shape-changes.js';
import type { ShapeData } from '../../components/shape-data.js';
import { ROOT } from '../../components/shape.js';
import { Table } from '../../ecs/table.js';

/** The shapes that are for some players only, each with a bit for every such player. */
export class Audiences {
  private readonly table: Table<number>;

  constructor(private readonly data: ShapeData) {
    const table = new Table<number>(data.styles, (hasher, seats) => hasher.int(seats));
    this.table = data.world.keep(table, 'player.show');
  }

  add(id: number, seat: number): void {
    const seats = this.table.get(id) ?? 0;
    if ((seats & (1 << seat)) !== 0) return;
    this.table.set(id, seats | (1 << seat));
    this.data.changes.restyle(id, REFORMED);
  }

  /** Whether a shape itself is kept from a player, or with `null` from a spectator. */
  excludes(id: number, seat: number | null): boolean {
    const seats = this.table.get(id);
    return seats !== undefined && (seat === null || (seats & (1 << seat)) === 0);
  }

  /** Whether neither it nor a group round it is. */
  admits(id: number, seat: number): boolean {
    for (let at = id; at !== ROOT; at = this.data.shape.parent[at]) if (this.excludes(at, seat)) return false;
    return true;
  }

  redraw(): void {
    for (const id of this.table.ids()) this.data.changes.restyle(id, REFORMED);
  }
}
