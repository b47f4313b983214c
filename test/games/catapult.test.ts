import { createGame, loadGame, playReplay, Velocity, verifyGame } from 'escapement';
import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import definition from '../../games/catapult/game.js';
import { click, drag, hold } from '../../scripts/demos.js';
import { range } from '../support/index.js';

const catapult = await loadGame(definition);
const start = (options) => createGame(catapult, { seed: 1, capacity: 1024, ...options });
const poses = (game) => game.shapes(Body).map(({ x, y, angle }) => [x, y, angle]);
const status = (game) =>
  game
    .shapes()
    .flatMap(textsOf)
    .find((text) => text.startsWith('Level'));
const textsOf = (shape) => (shape.type === 'label' ? [shape.text] : (shape.children ?? []).flatMap(textsOf));
const press = (game, code) => (hold(game, code, 1), game.run(1));

function expectNear(actual, expected, most) {
  expect(actual.length).toBe(expected.length);
  expect(Math.max(...actual.flat().map((value, i) => Math.abs(value - expected.flat()[i])))).toBeLessThan(
    most,
  );
}

function shoot(game, [x, y], ticks = 240) {
  click(game, x, y);
  game.run(ticks);
}

const HIT = [560, 190];

test('towers stand still until they are hit, and a miss scores nothing', () => {
  const game = start();
  const before = poses(game);
  game.run(200);
  shoot(game, [40, 100]);
  expect([poses(game).slice(0, before.length), game.state.score]).toEqual([before, 0]);
});

test('a stone follows the guide', () => {
  const game = start();
  game.input.push({ type: 'pointerdown', x: 300, y: 100 });
  game.run(1);
  const dots = game.shapes().filter((shape) => shape.type === 'circle' && shape.width <= 8);
  const last = { x: dots.at(-1).x, y: dots.at(-1).y };
  game.input.push({ type: 'pointerup', x: 300, y: 100 });
  game.run(1);
  const [{ stone }] = game.state.shots;
  const gaps = range(60).map(() => (game.run(1), Math.hypot(stone.x - last.x, stone.y - last.y)));
  expect(Math.min(...gaps)).toBeLessThan(5);
});

test.each([
  ['the key', (game) => press(game, 'KeyZ')],
  ['the button', (game) => click(game, 900, 45)],
])('%s takes shots back, one by one, to where the towers stood', (_, takeBack) => {
  const game = start();
  const moments = [
    [420, 180],
    [660, 230],
  ].map((aim) => {
    const moment = [poses(game), game.state.score];
    shoot(game, aim, 360);
    return moment;
  });
  expect(moments[1][1]).toBeGreaterThan(100);
  for (const moment of [moments[1], moments[0], moments[0]]) {
    takeBack(game);
    game.run(60);
    // The pieces settle again, by less than their outline is wide.
    expectNear(poses(game), moment[0], 1.5);
    expect(game.state.score).toBe(moment[1]);
  }
  expect([status(game), game.warnings]).toEqual([expect.stringMatching(/topple: 2 .* Stones: 3/), []]);
});

test('a shot at a falling tower is taken back to the fall', () => {
  const game = start();
  shoot(game, HIT, 55);
  const straight = playReplay(catapult, game.exportReplay());
  straight.run(1);
  shoot(game, [40, 100], 100);
  hold(game, 'KeyZ', 1);
  expect(Math.max(...game.shapes(Body).map((shape) => shape.get(Velocity).x))).toBeGreaterThan(50);
  expectNear(poses(game), poses(straight), 1.5);
});

test('taking back survives seeks, a replay and verify', () => {
  const game = start({ history: true });
  drag(game, [400, 250], HIT, 2);
  game.run(90);
  press(game, 'KeyZ');
  press(game, 'Space');
  game.run(70);
  const [end, hash, replay] = [game.tick, game.hash(), game.exportReplay()];
  for (const tick of [70, 95, 0, 130]) {
    game.seek(tick);
    game.run(end - tick);
    expect(game.hash()).toBe(hash);
  }
  expect([playReplay(catapult, replay).hash(), game.warnings]).toEqual([hash, []]);
  expect(verifyGame(catapult, { replay })).toMatchObject({ ok: true, warnings: [] });
});

test('the arrows aim, and there are three stones', () => {
  const game = start();
  hold(game, 'ArrowLeft', 150);
  for (let i = 0; i < 4; i++) hold(game, 'Space', 50);
  expect(game.state.shots.map(({ stone }) => stone.x < 130)).toEqual([true, true, true]);
});

test.each([
  ['a tap', (game) => click(game, 480, 270)],
  ['the key', (game) => press(game, 'Space')],
])('when the stones have run out, %s tries the level again', (_, retry) => {
  const game = start();
  const texts = () => game.shapes().flatMap(textsOf);
  const before = poses(game);
  shoot(game, [420, 180], 200);
  shoot(game, [40, 100], 50);
  shoot(game, [40, 100], 160);
  expect([texts().includes('Try again'), game.state.score > 0]).toEqual([true, true]);
  retry(game);
  game.run(1);
  expect([poses(game).sort(), game.state.score]).toEqual([before.sort(), 0]);
  expect(status(game)).toMatch(/Level 1 .* Stones: 3/);
});

test('every level can be won, by a player who takes back what topples too little', () => {
  const game = start();
  const crowns = () => Number(/topple: (\d)/.exec(status(game))[1]);
  const aims = [
    [660, 230],
    [620, 170],
    [560, 130],
    [660, 280],
    [480, 110],
    [560, 190],
    [420, 90],
    [440, 200],
  ];
  for (const level of [1, 2, 3]) {
    game.run(1);
    for (const aim of [...aims, ...aims]) {
      const before = crowns();
      if (before === 0) break;
      shoot(game, aim, 200);
      if (crowns() === before || (crowns() > 0 && game.state.shots.length === 3)) press(game, 'KeyZ');
    }
    expect(status(game)).toMatch(new RegExp(`Level ${level} .* topple: 0`));
    click(game, 480, 270);
    game.run(1);
  }
  expect([status(game), game.state.score]).toEqual([expect.stringMatching(/^Level 1 /), 0]);
});
