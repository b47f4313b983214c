import { defineBuiltIn } from '../ecs/component.js';

/**
 * Makes a shape or mesh element take part in contacts and queries. `layer` and `mask` are bit sets: two
 * colliders meet when each one's layer shares a bit with the other's mask. A `swept` collider also meets
 * what lies along its path.
 */
export const Collider = defineBuiltIn('Collider', {
  layer: { type: 'u32', default: 1 },
  mask: { type: 'u32', default: 0xffffffff },
  swept: 'bool',
});

export const DYNAMIC = 0;
export const KINEMATIC = 2;

/**
 * Keeps a collider out of other solids. A `dynamic` one is pushed; a `static` one is not; a `kinematic` one
 * is not pushed either, and carries what stands on it. `restitution` runs from 0 (slide) to 1 (bounce), and
 * the larger of the two counts. The engine sets `grounded` while the solid rests on another.
 */
export const Solid = defineBuiltIn(
  'Solid',
  {
    type: ['dynamic', 'static', 'kinematic'],
    mass: { type: 'f64', default: 1, min: 1e-9 },
    restitution: { type: 'f64', min: 0, max: 1 },
    grounded: 'bool',
  },
  { requires: [Collider] },
);

/** Where this tick's path began, in world coordinates. On swept colliders and solids. */
export const PathStart = defineBuiltIn('PathStart', { x: 'f64', y: 'f64' }, { managed: true });
