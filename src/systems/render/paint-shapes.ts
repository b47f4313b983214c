import { PARTICLE_SIZE, Emitter } from '../../components/emitter.js';
import { BY_COLOR, BY_GRADIENT } from '../../components/paint.js';
import type { Ramp } from '../../components/paint.js';
import type { ColumnsOf, ShapeData } from '../../components/shape-data.js';
import * as kinds from '../../components/shape.js';
import { RAISED, STEP_FILL, STEP_LINE, STEP_REGION, STEP_SIZE } from '../../components/shape.js';
import { mixColors, shade } from '../../math/color.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { Bounds } from '../../math/types.js';
import { chordsFor, pointAt, sweepOf } from '../../spatial/arcs.js';
import { Scratch, stretchOf } from '../../spatial/matrix.js';
import type { BetweenTicks } from './between-ticks.js';
import { viewIn } from './clip-region.js';
import * as draw from './draw-list.js';
import { DrawList, faded } from './draw-list.js';
import { addPatches } from './patches.js';

const WHITE = 0xffffffff;
/** How far a drawn chord may stray from its curve, in stage units. */
const FLATNESS = 0.03;

/** Turns single shapes into items of the draw list. Each method takes the shape's map to the stage as an offset into `m`. */
export class ShapePainter {
  /** The opacity of the shape, with its groups' multiplied in. */
  opacity = 0.5;
  list = new DrawList();
  private readonly point = new Scratch();
  private readonly emitter: ColumnsOf<typeof Emitter>;

  constructor(
    readonly data: ShapeData,
    readonly last: BetweenTicks,
    private readonly m: Float64Array,
    /** The part of the stage that shows: all of it, or what the clips round the shape leave. */
    public view: Bounds,
  ) {
    this.emitter = data.world.store(Emitter).columns;
  }

  /** `dynamic` says that the items serve this frame only, and so may leave out what is not in view. */
  paint(id: number, from: number, dynamic: boolean): void {
    const kind = this.data.shape.kind[id];
    if (kind === kinds.CIRCLE) this.box(id, from, true);
    else if (kind === kinds.IMAGE) this.image(id, from, dynamic);
    else if (kind === kinds.POLYGON) this.polygon(id, from);
    else if (kind === kinds.RECT) this.rect(id, from);
    else if (kind === kinds.OVAL) this.oval(id, from);
    else if (kind === kinds.LABEL) this.label(id, from);
    else if (kind === kinds.LINE) this.line(id, from);
    else if (kind === kinds.ARC) this.arc(id, from);
    else this.pen(id, from);
  }

  /** `behind` is how many seconds before the last tick the frame shows. */
  particles(id: number, from: number, behind: number): void {
    const { data, start, length } = this.data.particles;
    const { size, endSize, color, endColor } = this.emitter;
    const last = endColor[id] === 0 ? color[id] : endColor[id];
    for (let i = start[id], end = i + length[id]; i < end; i += PARTICLE_SIZE) {
      const back = Math.min(behind, data[i + 4]);
      const t = (data[i + 4] - back) / data[i + 5];
      const fill = faded(mixColors(color[id], last, t), this.opacity * (1 - t * t));
      this.list.addDot(
        this.m,
        from,
        data[i] - data[i + 2] * back,
        data[i + 1] - data[i + 3] * back,
        (size[id] + (endSize[id] - size[id]) * t) / 2,
        fill,
      );
    }
  }

  private fillOf(id: number): number {
    const { filled, fill } = this.data.style;
    return filled[id] === 0 ? 0 : faded(filled[id] === BY_COLOR ? fill[id] : WHITE, this.opacity);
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
    return stroked[id] === 0 || lineWidth[id] === 0 ? 0 : faded(stroke[id], this.opacity);
  }

  /** Adds an item with the shape's frame and style. */
  private framed(op: number, id: number, from: number): number {
    const { shape, style } = this.data;
    const at = this.list.add(op, this.m, from);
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

  private box(id: number, from: number, round: boolean): number {
    const at = this.framed(draw.BOX, id, from);
    this.list.items[at + draw.CORNER] = round ? this.data.shape.width[id] / 2 : this.data.cornerOf(id);
    return at;
  }

  private rect(id: number, from: number): void {
    const { borders, shape, style } = this.data;
    this.box(id, from, false);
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
      this.list.addPath(draw.POLYLINE, this.m, from, start, 0, faded(color, this.opacity), thickness);
    }
  }

  /** The fill is a stretched circle. The stroke must keep its width, so it is a path. */
  private oval(id: number, from: number): void {
    const { width, height } = this.data.shape;
    if (width[id] === height[id]) return void this.box(id, from, true);
    if (width[id] > 0 && height[id] > 0 && this.fillOf(id) !== 0) {
      const at = this.box(id, from, true);
      const { items } = this.list;
      items[at + 2] *= height[id] / width[id];
      items[at + 3] *= height[id] / width[id];
      items[at + draw.HEIGHT] = width[id];
      items[at + draw.STROKE] = 0;
      this.addGradient(id, at, { height: width[id] });
    }
    if (this.strokeOf(id) === 0) return;
    const start = this.flatten(id, from, 0, 360);
    this.list.addPath(draw.PATH, this.m, from, start, 0, this.strokeOf(id), this.data.style.lineWidth[id]);
  }

  private arc(id: number, from: number): void {
    const { data, list } = this;
    const sweep = sweepOf(data, id);
    const start = this.flatten(id, from, data.sweep.startAngle[id], sweep);
    const whole = Math.abs(sweep) === 360;
    const pie = data.style.filled[id] !== 0;
    if (pie && !whole) list.addPoint(data.shape.width[id] / 2, data.shape.height[id] / 2);
    const at = list.addPath(
      pie || whole ? draw.PATH : draw.POLYLINE,
      this.m,
      from,
      start,
      this.fillOf(id),
      this.strokeOf(id),
      data.style.lineWidth[id],
    );
    list.items[at + draw.OWNER] = id;
    this.addGradient(id, at);
  }

  private flatten(id: number, from: number, first: number, sweep: number): number {
    const { data, list, point } = this;
    const start = list.pointsEnd;
    const radius = Math.max(data.shape.width[id], data.shape.height[id]) / 2 + data.style.lineWidth[id];
    const chords = chordsFor(radius * stretchOf(this.m, from), sweep, FLATNESS);
    for (let i = 0, last = Math.abs(sweep) === 360 ? chords - 1 : chords; i <= last; i++) {
      pointAt(data, id, first + (sweep * i) / chords, point);
      list.addPoint(point.x, point.y);
    }
    return start;
  }

  private line(id: number, from: number): void {
    const { list, data } = this;
    list.addPoint(0, 0);
    list.addPoint(data.segment.dx[id], data.segment.dy[id]);
    list.addPath(
      draw.POLYLINE,
      this.m,
      from,
      list.pointsEnd - 4,
      0,
      this.strokeOf(id) || this.fillOf(id),
      data.style.lineWidth[id],
    );
  }

  private polygon(id: number, from: number): void {
    const { vertices, outline, style } = this.data;
    const at = this.framed(draw.POOLED_PATH, id, from);
    const { items } = this.list;
    items[at + draw.START] = vertices.start[id];
    items[at + draw.COUNT] = vertices.length[id] >> 1;
    items[at + draw.OWNER] = id;
    items[at + draw.SOURCE] = style.filled[id] > BY_COLOR ? 0 : outline.texture[id];
    if (items[at + draw.SOURCE] === 0) return;
    if (style.filled[id] === 0) items[at + draw.FILL] = faded(WHITE, this.opacity);
    items[at + draw.WIDTH] = outline.tileWidth[id];
    items[at + draw.HEIGHT] = outline.tileHeight[id];
  }

  private label(id: number, from: number): void {
    const { list } = this;
    const at = this.framed(draw.TEXT, id, from);
    const layout = this.data.texts.get(id) as kinds.TextLayout;
    list.items[at + draw.SOURCE] =
      list.texts.push(layout.lines.length > 2 ? this.trim(id, at, layout) : layout) - 1;
  }

  /** Leaves out the lines that are far from the view, and moves the item to the first that is left. */
  private trim(id: number, at: number, layout: kinds.TextLayout): kinds.TextLayout {
    const { items } = this.list;
    const { lines, lineHeight, ascent, descent } = layout;
    const { y, height } = viewIn(this.view, items, at);
    // Glyphs may overhang their line.
    const margin = 2 * (ascent + descent) + items[at + draw.LINE_WIDTH];
    const first = Math.max(Math.ceil((y - margin) / lineHeight), 0);
    const end = Math.max(Math.ceil((y + height + margin) / lineHeight), 0);
    items[at + 4] += items[at + 2] * first * lineHeight;
    items[at + 5] += items[at + 3] * first * lineHeight;
    this.addGradient(id, at, { y: this.data.shape.top[id] - first * lineHeight });
    return { ...layout, lines: lines.slice(first, end) };
  }

  private image(id: number, from: number, dynamic: boolean): void {
    const { sprite, shape, style, slicings } = this.data;
    const at = this.framed(draw.IMAGE, id, from);
    const { items } = this.list;
    if (style.filled[id] === 0) items[at + draw.FILL] = faded(WHITE, this.opacity);
    items[at + draw.SOURCE] = sprite.source[id];
    items[at + draw.FRAME] = sprite.frame[id];
    if (sprite.flipX[id] !== 0) mirror(items, at, 0, shape.width[id]);
    if (sprite.flipY[id] !== 0) mirror(items, at, 2, shape.height[id]);
    if (slicings.has(id) || this.data.repeats(id)) addPatches(this, id, at, dynamic ? this.view : undefined);
    if (style.stroked[id] === 0) return;
    const border = this.box(id, from, false);
    this.list.items[border + draw.FILL] = 0;
  }

  /** Each run of lines in one style becomes a polyline. A region is filled where it begins, under its outline. */
  private pen(id: number, from: number): void {
    const { list, m, opacity } = this;
    const { trails, trail } = this.data;
    const { data } = trails;
    const end = trails.start[id] + trail.shown[id] * STEP_SIZE;
    for (let i = trails.start[id]; i < end; i += STEP_SIZE) {
      const start = list.pointsEnd;
      if (data[i] === STEP_REGION) {
        let k = i;
        for (; k < end && data[k] !== STEP_FILL; k += STEP_SIZE) list.addPoint(data[k + 1], data[k + 2]);
        if (k < end) list.addPath(draw.PATH, m, from, start, faded(data[k + 5], opacity), 0, 0);
      } else if (data[i] === STEP_LINE) {
        const stroke = data[i + 3];
        const width = data[i + 4];
        list.addPoint(data[i + 1 - STEP_SIZE], data[i + 2 - STEP_SIZE]);
        for (
          ;
          i < end && data[i] === STEP_LINE && data[i + 3] === stroke && data[i + 4] === width;
          i += STEP_SIZE
        )
          list.addPoint(data[i + 1], data[i + 2]);
        i -= STEP_SIZE;
        list.addPath(draw.POLYLINE, m, from, start, 0, faded(stroke, opacity), width);
      }
    }
    if (trail.penVisible[id] !== 0)
      this.cursor(id, from, data[end - STEP_SIZE + 1], data[end - STEP_SIZE + 2]);
  }

  private cursor(id: number, from: number, x: number, y: number): void {
    const { list, data, m } = this;
    const source = data.trail.cursor[id] - 1;
    if (source < 0) {
      // A pencil that leans to the right, with its point on the tip.
      const start = list.pointsEnd;
      for (let i = 0; i < PENCIL.length; i += 2) list.addPoint(x + PENCIL[i], y + PENCIL[i + 1]);
      list.addPath(
        draw.PATH,
        m,
        from,
        start,
        faded(0xffd166ff, this.opacity),
        faded(0x3d2b1fff, this.opacity),
        1,
      );
      return list.addDot(m, from, x + 1, y - 1, 2, this.strokeOf(id));
    }
    const { frameWidth, frameHeight } = data.images[source];
    const at = list.add(draw.IMAGE, m, from);
    list.items.set(
      [
        faded(WHITE, this.opacity),
        0,
        0,
        x - frameWidth / 2,
        y - frameHeight / 2,
        frameWidth,
        frameHeight,
        0,
        source,
      ],
      at + draw.FILL,
    );
  }
}

const PENCIL = [0, 0, 3, -9, 20, -26, 26, -20, 9, -3];

/** Flips an item along one of its own axes, within a frame that starts at 0. */
function mirror(items: Float64Array, at: number, axis: number, size: number): void {
  for (let i = 0; i < 2; i++) {
    items[at + 4 + i] += items[at + axis + i] * size;
    items[at + axis + i] *= -1;
  }
}
