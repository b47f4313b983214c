// How a shape lies among the others, for the eye and for the pointer. Only shapes that ask for one have it.
import { defineBuiltIn } from '../ecs/component.js';

/** Its columns are zero for the shapes that lack it, so they can be read without asking. */
export const Order = defineBuiltIn('Order', { zIndex: 'f64', sortByY: 'bool' });

/** The share of the camera's motion that the shape is seen to make. */
export const Parallax = defineBuiltIn('Parallax', {
  x: { type: 'f64', default: 1 },
  y: { type: 'f64', default: 1 },
});

/** As in CSS. */
export const CURSORS = [
  'auto', 'default', 'pointer', 'text', 'grab', 'grabbing', 'move', 'crosshair', 'help', 'wait', 'not-allowed',
  'ew-resize', 'ns-resize', 'nesw-resize', 'nwse-resize', 'zoom-in', 'zoom-out', 'none',
] as const; // prettier-ignore

/** On a shape that takes the pointer even if it does not listen. */
export const PointerTarget = defineBuiltIn('PointerTarget', { blocks: 'bool', cursor: CURSORS });
