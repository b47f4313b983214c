// The engine's images are sheets of equal frames, which is what keeps frames from bleeding into each other. So regions,
// whatever margins, spacing, trimming or turning they have in their files, are copied to a sheet for each size.
import type { LoadHost } from 'escapement';
import { refuse } from './refuse.js';
import { SheetPainter } from './paint.js';
import { MAX_SIDE } from './pictures.js';
import type { Picture, Region } from './pictures.js';

/** Where a region has been put: an image's name, and a frame of it. */
export interface Frame {
  readonly source: string;
  readonly frame: number;
  readonly width: number;
  readonly height: number;
}

/** The longest side of a sheet, unless one frame is longer. Every device can hold it. */
const SIDE = 4096;
const MAX_FRAMES = 0x10000;
/** The most pixels on all sheets together: a gibibyte. */
const MAX_PIXELS = 1 << 28;

interface Sheet {
  readonly source: string;
  readonly width: number;
  readonly height: number;
  readonly regions: Region[];
}

/** Frames by the top left of their regions. */
type Corners = Map<number | string, Frame>;

const isAlike = (a: Region, b: Region): boolean =>
  a.picture === b.picture &&
  a.width === b.width &&
  a.height === b.height &&
  a.turned === b.turned &&
  a.within === b.within;

const isSide = (length: number): boolean => Number.isInteger(length) && length > 0 && length <= MAX_SIDE;

const fitting = (side: number): number => Math.max(Math.floor(SIDE / side), 1);

/** Gathers regions in sheets. Entities hold the index of their image, so regions must be added in a fixed order. */
export class Sheets {
  /** By picture, form and corner, since levels may each have a region of their own for the same pixels. */
  private readonly known = new Map<Picture, Map<string, Corners>>();
  /** Tiles come in long runs of one picture and form. */
  private last: { readonly region: Region; readonly corners: Corners } | undefined;
  private readonly open = new Map<number, Sheet>();
  private readonly sheets: Sheet[] = [];
  private pixels = 0;

  /** Gives a region's frame. The first call for those pixels places them. */
  add(region: Region): Frame {
    const { x, y } = region;
    const corners = this.cornersOf(region);
    const inReach = x >= 0 && y >= 0 && x < MAX_SIDE && y < MAX_SIDE;
    const key = inReach ? y * MAX_SIDE + x : `${x} ${y}`;
    let frame = corners.get(key);
    if (!frame) corners.set(key, (frame = this.place(region, this.open)));
    return frame;
  }

  /** Puts regions on sheets of their own, so that those of one size are numbered as they are given. */
  addInOrder(regions: readonly Region[]): Frame[] {
    const open = new Map<number, Sheet>();
    return regions.map((region) => this.place(region, open));
  }

  /** Adds the sheets to the game's images. Only a page paints them. */
  finish(host: LoadHost, pixelated: boolean): void {
    const painter = new SheetPainter();
    for (const { source, width, height, regions } of this.sheets) {
      const { length } = regions;
      // As near to a square as the longest side allows.
      const square = Math.min(Math.ceil(Math.sqrt((length * height) / width)), fitting(width), length);
      const columns = Math.max(square, Math.ceil(length / fitting(height)));
      const layout = {
        width: columns * width,
        height: Math.ceil(length / columns) * height,
        frameWidth: width,
        frameHeight: height,
        pixelated,
      };
      host.image(source, layout, () => painter.paint(layout, regions));
    }
  }

  private cornersOf(region: Region): Corners {
    if (this.last && isAlike(region, this.last.region)) return this.last.corners;
    const { picture, width, height, turned, within } = region;
    const forms = this.known.get(picture) ?? new Map<string, Corners>();
    const form = JSON.stringify([width, height, turned, within]);
    const corners: Corners = forms.get(form) ?? new Map();
    this.known.set(picture, forms.set(form, corners));
    this.last = { region, corners };
    return corners;
  }

  /** `open` has the sheet that is being filled for each size. */
  private place(region: Region, open: Map<number, Sheet>): Frame {
    const { width, height } = region.within ?? region;
    if (!isSide(width) || !isSide(height))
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
    const size = (width - 1) * MAX_SIDE + height;
    const room = Math.min(fitting(width) * fitting(height), MAX_FRAMES);
    let sheet = open.get(size);
    if (!sheet || sheet.regions.length >= room) {
      sheet = { source: `tiles:${this.sheets.length}`, width, height, regions: [] };
      this.sheets.push(sheet);
      open.set(size, sheet);
    }
    return { source: sheet.source, frame: sheet.regions.push(region) - 1, width, height };
  }
}
