// From the engine's convex pieces to Rapier's shapes.
import type { Piece } from 'escapement';
import { oriented } from './geometry/convex.js';
import { partsOf, staysWhole } from './geometry/parts.js';
import type { Part } from './geometry/parts.js';
import { weld } from './geometry/weld.js';
import type { Rapier } from './rapier.js';
import { FARTHEST } from './units.js';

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

export const isInRange = ({ points, radius }: Piece): boolean =>
  radius <= FARTHEST && points.every((value) => Math.abs(value) <= FARTHEST);

export const isUsable = (piece: Piece): boolean =>
  (piece.radius > 0 || piece.points.length > 2) && isInRange(piece);

/** One shape for usable pieces, with its place in the body; or nothing, if there are none. */
export function toShape(rapier: Rapier, pieces: readonly Piece[], seamless: boolean): Part | undefined {
  const polygons = pieces.filter(({ points, radius }) => radius === 0 && points.length > 4);
  const hasSeams = polygons.length > 1 || polygons.some(({ points }) => !staysWhole(oriented(points)));
  const welded = seamless && hasSeams ? weld(pieces) : [];
  // Welding gives up on a tangle, and overlooks the finest detail, which may be all there is.
  const parts = (welded.length > 0 ? welded : pieces).flatMap((piece) => partsOf(rapier, piece));
  if (parts.length < 2) return parts[0];
  const shapes = parts.map(({ shape }) => shape);
  const turns = parts.map(({ turn }) => turn);
  return { shape: new rapier.Compound(shapes, parts, turns), x: 0, y: 0, turn: 0 };
}
