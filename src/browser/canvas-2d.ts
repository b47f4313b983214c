import { formatColor } from '../math/format-color.js';
import * as draw from '../systems/render/draw-list.js';
import type { DrawList } from '../systems/render/draw-list.js';
import { POSE_SIZE, SHEET_SLOTS } from '../systems/render/picture.js';
import type { Picture } from '../systems/render/picture.js';
import type { Backend } from './backend.js';
import { Cutouts, WHOLE } from './cutouts.js';
import type { Cutout } from './cutouts.js';
import type { LoadedImage } from './load-image.js';
import { levelFor } from './raster.js';
import { isolateText } from './scratch.js';
import { UprightBox } from './upright-box.js';

/** The back end that every browser has. */
export class Canvas2d implements Backend {
  private cutouts = new Cutouts([]);
  private picture!: Picture;
  private width = 1;
  private height = 1;
  /** From the item being drawn to pixels. */
  private readonly m = new Float64Array(6);
  private readonly upright = new UprightBox(this.m);
  // What the context is set to: setting a colour means parsing it.
  private fill = -1;
  private stroke = -1;
  private font = '';

  constructor(private readonly context: CanvasRenderingContext2D) {}

  reset(images: readonly LoadedImage[]): void {
    this.cutouts = new Cutouts(images);
  }

  destroy(): void {
    this.reset([]);
  }

  paint(picture: Picture): void {
    const { context } = this;
    const { width, height } = context.canvas;
    Object.assign(this, { picture, width, height });
    this.fill = this.stroke = -1;
    this.font = '';
    this.cutouts.nextPicture();
    isolateText(context);
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    if (this.useFill(picture.background)) context.fillRect(0, 0, width, height);
    context.lineCap = context.lineJoin = 'round';
    picture.sheets.forEach((list, index) => {
      const { items } = list;
      for (let at = 0; at < list.end; at += draw.ITEM_SIZE) {
        if (!this.aim(items, at, (index * SHEET_SLOTS + items[at + draw.POSE]) * POSE_SIZE)) continue;
        const op = items[at + draw.OP];
        if (op === draw.BOX) this.box(items, at);
        else if (op === draw.IMAGE) this.image(list, at);
        else if (op === draw.TEXT) this.text(list, at);
        else this.path(list, at);
      }
    });
  }

  /** Sets `m` to an item's map, and returns whether it is finite. A context would ignore one that is not, and keep the last. */
  private aim(items: Float64Array, at: number, pose: number): boolean {
    const { m } = this;
    const { poses, width, height } = this.picture;
    for (let i = 0; i < 6; i += 2) {
      m[i] =
        (poses[pose + 2] * items[at + i] +
          poses[pose + 3] * items[at + i + 1] +
          (i === 4 ? poses[pose] : 0)) *
        (this.width / width);
      m[i + 1] =
        (poses[pose + 2] * items[at + i + 1] -
          poses[pose + 3] * items[at + i] +
          (i === 4 ? poses[pose + 1] : 0)) *
        (this.height / height);
    }
    return Number.isFinite(m[0] + m[1] + m[2] + m[3] + m[4] + m[5]);
  }

  private useMap(): void {
    const { m } = this;
    this.context.setTransform(m[0], m[1], m[2], m[3], m[4], m[5]);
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

  private box(items: Float64Array, at: number): void {
    const { context } = this;
    const x = items[at + draw.X];
    const y = items[at + draw.Y];
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    const corner = items[at + draw.CORNER];
    const filled = this.useFill(items[at + draw.FILL]);
    const stroked = this.useStroke(items, at);
    const snapped = filled && corner === 0 && this.upright.locate(items, at);
    if (snapped) this.upright.fill(context, (items[at + draw.FILL] & 255) === 255);
    if (snapped && !stroked) return;
    this.useMap();
    context.beginPath();
    if (corner === 0) context.rect(x, y, width, height);
    else if (width === height && corner === width / 2)
      context.arc(x + corner, y + corner, corner, 0, 2 * Math.PI);
    else context.roundRect(x, y, width, height, corner);
    if (filled && !snapped) context.fill();
    if (!stroked) return;
    if (corner === 0) context.lineJoin = 'miter';
    context.stroke();
    context.lineJoin = 'round';
  }

  private path(list: DrawList, at: number): void {
    const { context } = this;
    const { items } = list;
    const op = items[at + draw.OP];
    const points = op === draw.POOLED_PATH ? this.picture.vertices : list.points;
    this.useMap();
    context.beginPath();
    for (let i = items[at + draw.START], end = i + items[at + draw.COUNT] * 2; i < end; i += 2)
      context.lineTo(points[i], points[i + 1]);
    if (op !== draw.POLYLINE) context.closePath();
    if (items[at + draw.SOURCE] > 0) this.texture(list, at);
    else if (this.useFill(items[at + draw.FILL])) context.fill('evenodd');
    if (this.useStroke(items, at)) context.stroke();
  }

  private texture(list: DrawList, at: number): void {
    const { context } = this;
    const { items } = list;
    const index = items[at + draw.SOURCE] - 1;
    const { source } = this.useImage(items, at, index, WHOLE);
    const pattern = context.createPattern(source, 'repeat') as CanvasPattern;
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    pattern.setTransform({
      a: width / source.width,
      d: height / source.height,
      e: -width / 2,
      f: -height / 2,
    });
    context.fillStyle = pattern;
    context.fill('evenodd');
    context.globalAlpha = 1;
    this.fill = -1;
  }

  private image({ items }: DrawList, at: number): void {
    const { context, m, upright } = this;
    const index = items[at + draw.SOURCE];
    if (items[at + draw.WIDTH] * items[at + draw.HEIGHT] * (m[0] * m[3] - m[1] * m[2]) === 0) return;
    const cutout = this.useImage(items, at, index, items[at + draw.FRAME]);
    if (upright.locate(items, at)) upright.drawImage(context, cutout, !this.picture.images[index].pixelated);
    else {
      this.useMap();
      context.transform(
        items[at + draw.WIDTH],
        0,
        0,
        items[at + draw.HEIGHT],
        items[at + draw.X],
        items[at + draw.Y],
      );
      context.drawImage(cutout.source, cutout.border, cutout.border, cutout.width, cutout.height, 0, 0, 1, 1);
    }
    context.globalAlpha = 1;
  }

  /** Sets the context's alpha and smoothing for an item, and returns a frame of its image, tinted. */
  private useImage(items: Float64Array, at: number, index: number, frame: number): Cutout {
    const { context, cutouts, m } = this;
    const fill = items[at + draw.FILL];
    const info = this.picture.images[index];
    context.globalAlpha = (fill & 255) / 255;
    context.imageSmoothingEnabled = !info.pixelated;
    const scale = Math.max(
      (Math.sqrt(m[0] * m[0] + m[1] * m[1]) * items[at + draw.WIDTH]) /
        (frame === WHOLE ? info.width : info.frameWidth),
      (Math.sqrt(m[2] * m[2] + m[3] * m[3]) * items[at + draw.HEIGHT]) /
        (frame === WHOLE ? info.height : info.frameHeight),
    );
    return cutouts.get(index, info, frame, levelFor(cutouts.images[index], info, scale), fill >>> 8);
  }

  private text(list: DrawList, at: number): void {
    const { context, m } = this;
    const { items } = list;
    const { font, lines, lineHeight } = list.texts[items[at + draw.SOURCE]];
    if (font !== this.font) context.font = this.font = font;
    const upright = m[1] === 0 && m[2] === 0;
    lines.forEach(({ text, x }, i) => {
      const left = m[0] * x + m[2] * i * lineHeight + m[4];
      const base = m[1] * x + m[3] * i * lineHeight + m[5];
      context.setTransform(
        m[0],
        m[1],
        m[2],
        m[3],
        upright ? Math.round(left) : left,
        upright ? Math.round(base) : base,
      );
      if (this.useFill(items[at + draw.FILL])) context.fillText(text, 0, 0);
      if (this.useStroke(items, at)) context.strokeText(text, 0, 0);
    });
  }
}
