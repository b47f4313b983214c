import { PAINT } from '../game/assets.js';
import type { ImageAsset } from '../game/assets.js';
import { readSvg, svgLayout } from './svg.js';
import type { Size, SvgLayout } from './svg.js';

/** Pixels that a canvas can draw. */
export type Bitmap = HTMLImageElement | HTMLCanvasElement | ImageBitmap;

/** An image of the manifest, decoded. */
export interface LoadedImage {
  readonly element: Bitmap;
  /** What the game is told. */
  readonly size: Size;
  /** How many pixels it has at its full size. */
  readonly pixels: Size;
  readonly svg?: SvgLayout;
}

/**
 * A copy of a canvas in main memory, which outlasts a reset of the GPU. The canvas does not, and in Chromium neither
 * does a bitmap of it, nor any canvas that it is drawn on. Cloning reads the pixels back without `getImageData`, to
 * which some browsers add noise.
 */
async function lastingCopy(canvas: HTMLCanvasElement): Promise<Bitmap> {
  let bitmap: ImageBitmap | undefined;
  try {
    return structuredClone((bitmap = await createImageBitmap(canvas)));
  } catch {
    // One that shows an image from another origin cannot be read, but Canvas 2D still draws it.
    return canvas;
  } finally {
    bitmap?.close();
  }
}

export async function loadImage(asset: ImageAsset): Promise<LoadedImage> {
  const { url, width, height } = asset;
  const paint = Reflect.get(asset, PAINT) as (() => Promise<HTMLCanvasElement>) | undefined;
  if (paint) {
    const copy = await lastingCopy(await paint());
    return { element: copy, size: [width, height] as Size, pixels: [copy.width, copy.height] };
  }
  const element = Object.assign(new Image(), { crossOrigin: 'anonymous', src: url });
  await element.decode();
  const natural: Size = [element.naturalWidth || 1, element.naturalHeight || 1];
  const source = await readSvg(element.src);
  if (source === undefined) return { element, size: natural, pixels: natural };
  const svg = svgLayout(source, natural, [width, height]);
  const [across, down] = svg.viewport;
  const size: Size = [
    width ?? (height ? (height * across) / down : across),
    height ?? (width ? (width * down) / across : down),
  ];
  return { element, size, pixels: svg.scalable ? size : svg.viewport, svg };
}
