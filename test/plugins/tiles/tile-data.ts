// What the readers made of a tile, which a game is not shown.
import { tilesOf } from '../../../src/plugins/tiles/model.js';

export const dataAt = (layer, column, row) => layer.state.set.kindOf(layer.get(column, row))?.tile;

/** The map needs a tile layer. */
export function dataOf(map, tile) {
  const { source } = map.layers[0].state;
  return tilesOf(source.map).find((data) => source.publicTile(data) === tile);
}
