// The axis of a plot. It works in decimal digits, so that numbers of any size get round marks with exact labels.

/** The digits that every double has. Values that agree in nearly all of them are drawn as one. */
const DIGITS = 15;
/** The share of the values' range that is left clear at each end. */
const MARGIN = 0.05;

export interface Axis {
  /** From 0 at the low end to 1 at the high end. */
  place(value: number): number;
  readonly marks: readonly { readonly place: number; readonly label: string }[];
  /** How many significant digits tell the marks apart. */
  readonly digits: number;
}

/** The power of ten of a number's first digit. */
const decimalExponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** Moves the decimal point. Unlike multiplying, it needs no factor, which might not fit in a double. */
function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** `count` × 10 ^ `power`, in plain digits or else with an exponent. */
function labelOf(count: number, power: number, plain: boolean): string {
  if (plain || count === 0) return String(shifted(count, power));
  const [digits, exponent] = count.toExponential().split('e');
  return `${digits}e${Number(exponent) + power}`;
}

/** An axis that holds the finite values from `low` to `high`, with at most `most` marks. */
export function linearAxis(low: number, high: number, most: number): Axis {
  const exponent = decimalExponentOf(Math.max(Math.abs(low), Math.abs(high)));
  // Scaled so that the larger has `DIGITS` digits before its point, and every mark is a whole number.
  const power = exponent + 1 - DIGITS;
  let [from, to] = [shifted(low, -power), shifted(high, -power)];
  const margin = to - from >= 10 ? (to - from) * MARGIN : Math.abs(to) / 10 || shifted(1, DIGITS - 1);
  [from, to] = [from - margin, to + margin];
  const placeOf = (scaled: number): number => (scaled - from) / (to - from);

  const unit = shifted(1, decimalExponentOf((to - from) / most));
  const countOf = (step: number): number => Math.floor(to / step) - Math.ceil(from / step) + 1;
  const step =
    [1, 2, 5, 10].map((factor) => factor * unit).find((each) => countOf(each) <= most) ?? 20 * unit;
  const digits = DIGITS - decimalExponentOf(step);
  const plain = exponent >= -4 && exponent < Math.max(7, digits + 3);
  const marks = Array.from({ length: countOf(step) }, (_, i) => {
    const count = (Math.ceil(from / step) + i) * step;
    return { place: placeOf(count), label: labelOf(count, power, plain) };
  });
  return { place: (value) => placeOf(shifted(value, -power)), marks, digits };
}
