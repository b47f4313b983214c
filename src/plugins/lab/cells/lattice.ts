import type { Settings } from './options.js';

/** The steps to a cell's neighbours. The first four are von Neumann's, and all eight are Moore's. */
export const ACROSS: readonly number[] = [0, -1, 1, 0, -1, 1, -1, 1];
export const DOWN: readonly number[] = [-1, 0, 0, 1, -1, -1, 1, 1];

/** A grid's size and edges. */
export class Lattice {
  readonly columns: number;
  readonly rows: number;
  private readonly wrapsX: boolean;
  private readonly wrapsY: boolean;

  constructor({ columns, rows, wrap }: Settings) {
    this.columns = columns;
    this.rows = rows;
    this.wrapsX = wrap === true || wrap === 'x';
    this.wrapsY = wrap === true || wrap === 'y';
  }

  /** −1 beyond a closed edge. */
  index(column: number, row: number): number {
    const { columns, rows } = this;
    const x = column >= 0 && column < columns ? column : this.wrapsX ? wrapped(column, columns) : -1;
    const y = row >= 0 && row < rows ? row : this.wrapsY ? wrapped(row, rows) : -1;
    return x < 0 || y < 0 ? -1 : (y * columns + x) | 0;
  }

  /** Whether a cell has all of its neighbours without crossing an edge. */
  isInner(column: number, row: number): boolean {
    return column > 0 && row > 0 && column < this.columns - 1 && row < this.rows - 1;
  }
}

const wrapped = (place: number, size: number): number => ((place % size) + size) % size;
