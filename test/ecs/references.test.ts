import { defineComponent } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectRefusal, range, seeded, thrownBy } from '../support/index.js';

const Pet = defineComponent('Pet', { name: { type: 'string', default: 'Rex' }, owner: 'entity', age: 'u8' });

test.each(range(4))(
  'strings and entities equal a model, through removals, reused ids and restores (seed %i)',
  (seed) => {
    const [game, random] = [blank(), seeded(seed)];
    const saved = [];
    let model = new Map();
    for (let step = 0; step < 600; step++) {
      const [shape, other] = range(2).map(() => random.pick([...game.shapes()]));
      const roll = shape ? random.int(10) : 0;
      if (roll < 2) game.add.circle({ radius: 1 });
      else if (roll < 6) {
        const values = random.pick([
          { name: random.pick(['', 'Rex', `語${step}`]) },
          { owner: other },
          { owner: other },
          { owner: null },
          {},
        ]);
        shape.with(Pet, values);
        model.set(shape, { name: 'Rex', owner: null, age: 0, ...model.get(shape), ...values });
      } else if (roll === 6) model.delete(shape.without(Pet));
      else if (roll === 7) {
        shape.remove();
        model = new Map(
          [...model].flatMap(([pet, values]) =>
            pet === shape ? [] : [[pet, values.owner === shape ? { ...values, owner: null } : values]],
          ),
        );
      } else if (roll === 8 || saved.length === 0) saved.push([game.snapshot(), new Map(model), game.hash()]);
      else {
        const [snapshot, old, hash] = saved.pop();
        game.restore(snapshot);
        model = old;
        expect(game.hash()).toBe(hash);
      }
      expect(game.shapes(Pet).length).toBe(model.size);
      for (const [pet, { name, owner }] of model)
        expect([pet.get(Pet).name, pet.get(Pet).owner === owner]).toEqual([name, true]);
    }
  },
);

test("an entity's column holds ids, and one written there is cleared too; a string has no column", () => {
  const game = blank();
  const [pet, owner] = [game.add.group().with(Pet), game.add.group()];
  const columns = game.world.columns(Pet);
  game.system('adopt', () => (columns.owner[pet.id] = owner.id));
  game.run(1);
  expect([Object.keys(columns), pet.get(Pet).owner]).toEqual([['owner', 'age'], owner]);
  owner.remove();
  expect([game.add.group().id, columns.owner[pet.id], pet.get(Pet).owner]).toEqual([owner.id, 0, null]);
});

test('the hash sees both, and bad values change nothing', () => {
  const game = blank();
  const [pet, gone] = [game.add.group().with(Pet), game.add.group()];
  gone.remove();
  const hashes = [{}, { name: 'a' }, { name: 'b' }, { owner: pet }, { name: 'Rex', owner: null }].map(
    (values) => (pet.set(Pet, values), game.hash()),
  );
  expect([new Set(hashes).size, hashes[4]]).toEqual([4, hashes[0]]);
  for (const [values, code] of [
    [{ name: 5 }, 'invalid-value'],
    [{ name: 'x'.repeat(70000) }, 'limit'],
    [{ name: 'c', owner: pet.id }, 'invalid-value'],
    [{ name: 'c', owner: blank().add.group() }, 'invalid-value'],
    [{ name: 'c', owner: gone }, 'dead-handle'],
  ])
    expectRefusal(game, () => pet.set(Pet, values), code);
  expect(pet.get(Pet).name).toBe('Rex');
  expect(thrownBy(() => defineComponent('Odd', { who: { type: 'entity', default: 1 } })).code).toBe(
    'unknown-option',
  );
});
