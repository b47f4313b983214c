// From the engine's convex pieces to Rapier's shapes.
import type { Piece } from 'escapement';
import type { Rapier, RapierShape } from './rapier.js';
import { FARTHEST } from './units.js';

/** What has no width gets this radius, so that it has a mass and meets other lines. */
const THIN = 0.25;

const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

/** Sums pieces up, at the precision that Rapier has them. */
export function formOf(pieces: readonly Piece[]): number {
  let sum = pieces.length;
  for (const { points, radius } of pieces)
    for (let i = 0; i <= points.length; i++) {
      BITS.setFloat32(0, (i < points.length ? points[i] : radius) || 0);
      sum = Math.imul(sum ^ (sum >>> 15) ^ BITS.getInt32(0), 0x9e3779b1) + i;
    }
  return sum | 0;
}

const isUsable = ({ points, radius }: Piece): boolean =>
  (radius > 0 || points.length > 2) && [...points, radius].every((value) => Math.abs(value) <= FARTHEST);

function toConvex(
  rapier: Rapier,
  { points, radius }: Piece,
): { shape: RapierShape; x: number; y: number; turn: number } {
  if (points.length === 2) return { shape: new rapier.Ball(radius), x: points[0], y: points[1], turn: 0 };
  const vertices = new Float32Array(points);
  const round = points.length === 4 ? Math.max(radius, THIN) : radius;
  const shape =
    round > 0
      ? new rapier.RoundConvexPolygon(vertices, round, false)
      : new rapier.ConvexPolygon(vertices, false);
  return { shape, x: 0, y: 0, turn: 0 };
}

/** One shape for all the pieces, with its place in the body; or nothing, if they have no size. */
export function toShape(
  rapier: Rapier,
  pieces: readonly Piece[],
): { shape: RapierShape; x: number; y: number; turn: number } | undefined {
  const parts = pieces.filter(isUsable).map((piece) => toConvex(rapier, piece));
  if (parts.length < 2) return parts[0];
  const shapes = parts.map(({ shape }) => shape);
  const turns = parts.map(({ turn }) => turn);
  return { shape: new rapier.Compound(shapes, parts, turns), x: 0, y: 0, turn: 0 };
}

export function areaOf(pieces: readonly Piece[]): number {
  let area = 0;
  for (const { points, radius } of pieces.filter(isUsable)) {
    let twice = 0;
    for (let i = 0, k = points.length - 2; i < points.length; k = i, i += 2)
      twice += points[k] * points[i + 1] - points[i] * points[k + 1];
    area += Math.abs(twice) / 2 + Math.PI * radius * radius;
  }
  return area;
}
