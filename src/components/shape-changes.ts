import type { Arena } from '../ecs/arena.js';

// The ways in which a shape's look can change: its opacity or visibility, its colours, its angle or scale,
// or anything else.
export const FADED = 1;
export const RECOLORED = 2;
export const TURNED = 4;
export const REFORMED = 8;

/** How many changes are remembered. A reader that has missed more looks at every shape. */
export const LOG_SIZE = 8192;
/** Keeps the count a small integer. */
const WRAP = 0x3fffffff;

/** Which shapes have changed, so that drawing can leave the rest alone. Not simulation state. */
export class ShapeChanges {
  /** Change n, whether of place or of look, is at n % `LOG_SIZE`. */
  readonly log = new Uint32Array(LOG_SIZE);
  count = 0;
  /** Per shape: the ways in which its look has changed since it was drawn. */
  readonly restyled: Uint8Array;

  constructor(arena: Arena) {
    this.restyled = arena.take(Uint8Array);
  }

  note(id: number): void {
    this.log[this.count & (LOG_SIZE - 1)] = id;
    this.count = (this.count + 1) & WRAP;
  }

  restyle(id: number, how: number): void {
    this.restyled[id] |= how;
    this.note(id);
  }

  /** How many there have been since `count` was `seen`. */
  since(seen: number): number {
    return (this.count - seen) & WRAP;
  }
}
