import { defineBuiltIn } from '../ecs/component.js';

/** The most particles that one emitter keeps alive. */
export const MAX_PARTICLES = 10000;

/**
 * Makes a shape give off round particles, which are drawn just behind it and never picked or hit.
 * - `rate`: particles a second. `burst`: particles to add at once on the next tick.
 * - `direction` and `spread`: the middle and the width of the fan, in degrees.
 * - `speed` (units a second) and `life` (milliseconds): the most that a particle gets; the least is half.
 * - `gravity`: their downward acceleration.
 * - `size` to `endSize` (diameters) and `color` to `endColor`: how they change as they fade out.
 * - `once`: removes the shape when its last particle has gone.
 */
export const Emitter = defineBuiltIn('Emitter', {
  rate: { type: 'f64', min: 0 },
  burst: { type: 'u32', max: MAX_PARTICLES },
  direction: { type: 'f64', default: 90 },
  spread: { type: 'f64', default: 360, min: 0 },
  speed: { type: 'f64', default: 120, min: 0 },
  life: { type: 'f64', default: 600, min: 1 },
  gravity: 'f64',
  size: { type: 'f64', default: 6, min: 0 },
  endSize: { type: 'f64', min: 0 },
  color: { type: 'color', default: 'orange' },
  endColor: { type: 'color', default: 'transparent' },
  once: 'bool',
});

/** A particle is this many numbers in `ShapeData.particles`: x, y, vx, vy, age and life (in seconds). */
export const PARTICLE_SIZE = 6;
