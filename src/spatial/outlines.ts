import type { ShapeData } from '../components/shape-data.js';
import { ARC, CIRCLE, GROUP, LINE, Outline, OVAL, PEN, POLYGON, RECT } from '../components/shape.js';
import { isConvex, trapezoids } from '../math/polygon.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import { chordsFor, pointAt, sweepOf } from './arcs.js';
import { cutOutline, edgesOf } from './cut-outline.js';
import { aboutPivot, keepsCircles, Scratch, stretchOf } from './matrix.js';
import type { Pieces } from './pieces.js';
import { STRIDE } from './placements.js';
import type { Placements } from './placements.js';

/** In contacts, a curve that is not a circle is replaced by chords that stay this close to it, in world units. */
export const CURVE_TOLERANCE = 0.05;

/** A convex outline with more vertices than this is cut up too, so that a test need only look at a part of it. */
const MAX_CONVEX = 1024;

/** Turns a placed shape into convex pieces. */
export class Outlines {
  private readonly point = new Scratch();
  private readonly checkedAt: Uint32Array;
  /** The trapezoids of each polygon that is not convex, in its own coordinates. */
  private readonly cuts: (Float64Array | undefined)[] = [];

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly pieces: Pieces,
  ) {
    this.checkedAt = data.world.arena.take(Uint32Array);
    data.world.store(Outline).onRelease.push((id) => id < this.cuts.length && (this.cuts[id] = undefined));
  }

  add(id: number): void {
    const { data, pieces } = this;
    const { shape } = data;
    const kind = shape.kind[id];
    if (kind === GROUP)
      for (let child = shape.first[id]; child !== 0; child = shape.next[child]) this.add(child);
    if (kind === GROUP || kind === PEN) return;
    this.place(id);
    const outlines = data.skinOf(id)?.outlines?.(id) ?? data.imageOutlinesOf(id);
    if (outlines) for (const points of outlines) this.addAny(id, points);
    else if (kind === CIRCLE || kind === OVAL) this.addOval(id);
    else if (kind === POLYGON) this.addPolygon(id);
    else if (kind === ARC) this.addArc(id);
    else if (kind !== LINE) this.addFrame(id);
    else {
      pieces.begin(2);
      pieces.add(0, 0);
      pieces.add(data.segment.dx[id], data.segment.dy[id]);
      pieces.end();
    }
  }

  /** Sets the pieces' map to that from a shape's coordinates to the world's. */
  place(id: number): void {
    const { spots, frames } = this.placements;
    const m = this.pieces.matrix;
    for (let i = 0; i < 4; i++) m[i] = frames[id * STRIDE + i];
    aboutPivot(this.data, id, m, 0);
    m[4] += spots[id * STRIDE];
    m[5] += spots[id * STRIDE + 1];
  }

  /** Adds pieces for any outline, under the pieces' map. */
  addAny(id: number, points: readonly number[]): void {
    if (points.length === 0) return;
    if (points.length <= 6 || this.staysWhole(points, 0, points.length))
      this.addConvex(points, 0, points.length);
    else this.addCut(this.cut(id, points), points, 0, points.length);
  }

  private chords(id: number, degrees: number): number {
    const { width, height } = this.data.shape;
    return chordsFor(
      (Math.max(width[id], height[id]) / 2) * stretchOf(this.pieces.matrix, 0),
      degrees,
      CURVE_TOLERANCE,
    );
  }

  private addPointAt(id: number, angle: number): void {
    pointAt(this.data, id, angle, this.point);
    this.pieces.add(this.point.x, this.point.y);
  }

  private addOval(id: number): void {
    const { pieces } = this;
    const { left, top, width, height } = this.data.shape;
    if (width[id] === height[id] && keepsCircles(pieces.matrix, 0)) {
      const m = pieces.matrix;
      const radius = width[id] / 2;
      pieces.begin(1);
      pieces.add(left[id] + radius, top[id] + radius);
      pieces.radius = radius * Math.sqrt(m[0] * m[0] + m[1] * m[1]);
    } else {
      const chords = this.chords(id, 360);
      pieces.begin(chords);
      for (let i = 0; i < chords; i++) this.addPointAt(id, (360 * i) / chords);
    }
    pieces.end();
  }

  private addFrame(id: number): void {
    const { pieces, data } = this;
    const corner = data.shape.kind[id] === RECT ? data.cornerOf(id) : 0;
    const left = data.shape.left[id] + corner;
    const top = data.shape.top[id] + corner;
    const right = left + (data.shape.width[id] - 2 * corner);
    const bottom = top + (data.shape.height[id] - 2 * corner);
    if (corner === 0 || keepsCircles(pieces.matrix, 0)) {
      pieces.begin(4);
      pieces.add(left, top);
      pieces.add(right, top);
      pieces.add(right, bottom);
      pieces.add(left, bottom);
      if (corner > 0) pieces.radius = corner * stretchOf(pieces.matrix, 0);
    } else {
      const chords = chordsFor(corner * stretchOf(pieces.matrix, 0), 90, CURVE_TOLERANCE);
      pieces.begin(4 * (chords + 1));
      for (let quarter = 0; quarter < 4; quarter++) {
        for (let i = 0; i <= chords; i++) {
          const angle = 90 * (quarter + i / chords);
          pieces.add(
            (quarter % 3 === 0 ? right : left) + corner * cosDeg(angle),
            (quarter < 2 ? top : bottom) - corner * sinDeg(angle),
          );
        }
      }
    }
    pieces.end();
  }

  /** A pie is one or two convex slices; an open arc is a chain of segments. */
  private addArc(id: number): void {
    const { pieces, data } = this;
    const { left, top, width, height } = data.shape;
    const filled = data.style.filled[id] !== 0;
    const sweep = sweepOf(data, id);
    const parts = !filled ? this.chords(id, sweep) : Math.abs(sweep) > 180 ? 2 : 1;
    const chords = filled ? this.chords(id, sweep / parts) : 1;
    for (let part = 0; part < parts; part++) {
      pieces.begin(chords + 2);
      if (filled) pieces.add(left[id] + width[id] / 2, top[id] + height[id] / 2);
      for (let i = 0; i <= chords; i++)
        this.addPointAt(id, data.sweep.startAngle[id] + (sweep * (part + i / chords)) / parts);
      pieces.end();
    }
  }

  private addPolygon(id: number): void {
    const { vertices, revision } = this.data;
    const start = vertices.start[id];
    const end = start + vertices.length[id];
    if (this.checkedAt[id] !== revision[id]) {
      while (this.cuts.length <= id) this.cuts.push(undefined);
      this.cuts[id] = this.staysWhole(vertices.data, start, end)
        ? undefined
        : new Float64Array(this.cut(id, vertices.view(id)));
      this.checkedAt[id] = revision[id];
    }
    const cut = this.cuts[id];
    if (cut) this.addCut(cut, vertices.data, start, end);
    else this.addConvex(vertices.data, start, end);
  }

  private staysWhole(points: ArrayLike<number>, start: number, end: number): boolean {
    if (this.data.world.rules.wholeOutlines && end - start > MAX_CONVEX * 2) return false;
    return isConvex(points, start, end);
  }

  /** The trapezoids of the outline of a polygon or a face. */
  private cut(id: number, points: ArrayLike<number>): number[] {
    const { world, names, shape } = this.data;
    if (!world.rules.wholeOutlines) return trapezoids(points);
    const cut = cutOutline(points);
    if (cut) return cut;
    const name = names.get(id);
    const what = `${shape.kind[id] === POLYGON ? 'Polygon' : shape.kind[id] === 0 ? 'Face' : 'Shape'} ${name ? `"${name}"` : `#${id}`}`;
    world.warnings.add(
      'tangled-collider',
      what,
      `Collider: ${what}, of ${points.length / 2} vertices, is too tangled to fill, so only its edges collide. Give it a simpler outline, or split it into several.`,
    );
    return edgesOf(points);
  }

  /** Adds the trapezoids of an outline; if it has no inside, the segments round it. */
  addCut(cut: ArrayLike<number>, points: ArrayLike<number>, start: number, end: number): void {
    for (let i = 0; i < cut.length; i += 8) this.addConvex(cut, i, i + 8);
    if (cut.length === 0) for (let i = start; i + 2 < end; i += 2) this.addConvex(points, i, i + 4);
  }

  addConvex(points: ArrayLike<number>, start: number, end: number): void {
    if (start === end) return;
    const { pieces } = this;
    pieces.begin((end - start) / 2);
    for (let i = start; i < end; i += 2) pieces.add(points[i], points[i + 1]);
    pieces.end();
  }
}
