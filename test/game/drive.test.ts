import { Collider, createGame, defineComponent, definePlugin, Velocity } from 'escapement';
import { expect, test } from 'vitest';

const Puck = defineComponent('Puck', {}, { requires: [Collider, Velocity], plugin: 'rink' });
const NONE = [];
const idle = { pairs: () => NONE, contact() {}, teleported() {} };

const gameWith = (...installs) =>
  createGame({
    name: 'test',
    plugins: installs.map((install, i) =>
      definePlugin({ name: `rink${i}`, install: (_, host) => install(host) }),
    ),
    setup() {},
  });

test('a component brings what it requires, and keeps it', () => {
  const Mover = defineComponent('Mover', {}, { requires: [Velocity] });
  const shape = gameWith().add.circle({ radius: 5 }).with(Mover);
  expect(shape.has(Velocity)).toBe(true);
  expect(() => shape.without(Velocity)).toThrow(/Mover/);
  expect(shape.without(Mover).without(Velocity).has(Velocity)).toBe(false);
});

test.each([
  [null, /options/],
  [{ require: [] }, /require/],
  [{ hidden: [] }, /hidden/],
  [{ requires: Velocity }, /requires must be an array/],
  [{ requires: ['Velocity'] }, /component/],
  [{ requires: new Array(1) }, /component/],
  [{ plugin: '' }, /plugin/],
])('defineComponent refuses the options %j', (options, message) => {
  expect(() => defineComponent('Bad', {}, options)).toThrow(message);
});

test("a plugin's component needs the plugin, which then moves the shape in place of motion", () => {
  expect(() => gameWith().add.circle({ radius: 5 }).with(Puck)).toThrow(/Add `rink\(\)`/);
  const game = gameWith((host) => host.drive(Puck, idle));
  const puck = game.add.circle({ radius: 5 }).with(Puck).set(Velocity, { x: 60 });
  game.run(10);
  expect(puck.x).toBe(0);
  puck.without(Puck);
  game.run(10);
  expect(puck.x).toBeCloseTo(10);
});

test('host.drive refuses bad arguments, a second driver and a late call', () => {
  const drive = (host) => host.drive(Puck, idle);
  expect(() => gameWith((host) => host.drive('Puck', idle))).toThrow(/host\.drive.*component/);
  expect(() => gameWith((host) => host.drive(Puck, { ...idle, pairs: 1 }))).toThrow(/host\.drive.*pairs/);
  expect(() => gameWith(drive, drive)).toThrow(/drives Puck already/);
  let kept;
  gameWith((host) => void (kept = host));
  expect(() => drive(kept)).toThrow(/install/);
});
