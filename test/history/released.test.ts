// The promise to users: what a release recorded still plays, through the programs written for that release.
import { playReplay } from 'escapement';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chaos } from '../fixtures/released-1/chaos.js';
import { definitionOf } from '../fixtures/released-1/scenes.js';
import { ASSETS } from '../support/index.js';

const GAMES = import.meta.glob('../fixtures/released-1/games/*/game.ts', { eager: true, import: 'default' });
const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const FILES = [
  ...filesIn('test/fixtures/replays', '.v1.json'),
  ...filesIn('test/fixtures/released-1/replays', '.json'),
];

test.each(FILES)('%s reaches its hash, also after a seek and when it is exported again', (file) => {
  const text = readFileSync(file, 'utf8');
  const { game: name, hash, ticks } = JSON.parse(text);
  const definition =
    GAMES[`../fixtures/released-1/games/${name}/game.ts`] ??
    (name === 'chaos' ? { name, assets: ASSETS, setup: chaos } : definitionOf(name));
  const game = playReplay(definition, text, { history: true });
  expect(game.hash()).toBe(hash);
  game.seek(ticks >> 1);
  game.run(ticks - game.tick);
  expect(game.hash()).toBe(hash);
  game.run(20);
  const again = game.exportReplay();
  expect([JSON.parse(again).rules, playReplay(definition, again).hash()]).toEqual([1, game.hash()]);
});
