import { keepsCircles, stretchOf } from '../../spatial/matrix.js';
import * as draw from '../../systems/render/draw-list.js';
import type { DrawList, Patches } from '../../systems/render/draw-list.js';
import { CLIP_STEP, MULTIPLY } from '../../systems/render/sheet.js';
import type { Picture } from '../../systems/render/picture.js';
import type { Sheet } from '../../systems/render/sheet.js';
import type { Triangulate } from '../backend.js';
import { isCrisp, locateFrame } from '../raster.js';
import { Atlas } from './atlas.js';
import type { ImageSlot } from './atlas.js';
import { Batch } from './batch.js';
import type { Texture } from './batch.js';
import { Cutter } from './cuts.js';
import type { SheetCuts } from './cuts.js';
import { FacetPainter } from './facets.js';
import { Filler } from './fill.js';
import { Gradients } from './gradients.js';
import { KeptSheet } from './kept-sheet.js';
import {
  CRISP,
  CRISP_TILES,
  DISC,
  NEAREST,
  PATCHES,
  PICTURE,
  REPEATS,
  ROUND,
  SQUARE,
  STROKED,
  TILES,
} from './modes.js';
import { FRINGE, Path } from './path.js';
import { PixelPainter } from './pixels.js';
import { Stroker } from './stroke.js';
import { Tessellation } from './tessellate.js';
import { Writer } from './text.js';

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
  private readonly facets: FacetPainter;
  private readonly pixels: PixelPainter;
  /** By owner, for one picture: another game numbers its revisions afresh. */
  private tessellations: (Tessellation | undefined)[] = [];
  private picture!: Picture;
  private readonly kept = new Map<Sheet, KeptSheet>();
  private cutter: Cutter;
  private readonly gradients: Gradients;
  private readonly writer: Writer;
  /** Whether the item is added or multiplied, so that even its opaque parts must not be painted twice. */
  private blended = false;
  /** Whether the image that `slotFor` last gave is drawn without smoothing. */
  private crisp = false;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.batch = new Batch(gl);
    this.atlas = new Atlas(gl, this.batch);
    this.cutter = new Cutter(this.atlas);
    this.stroker = new Stroker(gl, this.batch, this.path);
    this.filler = new Filler(gl, this.batch, this.path, this.stroker);
    this.facets = new FacetPainter(gl, this.batch, this.path, this.filler, this.stroker);
    this.pixels = new PixelPainter(gl, this.batch, this.atlas.page);
    this.gradients = new Gradients(gl, this.batch);
    this.writer = new Writer(this.batch, this.atlas);
  }

  paint(picture: Picture): void {
    const { gl, batch } = this;
    const { background, sheets } = picture;
    if (picture !== this.picture) this.forget();
    this.picture = batch.compositor.picture = picture;
    batch.setStage(picture.width, picture.height);
    const alpha = (background & 255) / 255 / 255;
    gl.clearColor(
      (background >>> 24) * alpha,
      ((background >>> 16) & 255) * alpha,
      ((background >>> 8) & 255) * alpha,
      255 * alpha,
    );
    gl.clear(gl.COLOR_BUFFER_BIT);
    if (sheets.length === 0) return this.pixels.copies.sweep();
    this.path.pixel = picture.width / gl.drawingBufferWidth;
    this.writer.pixelX = this.path.pixel;
    this.writer.pixelY = picture.height / gl.drawingBufferHeight;
    this.cutter.images = picture.images;
    for (const sheet of sheets) this.paintSheet(sheet);
    // The scissor would hold back the next clearing, and the next picture has clips of its own.
    batch.setContext(0);
    this.pixels.copies.sweep();
  }

  useTriangles(triangulate: Triangulate | undefined): void {
    this.triangulate = triangulate;
    if (this.stencilled) this.forget();
  }

  private forget(): void {
    this.tessellations = [];
    for (const kept of this.kept.values()) {
      this.batch.release(kept.buffers);
      kept.release();
    }
    this.kept.clear();
    this.cutter = new Cutter(this.atlas);
  }

  private paintSheet(sheet: Sheet): void {
    const { batch, path } = this;
    let kept = this.kept.get(sheet);
    if (!kept) this.kept.set(sheet, (kept = new KeptSheet(this.gl, sheet)));
    const { buffers, cuts } = kept;
    kept.use(this.cutter, path.pixel);
    batch.setView(sheet.view);
    batch.requireAll(cuts.modes);
    if (sheet.end === 0 && !this.takesTwoPasses(sheet, cuts)) return this.paintStamps(sheet, cuts);
    const key = `${sheet.version} ${cuts.version} ${this.atlas.generation} ${this.gradients.generation} ${path.pixel}`;
    if (buffers.key === key) return batch.repeat(buffers);
    batch.begin(buffers, key);
    path.m = sheet.items;
    let { generation } = this.atlas;
    for (let slot = 0, at = 0, part = 0; slot < sheet.count; slot++) {
      for (; at < sheet.end && sheet.items[at + draw.POSE] === slot; at += draw.ITEM_SIZE)
        this.item(sheet, at);
      if (sheet.tags[slot] >= 0) continue;
      if (generation !== this.atlas.generation) {
        // Text has filled the atlas, and the images have moved.
        batch.flush();
        kept.use(this.cutter, path.pixel);
        ({ generation } = this.atlas);
        part = 0;
      }
      while (part + 1 < cuts.starts.length && cuts.starts[part + 1] <= slot) part++;
      batch.setContext(sheet.contexts[slot]);
      if (cuts.textures[part]) batch.setTexture(cuts.textures[part] as Texture);
      batch.stamp(slot);
      if (batch.compositor.twoPass) batch.flush();
    }
    batch.flush();
  }

  private takesTwoPasses({ contexts }: Sheet, { starts }: SheetCuts): boolean {
    return (
      (this.picture.background & 255) !== 255 &&
      starts.some((slot) => contexts[slot] % CLIP_STEP === MULTIPLY)
    );
  }

  private paintStamps({ contexts, count }: Sheet, { starts, textures }: SheetCuts): void {
    const { batch } = this;
    for (let i = 0; i < starts.length; i++) {
      const texture = textures[i];
      batch.setContext(contexts[starts[i]]);
      if (texture) batch.setTexture(texture);
      batch.drawStamps(starts[i], i + 1 < starts.length ? starts[i + 1] : count);
    }
  }

  private item(list: Sheet, at: number): void {
    const { items } = list;
    const { path, batch } = this;
    const determinant = items[at] * items[at + 3] - items[at + 1] * items[at + 2];
    if (determinant === 0) return;
    path.determinant = determinant;
    batch.pose = items[at + draw.POSE] | 0;
    const context = list.contexts[batch.pose];
    batch.setContext(context);
    this.blended = context % CLIP_STEP !== 0;
    batch.flags = 0;
    const plain = items[at] === 1 && items[at + 3] === 1 && items[at + 1] === 0 && items[at + 2] === 0;
    path.localPixel = plain ? path.pixel : (path.pixel * stretchOf(items, at)) / Math.abs(determinant);
    const op = items[at + draw.OP];
    if (op === draw.FACETS) return this.facets.paint(list, at);
    if (op === draw.PIXELS)
      return this.pixels.paint(list, at, path.pixel / Math.hypot(list.view[0], list.view[1]));
    const fill = items[at + draw.FILL];
    const stroke = items[at + draw.STROKE];
    const shading = op === draw.IMAGE ? undefined : draw.shadingOf(list, at);
    // Plain text has its fill and its stroke in one picture.
    if (op === draw.TEXT && !shading && !this.blended) return this.writer.write(list, at, fill, stroke);
    if ((fill & 255) !== 0) {
      if (shading) this.gradients.begin(shading, items, at);
      if (op === draw.BOX) this.box(items, at, draw.FILL);
      else if (op === draw.IMAGE) this.image(list, at);
      else if (op === draw.TEXT) this.writer.write(list, at, fill, 0);
      else this.fillPath(list, at);
      if (shading) this.gradients.end();
      if (batch.compositor.twoPass) batch.flush();
    }
    if ((stroke & 255) === 0 || op === draw.IMAGE) return;
    batch.flags = STROKED;
    if (op === draw.BOX) this.box(items, at, draw.STROKE);
    else if (op === draw.TEXT) this.writer.write(list, at, 0, stroke);
    else this.strokePath(list, at);
    if (batch.compositor.twoPass) batch.flush();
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

  private image(list: DrawList, at: number): void {
    const { batch } = this;
    const { items } = list;
    if (items[at + draw.WIDTH] === 0 || items[at + draw.HEIGHT] === 0) return;
    const index = items[at + draw.SOURCE] | 0;
    const info = this.picture.images[index];
    const patches = draw.patchesOf(list, at);
    const slot = this.slotFor(items, at, index, false, patches);
    batch.color[0] = items[at + draw.FILL];
    locateFrame(info, items[at + draw.FRAME] | 0, slot, batch.paint, 1);
    batch.paint[1] += slot.x;
    batch.paint[2] += slot.y;
    if (patches) return this.patches(items, at, patches);
    batch.setMode(this.crisp ? CRISP : PICTURE);
    batch.box(items, at);
  }

  private patches(items: Float64Array, at: number, { runs: [x, y], repeats }: Patches): void {
    const { batch } = this;
    const [width, height] = items.subarray(at + draw.WIDTH);
    const [across, down] = batch.paint.subarray(3);
    batch.flags |= (repeats ? REPEATS : 0) | (this.crisp ? NEAREST : 0);
    batch.setMode(PATCHES);
    batch.patches(items, at, [
      ...[x.near / width, y.near / height, x.far / width, y.far / height],
      ...[x.sourceNear * across, y.sourceNear * down, x.sourceFar * across, y.sourceFar * down].map(
        Math.round,
      ),
      ...[x.tiles, y.tiles, x.phase, y.phase],
    ]);
  }

  /** An image, fine enough for an item that is filled by one frame of it, or by the `whole`. */
  private slotFor(
    items: Float64Array,
    at: number,
    index: number,
    whole: boolean,
    patches?: Patches,
  ): ImageSlot {
    const info = this.picture.images[index];
    const width = (patches ? patches.runs[0].size : items[at + draw.WIDTH]) / this.path.pixel;
    const height = (patches ? patches.runs[1].size : items[at + draw.HEIGHT]) / this.writer.pixelY;
    const across =
      (Math.sqrt(items[at] * items[at] + items[at + 1] * items[at + 1]) * width) /
      (whole ? info.width : info.frameWidth);
    const down =
      (Math.sqrt(items[at + 2] * items[at + 2] + items[at + 3] * items[at + 3]) * height) /
      (whole ? info.height : info.frameHeight);
    this.crisp = isCrisp(info, across, down);
    const slot = this.atlas.image(index, info, across, down);
    this.batch.setTexture(slot.texture);
    return slot;
  }

  private aimPath(list: DrawList, at: number): void {
    const { path } = this;
    const { items } = list;
    path.points = list.points;
    path.start = items[at + draw.START] | 0;
    path.count = items[at + draw.COUNT] | 0;
    path.from = at;
  }

  private fillPath(list: DrawList, at: number): void {
    const { items } = list;
    this.aimPath(list, at);
    this.filler.tileWidth = 0;
    if (items[at + draw.SOURCE] > 0) this.useTiles(list, at);
    this.batch.color[0] = items[at + draw.FILL];
    this.filler.fill(this.tessellate(items, at));
  }

  private strokePath(list: DrawList, at: number): void {
    const { items } = list;
    this.aimPath(list, at);
    this.batch.color[0] = items[at + draw.STROKE];
    this.stroker.halfWidth = items[at + draw.LINE_WIDTH] / 2;
    const closed = items[at + draw.OP] !== draw.POLYLINE;
    const owner = items[at + draw.OWNER] | 0;
    if ((items[at + draw.STROKE] & 255) === 255 && !this.blended) this.stroker.stroke(closed);
    else
      this.stroker.strokeOnce(
        closed,
        closed ? this.tessellate(items, at).method === 'stencil' : owner === 0 && this.path.count > 3,
      );
  }

  private useTiles({ items }: DrawList, at: number): void {
    const { x, y, width, height } = this.slotFor(items, at, items[at + draw.SOURCE] - 1, true);
    this.batch.paint.set([0, x, y, width, height]);
    this.batch.setMode(this.crisp ? CRISP_TILES : TILES);
    this.filler.tileWidth = items[at + draw.WIDTH];
    this.filler.tileHeight = items[at + draw.HEIGHT];
  }

  private tessellate(items: Float64Array, at: number): Tessellation {
    const owner = items[at + draw.OWNER] | 0;
    const revision = items[at + draw.REVISION];
    const { path, tessellations } = this;
    // An outline with no owner lasts for one frame, and is not worth cutting up.
    if (owner === 0) return new Tessellation(path, 0);
    while (tessellations.length <= owner) tessellations.push(undefined);
    const kept = tessellations[owner];
    if (kept?.revision === revision && kept.count === path.count) return kept;
    const made = (tessellations[owner] = new Tessellation(
      path,
      revision,
      revision === 0 ? undefined : this.triangulate,
    ));
    this.stencilled ||= made.method === 'stencil';
    return made;
  }
}
