import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import { range } from '../../support/index.js';
import { addFloor, physicsGame } from '../../support/physics.js';

function sleepingStack() {
  const game = physicsGame();
  addFloor(game);
  const boxes = range(6).map((i) =>
    game.add.rect({ x: 100, y: 460 - i * 40, width: 40, height: 40 }).with(Body, { asleep: true }),
  );
  return { game, boxes, sunk: () => Math.max(...boxes.map((box, i) => box.y - (460 - i * 40))) };
}

test('a stack that is made asleep stays as it was made', () => {
  const { game, boxes, sunk } = sleepingStack();
  for (let tick = 0; tick < 20; tick++) {
    game.run(1);
    expect([sunk(), boxes.every((box) => box.get(Body).asleep)]).toEqual([0, true]);
  }
});

test.each([1, 2, 30])('woken after %d ticks, it has its contacts and its weight', (ticks) => {
  const { game, boxes, sunk } = sleepingStack();
  game.run(ticks);
  const snapshot = game.snapshot();
  const wake = () => {
    for (const box of boxes) box.set(Body, { asleep: false });
    return [Math.max(...range(40).map(() => (game.run(1), sunk()))), game.hash()];
  };
  const first = wake();
  expect([first[0] > 0, first[0] < 2]).toEqual([true, true]);
  game.restore(snapshot);
  expect(wake()).toEqual(first);
});
