import type { Piece } from 'escapement';
import { boxOf } from './convex.js';
import type { Box } from './convex.js';

/** The room that a body takes, in its own coordinates. */
export interface Bulk {
  readonly pieces: readonly Piece[];
  /** It lies within `radius` of this box. */
  readonly box: Box;
  readonly radius: number;
  /** How far it reaches from its anchor, at most. */
  readonly reach: number;
}

export function bulkOf(pieces: readonly Piece[]): Bulk {
  const radius = pieces.length === 1 ? pieces[0].radius : 0;
  const box = boxOf(pieces.flatMap((piece) => boxOf(piece.points, piece.radius - radius)));
  const [across, down] = [Math.max(-box[0], box[2]), Math.max(-box[1], box[3])];
  return { pieces, box, radius, reach: Math.sqrt(across * across + down * down) + radius };
}
