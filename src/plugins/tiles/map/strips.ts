import type { Game, Group } from 'escapement';
import { NONE, TileArea } from './layer-state.js';
import type { LayerState } from './layer-state.js';

/** The top of the boxes of a line's cells, in the layer's picture. */
export const topOfLine = ({ geometry }: LayerState, line: number): number =>
  geometry.grid.orientation === 'isometric'
    ? geometry.topOf(0, line)
    : Math.min(geometry.topOf(0, line), geometry.topOf(1, line));

/** Hands the drawing of a layer to a rect for each line of cells, in a group. The layer's own rect still collides. */
export function addStrips(game: Game, layer: LayerState, group: Group): void {
  const { shape, geometry, overhang } = layer;
  const { columns, rows, orientation } = geometry.grid;
  const above = overhang.top + geometry.tileHeight;
  // Where columns are staggered, half of a row's cells lie lower.
  const height = above + overhang.bottom + geometry.tileHeight / 2;
  const strips = Array.from(
    { length: orientation === 'isometric' ? columns + rows - 1 : rows },
    (_, line) => {
      const { x, y } = group.toLocal(shape.x, shape.y + above + topOfLine(layer, line));
      const frame = { x, y, width: shape.width, height, anchor: [0, above / height] as const };
      return game.add
        .rect({
          ...frame,
          fill: 'transparent',
          opacity: shape.opacity,
          visible: shape.visible,
          name: shape.name,
        })
        .with(TileArea, { layer: shape.id, line });
    },
  );
  for (const strip of strips) group.add(Object.assign(strip, { fill: null }));
  group.sortByY = true;
  shape.set(TileArea, { line: NONE });
}
