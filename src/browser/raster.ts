// Both back ends take an image's pixels from here, so that they sample the same ones.
import type { ImageInfo } from '../components/shape.js';
import type { LoadedImage } from './load-image.js';
import { scratchContext } from './scratch.js';

/** The longest side at which an SVG is rasterized, in pixels. */
const MAX_SIDE = 4096;
/** Levels run from 0 up to this. Each has twice the pixels a side of the one before. */
export const LEVELS = 32;
const FULL_SIZE = LEVELS / 2;
/** Keeps rounding error from adding or losing a whole pixel or level. */
const SLACK = 1e-3;

/** The level at which to rasterize an image that is drawn at `scale` pixels for each of its own. */
export function levelFor(
  { svg }: LoadedImage,
  { width, height, frameWidth, frameHeight }: ImageInfo,
  scale: number,
): number {
  if (!svg?.scalable) return FULL_SIZE;
  const most = Math.floor(Math.log2(MAX_SIDE / Math.max(width, height)));
  // Below its full size, a sheet's frames would not end on whole pixels.
  const least = frameWidth < width || frameHeight < height ? 0 : -Infinity;
  const level = FULL_SIZE + Math.min(Math.max(Math.ceil(Math.log2(scale) - SLACK), least), most);
  return level > 0 ? Math.min(level, LEVELS - 1) : 0;
}

/** An image's pixels, and how many of them there are for each unit of its size. */
export interface Raster {
  readonly source: HTMLImageElement | HTMLCanvasElement;
  readonly scaleX: number;
  readonly scaleY: number;
}

export function rasterize({ element, size, svg }: LoadedImage, info: ImageInfo, level: number): Raster {
  if (!svg) return { source: element, scaleX: size[0] / info.width, scaleY: size[1] / info.height };
  // Each frame gets whole pixels, so that none is shared with the next.
  const scale = 2 ** (level - FULL_SIZE);
  const scaleX = Math.ceil(info.frameWidth * scale) / info.frameWidth;
  const scaleY = Math.ceil(info.frameHeight * scale) / info.frameHeight;
  const [width, height] = [info.width * scaleX, info.height * scaleY];
  const [across, down] = svg.viewport;
  if (!svg.scalable)
    return { source: drawn(element, across, down), scaleX: across / info.width, scaleY: down / info.height };
  // Firefox letterboxes an SVG that is drawn out of proportion, so it is the pixels that are stretched.
  const zoom = Math.min(Math.max(width / across, height / down), MAX_SIDE / Math.max(across, down));
  const inProportion = Math.abs(width / across / (height / down) - 1) < SLACK;
  const source = drawn(
    inProportion ? element : drawn(element, Math.ceil(across * zoom), Math.ceil(down * zoom)),
    width,
    height,
  );
  return { source, scaleX, scaleY };
}

function drawn(image: CanvasImageSource, width: number, height: number): HTMLCanvasElement {
  const context = scratchContext(Math.ceil(width - SLACK) || 1, Math.ceil(height - SLACK) || 1);
  context.drawImage(image, 0, 0, width, height);
  return context.canvas;
}

/** Writes the x, y, width and height of the pixels that lie wholly in a frame into `out`, from `at`. */
export function locateFrame(
  { width, frameWidth, frameHeight }: ImageInfo,
  frame: number,
  { scaleX, scaleY }: Omit<Raster, 'source'>,
  out: Float32Array,
  at: number,
): void {
  const columns = Math.max(Math.floor(width / frameWidth), 1);
  const x = (frame % columns) * frameWidth;
  const y = Math.floor(frame / columns) * frameHeight;
  out[at] = Math.ceil(x * scaleX - SLACK);
  out[at + 1] = Math.ceil(y * scaleY - SLACK);
  out[at + 2] = Math.max(Math.floor((x + frameWidth) * scaleX + SLACK) - out[at], 1);
  out[at + 3] = Math.max(Math.floor((y + frameHeight) * scaleY + SLACK) - out[at + 1], 1);
}
