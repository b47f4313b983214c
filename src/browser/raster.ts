// Both back ends take an image's pixels from here, so that they sample the same ones.
import type { ImageInfo } from '../components/shape.js';
import { fittingScale } from './canvas-limit.js';
import { halve } from './halve.js';
import type { Cell } from './halve.js';
import type { Bitmap, LoadedImage } from './load-image.js';
import { scratchContext } from './scratch.js';

/** The longest side at which an SVG is rasterized, in pixels. */
const MAX_SIDE = 4096;
// A level names one size of an image. The first `SVG_LEVELS` each have twice the pixels a side of the one before, and a
// bitmap has only `FULL_SIZE`. The rest are that one halved: `HALVINGS` times how often across, plus how often down.
export const LEVELS = 512;
const SVG_LEVELS = 32;
const FULL_SIZE = SVG_LEVELS / 2;
const HALVINGS = 16;
/** Keeps rounding error from adding or losing a whole pixel or level. */
const SLACK = 1e-3;

const halvedLevel = (across: number, down: number): number =>
  across + down === 0 ? FULL_SIZE : SVG_LEVELS + across * HALVINGS + down;

/** How often to halve a frame of `length` units and `density` pixels in each, so that it is drawn at over half its size. */
function halvingsFor(scale: number, density: number, length: number): number {
  if (!(scale < density * 0.51)) return 0;
  const wanted = Math.floor(Math.log2(density / scale) + SLACK);
  return Math.max(Math.min(wanted, Math.ceil(Math.log2(length * density)), HALVINGS - 1), 0);
}

function svgLevel({ width, height, frameWidth, frameHeight }: ImageInfo, scale: number): number {
  const most = Math.floor(Math.log2(MAX_SIDE / Math.max(width, height)));
  // Below its full size, a sheet's frames would not end on whole pixels.
  const least = frameWidth < width || frameHeight < height ? 0 : -Infinity;
  const level = FULL_SIZE + Math.min(Math.max(Math.ceil(Math.log2(scale) - SLACK), least), most);
  return level > 0 ? Math.min(level, SVG_LEVELS - 1) : 0;
}

/** The level for an image that is drawn at so many pixels, across and down, for each of its own. */
export function levelFor(
  { svg, pixels }: LoadedImage,
  info: ImageInfo,
  across: number,
  down: number,
): number {
  const level = svg?.scalable ? svgLevel(info, Math.max(across, down)) : FULL_SIZE;
  if (level !== FULL_SIZE) return level;
  return halvedLevel(
    halvingsFor(across, pixels[0] / info.width, info.frameWidth),
    halvingsFor(down, pixels[1] / info.height, info.frameHeight),
  );
}

/** Pixel art is smoothed once it is drawn smaller than it is, where whole rows would otherwise go missing. */
export const isCrisp = ({ pixelated }: Pick<ImageInfo, 'pixelated'>, across: number, down: number): boolean =>
  pixelated && Math.max(across, down) > 1 - SLACK;

/** An image's pixels, and how many of them there are for each unit of its size. */
export interface Raster {
  readonly source: Bitmap;
  readonly scaleX: number;
  readonly scaleY: number;
}

/** Makes the rasters of some images, and keeps those that were halved, which are slow to make and small. */
export class Rasters {
  private readonly halved = new Map<number, Raster>();

  constructor(readonly images: readonly LoadedImage[]) {}

  get(index: number, info: ImageInfo, level: number): Raster {
    if (level < SVG_LEVELS) return rasterize(this.images[index], info, level);
    let raster = this.halved.get(index * LEVELS + level);
    if (raster) return raster;
    const across = Math.floor((level - SVG_LEVELS) / HALVINGS);
    const down = (level - SVG_LEVELS) % HALVINGS;
    raster = this.get(index, info, halvedLevel(Math.max(across - 1, 0), Math.max(down - 1, 0)));
    const columns = cellsOf(raster.source.width, info.frameWidth * raster.scaleX, across > 0 ? 2 : 1);
    const rows = cellsOf(raster.source.height, info.frameHeight * raster.scaleY, down > 0 ? 2 : 1);
    const source = halve(raster.source, columns, rows);
    if (source)
      raster = { source, scaleX: columns[0][3] / info.frameWidth, scaleY: rows[0][3] / info.frameHeight };
    this.halved.set(index * LEVELS + level, raster);
    return raster;
  }
}

/** Along one axis of `size` pixels, frames of `frame` pixels and then any that are left over. Each gets whole new pixels. */
function cellsOf(size: number, frame: number, divisor: number): Cell[] {
  const cells: Cell[] = [];
  const whole = Math.max(Math.ceil(frame / divisor - SLACK), 1);
  for (let n = 0, from = 0; from < size; from = Math.ceil(++n * frame - SLACK)) {
    const end = Math.floor((n + 1) * frame + SLACK);
    const length = Math.max(Math.min(end, size) - from, 1);
    cells.push([from, length, n * whole, end > size && n > 0 ? Math.ceil(length / divisor) : whole]);
  }
  return cells;
}

function rasterize({ element, pixels, svg }: LoadedImage, info: ImageInfo, level: number): Raster {
  if (!svg) return { source: element, scaleX: pixels[0] / info.width, scaleY: pixels[1] / info.height };
  // Each frame gets whole pixels, so that none is shared with the next.
  const scale = 2 ** (level - FULL_SIZE);
  const width = info.width * (Math.ceil(info.frameWidth * scale) / info.frameWidth);
  const height = info.height * (Math.ceil(info.frameHeight * scale) / info.frameHeight);
  const [across, down] = svg.viewport;
  if (!svg.scalable) return drawn(element, across, down, info);
  // Firefox letterboxes an SVG that is drawn out of proportion, so it is the pixels that are stretched.
  const zoom = Math.min(Math.max(width / across, height / down), MAX_SIDE / Math.max(across, down));
  const inProportion = Math.abs(width / across / (height / down) - 1) < SLACK;
  const image = inProportion
    ? element
    : drawn(element, Math.ceil(across * zoom), Math.ceil(down * zoom), info).source;
  return drawn(image, width, height, info);
}

/** The whole of an image at `width` by `height` pixels, or at fewer if no canvas holds those. */
function drawn(image: Bitmap, width: number, height: number, info: ImageInfo): Raster {
  const scale = fittingScale(Math.ceil(width - SLACK), Math.ceil(height - SLACK));
  const [across, down] = [width * scale, height * scale];
  const context = scratchContext(Math.ceil(across - SLACK) || 1, Math.ceil(down - SLACK) || 1);
  context.scale(scale, scale);
  context.drawImage(image, 0, 0, width, height);
  return { source: context.canvas, scaleX: across / info.width, scaleY: down / info.height };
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
