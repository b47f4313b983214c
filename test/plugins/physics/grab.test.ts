import { defineComponent, playReplay, Velocity } from 'escapement';
import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import { addBall, addBox, near, stage } from '../../support/joints.js';
import { addFloor, physicsGame, withPhysics } from '../../support/physics.js';

function point(game, type, x, y, ticks = 1, pointerId = 0) {
  game.input.push({ type: `pointer${type}`, x, y, pointerId });
  game.run(ticks);
}

test.each([1e-3, 1e4])(
  'a body of density %d hangs from the pointer by the point that was taken',
  (density) => {
    const { game, grab, grabbed } = stage();
    const rod = addBox(game, 100, 100, 100, 10, { density });
    grab();
    point(game, 'down', 60, 100);
    point(game, 'move', 400, 200, 480);
    expect(grabbed()).toEqual([rod]);
    near(rod.x, 400, 1);
    near(rod.y, 240, 3);
    point(game, 'cancel', 400, 200, 30);
    expect(grabbed()).toEqual([]);
    expect(rod.y).toBeGreaterThan(300);
  },
);

test('a sleeping body can be thrown', () => {
  const { game, grab } = stage({ gravity: 0 });
  const ball = addBall(game, 100, 100);
  grab();
  game.run(200);
  point(game, 'down', 100, 100);
  for (let i = 1; i <= 30; i++) point(game, 'move', 100 + 10 * i, 100);
  point(game, 'up', 400, 100, 10);
  near(ball.get(Velocity).x, 600, 6);
});

test('a body cannot be pulled through a thin wall', () => {
  const { game, grab } = stage({ gravity: 0 });
  addBox(game, 400, 300, 4, 600, { type: 'static' });
  const box = addBox(game, 100, 300);
  grab();
  point(game, 'down', 100, 300);
  point(game, 'move', 790, 300, 60);
  near(box.x, 388, 2);
});

test('each finger takes its own body, under a camera, also by a part of a group', () => {
  const { game, grab, grabbed } = stage({ gravity: 0 });
  const ball = addBall(game, 200, 100);
  const group = game.add.group({ x: 300, y: 100 });
  group.add(game.add.circle({ radius: 20 }));
  group.with(Body);
  game.add.rect({ width: 800, height: 600 });
  game.camera.x += 100;
  grab();
  point(game, 'down', 100, 100, 1, 1);
  point(game, 'down', 200, 100, 1, 2);
  point(game, 'move', 100, 300, 1, 1);
  point(game, 'move', 500, 100, 60, 2);
  expect(grabbed()).toEqual([ball, group]);
  near(ball.y, 300, 0.1);
  near(group.x, 600, 0.1);
});

test('it takes only dynamic bodies that match, and only at a press', () => {
  const Loose = defineComponent('Loose');
  const { game, grab, grabbed } = stage({ gravity: 0 });
  addBall(game, 100, 100);
  addBall(game, 200, 100, 10, { type: 'static' }).with(Loose);
  const loose = addBall(game, 300, 100).with(Loose);
  grab({ with: Loose });
  for (const x of [100, 200, 300]) {
    point(game, 'down', x, 100);
    point(game, 'move', 300, 100);
    expect(grabbed()).toEqual(x === 300 ? [loose] : []);
    point(game, 'up', 300, 100);
  }
});

test.each([
  ['the grab is removed', ({ hand }) => hand.remove()],
  ['the body is replaced', ({ game, ball }) => (ball.remove(), addBall(game, 100, 100))],
  ['the body is made static', ({ ball }) => ball.set(Body, { type: 'static' })],
  ['a scene has been pushed', ({ game }) => (game.scenes.push('pause'), game.run(1), game.scenes.pop())],
])('it lets go when %s', (_, change) => {
  const { game, grab, grabbed } = stage({ gravity: 0 });
  game.scenes.add('pause', () => {});
  const [ball, hand] = [addBall(game, 100, 100), grab()];
  point(game, 'down', 100, 100, 2);
  change({ game, ball, hand });
  point(game, 'move', 300, 100, 10);
  expect(grabbed()).toEqual([]);
  near(game.shapes(Body)[0].x, 100, 0.01);
});

test('a drag replays, and seeks to every tick', () => {
  const setup = (game, { grab, joint }) => {
    addFloor(game);
    joint('rope', addBox(game, 100, 490), addBall(game, 150, 490));
    grab();
  };
  const game = physicsGame(setup, { history: true });
  const hashes = [game.hash()];
  for (let i = 0; i < 40; i++) {
    point(game, i === 3 ? 'down' : i === 30 ? 'up' : 'move', 95 + i, 500 - i * i * 0.3 - 5);
    hashes.push(game.hash());
  }
  expect(game.shapes(Body)[1].y).toBeLessThan(400);
  expect(playReplay(withPhysics(setup), game.exportReplay()).hash()).toBe(hashes[40]);
  for (let tick = 39; tick >= 0; tick--) {
    game.seek(tick);
    game.run(1);
    expect(game.hash()).toBe(hashes[tick + 1]);
  }
});

test.each([
  [null],
  [{ with: 'Ball' }],
  [{ with: [null] }],
  [{ frequency: 0 }],
  [{ acceleration: NaN }],
  [{ force: 1 }],
])('grab(%j) is refused', (options) => {
  const { game, grab } = stage();
  expect(() => grab(options)).toThrow(/^physics\.grab: /);
  expect(game.world.count).toBe(0);
});
