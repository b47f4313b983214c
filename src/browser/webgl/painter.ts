import { keepsCircles, stretchOf } from '../../spatial/matrix.js';
import * as draw from '../../systems/render/draw-list.js';
import type { DrawList } from '../../systems/render/draw-list.js';
import { POSE_SIZE, SHEET_SLOTS } from '../../systems/render/picture.js';
import type { Picture, Sheet } from '../../systems/render/picture.js';
import type { Triangulate } from '../backend.js';
import { locateFrame } from '../raster.js';
import { Atlas } from './atlas.js';
import type { ImageSlot } from './atlas.js';
import { Batch, SheetBuffers } from './batch.js';
import { Filler } from './fill.js';
import { CRISP, CRISP_TILES, DISC, PICTURE, ROUND, SQUARE, TILES } from './modes.js';
import { FRINGE, Path } from './path.js';
import { Stroker } from './stroke.js';
import { Tessellation } from './tessellate.js';

const SHEET_BYTES = SHEET_SLOTS * POSE_SIZE * 4;

/** Turns a picture into triangles. It lives as long as its context does. */
export class Painter {
  readonly atlas: Atlas;
  /** Whether a lasting outline has been left to the stencil. */
  stencilled = false;
  private triangulate: Triangulate | undefined = undefined;
  private readonly batch: Batch;
  private readonly path = new Path();
  private readonly stroker: Stroker;
  private readonly filler: Filler;
  /** By owner, for one picture: another game numbers its revisions afresh. */
  private tessellations: (Tessellation | undefined)[] = [];
  private picture!: Picture;
  private readonly kept = new Map<Sheet, SheetBuffers>();
  private readonly poses: WebGLBuffer;
  private readonly lineMap = new Float64Array(6);

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.poses = gl.createBuffer();
    this.batch = new Batch(gl);
    this.atlas = new Atlas(gl, this.batch);
    this.stroker = new Stroker(gl, this.batch, this.path);
    this.filler = new Filler(gl, this.batch, this.path, this.stroker);
  }

  paint(picture: Picture): void {
    const { gl, batch } = this;
    const { background, sheets } = picture;
    if (picture !== this.picture) this.forget();
    this.picture = picture;
    batch.setStage(picture.width, picture.height);
    const alpha = (background & 255) / 255 / 255;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(
      (background >>> 24) * alpha,
      ((background >>> 16) & 255) * alpha,
      ((background >>> 8) & 255) * alpha,
      255 * alpha,
    );
    gl.clear(gl.COLOR_BUFFER_BIT);
    if (sheets.length === 0) return;
    this.path.pixel = picture.width / gl.drawingBufferWidth;
    gl.bindBuffer(gl.UNIFORM_BUFFER, this.poses);
    gl.bufferData(gl.UNIFORM_BUFFER, picture.poses, gl.DYNAMIC_DRAW, 0, (sheets.length * SHEET_BYTES) / 4);
    sheets.forEach((sheet, index) => {
      if (sheet.end === 0) return;
      gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, this.poses, index * SHEET_BYTES, SHEET_BYTES);
      this.paintSheet(sheet);
    });
  }

  useTriangles(triangulate: Triangulate | undefined): void {
    this.triangulate = triangulate;
    if (this.stencilled) this.forget();
  }

  private forget(): void {
    this.tessellations = [];
    for (const buffers of this.kept.values()) this.batch.release(buffers);
    this.kept.clear();
  }

  private paintSheet(sheet: Sheet): void {
    const { batch, path } = this;
    const key = `${sheet.version} ${this.atlas.generation} ${path.pixel}`;
    let buffers = this.kept.get(sheet);
    if (buffers?.key === key) return batch.repeat(buffers);
    if (!buffers) this.kept.set(sheet, (buffers = new SheetBuffers()));
    batch.begin(buffers, key);
    path.m = sheet.items;
    for (let at = 0; at < sheet.end; at += draw.ITEM_SIZE) this.item(sheet, at);
    batch.flush();
  }

  private item(list: DrawList, at: number): void {
    const { items } = list;
    const { path } = this;
    const determinant = items[at] * items[at + 3] - items[at + 1] * items[at + 2];
    if (determinant === 0) return;
    path.determinant = determinant;
    this.batch.pose = items[at + draw.POSE] | 0;
    const plain = items[at] === 1 && items[at + 3] === 1 && items[at + 1] === 0 && items[at + 2] === 0;
    path.localPixel = plain ? path.pixel : (path.pixel * stretchOf(items, at)) / Math.abs(determinant);
    const op = items[at + draw.OP];
    if (op === draw.BOX) {
      if ((items[at + draw.FILL] & 255) !== 0) this.box(items, at, draw.FILL);
      if ((items[at + draw.STROKE] & 255) !== 0) this.box(items, at, draw.STROKE);
    } else if (op === draw.IMAGE) this.image(list, at);
    else if (op === draw.TEXT) this.text(list, at);
    else this.outline(list, at);
  }

  private box(items: Float64Array, at: number, part: number): void {
    const { batch, path } = this;
    const { paint, area } = batch;
    const halfWidth = items[at + draw.WIDTH] / 2;
    const halfHeight = items[at + draw.HEIGHT] / 2;
    const corner = items[at + draw.CORNER];
    const filling = part === draw.FILL;
    batch.color[0] = items[at + part];
    if (filling && corner === 0) {
      batch.setMode(SQUARE);
      if (halfWidth > 0 && halfHeight > 0) batch.box(items, at);
      return;
    }
    const halfStroke = filling ? 0 : items[at + draw.LINE_WIDTH] / 2;
    const margin = halfStroke + FRINGE * path.localPixel;
    // What one of the item's units becomes in uv, across and down.
    let across = 1;
    let down = 1;
    if (corner === 0) {
      const pixels = Math.abs(path.determinant) / path.pixel;
      across = pixels / Math.sqrt(items[at + 2] * items[at + 2] + items[at + 3] * items[at + 3]);
      down = pixels / Math.sqrt(items[at] * items[at] + items[at + 1] * items[at + 1]);
      batch.setMode(SQUARE);
      paint[1] = (halfWidth + halfStroke) * across;
      paint[2] = (halfHeight + halfStroke) * down;
      paint[3] = Math.max(halfWidth - halfStroke, 0) * across;
      paint[4] = Math.max(halfHeight - halfStroke, 0) * down;
    } else if (filling && corner === halfWidth && corner === halfHeight && keepsCircles(items, at)) {
      across = down = 1 / path.localPixel;
      batch.setMode(DISC);
      paint[1] = corner * across;
    } else {
      batch.setMode(ROUND);
      paint[1] = halfWidth;
      paint[2] = halfHeight;
      paint[3] = corner;
      paint[4] = filling ? -1 : halfStroke;
    }
    area[0] = items[at + draw.X] - margin;
    area[1] = items[at + draw.Y] - margin;
    area[2] = area[0] + 2 * (halfWidth + margin);
    area[3] = area[1] + 2 * (halfHeight + margin);
    area[4] = -(area[6] = (halfWidth + margin) * across);
    area[5] = -(area[7] = (halfHeight + margin) * down);
    batch.quad(items, at);
  }

  private image({ items }: DrawList, at: number): void {
    const { batch } = this;
    if (items[at + draw.WIDTH] === 0 || items[at + draw.HEIGHT] === 0) return;
    const index = items[at + draw.SOURCE] | 0;
    const info = this.picture.images[index];
    const slot = this.slotFor(items, at, index, info.frameWidth, info.frameHeight);
    batch.setMode(info.pixelated ? CRISP : PICTURE);
    batch.color[0] = items[at + draw.FILL];
    locateFrame(info, items[at + draw.FRAME] | 0, slot, batch.paint, 1);
    batch.paint[1] += slot.x;
    batch.paint[2] += slot.y;
    batch.box(items, at);
  }

  /** An image, fine enough for an item that is filled by `width` by `height` of it. */
  private slotFor(items: Float64Array, at: number, index: number, width: number, height: number): ImageSlot {
    const across = Math.sqrt(items[at] * items[at] + items[at + 1] * items[at + 1]);
    const down = Math.sqrt(items[at + 2] * items[at + 2] + items[at + 3] * items[at + 3]);
    const scale = Math.max(
      (across * items[at + draw.WIDTH]) / width,
      (down * items[at + draw.HEIGHT]) / height,
    );
    return this.atlas.image(index, this.picture.images[index], scale / this.path.pixel);
  }

  private text(list: DrawList, at: number): void {
    const { batch, lineMap } = this;
    const { items } = list;
    const { pixel } = this.path;
    const { font, lines, lineHeight } = list.texts[items[at + draw.SOURCE]];
    // Text that is growing or fading is not written again each frame: its size goes up in steps, and its alpha is the quad's.
    const stretch = Math.round(stretchOf(items, at) * 1e6) / 1e6;
    const scale =
      (Number.isInteger(stretch * 8) ? stretch : Math.pow(2, Math.ceil(Math.log2(stretch) * 4) / 4)) / pixel;
    const alpha = Math.max(items[at + draw.FILL] & 255, items[at + draw.STROKE] & 255);
    if (alpha === 0 || !(scale > 0)) return;
    const fill = relative(items[at + draw.FILL], alpha);
    const stroke = relative(items[at + draw.STROKE], alpha);
    const pixelY = this.picture.height / this.gl.drawingBufferHeight;
    lines.forEach(({ text, x }, i) => {
      if (text === '') return;
      const slot = this.atlas.text(
        text,
        font,
        scale,
        fill,
        stroke,
        stroke === 0 ? 0 : items[at + draw.LINE_WIDTH],
      );
      for (let k = 0; k < 4; k++) lineMap[k] = items[at + k] / slot.scale;
      lineMap[4] = items[at] * x + items[at + 2] * i * lineHeight + items[at + 4];
      lineMap[5] = items[at + 1] * x + items[at + 3] * i * lineHeight + items[at + 5];
      if (items[at + 1] === 0 && items[at + 2] === 0) {
        lineMap[4] = Math.round(lineMap[4] / pixel) * pixel;
        lineMap[5] = Math.round(lineMap[5] / pixelY) * pixelY;
      }
      batch.paint.set([0, slot.x, slot.y, slot.width, slot.height]);
      batch.setMode(PICTURE);
      batch.color[0] = 0xffffff00 + alpha;
      batch.area.set([
        -slot.originX,
        -slot.originY,
        slot.width - slot.originX,
        slot.height - slot.originY,
        0,
        0,
        1,
        1,
      ]);
      batch.quad(lineMap, 0);
    });
  }

  private outline(list: DrawList, at: number): void {
    const { batch, path, filler } = this;
    const { items } = list;
    const op = items[at + draw.OP];
    path.points = op === draw.POOLED_PATH ? this.picture.vertices : list.points;
    path.start = items[at + draw.START] | 0;
    path.count = items[at + draw.COUNT] | 0;
    path.from = at;
    if ((items[at + draw.FILL] & 255) !== 0) {
      filler.tileWidth = 0;
      if (items[at + draw.SOURCE] > 0) this.useTiles(list, at);
      batch.color[0] = items[at + draw.FILL];
      filler.fill(this.tessellate(items[at + draw.OWNER] | 0));
    }
    if ((items[at + draw.STROKE] & 255) === 0) return;
    batch.color[0] = items[at + draw.STROKE];
    this.stroker.halfWidth = items[at + draw.LINE_WIDTH] / 2;
    const closed = op !== draw.POLYLINE;
    const owner = items[at + draw.OWNER] | 0;
    if ((items[at + draw.STROKE] & 255) === 255) this.stroker.stroke(closed);
    else
      this.stroker.strokeOnce(
        closed,
        closed ? this.tessellate(owner).method === 'stencil' : owner === 0 && path.count > 3,
      );
  }

  private useTiles({ items }: DrawList, at: number): void {
    const index = items[at + draw.SOURCE] - 1;
    const info = this.picture.images[index];
    const { x, y, width, height } = this.slotFor(items, at, index, info.width, info.height);
    this.batch.paint.set([0, x, y, width, height]);
    this.batch.setMode(info.pixelated ? CRISP_TILES : TILES);
    this.filler.tileWidth = items[at + draw.WIDTH];
    this.filler.tileHeight = items[at + draw.HEIGHT];
  }

  private tessellate(owner: number): Tessellation {
    const { revision } = this.picture;
    const { path, tessellations } = this;
    // An outline with no owner lasts for one frame, and is not worth cutting up.
    if (owner === 0) return new Tessellation(path, 0);
    while (tessellations.length <= owner) tessellations.push(undefined);
    const kept = tessellations[owner];
    if (kept?.revision === revision[owner] && kept.count === path.count) return kept;
    const made = (tessellations[owner] = new Tessellation(
      path,
      revision[owner],
      revision[owner] === 0 ? undefined : this.triangulate,
    ));
    this.stencilled ||= made.method === 'stencil';
    return made;
  }
}

/** The colour with its alpha divided by `alpha`, or 0 if it has none. */
const relative = (color: number, alpha: number): number =>
  (color & 255) === 0 ? 0 : ((color & ~255) | Math.round(((color & 255) * 255) / alpha)) >>> 0;
