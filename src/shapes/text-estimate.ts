// Sizes of text that need no font, and so are the same everywhere. Hashes depend on them, so they must never change.
import { parseFont } from '../math/font.js';

// Characters by their rough width in a sans-serif face, in ems. The rest are as wide as a digit.
const GROUPS = [
  [0.22, "ijl'|"],
  [0.28, ' !,./:;I[\\]ft'],
  [0.33, '"()*-`r{}'],
  [0.5, 'Jcksvxyz'],
  [0.67, '&ABEFKPSTVXYZ'],
  [0.75, 'CDGHNOQRUw'],
  [0.88, '%@MWm'],
] as const;
const WIDTHS: ReadonlyMap<string, number> = new Map(
  GROUPS.flatMap(([width, group]) => Array.from(group, (character) => [character, width] as const)),
);

/** One font's measurements. */
export interface Face {
  readonly ascent: number;
  readonly descent: number;
  widthOf(text: string): number;
}

/** To a thousandth, which keeps replays short. */
export const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0;

export function estimateFace(font: string): Face {
  const { size, family } = parseFont('label', font);
  const monospaced = /mono|courier/i.test(family);
  return {
    ascent: rounded(size * 0.9),
    descent: rounded(size * 0.21),
    widthOf(text) {
      let ems = 0;
      for (const character of text)
        ems += character >= '\u2e80' ? 1 : monospaced ? 0.6 : (WIDTHS.get(character) ?? 0.56);
      return rounded(ems * size);
    },
  };
}
