import type { ImageInfo } from '../components/shape.js';
import type { Picture } from '../systems/picture.js';

/** Paints pictures over the whole of one canvas. */
export interface Backend {
  paint(picture: Picture): void;
  /** Drops whatever was made from the images or the fonts, which have changed. */
  reset(images: readonly HTMLImageElement[]): void;
  destroy(): void;
}

const columnsOf = ({ width, frameWidth }: ImageInfo): number => Math.max(Math.floor(width / frameWidth), 1);

/** Where a frame of a sheet begins, in its pixels. */
export const frameX = (image: ImageInfo, frame: number): number =>
  (frame % columnsOf(image)) * image.frameWidth;
export const frameY = (image: ImageInfo, frame: number): number =>
  Math.floor(frame / columnsOf(image)) * image.frameHeight;

export function scratchContext(width = 1, height = 1): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  return canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
}
