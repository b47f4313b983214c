// Facts about an outline of x, y pairs that lies in `points` from `start` up to `end`.
import { fail } from '../errors/error.js';

/** Twice the signed area: positive when the outline runs clockwise on screen. */
export function doubleArea(points: ArrayLike<number>, start: number, end: number): number {
  let sum = 0;
  const x = points[start];
  const y = points[start + 1];
  for (let i = start + 2; i + 2 < end; i += 2) {
    sum += (points[i] - x) * (points[i + 3] - y) - (points[i + 2] - x) * (points[i + 1] - y);
  }
  return sum;
}

/** Whether it always turns the same way, and goes round only once. */
export function isConvex(points: ArrayLike<number>, start: number, end: number): boolean {
  const length = end - start;
  let turns = 0;
  let reversals = 0;
  let heading = 0;
  let lastX = 0;
  let lastY = 0;
  // Twice round, so that the first corner is seen too.
  for (let i = 0; i < length * 2; i += 2) {
    const dx = points[start + ((i + 2) % length)] - points[start + (i % length)];
    const dy = points[start + ((i + 3) % length)] - points[start + ((i + 1) % length)];
    if (dx === 0 && dy === 0) continue;
    const cross = lastX * dy - lastY * dx;
    if (cross !== 0) turns |= cross > 0 ? 1 : 2;
    else if (lastX * dx + lastY * dy < 0) return false;
    if (dx * heading < 0 && i >= length) reversals++;
    if (dx !== 0) heading = Math.sign(dx);
    lastX = dx;
    lastY = dy;
  }
  return turns !== 3 && reversals <= 2;
}

interface Edge {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
  readonly index: number;
}

/** The edges, each pointing down, sorted by their tops. */
function edgesDown(points: ArrayLike<number>): Edge[] {
  const edges: Edge[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const j = (i + 2) % points.length;
    const [a, b] = points[i + 1] <= points[j + 1] ? [i, j] : [j, i];
    edges.push({ x0: points[a], y0: points[a + 1], x1: points[b], y1: points[b + 1], index: i / 2 });
  }
  return edges.sort((a, b) => a.y0 - b.y0 || a.index - b.index);
}

const side = (edge: Edge, x: number, y: number): number =>
  Math.sign((edge.x1 - edge.x0) * (y - edge.y0) - (edge.y1 - edge.y0) * (x - edge.x0));

/** Whether no two edges meet but neighbours. An outline that would take long to check counts as not simple. */
export function isSimple(points: ArrayLike<number>): boolean {
  const edges = edgesDown(points).filter(({ x0, y0, x1, y1 }) => x0 !== x1 || y0 !== y1);
  const rank = new Map(
    edges
      .map(({ index }) => index)
      .sort((a, b) => a - b)
      .map((index, i) => [index, i]),
  );
  for (let i = 0, work = 0; i < edges.length; i++) {
    const a = edges[i];
    for (let j = i + 1; j < edges.length && edges[j].y0 <= a.y1; j++) {
      const b = edges[j];
      if (++work > 2e6) return false;
      if (Math.max(a.x0, a.x1) < Math.min(b.x0, b.x1) || Math.max(b.x0, b.x1) < Math.min(a.x0, a.x1))
        continue;
      const apart = Math.abs((rank.get(a.index) as number) - (rank.get(b.index) as number));
      if (apart === 1 || apart === edges.length - 1) continue;
      if (side(a, b.x0, b.y0) * side(a, b.x1, b.y1) <= 0 && side(b, a.x0, a.y0) * side(b, a.x1, a.y1) <= 0)
        return false;
    }
  }
  return true;
}

const xAt = ({ x0, y0, x1, y1 }: Edge, y: number): number =>
  y === y1 ? x1 : x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);

/** A height strictly inside the band at which two neighbouring edges cross, if there is one. */
function findCrossing(
  edges: readonly Edge[],
  top: number,
  bottom: number,
  slack: number,
): number | undefined {
  for (let i = 1; i < edges.length; i++) {
    const above = xAt(edges[i], top) - xAt(edges[i - 1], top);
    const below = xAt(edges[i], bottom) - xAt(edges[i - 1], bottom);
    if (Math.min(above, below) >= -slack) continue;
    const y = top + ((bottom - top) * above) / (above - below);
    if (y > top && y < bottom) return y;
  }
  return undefined;
}

/** How many times `trapezoids` may look at an edge. */
export const MAX_WORK = 5e6;

/**
 * Cuts the even-odd interior of any outline, self-crossing ones too, into trapezoids of eight numbers each.
 * It walks bands in which no edges end or cross; a trapezoid goes on for as long as its two edges stay paired.
 */
export function trapezoids(points: ArrayLike<number>): number[] {
  return (
    tryTrapezoids(points) ??
    fail(
      'limit',
      'collision',
      `a polygon of ${points.length / 2} vertices is too tangled to collide. Give it a simpler outline.`,
    )
  );
}

/** Like `trapezoids`, but gives `undefined` for an outline that takes too much work. */
export function tryTrapezoids(points: ArrayLike<number>): number[] | undefined {
  const edges = edgesDown(points).filter((edge) => edge.y0 < edge.y1);
  const heights = [...new Set(edges.flatMap((edge) => [edge.y0, edge.y1]))].sort((a, b) => b - a);
  const slack = edges.reduce((most, { x0, x1 }) => Math.max(most, Math.abs(x0), Math.abs(x1)), 0) * 1e-12;
  const out: number[] = [];
  const lastOf = new Map<Edge, { right: Edge; at: number }>();
  let active: Edge[] = [];
  for (let top = heights.pop() ?? 0, next = 0, work = 0; heights.length > 0;) {
    const bottom = heights[heights.length - 1];
    const middle = (top + bottom) / 2;
    while (next < edges.length && edges[next].y0 <= top) active.push(edges[next++]);
    active = active
      .filter((edge) => edge.y1 > top)
      .sort((a, b) => xAt(a, middle) - xAt(b, middle) || a.index - b.index);
    if ((work += active.length) > MAX_WORK) return undefined;
    const crossing = findCrossing(active, top, bottom, slack);
    if (crossing !== undefined) {
      heights.push(crossing);
      continue;
    }
    for (let i = 0; i < active.length; i += 2) {
      const [left, right] = [active[i], active[i + 1]];
      const last = lastOf.get(left);
      const at =
        last?.right === right && out[last.at + 5] === top
          ? last.at
          : out.push(xAt(left, top), top, xAt(right, top), top, 0, 0, 0, 0) - 8;
      out[at + 4] = xAt(right, bottom);
      out[at + 6] = xAt(left, bottom);
      out[at + 5] = out[at + 7] = bottom;
      lastOf.set(left, { right, at });
    }
    top = heights.pop() as number;
  }
  return out;
}
