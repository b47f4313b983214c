import type { TextLayout } from '../components/shape.js';
import { formatColor } from '../math/format-color.js';
import * as draw from '../systems/render/draw-list.js';
import type { DrawList, Shading } from '../systems/render/draw-list.js';
import { CLIP_STEP } from '../systems/render/sheet.js';
import { flatten } from '../systems/render/flatten.js';
import type { Picture } from '../systems/render/picture.js';
import { TEXT_SNAP, UPRIGHT_TEXT } from './backend.js';
import type { Backend } from './backend.js';
import { CanvasFacets } from './canvas-facets.js';
import { CanvasGradients, enterContext } from './canvas-paint.js';
import { CanvasPatches } from './canvas-patches.js';
import { CanvasPixels } from './canvas-pixels.js';
import { Cutouts, WHOLE } from './cutouts.js';
import type { Cutout } from './cutouts.js';
import { Layer, tieBreak, useMap } from './layer.js';
import type { LoadedImage } from './load-image.js';
import { isOpaque } from './ramp.js';
import { isCrisp, levelFor, Rasters } from './raster.js';
import { isolateText, SCRATCH_LOST } from './scratch.js';
import { UprightBox } from './upright-box.js';

/** The back end that every browser has. */
export class Canvas2d implements Backend {
  private images: readonly LoadedImage[] = [];
  private picture!: Picture;
  private version = -1;
  private width = 1;
  private height = 1;
  /** From the item being drawn to pixels. */
  private readonly m = new Float64Array(6);
  private readonly upright = new UprightBox(this.m);
  private readonly gradients = new CanvasGradients();
  private readonly abort = new AbortController();
  // These keep canvases, so they are made anew when those have been lost.
  private cutouts!: Cutouts;
  private layer!: Layer;
  private patches!: CanvasPatches;
  private pixels!: CanvasPixels;
  private facets!: CanvasFacets;
  /** The blend and the clip in force, as a slot's context. Unless it is 0, the plain settings have been saved. */
  private entered = 0;
  // What the context is set to: setting a colour means parsing it.
  private fill = -1;
  private stroke = -1;
  private font = '';
  private smooth = true;

  constructor(private readonly context: CanvasRenderingContext2D) {
    // A reset of the GPU takes the canvases that are on it, which may be the stage, some that we keep, or both.
    const forget = (): void => this.reset(this.images);
    context.canvas.addEventListener('contextrestored', forget, { signal: this.abort.signal });
    addEventListener(SCRATCH_LOST, forget, { signal: this.abort.signal });
    forget();
  }

  reset(images: readonly LoadedImage[]): void {
    const { context, m } = this;
    this.images = images;
    this.cutouts = new Cutouts(new Rasters(images));
    this.layer = new Layer(context);
    this.patches = new CanvasPatches(context, m, this.layer);
    // Between pictures none is in use, so this frees them all.
    this.pixels?.copies.sweep();
    this.pixels = new CanvasPixels(context, m);
    this.facets = new CanvasFacets();
    this.version = -1;
  }

  destroy(): void {
    this.abort.abort();
    this.reset([]);
  }

  paint(picture: Picture): void {
    const { context } = this;
    const { width, height } = context.canvas;
    // A canvas keeps its pixels until it is resized.
    if (
      picture === this.picture &&
      picture.version === this.version &&
      width === this.width &&
      height === this.height
    )
      return;
    Object.assign(this, { picture, width, height, version: picture.version });
    this.enter(0);
    this.cutouts.nextPicture();
    isolateText(context);
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    if (this.useFill(picture.background)) context.fillRect(0, 0, width, height);
    context.lineCap = context.lineJoin = 'round';
    flatten(picture, (list, wanted) => {
      if (!this.aim(list.items)) return;
      if (wanted !== this.entered) this.enter(wanted);
      const op = list.items[draw.OP];
      if (op === draw.BOX) this.box(list, 0);
      else if (op === draw.IMAGE) this.image(list, 0);
      else if (op === draw.TEXT) this.text(list, 0);
      else if (op === draw.PIXELS) this.pixels.draw(list, 0, wanted === 0);
      else if (op === draw.FACETS) {
        this.facets.draw(context, this.m, list, 0);
        this.fill = this.stroke = -1;
      } else this.path(list, 0);
    });
    this.enter(0);
    this.pixels.copies.sweep();
  }

  /** Only `restore` can take a clip away. */
  private enter(wanted: number): void {
    const { context } = this;
    if (this.entered !== 0) context.restore();
    this.fill = this.stroke = -1;
    this.font = '';
    this.entered = wanted;
    if (wanted === 0) return;
    context.save();
    enterContext(context, this.picture, wanted);
  }

  /** Sets `m` to an item's map, and returns whether it is finite. A context would ignore one that is not, and keep the last. */
  private aim(items: Float64Array): boolean {
    const { m } = this;
    for (let i = 0; i < 6; i += 2) {
      m[i] = items[i] * (this.width / this.picture.width);
      m[i + 1] = items[i + 1] * (this.height / this.picture.height);
    }
    return Number.isFinite(m[0] + m[1] + m[2] + m[3] + m[4] + m[5]);
  }

  /** Fills the context's path with an item's gradient. */
  private shade(shading: Shading, fill: number): void {
    const { context } = this;
    context.globalAlpha = (fill & 255) / 255;
    this.gradients.fill(context, this.m, shading);
    context.globalAlpha = 1;
    this.fill = -1;
  }

  private useFill(color: number): boolean {
    if ((color & 255) === 0) return false;
    if (color !== this.fill) this.context.fillStyle = formatColor((this.fill = color));
    return true;
  }

  private useStroke(items: Float64Array, at: number): boolean {
    const color = items[at + draw.STROKE];
    if ((color & 255) === 0) return false;
    if (color !== this.stroke) this.context.strokeStyle = formatColor((this.stroke = color));
    this.context.lineWidth = items[at + draw.LINE_WIDTH];
    return true;
  }

  private box(list: DrawList, at: number): void {
    const { context, upright } = this;
    const { items } = list;
    const shading = draw.shadingOf(list, at);
    const fill = items[at + draw.FILL];
    const x = items[at + draw.X];
    const y = items[at + draw.Y];
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    const corner = items[at + draw.CORNER];
    const filled = this.useFill(fill);
    const stroked = this.useStroke(items, at);
    const snapped = filled && corner === 0 && upright.locate(items, at);
    const opaque = (fill & 255) === 255 && this.entered % CLIP_STEP === 0;
    if (snapped && shading) {
      context.beginPath();
      upright.trace(context, opaque && isOpaque(shading.ramp));
      this.shade(shading, fill);
    } else if (snapped) upright.fill(context, opaque);
    if (snapped && !stroked) return;
    useMap(context, this.m);
    context.beginPath();
    if (corner === 0) context.rect(x, y, width, height);
    else if (width === height && corner === width / 2)
      context.arc(x + corner, y + corner, corner, 0, 2 * Math.PI);
    else context.roundRect(x, y, width, height, corner);
    if (shading && !snapped) this.shade(shading, fill);
    else if (filled && !snapped) context.fill();
    if (!stroked) return;
    if (corner === 0) context.lineJoin = 'miter';
    context.stroke();
    context.lineJoin = 'round';
  }

  private path(list: DrawList, at: number): void {
    const { context } = this;
    const { items } = list;
    const op = items[at + draw.OP];
    const { points } = list;
    useMap(context, this.m);
    context.beginPath();
    for (let i = items[at + draw.START], end = i + items[at + draw.COUNT] * 2; i < end; i += 2)
      context.lineTo(points[i], points[i + 1]);
    if (op !== draw.POLYLINE) context.closePath();
    const shading = draw.shadingOf(list, at);
    if (shading) this.shade(shading, items[at + draw.FILL]);
    else if (items[at + draw.SOURCE] > 0) this.texture(list, at);
    else if (this.useFill(items[at + draw.FILL])) context.fill('evenodd');
    if (this.useStroke(items, at)) context.stroke();
  }

  private texture(list: DrawList, at: number): void {
    const { context } = this;
    const { items } = list;
    const index = items[at + draw.SOURCE] - 1;
    const { source } = this.useImage(list, at, index, WHOLE);
    const pattern = context.createPattern(source, 'repeat') as CanvasPattern;
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    pattern.setTransform({
      a: width / source.width,
      d: height / source.height,
      e: -width / 2 - (this.smooth ? 0 : tieBreak(this.m, 0)),
      f: -height / 2 - (this.smooth ? 0 : tieBreak(this.m, 1)),
    });
    context.fillStyle = pattern;
    context.fill('evenodd');
    context.globalAlpha = 1;
    this.fill = -1;
  }

  private image(list: DrawList, at: number): void {
    const { context, m, upright } = this;
    const { items } = list;
    const index = items[at + draw.SOURCE];
    if (items[at + draw.WIDTH] * items[at + draw.HEIGHT] * (m[0] * m[3] - m[1] * m[2]) === 0) return;
    const cutout = this.useImage(list, at, index, items[at + draw.FRAME]);
    const patches = draw.patchesOf(list, at);
    if (patches) {
      this.patches.draw(items, at, patches, cutout);
      this.fill = -1;
    } else if (upright.locate(items, at)) upright.drawImage(context, cutout, this.smooth);
    else {
      useMap(context, this.m);
      context.transform(
        items[at + draw.WIDTH],
        0,
        0,
        items[at + draw.HEIGHT],
        items[at + draw.X],
        items[at + draw.Y],
      );
      const { source, border, width, height } = cutout;
      const shift = this.smooth ? 0 : border;
      const left = border + (shift * tieBreak(m, 0) * width) / items[at + draw.WIDTH];
      const top = border + (shift * tieBreak(m, 1) * height) / items[at + draw.HEIGHT];
      context.drawImage(source, left, top, width, height, 0, 0, 1, 1);
    }
    context.globalAlpha = 1;
  }

  /** Sets the context's alpha and smoothing for an item, and returns a frame of its image, tinted. */
  private useImage(list: DrawList, at: number, index: number, frame: number): Cutout {
    const { context, cutouts, m } = this;
    const { items } = list;
    const fill = items[at + draw.FILL];
    const info = this.picture.images[index];
    const runs = draw.patchesOf(list, at)?.runs;
    const across =
      (Math.sqrt(m[0] * m[0] + m[1] * m[1]) * (runs ? runs[0].size : items[at + draw.WIDTH])) /
      (frame === WHOLE ? info.width : info.frameWidth);
    const down =
      (Math.sqrt(m[2] * m[2] + m[3] * m[3]) * (runs ? runs[1].size : items[at + draw.HEIGHT])) /
      (frame === WHOLE ? info.height : info.frameHeight);
    context.globalAlpha = (fill & 255) / 255;
    context.imageSmoothingEnabled = this.smooth = !isCrisp(info, across, down);
    return cutouts.get(
      index,
      info,
      frame,
      levelFor(cutouts.rasters.images[index], info, across, down),
      fill >>> 8,
    );
  }

  private text(list: DrawList, at: number): void {
    const { context, m } = this;
    const { items } = list;
    const layout = list.texts[items[at + draw.SOURCE]];
    const shading = draw.shadingOf(list, at);
    if (shading) this.shadeText(layout, shading, items[at + draw.FILL]);
    if (layout.font !== this.font) context.font = this.font = layout.font;
    if (!shading && this.useFill(items[at + draw.FILL])) write(context, m, layout, 'fillText');
    if (this.useStroke(items, at)) write(context, m, layout, 'strokeText');
  }

  /** Text and its gradient would share one map, which cannot make an ellipse of a circle. So the text is a mask. */
  private shadeText(layout: TextLayout, shading: Shading, fill: number): void {
    const { context } = this;
    const { ascent, descent, lines, lineHeight } = layout;
    // Glyphs may overhang their frame.
    const margin = ascent + descent;
    const box = {
      x: shading.x - margin,
      y: -ascent - margin,
      width: shading.width + 2 * margin,
      height: (lines.length - 1) * lineHeight + 3 * margin,
    };
    context.globalAlpha = (fill & 255) / 255;
    this.layer.through(this.m, box, (layer, m) => {
      layer.rect(0, 0, layer.canvas.width, layer.canvas.height);
      layer.font = layout.font;
      write(layer, m, layout, 'fillText');
      layer.globalCompositeOperation = 'source-in';
      this.gradients.fill(layer, m, shading);
    });
    context.globalAlpha = 1;
  }
}

/** Upright text starts on a whole pixel. */
function write(
  context: CanvasRenderingContext2D,
  m: Float64Array,
  { lines, lineHeight }: TextLayout,
  how: 'fillText' | 'strokeText',
): void {
  const upright = Math.abs(m[1]) + Math.abs(m[2]) < UPRIGHT_TEXT;
  lines.forEach(({ text, x }, i) => {
    const left = m[0] * x + m[2] * i * lineHeight + m[4];
    const base = m[1] * x + m[3] * i * lineHeight + m[5];
    context.setTransform(
      m[0],
      m[1],
      m[2],
      m[3],
      upright ? Math.floor(left + TEXT_SNAP) : left,
      upright ? Math.floor(base + TEXT_SNAP) : base,
    );
    context[how](text, 0, 0);
  });
}
