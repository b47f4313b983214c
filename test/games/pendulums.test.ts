import { createGame, loadGame, Velocity } from 'escapement';
import { lab } from 'escapement/lab';
import { Body } from 'escapement/physics';
import { expect, test } from 'vitest';
import definition from '../../games/pendulums/game.js';

const pendulums = await loadGame(definition);
const ARM = 130;

function run(ticks, params) {
  const game = createGame(pendulums, { capacity: 256, params: { count: 2, trails: false, ...params } });
  game.run(ticks);
  const bobs = game.shapes(Body).filter((shape) => shape.type === 'group');
  return { game, bobs, parting: [...game.use(lab()).series('parting').values()] };
}

/** The share of the variance of some values that a straight line through them explains. */
function straightness(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const sum = (term) =>
    values.reduce((total, y, i) => total + term(i - (values.length - 1) / 2, y - mean), 0);
  return sum((x, y) => x * y) ** 2 / (sum((x) => x * x) * sum((_, y) => y * y));
}

test.each([0.001, 0.01])('a hair of %f degrees survives 32 bits, and grows exponentially', (hair) => {
  const { parting } = run(1200, { hair });
  // The elbow is one arm from the pivot, and the tip two.
  expect(parting[0] / ((3 * ARM * hair * Math.PI) / 180)).toBeCloseTo(1, 1);
  const apart = parting.findIndex((distance) => distance > ARM / 2);
  expect(apart).toBeGreaterThan(240);
  const growth = parting.slice(0, apart);
  expect(straightness(growth.map(Math.log))).toBeGreaterThan(0.8);
  expect(straightness(growth)).toBeLessThan(straightness(growth.map(Math.log)));
});

test('with no hair they never part, though each lies on all the others', () => {
  const { bobs, parting } = run(900, { hair: 0, count: 5 });
  expect([Math.max(...parting), new Set(bobs.map(({ x, y }) => `${x} ${y}`)).size]).toEqual([0, 2]);
});

test('a small swing keeps them together, and does not sleep', () => {
  const { bobs, parting } = run(1200, { angle: 20 });
  expect(Math.max(...parting)).toBeLessThan(3 * parting[0]);
  expect([...bobs, ...run(300, { angle: 0 }).bobs].filter((bob) => bob.get(Body).asleep)).toEqual([]);
});

test('they keep over a third of their energy for half a minute, unless the air takes it', () => {
  const energy = ({ game, bobs }) =>
    bobs.slice(0, 2).reduce((sum, bob, i) => {
      const { x, y } = bob.get(Velocity);
      return sum + game.params.gravity * (ARM * (i + 1) - bob.y) + (x * x + y * y) / 2;
    }, 0);
  const [first, late] = [energy(run(0)), run(1800)];
  expect(energy(late) / first).toBeGreaterThan(1 / 3);
  expect(energy(late) / first).toBeLessThan(1);
  late.game.use(lab()).set('damping', 1);
  late.game.run(400);
  expect(energy(late) / first).toBeLessThan(0.02);
});
