import { defineComponent } from 'escapement';
import { expect, test } from 'vitest';
import { blank, expectRefusal, range } from '../support/index.js';

test('more fields than there are sites, in components that share a slot, each keep their own values', () => {
  const game = blank();
  const shape = game.add.circle({ radius: 1 });
  const all = range(20).map((i) => defineComponent('Twin', { [`a${i}`]: 'f64', [`b${i}`]: 'i16' }));
  all.forEach((component, i) => shape.with(component, { [`b${i}`]: -i - 1, [`a${i}`]: i + 0.5 }));
  all.forEach((component, i) =>
    expect(shape.get(component)).toStrictEqual({ [`a${i}`]: i + 0.5, [`b${i}`]: -i - 1 }),
  );
});

test('nothing of a refused `set` reaches a later one', () => {
  const game = blank();
  const Gun = defineComponent('Gun', { ammo: 'u8', heat: 'f64' });
  const shape = game.add.circle({ radius: 1 }).with(Gun);
  expectRefusal(game, () => shape.set(Gun, { heat: 5, ammo: 256 }), 'invalid-value');
  expect(shape.with(Gun).set(Gun, { ammo: 1 }).get(Gun)).toStrictEqual({ ammo: 1, heat: 0 });
});
