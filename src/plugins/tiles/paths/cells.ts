import { must } from '../../rules.js';
import type { Cell } from '../map/geometry.js';

const INTEGER = ['a whole number, as toCell gives', Number.isInteger] as const;

/** A cell may lie outside the grid. */
export function checkCell(call: string, name: string, cell: Cell): void {
  if (Number.isInteger(cell?.column) && Number.isInteger(cell.row)) return;
  must(call, name, cell, ['a cell, { column, row }', (value) => typeof value === 'object' && value !== null]);
  must(call, `the column of ${name}`, cell.column, INTEGER);
  must(call, `the row of ${name}`, cell.row, INTEGER);
}
