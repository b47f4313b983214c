import { boxUnder } from '../systems/render/clip-region.js';
import type { ClipRegion } from '../systems/render/clip-region.js';
import { MAX_LEAN, SNAP } from './backend.js';

/**
 * The left, top, right and bottom of the whole pixels that a clip lets through, if it is upright and has square
 * corners. It then ends just where an image of its size would. The scales are pixels for each stage unit.
 */
export function snapClip(region: ClipRegion, scaleX: number, scaleY: number): number[] | undefined {
  const [a, b, c, d] = region.map.map(Math.abs);
  const lean = ((Math.min(a, b) * region.width + Math.min(c, d) * region.height) * scaleX) / 2;
  if (region.corner > 0 || lean >= MAX_LEAN) return undefined;
  const { x, y, width, height } = boxUnder(region.map, 0, region);
  return [x * scaleX, y * scaleY, (x + width) * scaleX, (y + height) * scaleY].map((edge) =>
    Math.floor(edge + SNAP),
  );
}
