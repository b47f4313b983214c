// Paints sheets. Only a page runs this.
import { refuse } from './refuse.js';
import type { Picture, Region } from './pictures.js';

type Layout = Readonly<Record<'width' | 'height' | 'frameWidth' | 'frameHeight', number>>;

/** The most pixels that a canvas may have in iOS before 18, which draws nothing on a larger one. */
const SAFE_AREA = 4096 * 4096;

const canvasOf = (width: number, height: number): CanvasRenderingContext2D =>
  // eslint-disable-next-line no-restricted-globals -- Only a page paints, and no result depends on it.
  Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
  ) as CanvasRenderingContext2D;

/** A canvas of that size, or if the browser allows none, a smaller one, which the engine stretches. */
function sheetOf(width: number, height: number): CanvasRenderingContext2D {
  if (width * height <= SAFE_AREA) return canvasOf(width, height);
  try {
    const context = canvasOf(width, height);
    const dot = canvasOf(1, 1);
    dot.fillRect(0, 0, 1, 1);
    context.drawImage(dot.canvas, 0, 0);
    const works = context.getImageData(0, 0, 1, 1).data[3] > 127;
    context.clearRect(0, 0, 1, 1);
    if (works) return context;
  } catch {
    // It may also refuse by throwing.
  }
  const scale = Math.sqrt(SAFE_AREA / (width * height));
  return canvasOf(Math.floor(width * scale), Math.floor(height * scale));
}

async function decodeFile({ url, bytes, width, height, transparent }: Picture): Promise<CanvasImageSource> {
  const parts = [bytes as Uint8Array<ArrayBuffer>];
  try {
    // The colour that stands for clear is as the file has it, before any profile.
    const colorSpaceConversion = transparent === undefined ? 'default' : 'none';
    return await createImageBitmap(new Blob(parts), { colorSpaceConversion });
  } catch {
    // Browsers make no bitmap of an SVG's bytes.
    const src = URL.createObjectURL(new Blob(parts, { type: 'image/svg+xml' }));
    const element = Object.assign(new Image(width, height), { src });
    await element
      .decode()
      .catch(() => refuse(url, '', 'the browser could not decode it. Save it again.'))
      .finally(() => URL.revokeObjectURL(src));
    return element;
  }
}

async function decode(picture: Picture): Promise<CanvasImageSource> {
  const { width, height, transparent } = picture;
  const pixels = picture.draw?.();
  const image = pixels ? undefined : await decodeFile(picture);
  if (image instanceof ImageBitmap && transparent === undefined) return image;
  const all = new ImageData(width, height);
  const { data } = all;
  const band = Math.floor(SAFE_AREA / width);
  for (let top = 0; image && top < height; top += band) {
    const rows = Math.min(band, height - top);
    const context = canvasOf(width, rows);
    context.drawImage(image, 0, -top, width, height);
    data.set(context.getImageData(0, 0, width, rows).data, top * width * 4);
  }
  if (pixels) data.set(pixels);
  for (let i = 0; transparent !== undefined && i < data.length; i += 4)
    if (((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]) === transparent) data[i + 3] = 0;
  return createImageBitmap(all);
}

/** Draws a region, upright, in the frame at the context's origin. */
function copy(context: CanvasRenderingContext2D, image: CanvasImageSource, region: Region): void {
  const { x, y, width, height, turned, within } = region;
  const [across, down] = turned ? [height, width] : [width, height];
  context.save();
  if (within) {
    context.beginPath();
    context.rect(0, 0, within.width, within.height);
    context.clip();
    context.translate(within.x, within.y);
  }
  if (turned) context.transform(0, -1, 1, 0, 0, height);
  if (width * height > 0) context.drawImage(image, x, y, across, down, 0, 0, across, down);
  context.restore();
}

/** An atlas may feed hundreds of sheets, so a picture stays decoded until all that are being painted are done. */
export class SheetPainter {
  private readonly decoded = new Map<Picture, Promise<CanvasImageSource>>();
  private painting = 0;

  async paint(layout: Layout, regions: readonly Region[]): Promise<HTMLCanvasElement> {
    const { width, height, frameWidth, frameHeight } = layout;
    const { decoded } = this;
    this.painting++;
    try {
      for (const { picture } of regions) if (!decoded.has(picture)) decoded.set(picture, decode(picture));
      const images = await Promise.all(regions.map(({ picture }) => decoded.get(picture)));
      const context = sheetOf(width, height);
      const [scaleX, scaleY] = [context.canvas.width / width, context.canvas.height / height];
      const columns = width / frameWidth;
      context.imageSmoothingEnabled = scaleX < 1;
      regions.forEach((region, i) => {
        context.setTransform(scaleX, 0, 0, scaleY, 0, 0);
        context.translate((i % columns) * frameWidth, Math.floor(i / columns) * frameHeight);
        copy(context, images[i] as CanvasImageSource, region);
      });
      return context.canvas;
    } finally {
      if (--this.painting === 0) decoded.clear();
    }
  }
}
