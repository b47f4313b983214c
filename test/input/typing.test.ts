import { createGame, playReplay, verifyGame } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectRefusal } from '../support/index.js';

const type = (game, ...events) => {
  for (const event of events)
    game.input.push(typeof event === 'string' ? { type: 'text', text: event } : { type: 'edit', ...event });
  game.run(1);
  return game.input.line;
};

test('what is typed lasts one tick, and rewinds and replays', () => {
  const setup = (game) => void game.system('read', () => (game.state.all += game.input.text));
  const definition = { name: 'typist', state: { all: '' }, setup };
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
