import { stretchOf } from '../../spatial/matrix.js';
import * as draw from '../../systems/draw-list.js';
import type { DrawList } from '../../systems/draw-list.js';
import { frameX, frameY } from '../backend.js';
import { Atlas } from './atlas.js';
import { Batch } from './batch.js';
import { Filler } from './fill.js';
import { FRINGE, Path } from './path.js';
import { PICTURE, ROUND, SQUARE, TILES } from './shader.js';
import { Stroker } from './stroke.js';
import { Tessellation } from './tessellate.js';

/** Turns a draw list into triangles. It lives as long as its context does. */
export class Painter {
  readonly atlas: Atlas;
  private readonly batch: Batch;
  private readonly path = new Path();
  private readonly stroker: Stroker;
  private readonly filler: Filler;
  /** By owner, for one draw list: another game numbers its revisions afresh. */
  private tessellations: (Tessellation | undefined)[] = [];
  private list: DrawList | undefined = undefined;
  private readonly lineMap = new Float64Array(6);

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.batch = new Batch(gl);
    this.atlas = new Atlas(gl, this.batch);
    this.stroker = new Stroker(this.batch, this.path);
    this.filler = new Filler(gl, this.batch, this.path, this.stroker);
  }

  paint(list: DrawList): void {
    const { gl, path } = this;
    const { items, background } = list;
    if (list !== this.list) {
      this.list = list;
      this.tessellations = [];
      this.batch.setStage(list.width, list.height);
    }
    const alpha = (background & 255) / 255 / 255;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clearColor(
      (background >>> 24) * alpha,
      ((background >>> 16) & 255) * alpha,
      ((background >>> 8) & 255) * alpha,
      255 * alpha,
    );
    gl.clear(gl.COLOR_BUFFER_BIT);
    path.pixel = list.width / gl.drawingBufferWidth;
    path.m = items;
    for (let at = 0; at < list.end; at += draw.ITEM_SIZE) this.item(list, at);
    this.batch.flush();
  }

  private item(list: DrawList, at: number): void {
    const { items } = list;
    const { path } = this;
    const determinant = items[at] * items[at + 3] - items[at + 1] * items[at + 2];
    if (determinant === 0) return;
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
    const { batch } = this;
    const { paint, area } = batch;
    const halfWidth = (paint[1] = items[at + draw.WIDTH] / 2);
    const halfHeight = (paint[2] = items[at + draw.HEIGHT] / 2);
    const halfStroke = part === draw.FILL ? 0 : items[at + draw.LINE_WIDTH] / 2;
    const margin = halfStroke + FRINGE * this.path.localPixel;
    batch.setMode((paint[3] = items[at + draw.CORNER]) === 0 ? SQUARE : ROUND);
    paint[4] = part === draw.FILL ? -1 : halfStroke;
    batch.color[0] = items[at + part];
    area[4] = -(area[6] = halfWidth + margin);
    area[5] = -(area[7] = halfHeight + margin);
    area[0] = items[at + draw.X] - margin;
    area[1] = items[at + draw.Y] - margin;
    area[2] = area[0] + 2 * area[6];
    area[3] = area[1] + 2 * area[7];
    batch.quad(items, at);
  }

  private image(list: DrawList, at: number): void {
    const { batch } = this;
    const { paint, area } = batch;
    const { items } = list;
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    if (width === 0 || height === 0) return;
    const index = items[at + draw.SOURCE] | 0;
    const frame = items[at + draw.FRAME] | 0;
    const info = list.images[index];
    const slot = this.atlas.image(index);
    const texels = slot.width / info.width;
    batch.setMode(info.pixelated ? PICTURE + 1 : PICTURE);
    batch.color[0] = items[at + draw.FILL];
    paint[1] = slot.x + (frame === 0 ? 0 : frameX(info, frame) * texels);
    paint[2] = slot.y + (frame === 0 ? 0 : frameY(info, frame) * texels);
    paint[3] = info.frameWidth * texels;
    paint[4] = info.frameHeight * texels;
    const margin = info.pixelated ? 0 : FRINGE * this.path.localPixel;
    area[0] = items[at + draw.X] - margin;
    area[1] = items[at + draw.Y] - margin;
    area[2] = area[0] + width + 2 * margin;
    area[3] = area[1] + height + 2 * margin;
    area[6] = 1 - (area[4] = -margin / width);
    area[7] = 1 - (area[5] = -margin / height);
    batch.quad(items, at);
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
    const pixelY = list.height / this.gl.drawingBufferHeight;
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
    path.points = op === draw.POOLED_PATH ? list.vertices : list.points;
    path.start = items[at + draw.START] | 0;
    path.count = items[at + draw.COUNT] | 0;
    path.from = at;
    if ((items[at + draw.FILL] & 255) !== 0) {
      filler.tileWidth = 0;
      if (items[at + draw.SOURCE] > 0) this.useTiles(list, at);
      batch.color[0] = items[at + draw.FILL];
      filler.fill(this.tessellate(list, items[at + draw.OWNER] | 0));
    }
    if ((items[at + draw.STROKE] & 255) === 0) return;
    batch.color[0] = items[at + draw.STROKE];
    this.stroker.halfWidth = items[at + draw.LINE_WIDTH] / 2;
    this.stroker.stroke(op !== draw.POLYLINE);
  }

  private useTiles({ items, images }: DrawList, at: number): void {
    const index = items[at + draw.SOURCE] - 1;
    const { x, y, width, height } = this.atlas.image(index);
    this.batch.paint.set([0, x, y, width, height]);
    this.batch.setMode(images[index].pixelated ? TILES + 1 : TILES);
    this.filler.tileWidth = items[at + draw.WIDTH];
    this.filler.tileHeight = items[at + draw.HEIGHT];
  }

  private tessellate({ revision }: DrawList, owner: number): Tessellation {
    const { path, tessellations } = this;
    if (owner === 0) return new Tessellation(path, 0);
    while (tessellations.length <= owner) tessellations.push(undefined);
    const kept = tessellations[owner];
    return kept?.revision === revision[owner] && kept.count === path.count
      ? kept
      : (tessellations[owner] = new Tessellation(path, revision[owner]));
  }
}

/** The colour with its alpha divided by `alpha`, or 0 if it has none. */
const relative = (color: number, alpha: number): number =>
  (color & 255) === 0 ? 0 : ((color & ~255) | Math.round(((color & 255) * 255) / alpha)) >>> 0;
