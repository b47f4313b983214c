// The public `vec2` namespace. Every function leaves its arguments alone, and takes whatever has an `x` and a `y`.
import { expected } from '../errors/check.js';
import { atan2Deg } from './inverse-trig.js';
import { cosDeg, sinDeg } from './trig.js';
import type { Point } from './types.js';

/** A new vector. */
export const of = (x = 0, y = 0): Point => ({ x, y });
/** a + b. */
export const add = (a: Point, b: Point): Point => of(a.x + b.x, a.y + b.y);
/** a − b. */
export const subtract = (a: Point, b: Point): Point => of(a.x - b.x, a.y - b.y);
/** `a` times a number. */
export const scale = (a: Point, factor: number): Point => of(a.x * factor, a.y * factor);
/** The product of `a` and `b`, axis by axis. */
export const multiply = (a: Point, b: Point): Point => of(a.x * b.x, a.y * b.y);

/** `a` over a number, which must not be zero. */
export function divide(a: Point, divisor: number): Point {
  if (divisor === 0) expected('vec2.divide', 'the divisor', 'other than zero', divisor);
  return of(a.x / divisor, a.y / divisor);
}

/** The dot product. */
export const dot = (a: Point, b: Point): number => a.x * b.x + a.y * b.y;
/** The cross product: positive where `b` lies clockwise from `a` on screen. */
export const cross = (a: Point, b: Point): number => a.x * b.y - a.y * b.x;
/** The magnitude. */
export const length = (a: Point): number => Math.sqrt(dot(a, a));
/** The distance between two points. */
export const distance = (a: Point, b: Point): number => length(subtract(a, b));
/** The square of the distance, which is cheaper where only the order matters. */
export const distanceSquared = (a: Point, b: Point): number => dot(subtract(a, b), subtract(a, b));
/** The vector of length 1 in the same direction. The zero vector stays zero. */
export const normalize = (a: Point): Point => divide(a, length(a) || 1);
/** The same vector, shortened to `most` if it is longer. */
export const limit = (a: Point, most: number): Point => scale(a, length(a) > most ? most / length(a) : 1);
/** The point a fraction `t` of the way from `a` to `b`. */
export const lerp = (a: Point, b: Point, t: number): Point => add(a, scale(subtract(b, a), t));

/** The point `step` from `from` towards `to`, or `to` if that is nearer. */
export const towards = (from: Point, to: Point, step: number): Point =>
  distance(from, to) <= step ? of(to.x, to.y) : add(from, scale(normalize(subtract(to, from)), step));

/** Its direction in degrees, counter-clockwise on screen from the right, as a shape's `angle` is. */
export const angle = (a: Point): number => atan2Deg(0 - a.y, a.x);
/** The vector of that length and direction. */
export const polar = (size: number, degrees: number): Point => rotate(of(size), degrees);

/** Turned counter-clockwise on screen. */
export function rotate(a: Point, degrees: number): Point {
  const [cos, sin] = [cosDeg(degrees), sinDeg(degrees)];
  return of(a.x * cos + a.y * sin + 0, a.y * cos - a.x * sin + 0);
}

/** As it bounces off a surface with this unit normal. */
export const reflect = (a: Point, normal: Point): Point => subtract(a, scale(normal, 2 * dot(a, normal)));
/** Whether both coordinates are zero. */
export const isZero = (a: Point): boolean => a.x === 0 && a.y === 0;

/** Whether neither coordinate differs by more than `tolerance`. */
export const equals = (a: Point, b: Point, tolerance = 0): boolean =>
  Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) <= tolerance;

/** The vector as `(x, y)`. */
export const format = (a: Point): string => `(${a.x}, ${a.y})`;
