import { expect, test } from 'vitest';
import { chaos } from '../support/chaos.js';
import { randomInput } from '../support/games.js';
import { blank, range, seeded } from '../support/index.js';

const TICKS = 400;

test.each(range(6))('random use of everything is not changed by looking or by seeking (seed %d)', (seed) => {
  const random = seeded(seed);
  const input = randomInput(random, TICKS);
  const [straight, watched] = [false, true].map((history) => blank(chaos, { seed, history }));
  const hashes = [straight.hash()];
  for (const play of input) {
    // Questions from outside fill caches that the straight run leaves empty.
    const place = () => [random.float(0, 800), random.float(0, 600)];
    watched.getElementsAt(...place());
    watched.raycastAll(...place(), ...place());
    const measures = [
      ...Array.from(watched.mesh.faces, (face) => face.area),
      ...Array.from(watched.shapes(), (shape) => shape.left + shape.bottom),
    ];
    expect(measures.some(Number.isNaN)).toBe(false);
    for (const game of [straight, watched]) {
      play(game);
      game.run(1);
    }
    hashes.push(straight.hash());
    expect(watched.hash(), `tick ${watched.tick}`).toBe(hashes.at(-1));
  }
  for (let i = 0; i < 12; i++) {
    watched.seek(random.int(TICKS - 10));
    for (let n = 0; n < 10; n++, watched.run(1))
      expect(watched.hash(), `tick ${watched.tick} again`).toBe(hashes[watched.tick]);
  }
  expect(watched.warnings.filter(({ code }) => code !== 'no-collider')).toEqual([]);
});
