import type { ImageInfo } from '../../components/shape.js';
import { formatColor } from '../../math/format-color.js';
import { eachBand } from '../canvas-limit.js';
import type { LoadedImage } from '../load-image.js';
import { levelFor, LEVELS, Rasters } from '../raster.js';
import type { Raster } from '../raster.js';
import { isolateText, scratchContext } from '../scratch.js';
import type { Batch, Texture } from './batch.js';

const SIZE = 2048;
/** A larger image gets a texture to itself. */
const MAX_SHARED = 1024;
/** The most texels that a stamp's cut can count. */
const MAX_SIDE = 16384;

/** A rectangle of texels. */
export interface Slot {
  readonly texture: Texture;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** An image, with so many texels for each unit of its size. */
export interface ImageSlot extends Slot {
  readonly scaleX: number;
  readonly scaleY: number;
}

/** A line of text, drawn at `scale` texels a unit, with the start of its baseline at `originX`, `originY` in the slot. */
export interface TextSlot extends Slot {
  readonly scale: number;
  readonly originX: number;
  readonly originY: number;
}

interface Row {
  readonly y: number;
  readonly height: number;
  used: number;
}

/**
 * One texture, filled in rows, that images and lines of text share, so that they draw in one batch. When it is
 * full it starts again empty, and what is still in use comes back: text that keeps changing cannot leak.
 */
export class Atlas {
  /** Grows whenever the slots given out so far become void. */
  generation = 0;
  /** Unless this is set, an image that finds no room gets a texture of its own. */
  mayClear = true;
  readonly page: Texture;
  private readonly lines = new Map<string, TextSlot>();
  /** By image and level: those in the page, and those with a texture of their own. */
  private readonly shared = new Map<number, ImageSlot>();
  private readonly own = new Map<number, ImageSlot>();
  private rasters = new Rasters([]);
  private rows: Row[] = [];
  private readonly scratch = scratchContext();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    private readonly batch: Batch,
  ) {
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    this.page = batch.createTexture(SIZE, SIZE);
  }

  reset(images: readonly LoadedImage[]): void {
    for (const slot of this.own.values()) this.gl.deleteTexture(slot.texture.handle);
    this.own.clear();
    this.rasters = new Rasters(images);
    this.clear();
  }

  /** `across` and `down` are how many pixels each of the image's is drawn at. */
  image(index: number, info: ImageInfo, across: number, down: number): ImageSlot {
    const level = levelFor(this.rasters.images[index], info, across, down);
    const key = index * LEVELS + level;
    return this.shared.get(key) ?? this.own.get(key) ?? this.load(key, this.rasters.get(index, info, level));
  }

  text(text: string, font: string, scale: number, fill: number, stroke: number, lineWidth: number): TextSlot {
    const key = `${scale} ${fill} ${stroke} ${lineWidth} ${font}\n${text}`;
    let slot = this.lines.get(key);
    if (!slot) this.lines.set(key, (slot = this.write(text, font, scale, fill, stroke, lineWidth)));
    this.batch.setTexture(slot.texture);
    return slot;
  }

  private write(
    text: string,
    font: string,
    wanted: number,
    fill: number,
    stroke: number,
    lineWidth: number,
  ): TextSlot {
    const { scratch } = this;
    scratch.font = font;
    const ink = scratch.measureText(text);
    const [left, right, above, below] = [
      ink.actualBoundingBoxLeft,
      ink.actualBoundingBoxRight,
      ink.actualBoundingBoxAscent,
      ink.actualBoundingBoxDescent,
    ].map((reach) => reach + lineWidth / 2 + 1);
    const scale = Math.min(wanted, (SIZE - 8) / (left + right), (SIZE - 8) / (above + below));
    const originX = Math.ceil(left * scale) + 1;
    const originY = Math.ceil(above * scale) + 1;
    this.resizeScratch(originX + Math.ceil(right * scale) + 1, originY + Math.ceil(below * scale) + 1);
    scratch.setTransform(scale, 0, 0, scale, originX, originY);
    Object.assign(scratch, {
      font,
      lineWidth,
      lineJoin: 'round',
      fillStyle: formatColor(fill),
      strokeStyle: formatColor(stroke),
    });
    scratch.fillText(text, 0, 0);
    if (stroke !== 0) scratch.strokeText(text, 0, 0);
    const slot = this.allot(scratch.canvas.width, scratch.canvas.height);
    this.send(slot.x, slot.y);
    return { ...slot, scale, originX, originY };
  }

  private load(key: number, { source, scaleX, scaleY }: Raster): ImageSlot {
    const { gl, scratch } = this;
    const limit = Math.min(gl.getParameter(gl.MAX_TEXTURE_SIZE) as number, MAX_SIDE);
    // A context that has just been lost gives no limit.
    const [width, height] = [source.width, source.height].map((side) => Math.max(Math.min(side, limit), 1));
    // Images keep to half the page, so that a game with many of them does not refill it every frame.
    let taken = width * height;
    for (const slot of this.shared.values()) taken += slot.width * slot.height;
    const shares =
      Math.max(width, height) <= MAX_SHARED &&
      taken <= (SIZE * SIZE) / 2 &&
      (this.mayClear || this.rowFor(width, height) !== undefined);
    const slot = {
      ...(shares
        ? this.allot(width, height)
        : { texture: this.batch.createTexture(width, height), x: 0, y: 0, width, height }),
      scaleX: (scaleX * width) / source.width,
      scaleY: (scaleY * height) / source.height,
    };
    eachBand(scratch, source, width, height, (top) => this.send(slot.x, slot.y + top));
    // A band may take 64 MB.
    this.resizeScratch(1, 1);
    (shares ? this.shared : this.own).set(key, slot);
    return slot;
  }

  private resizeScratch(width: number, height: number): void {
    Object.assign(this.scratch.canvas, { width: Math.max(width, 1), height: Math.max(height, 1) });
    isolateText(this.scratch);
  }

  /** Copies the scratch canvas into the texture that is bound. */
  private send(x: number, y: number): void {
    const { gl } = this;
    gl.texSubImage2D(gl.TEXTURE_2D, 0, x, y, gl.RGBA, gl.UNSIGNED_BYTE, this.scratch.canvas);
  }

  /** Takes room in the page, and binds that. */
  private allot(width: number, height: number): Slot {
    const { batch, page } = this;
    if (!this.rowFor(width, height)) {
      batch.flush();
      this.clear();
    }
    const row = this.rowFor(width, height) as Row;
    batch.setTexture(page);
    row.used += width;
    return { texture: page, x: row.used - width, y: row.y, width, height };
  }

  /** A row with room for a picture, which is begun if need be. */
  private rowFor(width: number, height: number): Row | undefined {
    const { rows } = this;
    const row = rows.find(
      (each) => each.height >= height && each.height <= height * 1.5 + 8 && each.used + width <= SIZE,
    );
    if (row) return row;
    const last = rows.at(-1);
    const next = { y: last ? last.y + last.height : 0, height: Math.ceil(height / 8) * 8, used: 0 };
    return next.y + next.height > SIZE ? undefined : rows[rows.push(next) - 1];
  }

  private clear(): void {
    this.generation++;
    this.lines.clear();
    this.shared.clear();
    this.rows = [];
  }
}
