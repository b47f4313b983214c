// The engine's images are sheets of equal frames, which is what keeps frames from bleeding into each other. So regions,
// whatever margins, spacing, trimming or turning they have in their files, are copied to a sheet for each size.
import type { LoadHost } from 'escapement';
import { refuse } from './files.js';
import { MAX_SIDE } from './pictures.js';
import type { Picture, Region } from './pictures.js';

/** Where a region has been put: an image's name, and a frame of it. */
export interface Frame {
  readonly source: string;
  readonly frame: number;
  readonly width: number;
  readonly height: number;
}

/** The longest side of a sheet of more than one frame, which every device can hold. */
const SIDE = 4096;
const MAX_FRAMES = 0x10000;
/** The most pixels on all sheets together: a gibibyte. */
const MAX_PIXELS = 2 ** 28;

interface Sheet {
  readonly source: string;
  readonly width: number;
  readonly height: number;
  readonly regions: Region[];
}

const canvasOf = (width: number, height: number): CanvasRenderingContext2D =>
  Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
  ) as CanvasRenderingContext2D;

async function decode({
  url,
  bytes,
  pixels,
  width,
  height,
  transparent,
}: Picture): Promise<CanvasImageSource> {
  let image: CanvasImageSource | undefined;
  // Not every browser makes a bitmap of an SVG's bytes.
  if (bytes)
    image = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>])).catch(async () => {
      const element = Object.assign(new Image(width, height), { crossOrigin: 'anonymous', src: url });
      await element.decode().catch(() => refuse(url, '', 'the browser could not decode it. Save it again.'));
      return element;
    });
  if (image instanceof ImageBitmap && transparent === undefined) return image;
  const context = canvasOf(width, height);
  if (image) context.drawImage(image, 0, 0, width, height);
  const all = image ? context.getImageData(0, 0, width, height) : context.createImageData(width, height);
  const { data } = all;
  if (pixels) data.set(pixels);
  for (let i = 0; transparent !== undefined && i < data.length; i += 4)
    if (((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]) === transparent) data[i + 3] = 0;
  context.putImageData(all, 0, 0);
  return context.canvas;
}

/** Gathers regions in sheets. Entities hold the index of their image, so regions must be added in a fixed order. */
export class Sheets {
  private readonly frames = new Map<Region, Frame>();
  /** By picture and box, since levels may each have a region of their own for the same pixels. */
  private readonly known = new Map<string, Frame>();
  private readonly pictures = new Map<Picture, number>();
  private readonly open = new Map<string, Sheet>();
  private readonly sheets: Sheet[] = [];
  private pixels = 0;

  add(region: Region): void {
    const { picture, x, y, turned, within } = region;
    if (!this.pictures.has(picture)) this.pictures.set(picture, this.pictures.size);
    const key = JSON.stringify([
      this.pictures.get(picture),
      x,
      y,
      region.width,
      region.height,
      turned,
      within,
    ]);
    if (!this.known.has(key)) this.known.set(key, this.place(region, this.open));
    this.frames.set(region, this.known.get(key) as Frame);
  }

  /** Puts regions on sheets of their own, so that those of one size are numbered as they are given. */
  addInOrder(regions: readonly Region[]): Frame[] {
    const open = new Map<string, Sheet>();
    return regions.map((region) => this.place(region, open));
  }

  frameOf(region: Region): Frame {
    return this.frames.get(region) as Frame;
  }

  /** Adds the sheets to the game's images. Only a page paints them. */
  finish(host: LoadHost, pixelated: boolean): void {
    for (const { source, width, height, regions } of this.sheets) {
      const most = Math.max(Math.floor(SIDE / width), 1);
      const columns = Math.min(Math.ceil(Math.sqrt((regions.length * height) / width)), most, regions.length);
      const size = { width: columns * width, height: Math.ceil(regions.length / columns) * height };
      host.image(source, { ...size, frameWidth: width, frameHeight: height, pixelated }, async () => {
        const context = canvasOf(size.width, size.height);
        const decoded = new Map<Picture, CanvasImageSource>();
        for (const { picture } of regions)
          if (!decoded.has(picture)) decoded.set(picture, await decode(picture));
        regions.forEach((region, i) => {
          context.setTransform(1, 0, 0, 1, (i % columns) * width, Math.floor(i / columns) * height);
          paint(context, decoded.get(region.picture) as CanvasImageSource, region, width, height);
        });
        return context.canvas;
      });
    }
  }

  /** `open` has the sheet that is being filled for each size. */
  private place(region: Region, open: Map<string, Sheet>): Frame {
    const { width, height } = region.within ?? region;
    if (![width, height].every((side) => Number.isInteger(side) && side > 0 && side <= MAX_SIDE))
      refuse(
        region.picture.url,
        '',
        `a frame is ${width} by ${height} pixels, and each side must be from 1 to ${MAX_SIDE}.`,
      );
    if ((this.pixels += width * height) > MAX_PIXELS)
      refuse(
        region.picture.url,
        '',
        `the game's tiles and frames have more than ${MAX_PIXELS} pixels. Use fewer or smaller ones.`,
      );
    const size = `${width}x${height}`;
    const room = Math.min(Math.floor(SIDE / width) * Math.floor(SIDE / height), MAX_FRAMES);
    let sheet = open.get(size);
    if (!sheet || sheet.regions.length >= room) {
      sheet = { source: `tiles:${this.sheets.length}`, width, height, regions: [] };
      this.sheets.push(sheet);
      open.set(size, sheet);
    }
    return { source: sheet.source, frame: sheet.regions.push(region) - 1, width, height };
  }
}

function paint(
  context: CanvasRenderingContext2D,
  image: CanvasImageSource,
  { x, y, width, height, turned, within }: Region,
  frameWidth: number,
  frameHeight: number,
): void {
  const [across, down] = turned ? [height, width] : [width, height];
  context.save();
  if (within) {
    context.beginPath();
    context.rect(0, 0, frameWidth, frameHeight);
    context.clip();
    context.translate(within.x, within.y);
  }
  if (turned) context.transform(0, -1, 1, 0, 0, height);
  context.imageSmoothingEnabled = false;
  context.drawImage(image, x, y, across, down, 0, 0, across, down);
  context.restore();
}
