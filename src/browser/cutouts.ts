import type { ImageInfo } from '../components/shape.js';
import { fittingScale } from './canvas-limit.js';
import type { Cell } from './halve.js';
import type { Bitmap } from './load-image.js';
import { LEVELS, locateFrame } from './raster.js';
import type { Raster, Rasters } from './raster.js';
import { scratchContext } from './scratch.js';

/** In place of a frame: the whole image, with no border, for a pattern. */
export const WHOLE = -1;
const WHITE = 0xffffff;
/** When this many pixels have been cut, those that the last picture did not use are dropped. */
const BUDGET = 2 ** 24;
/** What a canvas counts as at least, which bounds their number. */
const MIN_COST = 2 ** 14;
/** A frame with more pixels is given no border, to save memory. */
const MAX_BORDERED = 2 ** 22;

/** A frame of `width` by `height` pixels, whose outermost are repeated in a border round it. */
export interface Cutout {
  readonly source: Bitmap;
  readonly width: number;
  readonly height: number;
  readonly border: number;
  lastUsed: number;
}

/** Canvas 2D's tinted frames. Each has a canvas of its own, because `drawImage` samples beyond its source rectangle. */
export class Cutouts {
  private readonly made = new Map<number, Raster>();
  /** By image, and then by frame, level and colour. */
  private readonly kept: Map<number, Cutout>[];
  private pictures = 0;
  private spent = 0;

  constructor(readonly rasters: Rasters) {
    this.kept = rasters.images.map(() => new Map<number, Cutout>());
  }

  nextPicture(): void {
    if (this.spent > BUDGET) {
      this.spent = 0;
      for (const kept of this.kept)
        for (const [key, { lastUsed }] of kept) if (lastUsed < this.pictures) kept.delete(key);
    }
    this.pictures++;
  }

  /** `tint` is 0xRRGGBB. */
  get(index: number, info: ImageInfo, frame: number, level: number, tint: number): Cutout {
    // Untinted keys are small integers, which a map finds fastest.
    const key = (WHITE - tint) * 2 ** 29 + (frame + 1) * LEVELS + level;
    let cutout = this.kept[index].get(key);
    if (!cutout) this.kept[index].set(key, (cutout = this.cut(index, info, frame, level, tint)));
    cutout.lastUsed = this.pictures;
    return cutout;
  }

  private cut(index: number, info: ImageInfo, frame: number, level: number, tint: number): Cutout {
    const raster = this.made.get(index * LEVELS + level) ?? this.rasters.get(index, info, level);
    this.made.set(index * LEVELS + level, raster);
    const { source } = raster;
    const area = Float32Array.of(0, 0, source.width, source.height);
    if (frame !== WHOLE) locateFrame(info, frame, raster, area, 0);
    const [x, y, width, height] = area;
    const border = frame === WHOLE || width * height > MAX_BORDERED ? 0 : 1;
    const cutout = { source, width, height, border, lastUsed: 0 };
    if (border === 0 && tint === WHITE && width === source.width && height === source.height) return cutout;
    const context = copyOf(source, [x, width, border], [y, height, border], tint !== WHITE);
    if (tint !== WHITE) multiply(context, tint);
    this.spent += Math.max(width * height, MIN_COST);
    const { canvas } = context;
    return {
      ...cutout,
      source: canvas,
      width: canvas.width - 2 * border,
      height: canvas.height - 2 * border,
    };
  }
}

/** Some pixels along one axis, and the border to put round them: 0 or 1. */
export type Span = readonly [start: number, length: number, border: number];

/** A part of an image on a canvas of its own. If none can hold it, what lies inside the border is shrunk. */
export function copyOf(
  source: CanvasImageSource,
  x: Span,
  y: Span,
  willRead = false,
): CanvasRenderingContext2D {
  const scale = fittingScale(x[1] + 2 * x[2], y[1] + 2 * y[2]);
  const [width, height] = [Math.ceil(x[1] * scale), Math.ceil(y[1] * scale)];
  const context = scratchContext(width + 2 * x[2], height + 2 * y[2], willRead);
  context.imageSmoothingEnabled = scale < 1;
  for (const [fromX, across, toX, newAcross] of runsOf(x, width))
    for (const [fromY, down, toY, newDown] of runsOf(y, height))
      context.drawImage(source, fromX, fromY, across, down, toX, toY, newAcross, newDown);
  return context;
}

/** Along one axis, the runs of pixels to copy. */
function runsOf([start, length, border]: Span, newLength: number): Cell[] {
  const inside: Cell = [start, length, border, newLength];
  return border === 0 ? [inside] : [[start, 1, 0, 1], inside, [start + length - 1, 1, newLength + 1, 1]];
}

function multiply(context: CanvasRenderingContext2D, tint: number): void {
  const pixels = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  const { data } = pixels;
  for (let channel = 0; channel < 3; channel++) {
    const factor = ((tint >>> (16 - channel * 8)) & 255) / 255;
    for (let i = channel; i < data.length; i += 4) data[i] *= factor;
  }
  context.putImageData(pixels, 0, 0);
}
