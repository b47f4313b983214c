import { createGame, definePlugin, loadGame, playReplay } from 'escapement';
import { expect, test } from 'vitest';
import { ENCODINGS, thrownBy } from '../support/index.js';

const reader = definePlugin({
  name: 'reader',
  async load(host) {
    await host.read('art.png', { art: true });
    host.image('made', { width: 40, height: 10, frameWidth: 10 }, () => Promise.reject(new Error('no page')));
    return host.text('words.txt');
  },
  install(_, host, words) {
    for (let n = 0; n < 2; n++) host.warn(`It says ${words}.`);
    return words;
  },
});
const definition = {
  name: 'files',
  plugins: [reader],
  setup: ({ add }) => void add.image({ source: 'made', frame: 3 }),
};
const loaded = (words, art = 'a') =>
  loadGame(definition, { read: (url) => (url === 'art.png' ? art : words) });

test.each(Object.entries(ENCODINGS))('a plugin reads text saved as %s', async (_, encode) => {
  expect(createGame(await loaded(encode('naïve'))).use(reader)).toBe('naïve');
});

test('a plugin adds images and warnings, and its art may change under a replay', async () => {
  const game = createGame(await loaded('hi'));
  expect([game.shapes()[0].width, game.warnings]).toEqual([
    10,
    [{ code: 'plugin', tick: 0, message: 'The plugin "reader": It says hi.' }],
  ]);
  game.run(3);
  const [repainted, reworded] = [await loaded('hi', 'b'), await loaded('ho')];
  expect(playReplay(repainted, game.exportReplay()).hash()).toBe(game.hash());
  expect(thrownBy(() => playReplay(reworded, game.exportReplay())).code).toBe('replay-mismatch');
});
