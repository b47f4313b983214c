// Exponentials, logarithms and lengths. Intermediate values carry a second, low double.
import { exponentOf, powerOfTwo, productError, quotientError, sumError } from './exact.js';

// ln 2 with a 40-bit head, so that the head times any exponent is exact.
const [LN2, LN2_LOW] = [0.6931471805592082, 7.371002565167799e-13];
const [TWO_THIRDS, TWO_THIRDS_LOW] = [0.6666666666666666, 3.700743415417188e-17];

/** e^(x + low) */
function exponential(x: number, low: number): number {
  if (!(x < 710)) return x * Infinity;
  if (x < -746) return 0;
  const n = Math.round(x * Math.LOG2E);
  const head = x - n * LN2;
  const lost = low - n * LN2_LOW;
  const r = head + lost;
  let series = 1;
  for (let k = 15; k > 2; k--) series = 1 + (r * series) / k;
  const sum = 1 + r;
  const value = sum + (sumError(1, r, sum) + sumError(head, lost, r) * sum + (r * r * series) / 2);
  // In two steps, since 2^n itself may not be a normal number.
  return value * powerOfTwo(n >> 1) * powerOfTwo(n - (n >> 1));
}

/** ln x for finite x > 0; with `raise`, x^y. One body serves both because pow needs the logarithm's low half. */
function logarithm(x: number, raise: boolean, y: number): number {
  const boost = x < 1e-300 ? 200 : 0;
  const normal = x * powerOfTwo(boost);
  let n = exponentOf(normal);
  let m = normal / powerOfTwo(n);
  if (m > Math.SQRT2) {
    m /= 2;
    n++;
  }
  n -= boost;
  // ln m = 2 (s + s³/3 + s⁵/5 + …), where s = (m − 1) / (m + 1).
  const s = (m - 1) / (m + 1);
  const sLow = quotientError(m - 1, 0, m + 1, sumError(m, 1, m + 1), s);
  const z = s * s;
  const cube = z * s;
  const cubeLow = productError(z, s, cube) + productError(s, s, z) * s;
  const third = cube * TWO_THIRDS;
  const thirdLow = productError(cube, TWO_THIRDS, third) + cubeLow * TWO_THIRDS + cube * TWO_THIRDS_LOW;
  let series = 0;
  for (let k = 27; k > 3; k -= 2) series = (series + 2 / k) * z;
  const ofM = 2 * s + third;
  const head = n * LN2 + ofM;
  const small = (2 * sLow) / (1 - z) + thirdLow + sumError(2 * s, third, ofM) + sumError(n * LN2, ofM, head);
  const tail = small + n * LN2_LOW + cube * series;
  const log = head + tail;
  if (!raise) return log;
  const product = y * log;
  if (Math.abs(product) > 750) return product > 0 ? Infinity : 0;
  return exponential(product, productError(y, log, product) + y * sumError(head, tail, log));
}

/** e to the power `x`. */
export const exp = (x: number): number => exponential(x, 0);

/** The natural logarithm of `x`. */
export function log(x: number): number {
  if (x > 0) return x === Infinity ? x : logarithm(x, false, 0);
  return x === 0 ? -Infinity : NaN;
}

/** `x` to the power `y`. Use it in place of `**`, whose result differs between engines. */
export function pow(x: number, y: number): number {
  if (y === 0) return 1;
  const size = Math.abs(x);
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  if (!Number.isFinite(y)) return size === 1 ? NaN : size > 1 === y > 0 ? Infinity : 0;
  const sign = (x < 0 || 1 / x < 0) && Math.abs(y % 2) === 1 ? -1 : 1;
  if (size === 0 || size === Infinity) return sign * (size > 1 === y > 0 ? Infinity : 0);
  if (x < 0 && !Number.isInteger(y)) return NaN;
  return size === 1 ? sign : sign * logarithm(size, true, y);
}

/** The square root of the sum of the squares, without overflow on the way. */
export function hypot(...values: number[]): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) === Infinity) return Infinity;
    largest = Math.max(largest, Math.abs(values[i]));
  }
  if (!(largest > 0)) return largest;
  const unit = powerOfTwo(Math.max(exponentOf(largest), -1022));
  let sum = 0;
  let low = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] / unit;
    const square = value * value;
    low += productError(value, value, square) + sumError(sum, square, sum + square);
    sum += square;
  }
  const root = Math.sqrt(sum);
  return (root + quotientError(sum, low, root, 0, root) / 2) * unit;
}
