import * as check from '../errors/check.js';

export interface Font {
  /** What comes before the size in CSS, such as `italic bold`; may be empty. */
  readonly style: string;
  readonly size: number;
  readonly family: string;
}

export const DEFAULT_FONT = '16px sans-serif';
const MAX_SIZE = 2048;

const STYLE_WORD =
  '(?:normal|italic|oblique|small-caps|bold|bolder|lighter|(?:semi-|extra-|ultra-)?(?:condensed|expanded)|\\d{1,4})';
const CSS_FONT = new RegExp(
  `^((?:${STYLE_WORD}\\s+)*)(\\d*\\.?\\d+)(px|pt|r?em)(?:\\s*/\\s*\\S+)?\\s+(\\S.*)$`,
  'i',
);
const DASHED_FONT = /^(.*?)(?:-(plain|bold|italic|bolditalic|\*))?(?:-(\d*\.?\d+|\*))?$/i;
const FAMILY = /^(?:"[^"]+"|'[^']+'|[\p{L}_-][\p{L}\d _-]*)$/u;
const PIXELS: Record<string, number> = { px: 1, pt: 4 / 3, em: 16, rem: 16 };
const JAVA_STYLES: Record<string, string> = {
  plain: '',
  bold: 'bold',
  italic: 'italic',
  bolditalic: 'italic bold',
};
const JAVA_FAMILIES = new Map([
  ['sansserif', 'sans-serif'],
  ['dialog', 'sans-serif'],
  ['default', 'sans-serif'],
  ['serif', 'serif'],
  ['monospaced', 'monospace'],
  ['dialoginput', 'monospace'],
]);

function read(call: string, text: string, current: string): Font {
  const css = CSS_FONT.exec(text);
  if (css) {
    const style = css[1].trim().toLowerCase().replace(/\s+/g, ' ');
    return { style, size: Number(css[2]) * PIXELS[css[3].toLowerCase()], family: css[4] };
  }
  const kept = parseFont(call, current);
  const [, family = '?', style = '*', size = '*'] = DASHED_FONT.exec(text) ?? [];
  return {
    style: style === '*' ? kept.style : JAVA_STYLES[style.toLowerCase()],
    size: size === '*' ? kept.size : Number(size),
    family:
      family === '*' || family === '' ? kept.family : (JAVA_FAMILIES.get(family.toLowerCase()) ?? family),
  };
}

/** Reads a CSS font, or `Family-style-size`, in which a `*` or a missing part is taken from `current`. */
export function parseFont(call: string, text: string, current = DEFAULT_FONT): Font {
  check.limit(call, 'characters in a font', check.nonEmpty(call, 'font', text).length, 500);
  const font = read(call, text.trim(), current);
  const families = font.family.split(',').map((name) => name.trim());
  if (
    !families.every((name) => FAMILY.test(name)) ||
    /\dpx\b/.test(font.family) ||
    !(font.size > 0 && font.size <= MAX_SIZE)
  ) {
    check.expected(
      call,
      'font',
      `like 'bold 18px serif' or 'Serif-bold-18', with a size up to ${MAX_SIZE}`,
      text,
    );
  }
  // CSS takes a name such as Press Start 2P only in quotes.
  return {
    ...font,
    family: families.map((name) => (/^[^"'].* \d/.test(name) ? `"${name}"` : name)).join(', '),
  };
}

export const formatFont = ({ style, size, family }: Font): string =>
  `${style} ${size}px ${family}`.trimStart();
