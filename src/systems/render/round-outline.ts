import { isConvex } from '../../math/polygon.js';

/** The middle of an outline's vertices, and the distance from there to its nearest edge. */
export interface Hub {
  readonly x: number;
  readonly y: number;
  readonly inradius: number;
}

/** The hub of an outline that is convex, and round enough to be drawn as triangles from there. */
export function hubOf(points: ArrayLike<number>, start: number, end: number): Hub | undefined {
  const count = (end - start) / 2;
  if (count < 3 || (count > 3 && !isConvex(points, start, end))) return undefined;
  let x = 0;
  let y = 0;
  for (let i = start; i < end; i += 2) {
    x += points[i] / count;
    y += points[i + 1] / count;
  }
  let inradius = Infinity;
  let farthest = 0;
  for (let i = start, j = end - 2; i < end; j = i, i += 2) {
    const dx = points[i] - points[j];
    const dy = points[i + 1] - points[j + 1];
    if (dx !== 0 || dy !== 0)
      inradius = Math.min(
        inradius,
        Math.abs(dx * (y - points[j + 1]) - dy * (x - points[j])) / Math.sqrt(dx * dx + dy * dy),
      );
    farthest = Math.max(farthest, Math.abs(points[i] - x), Math.abs(points[i + 1] - y));
  }
  return farthest < inradius * 4 ? { x, y, inradius } : undefined;
}
