// `Collider`, `Solid` and `Walker` are described where games get them, in systems/collision/components.ts.
import { defineBuiltIn } from '../ecs/component.js';
import { Gravity, Velocity } from './motion.js';

export const Collider = defineBuiltIn('Collider', {
  layer: { type: 'u32', default: 1 },
  mask: { type: 'u32', default: 0xffffffff },
  swept: 'bool',
});

export const DYNAMIC = 0;
export const KINEMATIC = 2;

export const Solid = defineBuiltIn(
  'Solid',
  {
    type: ['dynamic', 'static', 'kinematic'],
    mass: { type: 'f64', default: 1, min: 1e-9 },
    restitution: { type: 'f64', min: 0, max: 1 },
    grounded: 'bool',
    oneWay: 'bool',
  },
  { requires: [Collider] },
);

export const Walker = defineBuiltIn(
  'Walker',
  {
    maxSlope: { type: 'f64', default: 45, min: 0, max: 89 },
    stepHeight: { type: 'f64', default: 8, min: 0 },
    grace: { type: 'f64', default: 100, min: 0 },
    jump: { type: 'f64', min: 0 },
    drop: 'bool',
    grounded: 'bool',
    wall: { type: 'i8', min: -1, max: 1 },
    ceiling: 'bool',
    crushed: 'bool',
    jumped: 'bool',
  },
  { requires: [Solid, Velocity, Gravity] },
);

/** Where this tick's path began, in world coordinates. On swept colliders and solids; `angle` is for one-way ones only. */
export const PathStart = defineBuiltIn('PathStart', { x: 'f64', y: 'f64', angle: 'f64' }, { managed: true });
