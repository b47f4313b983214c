// What the painters of images share.
import { PNG } from 'pngjs';

/** `colorAt` gives 0xRRGGBB, or [0xRRGGBB, alpha], or nothing for a clear pixel. */
export function png(width, height, colorAt) {
  const image = new PNG({ width, height });
  for (let i = 0; i < width * height; i++) {
    const [color, alpha = 1] = [colorAt(i % width, Math.floor(i / width))].flat();
    image.data.writeUInt32BE(color === undefined ? 0 : color * 256 + Math.round(alpha * 255), i * 4);
  }
  return PNG.sync.write(image);
}

/** A number from 0 to 1 that looks random, and is always the same for a pixel. */
export const scatter = (x, y) =>
  (Math.imul((Math.imul(x + 31, 0x9e3779b1) >>> 7) ^ Math.imul(y + 17, 0x85ebca77), 0xc2b2ae3d) >>> 8) /
  0x1000000;

export const within = (x, y, left, top, width, height) =>
  x >= left && x < left + width && y >= top && y < top + height;
