import { defineComponent } from 'escapement';
import type { PluginHost, Rect } from 'escapement';
import type { TileLayerData } from '../model.js';
import { Cells } from './cells.js';
import { Geometry } from './geometry.js';
import type { Source } from './source.js';
import { TileSet } from './tile-set.js';

/**
 * On each rect that draws a part of a layer. `layer` is the id of the layer's own rect. `line` is −1 for all its
 * tiles, −2 for none, or else the line of cells that a strip draws.
 */
export const TileArea = defineComponent('TileArea', {
  layer: 'u32',
  line: { type: 'i32', default: -1 },
  tint: { type: 'color', default: 'white' },
});
export const ALL = -1;
export const NONE = -2;

/** One tile layer in one game. */
export class LayerState {
  readonly cells: Cells;
  readonly geometry: Geometry;
  readonly set: TileSet;
  /** The rect's frame holds the tiles that overhang, so the picture's top left is at `left`, `top` in it. */
  readonly overhang: ReturnType<TileSet['overhangIn']>;
  /** Whether the columns that are shifted down form lines of their own, half a row lower. */
  readonly halfRows: boolean;
  shape!: Rect;

  constructor(
    readonly data: TileLayerData,
    readonly source: Source,
    /** The tick at which its animations began. */
    readonly since: number,
    rules: PluginHost['rules'],
  ) {
    const grid = { ...source.map, ...data.grid };
    this.set = data.tiles ? new TileSet(data.tiles.values(), source.frameOf) : source.set;
    this.geometry = new Geometry(grid);
    this.halfRows = rules.isometricScreenOrder && this.geometry.staggers === 'x';
    this.cells = new Cells(data.cells, grid.columns, grid.rows);
    this.overhang = this.set.overhangIn(grid);
  }
}
