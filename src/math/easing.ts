import * as check from '../errors/check.js';
import { pow } from './powers.js';
import { cosDeg, sinDeg } from './trig.js';

function bounce(t: number): number {
  // Parabolas of halving width, the first of them cut at its top.
  const x = (1 - t) * 2.75;
  const [middle, height] =
    x < 1 ? [0, 1] : x < 2 ? [1.5, 0.25] : x < 2.5 ? [2.25, 0.0625] : [2.625, 0.015625];
  return height - (x - middle) * (x - middle);
}

const EASE_IN = {
  quad: (t: number): number => t * t,
  cubic: (t: number): number => t * t * t,
  sine: (t: number): number => 1 - cosDeg(90 * t),
  back: (t: number): number => t * t * (t + 1.7 * (t - 1)),
  elastic: (t: number): number => -pow(2, 10 * t - 10) * sinDeg(1200 * t - 1290),
  bounce,
};

/** How a tween's progress runs: a name, or a function from the time's fraction to the way's. */
export type Easing = 'linear' | `${keyof typeof EASE_IN}${'In' | 'Out' | 'InOut'}` | ((t: number) => number);

const NAMES = [
  'linear',
  ...Object.keys(EASE_IN).flatMap((name) => [`${name}In`, `${name}Out`, `${name}InOut`]),
];

export function toEasing(call: string, easing: Easing): (t: number) => number {
  if (typeof easing === 'function') return easing;
  const [family, side] = check.oneOf(call, 'ease', easing, NAMES).split(/(InOut|In|Out)$/);
  if (family === 'linear') return (t) => t;
  const easeIn = EASE_IN[family as keyof typeof EASE_IN];
  if (side === 'In') return easeIn;
  return side === 'Out'
    ? (t) => 1 - easeIn(1 - t)
    : (t) => (t < 0.5 ? easeIn(2 * t) / 2 : 1 - easeIn(2 - 2 * t) / 2);
}
