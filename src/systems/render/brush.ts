import type { Brush, ImagePaint, Paint, Pixels } from '../../components/extensions.js';
import { imageIndex } from '../../components/shape.js';
import type { ImageInfo } from '../../components/shape.js';
import * as check from '../../errors/check.js';
import { fail } from '../../errors/error.js';
import { parseColor } from '../../math/color.js';
import type { Color } from '../../math/color.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { Bounds } from '../../math/types.js';
import { viewIn } from './clip-region.js';
import * as draw from './draw-list.js';
import { faded } from './draw-list.js';
import type { DrawList } from './draw-list.js';
import { OPACITY } from './placer.js';
import type { SheetWriter } from './sheet-writer.js';
import { AXES, FRAMES, OVAL_STAMP, POSE_CODE, POSE_FILL, RECT_STAMP } from './sheet.js';

const PLAIN: ImagePaint = {};
const WHITE: Paint = { fill: 0xffffff };
const MAX_PIXELS_SIDE = 65536;

function checkBox(call: string, x: number, y: number, width: number, height: number): void {
  check.finite(call, 'x', x);
  check.finite(call, 'y', y);
  check.nonNegative(call, 'width', width);
  check.nonNegative(call, 'height', height);
}

/** A brush that adds stamps and items to sheets, at the place that `m` holds. */
export class ListBrush implements Brush {
  /** The part of the stage that is to be drawn. */
  seen: Bounds = { x: 0, y: 0, width: 0, height: 0 };
  // Of the image and the tint that were used last, since most calls repeat them.
  private source: string | undefined = undefined;
  private code = 0;
  private frames = 0;
  private tint: Color | undefined = undefined;
  private packedTint = 0;

  constructor(
    readonly m: Float64Array,
    private readonly writer: SheetWriter,
    private readonly images: readonly ImageInfo[],
  ) {}

  /** Where items go. */
  get list(): DrawList {
    return this.writer.openDynamic();
  }

  get view(): Bounds {
    return viewIn(this.seen, this.m, 0);
  }

  rect(x: number, y: number, width: number, height: number, paint: Paint): void {
    this.box('brush.rect', x, y, width, height, 0, paint);
  }

  circle(x: number, y: number, radius: number, paint: Paint): void {
    const call = 'brush.circle';
    check.nonNegative(call, 'the radius', radius);
    this.box(call, x - radius, y - radius, radius * 2, radius * 2, radius, paint);
  }

  polygon(points: ArrayLike<number>, paint: Paint): void {
    this.path('brush.polygon', draw.PATH, points, paint);
  }

  line(points: ArrayLike<number>, paint: Paint): void {
    this.path('brush.line', draw.POLYLINE, points, { ...paint, fill: undefined });
  }

  image(source: string, x: number, y: number, width: number, height: number, frame = 0, paint = PLAIN): void {
    const call = 'brush.image';
    if (source !== this.source) this.choose(call, source);
    checkBox(call, x, y, width, height);
    if (!(frame >= 0 && frame < this.frames && (frame | 0) === frame))
      check.integer(call, 'the frame', frame, 0, this.frames - 1);
    const { tint = 0xffffff, flipX, flipY, angle = 0 } = paint;
    if (tint !== this.tint) this.packedTint = parseColor(call, tint) | 0;
    this.tint = typeof tint === 'object' ? undefined : tint;
    if (angle !== 0) check.finite(call, 'the angle', angle);
    const at = this.stamp(this.code + frame, x, y, width, height, this.packedTint);
    if (at < 0 || !(flipX || flipY || angle !== 0)) return;
    const { m } = this;
    const { poses } = this.writer.sheet;
    const cos = cosDeg(angle);
    const sin = sinDeg(angle);
    for (let i = 0; i < 2; i++) {
      poses[AXES + at + i] = ((m[i] * cos - m[i + 2] * sin) * width) / (flipX ? -2 : 2);
      poses[AXES + at + i + 2] = ((m[i] * sin + m[i + 2] * cos) * height) / (flipY ? -2 : 2);
    }
  }

  pixels(pixels: Pixels, x: number, y: number, width: number, height: number): void {
    const call = 'brush.pixels';
    const { data } = check.object(call, 'the pixels', pixels);
    check.integer(call, "the pixels' width", pixels.width, 1, MAX_PIXELS_SIDE);
    check.integer(call, "the pixels' height", pixels.height, 1, MAX_PIXELS_SIDE);
    check.finite(call, "the pixels' version", pixels.version);
    if (!(data instanceof Uint8ClampedArray) || data.length !== pixels.width * pixels.height * 4)
      fail('invalid-value', call, 'data must be a Uint8ClampedArray with four bytes for each pixel.');
    checkBox(call, x, y, width, height);
    if (width * height === 0) return;
    const at = this.item(call, draw.PIXELS, WHITE);
    const { items, extras } = this.list;
    items.set([x, y, width, height], at + draw.X);
    items[at + draw.EXTRA] = extras.push(pixels);
  }

  private choose(call: string, source: string): void {
    const index = imageIndex(call, this.images, source);
    const { width, height, frameWidth, frameHeight } = this.images[index];
    this.frames = Math.min(
      Math.floor(width / frameWidth) * Math.floor(height / frameHeight) || FRAMES,
      FRAMES,
    );
    this.code = (index + 1) * FRAMES;
    this.source = source;
  }

  private box(
    call: string,
    x: number,
    y: number,
    width: number,
    height: number,
    corner: number,
    paint: Paint,
  ): void {
    checkBox(call, x, y, width, height);
    if (check.object(call, 'the paint', paint).stroke === undefined && paint.lineWidth === undefined)
      return void this.stamp(
        corner > 0 ? OVAL_STAMP : RECT_STAMP,
        x,
        y,
        width,
        height,
        paint.fill === undefined ? 0 : parseColor(call, paint.fill) | 0,
      );
    const at = this.item(call, draw.BOX, paint);
    const { items } = this.list;
    items[at + draw.X] = x;
    items[at + draw.Y] = y;
    items[at + draw.WIDTH] = width;
    items[at + draw.HEIGHT] = height;
    items[at + draw.CORNER] = corner;
  }

  /** Returns the offset of its pose, or −1 if it cannot be seen. */
  private stamp(code: number, x: number, y: number, width: number, height: number, fill: number): number {
    const { m, writer } = this;
    if (width * height * (m[0] * m[3] - m[1] * m[2]) === 0 || (fill & 255) === 0) return -1;
    const at = writer.takeStamp();
    const { poses, words } = writer.sheet;
    for (let i = 0; i < 2; i++) {
      poses[at + i] = m[i] * (x + width / 2) + m[i + 2] * (y + height / 2) + m[i + 4];
      poses[AXES + at + i] = (m[i] * width) / 2;
      poses[AXES + at + i + 2] = (m[i + 2] * height) / 2;
    }
    words[at + POSE_FILL] = (fill & ~255) | ((fill & 255) * m[OPACITY] + 0.5);
    words[at + POSE_CODE] = code;
    return at;
  }

  private path(call: string, op: number, points: ArrayLike<number>, paint: Paint): void {
    const { list } = this;
    const start = list.pointsEnd;
    for (let i = 0; i < points.length; i += 2)
      list.addPoint(check.finite(call, 'each x', points[i]), check.finite(call, 'each y', points[i + 1]));
    if (points.length < 4) return;
    const at = this.item(call, op, paint);
    list.items[at + draw.START] = start;
    list.items[at + draw.COUNT] = points.length / 2;
    list.items[at + draw.OWNER] = 0;
  }

  /** All is checked before the item is added, so that a mistake leaves no half of one. */
  private item(call: string, op: number, paint: Paint): number {
    const lineWidth = check.nonNegative(
      call,
      'lineWidth',
      check.object(call, 'the paint', paint).lineWidth ?? 1,
    );
    const fill = this.colorOf(call, paint.fill);
    const stroke = lineWidth > 0 ? this.colorOf(call, paint.stroke) : 0;
    const at = this.list.add(op, this.m, 0);
    const { items } = this.list;
    items[at + draw.FILL] = fill;
    items[at + draw.STROKE] = stroke;
    items[at + draw.LINE_WIDTH] = lineWidth;
    items[at + draw.SOURCE] = 0;
    return at;
  }

  private colorOf(call: string, color: Color | undefined): number {
    return color === undefined ? 0 : faded(parseColor(call, color), this.m[OPACITY]);
  }
}
