import { createGame } from 'escapement';
import type { Game, GameDefinition } from 'escapement';
import { expect } from 'vitest';

/** What a game can read between ticks: the contacts are worked out on demand, and so are not in the hash. */
function read(game: Game): string {
  const { count, a, b, normalX, depth } = game.contacts;
  return [game.hash(), ...[a, b, normalX, depth].map((column) => column.slice(0, count))].join();
}

/** A restore at every tick, and a rollback now and then as online, must give the ticks of a straight run. */
export function expectExactRestores(definition: GameDefinition, seed: number, ticks: number): void {
  const [straight, restored] = [0, 1].map(() => createGame(definition, { seed }));
  for (let tick = 1; tick <= ticks; tick++) {
    const before = restored.snapshot();
    if (tick % 8 === 0) restored.run(3);
    restored.restore(before);
    restored.run(1);
    straight.run(1);
    if (read(restored) !== read(straight)) expect.fail(`With seed ${seed}, they part at tick ${tick}.`);
  }
  expect(straight.state.begun).toBeGreaterThan(5);
  for (const game of [straight, restored]) game.dispose();
}
