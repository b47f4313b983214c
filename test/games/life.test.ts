import { createGame } from 'escapement';
import { lab } from 'escapement/lab';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import life from '../../games/life/game.js';
import { drag } from '../../scripts/demos.js';

const populationOf = (game) => game.use(lab()).series('population');

test('life takes at most 80 lines of code', () => {
  const lines = readFileSync('games/life/game.ts', 'utf8').split('\n');
  expect(lines.filter((line) => !/^\s*($|\/[/*])/.test(line)).length).toBeLessThanOrEqual(80);
});

test('the R-pentomino settles at generation 1,103 with 116 cells', () => {
  // The first glider flies about 260 cells each way. On this torus it meets nothing in that time.
  const game = createGame(life, { params: { pattern: 'R-pentomino', columns: 400, period: 1 } });
  game.run(1120);
  const counts = [...populationOf(game).values()];
  expect([counts[0], counts.findLastIndex((count) => count !== 116) + 1, counts.length]).toEqual([
    5, 1103, 1121,
  ]);
});

test('the pointer draws a line with no gaps', () => {
  const game = createGame(life, { params: { pattern: 'empty', period: 30 } });
  drag(game, [102, 102], [302, 102], 2);
  expect(populationOf(game).last).toBe(41);
});
