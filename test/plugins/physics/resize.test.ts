import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import { physicsGame } from '../../support/physics.js';

const KINDS = {
  box: (add) => add.rect({ x: 400, y: 480, width: 40, height: 40, anchor: 'center' }),
  ball: (add) => add.circle({ x: 400, y: 480, radius: 20 }),
  polygon: (add) => add.polygon({ x: 400, y: 480, points: [-20, -20, 0, 0, 20, -20, 20, 20, -20, 20] }),
};
const scaled = (scale) => (shape) => Object.assign(shape, { scaleX: scale, scaleY: scale });
const CHANGES = {
  'grows at once': [1, scaled(1.5)],
  'grows a little': [1, scaled(1.1)],
  shrinks: [1, scaled(0.5)],
  'shrinks a little': [1, scaled(0.9)],
  'grows in every tick': [60, (shape) => scaled(shape.scaleX + 0.01)(shape)],
  'has its floor raised by a resize': [1, (_, floor) => (floor.scaleY *= 1.1)],
};

test.each(
  Object.keys(KINDS).flatMap((kind) =>
    Object.keys(CHANGES).flatMap((change) => [10, 300].map((ticks) => [kind, change, ticks])),
  ),
)('a %s that %s after %i ticks comes to rest on the floor', (kind, change, ticks) => {
  let shape, floor;
  const game = physicsGame((game) => {
    floor = game.add
      .rect({ x: 400, y: 550, width: 800, height: 100, anchor: 'center' })
      .with(Body, { type: 'static' });
    shape = KINDS[kind](game.add).with(Body);
    const [times, apply] = CHANGES[change];
    game.system('resize', () => game.tick >= ticks && game.tick < ticks + times && apply(shape, floor));
  });
  game.run(ticks + 400);
  expect(Math.abs(shape.bottom - floor.top)).toBeLessThan(0.5);
  expect(game.contacts.count).toBe(1);
});
