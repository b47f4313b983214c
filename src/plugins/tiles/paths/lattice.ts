import type { Cell } from '../map/geometry.js';
import type { Grid } from '../model.js';
import { FLANKS, onwardSteps, STEP_U, STEP_V } from './steps.js';

export type Layout = Pick<Grid, 'columns' | 'rows' | 'orientation' | 'staggerAxis' | 'staggerIndex'>;

/** No step goes further than so many columns or rows. */
const BORDER = 2;

/**
 * Which cells are neighbours. Cells have coordinates u and v in which a step is the same everywhere: their column and
 * row, or on a staggered or hexagonal map the two slanting axes. They also have an index, row by row in a grid with a
 * border, so that a search need not look out for edges.
 */
export class Lattice {
  readonly columns: number;
  readonly rows: number;
  readonly hexagonal: boolean;
  readonly staggers: 'x' | 'y' | undefined;
  readonly ways: number;
  readonly stride: number;
  /** The number of indices. */
  readonly size: number;
  /** By step. Those with flanks cross a corner. */
  readonly flanks: Uint8Array;
  /** What each step adds to an index: eight from an even line of cells, and eight from an odd one. */
  readonly offsets = new Int32Array(16);
  /** What the same add to a column and a row. */
  readonly columnSteps = new Int8Array(16);
  readonly rowSteps = new Int8Array(16);
  readonly onward: Uint8Array;
  private readonly parity: number;

  constructor({ columns, rows, orientation, staggerAxis, staggerIndex }: Layout, ways: number) {
    const hexagonal = (this.hexagonal = orientation === 'hexagonal');
    this.columns = columns;
    this.rows = rows;
    this.staggers = hexagonal || orientation === 'staggered' ? staggerAxis : undefined;
    this.parity = staggerIndex === 'odd' ? 0 : 1;
    this.ways = hexagonal ? 6 : ways;
    this.onward = onwardSteps(this.ways);
    this.stride = columns + 2 * BORDER;
    this.size = this.stride * (rows + 2 * BORDER);
    this.flanks = Uint8Array.from(FLANKS, (flanks) => (hexagonal ? 0 : flanks));
    for (let i = 0; i < 16; i++) {
      const line = i >> 3;
      const to = this.cellAt(this.uOf(line, line) + STEP_U[i & 7], this.vOf(line, line) + STEP_V[i & 7]);
      this.columnSteps[i] = to.column - line;
      this.rowSteps[i] = to.row - line;
      this.offsets[i] = this.indexOf(to.column, to.row) - this.indexOf(line, line);
    }
  }

  has(column: number, row: number): boolean {
    return column >= 0 && row >= 0 && column < this.columns && row < this.rows;
  }

  indexOf(column: number, row: number): number {
    return (row + BORDER) * this.stride + column + BORDER;
  }

  rowOf(index: number): number {
    return ((index / this.stride) | 0) - BORDER;
  }

  columnOf(index: number, row: number): number {
    return index - (row + BORDER) * this.stride - BORDER;
  }

  cellOf(index: number): Cell {
    const row = this.rowOf(index);
    return { column: this.columnOf(index, row), row };
  }

  /** Where a cell's steps begin in `offsets`. */
  stepsOf(column: number, row: number): number {
    return ((this.staggers === 'x' ? column : row) & 1) << 3;
  }

  uOf(column: number, row: number): number {
    if (this.staggers === undefined) return column;
    return this.staggers === 'y' ? column + this.slant(row) : row + this.slant(column);
  }

  vOf(column: number, row: number): number {
    if (this.staggers === undefined) return row;
    return (this.staggers === 'y' ? row : column) - this.uOf(column, row);
  }

  cellAt(u: number, v: number): Cell {
    if (this.staggers === undefined) return { column: u, row: v };
    const place = u - this.slant(u + v);
    return this.staggers === 'y' ? { column: place, row: u + v } : { column: u + v, row: place };
  }

  private slant(line: number): number {
    return (line + 1 - this.parity) >> 1;
  }
}
