// WebAssembly memory never shrinks, and grows 64 KB at a time, so a leak of a few bytes a turn shows in its size.
import { createGame } from 'escapement';
import { Body } from 'escapement/physics';
import { watchInstances } from './rapier.js';

const instances = watchInstances();
export const { addFloor, withPhysics } = await import('./physics.js');
export const size = () => instances[0].memory.buffer.byteLength;

const pile = withPhysics((game) => {
  addFloor(game);
  for (let i = 0; i < 3; i++) game.add.rect({ x: i, y: 479 - i * 21, width: 20, height: 20 }).with(Body);
});

export function play(options) {
  const game = createGame(pile, { seed: 1, capacity: 16, ...options });
  game.run(2);
  return game;
}

/** How much the memory grows over `count` turns, once the first few have made room. */
export function growthOver(count, turn) {
  for (let i = 0; i < 50; i++) turn(i);
  const before = size();
  for (let i = 0; i < count; i++) turn(i);
  return size() - before;
}
