import { createGame, loadGame, verifyGame } from 'escapement';
import { expect, test } from 'vitest';
import unloaded, { Drop } from '../src/game';

// This reads the game's maps and sprites, once it has some.
const definition = await loadGame(unloaded);

test('a drop that is caught scores', () => {
  const game = createGame(definition, { seed: 1 });
  game.run(60);
  const [drop] = game.shapes(Drop);
  game.input.push({ type: 'pointermove', x: drop.x, y: 500 });
  game.run(150);
  expect(drop.alive).toBe(false);
  expect(game.state.score).toBe(1);
});

test('it survives a random player, and can be rewound and replayed', () => {
  const { ok, message } = verifyGame(definition, { fuzz: true });
  expect(ok, message).toBe(true);
}, 60_000);
