import type { TextLayout, TextLine } from '../components/shape.js';
import { parseFont } from '../math/font.js';
import { isSpace, lettersOf, mayBreak } from '../math/letters.js';
import type { Face } from './text-estimate.js';

/** All that a layout is made from. `align` is 0 for left, 1 for centre and 2 for right; the others are 0 when unset. */
export interface TextStyle {
  readonly text: string;
  readonly font: string;
  readonly align: number;
  readonly wrapWidth: number;
  readonly lineHeight: number;
}

type Run = { text: string; width: number };

/** Words add up to a little more than a page measures their line at, which must not break one that fits. */
const KERNING = 1.05;

/** Digits are measured one by one, so that a score adds little to the record. */
const measure = (face: Face, text: string): number =>
  text.split(/(\d)/).reduce((sum, run) => (run === '' ? sum : sum + face.widthOf(run)), 0);

/** The stretches that stay together, each with the spaces that follow it. */
function wordsOf(paragraph: string): { word: string; gap: string }[] {
  // Where there is nothing but spaces to break at, they are found far faster like this.
  if (/^[!-,.-~][ -,.-~]*$/.test(paragraph))
    return Array.from(paragraph.matchAll(/([^ ]+)( *)/g), ([, word, gap]) => ({ word, gap }));
  const words = [{ word: '', gap: '' }];
  let before = '';
  for (const letter of lettersOf(paragraph)) {
    let last = words[words.length - 1];
    if (before !== '' && mayBreak(before, letter, last.word !== before))
      words.push((last = { word: '', gap: '' }));
    last[isSpace(letter) ? 'gap' : 'word'] += before = letter;
  }
  return words;
}

/** Fills each line as far as it goes. A word that fits on none is broken between letters. */
function wrap(face: Face, paragraph: string, limit: number): Run[] {
  const lines = [{ text: '', width: 0 }];
  let space = { text: '', width: 0 };
  let total = 0;
  const put = (text: string, width: number): void => {
    const line = lines[lines.length - 1];
    total += space.width + width;
    if (line.width + space.width + width <= limit) {
      line.text += space.text + text;
      line.width += space.width + width;
    } else if (line.text === '') Object.assign(line, { text, width });
    else lines.push({ text, width });
    space = { text: '', width: 0 };
  };
  for (const { word, gap } of wordsOf(paragraph)) {
    const width = measure(face, word);
    if (width > limit) for (const letter of lettersOf(word)) put(letter, measure(face, letter));
    else if (word !== '') put(word, width);
    space = { text: gap, width: measure(face, gap) };
  }
  if (total > limit * KERNING) return lines;
  const width = measure(face, paragraph);
  return width <= limit ? [{ text: paragraph, width }] : lines;
}

export function layOut(face: Face, { text, font, align, wrapWidth, lineHeight }: TextStyle): TextLayout {
  const { ascent, descent } = face;
  const lines = text
    .split(/\r\n|[\r\n]/)
    .flatMap((line) =>
      wrapWidth > 0 ? wrap(face, line, wrapWidth) : { text: line, width: measure(face, line) },
    )
    .map((line) => ({ text: line.text, x: 0 - (line.width * align) / 2, width: line.width }));
  const step = lineHeight > 0 ? lineHeight * parseFont('label', font).size : (ascent + descent) * 1.125;
  return { text, font, ascent, descent, lineHeight: step, lines, whole: lines, unrecorded: false };
}

/** The first part of a text, in whole letters, each where it will stay. */
export function reveal(whole: readonly TextLine[], fraction: number): readonly TextLine[] {
  if (fraction === 1) return whole;
  let left = whole.reduce((sum, line) => sum + line.text.length, 0) * fraction + 1e-9;
  const last = whole.findIndex((line) => (left -= line.text.length) < 0);
  if (last < 0) return whole;
  left += whole[last].text.length;
  const text = lettersOf(whole[last].text)
    .filter((letter) => (left -= letter.length) >= 0)
    .join('');
  return [...whole.slice(0, last), { ...whole[last], text }];
}
