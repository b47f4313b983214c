// Our own rules for where a letter ends and where a line may break. `Intl.Segmenter` and `\p{…}` follow each
// engine's version of Unicode, so they would not replay.

/** What belongs to the character before it: accents, vowel signs, joiners, selectors and skin tones. */
const MARK =
  '\\u0300-\\u036f\\u0483-\\u0489\\u0591-\\u05bd\\u05bf\\u05c1\\u05c2\\u05c4\\u05c5\\u05c7\\u0610-\\u061a\\u064b-\\u065f\\u0670' +
  '\\u0e31\\u0e33-\\u0e3a\\u0e47-\\u0e4e\\u0eb1\\u0eb3-\\u0ebc\\u0ec8-\\u0ecd\\u102b-\\u103e\\u1160-\\u11ff\\u17b4-\\u17d3' +
  '\\u1ab0-\\u1aff\\u1dc0-\\u1dff\\u200c\\u20d0-\\u20ff\\u3099\\u309a\\ufe00-\\ufe0f\\ufe20-\\ufe2f\\uff9e\\uff9f' +
  '\\u{1f3fb}-\\u{1f3ff}\\u{e0020}-\\u{e01ef}';
/** The nine Indic scripts have their signs at the same places in their blocks. */
const INDIC = Array.from({ length: 9 }, (_, i) =>
  [0x00, 0x03, 0x3a, 0x3c, 0x3e, 0x4f, 0x51, 0x57, 0x62, 0x63]
    .map((offset, k) => String.fromCharCode(0x900 + i * 0x80 + offset) + (k % 2 === 0 ? '-' : ''))
    .join(''),
).join('');
const LETTER = new RegExp(`(?:[\\u{1f1e6}-\\u{1f1ff}]{2}|[^])(?:[${MARK}${INDIC}]|\\u200d[^ ]?)*`, 'gu');

const PLAIN = /^[ -\u02ff]*$/;

const SPACE = /^[ \t\u200b\u3000]/;
/** Chinese, Japanese and emoji, which need no spaces. Korean has them. */
const WIDE = /^[\u2e80-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uffef\u{1f000}-\u{3ffff}]/u;
const NEVER_FIRST =
  /^[!%),.:;?\]}’”…、。々〉》」』】〕〜ぁぃぅぇぉっゃゅょァィゥェォッャュョ・ー！％），．：；？］｝\u00a0]/;
const NEVER_LAST = /^[([{‘“〈《「『【〔（［｛\u00a0]/;

/** The text as what a reader takes for single letters. */
export const lettersOf = (text: string): string[] =>
  PLAIN.test(text) ? [...text] : (text.match(LETTER) ?? []);

export const isSpace = (letter: string): boolean => SPACE.test(letter);

/** Whether a line may end between two letters. `inWord` says that the first has another before it. */
export function mayBreak(before: string, after: string, inWord: boolean): boolean {
  if (isSpace(after)) return false;
  if (isSpace(before)) return true;
  if (NEVER_FIRST.test(after) || NEVER_LAST.test(before)) return false;
  return WIDE.test(before) || WIDE.test(after) || (inWord && /^[-–—]/.test(before) && !/^[-\d]/.test(after));
}
