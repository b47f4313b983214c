// From a convex piece to Rapier's shapes. Rapier drops a polygon's corners of under 1.5 degrees without mending the
// edges, and refuses one that has fewer than three left, so it is given only polygons that need no such care.
import type { Piece } from 'escapement';
import { math } from 'escapement';
import type { Rapier, RapierShape } from '../rapier.js';
import {
  boxOf,
  cosineOf,
  depthsOf,
  edgeFrom,
  edgesOf,
  oriented,
  signedArea,
  sineOf,
  spineOf,
} from './convex.js';
import type { Edge, Points } from './convex.js';

/** A shape with its place in a body. */
export interface Part {
  readonly shape: RapierShape;
  readonly x: number;
  readonly y: number;
  readonly turn: number;
}

/** What has no width gets this radius, so that it meets other lines. */
const THIN = 0.25;
/** Nothing is smaller than a ball of this radius, and no finer detail is kept. */
const LEAST = 0.01;
/** The sine of 1.7 degrees. */
const GENTLEST = 0.0297;

const isCorner = (a: Edge, b: Edge): boolean => sineOf(a, b) > (cosineOf(a, b) > 0 ? GENTLEST : 0);

/** The piece as Rapier can have it: a polygon with some width, or else a line or a point with some radius. */
function thickened({ points: given, radius }: Piece): Piece {
  const points = oriented(given);
  const { x, y, dx, dy, length } = spineOf(points);
  if (length < LEAST) return { points: [x, y], radius: Math.max(radius, LEAST) };
  if (signedArea(points) > length * Math.max(LEAST / 4, length * 1e-7)) return { points, radius };
  const ends = [x, y, x + dx * length, y + dy * length];
  return { points: ends, radius: radius > 0 ? Math.max(radius, LEAST) : Math.min(THIN, length) };
}

/** Leaves out the vertices that make next to no difference. */
function simplified(points: Points): Points {
  const ring = [...points, points[0], points[1]];
  const kept = [points[0], points[1]];
  for (let i = 2, from = 0; i < points.length; i += 2) {
    const shortcut = edgeFrom(ring[from], ring[from + 1], ring[i + 2], ring[i + 3]);
    const skipped = ring.slice(from + 2, i + 2);
    const [least, most] = depthsOf(shortcut, skipped);
    const beyond =
      edgeFrom(ring[from], ring[from + 1], ring[i], ring[i + 1]).length > shortcut.length + LEAST;
    if (least > -2 * LEAST && most < 2 * LEAST && !beyond) continue;
    kept.push(ring[i], ring[i + 1]);
    from = i;
  }
  return kept.length < 6 ? points : kept;
}

/** The index of a vertex that Rapier would not take, or -1. */
function flawOf(points: Points): number {
  const edges = edgesOf(points);
  if (edges.length * 2 < points.length) return 0;
  return edges.findIndex((edge, i) => !isCorner(edges[(i || edges.length) - 1], edge));
}

/** Whether Rapier can have a convex polygon in one part. */
export const staysWhole = (points: Points): boolean => flawOf(points) < 0 || flawOf(simplified(points)) < 0;

function rectangleOf(rapier: Rapier, points: Points, radius: number): Part | undefined {
  if (points.length !== 8) return undefined;
  const edges = edgesOf(points);
  if (edges.length < 4 || edges.some((edge, i) => Math.abs(cosineOf(edge, edges[(i + 1) % 4])) > 1e-9))
    return undefined;
  // The side that is nearest to level is its width, so that an upright one needs no turn.
  const first = edges.findIndex(({ dx, dy }) => dx >= Math.abs(dy) - 1e-6);
  const [across, down] = [edges[first].length / 2, edges[(first + 1) % 4].length / 2];
  return {
    shape: radius > 0 ? new rapier.RoundCuboid(across, down, radius) : new rapier.Cuboid(across, down),
    x: (points[0] + points[4]) / 2,
    y: (points[1] + points[5]) / 2,
    turn: math.atan2(edges[first].dy, edges[first].dx),
  };
}

function addPolygon(rapier: Rapier, given: Points, radius: number, parts: Part[]): void {
  const points = flawOf(given) < 0 ? given : simplified(given);
  const box = boxOf(points);
  const middle = [Math.fround((box[0] + box[2]) / 2), Math.fround((box[1] + box[3]) / 2)];
  const local = points.map((value, i) => Math.fround(value - middle[i & 1]));
  const place = { x: middle[0], y: middle[1], turn: 0 };
  const flaw = flawOf(local);
  if (flaw < 0) {
    const vertices = new Float32Array(local);
    const shape =
      radius > 0
        ? new rapier.RoundConvexPolygon(vertices, radius, true)
        : new rapier.ConvexPolygon(vertices, true);
    parts.push({ shape, ...place });
  } else if (points.length > 6) {
    const ring = [...points.slice(flaw * 2), ...points.slice(0, flaw * 2 + 2)];
    const half = (points.length >> 2) * 2;
    for (const side of [ring.slice(0, half + 2), ring.slice(half)])
      if (thickened({ points: side, radius }).points.length > 4) addPolygon(rapier, side, radius, parts);
  } else if (edgesOf(local).length === 3 && signedArea(local) > 0) {
    const [a, b, c] = [0, 2, 4].map((i) => ({ x: local[i], y: local[i + 1] }));
    parts.push({ shape: new rapier.Triangle(a, b, c), ...place });
  }
}

export function partsOf(rapier: Rapier, piece: Piece): Part[] {
  const { points, radius } = thickened(piece);
  if (points.length === 2) return [{ shape: new rapier.Ball(radius), x: points[0], y: points[1], turn: 0 }];
  const parts: Part[] = [];
  if (points.length > 4) {
    const rectangle = rectangleOf(rapier, points, radius);
    if (rectangle) return [rectangle];
    addPolygon(rapier, points, radius, parts);
    if (parts.length > 0) return parts;
  }
  const { x, y, dx, dy, length } = spineOf(points);
  const half = length / 2;
  // Rapier's capsule stands upright.
  const shape = new rapier.Capsule(half, radius || LEAST);
  return [{ shape, x: x + dx * half, y: y + dy * half, turn: math.atan2(-dx, dy) }];
}
