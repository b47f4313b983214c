// The public `math` namespace.
export { acos, asin, atan, atan2, atan2Deg } from './inverse-trig.js';
export { exp, hypot, log, pow } from './powers.js';
export { clamp, lerp } from './scalar.js';
export { cos, cosDeg, sin, sinDeg, tan } from './trig.js';
