import { math } from 'escapement';
import type { Piece } from 'escapement';
import { FARTHEST } from './units.js';

/** A line with no width weighs as if it had this radius. */
const THIN = 0.25;
/** Rapier takes a far smaller mass or inertia for none at all, and then the body cannot be moved. */
const LEAST = 1e-9;

/** How a body's area is spread: its centre from the anchor, and its mean squared distance from that. */
export interface Spread {
  readonly area: number;
  readonly x: number;
  readonly y: number;
  readonly gyration: number;
}

/** The sums of area, of area times place, and of area times squared distance from 0, 0. */
class Moments {
  area = 0;
  x = 0;
  y = 0;
  square = 0;

  /** Adds a part, given its centre and its mean squared distance from that. */
  add(area: number, x: number, y: number, gyration: number): void {
    this.area += area;
    this.x += area * x;
    this.y += area * y;
    this.square += area * (gyration + x * x + y * y);
  }

  /** Adds a fan of triangles, and returns 1 or -1 for the way round that the points go. */
  addPolygon(points: readonly number[]): number {
    let signed = 0;
    for (let i = 2; i + 2 < points.length; i += 2) {
      const [ax, ay] = [points[i] - points[0], points[i + 1] - points[1]];
      const [bx, by] = [points[i + 2] - points[0], points[i + 3] - points[1]];
      const area = (ax * by - ay * bx) / 2;
      const gyration = (ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by) / 18;
      this.add(Math.abs(area), points[0] + (ax + bx) / 3, points[1] + (ay + by) / 3, gyration);
      signed += area;
    }
    return signed < 0 ? -1 : 1;
  }

  /** Adds a strip along each edge, and a sector at each corner. */
  addBorder(points: readonly number[], radius: number, way: number): void {
    const edgeFrom = (i: number): number[] => {
      const [from, to] = [i % points.length, (i + 2) % points.length];
      const [dx, dy] = [points[to] - points[from], points[to + 1] - points[from + 1]];
      const length = Math.sqrt(dx * dx + dy * dy);
      return [points[to], points[to + 1], dx / length || 0, dy / length || 0, length];
    };
    for (let i = 0; i < points.length; i += 2) {
      const [x, y, dx, dy, length] = edgeFrom(i);
      const [, , nextX, nextY] = edgeFrom(i + 2);
      const [outX, outY] = [dy * way * radius - dx * length, -dx * way * radius - dy * length];
      this.add(length * radius, x + outX / 2, y + outY / 2, (length * length + radius * radius) / 12);
      const turn = math.atan2(Math.abs(dx * nextY - dy * nextX), dx * nextX + dy * nextY);
      if (turn === 0) continue;
      const reach = (2 * radius) / (3 * turn);
      const [cx, cy] = [(dx - nextX) * reach, (dy - nextY) * reach];
      this.add((radius * radius * turn) / 2, x + cx, y + cy, (radius * radius) / 2 - cx * cx - cy * cy);
    }
  }
}

/** Rapier's own sums leave out rounded borders, and cannot be had before the body's first step. */
export function spreadOf(pieces: readonly Piece[]): Spread {
  const sums = new Moments();
  for (const { points, radius } of pieces) {
    if (!(radius <= FARTHEST && points.every((value) => Math.abs(value) <= FARTHEST))) continue;
    const border = points.length === 4 ? Math.max(radius, THIN) : radius;
    const way = sums.addPolygon(points);
    if (points.length === 2) sums.add(Math.PI * radius * radius, points[0], points[1], (radius * radius) / 2);
    else if (border > 0) sums.addBorder(points, border, way);
  }
  const { area } = sums;
  if (!(area > LEAST)) return { area: 1, x: 0, y: 0, gyration: 1 };
  const [x, y] = [sums.x / area, sums.y / area];
  return { area, x, y, gyration: Math.max(sums.square / area - x * x - y * y, LEAST) };
}

/** From a `Body`'s fields. */
export const massFrom = ({ area }: Spread, mass: number, density: number): number =>
  Math.max(mass > 0 ? mass : density * area, LEAST);
