import { defineComponent } from 'escapement';
import type { Columns } from 'escapement';

export const [REVOLUTE, PRISMATIC, FIXED, ROPE, SPRING] = [0, 1, 2, 3, 4];
export const [AUTO, OFF, SPEED, TARGET] = [0, 1, 2, 3];
/** A limit that is this far out is none. */
export const UNLIMITED = 1e7;

/**
 * What `physics.joint` gives an entity. `set` changes the joint from the next step on. Angles, limits and motors are
 * those of `b` against `a`, or of the one body against the world, and count from the pose at joining. The anchors
 * `ax ay` and `bx by`, and the direction `axisAngle`, are measured from a body's own place and angle.
 */
export const Joint = /* @__PURE__ */ defineComponent('Joint', {
  type: ['revolute', 'prismatic', 'fixed', 'rope', 'spring'],
  a: 'entity',
  b: 'entity',
  ax: { type: 'f64', min: -1e7, max: 1e7 },
  ay: { type: 'f64', min: -1e7, max: 1e7 },
  bx: { type: 'f64', min: -1e7, max: 1e7 },
  by: { type: 'f64', min: -1e7, max: 1e7 },
  restAngle: { type: 'f64', min: -1e19, max: 1e19 },
  axisAngle: { type: 'f64', min: -1e19, max: 1e19 },
  collide: 'bool',
  min: { type: 'f64', default: -1e7, min: -1e7, max: 1e7 },
  max: { type: 'f64', default: 1e7, min: -1e7, max: 1e7 },
  motor: ['auto', 'off', 'speed', 'target'],
  motorSpeed: { type: 'f64', min: -1e6, max: 1e6 },
  motorTarget: { type: 'f64', min: -1e7, max: 1e7 },
  motorForce: { type: 'f64', min: 0, max: 1e18 },
  length: { type: 'f64', min: 0, max: 1e7 },
  frequency: { type: 'f64', default: 2, min: 0, max: 1000 },
  dampingRatio: { type: 'f64', default: 0.3, min: 0, max: 1000 },
});

export type JointColumns = Columns<typeof Joint.fields>;
/** One joint's numbers, as its columns have them. */
export type JointValues = Record<keyof JointColumns, number>;

export function valuesOf(columns: JointColumns, id: number): JointValues {
  const values = {} as JointValues;
  for (const name of Object.keys(columns) as (keyof JointColumns)[]) values[name] = columns[name][id];
  return values;
}

/** Whether a joint has one way to move, which limits and a motor can govern. */
export const hasAxis = (type: number): boolean => type === REVOLUTE || type === PRISMATIC;
