import type { ShapeData } from '../components/shape-data.js';
import { ARC, CIRCLE, GROUP, LINE, OVAL, PEN, POLYGON, RECT } from '../components/shape.js';
import { atan2Deg } from '../math/inverse-trig.js';
import type { Point } from '../math/types.js';
import { chordsFor, pointAt, sweepOf, sweeps } from './arcs.js';
import { intoShape, outOfShape, Scratch } from './matrix.js';

/** Lines and open arcs are hit within this distance, in their parent's units, however thin they are. */
export const HIT_REACH = 1.5;

/** How far along the segment from a to b the point nearest to p lies, from 0 to 1. */
export function nearestAlong(px: number, py: number, ax: number, ay: number, bx: number, by: number): number {
  const length = (bx - ax) * (bx - ax) + (by - ay) * (by - ay);
  return length === 0
    ? 0
    : Math.max(0, Math.min(((px - ax) * (bx - ax) + (py - ay) * (by - ay)) / length, 1));
}

function distanceToSegment(p: Point, a: Point, b: Point): number {
  const t = nearestAlong(p.x, p.y, a.x, a.y, b.x, b.y);
  const dx = a.x + (b.x - a.x) * t - p.x;
  const dy = a.y + (b.y - a.y) * t - p.y;
  return Math.sqrt(dx * dx + dy * dy);
}

/** Whether the outline of x, y pairs, `stride` apart, from `start` to `end` holds the point, by the even-odd rule. */
export function encloses(
  points: ArrayLike<number>,
  start: number,
  end: number,
  { x, y }: Point,
  stride = 2,
): boolean {
  let inside = false;
  for (let i = start, j = end - stride; i < end; j = i, i += stride) {
    const yi = points[i + 1];
    const yj = points[j + 1];
    if (yi > y !== yj > y && x < points[i] + ((points[j] - points[i]) * (y - yi)) / (yj - yi))
      inside = !inside;
  }
  return inside;
}

/** Whether a point of a box, measured from its top left, is clear of its rounded corners. */
function withinCorners(x: number, y: number, width: number, height: number, corner: number): boolean {
  const dx = Math.max(corner - x, x - (width - corner), 0);
  const dy = Math.max(corner - y, y - (height - corner), 0);
  return dx * dx + dy * dy <= corner * corner;
}

/** Tests a point against a shape's exact geometry. */
export class HitTest {
  /** The point to test, in the coordinates of the shape's parent. */
  readonly point = new Scratch();
  private readonly local = new Scratch();
  private readonly from = new Scratch();
  private readonly to = new Scratch();
  private readonly outerFrom = new Scratch();
  private readonly outerTo = new Scratch();

  constructor(private readonly data: ShapeData) {}

  /** Whether the shape is scaled to nothing along an axis, and so has no inside. */
  isFlat(id: number): boolean {
    return this.data.transform.scaleX[id] === 0 || this.data.transform.scaleY[id] === 0;
  }

  contains(id: number): boolean {
    const { data, local } = this;
    const { shape } = data;
    const kind = shape.kind[id];
    local.x = this.point.x;
    local.y = this.point.y;
    intoShape(data, id, local);
    if (kind === LINE) {
      this.from.set(0, 0);
      this.to.set(data.segment.dx[id], data.segment.dy[id]);
      return this.nearChord(id);
    }
    if (kind === ARC && !data.style.filled[id]) return this.nearArc(id);
    if (kind === PEN || this.isFlat(id)) return false;
    if (kind === GROUP) return !this.clipsAway(id, local) && this.inChild(id);
    const width = shape.width[id];
    const height = shape.height[id];
    const x = local.x - shape.left[id];
    const y = local.y - shape.top[id];
    if (!(x >= 0 && x <= width && y >= 0 && y <= height) || width === 0 || height === 0) return false;
    if (kind === POLYGON) {
      const start = data.vertices.start[id];
      return encloses(data.vertices.data, start, start + data.vertices.length[id], local);
    }
    if (kind === CIRCLE) return local.x * local.x + local.y * local.y <= (width * width) / 4;
    if (kind === OVAL || kind === ARC) {
      const u = (2 * x) / width - 1;
      const v = (2 * y) / height - 1;
      return (
        u * u + v * v <= 1 && (kind === OVAL || (u === 0 && v === 0) || sweeps(data, id, atan2Deg(-v, u)))
      );
    }
    const corner = kind === RECT ? data.cornerOf(id) : 0;
    return (
      (corner === 0 || withinCorners(x, y, width, height, corner)) &&
      (data.skinOf(id)?.contains?.(x, y, id) ?? true)
    );
  }

  /** Whether a group has a clip that leaves out a point of its own coordinates. */
  clipsAway(id: number, point: Point): boolean {
    const { clippings } = this.data;
    if (!clippings.has(id)) return false;
    const { x, y, width, height, corner } = clippings.columns;
    const radius = Math.min(corner[id], width[id] / 2, height[id] / 2);
    return (
      width[id] * height[id] === 0 ||
      !withinCorners(point.x - x[id], point.y - y[id], width[id], height[id], radius)
    );
  }

  private inChild(id: number): boolean {
    const { x, y } = this.local;
    const { first, next } = this.data.shape;
    for (let child = first[id]; child !== 0; child = next[child]) {
      this.point.set(x, y);
      if (this.contains(child)) return true;
    }
    return false;
  }

  /** Whether the point is on the stroke from `from` to `to`, which scales with the shape, or within reach of it. */
  private nearChord(id: number): boolean {
    const { data, from, to, outerFrom, outerTo } = this;
    if (!this.isFlat(id) && distanceToSegment(this.local, from, to) <= data.style.lineWidth[id] / 2)
      return true;
    outOfShape(data, id, outerFrom.set(from.x, from.y));
    outOfShape(data, id, outerTo.set(to.x, to.y));
    return distanceToSegment(this.point, outerFrom, outerTo) <= HIT_REACH;
  }

  private nearArc(id: number): boolean {
    const { data, from, to } = this;
    const scale = Math.max(Math.abs(data.transform.scaleX[id]), Math.abs(data.transform.scaleY[id]));
    const sweep = sweepOf(data, id);
    const chords = chordsFor(
      (Math.max(data.shape.width[id], data.shape.height[id]) / 2) * scale,
      sweep,
      0.01,
    );
    pointAt(data, id, data.sweep.startAngle[id], to);
    for (let i = 1; i <= chords; i++) {
      from.set(to.x, to.y);
      pointAt(data, id, data.sweep.startAngle[id] + (sweep * i) / chords, to);
      if (this.nearChord(id)) return true;
    }
    return false;
  }
}
