import type { Frame } from '../files/sheets.js';
import { TILE_ID } from '../model.js';
import type { Grid, TileData } from '../model.js';

/** A tile, with the frame that shows it. */
export interface Kind {
  readonly tile: TileData;
  readonly frame: Frame | undefined;
  /** The length of its animation in milliseconds, or 0. */
  readonly period: number;
}

/** The tiles of a map, ready to draw. It is never changed, so any number of games share it. */
export class TileSet {
  /** By id. */
  readonly kinds: (Kind | undefined)[] = [];
  /** The most that a tile, in any of its flips, reaches past the left and the bottom of its cell, and from those to the right and up. */
  private readonly extent = { left: 0, bottom: 0, width: 0, height: 0 };

  readonly animated: Kind[] = [];

  constructor(tiles: Iterable<TileData>, frameOf: (tile: TileData) => Frame | undefined) {
    const { extent } = this;
    for (const tile of tiles) {
      const period = tile.animation.reduce((sum, { duration }) => sum + duration, 0);
      const { width, height } = tile.box ?? tile;
      const longest = Math.max(width, height);
      this.kinds[tile.id] = { tile, frame: frameOf(tile), period };
      if (period > 0) this.animated.push(this.kinds[tile.id] as Kind);
      extent.left = Math.max(extent.left, (width - tile.width) / 2 - tile.offsetX);
      extent.bottom = Math.max(extent.bottom, (height - tile.height) / 2 + tile.offsetY);
      extent.width = Math.max(extent.width, longest + tile.offsetX);
      extent.height = Math.max(extent.height, longest - tile.offsetY);
    }
  }

  kindOf(cell: number): Kind | undefined {
    return this.kinds[cell & TILE_ID];
  }

  /** How far tiles may reach past each side of their cells in a grid. */
  overhangIn({
    tileWidth,
    tileHeight,
    orientation,
  }: Grid): Record<'left' | 'top' | 'right' | 'bottom', number> {
    const { left, bottom, width, height } = this.extent;
    // On a hexagonal map a tile may be turned about its middle.
    const turn = orientation === 'hexagonal' ? Math.ceil(Math.max(width, height) / 4) : 0;
    return {
      left: left + turn,
      top: Math.max(height - tileHeight, 0) + turn,
      right: Math.max(width - tileWidth, 0) + turn,
      bottom: bottom + turn,
    };
  }

  /** What is shown for a tile when so many milliseconds have passed. */
  shownAt(kind: Kind, ms: number): Kind {
    if (kind.period === 0) return kind;
    let left = ms % kind.period;
    for (const { id, duration } of kind.tile.animation)
      if ((left -= duration) < 0) return this.kinds[id] ?? kind;
    return kind;
  }
}
