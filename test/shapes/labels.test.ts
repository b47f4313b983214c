import { expect, test } from 'vitest';
import { lettersOf } from '../../src/math/letters.js';
import { blank, expectRefusal, range, seeded } from '../support/index.js';

/** Without a page, each letter of this font is 6 wide, and a Chinese or Japanese one is 10. */
const font = '10px monospace';
const game = blank();
const linesOf = (text, wrapWidth) => game.add.label({ text, font, wrapWidth }).lines;
const shown = (label) => game.engine.stage.data.texts.get(label.id).lines.map(({ text }) => text);

test.each([
  ['one two three', 48, ['one two', 'three']],
  ['one two three', 78, ['one two three']],
  ['one   two', 30, ['one', 'two']],
  ['  in dented', 30, ['  in', 'dente', 'd']],
  ['a\n\nb c\r\nd', 12, ['a', '', 'b', 'c', 'd']],
  ['well-known -5 3-4', 36, ['well-', 'known', '-5 3-4']],
  ['to 10\u00a0km', 36, ['to', '10\u00a0km']],
  ['go abcdefghijklmnop on', 42, ['go abcd', 'efghijk', 'lmnop', 'on']],
  ['これは「本」です。次', 40, ['これは', '「本」で', 'す。次']],
  ['今日は晴れ。', 50, ['今日は晴', 'れ。']],
  ['👨‍👩‍👧🇫🇷e\u0301', 1, ['👨‍👩‍👧', '🇫🇷', 'e\u0301']],
  ['', 5, ['']],
])('%j wraps at %i', (text, width, lines) => expect(linesOf(text, width)).toEqual(lines));

test('no line is too wide, none could take the next word, and no letter is lost', () => {
  const random = seeded(1);
  const widthOf = (text) => Object.assign(ruler, { text }).width;
  const [ruler, label] = [game.add.label(), game.add.label()];
  for (let n = 0; n < 200; n++) {
    const text = range(1 + random.int(30))
      .map(() =>
        range(1 + random.int(5))
          .map(() => random.pick([...'ailmW7é']))
          .join(''),
      )
      .join(' ');
    const { lines, wrapWidth, width } = Object.assign(label, { text, wrapWidth: random.float(75, 300) });
    expect([lines.join(' '), width <= wrapWidth]).toEqual([text, true]);
    lines
      .slice(1)
      .forEach((next, i) =>
        expect(widthOf(`${lines[i]} ${next.split(' ')[0]}`)).toBeGreaterThan(wrapWidth - 0.05),
      );
    label.wrapWidth = widthOf(text);
    expect(label.lines).toEqual([text]);
  }
});

test('letters are those of Unicode, in the scripts that games are written in', () => {
  for (const text of [
    'Tiếng Việt'.normalize('NFD'),
    'น้ำที่นี่',
    'किताबें हैं',
    'தமிழ்',
    'مَرْحَبًا',
    'שָׁלוֹם',
    '한글'.normalize('NFD'),
    '👍🏽🏳️‍🌈1️⃣🇯🇵🇰🇷𠮷',
  ])
    expect(lettersOf(text)).toEqual(Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment));
});

test('the frame follows wrapping, line height and alignment, and each can be undone', () => {
  const label = game.add.label({ text: 'aa bbb c', font, wrapWidth: 20, lineHeight: 2, align: 'right' });
  expect(label.bounds).toEqual({ x: -18, y: -9, width: 18, height: expect.closeTo(51.1) });
  Object.assign(label, { wrapWidth: null, lineHeight: null });
  expect(label.bounds).toEqual(game.add.label({ text: 'aa bbb c', font, align: 'right' }).bounds);
});

test('reveal shows whole letters in their final lines, keeps the size, and rewinds', () => {
  const label = game.add.label({ text: 'ab c👍d', font, wrapWidth: 23, reveal: 0 });
  const { bounds } = label;
  const snapshot = game.snapshot();
  const steps = range(7).map((i) => shown(Object.assign(label, { reveal: i / 6 })).join('|'));
  expect([steps, label.bounds]).toEqual([['', 'a', 'ab|', 'ab|c', 'ab|c', 'ab|c👍', 'ab|c👍d'], bounds]);
  game.restore(snapshot);
  expect(shown(label)).toEqual(['']);
  game.tween(label, { reveal: 1 }, { ease: 'backOut' });
  game.run(30);
  expect(shown(label)).toEqual(label.lines);
});

test.each([
  { wrapWidth: 0 },
  { wrapWidth: -1 },
  { wrapWidth: '9' },
  { wrapWidth: NaN },
  { lineHeight: 24 },
  { lineHeight: 0 },
  { reveal: 2 },
])('%o is refused', (options) => {
  const label = game.add.label();
  expectRefusal(game, () => game.add.label(options), 'invalid-value');
  expectRefusal(game, () => Object.assign(label, options), 'invalid-value');
});
