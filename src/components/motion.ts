import { defineBuiltIn } from '../ecs/component.js';
import { Transform } from './shape.js';

/** Moves an entity, in units a second. */
export const Velocity = defineBuiltIn('Velocity', { x: 'f64', y: 'f64' }, { requires: [Transform] });

/** Changes an entity's velocity, in units a second, each second. */
export const Acceleration = defineBuiltIn('Acceleration', { x: 'f64', y: 'f64' }, { requires: [Velocity] });

/** Makes an entity fall with `game.gravity`, times `scale`. */
export const Gravity = defineBuiltIn(
  'Gravity',
  { scale: { type: 'f64', default: 1 } },
  { requires: [Velocity] },
);

/** Slows an entity: each tick its velocity is divided by 1 + `rate` × `dt`. */
export const Drag = defineBuiltIn(
  'Drag',
  { rate: { type: 'f64', default: 1, min: 0 } },
  { requires: [Velocity] },
);

/** Turns an entity, in degrees a second, counter-clockwise. */
export const Spin = defineBuiltIn('Spin', { rate: 'f64' }, { requires: [Transform] });
