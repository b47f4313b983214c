// Sine, cosine and tangent: reduce to within an eighth of a turn, then sum the Taylor series.
import { productError, quotientError, sumError } from './exact.js';

// π/2 in 33-bit pieces, so that each times a whole number below 2^20 is exact.
const [QUARTER_1, QUARTER_2, QUARTER_3, QUARTER_4] = [
  1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32,
];
const [DEGREE, DEGREE_LOW] = [0.017453292519943295, 2.9486522708701687e-19];
const SINE = 0;
const COSINE = 1;
const TANGENT = 2;

/** sin(x + low) − x */
function sineTail(x: number, low: number): number {
  const z = x * x;
  const far =
    1 / 362880 + z * (-1 / 39916800 + z * (1 / 6227020800 + z * (-1 / 1307674368000 + z / 355687428096000)));
  return x * z * (-1 / 6 + z * (1 / 120 + z * (-1 / 5040 + z * far))) + low * (1 - z / 2);
}

/** cos(x + low) − the rounded (1 − x²/2) */
function cosineTail(x: number, low: number): number {
  const z = x * x;
  const far = -1 / 3628800 + z * (1 / 479001600 + z * (-1 / 87178291200 + z / 20922789888000));
  return 1 - (1 - z / 2) - z / 2 + (z * z * (1 / 24 + z * (-1 / 720 + z * (1 / 40320 + z * far))) - x * low);
}

/** The function at `quarters` × π/2 + x + low. */
function evaluate(which: number, quarters: number, x: number, low: number): number {
  if (which !== TANGENT) {
    const turn = (quarters + which) & 3;
    const value = turn & 1 ? 1 - (x * x) / 2 + cosineTail(x, low) : x + sineTail(x, low);
    return turn & 2 ? 0 - value : value;
  }
  const sinTail = sineTail(x, low);
  const sin = x + sinTail;
  const sinLow = sumError(x, sinTail, sin);
  const cosHead = 1 - (x * x) / 2;
  const cosTail = cosineTail(x, low);
  const cos = cosHead + cosTail;
  const cosLow = sumError(cosHead, cosTail, cos);
  if (quarters & 1) return -(cos / sin + quotientError(cos, cosLow, sin, sinLow, cos / sin));
  return sin / cos + quotientError(sin, sinLow, cos, cosLow, sin / cos);
}

const PRECISION = 1200n;

/** atan(1 / n) × 2^PRECISION */
function arccotangent(n: bigint): bigint {
  let sum = 0n;
  for (let k = 1n, term = (1n << PRECISION) / n; term !== 0n; k += 2n, term /= -n * n) sum += term / k;
  return sum;
}

// By Machin's formula, with enough bits to reduce the largest double.
const QUARTER_TURN = 8n * arccotangent(5n) - 2n * arccotangent(239n);
const TWO_TO_32 = 4294967296;

/** For angles too large for the pieces of π/2: slow, but exact. */
function evaluateLarge(which: number, x: number): number {
  const whole = Math.trunc(x);
  const fixed = (BigInt(whole) << PRECISION) + (BigInt((x - whole) * TWO_TO_32 * 2) << (PRECISION - 33n));
  const quarters = (fixed + (x < 0 ? -QUARTER_TURN : QUARTER_TURN) / 2n) / QUARTER_TURN;
  const rest = (fixed - quarters * QUARTER_TURN) >> (PRECISION - 160n);
  const high = Number(rest);
  const unit = TWO_TO_32 * TWO_TO_32 * TWO_TO_32 * TWO_TO_32 * TWO_TO_32;
  return evaluate(which, Number(quarters & 3n), high / unit, Number(rest - BigInt(high)) / unit);
}

function ofRadians(which: number, x: number): number {
  if (x === 0) return which === COSINE ? 1 : x;
  if (!(Math.abs(x) < 1.6e6)) return Number.isFinite(x) ? evaluateLarge(which, x) : NaN;
  const n = Math.round(x * (2 / Math.PI));
  const first = x - n * QUARTER_1;
  const second = first - n * QUARTER_2;
  const third = second - n * QUARTER_3;
  const lost =
    sumError(first, -n * QUARTER_2, second) + sumError(second, -n * QUARTER_3, third) - n * QUARTER_4;
  const rest = third + lost;
  return evaluate(which, n, rest, sumError(third, lost, rest));
}

function ofDegrees(which: number, degrees: number): number {
  const angle = Math.abs(degrees) < 1e9 ? degrees : degrees % 360;
  const n = Math.round(angle / 90);
  const rest = angle - n * 90;
  const x = rest * DEGREE;
  return evaluate(which, n, x, productError(rest, DEGREE, x) + rest * DEGREE_LOW);
}

/** `cosDeg` and `sinDeg` of `angles[i]`, written to `out` at `at` and after it. For hot loops: it reduces once, and no double is boxed. */
export function cosSinDeg(angles: Float64Array, i: number, out: Float64Array, at: number): void {
  const angle = Math.abs(angles[i]) < 1e9 ? angles[i] : angles[i] % 360;
  const n = Math.round(angle / 90);
  const x = (angle - n * 90) * DEGREE;
  const low = productError(angle - n * 90, DEGREE, x) + (angle - n * 90) * DEGREE_LOW;
  const sin = x + sineTail(x, low);
  const cos = 1 - (x * x) / 2 + cosineTail(x, low);
  out[at + (n & 1)] = n & 2 ? 0 - cos : cos;
  out[at + 1 - (n & 1)] = (n + 1) & 2 ? 0 - sin : sin;
}

/** The sine of `x` radians. */
export const sin = (x: number): number => ofRadians(SINE, x);
/** The cosine of `x` radians. */
export const cos = (x: number): number => ofRadians(COSINE, x);
/** The tangent of `x` radians. */
export const tan = (x: number): number => ofRadians(TANGENT, x);
/** The sine of an angle in degrees; exact at multiples of 90. */
export const sinDeg = (degrees: number): number => ofDegrees(SINE, degrees);
/** The cosine of an angle in degrees; exact at multiples of 90. */
export const cosDeg = (degrees: number): number => ofDegrees(COSINE, degrees);
