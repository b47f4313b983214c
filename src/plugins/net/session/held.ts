import type { Row } from '../../../protocol/messages.js';
import { ROW_TYPES } from '../../../protocol/rows.js';

export const typeOf = (row: Row): string => ROW_TYPES[row[0]][0];
const rowOf = (type: string, ...fields: Row[number][]): Row => [
  ROW_TYPES.findIndex(([name]) => name === type),
  ...fields,
];

/** What a run of one player's rows leaves held down. */
export class Held {
  /** For each key, button and gamepad, the row that holds it and the row that would let it go. */
  private readonly controls = new Map<string, readonly [hold: Row, release: Row]>();

  apply(row: Row): void {
    const { controls } = this;
    const type = typeOf(row);
    const [, first, second, id = 0, button = 0] = row as readonly number[];
    const pointer = `pointer ${id} `;
    if (type === 'blur' || type === 'leave') controls.clear();
    else if (type === 'keydown') controls.set(`key ${first}`, [row, rowOf('keyup', first)]);
    else if (type === 'keyup') controls.delete(`key ${first}`);
    else if (type === 'gamepad') controls.set(`pad ${id}`, [row, rowOf(type, [], [], id)]);
    else if (type === 'pointerup') controls.delete(pointer + button);
    else if (type === 'pointerdown')
      controls.set(pointer + button, [row, rowOf('pointercancel', first, second, id)]);
    else if (type === 'pointermove' || type === 'pointercancel')
      for (const [name, [hold, release]] of controls) {
        if (!name.startsWith(pointer)) continue;
        if (type === 'pointercancel') controls.delete(name);
        else controls.set(name, [[hold[0], first, second, ...hold.slice(3)], release]);
      }
  }

  copy(): Held {
    const copy = new Held();
    for (const [name, rows] of this.controls) copy.controls.set(name, rows);
    return copy;
  }

  /** The rows that lead from this to another. What both hold is not pressed again. */
  changesTo(wanted: Held): Row[] {
    const rows = [...this.controls].filter(([name]) => !wanted.controls.has(name)).map(([, pair]) => pair[1]);
    for (const [name, [hold]] of wanted.controls) {
      const [had] = this.controls.get(name) ?? [];
      if (!had) rows.push(hold);
      else if (JSON.stringify(had) !== JSON.stringify(hold))
        rows.push(typeOf(hold) === 'gamepad' ? hold : rowOf('pointermove', ...hold.slice(1, 4)));
    }
    return rows;
  }
}
