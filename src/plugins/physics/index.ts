/**
 * Rigid bodies and joints, on Rapier's deterministic build.
 * @module escapement/physics
 */
export { Body } from './body.js';
export { Joint } from './joints/joint.js';
export { physics } from './plugin.js';

export type { Physics } from './api.js';
export type { GrabOptions, JointOptions, JointReading } from './joints/options.js';
