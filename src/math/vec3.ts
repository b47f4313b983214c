// The public `vec3` namespace. Every function leaves its arguments alone, and takes mesh points too.
import { expected } from '../errors/check.js';
import type { Random } from './random.js';
import type { Point, Vec3 } from './types.js';

/** A new vector. */
export const of = (x = 0, y = 0, z = 0): Vec3 => ({ x, y, z });
/** a + b. */
export const add = (a: Vec3, b: Vec3): Vec3 => of(a.x + b.x, a.y + b.y, a.z + b.z);
/** a − b. */
export const subtract = (a: Vec3, b: Vec3): Vec3 => of(a.x - b.x, a.y - b.y, a.z - b.z);
/** `a` times a number. */
export const scale = (a: Vec3, factor: number): Vec3 => of(a.x * factor, a.y * factor, a.z * factor);
/** The product of `a` and `b`, axis by axis. */
export const multiply = (a: Vec3, b: Vec3): Vec3 => of(a.x * b.x, a.y * b.y, a.z * b.z);

/** `a` over a number, which must not be zero. */
export function divide(a: Vec3, divisor: number): Vec3 {
  if (divisor === 0) expected('vec3.divide', 'the divisor', 'other than zero', divisor);
  return of(a.x / divisor, a.y / divisor, a.z / divisor);
}

/** The dot product. */
export const dot = (a: Vec3, b: Vec3): number => a.x * b.x + a.y * b.y + a.z * b.z;
/** The cross product. */
export const cross = (a: Vec3, b: Vec3): Vec3 =>
  of(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
/** The magnitude. */
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
/** The distance between two points. */
export const distance = (a: Vec3, b: Vec3): number => length(subtract(a, b));
/** The square of the distance, which is cheaper where only the order matters. */
export const distanceSquared = (a: Vec3, b: Vec3): number => dot(subtract(a, b), subtract(a, b));
/** The vector of length 1 in the same direction. The zero vector stays zero. */
export const normalize = (a: Vec3): Vec3 => divide(a, length(a) || 1);
/** Whether every coordinate is zero. */
export const isZero = (a: Vec3): boolean => a.x === 0 && a.y === 0 && a.z === 0;

/** Whether no coordinate differs by more than `tolerance`. */
export const equals = (a: Vec3, b: Vec3, tolerance = 0): boolean =>
  Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y), Math.abs(a.z - b.z)) <= tolerance;

/** A point in the box from `low` to `high`, drawn from `generator`: usually `game.random`. */
export const random = (generator: Random, low: Vec3, high: Vec3): Vec3 =>
  of(generator.float(low.x, high.x), generator.float(low.y, high.y), generator.float(low.z, high.z));

/** Folds vectors into one, such as `reduce(vectors, add)`. None give the zero vector. */
export const reduce = (vectors: readonly Vec3[], combine: (a: Vec3, b: Vec3) => Vec3): Vec3 =>
  vectors.length === 0 ? of() : vectors.reduce((a, b) => combine(a, b));

/** The vector as `(x, y, z)`. */
export const format = (a: Vec3): string => `(${a.x}, ${a.y}, ${a.z})`;

/** Whether three points, in the plane or in space, lie within `tolerance` of one straight line. */
export function collinear(a: Point | Vec3, b: Point | Vec3, c: Point | Vec3, tolerance = 1e-9): boolean {
  const [p, q, r] = [a, b, c].map((point) => of(point.x, point.y, (point as Partial<Vec3>).z));
  const longest = Math.max(distance(p, q), distance(q, r), distance(r, p));
  return length(cross(subtract(q, p), subtract(r, p))) <= tolerance * longest;
}
