import type { Layout } from './lattice.js';

/** What it costs to enter each cell of a grid. */
export interface Terrain {
  readonly layout: Layout;
  /** No cell costs less. Ties depend on it, so it never changes. */
  readonly least: number;
  /** The cell must be in the grid. `Infinity` blocks. */
  readonly costAt: (column: number, row: number) => number;
  /** The same row by row, unchecked, if it has them so. */
  readonly values?: ArrayLike<number>;
  /** Differs whenever a cost may have changed. Without it, any may have at any time. */
  readonly version?: () => number;
}

export const COST = [
  'zero or more, or Infinity',
  (value: unknown): boolean => typeof value === 'number' && value >= 0,
] as const;
