// A camera scrolls over two layers of 16-pixel tiles: full ground, and a third as many over it.
import { tiles } from '../../dist/plugins/tiles/index.js';
import { startEscapement } from './start-escapement.js';
import { startPhaser } from './start-phaser.js';
import { timeFrames } from './time-frames.js';

const container = document.querySelector('div');
const sheet = Object.assign(document.createElement('canvas'), { width: 64, height: 16 });
for (let i = 0; i < 4; i++)
  Object.assign(sheet.getContext('2d'), { fillStyle: `hsl(${i * 15} 80% 60%)` }).fillRect(i * 16, 0, 16, 16);

const layersOf = (side) =>
  [1, 3].map((rarity) =>
    Array.from({ length: side }, (_, row) =>
      Array.from({ length: side }, (_, column) =>
        (column * 7 + row * 5) % rarity === 0 ? 1 + ((column * row) % 4) : 0,
      ),
    ),
  );
/** The stage stays full even on the small map. */
const viewAt = (n, side) => [side * 8, side * 8 + 90 * Math.sin(n / 30)];

async function escapement({ side }) {
  function setup(game) {
    for (const rows of layersOf(side)) game.use(tiles()).create({ rows, tileWidth: 16, image: 'sheet' });
    game.system('scroll', () => void game.camera.moveTo(...viewAt(game.tick, side)));
  }
  const assets = {
    images: { sheet: { url: sheet.toDataURL(), frameWidth: 16, frameHeight: 16, pixelated: true } },
  };
  return startEscapement(container, { name: 'bench', plugins: [tiles()], assets, setup });
}

async function phaser({ side }) {
  const { game, textures, make, cameras } = await startPhaser(container, { pixelArt: true });
  textures.addCanvas('sheet', sheet);
  for (const rows of layersOf(side)) {
    const map = make.tilemap({
      data: rows.map((row) => row.map((id) => id - 1)),
      tileWidth: 16,
      tileHeight: 16,
    });
    map.createLayer(0, map.addTilesetImage('sheet'));
  }
  let n = 0;
  const frame = () => (cameras.main.centerOn(...viewAt(n++, side)), game.step(performance.now(), 1000 / 60));
  return { gl: game.renderer.gl, frame };
}

window.measure = async (options) => timeFrames(await { escapement, phaser }[options.engine](options));
