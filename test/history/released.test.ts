// The promise to users: what a release recorded still plays, through the programs written for that release.
import { loadGame, playReplay } from 'escapement';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { chaos } from '../fixtures/released-1/chaos.js';
import { definitionOf } from '../fixtures/released-1/scenes.js';
import { ASSETS } from '../support/index.js';

const GAMES = import.meta.glob('../fixtures/released-*/games/*/game.ts', { eager: true, import: 'default' });
const SCENES = Object.values(
  import.meta.glob('../fixtures/released-2/scenes/*.ts', { eager: true, import: 'SCENES' }),
).flatMap((scenes) => scenes.map(({ definition }) => definition));

/** For each release, the definition of a replay that is of none of its games. */
const OTHERS = {
  1: (name) => (name === 'chaos' ? { name, assets: ASSETS, setup: chaos } : definitionOf(name)),
  2: (name) => SCENES.find((definition) => definition.name === name),
};

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

describe.each([1, 2])('release %d', (release) => {
  const files = [
    ...filesIn('test/fixtures/replays', `.v${release}.json`),
    ...filesIn(`test/fixtures/released-${release}/replays`, '.json'),
  ];

  test.each(files)('%s reaches its hash, also after a seek and when it is exported again', async (file) => {
    const text = readFileSync(file, 'utf8');
    const { game: name, hash, ticks } = JSON.parse(text);
    const definition = await loadGame(
      GAMES[`../fixtures/released-${release}/games/${name}/game.ts`] ?? OTHERS[release](name),
    );
    const game = playReplay(definition, text, { history: true });
    expect(game.hash()).toBe(hash);
    game.seek(ticks >> 1);
    game.run(ticks - game.tick);
    expect(game.hash()).toBe(hash);
    game.run(20);
    const again = game.exportReplay();
    expect([JSON.parse(again).rules, playReplay(definition, again).hash()]).toEqual([release, game.hash()]);
  });
});
