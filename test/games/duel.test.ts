import { createGame } from 'escapement';
import { expect, test } from 'vitest';
import duel from '../../games/duel/game.js';
import { hold } from '../../scripts/demos.js';
import { itemsOf, middleOf, renderOf } from '../support/frames.js';
import { Table } from '../support/net.js';

const small = { ...duel, capacity: 1024 };
const textsOf = (game) => game.shapes().flatMap((shape) => (shape.type === 'label' ? [shape.text] : []));

function start(params) {
  const game = createGame(small, { seed: 1, params });
  game.run(3);
  return game;
}

/** Fetches the middle ball, and throws it at a player who has not moved. */
function score(game, run, fling) {
  hold(game, run, 70);
  hold(game, fling, 40);
}

test('at one keyboard, each has their own keys, and the first to the last round wins', () => {
  const game = start({ rounds: 2 });
  score(game, 'ArrowLeft', 'Space');
  expect([game.state.scores, game.state.balls[1].holder]).toEqual([[0, 0], 1]);
  hold(game, 'Enter', 40);
  expect(game.state.scores).toEqual([0, 1]);
  for (const scores of [
    [1, 1],
    [2, 1],
  ]) {
    expect(textsOf(game)).not.toContain('You win');
    game.run(80);
    score(game, 'KeyD', 'Space');
    expect(game.state.scores).toEqual(scores);
  }
  expect(textsOf(game)).toEqual(expect.arrayContaining(['Red takes the match', 'You win']));
  game.run(80);
  hold(game, 'Enter', 3);
  expect([game.state.scores, game.scenes.current, game.warnings]).toEqual([[0, 0], 'round', []]);
});

test('the second gamepad is Blue, and a throw that misses can be picked up by the other side', () => {
  const game = start();
  const pad = (axes, buttons, ticks) => {
    game.input.push({ type: 'gamepad', index: 1, axes, buttons });
    game.run(ticks);
  };
  hold(game, 'KeyW', 20);
  pad([-1, 0], [], 70);
  pad([0, 0], [1], 60);
  expect(game.state.balls[1]).toMatchObject({ holder: -1, thrower: -1 });
  hold(game, 'KeyS', 20);
  game.run(30);
  expect([game.state.balls[1].holder, game.state.scores]).toEqual([0, [0, 0]]);
});

test('online, every screen shows both players, and a ring round its own', async () => {
  const table = new Table();
  for (const spectator of [false, false, true]) await table.join(small, () => 60, { spectator });
  for (let i = 0; i < 60; i++) table.frame();
  const shown = table.matches.map(({ game }) => {
    const items = itemsOf(renderOf(game).build(1));
    const circles = (radius) =>
      items
        .filter(({ outline }) => Math.abs(outline[2] - outline[0]) === 2 * radius)
        .map((item) => middleOf(item)[0]);
    return { players: circles(22), rings: circles(30) };
  });
  expect(shown).toEqual([[110], [690], []].map((rings) => ({ players: [110, 690], rings })));
});

test('online, a player who comes back keeps the score, and a stranger begins a new match', async () => {
  const table = new Table();
  const frames = (count) => Array.from({ length: count }, () => table.frame());
  const [red, blue] = [await table.join(small), await table.join(small)];
  for (const code of ['KeyA', 'Space']) {
    blue.game.input.push({ type: 'keydown', code });
    frames(75);
  }
  expect(red.game.state.scores).toEqual([0, 1]);
  const back = await table.join(small, undefined, { secret: blue.secret });
  frames(20);
  expect([red.game.state.scores, red.game.scenes.current]).toEqual([[0, 1], 'round']);
  back.close();
  frames(10);
  const stranger = await table.join(small);
  frames(20);
  for (const { game } of [red, stranger])
    expect([game.state.scores, game.scenes.current]).toEqual([[0, 0], 'round']);
});
