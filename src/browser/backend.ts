import type { Picture } from '../systems/render/picture.js';
import type { LoadedImage } from './load-image.js';

/** Cuts a simple outline into triangles. */
export type Triangulate = (points: Float64Array) => number[];

/** Paints pictures over the whole of one canvas. */
export interface Backend {
  paint(picture: Picture): void;
  /** Drops whatever was made from the images or the fonts, which have changed. */
  reset(images: readonly LoadedImage[]): void;
  destroy(): void;
  /** For a back end that draws concave polygons faster as triangles: whether it has met one, and how it is given the means. */
  readonly wantsTriangles?: boolean;
  useTriangles?(triangulate: Triangulate): void;
}

// Two smoothed edges that share a pixel let the background through, as a seam. So both back ends snap upright
// rects and images: each takes the whole of every pixel whose centre it covers. An opaque rect also keeps its
// share of the other pixels that it touches, and a smooth image's content stays where it is, so that both still
// move by less than a pixel. A rect is not snapped across a side shorter than `THIN`, where it could vanish.

/** An edge at x snaps to floor(x + this). It is just off a half, so that rounding error cannot part two edges at x.5. */
export const SNAP = 0.4883;
/**
 * An image that is not smoothed is read this many pixels further along its own axes. Otherwise a pixel whose centre
 * lies just between two texels, as every third does at a pixel ratio of 1.5, would go by the rasterizer's rounding.
 */
export const TIE_BREAK = 0.0117;
/** A box is upright if its half sides stray from the axes by fewer pixels than this. */
export const MAX_LEAN = 0.01;
export const THIN = 0.999;
/** Text whose map leans by less than this is upright, and starts on the pixel floor(x + `TEXT_SNAP`). */
export const UPRIGHT_TEXT = 1e-6;
export const TEXT_SNAP = 0.5117;
