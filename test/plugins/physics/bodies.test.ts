import { Collider, verifyGame } from 'escapement';
import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import { addFloor, physicsGame, withPhysics } from '../../support/physics.js';

function heap(game) {
  game.state.hits = [];
  const floor = addFloor(game);
  game.add.circle({ x: 100, y: 400, radius: 10 }).with(Body, { mass: 1 });
  game.add.rect({ x: 200, y: 400, width: 30, height: 30, angle: 20 }).with(Body);
  game.add.polygon({ x: 300, y: 400, points: [0, 0, 20, 20, 40, 0, 40, 40, 0, 40] }).with(Body);
  game.add.circle({ x: 100, y: 450, radius: 5 }).with(Collider);
  game.onCollision(Body, floor, { begin: (body, _, contact) => game.state.hits.push([body.type, contact]) });
}

test('shapes fall, land with an impulse, and go to sleep', () => {
  const game = physicsGame(heap);
  game.run(600);
  const bodies = game.shapes(Body).slice(1);
  for (const body of bodies) expect([Math.round(body.bottom), body.get(Body).asleep]).toEqual([500, true]);
  const [, { normal, impulse }] = game.state.hits.find(([type]) => type === 'circle');
  expect(normal).toEqual({ x: 0, y: 1 });
  expect(impulse / Math.sqrt(2 * 980 * 90)).toBeCloseTo(1, 0.8);
  expect(game.contacts.count).toBe(3);
  expect(game.warnings).toEqual([]);
});

test('it verifies', () => {
  const { ok, message } = verifyGame(withPhysics(heap));
  expect(ok, message).toBe(true);
});
