// Measures of a body's pieces, from which a joint's defaults follow.
import { vec2 } from 'escapement';
import type { Piece, Point } from 'escapement';

export function cornersOf({ points }: Piece): Point[] {
  return Array.from({ length: points.length / 2 }, (_, i) => vec2.of(points[2 * i], points[2 * i + 1]));
}

/** The centre of their area. */
export function centerOf(pieces: readonly Piece[]): Point {
  let [sum, total] = [vec2.of(), 0];
  const weigh = (corners: Point[], area: number): void => {
    for (const corner of corners) sum = vec2.add(sum, vec2.scale(corner, area / corners.length));
    total += area;
  };
  for (const piece of pieces) {
    const corners = cornersOf(piece);
    const [first] = corners;
    // A line with no width still counts for a little.
    const radius = Math.max(piece.radius, 0.25);
    if (corners.length < 3)
      weigh(corners, radius * (Math.PI * radius + 2 * vec2.distance(first, corners[corners.length - 1])));
    for (let i = 2; i < corners.length; i++) {
      const twice = vec2.cross(vec2.subtract(corners[i - 1], first), vec2.subtract(corners[i], first));
      weigh([first, corners[i - 1], corners[i]], Math.abs(twice) / 2);
    }
  }
  return total > 0 ? vec2.divide(sum, total) : vec2.of();
}

/** How far they reach from a point. */
export function reachOf(pieces: readonly Piece[], from: Point): number {
  let reach = 0;
  for (const piece of pieces)
    for (const corner of cornersOf(piece))
      reach = Math.max(reach, vec2.distance(corner, from) + piece.radius);
  return reach;
}
