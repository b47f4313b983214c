// An affine map is six numbers in a Float64Array: (x, y) goes to (a x + c y + e, b x + d y + f).
// They are passed in arrays, with an offset, because a double passed to a function may be boxed.
import type { ShapeData } from '../components/shape-data.js';
import { ROOT } from '../components/shape.js';
import { cosDeg, cosSinDeg, sinDeg } from '../math/trig.js';
import type { Point } from '../math/types.js';

/** The most groups that may hold one shape. */
export const MAX_NESTING = 64;

/** Room for a matrix at every level of nesting. */
export const matrixStack = (): Float64Array => new Float64Array(6 * (MAX_NESTING + 4));

/** Writes the shape's scale and rotation to `m` at `at`. */
export function linearOf({ transform }: ShapeData, id: number, m: Float64Array, at: number): void {
  const turned = transform.angle[id] !== 0;
  if (turned) cosSinDeg(transform.angle, id, m, at);
  const cos = turned ? m[at] : 1;
  const sin = turned ? m[at + 1] : 0;
  m[at] = cos * transform.scaleX[id];
  m[at + 1] = 0 - sin * transform.scaleX[id];
  m[at + 2] = sin * transform.scaleY[id];
  m[at + 3] = cos * transform.scaleY[id];
}

/** Completes a linear map so that it takes the shape's pivot to the origin. */
export function aboutPivot({ shape }: ShapeData, id: number, m: Float64Array, at: number): void {
  m[at + 4] = 0 - (m[at] * shape.pivotX[id] + m[at + 2] * shape.pivotY[id]);
  m[at + 5] = 0 - (m[at + 1] * shape.pivotX[id] + m[at + 3] * shape.pivotY[id]);
}

/** Writes the map from the shape's own coordinates to its parent's. */
export function matrixOf(data: ShapeData, id: number, m: Float64Array, at: number): void {
  linearOf(data, id, m, at);
  aboutPivot(data, id, m, at);
  m[at + 4] += data.transform.x[id];
  m[at + 5] += data.transform.y[id];
}

/** Replaces the map at `at` by itself followed by the one at `outer`. */
export function compose(m: Float64Array, outer: number, at: number): void {
  for (let i = 0; i < 6; i += 2) {
    const x = m[at + i];
    const y = m[at + i + 1];
    m[at + i] = m[outer] * x + m[outer + 2] * y;
    m[at + i + 1] = m[outer + 1] * x + m[outer + 3] * y;
  }
  m[at + 4] += m[outer + 4];
  m[at + 5] += m[outer + 5];
}

export const keepsCircles = (m: Float64Array, at: number): boolean =>
  (m[at] === m[at + 3] && m[at + 1] === -m[at + 2]) || (m[at] === -m[at + 3] && m[at + 1] === m[at + 2]);

/** At least as much as the map stretches anything, and exactly that when it does not shear. */
export function stretchOf(m: Float64Array, at: number): number {
  const across = m[at] * m[at] + m[at + 1] * m[at + 1];
  const down = m[at + 2] * m[at + 2] + m[at + 3] * m[at + 3];
  return Math.sqrt(Math.max(across, down) + Math.abs(m[at] * m[at + 2] + m[at + 1] * m[at + 3]));
}

/** Turns a displacement in the parent's coordinates into the shape's own. An axis scaled to nothing gives 0. */
export function untransform({ transform }: ShapeData, id: number, point: Point): void {
  const angle = transform.angle[id];
  if (angle !== 0) {
    const cos = cosDeg(angle);
    const sin = sinDeg(angle);
    const { x, y } = point;
    point.x = x * cos - y * sin;
    point.y = x * sin + y * cos;
  }
  point.x = transform.scaleX[id] === 0 ? 0 : point.x / transform.scaleX[id];
  point.y = transform.scaleY[id] === 0 ? 0 : point.y / transform.scaleY[id];
}

/** Turns a displacement in the shape's own coordinates into its parent's. */
export function transformed({ transform }: ShapeData, id: number, point: Point): void {
  const x = point.x * transform.scaleX[id];
  const y = point.y * transform.scaleY[id];
  const cos = cosDeg(transform.angle[id]);
  const sin = sinDeg(transform.angle[id]);
  point.x = x * cos + y * sin;
  point.y = y * cos - x * sin;
}

/** Moves `point` from the parent's coordinates into the shape's own. */
export function intoShape(data: ShapeData, id: number, point: Point): void {
  point.x -= data.transform.x[id];
  point.y -= data.transform.y[id];
  untransform(data, id, point);
  point.x += data.shape.pivotX[id];
  point.y += data.shape.pivotY[id];
}

/** Moves `point` from the shape's own coordinates into its parent's. */
export function outOfShape(data: ShapeData, id: number, point: Point): void {
  point.x -= data.shape.pivotX[id];
  point.y -= data.shape.pivotY[id];
  transformed(data, id, point);
  point.x += data.transform.x[id];
  point.y += data.transform.y[id];
}

/** Moves `point` from world coordinates into those of the shape's parent. */
export function intoParent(data: ShapeData, id: number, point: Point): void {
  const parent = data.shape.parent[id];
  if (parent === ROOT) return;
  intoParent(data, parent, point);
  intoShape(data, parent, point);
}

/** Sets `point` to the shape's location in world coordinates. */
export function locate(data: ShapeData, id: number, point: Point): void {
  point.x = data.transform.x[id];
  point.y = data.transform.y[id];
  for (let at = data.shape.parent[id]; at !== ROOT; at = data.shape.parent[at]) outOfShape(data, at, point);
}

/** Sets `factor` to the share of the camera's motion that the shape is seen to make: its own times its groups'. */
export function parallaxOf({ parallaxes, shape }: ShapeData, id: number, factor: Point): void {
  factor.x = factor.y = 1;
  for (let at = id; at !== ROOT && parallaxes.count > 0; at = shape.parent[at]) {
    if (!parallaxes.has(at)) continue;
    factor.x *= parallaxes.columns.x[at];
    factor.y *= parallaxes.columns.y[at];
  }
}

/** A point to work in. It starts with fractions, so that its fields are stored as doubles from the first. */
export class Scratch implements Point {
  x = 0.5;
  y = 0.5;

  set(x: number, y: number): this {
    this.x = x;
    this.y = y;
    return this;
  }
}
