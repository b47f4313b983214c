import { PAINT } from '../game/assets.js';
import type { ImageAsset } from '../game/assets.js';
import { readSvg, svgLayout } from './svg.js';
import type { Size, SvgLayout } from './svg.js';

/** An image of the manifest, decoded. */
export interface LoadedImage {
  readonly element: HTMLImageElement | HTMLCanvasElement;
  /** What the game is told. */
  readonly size: Size;
  readonly svg?: SvgLayout;
}

export async function loadImage(asset: ImageAsset): Promise<LoadedImage> {
  const { url, width, height } = asset;
  const paint = Reflect.get(asset, PAINT) as (() => Promise<HTMLCanvasElement>) | undefined;
  if (paint) return { element: await paint(), size: [width, height] as Size };
  const element = Object.assign(new Image(), { crossOrigin: 'anonymous', src: url });
  await element.decode();
  const natural: Size = [element.naturalWidth || 1, element.naturalHeight || 1];
  const source = await readSvg(element.src);
  if (source === undefined) return { element, size: natural };
  const svg = svgLayout(source, natural, [width, height]);
  const [across, down] = svg.viewport;
  const size: Size = [
    width ?? (height ? (height * across) / down : across),
    height ?? (width ? (width * down) / across : down),
  ];
  return { element, size, svg };
}
