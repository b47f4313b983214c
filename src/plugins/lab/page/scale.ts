import { linearAxis } from '../../../math/axis.js';
import type { Axis } from '../../../math/axis.js';

const MAX_MARKS = 6;
/** The share of a logarithmic axis that is left clear at each end. */
const MARGIN = 0.04;

/** A value that the scale leaves out has no place. */
export type Scale = Omit<Axis, 'place'> & { readonly place: (value: number) => number | null };

/** Whole powers of ten, from below the least value to above the greatest. */
function logarithmic(low: number, high: number): Scale {
  const first = Math.floor(Math.log10(low));
  const last = Math.max(Math.ceil(Math.log10(high)), first + 1);
  const placeOf = (power: number): number => MARGIN + ((1 - 2 * MARGIN) * (power - first)) / (last - first);
  const step = [1, 2, 5, 10, 20, 50, 100].find((each) => (last - first) / each < MAX_MARKS) ?? 200;
  const marks = [];
  for (let power = Math.ceil(first / step) * step; power <= last; power += step)
    marks.push({
      place: placeOf(power),
      label: Math.abs(power) < 5 ? String(Number(`1e${power}`)) : `1e${power}`,
    });
  return { place: (value) => (value > 0 ? placeOf(Math.log10(value)) : null), marks, digits: 1 };
}

/** The upright axis of a plot of these values. */
export function scaleOf(values: readonly number[], log: boolean): Scale {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (log && value <= 0) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return { place: () => null, marks: [], digits: 1 };
  return log ? logarithmic(low, high) : linearAxis(low, high, MAX_MARKS);
}
