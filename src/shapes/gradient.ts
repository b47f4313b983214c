import type { Ramp } from '../components/paint.js';
import * as check from '../errors/check.js';
import { parseColor } from '../math/color.js';
import type { Color } from '../math/color.js';
import { formatColor } from '../math/format-color.js';
import { clamp } from '../math/scalar.js';
import { cosDeg, sinDeg } from '../math/trig.js';

/** Colours that run into each other across a shape. Places and lengths are fractions of its frame. */
export interface Gradient {
  /** Default: `'linear'`. */
  readonly type?: 'linear' | 'radial';
  /** Two or more, from the start or the centre on. */
  readonly colors: readonly Color[];
  /** Where each colour lies, from 0 to 1 and in order. By default they are evenly spaced. */
  readonly stops?: readonly number[];
  /** If linear: degrees counter-clockwise from left to right, where 45 points at the corner. Default: 270, downwards. */
  readonly angle?: number;
  /** If radial. Default: `[0.5, 0.5]`. */
  readonly center?: readonly [number, number];
  /** If radial. Default: 0.5, which touches the sides. */
  readonly radius?: number;
}

const MAX_COLORS = 64;
/** A centre or a radius is held to this many frames, or its inverse, where it looks the same and cannot overflow. */
const FAR = 1e6;

function linearMap(call: string, { angle = 270 }: Gradient): number[] {
  const [x, y] = [cosDeg(check.finite(call, 'gradient.angle', angle)), -sinDeg(angle)];
  const span = Math.abs(x) + Math.abs(y);
  return [x / span, y / span, 0.5 - (x + y) / span / 2, 0];
}

function radialMap(call: string, { center = [0.5, 0.5], radius = 0.5 }: Gradient): number[] {
  if (!Array.isArray(center) || center.length !== 2 || ![...center].every(Number.isFinite))
    check.expected(call, 'gradient.center', 'a pair of finite numbers', center);
  const length = clamp(check.positive(call, 'gradient.radius', radius), 1 / FAR, FAR);
  return [1, 1, -center[0], -center[1]].map((each) => clamp(each, -FAR, FAR) / length);
}

export function toRamp(call: string, gradient: Gradient): Ramp {
  const { type, colors: given, stops, angle, center, radius } = check.object(call, 'the gradient', gradient);
  const radial = check.oneOf(call, 'gradient.type', type ?? 'linear', ['linear', 'radial']) === 'radial';
  check.options(call, gradient, ['type', 'colors', 'stops', ...(radial ? ['center', 'radius'] : ['angle'])]);
  if (!Array.isArray(given) || given.length < 2)
    check.expected(call, 'gradient.colors', 'an array of two or more colours', given);
  check.limit(call, 'colours', given.length, MAX_COLORS);
  const colors = Array.from(given, (color) => parseColor(call, color));
  if (stops !== undefined && (!Array.isArray(stops) || stops.length !== colors.length))
    check.expected(
      call,
      'gradient.stops',
      `an array of ${colors.length} numbers, one for each colour`,
      stops,
    );
  return {
    colors,
    radial,
    stops: colors.map((_, i) =>
      stops
        ? check.between(call, `gradient.stops[${i}]`, stops[i], stops[i - 1] ?? 0, 1)
        : i / (colors.length - 1),
    ),
    map: (radial ? radialMap : linearMap)(call, gradient),
    json: JSON.stringify({ type, colors: colors.map(formatColor), stops, angle, center, radius }),
  };
}

/** Frozen throughout, so that an edit in place fails loudly instead of doing nothing. */
export const fromRamp = ({ json }: Ramp): Gradient => JSON.parse(json, (_, value) => Object.freeze(value));
