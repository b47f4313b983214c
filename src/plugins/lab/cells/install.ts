import { defineComponent } from 'escapement';
import type { Color, Game, PluginHost, Rect } from 'escapement';
import { Cells } from './cells.js';
import { toWord } from './colors.js';
import { Grids } from './grids.js';
import { toSettings } from './options.js';
import type { CellArrays, CellsOptions } from './options.js';

/** Makes a grid of cells, in front of what is there. */
export interface MakeCells {
  <Type extends keyof CellArrays>(
    options: CellsOptions<Type> & { readonly type: Type },
  ): Cells<CellArrays[Type]>;
  (options: CellsOptions<never> & { readonly ramp: readonly Color[] }): Cells<Float64Array>;
  (options: CellsOptions<never> & { readonly palette: readonly Color[] }): Cells<Uint8Array>;
  (options: CellsOptions): Cells<CellArrays[keyof CellArrays]>;
}

/** On the rect of each grid. */
const CellArea = /* @__PURE__ */ defineComponent('CellArea');

/** Has a rect read colours, so that a grid takes all that a shape does. It is left with no fill. */
function readColors(shape: Rect, colors: readonly Color[]): number[] {
  const words = colors.map((color) => {
    shape.fill = color;
    return toWord(parseInt(String(shape.fill).slice(1).padEnd(8, 'f'), 16));
  });
  shape.fill = null;
  return words;
}

export function installCells(game: Game, host: PluginHost): MakeCells {
  const grids = new Grids(host);
  game.world.onRemove(CellArea, (id) => grids.remove(id));
  host.skin(CellArea, {
    lookOf(id) {
      const grid = grids.find(id);
      return grid && grids.pictureOf(grid).notice();
    },
    draw(brush, id) {
      const grid = grids.find(id);
      if (grid) brush.pixels(grids.pictureOf(grid).update(), 0, 0, grid.shape.width, grid.shape.height);
    },
  });

  let spare = new Float64Array(0);
  const scratch = (length: number): Float64Array =>
    spare.length < length ? (spare = new Float64Array(length)) : spare;

  return ((options: CellsOptions) => {
    const settings = toSettings(options);
    const { x, y, columns, rows, cellSize } = settings;
    const size = { width: columns * cellSize, height: rows * cellSize };
    const shape = game.add.rect({ x, y, ...size, fill: null, stroke: null }).with(CellArea);
    const { values, next } = grids.add(shape, settings, readColors(shape, settings.colors)).buffers;
    return new Cells(settings, { values, next, shape, camera: game.camera, scratch });
  }) as MakeCells;
}
