import type { Shape } from './shape.js';

export const POINTER_EVENTS = [
  'pointerdown',
  'pointerup',
  'pointercancel',
  'pointermove',
  'pointerenter',
  'pointerleave',
  'drag',
] as const;

/** What a shape's listener is told about the pointer. */
export interface ShapePointerEvent {
  /** After a `pointerdown`, that shape gets a `drag` for each move, and the `pointerup` or a `pointercancel`, wherever the pointer goes. */
  readonly type:
    'pointerdown' | 'pointerup' | 'pointercancel' | 'pointermove' | 'pointerenter' | 'pointerleave' | 'drag';
  /** The shape that the listener is on. */
  readonly target: Shape;
  /** Where the pointer is, in the coordinates of the target's parent. */
  readonly x: number;
  readonly y: number;
  /** How far it has moved since its last event, so that `target.move(dx, dy)` drags. */
  readonly dx: number;
  readonly dy: number;
  /** Tells touches apart. */
  readonly pointerId: number;
}
