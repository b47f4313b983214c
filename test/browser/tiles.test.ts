import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();

test.each(['webgl2', 'canvas2d'])('%s shows no seam between tiles, at any zoom', async (renderer) => {
  const page = await open(undefined, { deviceScaleFactor: 1.25, shared: true });
  const strays = await page.evaluate(async (renderer) => {
    const { tiles } = await loadTiles();
    // Blue frames, in a sheet whose others are red.
    const plugin = definePlugin({
      name: 'art',
      load: (host) =>
        [true, false].forEach((pixelated) =>
          host.image(
            `${pixelated}`,
            { width: 48, height: 48, frameWidth: 16, frameHeight: 16, pixelated },
            async () => {
              const pen = Object.assign(document.createElement('canvas'), {
                width: 48,
                height: 48,
              }).getContext('2d');
              pen.fillStyle = 'red';
              pen.fillRect(0, 0, 48, 48);
              pen.fillStyle = 'blue';
              pen.fillRect(16, 16, 16, 16);
              return pen.canvas;
            },
          ),
        ),
      install() {},
    });
    const { game } = await show(
      () => {},
      { renderer, autoStart: false },
      { plugins: [plugin, tiles()], assets: {} },
    );
    const random = seeded(3);
    const rows = Array.from({ length: 160 }, () => Array(160).fill(5));
    return ['true', 'false'].flatMap((image) => {
      const map = game.use(tiles()).create({ rows, tileWidth: 16, image });
      for (let i = 0; i < 3000; i++)
        map.layers[0].set(random.int(160), random.int(160), 5, {
          flipX: i % 2 === 0,
          flipDiagonal: i % 3 === 0,
        });
      const counts = [0.41, 0.77, 1, 1.37, 3.3].map((zoom) => {
        game.camera.moveTo(1280 + random.float(0, 9), 1280 + random.float(0, 9)).zoom = zoom;
        const { data } = pixelsOf(view);
        let red = 0;
        for (let i = 0; i < data.length; i += 4) if (data[i] > 2) red++;
        return red;
      });
      map.remove();
      return counts;
    });
  }, renderer);
  expect(strays).toEqual(Array(10).fill(0));
});

test("an image of the game's own that is a Git LFS pointer is named as one", async () => {
  const page = await open();
  const hero = `data:image/png;base64,${btoa('version https://git-lfs.github.com/spec/v1\n')}`;
  const load = (images) => show(() => {}, {}, { assets: { images } }).catch(({ message }) => message);
  expect(await page.evaluate(load, { hero })).toMatch(/"hero".*git lfs pull/);
});
