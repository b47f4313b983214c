// Two copies of the engine in one program. The other one has its internal names shortened, as a build may.
import * as ours from 'escapement';
import { build } from 'esbuild';
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { defineBuiltIn } from '../../src/ecs/component.js';
import { blank, expectRefusal } from '../support/index.js';

const { outputFiles } = await build({
  entryPoints: ['src/index.ts'],
  bundle: true,
  format: 'esm',
  write: false,
  mangleProps: /^(layout|traits|requires)$/,
});
mkdirSync('.cache', { recursive: true });
writeFileSync('.cache/other-copy.js', outputFiles[0].contents);
const OTHER = '../../.cache/other-copy.js';
const theirs = await import(OTHER);

/** The first release's components were these four fields, with no mark. */
const unmarked = ({ name, fields, layout, traits }) => Object.freeze({ name, fields, layout, traits });
const BUILT_INS = Object.keys(ours).filter((name) => ours[name].fields);
const released = {
  ...ours,
  ...Object.fromEntries(BUILT_INS.map((name) => [name, unmarked(ours[name])])),
  defineComponent: (...args) => unmarked(ours.defineComponent(...args)),
};

function sceneOf({ Collider, defineComponent, defineGame, Gravity, not, Solid, Velocity }) {
  const Health = defineComponent('Health', { points: { type: 'i32', default: 3 }, mood: ['calm', 'cross'] });
  return defineGame({
    name: 'copies',
    state: { hits: 0, still: 0 },
    setup(game) {
      const ball = game.add.circle({ x: 50, y: 0, radius: 5 }).with(Gravity).with(Solid).with(Health);
      game.add.rect({ x: 0, y: 50, width: 100, height: 20 }).with(Solid, { type: 'static' });
      game.onCollision(Health, Collider, {
        begin: () => ball.set(Health, { points: ++game.state.hits, mood: 'cross' }),
      });
      game.state.still = game.world.query(Collider, not(Velocity)).ids.length;
    },
  });
}
function outcome(host, library) {
  const game = host.createGame(sceneOf(library));
  game.run(90);
  return [game.hash(), game.state];
}

test.each([
  ['another copy', theirs],
  ['the first release', released],
])('definitions and components from %s work', (_, other) => {
  expect(outcome(ours, other)).toEqual([outcome(ours, ours)[0], { hits: 1, still: 1 }]);
  const { world } = blank();
  expect(BUILT_INS).toContain('Velocity');
  for (const name of BUILT_INS) expect(world.columns(other[name]), name).toBe(world.columns(ours[name]));
  // A game's own component is not a built-in one for having its name and fields.
  expect(world.columns(other.defineComponent('Velocity', ours.Velocity.fields))).not.toBe(
    world.columns(ours.Velocity),
  );
});

test('ours work in the other copy', () => expect(outcome(theirs, ours)).toEqual(outcome(ours, ours)));

test('a built-in component of another copy is still needed by those that require it', () => {
  const game = blank();
  const dot = game.add.circle({ x: 0, y: 0, radius: 1 }).with(ours.Gravity);
  expectRefusal(game, () => dot.without(theirs.Velocity), 'in-use');
});

test('a built-in component from before a field was added is ours', () => {
  const { oneWay, ...fields } = ours.Solid.fields;
  const dot = blank()
    .add.group()
    .with(unmarked(defineBuiltIn('Solid', fields, { requires: [ours.Collider] })), { mass: 3 });
  expect([oneWay, dot.get(ours.Solid).mass]).toEqual(['bool', 3]);
});

test('a built-in component of another version is refused', () => {
  const game = blank();
  const dot = game.add.group();
  const other = unmarked(defineBuiltIn('Velocity', { z: 'f64' }, { requires: [ours.Transform] }));
  expectRefusal(
    game,
    () => dot.with(other),
    'invalid-value',
    /Velocity .* another copy of Escapement\. Import/,
  );
});

test('a handle from another copy is refused, with the cause', () => {
  const game = blank();
  const [dot, group] = [game.add.circle({ x: 0, y: 0, radius: 1 }), game.add.group()];
  const stranger = theirs.createGame({ name: 'other', setup() {} }).add.circle({ x: 0, y: 0, radius: 1 });
  for (const use of [
    () => dot.overlaps(stranger),
    () => group.add(stranger),
    () => game.camera.follow(stranger),
    () => game.tween(stranger, { x: 1 }),
    () => game.onCollision(stranger, dot, {}),
  ])
    expectRefusal(game, use, 'invalid-value', /circle #1 .* another copy of Escapement/);
  expectRefusal(game, () => dot.overlaps(blank().add.group()), 'invalid-value', /of this game/);
});
