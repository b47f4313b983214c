import { createGame } from '../../dist/index.js';
import { lab } from '../../dist/plugins/lab/index.js';
import { withPage } from '../browser.js';
import { amount, costs, race } from '../measure.js';

const setup = (game) =>
  game
    .use(lab())
    .cells({ columns: 1000, rows: 1000, palette: ['black', 'white'] })
    .values.fill(1);
const game = createGame({ name: 'bench', plugins: [lab()], setup });
amount('Hashing a world with a 1,000 by 1,000 grid', race({ hash: () => game.hash() }).hash, 'ms');

await withPage('bench/pages/cells.js', async (measure) => {
  for (const renderer of ['webgl2', 'canvas2d'])
    for (const shown of [1000, 600]) {
      const [ours, bare] = await measure({ renderer, shown });
      const what = `1,000 by 1,000 on ${renderer}${shown === 1000 ? '' : `, shrunk to ${shown} pixels`}`;
      const peer = 'a loop and `putImageData`';
      costs(`${what}: script`, ours.script, peer, bare.script, 2);
      costs(`${what}: whole frame`, ours.whole, peer, bare.whole);
    }
});
