import { MAX_CELLS } from '../model.js';
import type { Entry } from './entry.js';
import type { Palette } from './palette.js';
import type { Project } from './project.js';
import type { Atlases } from './tile-sets.js';

/** What the readers of one level's parts share. */
export interface Context {
  readonly project: Project;
  readonly atlases: Atlases;
  readonly palette: Palette;
  /** The level's size, and that of its main grid's cells. */
  readonly width: number;
  readonly height: number;
  readonly gridSize: number;
}

/** Counts one grid of cells against the limits. */
export function reserveGrid(project: Project, owner: Entry, columns: number, rows: number): void {
  // Rows cost memory even if they have no columns.
  const count = Math.max(columns * rows, columns, rows);
  if (count > MAX_CELLS)
    owner.refuse(`${columns} by ${rows} is more than ${MAX_CELLS} cells. Use several levels.`);
  project.spend('cells', count, owner);
}
