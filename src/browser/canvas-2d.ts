import { formatColor } from '../math/color.js';
import * as draw from '../systems/draw-list.js';
import type { DrawList } from '../systems/draw-list.js';
import { POSE_SIZE, SHEET_SLOTS } from '../systems/picture.js';
import type { Picture } from '../systems/picture.js';
import { MAX_LEAN, SNAP, THIN } from './backend.js';
import type { Backend } from './backend.js';
import { Cutouts, WHOLE } from './cutouts.js';
import type { Cutout } from './cutouts.js';
import type { LoadedImage } from './load-image.js';
import { levelFor } from './raster.js';
import { isolateText } from './scratch.js';

/** The back end that every browser has. */
export class Canvas2d implements Backend {
  private cutouts = new Cutouts([]);
  private picture!: Picture;
  private width = 1;
  private height = 1;
  /** From the item being drawn to pixels. */
  private readonly m = new Float64Array(6);
  /** The left, top, right and bottom of an upright item in pixels, and then the same snapped. */
  private readonly edges = new Float64Array(8);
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

  /** Returns whether an item's box is upright, and if so sets `edges`. */
  private findEdges(items: Float64Array, at: number): boolean {
    const { m, edges } = this;
    const halfWidth = items[at + draw.WIDTH] / 2;
    const halfHeight = items[at + draw.HEIGHT] / 2;
    const lean =
      Math.min(Math.abs(m[0]), Math.abs(m[1])) * halfWidth +
      Math.min(Math.abs(m[2]), Math.abs(m[3])) * halfHeight;
    if (lean >= MAX_LEAN) return false;
    for (let i = 0; i < 2; i++) {
      const center =
        m[i] * (items[at + draw.X] + halfWidth) + m[i + 2] * (items[at + draw.Y] + halfHeight) + m[i + 4];
      const reach = Math.abs(m[i]) * halfWidth + Math.abs(m[i + 2]) * halfHeight;
      edges[i + 4] = Math.floor((edges[i] = center - reach) + SNAP);
      edges[i + 6] = Math.floor((edges[i + 2] = center + reach) + SNAP);
    }
    return true;
  }

  private fillEdges(opaque: boolean): void {
    const { context, edges } = this;
    for (let i = 0; i < 2; i++) {
      if (edges[i + 2] - edges[i] < THIN) continue;
      edges[i] = opaque ? Math.min(edges[i], edges[i + 4]) : edges[i + 4];
      edges[i + 2] = opaque ? Math.max(edges[i + 2], edges[i + 6]) : edges[i + 6];
    }
    context.resetTransform();
    context.fillRect(edges[0], edges[1], edges[2] - edges[0], edges[3] - edges[1]);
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
    const snapped = filled && corner === 0 && this.findEdges(items, at);
    if (snapped) this.fillEdges((items[at + draw.FILL] & 255) === 255);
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
    const { context, m, edges } = this;
    const index = items[at + draw.SOURCE];
    if (items[at + draw.WIDTH] * items[at + draw.HEIGHT] * (m[0] * m[3] - m[1] * m[2]) === 0) return;
    const { source, width, height, border } = this.useImage(items, at, index, items[at + draw.FRAME]);
    // The part of the source to draw.
    let left = border;
    let top = border;
    let right = border + width;
    let bottom = border + height;
    if (this.findEdges(items, at)) {
      const across = Math.max(edges[6] - edges[4], 1);
      const down = Math.max(edges[7] - edges[5], 1);
      // Which way each of the image's axes points: it may be flipped, or turned by quarters.
      const turned = Math.abs(m[1] * m[2]) > Math.abs(m[0] * m[3]);
      const u = Math.sign(m[turned ? 1 : 0]);
      const v = Math.sign(m[turned ? 2 : 3]);
      const x = edges[4] + ((turned ? v : u) < 0 ? across : 0);
      const y = edges[5] + ((turned ? u : v) < 0 ? down : 0);
      if (turned) context.setTransform(0, u * down, v * across, 0, x, y);
      else context.setTransform(u * across, 0, 0, v * down, x, y);
      if (!this.picture.images[index].pixelated) {
        const axis = turned ? 1 : 0;
        left = Math.max(left - this.overhang(axis, -u) * width, 0);
        top = Math.max(top - this.overhang(1 - axis, -v) * height, 0);
        right += Math.min(this.overhang(axis, u) * width, border);
        bottom += Math.min(this.overhang(1 - axis, v) * height, border);
      }
    } else {
      this.useMap();
      context.transform(
        items[at + draw.WIDTH],
        0,
        0,
        items[at + draw.HEIGHT],
        items[at + draw.X],
        items[at + draw.Y],
      );
    }
    context.drawImage(source, left, top, right - left, bottom - top, 0, 0, 1, 1);
    context.globalAlpha = 1;
  }

  /** How far snapping moved the edge on one `side` of an axis outwards, as a share of the item's size. */
  private overhang(axis: number, side: number): number {
    const { edges } = this;
    const size = edges[axis + 2] - edges[axis];
    if (size < THIN) return 0;
    return (side < 0 ? edges[axis] - edges[axis + 4] : edges[axis + 6] - edges[axis + 2]) / size;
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
