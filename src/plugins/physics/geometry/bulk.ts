// Rapier leaves a rounded rect's border out of its mass, and would count welded pieces twice. So we weigh bodies.
import type { Piece } from 'escapement';
import { boxOf, edgesOf } from './convex.js';
import type { Box } from './convex.js';
import { thickened } from './parts.js';

/** What a body is made of, in its own coordinates. */
export interface Bulk {
  readonly pieces: readonly Piece[];
  readonly area: number;
  /** Its centre of mass. */
  readonly x: number;
  readonly y: number;
  /** Its moment of inertia about that, for each unit of mass. */
  readonly spread: number;
  /** It lies within `radius` of this box. */
  readonly box: Box;
  readonly radius: number;
  /** How far it reaches from its anchor, at most. */
  readonly reach: number;
}

class Moments {
  area = 0;
  x = 0;
  y = 0;
  square = 0;

  /** A region of this area, with its centre at x, y and this `spread` about that. */
  add(area: number, x: number, y: number, spread: number): void {
    const total = this.area + area;
    if (!(area > 0)) return;
    const [dx, dy] = [x - this.x, y - this.y];
    this.square += area * spread + ((dx * dx + dy * dy) * area * this.area) / total;
    this.x += (dx * area) / total;
    this.y += (dy * area) / total;
    this.area = total;
  }

  addPiece({ points, radius }: Piece): void {
    const [x, y] = points;
    const disc = Math.PI * radius * radius;
    if (points.length === 2) return this.add(disc, x, y, (radius * radius) / 2);
    for (let i = 4; i < points.length; i += 2) {
      const [ax, ay, bx, by] = [points[i - 2] - x, points[i - 1] - y, points[i] - x, points[i + 1] - y];
      const spread = (ax * ax + ay * ay + bx * bx + by * by - ax * bx - ay * by) / 18;
      this.add((ax * by - ay * bx) / 2, x + (ax + bx) / 3, y + (ay + by) / 3, spread);
    }
    const edges = radius > 0 ? edgesOf(points) : [];
    edges.forEach(({ x, y, dx, dy, length }, i) => {
      const [atX, atY] = [x + (dx * length + dy * radius) / 2, y + (dy * length - dx * radius) / 2];
      this.add(length * radius, atX, atY, (length * length + radius * radius) / 12);
      // Only rectangles and lines are rounded, so each corner is a quarter or a half of a disc.
      const before = edges[(i || edges.length) - 1];
      const out = (4 * radius) / (3 * Math.PI) / (edges.length === 2 ? 2 : 1);
      const [outX, outY] = [(before.dx - dx) * out, (before.dy - dy) * out];
      this.add(disc / edges.length, x + outX, y + outY, (radius * radius) / 2 - outX * outX - outY * outY);
    });
  }
}

export function bulkOf(given: readonly Piece[]): Bulk {
  const pieces = given.map(thickened);
  // Slivers and lines weigh nothing beside what has a width of its own.
  const wide = pieces.filter(({ points }, i) => points.length > 4 || given[i].radius > 0);
  const moments = new Moments();
  for (const piece of wide.length > 0 ? wide : pieces) moments.addPiece(piece);
  const { area, x, y, square } = moments;
  const radius = pieces.length === 1 ? pieces[0].radius : 0;
  const corners = pieces.flatMap((piece) => boxOf(piece.points, piece.radius - radius));
  const box = boxOf(corners.length > 0 ? corners : [0, 0]);
  const [across, down] = [Math.max(-box[0], box[2]), Math.max(-box[1], box[3])];
  const reach = Math.sqrt(across * across + down * down) + radius;
  return { pieces, area, x, y, spread: area > 0 ? square / area : 0, box, radius, reach };
}
