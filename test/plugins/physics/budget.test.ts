import { World } from '@dimforge/rapier2d-deterministic-compat';
import { createGame, definePlugin } from 'escapement';
import { Body } from 'escapement/physics';
import { afterEach, expect, test, vi } from 'vitest';
import { addFloor, physicsGame } from '../../support/physics.js';

afterEach(() => vi.restoreAllMocks());

const row = (values) => (game) => {
  addFloor(game);
  for (let i = 0; i < 40; i++) game.add.rect({ x: i * 30, y: 480, width: 20, height: 20 }).with(Body, values);
};

test("the history counts Rapier's snapshots, and stays within its budget", () => {
  const taken = vi.spyOn(World.prototype, 'takeSnapshot');
  const roomy = physicsGame(row({ canSleep: false }), { history: true });
  roomy.run(300);
  const sizes = taken.mock.results.map(({ value }) => value.length);
  expect(sizes.length).toBeGreaterThan(3);
  expect(roomy.history.bytes).toBeGreaterThan(sizes.reduce((sum, size) => sum + size));
  const budget = Math.round(roomy.history.bytes / 2);
  const tight = physicsGame(row({ canSleep: false }), { history: { budget }, seed: roomy.seed });
  tight.run(300);
  expect(tight.history.bytes).toBeLessThanOrEqual(budget);
  for (const game of [roomy, tight]) game.seek(77);
  expect(tight.hash()).toBe(roomy.hash());
});

test('a world that sleeps is copied once, and counted once', () => {
  const growth = (values) => {
    const game = physicsGame(row(values), { history: true });
    game.run(200);
    const before = game.history.bytes;
    const taken = vi.spyOn(World.prototype, 'takeSnapshot').mockClear();
    game.run(200);
    const copied = taken.mock.results.reduce((sum, { value }) => sum + value.length, 0);
    return { copied, counted: game.history.bytes - before };
  };
  const [asleep, awake] = [growth(), growth({ canSleep: false })];
  expect(asleep.copied).toBe(0);
  expect(awake.counted - asleep.counted).toBeGreaterThan(0.9 * awake.copied);
});

test('a shared array is counted while any keyframe holds it', () => {
  const SIZE = 1e6;
  const plugin = definePlugin({
    name: 'slab',
    install(game, host) {
      let slab = new Uint8Array(SIZE);
      game.system('renew', () => void (game.tick === 3000 && (slab = new Uint8Array(SIZE))));
      const [save, load] = [() => slab, (saved) => void (slab = saved)];
      host.keep({ save, load, hash() {}, bytes: () => SIZE, shared: () => [slab] });
    },
  });
  const slabsAfter = (ticks, budget) => {
    const game = createGame({ name: 'slab', plugins: [plugin], setup() {} }, { history: { budget } });
    game.run(ticks);
    return Math.floor(game.history.bytes / SIZE);
  };
  expect([slabsAfter(2900, 9e6), slabsAfter(6000, 9e6), slabsAfter(6000, 1.9e6)]).toEqual([1, 2, 1]);
});
