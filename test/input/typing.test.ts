import { createGame, playReplay, verifyGame } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectRefusal, range, seeded, underRules } from '../support/index.js';

const type = (game, ...events) => {
  for (const event of events)
    game.input.push(typeof event === 'string' ? { type: 'text', text: event } : { type: 'edit', ...event });
  game.run(1);
  return game.input.line;
};

test('what is typed lasts one tick, and rewinds and replays', () => {
  const setup = (game) => void game.system('read', () => (game.state.all += game.input.text));
  const definition = { name: 'typist', capacity: 16, state: { all: '' }, setup };
  const game = createGame(definition, { history: true });
  type(game, 'é', '語"\\');
  game.run(3);
  type(game, '👍');
  expect(playReplay(definition, game.exportReplay()).state.all).toBe('é語"\\👍');
  game.seek(2);
  expect(game.state.all).toBe('é語"\\');
  expect(verifyGame(definition, { fuzz: true, ticks: 200 }).ok).toBe(true);
});

test('a line takes text at its selection, up to its length in letters', () => {
  const game = blank((game) => game.input.startTyping({ text: 'ab', maxLength: 4 }));
  expect(type(game, 'c')).toEqual({ text: 'abc', start: 3, end: 3 });
  expect(type(game, { text: 'abc', start: 2, end: 1 }, '👍🏽XYZ')).toEqual({ text: 'a👍🏽Xc', start: 6, end: 6 });
  expect(type(game, { text: '1\n2345', start: 99 })).toEqual({ text: '1 23', start: 4, end: 4 });
  game.input.stopTyping();
  expect(type(game, 'x', { text: 'y' })).toBe(null);
  expectRefusal(game, () => game.input.startTyping({ maxLength: 0 }), 'invalid-value');
  expectRefusal(game, () => type(game, 'x'.repeat(5000)), 'limit');
});

/** `|` is the caret, and a pair of them the selection. */
const parse = (marked) => ({
  text: marked.replaceAll('|', ''),
  start: marked.indexOf('|'),
  end: marked.replace('|', '').includes('|') ? marked.lastIndexOf('|') - 1 : marked.indexOf('|'),
});

test.each([
  ['|ABCD', 'x', '|ABCD'],
  ['A|AAA', 'A', 'A|AAA'],
  ['A|B', 'wxyz', 'Awx|B'],
  ['A|BC|D', 'wxyz', 'Awx|D'],
  ['|ABCD|', 'wxyzD', 'wxyz|'],
  ['|👍🏽B', '👋🏽👨‍👩‍👧🇫🇷', '👋🏽👨‍👩‍👧|👍🏽B'],
  ['|😀😀😀😀', '😁', '|😀😀😀😀'],
  ['Ae|CD', '\u0301x', 'Ae\u0301|CD'],
  ['A|D', '1\n2', 'A1 |D'],
])('at %s, of four letters, %j leaves %s', (before, typed, after) => {
  const game = blank((game) => game.input.startTyping({ maxLength: 4 }), { capacity: 16 });
  const { text, start, end } = parse(before);
  const caret = start + typed.length;
  const edit = { text: text.slice(0, start) + typed + text.slice(end), start: caret, end: caret };
  // A page sends both events.
  for (const events of [[typed], [edit], [typed, edit]]) {
    type(game, parse(before));
    expect(type(game, ...events)).toEqual(parse(after));
  }
});

test('an edit that is too long loses only what it put in, wherever its caret is', () => {
  const random = seeded(1);
  const word = (length, letters) => range(length).map(() => random.pick(letters));
  const game = blank((game) => game.input.startTyping({ maxLength: 6 }), { capacity: 16 });
  for (let i = 0; i < 200; i++) {
    const old = word(random.int(7), ['A', 'B', '😀', 'e\u0301', '👍🏽']);
    const added = word(random.int(9), ['x', '😁', 'a\u0301', '👋🏽']);
    const at = random.int(old.length + 1);
    const text = old.toSpliced(at, 0, ...added).join('');
    const caret = random.pick([{}, { start: 0, end: 0 }, { start: text.length, end: text.length }]);
    expect(type(game, { text: '' }, { text: old.join('') }, { text, ...caret }).text).toBe(
      old.toSpliced(at, 0, ...added.slice(0, 6 - old.length)).join(''),
    );
  }
});

test("an input method's proposals, and the limit in characters, leave the end of the line alone", () => {
  const game = blank((game) => game.input.startTyping({ text: 'AB', maxLength: 4 }), { capacity: 16 });
  const lines = ['に|AB', 'にほんご|AB', 'に|ほんごAB', '日本語|AB'].map((line) => type(game, parse(line)));
  expect(lines).toEqual(['に|AB', 'にほ|AB', 'に|ほAB', '日本|AB'].map(parse));
  const long = `${'😀'.repeat(2047)}Z`;
  game.input.startTyping({ text: long, maxLength: 4096 });
  expect(type(game, { text: long, start: 0, end: 0 }, 'xyz').text).toBe(`x${long}`);
});

test('under rules 2, a full line loses its end', () => {
  const setup = (game) => game.input.startTyping({ text: 'ABCD', maxLength: 4 });
  expect(type(underRules(2, { name: 'typist', setup }), parse('x|ABCD')).text).toBe('xABC');
});

test('a line waits under a pushed scene, and ends with its own', () => {
  const game = blank((game) => {
    game.scenes.add('name', () => game.input.startTyping({ text: 'a' }));
    game.scenes.add('other', () => {});
    game.scenes.go('name');
  });
  const after = (action, name) => (game.scenes[action](name), type(game, 'b')?.text);
  expect([after('push', 'other'), after('pop'), after('go', 'other')]).toEqual([undefined, 'ab', undefined]);
});

test('a game asks for fullscreen only the first time round, and knows only what it is told', () => {
  const game = blank((game) => void game.system('ask', () => game.tick === 1 && (game.fullscreen = true)), {
    history: true,
  });
  const asked = [];
  game.engine.screen.host = (full) => asked.push(full);
  game.run(3);
  expect(game.fullscreen).toBe(false);
  game.input.push({ type: 'fullscreen', on: true });
  game.run(1);
  game.seek(0);
  expect(game.fullscreen).toBe(false);
  game.run(4);
  expect([asked, game.fullscreen]).toEqual([[true], true]);
});
