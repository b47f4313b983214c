import type { Brush, Paint } from '../../components/extensions.js';
import { imageIndex } from '../../components/shape.js';
import * as check from '../../errors/check.js';
import { parseColor } from '../../math/color.js';
import type { Color } from '../../math/color.js';
import type { Bounds } from '../../math/types.js';
import { viewIn } from './clip-region.js';
import * as draw from './draw-list.js';
import { DrawList, faded } from './draw-list.js';
import type { Picture } from './picture.js';

const WHITE = 0xffffffff;

/** A brush that adds items to a draw list, under the map to the stage that lies in `m` at `at`. */
export class ListBrush implements Brush {
  list = new DrawList();
  private at = 0;
  private opacity = 1;

  constructor(
    readonly m: Float64Array,
    private readonly picture: Picture,
    /** Has the part of the stage that shows. */
    private readonly seen: { readonly view: Bounds },
  ) {}

  aim(at: number, opacity: number): this {
    this.list = this.picture.sheet;
    this.at = at;
    this.opacity = opacity;
    return this;
  }

  get view(): Bounds {
    return viewIn(this.seen.view, this.m, this.at);
  }

  rect(x: number, y: number, width: number, height: number, paint: Paint): void {
    this.box('brush.rect', draw.BOX, x, y, width, height, 0, paint);
  }

  circle(x: number, y: number, radius: number, paint: Paint): void {
    const call = 'brush.circle';
    check.nonNegative(call, 'the radius', radius);
    this.box(call, draw.BOX, x - radius, y - radius, radius * 2, radius * 2, radius, paint);
  }

  polygon(points: ArrayLike<number>, paint: Paint): void {
    this.path('brush.polygon', draw.PATH, points, paint);
  }

  line(points: ArrayLike<number>, paint: Paint): void {
    this.path('brush.line', draw.POLYLINE, points, { ...paint, fill: undefined });
  }

  image(source: string, x: number, y: number, width: number, height: number, frame = 0): void {
    const call = 'brush.image';
    const index = imageIndex(call, this.picture.images, source);
    const at = this.box(
      call,
      draw.IMAGE,
      x,
      y,
      width,
      height,
      check.integer(call, 'the frame', frame, 0),
      {},
    );
    this.list.items[at + draw.FILL] = faded(WHITE, this.opacity);
    this.list.items[at + draw.SOURCE] = index;
  }

  private box(
    call: string,
    op: number,
    x: number,
    y: number,
    width: number,
    height: number,
    corner: number,
    paint: Paint,
  ): number {
    check.finite(call, 'x', x);
    check.finite(call, 'y', y);
    check.nonNegative(call, 'width', width);
    check.nonNegative(call, 'height', height);
    const at = this.item(call, op, paint);
    const { items } = this.list;
    items[at + draw.X] = x;
    items[at + draw.Y] = y;
    items[at + draw.WIDTH] = width;
    items[at + draw.HEIGHT] = height;
    items[at + draw.CORNER] = corner;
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
    const at = this.list.add(op, this.m, this.at);
    const { items } = this.list;
    items[at + draw.FILL] = fill;
    items[at + draw.STROKE] = stroke;
    items[at + draw.LINE_WIDTH] = lineWidth;
    items[at + draw.SOURCE] = 0;
    return at;
  }

  private colorOf(call: string, color: Color | undefined): number {
    return color === undefined ? 0 : faded(parseColor(call, color), this.opacity);
  }
}
