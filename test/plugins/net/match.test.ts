import { playReplay } from 'escapement';
import { expect, test } from 'vitest';
import { seeded } from '../../support/index.js';
import { dots, Table } from '../../support/net.js';

test('two players reach one confirmed past', async () => {
  const [table, definition, random] = [new Table(), dots(), seeded(1)];
  const matches = [await table.join(definition), await table.join(definition, () => random.int(120) + 60)];
  for (let frame = 0; frame < 600; frame++) {
    for (const { game } of matches)
      if (random.int(10) === 0)
        game.input.push({
          type: random.pick(['keydown', 'keyup']),
          code: random.pick(['ArrowLeft', 'ArrowRight']),
        });
    table.frame();
  }
  const [one, other] = matches.map((match) =>
    playReplay(definition, match.exportReplay(), { history: true }),
  );
  const tick = Math.min(one.tick, other.tick);
  for (const game of [one, other]) game.seek(tick);
  expect(tick).toBeGreaterThan(550);
  expect(one.hash()).toBe(other.hash());
  expect(one.shapes().map(({ x }) => x)).not.toEqual([0, 100]);
  expect(matches.map(({ player, desync }) => [player, desync])).toEqual([
    [0, null],
    [1, null],
  ]);
});
