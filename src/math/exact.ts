// IEEE 754 fixes the result of + − × ÷ and sqrt on every engine, so the maths here uses nothing else.
// These functions recover what a rounded operation lost, which buys the last bits of accuracy.

/** The exact a + b − sum, where sum is the rounded a + b (Knuth's two-sum). */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

const SPLITTER = 134217729; // 2^27 + 1

/** The exact a × b − product, where product is the rounded a × b (Dekker). Factors must be below 1e300. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** What to add to the rounded quotient q to get (top + topLow) / (bottom + bottomLow). */
export function quotientError(
  top: number,
  topLow: number,
  bottom: number,
  bottomLow: number,
  q: number,
): number {
  const back = q * bottom;
  return (top - back - productError(q, bottom, back) + topLow - q * bottomLow) / bottom;
}

// Scratch space: nothing in it outlives a call.
const bits = new DataView(new ArrayBuffer(8));

/** 2^n, for n from −1022 to 1023. */
export function powerOfTwo(n: number): number {
  bits.setUint32(0, (n + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** floor(log2 |x|). Zero and subnormal numbers give −1023. */
export function exponentOf(x: number): number {
  bits.setFloat64(0, x);
  return ((bits.getUint16(0) & 0x7ff0) >> 4) - 1023;
}
