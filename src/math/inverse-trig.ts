// Every inverse function is the angle of some point, found from a table of eighths and a short series.
import { exponentOf, powerOfTwo, productError, quotientError, sumError } from './exact.js';

const [QUARTER, QUARTER_LOW] = [1.5707963267948966, 6.123233995736766e-17];
// atan(k / 8), and what rounding took from each.
const EIGHTHS = [
  0.0, 0.12435499454676144, 0.24497866312686414, 0.35877067027057225, 0.4636476090008061, 0.5585993153435624,
  0.6435011087932844, 0.7188299996216245, 0.7853981633974483,
];
const EIGHTHS_LOW = [
  0.0, -3.1253241424539383e-18, 1.0698755618734451e-17, -2.4623815582638635e-17, 2.2698777452961687e-17,
  -5.4556305485916264e-18, 1.5834785051444286e-17, -2.1478388444456983e-17, 3.061616997868383e-17,
];

/** The angle of (±(x + xLow), y + yLow), from 0 to π. x and y are not negative, and the larger is near 1. */
function angleOf(y: number, yLow: number, x: number, xLow: number, leftwards: boolean): number {
  const steep = y > x;
  const q = steep ? x / y : y / x;
  const qLow =
    q < 1e-200 ? 0 : steep ? quotientError(x, xLow, y, yLow, q) : quotientError(y, yLow, x, xLow, q);
  const k = Math.floor(q * 8);
  const t = (q - k / 8) / (1 + (q * k) / 8);
  const z = t * t;
  const far = 1 / 9 + z * (-1 / 11 + z * (1 / 13 + z * (-1 / 15 + z * (1 / 17 - z / 19))));
  const head = EIGHTHS[k] + t;
  const series = t * z * (-1 / 3 + z * (1 / 5 + z * (-1 / 7 + z * far)));
  const tail = sumError(EIGHTHS[k], t, head) + EIGHTHS_LOW[k] + series + qLow / (1 + q * q);
  const quarters = steep ? 1 : leftwards ? 2 : 0;
  const sign = steep === leftwards ? 1 : -1;
  const sum = quarters * QUARTER + sign * head;
  return sum + (sumError(quarters * QUARTER, sign * head, sum) + quarters * QUARTER_LOW + sign * tail);
}

const isNegative = (x: number): boolean => x < 0 || 1 / x < 0;

/** The angle of the point (x, y) in radians, from −π to π. */
export function atan2(y: number, x: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  let rise = Math.abs(y);
  let run = Math.abs(x);
  const larger = Math.max(rise, run);
  if (larger === Infinity) {
    rise = rise === Infinity ? 1 : 0;
    run = run === Infinity ? 1 : 0;
  } else if (larger === 0) {
    run = 1;
  } else {
    const scale = powerOfTwo(Math.max(-exponentOf(larger), -1022));
    rise *= scale;
    run *= scale;
  }
  const angle = angleOf(rise, 0, run, 0, isNegative(x));
  return isNegative(y) ? -angle : angle;
}

/** The arc tangent of `x`, in radians. */
export const atan = (x: number): number => atan2(x, 1);

/** An angle of the right triangle with hypotenuse 1 and one leg |x|. */
function angleWithLeg(x: number, opposite: boolean): number {
  const leg = Math.abs(x);
  if (!(leg <= 1)) return NaN;
  const square = leg * leg;
  const rest = 1 - square;
  const restLow = sumError(1, -square, rest) - productError(leg, leg, square);
  const other = Math.sqrt(rest + restLow);
  const otherLow = other === 0 ? 0 : quotientError(rest, restLow, other, 0, other) / 2;
  return opposite ? angleOf(leg, 0, other, otherLow, false) : angleOf(other, otherLow, leg, 0, x < 0);
}

/** The arc sine of `x`, in radians. */
export const asin = (x: number): number => (isNegative(x) ? -angleWithLeg(x, true) : angleWithLeg(x, true));
/** The arc cosine of `x`, in radians. */
export const acos = (x: number): number => angleWithLeg(x, false);
/** The angle of the point (x, y) in degrees; exact on the axes. On the stage, where y runs down, pass `-dy`. */
export const atan2Deg = (y: number, x: number): number => (atan2(y, x) / Math.PI) * 180;
