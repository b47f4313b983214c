import type { Pixels } from '../components/extensions.js';
import * as draw from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { isCrisp } from './raster.js';

/** A rectangle of a plugin's pixels, and the texture or canvas that holds a copy of it. */
export interface Piece<Copy> {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly copy: Copy;
}

/** How a back end makes, fills and frees its copies. */
export interface Copier<Copy> {
  /** The longest side that one may have. */
  readonly side: number;
  create(width: number, height: number): Copy;
  fill(piece: Piece<Copy>, pixels: Pixels): void;
  free(copy: Copy): void;
}

interface Kept<Copy> {
  readonly width: number;
  readonly height: number;
  readonly pieces: readonly Piece<Copy>[];
  version: number | undefined;
  used: boolean;
}

const PIXELATED = { pixelated: true };

/** Whether an item of pixels is left unsmoothed, under the map in `m` at `from` and with screen pixels of that size. */
export function isItemCrisp(
  list: DrawList,
  at: number,
  m: Float64Array,
  from: number,
  pixel: number,
): boolean {
  const { width, height } = draw.pixelsOf(list, at);
  const across = (Math.hypot(m[from], m[from + 1]) * list.items[at + draw.WIDTH]) / width;
  const down = (Math.hypot(m[from + 2], m[from + 3]) * list.items[at + draw.HEIGHT]) / height;
  return isCrisp(PIXELATED, across / pixel, down / pixel);
}

/** A back end's copies of plugins' pixels. Nothing says when those are done with, so a copy lasts only while it is drawn. */
export class PixelCopies<Copy> {
  private readonly kept = new Map<Pixels, Kept<Copy>>();
  /** An item that stands for one piece. */
  private readonly item = new Float64Array(draw.ITEM_SIZE);

  constructor(private readonly copier: Copier<Copy>) {}

  /** Gives each piece of an item, up to date, with an item that has its box. */
  each(list: DrawList, at: number, visit: (piece: Piece<Copy>, item: Float64Array) => void): void {
    const { item } = this;
    const pixels = draw.pixelsOf(list, at);
    const kept = this.keep(pixels);
    const [x, y, width, height] = list.items.subarray(at + draw.X, at + draw.X + 4);
    const across = width / pixels.width;
    const down = height / pixels.height;
    item.set(list.items.subarray(at, at + draw.ITEM_SIZE));
    for (const piece of kept.pieces) {
      if (kept.version !== pixels.version) this.copier.fill(piece, pixels);
      item.set([x + piece.x * across, y + piece.y * down, piece.width * across, piece.height * down], draw.X);
      visit(piece, item);
    }
    kept.version = pixels.version;
    kept.used = true;
  }

  /** Frees those that have not been drawn since this was last called. */
  sweep(): void {
    if (this.kept.size === 0) return;
    for (const [pixels, kept] of this.kept) {
      if (kept.used) kept.used = false;
      else this.drop(pixels, kept);
    }
  }

  private keep(pixels: Pixels): Kept<Copy> {
    const { width, height } = pixels;
    const old = this.kept.get(pixels);
    if (old?.width === width && old.height === height) return old;
    if (old) this.drop(pixels, old);
    const { side } = this.copier;
    const pieces: Piece<Copy>[] = [];
    for (let y = 0; y < height; y += side)
      for (let x = 0; x < width; x += side) {
        const size = { width: Math.min(side, width - x), height: Math.min(side, height - y) };
        pieces.push({ x, y, ...size, copy: this.copier.create(size.width, size.height) });
      }
    const kept = { width, height, pieces, version: undefined, used: false };
    this.kept.set(pixels, kept);
    return kept;
  }

  private drop(pixels: Pixels, { pieces }: Kept<Copy>): void {
    for (const { copy } of pieces) this.copier.free(copy);
    this.kept.delete(pixels);
  }
}
