// Convex polygons as x, y pairs. They run the way that makes their area positive, as Rapier wants.

export type Points = readonly number[];
/** Left, top, right and bottom. */
export type Box = readonly [number, number, number, number];

/** It starts at x, y, and dx, dy is of length 1. A polygon lies on the inner side of each of its edges. */
export interface Edge {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly length: number;
}

/** Places that are nearer than this are the same. */
export const SAME = 1e-3;

export function edgeFrom(x: number, y: number, toX: number, toY: number): Edge {
  const length = Math.sqrt((toX - x) * (toX - x) + (toY - y) * (toY - y));
  return { x, y, dx: (toX - x) / length, dy: (toY - y) / length, length };
}

export const endsOf = ({ x, y, dx, dy, length }: Edge): Points => [x, y, x + dx * length, y + dy * length];

export function partOf({ x, y, dx, dy }: Edge, from: number, to: number): Edge {
  return { x: x + dx * from, y: y + dy * from, dx, dy, length: to - from };
}

/** All but those so short that rounding decides their direction. */
export function edgesOf(points: Points): Edge[] {
  const edges: Edge[] = [];
  for (let i = 0; i < points.length; i += 2) {
    const next = (i + 2) % points.length;
    const edge = edgeFrom(points[i], points[i + 1], points[next], points[next + 1]);
    if (edge.length > 1e-6) edges.push(edge);
  }
  return edges;
}

/** How far a point is on the inner side of an edge's line. */
export const depthOf = (edge: Edge, x: number, y: number): number =>
  edge.dx * (y - edge.y) - edge.dy * (x - edge.x);

/** The least and the greatest depth of some points. */
export function depthsOf(edge: Edge, points: Points): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < points.length; i += 2) {
    const depth = depthOf(edge, points[i], points[i + 1]);
    least = Math.min(least, depth);
    most = Math.max(most, depth);
  }
  return [least, most];
}

/** The sine and the cosine of the turn from one edge to the next. The sine is positive at a convex corner. */
export const sineOf = (a: Edge, b: Edge): number => a.dx * b.dy - a.dy * b.dx;
export const cosineOf = (a: Edge, b: Edge): number => a.dx * b.dx + a.dy * b.dy;

/** The part of a polygon that is at least `inset` deep. */
export function clip(points: Points, edge: Edge, inset = 0): Points {
  const kept: number[] = [];
  for (let i = 0, k = points.length - 2; i < points.length; k = i, i += 2) {
    const before = depthOf(edge, points[k], points[k + 1]) - inset;
    const now = depthOf(edge, points[i], points[i + 1]) - inset;
    const share = before / (before - now);
    if (before * now < 0)
      kept.push(
        points[k] + (points[i] - points[k]) * share,
        points[k + 1] + (points[i + 1] - points[k + 1]) * share,
      );
    if (now >= 0) kept.push(points[i], points[i + 1]);
  }
  return kept;
}

/** From where to where an edge is at least `inset` deep in all the sides, if anywhere. */
export function spanWithin(edge: Edge, sides: readonly Edge[], inset: number): [number, number] | undefined {
  let from = 0;
  let to = edge.length;
  for (const side of sides) {
    const depth = depthOf(side, edge.x, edge.y) - inset;
    const rate = sineOf(side, edge);
    if (rate > 0) from = Math.max(from, -depth / rate);
    else if (rate < 0) to = Math.min(to, -depth / rate);
    if (from >= to || (rate === 0 && depth < 0)) return undefined;
  }
  return [from, to];
}

export function boxOf(points: Points, margin = 0): Box {
  const box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    box[i & 1] = Math.min(box[i & 1], points[i] - margin);
    box[2 + (i & 1)] = Math.max(box[2 + (i & 1)], points[i] + margin);
  }
  return box;
}

export const cornersOf = ([x0, y0, x1, y1]: Box): Points => [x0, y0, x1, y0, x1, y1, x0, y1];

export function signedArea(points: Points): number {
  const [x, y] = points;
  let twice = 0;
  for (let i = 4; i < points.length; i += 2)
    twice += (points[i - 2] - x) * (points[i + 1] - y) - (points[i] - x) * (points[i - 1] - y);
  return twice / 2;
}

export const oriented = (points: Points): Points =>
  signedArea(points) >= 0 ? points : points.map((_, i) => points[(points.length - 1 - i) ^ 1]);

/** The line between its extremes, along the longer side of its box. It has no direction if they are one point. */
export function spineOf(points: Points): Edge {
  const box = boxOf(points);
  const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
  const [from, to] = [box[axis], box[axis + 2]].map(
    (value) => points.findIndex((other, i) => (i & 1) === axis && other === value) - axis,
  );
  return edgeFrom(points[from], points[from + 1], points[to], points[to + 1]);
}
