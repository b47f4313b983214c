// Cuts an outline of x, y pairs into convex pieces of four vertices each, which cover its inside and all its edges.
import { MAX_WORK, tryTrapezoids } from '../math/polygon.js';

/** Below this much work the direction of the cuts is not worth choosing. */
const LITTLE_WORK = 2000;

const transposed = (points: ArrayLike<number>): number[] => Array.from(points, (_, i) => points[i ^ 1]);

/** Gives `undefined` for an outline that is too tangled. */
export function cutOutline(points: ArrayLike<number>): number[] | undefined {
  const across = workOf(points);
  if (across <= LITTLE_WORK) return cutAcross(points);
  // A level line meets a terrain's edges thousands of times, and an upright one twice.
  const turned = transposed(points);
  const down = workOf(turned);
  const cut = down < across && down <= MAX_WORK ? cutAcross(turned) : undefined;
  return cut ? transposed(cut) : across <= MAX_WORK ? cutAcross(points) : undefined;
}

/** Each edge as a piece with no area. */
export function edgesOf(points: ArrayLike<number>): number[] {
  const out: number[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const j = (i + 2) % points.length;
    out.push(points[i], points[i + 1], points[j], points[j + 1]);
    out.push(points[j], points[j + 1], points[i], points[i + 1]);
  }
  return out;
}

function cutAcross(points: ArrayLike<number>): number[] | undefined {
  return tryTrapezoids(points)?.concat(levelSpikes(points));
}

/** How many times level cuts through the vertices meet an edge. */
function workOf(points: ArrayLike<number>): number {
  const ys = Array.from({ length: points.length / 2 }, (_, i) => points[i * 2 + 1]);
  const ranks = new Map([...new Set(ys)].sort((a, b) => a - b).map((y, rank) => [y, rank]));
  const rankOf = (i: number): number => ranks.get(ys[i % ys.length]) as number;
  return ys.reduce((sum, _, i) => sum + Math.abs(rankOf(i + 1) - rankOf(i)), 0);
}

/** Where level edges lie on each other, there may be no inside above or below, and so no trapezoid. */
function levelSpikes(points: ArrayLike<number>): number[] {
  const level: { y: number; left: number; right: number }[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const j = (i + 2) % points.length;
    if (points[i + 1] !== points[j + 1] || points[i] === points[j]) continue;
    level.push({
      y: points[i + 1],
      left: Math.min(points[i], points[j]),
      right: Math.max(points[i], points[j]),
    });
  }
  level.sort((a, b) => a.y - b.y || a.left - b.left || a.right - b.right);
  const out: number[] = [];
  let reached = -Infinity;
  level.forEach(({ y, left, right }, i) => {
    if (y !== level[i - 1]?.y) reached = -Infinity;
    const end = Math.min(reached, right);
    if (end > left) out.push(left, y, end, y, end, y, left, y);
    reached = Math.max(reached, right);
  });
  return out;
}
