import { defineComponent, not } from 'escapement';
import { expect, test } from 'vitest';
import { blank, range, seeded } from '../support/index.js';

const [A, B] = [defineComponent('A'), defineComponent('B')];

test.each(range(4))(
  'lists that are mended equal a scan, and old ones stay as they were (seed %i)',
  (seed) => {
    const [game, random] = [blank(), seeded(seed)];
    const { world } = game;
    const spawn = () =>
      (random.int(4) ? game.add.group() : game.entity(world.spawn())).with(random.int(9) ? A : B);
    range(1500).forEach(spawn);
    const terms = [[A], [A, not(B)], [A, B], [not(B)]];
    const snapshot = game.snapshot();
    let mended = 0;
    for (let step = 0; step < 150; step++) {
      const before = terms.map((each) => [world.query(...each).ids, game.shapes(...each)]).flat();
      const copies = before.map((list) => list.slice());
      for (let n = random.pick([1, 1, 2, 5, 20, 300]); n > 0; n--) {
        const id = 1 + random.int(1500);
        if (!world.isAlive(id)) spawn();
        else if (random.int(2)) world[random.pick(['add', 'remove'])](id, random.pick([A, B]));
        else world.despawn(id);
        if (random.int(3) === 0) spawn();
        if (random.int(9) === 0) void world.query(A).ids;
      }
      if (step % 40 === 39) game.restore(snapshot);
      for (const each of terms) {
        const ids = range(4096).filter(
          (id) => world.isAlive(id) && each.every((term) => world.has(id, term.not ?? term) === !term.not),
        );
        const shapes = ids.map((id) => game.entity(id)).filter(({ type }) => type);
        const list = game.shapes(...each);
        expect(world.query(...each).ids.join()).toBe(ids.join());
        expect([list.length, shapes.every((shape, i) => shape === list[i])]).toEqual([shapes.length, true]);
        if (world.query(...each).mended) mended++;
      }
      expect(before.every((list, k) => list.every((item, i) => item === copies[k][i]))).toBe(true);
    }
    expect(mended).toBeGreaterThan(100);
  },
);
