import { createGame } from '../../dist/index.js';
import { tiles } from '../../dist/plugins/tiles/index.js';
import { withPage } from '../browser.js';
import { amount, costs, race } from '../measure.js';

/** A game that sets a tile in every tick. */
function edited(side) {
  const rows = Array.from({ length: side }, () => new Uint8Array(side).fill(1));
  function setup(game) {
    const [layer] = game.use(tiles()).create({ rows, tileWidth: 16, legend: { 1: {}, 2: {} } }).layers;
    game.system('edit', () => void layer.set(game.tick % 47, 20, 1 + (game.tick % 2)));
  }
  return createGame({ name: 'bench', plugins: [tiles()], setup }, { history: true });
}
const [small, large] = [edited(50), edited(1000)];
const ms = race({ small: () => small.run(600), large: () => large.run(600) });
costs('600 ticks that each set a tile, with history, 1,000 by 1,000', ms.large, '50 by 50', ms.small, 1.5);
amount(
  'What its history holds more, for each minute',
  (large.history.bytes - small.history.bytes) / 1024 / (large.tick / 3600),
  'KiB',
);

await withPage('bench/pages/tiles.js', async (measure) => {
  const ours = await measure({ engine: 'escapement', side: 1000 });
  const few = await measure({ engine: 'escapement', side: 50 });
  const theirs = await measure({ engine: 'phaser', side: 1000 });
  costs('Scrolling 1,000 by 1,000: script', ours.script, '50 by 50', few.script, 1.5);
  costs('Scrolling 1,000 by 1,000: script', ours.script, "Phaser's layer", theirs.script, 0.5);
  costs('Scrolling 1,000 by 1,000: whole frame', ours.whole, "Phaser's layer", theirs.whole);
});
