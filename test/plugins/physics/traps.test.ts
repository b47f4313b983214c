// Each of these is a way in which Rapier, used plainly, goes wrong.
import { Velocity } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { expect, test } from 'vitest';
import { addFloor, physicsGame } from '../../support/physics.js';

const box = (game, x, y) => game.add.rect({ x, y, width: 20, height: 20 }).with(Body);

function tower(height) {
  const game = physicsGame((game) => {
    addFloor(game);
    for (let i = 1; i <= height; i++) box(game, 100, 500 - 20 * i);
  });
  return [game, game.shapes(Body).slice(1)];
}

test('trap 1: a snapshot between an edit and the next step is exact', () => {
  const [game, boxes] = tower(5);
  game.run(10);
  boxes[1].remove();
  boxes[3].move(6, 0);
  box(game, 108, 360);
  const saved = game.snapshot();
  game.run(60);
  const straight = game.hash();
  game.restore(saved);
  game.run(60);
  expect(game.hash()).toBe(straight);
});

test('trap 3: shapes keep their bodies when a restore makes a new world', () => {
  const [game, [bottom]] = tower(1);
  game.run(60);
  const saved = game.snapshot();
  bottom.remove();
  game.run(5);
  game.restore(saved);
  game.use(physics()).force(bottom, { x: 0, y: -400 * 60 * 300 });
  game.run(10);
  expect(bottom.bottom).toBeLessThan(470);
});

test("trap 4: a removed body's handle does not find the next in its slot", () => {
  const [game, [old]] = tower(1);
  const events = [];
  game.onCollision(Body, game.shapes(Body)[0], {
    begin: (shape) => events.push(['begin', shape === old]),
    end: (shape) => events.push(['end', shape === old]),
  });
  game.run(5);
  game.use(physics()).force(old, { x: 1e9, y: 0 });
  const { id } = old;
  old.remove();
  const next = box(game, 100, 480);
  game.run(30);
  expect(next.id).toBe(id);
  expect(next.x).toBeCloseTo(100, 0);
  expect(events.sort()).toEqual([
    ['begin', false],
    ['begin', true],
    ['end', true],
  ]);
  expect(game.contacts.count).toBe(1);
});

test('trap 5: a removed body is never read, and a NaN place disables none', () => {
  const [game, [bottom, top]] = tower(2);
  game.run(5);
  bottom.remove();
  expect(() => game.use(physics()).massOf(bottom)).toThrow(/is gone/);
  expect(game.contacts.depth.length).toBeGreaterThan(0);
  game.world.columns(Velocity).y[top.id] = NaN;
  game.run(60);
  expect(top.bottom).toBeCloseTo(500, 0);
});

test('trap 6: speed is not capped at 400, and a tower sags by no more than the docs say', () => {
  const [game, boxes] = tower(10);
  const bullet = box(game, 0, -5000).set(Velocity, { x: 5000 });
  game.run(120);
  expect(bullet.get(Velocity).x).toBe(5000);
  // Rapier's contacts are springs, each pressed by the boxes above it: one box sinks by 0.01, and five by 0.7.
  expect(boxes[9].top - 300).toBeCloseTo(3.1, 1);
});

test('trap 7: a ray finds a body before its first step, and a snapshot loses no event', () => {
  const [game, [bottom]] = tower(1);
  expect(game.raycast(0, 490, 200, 490).shape).toBe(bottom);
  game.state.begun = 0;
  game.onCollision(bottom, Body, { begin: () => void game.state.begun++ });
  for (let tick = 0; tick < 5; tick++) {
    game.run(1);
    game.restore(game.snapshot());
  }
  expect([game.state.begun, game.contacts.count]).toEqual([1, 1]);
});

test('a fast body does not look for a static one that went while all were slow', () => {
  const game = physicsGame();
  game.gravity = { x: 0, y: 0 };
  const wall = box(game, 1000, 0).set(Body, { type: 'static' });
  const bullet = box(game, 0, 0).set(Velocity, { x: 6000 });
  game.run(2);
  bullet.set(Velocity, { x: 1 });
  game.run(2);
  wall.remove();
  game.run(2);
  bullet.set(Velocity, { x: 6000 });
  game.run(20);
  expect(bullet.x).toBeGreaterThan(2000);
});
