// Records a replay of each game that has none under the latest rules. One that is released is a promise to users, and is never written again.
import { existsSync, writeFileSync } from 'node:fs';
import { openGame } from '../dist/cli/load-game.js';
import { LATEST_RULES } from '../dist/ecs/rules.js';
import { createGame } from '../dist/index.js';
import { DEMOS } from './demos.js';

for (const [name, play] of Object.entries(DEMOS)) {
  const path = `test/fixtures/replays/${name}.rules${LATEST_RULES}.json`;
  if (existsSync(path)) continue;
  const game = createGame(await openGame(`games/${name}/game.ts`), { seed: 7 });
  play(game);
  writeFileSync(path, game.exportReplay());
}
