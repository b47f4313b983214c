// The tests of random edits, which chaos.test.ts runs for a few seeds, and chaos.slow.test.ts for many.
import { playReplay } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { expect, test } from 'vitest';
import { expectExactRestores } from '../../support/exact-restores.js';
import { chaos, edit } from '../../support/physics-chaos.js';
import { terrainChaos } from '../../support/physics-terrain-chaos.js';
import { physicsGame, withPhysics } from '../../support/physics.js';

const TICKS = 140;

const contactsOf = ({ contacts: { count, a, b, normalX, depth } }) =>
  [a, b, normalX, depth].map((column) => column.slice(0, count)).join();

function read(game) {
  game.raycast(0, 450, 800, 480);
  for (const shape of game.shapes(Body)) game.use(physics()).massOf(shape);
  return game.hash() + contactsOf(game);
}

/** Each tick's hash, with edits from outside between some of them. */
function play(seed, runTick) {
  const game = physicsGame(chaos, { seed });
  const hashes = Array.from({ length: TICKS }, (_, tick) => {
    if (tick % 7 === 3) edit(game, game.use(physics()));
    runTick(game);
    return game.hash();
  });
  expect(game.state.begun).toBeGreaterThan(20);
  game.dispose();
  return hashes;
}

export function testRandomEdits(seeds) {
  test.each(seeds)('random edits give the same ticks, however they are run (seed %i)', (seed) => {
    const straight = play(seed, (game) => game.run(1));
    const restored = play(seed, (game) => {
      const [before, seen] = [game.snapshot(), read(game)];
      game.run(2);
      game.restore(before);
      expect(read(game)).toBe(seen);
      game.run(1);
    });
    expect(restored).toEqual(straight);
    const stepped = play(seed, (game) => {
      for (const { tick } = game; game.tick === tick; read(game)) {
        game.loop.stepSystem();
        game.loop.advance(0);
        if (game.loop.error) throw game.loop.error;
      }
    });
    expect(stepped).toEqual(straight);
    // Once the game holds the columns, every body is looked at in every tick, and not only those that were edited.
    const scanned = play(seed, (game) => {
      game.world.columns(Body);
      game.run(1);
    });
    expect(scanned).toEqual(straight);
  });

  test.each(seeds)('seeks and replays reach what random edits led to (seed %i)', (seed) => {
    const game = physicsGame(chaos, { seed, history: true });
    const hashes = [game.hash()];
    for (let tick = 0; tick < TICKS; tick++) {
      if (tick % 5 === 0) game.send('edit');
      game.run(1);
      hashes.push(game.hash());
    }
    const replay = game.exportReplay();
    for (const tick of [130, 61, 139, 0, 77, TICKS]) {
      game.seek(tick);
      expect(game.hash()).toBe(hashes[tick]);
    }
    expect(game.warnings.filter(({ code }) => /seek|reproducible/.test(code))).toEqual([]);
    expect(playReplay(withPhysics(chaos), replay).hash()).toBe(hashes[TICKS]);
  });

  test.each(seeds)(
    'random edits of bodies, joints, tiles and scenes survive a restore at every tick (seed %i)',
    (seed) => {
      expectExactRestores(terrainChaos, seed, TICKS);
    },
  );
}
