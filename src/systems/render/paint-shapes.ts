import { BY_COLOR, BY_GRADIENT } from '../../components/paint.js';
import type { Ramp } from '../../components/paint.js';
import type { ShapeData } from '../../components/shape-data.js';
import * as kinds from '../../components/shape.js';
import { RAISED } from '../../components/shape.js';
import { mixColors, shade } from '../../math/color.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { Bounds } from '../../math/types.js';
import { chordsFor, pointAt, sweepOf } from '../../spatial/arcs.js';
import { Scratch, stretchOf } from '../../spatial/matrix.js';
import type { BetweenTicks } from './between-ticks.js';
import { viewIn } from './clip-region.js';
import * as draw from './draw-list.js';
import { DrawList, faded } from './draw-list.js';
import { paintPen } from './paint-pen.js';
import { addPatches } from './patches.js';

const WHITE = 0xffffffff;
/** How far a drawn chord may stray from its curve, in stage units. */
const FLATNESS = 0.03;

/** A white that says that a stroke may be translucent. */
const NEARLY_WHITE = 0xfffffffe;

/** Turns single shapes into items of the draw list, under the map in `m`. */
export class ShapePainter {
  list = new DrawList();
  private opacity = 0.5;
  /** What is painted in place of the shape's colours, if its pose is to supply those; else 0. */
  private fill = 0;
  private stroke = 0;
  /** The part of the stage that shows, if the items serve this frame only and so may leave out the rest. */
  private view: Bounds | undefined = undefined;
  private readonly point = new Scratch();

  constructor(
    readonly data: ShapeData,
    readonly last: BetweenTicks,
    private readonly m: Float64Array,
  ) {}

  /** Paints a shape for this frame only. */
  paintOnce(id: number, opacity: number, view: Bounds): void {
    this.opacity = opacity;
    this.view = view;
    this.fill = this.stroke = 0;
    this.paint(id);
  }

  /** Paints a shape whose pose supplies its opacity, and unless they are `baked` its colours. */
  paintKept(id: number, baked: boolean, opaque: boolean): void {
    this.opacity = baked && !opaque ? 254 / 255 : 1;
    this.view = undefined;
    this.fill = baked ? 0 : WHITE;
    this.stroke = baked ? 0 : opaque ? WHITE : NEARLY_WHITE;
    this.paint(id);
  }

  private paint(id: number): void {
    const kind = this.data.shape.kind[id];
    if (kind === kinds.CIRCLE) this.box(id, true);
    else if (kind === kinds.IMAGE) this.image(id);
    else if (kind === kinds.POLYGON) this.polygon(id);
    else if (kind === kinds.RECT) this.rect(id);
    else if (kind === kinds.OVAL) this.oval(id);
    else if (kind === kinds.LABEL) this.label(id);
    else if (kind === kinds.LINE) this.line(id);
    else if (kind === kinds.ARC) this.arc(id);
    else paintPen(this.data, id, this.list, this.m, this.opacity);
  }

  private fillOf(id: number): number {
    const { filled, fill } = this.data.style;
    return filled[id] === 0
      ? 0
      : this.fill || faded(filled[id] === BY_COLOR ? fill[id] : WHITE, this.opacity);
  }

  private rampOf(id: number): Ramp | undefined {
    return this.data.style.filled[id] & BY_GRADIENT ? this.data.ramps.get(id) : undefined;
  }

  /** Gives an item the shape's gradient, if it has one, over its frame. `change` is for an item with other coordinates. */
  private addGradient(id: number, at: number, change?: Partial<Bounds>): void {
    const ramp = this.rampOf(id);
    if (!ramp) return;
    const { left, top, width, height } = this.data.shape;
    const { items, extras } = this.list;
    const shading = { ramp, x: left[id], y: top[id], width: width[id], height: height[id], ...change };
    if (shading.width * shading.height > 0) items[at + draw.EXTRA] = extras.push(shading);
    else items[at + draw.FILL] = 0;
  }

  private strokeOf(id: number): number {
    const { stroked, stroke, lineWidth } = this.data.style;
    return stroked[id] === 0 || lineWidth[id] === 0 ? 0 : this.stroke || faded(stroke[id], this.opacity);
  }

  /** Adds an item with the shape's frame and style. */
  private framed(op: number, id: number): number {
    const { shape, style } = this.data;
    const at = this.list.add(op, this.m, 0);
    const { items } = this.list;
    items[at + draw.FILL] = this.fillOf(id);
    items[at + draw.STROKE] = this.strokeOf(id);
    items[at + draw.LINE_WIDTH] = style.lineWidth[id];
    items[at + draw.X] = shape.left[id];
    items[at + draw.Y] = shape.top[id];
    items[at + draw.WIDTH] = shape.width[id];
    items[at + draw.HEIGHT] = shape.height[id];
    if (style.filled[id] > BY_COLOR) this.addGradient(id, at);
    return at;
  }

  private box(id: number, round: boolean): number {
    const at = this.framed(draw.BOX, id);
    this.list.items[at + draw.CORNER] = round ? this.data.shape.width[id] / 2 : this.data.cornerOf(id);
    return at;
  }

  private rect(id: number): void {
    const { borders, shape, style } = this.data;
    this.box(id, false);
    if (!borders.has(id) || borders.columns.bevel[id] === 0) return;
    const thickness = Math.min(
      2 * Math.max(style.lineWidth[id], 1),
      shape.width[id] / 2,
      shape.height[id] / 2,
    );
    const radius = Math.max(this.data.cornerOf(id) - thickness / 2, 0);
    const inset = thickness / 2 + radius;
    const colors = this.rampOf(id)?.colors ?? [style.filled[id] !== 0 ? style.fill[id] : 0x808080ff];
    const base = mixColors(colors[0], colors[colors.length - 1], 0.5);
    // Two strokes inside the edge, which meet at the top right and bottom left corners.
    for (let side = 0; side < 2; side++) {
      const start = this.list.pointsEnd;
      for (let corner = side * 2; corner <= side * 2 + 2; corner++) {
        const x = corner === 1 || corner === 2 ? inset : shape.width[id] - inset;
        const y = corner === 2 || corner === 3 ? shape.height[id] - inset : inset;
        for (
          let angle = Math.max(corner * 90, side * 180 + 45);
          angle <= Math.min(corner * 90 + 90, side * 180 + 225);
          angle += 15
        ) {
          this.list.addPoint(x + radius * cosDeg(angle), y - radius * sinDeg(angle));
        }
      }
      const color =
        (side === 0) === (borders.columns.bevel[id] === RAISED)
          ? mixColors(base, WHITE, 0.5)
          : shade(base, 0.55);
      this.list.addPath(draw.POLYLINE, this.m, 0, start, 0, faded(color, this.opacity), thickness);
    }
  }

  /** The fill is a stretched circle. The stroke must keep its width, so it is a path. */
  private oval(id: number): void {
    const { width, height } = this.data.shape;
    if (width[id] === height[id]) return void this.box(id, true);
    if (width[id] > 0 && height[id] > 0 && this.fillOf(id) !== 0) {
      const at = this.box(id, true);
      const { items } = this.list;
      items[at + 2] *= height[id] / width[id];
      items[at + 3] *= height[id] / width[id];
      items[at + draw.HEIGHT] = width[id];
      items[at + draw.STROKE] = 0;
      this.addGradient(id, at, { height: width[id] });
    }
    if (this.strokeOf(id) === 0) return;
    const start = this.flatten(id, 0, 360);
    this.list.addPath(draw.PATH, this.m, 0, start, 0, this.strokeOf(id), this.data.style.lineWidth[id]);
  }

  private arc(id: number): void {
    const { data, list } = this;
    const sweep = sweepOf(data, id);
    const start = this.flatten(id, data.sweep.startAngle[id], sweep);
    const whole = Math.abs(sweep) === 360;
    const pie = data.style.filled[id] !== 0;
    if (pie && !whole) list.addPoint(data.shape.width[id] / 2, data.shape.height[id] / 2);
    const at = list.addPath(
      pie || whole ? draw.PATH : draw.POLYLINE,
      this.m,
      0,
      start,
      this.fillOf(id),
      this.strokeOf(id),
      data.style.lineWidth[id],
    );
    this.own(id, at);
    this.addGradient(id, at);
  }

  private flatten(id: number, first: number, sweep: number): number {
    const { data, list, point } = this;
    const start = list.pointsEnd;
    const radius = Math.max(data.shape.width[id], data.shape.height[id]) / 2 + data.style.lineWidth[id];
    const chords = chordsFor(radius * stretchOf(this.m, 0), sweep, FLATNESS);
    for (let i = 0, last = Math.abs(sweep) === 360 ? chords - 1 : chords; i <= last; i++) {
      pointAt(data, id, first + (sweep * i) / chords, point);
      list.addPoint(point.x, point.y);
    }
    return start;
  }

  private line(id: number): void {
    const { list, data } = this;
    list.addPoint(0, 0);
    list.addPoint(data.segment.dx[id], data.segment.dy[id]);
    list.addPath(
      draw.POLYLINE,
      this.m,
      0,
      list.pointsEnd - 4,
      0,
      data.style.stroked[id] !== 0 || data.style.filled[id] !== 0 ? this.stroke : 0,
      data.style.lineWidth[id],
    );
  }

  private polygon(id: number): void {
    const { vertices, outline, style } = this.data;
    const at = this.framed(draw.PATH, id);
    const { items } = this.list;
    const start = vertices.start[id];
    items[at + draw.START] = this.list.pointsEnd;
    items[at + draw.COUNT] = vertices.length[id] >> 1;
    for (let i = start; i < start + vertices.length[id]; i += 2)
      this.list.addPoint(vertices.data[i], vertices.data[i + 1]);
    this.own(id, at);
    items[at + draw.SOURCE] = style.filled[id] > BY_COLOR ? 0 : outline.texture[id];
    if (items[at + draw.SOURCE] === 0) return;
    if (style.filled[id] === 0) items[at + draw.FILL] = faded(WHITE, this.opacity);
    items[at + draw.WIDTH] = outline.tileWidth[id];
    items[at + draw.HEIGHT] = outline.tileHeight[id];
  }

  private own(id: number, at: number): void {
    this.list.items[at + draw.OWNER] = id;
    this.list.items[at + draw.REVISION] = this.data.revision[id];
  }

  private label(id: number): void {
    const { list } = this;
    const at = this.framed(draw.TEXT, id);
    const layout = this.data.extensions.refit(id, this.data.texts.get(id) as kinds.TextLayout);
    list.items[at + draw.SOURCE] =
      list.texts.push(this.view ? this.trim(id, at, layout, this.view) : layout) - 1;
  }

  /** Leaves out the lines that are far from the view, and moves the item to the first that is left. */
  private trim(id: number, at: number, layout: kinds.TextLayout, view: Bounds): kinds.TextLayout {
    const { items } = this.list;
    const { lines, lineHeight, ascent, descent } = layout;
    const { y, height } = viewIn(view, items, at);
    // Glyphs may overhang their line.
    const margin = 2 * (ascent + descent) + items[at + draw.LINE_WIDTH];
    const first = Math.max(Math.ceil((y - margin) / lineHeight), 0);
    const end = Math.max(Math.ceil((y + height + margin) / lineHeight), 0);
    items[at + 4] += items[at + 2] * first * lineHeight;
    items[at + 5] += items[at + 3] * first * lineHeight;
    this.addGradient(id, at, { y: this.data.shape.top[id] - first * lineHeight });
    return { ...layout, lines: lines.slice(first, end) };
  }

  private image(id: number): void {
    const { sprite, shape, style, slicings } = this.data;
    const at = this.framed(draw.IMAGE, id);
    const { items } = this.list;
    if (style.filled[id] === 0) items[at + draw.FILL] = faded(WHITE, this.opacity);
    items[at + draw.SOURCE] = sprite.source[id];
    items[at + draw.FRAME] = sprite.frame[id];
    if (sprite.flipX[id] !== 0) mirror(items, at, 0, shape.width[id]);
    if (sprite.flipY[id] !== 0) mirror(items, at, 2, shape.height[id]);
    if (slicings.has(id) || this.data.repeats(id)) addPatches(this, id, at, this.view);
    if (this.strokeOf(id) === 0) return;
    const border = this.box(id, false);
    this.list.items[border + draw.FILL] = 0;
  }
}

/** Flips an item along one of its own axes, within a frame that starts at 0. */
function mirror(items: Float64Array, at: number, axis: number, size: number): void {
  for (let i = 0; i < 2; i++) {
    items[at + 4 + i] += items[at + axis + i] * size;
    items[at + axis + i] *= -1;
  }
}
