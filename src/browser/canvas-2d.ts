import { formatColor } from '../math/color.js';
import * as draw from '../systems/draw-list.js';
import type { DrawList } from '../systems/draw-list.js';
import { POSE_SIZE, SHEET_SLOTS } from '../systems/picture.js';
import type { Picture } from '../systems/picture.js';
import { frameX, frameY, scratchContext } from './backend.js';
import type { Backend } from './backend.js';

const WHITE = 0xffffff;
const MAX_TINTED = 64;

/** The back end that every browser has. */
export class Canvas2d implements Backend {
  private images: readonly HTMLImageElement[] = [];
  /** Tinted copies of images, by index × 2^24 + colour, oldest first. */
  private readonly tinted = new Map<number, HTMLCanvasElement>();
  private picture!: Picture;
  private width = 1;
  private height = 1;
  /** From the item being drawn to pixels. */
  private readonly m = new Float64Array(6);
  // What the context is set to: setting a colour means parsing it.
  private fill = -1;
  private stroke = -1;
  private font = '';

  constructor(private readonly context: CanvasRenderingContext2D) {}

  reset(images: readonly HTMLImageElement[]): void {
    this.images = images;
    this.tinted.clear();
  }

  destroy(): void {
    this.tinted.clear();
  }

  paint(picture: Picture): void {
    const { context } = this;
    const { width, height } = context.canvas;
    Object.assign(this, { picture, width, height });
    this.fill = this.stroke = -1;
    this.font = '';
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

  /** Sets `m` and the context to an item's map. A context would ignore one that is not finite, and keep the last. */
  private aim(items: Float64Array, at: number, pose: number): boolean {
    const { context, m } = this;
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
    context.setTransform(m[0], m[1], m[2], m[3], m[4], m[5]);
    return Number.isFinite(m[0] + m[1] + m[2] + m[3] + m[4] + m[5]);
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
    context.beginPath();
    if (corner === 0) context.rect(x, y, width, height);
    else if (width === height && corner === width / 2)
      context.arc(x + corner, y + corner, corner, 0, 2 * Math.PI);
    else context.roundRect(x, y, width, height, corner);
    if (this.useFill(items[at + draw.FILL])) context.fill();
    if (!this.useStroke(items, at)) return;
    if (corner === 0) context.lineJoin = 'miter';
    context.stroke();
    context.lineJoin = 'round';
  }

  private path(list: DrawList, at: number): void {
    const { context } = this;
    const { items } = list;
    const op = items[at + draw.OP];
    const points = op === draw.POOLED_PATH ? this.picture.vertices : list.points;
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
    const source = this.useImage(list, at, index);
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

  private image(list: DrawList, at: number): void {
    const { context, m } = this;
    const { items } = list;
    const info = this.picture.images[items[at + draw.SOURCE]];
    const source = this.useImage(list, at, items[at + draw.SOURCE]);
    const frame = items[at + draw.FRAME];
    const x = items[at + draw.X];
    const y = items[at + draw.Y];
    const width = items[at + draw.WIDTH];
    const height = items[at + draw.HEIGHT];
    if (info.pixelated && m[1] === 0 && m[2] === 0) {
      // Pixel art ends on whole pixels, so that tiles meet without a seam.
      const left = Math.round(m[0] * x + m[4]);
      const top = Math.round(m[3] * y + m[5]);
      const right = Math.round(m[0] * (x + width) + m[4]);
      const bottom = Math.round(m[3] * (y + height) + m[5]);
      context.setTransform(right - left, 0, 0, bottom - top, left, top);
    } else context.transform(width, 0, 0, height, x, y);
    context.drawImage(
      source,
      frameX(info, frame),
      frameY(info, frame),
      info.frameWidth,
      info.frameHeight,
      0,
      0,
      1,
      1,
    );
    context.globalAlpha = 1;
  }

  /** Sets the context's alpha and smoothing for an item, and returns its image, tinted. */
  private useImage(list: DrawList, at: number, index: number): HTMLImageElement | HTMLCanvasElement {
    const fill = list.items[at + draw.FILL];
    this.context.globalAlpha = (fill & 255) / 255;
    this.context.imageSmoothingEnabled = !this.picture.images[index].pixelated;
    if (fill >>> 8 === WHITE) return this.images[index];
    const key = index * 0x1000000 + (fill >>> 8);
    const copy = this.tinted.get(key) ?? tint(this.images[index], fill);
    this.tinted.delete(key);
    this.tinted.set(key, copy);
    if (this.tinted.size > MAX_TINTED) this.tinted.delete(this.tinted.keys().next().value as number);
    return copy;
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

function tint(image: HTMLImageElement, color: number): HTMLCanvasElement {
  const context = scratchContext(image.naturalWidth, image.naturalHeight);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
  for (let channel = 0; channel < 3; channel++) {
    const factor = ((color >>> (24 - channel * 8)) & 255) / 255;
    for (let i = channel; i < pixels.data.length; i += 4) pixels.data[i] *= factor;
  }
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}
