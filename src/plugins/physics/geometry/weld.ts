// Rapier collides with each convex piece by itself, and looks a little ahead. So what slides along a surface is stopped
// by the corner of the next piece, though that is flush with it. Welding fills the same region with pieces that
// overlap, and have no corner near the surface but those that it really has: a crust piece under each convex stretch
// of the surface, which runs on into the solid at both ends, and the original pieces, cut back, as a core.
import type { Piece } from 'escapement';
import type { BoxTree } from './box-tree.js';
import {
  boxOf,
  clip,
  cornersOf,
  cosineOf,
  depthOf,
  depthsOf,
  edgeFrom,
  edgesOf,
  endsOf,
  oriented,
  SAME,
  signedArea,
  sineOf,
  spanWithin,
  spineOf,
} from './convex.js';
import type { Edge, Points } from './convex.js';
import { treeOf, Union } from './surface.js';

/** How deep a corner must lie for Rapier not to see it, which looks 0.64 ahead. */
const BURIED = 1;
/** The sine and cosine of 2 degrees, which is little more than the gentlest corner that Rapier's polygons can have. */
const [RAMP, RAMP_COSINE] = [0.0348995, 0.9993908];
/** How far a crust piece reaches beyond its stretch: enough for such a ramp to be buried. */
const REACH = 40;
/** The most pieces, pairs of them that may touch, and pairs of edges within reach, that are worth the wait. */
const [MOST_PIECES, MOST_TOUCHING, MOST_NEAR] = [50_000, 300_000, 3_000_000];

const reversed = (edge: Edge): Edge => ({ ...edge, dx: -edge.dx, dy: -edge.dy });
const isSharp = (a: Edge, b: Edge): boolean => sineOf(a, b) > (cosineOf(a, b) > 0 ? RAMP : 0);

class Crust {
  readonly tree: BoxTree<Edge>;
  private readonly after = new Map<Edge, Edge>();
  private readonly before = new Map<Edge, Edge>();

  constructor(private readonly edges: readonly Edge[]) {
    this.tree = treeOf(edges);
    for (const edge of edges) {
      const [, , x, y] = endsOf(edge);
      const follows = (other: Edge): boolean =>
        other !== edge && !this.before.has(other) && Math.abs(other.x - x) + Math.abs(other.y - y) < 4 * SAME;
      // Where two corners touch, each keeps to its own.
      const [next] = this.tree
        .near(boxOf([x, y], 4 * SAME))
        .filter(follows)
        .sort((a, b) => sineOf(edge, b) - sineOf(edge, a));
      if (!next) continue;
      this.after.set(edge, next);
      this.before.set(next, edge);
    }
  }

  pieces(): Points[] {
    const waiting = new Set(this.edges);
    const pieces: Points[] = [];
    const starts = (edge: Edge): boolean => !this.before.has(edge) || !isSharp(this.before.get(edge)!, edge);
    // What is left after the stretches that have a start are convex loops.
    for (const first of [...this.edges.filter(starts), ...this.edges]) {
      const stretch: Edge[] = [];
      for (let at = first as Edge | undefined; at && (at === first || !starts(at)); at = this.after.get(at)) {
        if (!waiting.delete(at)) break;
        stretch.push(at);
      }
      if (stretch.length > 0) this.cover(stretch, pieces);
    }
    return pieces;
  }

  /** Adds a piece for a stretch, or for each part of it if the hull of the whole is not solid. */
  private cover(stretch: readonly Edge[], pieces: Points[]): void {
    const hull = [...stretch.flatMap(({ x, y }) => [x, y]), ...endsOf(stretch[stretch.length - 1]).slice(2)];
    const chord = edgeFrom(hull[hull.length - 2], hull[hull.length - 1], hull[0], hull[1]);
    const sides = chord.length > 4 * SAME ? [...stretch, chord] : stretch;
    const others = this.tree.near(boxOf(hull, REACH + BURIED)).filter((edge) => !stretch.includes(edge));
    const isSolid =
      stretch.length === 1 ||
      (sides.every((side) => depthsOf(side, hull)[0] > -4 * SAME) &&
        !others.some((edge) => spanWithin(edge, sides, 4 * SAME)));
    if (isSolid) return void pieces.push(this.grow(stretch, hull, sides, others));
    this.cover(stretch.slice(0, stretch.length >> 1), pieces);
    this.cover(stretch.slice(stretch.length >> 1), pieces);
  }

  /** A convex piece that holds the hull, and keeps clear of the rest of the surface. */
  private grow(stretch: readonly Edge[], hull: Points, sides: readonly Edge[], others: Edge[]): Points {
    let piece = cornersOf(boxOf(hull, REACH));
    for (const edge of stretch) piece = clip(piece, edge);
    const [first, last] = [stretch[0], stretch[stretch.length - 1]];
    const [previous, next] = [this.before.get(first), this.after.get(last)];
    if (previous && previous !== last) piece = ramp(piece, hull, first, previous, -1);
    if (next && next !== first) piece = ramp(piece, hull, last, next, 1);
    let edges = edgesOf(piece);
    for (const edge of others) {
      if (!spanWithin(edge, edges, -BURIED)) continue;
      const ends = endsOf(edge);
      if (stretch.some((own) => depthsOf(own, ends)[1] < 4 * SAME)) continue;
      const [clearance] = depthsOf(edge, hull);
      if (clearance > 4 * SAME) piece = clip(piece, edge, Math.min(BURIED, clearance / 2));
      else if (spanWithin(edge, edges, 4 * SAME)) piece = keepApart(piece, hull, sides, edge);
      else continue;
      edges = edgesOf(piece);
    }
    return piece;
  }
}

/** Where the surface goes on, nearly straight or round a corner, the piece dips gently away under it. */
function ramp(piece: Points, hull: Points, own: Edge, neighbor: Edge, way: number): Points {
  const turn = way * sineOf(own, neighbor);
  if (turn < (cosineOf(own, neighbor) > 0 ? -RAMP : 0)) return piece;
  const { dx, dy } = turn > 0 ? neighbor : own;
  const [x, y] = way > 0 ? hull.slice(-2) : hull;
  const sine = way * RAMP;
  const line = { x, y, dx: dx * RAMP_COSINE - dy * sine, dy: dy * RAMP_COSINE + dx * sine, length: 1 };
  const fits = depthsOf(line, hull)[0] > -SAME && (hull.length > 4 || way * sineOf(own, line) > 0);
  return clip(piece, fits ? line : neighbor);
}

/** Cuts an edge out of the piece, along the line that parts it best from the hull. */
function keepApart(piece: Points, hull: Points, sides: readonly Edge[], edge: Edge): Points {
  const ends = endsOf(edge);
  const lines = [edge, reversed(edge), ...sides];
  for (const i of [0, 2])
    for (const k of [0, hull.length - 2]) {
      const { x, y, dx, dy, length } = edgeFrom(ends[i], ends[i + 1], hull[k], hull[k + 1]);
      if (length > SAME) lines.push({ x, y, dx: dy, dy: -dx, length });
    }
  let best = { line: edge, gap: -Infinity, depth: 0 };
  for (const line of lines) {
    const depth = depthsOf(line, ends)[1];
    const gap = depthsOf(line, hull)[0] - depth;
    if (gap > best.gap) best = { line, gap, depth };
  }
  return clip(piece, best.line, best.depth + Math.min(BURIED, best.gap / 2));
}

function coreOf(polygon: Points, surface: BoxTree<Edge>): Points {
  const middle = [0, 0];
  polygon.forEach((value, i) => (middle[i & 1] += (2 * value) / polygon.length));
  const sides = edgesOf(polygon);
  let core = polygon;
  for (const edge of surface.near(boxOf(polygon, BURIED)))
    if (depthOf(edge, middle[0], middle[1]) > 0 && spanWithin(edge, sides, -BURIED / 2))
      core = clip(core, edge, BURIED);
  return core;
}

const hasWidth = (points: Points): boolean =>
  points.length >= 6 && signedArea(points) > spineOf(points).length * SAME;

/** Pieces that fill what these do, without seams; or none, if they are too tangled. Round ones and lines stay as they are. */
export function weld(pieces: readonly Piece[]): Piece[] {
  if (pieces.length > MOST_PIECES) return [];
  const polygons: Points[] = [];
  const rest: Piece[] = [];
  for (const piece of pieces) {
    const points = oriented(piece.points);
    if (piece.radius === 0 && hasWidth(points)) polygons.push(points);
    else rest.push(piece);
  }
  const union = new Union(polygons);
  if (union.isCrowded(MOST_TOUCHING)) return [];
  const surface = union.surface();
  const crust = new Crust(surface);
  const reaches = surface.map((edge) => boxOf(endsOf(edge), REACH));
  if (crust.tree.isCrowded(reaches, MOST_NEAR)) return [];
  const cores = polygons.map((polygon) => coreOf(polygon, crust.tree));
  return [
    ...[...crust.pieces(), ...cores].filter(hasWidth).map((points) => ({ points, radius: 0 })),
    ...rest.filter(({ points, radius }) => radius > 0 || !union.holds(spineOf(points))),
  ];
}
