import { Collider, defineComponent, Spin, Velocity } from 'escapement';

export const DYNAMIC = 0;
export const STATIC = 1;
export const KINEMATIC = 2;

/**
 * Makes a shape a rigid body of its drawn geometry. It adds `Collider`, `Velocity` and `Spin`. Its mass is its area
 * times its `density`, unless `mass` is above 0. A `sensor` reports contacts and stops nothing. A `continuous` body
 * passes through no other, however fast. The engine sets `asleep`, and so may the game.
 */
export const Body = /* @__PURE__ */ defineComponent(
  'Body',
  {
    type: ['dynamic', 'static', 'kinematic'],
    density: { type: 'f64', default: 1, min: 1e-6, max: 1e6 },
    mass: { type: 'f64', min: 0, max: 1e15 },
    friction: { type: 'f64', default: 0.5, min: 0, max: 1000 },
    restitution: { type: 'f64', min: 0, max: 1 },
    damping: { type: 'f64', min: 0, max: 1e6 },
    angularDamping: { type: 'f64', min: 0, max: 1e6 },
    fixedRotation: 'bool',
    sensor: 'bool',
    continuous: 'bool',
    canSleep: { type: 'bool', default: true },
    asleep: 'bool',
  },
  { requires: [Collider, Velocity, Spin], plugin: 'physics' },
);
