import type { Game, PluginHost, Rect } from 'escapement';
import type { Solids } from '../collision/solids.js';
import { drawTiles } from './draw.js';
import { ALL, NONE, TileArea } from './layer-state.js';
import type { LayerState } from './layer-state.js';
import { lineOf, topOfLine } from './strips.js';

/** Makes the rects of tile layers look, and be picked, like their tiles. */
export function addSkin(
  game: Game,
  host: PluginHost,
  find: (id: number) => LayerState | undefined,
  solids: Solids,
): void {
  const areaOf = (id: number) => {
    const area = game.entity<Rect>(id).get(TileArea);
    const layer = find(area.layer);
    return { ...area, layer, top: layer && area.line >= 0 ? topOfLine(layer, area.line) : 0 };
  };
  // A little more, so that rounding error does not hold a frame for a tick too long.
  const timeOf = ({ since }: LayerState): number => (game.tick - since) * game.dt * 1000 + 1e-6;
  host.skin(TileArea, {
    ...solids.skin,
    get version() {
      return solids.version;
    },
    draw(brush, id) {
      const { layer, line, top } = areaOf(id);
      if (!layer || line === NONE) return;
      const tint = layer.shape.get(TileArea).tint as string;
      drawTiles(game, brush, layer, { line, top, tint, ms: timeOf(layer) });
    },
    lookOf(id) {
      const layer = find(id);
      if (!layer) return undefined;
      const { set, cells } = layer;
      let look = cells.version;
      for (const kind of set.animated)
        look = (Math.imul(look, 0x01000193) + set.shownAt(kind, timeOf(layer)).tile.id) | 0;
      return look;
    },
    contains(x, y, id) {
      const { layer, line, top } = areaOf(id);
      if (!layer || line === NONE) return false;
      return solids.covers(
        layer,
        x,
        y + top,
        (column, row) => line === ALL || lineOf(layer, column, row) === line,
      );
    },
  });
}
