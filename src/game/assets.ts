import { UNKNOWN_SIZE } from '../components/shape.js';
import type { ImageInfo, ImageSizes } from '../components/shape.js';
import * as check from '../errors/check.js';

/** An image of the manifest. */
export interface ImageAsset {
  url: string;
  /** Its size in pixels, for running without a browser. Without one it counts as 32 by 32 there. It also sizes an SVG. */
  width?: number;
  height?: number;
  /** The size of one cell, which makes it a sprite sheet. */
  frameWidth?: number;
  frameHeight?: number;
  /** Keeps pixel art crisp when it is enlarged. */
  pixelated?: boolean;
}

/** What a game needs loaded before `setup`: URLs by name. A font's name is its family in labels. */
export interface Assets<ImageName extends string = string, SoundName extends string = string> {
  images?: Readonly<Record<ImageName, string | ImageAsset>>;
  /** Several URLs are alternative formats of one sound. */
  sounds?: Readonly<Record<SoundName, string | readonly string[]>>;
  fonts?: Readonly<Record<string, string>>;
}

/** Where an image that a plugin has added has the function that paints it. Its `url` only stands for its contents. */
export const PAINT = /* @__PURE__ */ Symbol('paint');

const SIZES = ['width', 'height', 'frameWidth', 'frameHeight'] as const;

export const toImageAsset = (asset: string | ImageAsset): ImageAsset =>
  typeof asset === 'string' ? { url: asset } : asset;

export function checkAssets(call: string, assets: Assets): void {
  const { images = {}, sounds = {}, fonts = {} } = check.options(call, assets, ['images', 'sounds', 'fonts']);
  check.limit(call, 'images', Object.keys(check.object(call, 'assets.images', images)).length, 0xfffe);
  for (const [name, given] of Object.entries(images)) {
    const asset = check.options(call, toImageAsset(given), ['url', 'pixelated', ...SIZES]);
    check.nonEmpty(call, `the URL of image ${name}`, asset.url);
    check.boolean(call, `pixelated of image ${name}`, asset.pixelated ?? false);
    for (const key of SIZES) check.positive(call, `the ${key} of image ${name}`, asset[key] ?? 1);
  }
  for (const [name, urls] of Object.entries(check.object(call, 'assets.sounds', sounds))) {
    for (const url of Array.isArray(urls) && urls.length > 0 ? urls : [urls])
      check.nonEmpty(call, `the URL of sound ${name}`, url);
  }
  for (const [name, url] of Object.entries(check.object(call, 'assets.fonts', fonts)))
    check.nonEmpty(call, `the URL of font ${name}`, url);
}

/** The manifest's images, at the sizes that the host has measured, or else at those declared. */
export function resolveImages({ images = {} }: Assets, measured: ImageSizes): ImageInfo[] {
  return Object.entries(images).map(([name, given]) => {
    const asset = toImageAsset(given);
    // Half a frame marks a sheet whose number of frames is not known.
    const guess = (frame: number | undefined): number => (frame === undefined ? UNKNOWN_SIZE : frame / 2);
    const [width, height] = Object.hasOwn(measured, name)
      ? measured[name]
      : [asset.width ?? guess(asset.frameWidth), asset.height ?? guess(asset.frameHeight)];
    return {
      name,
      url: asset.url,
      width,
      height,
      frameWidth: asset.frameWidth ?? width,
      frameHeight: asset.frameHeight ?? height,
      pixelated: asset.pixelated ?? false,
    };
  });
}
