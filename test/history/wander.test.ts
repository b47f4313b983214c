import { playReplay } from 'escapement';
import { expect, test } from 'vitest';
import { chaos } from '../support/chaos.js';
import { randomInput } from '../support/games.js';
import { blank, range, seeded, ASSETS } from '../support/index.js';

// The seed decides whether there is a closure, an animator or a crowd, and whether the game is as wary as under the devtools.
test.each(range(8))(
  'after any mix of play, seeks and restores, its replay leads to the present (seed %d)',
  (seed) => {
    const random = seeded(seed);
    const closure = seed % 2,
      careful = seed % 4 > 1,
      big = seed % 3 === 0;
    const setup = (own) => {
      if (big) range(600).forEach(() => own.world.spawn());
      chaos(own);
      let n = 0;
      if (closure)
        own.system('n', () => {
          own.state.n = ++n;
        });
      if (seed % 5 === 0)
        own.after(1500, () =>
          own
            .animator(function* () {
              for (let i = 0; i < 30; i++) yield;
            })
            .start(),
        );
    };
    const game = blank(setup, { seed, history: { budget: random.pick([1e8, 3e5, 5e4]) } });
    if (careful) game.engine.history.isQuick = () => seed % 8 > 3;
    let snapshot;
    for (let step = 0; step < 14; step++) {
      const roll = random.int(10);
      if (roll < 4)
        for (const play of randomInput(random, random.int(90))) {
          play(game);
          game.run(1);
        }
      else if (roll < 8) game.seek(random.int(game.history.latest + 1));
      else if (roll < 9) {
        if (!closure && !game.engine.animators.list.length) {
          if (snapshot && random.int(2)) game.restore(snapshot);
          else snapshot = game.snapshot();
        }
      } else game.run(random.int(70));
      if (step % 3 === 2)
        expect(playReplay({ name: 'test', assets: ASSETS, setup }, game.exportReplay()).hash()).toBe(
          game.hash(),
        );
    }
    expect(
      game.warnings.map((w) => w.code).filter((c) => c !== 'no-collider' && !(closure && c === 'slow-seek')),
    ).toEqual([]);
  },
);
