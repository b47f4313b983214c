// Aseprite's JSON lists frames with no word of where they are from, but for their names. By default those are
// `title (layer) #tag 3.aseprite`, where the layer and the tag appear only if the sheet is split by them.

/** Frames in a row whose names differ only in a number that rises: one sprite, or one layer or tag of it. */
export interface Sequence {
  /** What is left of the names without the number and the extension. */
  readonly stem: string;
  /** The index in the sheet of its first frame. */
  readonly start: number;
  readonly numbers: number[];
}

/** Parts a name that has no extension from the number that it ends in, if any. */
export function splitName(base: string): { stem: string; number: number | undefined } {
  let digits = base.length;
  while (/\d/.test(base.charAt(digits - 1))) digits--;
  if (digits === base.length) return { stem: base, number: undefined };
  return {
    stem: base.slice(0, digits).replace(/[-_ ./]$/, ''),
    number: Number(base.slice(digits, digits + 15)),
  };
}

export function sequencesOf(names: readonly string[]): Sequence[] {
  const sequences: Sequence[] = [];
  names.forEach((name, start) => {
    // One without a number is the only frame of its sprite.
    const { stem, number = 0 } = splitName(name.replace(/\.[a-z]{3,8}$/i, ''));
    const last = sequences.at(-1);
    if (last?.stem === stem && number > lastOf(last)) last.numbers.push(number);
    else sequences.push({ stem, start, numbers: [number] });
  });
  return sequences;
}

export const lastOf = ({ numbers }: Sequence): number => numbers[numbers.length - 1];

/** The sequences of each sprite: one, or one for each of its layers. */
export function spritesOf(sequences: readonly Sequence[]): Sequence[][] {
  const sprites: Sequence[][] = [];
  let last: string | undefined;
  for (const sequence of sequences) {
    const { stem } = sequence;
    const title =
      stem.endsWith(')') && stem.includes(' (') ? stem.slice(0, stem.lastIndexOf(' (')) : undefined;
    if (title !== undefined && title === last) sprites[sprites.length - 1].push(sequence);
    else sprites.push([sequence]);
    last = title;
  }
  return sprites;
}

const isLetter = (sign: string): boolean => /[\p{L}\p{N}]/u.test(sign);

/** Whether a word stands in a stem by itself. */
export function mentions(stem: string, word: string): boolean {
  for (let at = word ? stem.indexOf(word) : -1; at >= 0; at = stem.indexOf(word, at + word.length))
    if (!isLetter(stem.charAt(at - 1)) && !isLetter(stem.charAt(at + word.length))) return true;
  return false;
}
