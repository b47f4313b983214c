import { Body, physics } from 'escapement/physics';
import { expect } from 'vitest';
import { physicsGame } from './physics.js';

/** An empty game, beside all that its plugin gives. */
export function stage({ gravity = 980 } = {}) {
  const game = physicsGame((game) => void (game.gravity = { x: 0, y: gravity }));
  return { game, ...game.use(physics()) };
}

export const addBall = (game, x, y, radius = 10, values = {}) =>
  game.add.circle({ x, y, radius }).with(Body, values);

/** A box whose middle is at x, y. */
export const addBox = (game, x, y, width = 20, height = 20, values = {}) =>
  game.add.rect({ x, y, width, height, anchor: 'center' }).with(Body, values);

export const near = (value, expected, tolerance) =>
  expect(Math.abs(value - expected), `${value} should be near ${expected}`).toBeLessThanOrEqual(tolerance);
