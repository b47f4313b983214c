import type { Brush, Game, ImagePaint } from 'escapement';
import { FLIP_DIAGONAL, FLIP_X, FLIP_Y, TILE_ID, TURN_120 } from '../model.js';
import { ALL } from './layer-state.js';
import type { LayerState } from './layer-state.js';
import { lineOf } from './strips.js';

/** Opaque tiles are grown by this many units of the stage, so that rounding error cannot part two neighbours. */
const OVERLAP = 0.002;

type Turn = { -readonly [Key in 'flipX' | 'flipY' | 'angle']: NonNullable<ImagePaint[Key]> };

/** Sets the flips, and the turn that follows them, that show a cell. Returns whether its sides have changed places. */
export function orient(cell: number, hexagonal: boolean, turn: Turn): boolean {
  const flipX = (cell & FLIP_X) !== 0;
  const flipY = (cell & FLIP_Y) !== 0;
  const diagonal = (cell & FLIP_DIAGONAL) !== 0;
  const swapped = diagonal && !hexagonal;
  turn.flipX = swapped ? flipY : flipX;
  turn.flipY = swapped ? !flipX : flipY;
  turn.angle = swapped ? -90 : !hexagonal ? 0 : (diagonal ? -60 : 0) + ((cell & TURN_120) !== 0 ? -120 : 0);
  return swapped;
}

/** What to draw of a layer: which `line`, how far the rect's top lies below the layer's, and at what time. */
export interface Part {
  readonly line: number;
  readonly top: number;
  readonly ms: number;
  readonly tint: string;
}

/** Draws the tiles that are in view. */
export function drawTiles(game: Game, brush: Brush, layer: LayerState, { line, top, ms, tint }: Part): void {
  const { geometry, cells, set, overhang, shape } = layer;
  const { view } = brush;
  const hexagonal = geometry.grid.orientation === 'hexagonal';
  const grow = shape.opacity === 1 ? OVERLAP / game.camera.zoom : 0;
  const paint = { tint, flipX: false, flipY: false, angle: 0 };
  const dy = overhang.top - top;
  const box = {
    x: view.x - overhang.left - overhang.right,
    y: view.y - dy - overhang.bottom,
    width: view.width + overhang.left + overhang.right,
    height: view.height + overhang.top + overhang.bottom,
  };
  if (line !== ALL) Object.assign(box, { y: top, height: geometry.tileHeight / 4 });
  geometry.each(box, (column, row) => {
    const cell = cells.get(column, row);
    const kind = cell === 0 ? undefined : set.kinds[cell & TILE_ID];
    if (!kind || (line !== ALL && lineOf(layer, column, row) !== line)) return;
    const { tile } = kind;
    const { width, height } = tile;
    // As in Tiled, each frame of an animation is stretched to the size of the tile itself.
    const shown = set.shownAt(kind, ms);
    const { frame } = shown;
    // A tile that is turned keeps its bottom left corner.
    const shift = orient(cell, hexagonal, paint)
      ? ((tile.box ?? tile).height - (tile.box ?? tile).width) / 2
      : 0;
    const x = geometry.leftOf(column, row) + overhang.left + tile.offsetX + shift;
    const y = geometry.topOf(column, row) + dy + geometry.tileHeight - height + tile.offsetY + shift;
    if (frame)
      brush.image(frame.source, x - grow, y - grow, width + 2 * grow, height + 2 * grow, frame.frame, paint);
    else if (shown.tile.color !== undefined) brush.rect(x, y, width, height, { fill: shown.tile.color });
  });
}
