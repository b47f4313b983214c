import type { Game, Group, PluginHost, Point, Rect } from 'escapement';
import { NONE, TileArea } from './layer-state.js';
import type { LayerState } from './layer-state.js';

/** The line of cells, counted down the screen, that a cell is in. */
export function lineOf({ geometry, halfRows }: LayerState, column: number, row: number): number {
  if (halfRows) return 2 * row + (geometry.topOf(column, 0) > 0 ? 1 : 0);
  return geometry.grid.orientation === 'isometric' ? column + row : row;
}

/** The top of the boxes of a line's cells, in the layer's picture. */
export function topOfLine({ geometry, halfRows }: LayerState, line: number): number {
  if (halfRows || geometry.grid.orientation === 'isometric') return (line * geometry.tileHeight) / 2;
  return Math.min(geometry.topOf(0, line), geometry.topOf(1, line));
}

function countLines({ geometry, halfRows }: LayerState): number {
  const { columns, rows, orientation } = geometry.grid;
  return orientation === 'isometric' ? columns + rows - 1 : halfRows ? 2 * rows : rows;
}

/** The option with which a child of a group is seen to move as a layer's rect does. */
function parallaxIn(group: Group, shape: Rect): { parallax?: Point } {
  let { x, y } = shape.parallax;
  if (x === 1 && y === 1) return {};
  for (let at: Group | null = group; at; at = at.parent) {
    x /= at.parallax.x || 1;
    y /= at.parallax.y || 1;
  }
  return { parallax: { x, y } };
}

/** Hands the drawing of a layer to a rect for each line of cells, in a group. The layer's own rect still collides. */
export function addStrips(game: Game, rules: PluginHost['rules'], layer: LayerState, group: Group): void {
  const { shape, geometry, overhang } = layer;
  const above = overhang.top + geometry.tileHeight;
  // Where columns are staggered, half of a row's cells lie lower.
  const height = above + overhang.bottom + geometry.tileHeight / 2;
  const length = countLines(layer);
  game.world.reserve('layer.sortInto', length);
  const strips = Array.from({ length }, (_, line) => {
    const { x, y } = group.toLocal(shape.x, shape.y + above + topOfLine(layer, line));
    const frame = { x, y, width: shape.width, height, anchor: [0, above / height] as const };
    return game.add
      .rect({
        ...frame,
        ...(rules.centredParallax && parallaxIn(group, shape)),
        fill: 'transparent',
        opacity: shape.opacity,
        visible: shape.visible,
        name: shape.name,
      })
      .with(TileArea, { layer: shape.id, line });
  });
  try {
    for (const strip of strips) group.add(Object.assign(strip, { fill: null }));
  } catch (error) {
    // Only the engine knows how deep groups may nest.
    for (const strip of strips) strip.remove();
    throw error;
  }
  group.sortByY = true;
  shape.set(TileArea, { line: NONE });
}
