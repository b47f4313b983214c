import type { DrawList } from '../systems/render/draw-list.js';

/** `m` maps the item's coordinates to pixels. */
export function drawFacets(
  context: CanvasRenderingContext2D,
  m: Float64Array,
  list: DrawList,
  at: number,
): void {
  throw new Error(`${context.font} ${m[0]} ${list.end} ${at}`);
}
