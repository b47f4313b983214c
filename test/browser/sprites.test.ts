import { expect, test } from 'vitest';
import { aseprite, image, layer, png } from '../plugins/tiles/sprite-files.js';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();

const COLORS = {
  r: [255, 0, 0],
  g: [0, 255, 0],
  b: [0, 0, 255],
  y: [255, 255, 0],
  w: [255, 255, 255],
  '.': [0, 0, 0],
};
// The frame "rgb/yww" upright, then a quarter turn clockwise.
const ATLAS = ['rgbyr', 'ywwwg', 'wwwwb'];
const trimmed = { spriteSourceSize: { x: 1, y: 1, w: 3, h: 2 }, sourceSize: { w: 4, h: 4 } };
const SHEET = {
  frames: {
    plain: { frame: { x: 0, y: 0, w: 3, h: 2 } },
    trimmed: { frame: { x: 0, y: 0, w: 3, h: 2 }, ...trimmed },
    turned: { frame: { x: 3, y: 0, w: 3, h: 2 }, rotated: true },
    both: { frame: { x: 3, y: 0, w: 3, h: 2 }, rotated: true, ...trimmed },
  },
  meta: { image: 'atlas.png' },
};

/** In the order of Aseprite's numbers. */
const MODES =
  'source-over multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity'.split(
    ' ',
  );
const UNDER = [
  [200, 60, 30],
  [20, 140, 220],
  [90, 90, 180],
];
const OVER = [
  [40, 170, 100],
  [230, 110, 20],
  [160, 30, 160],
];

test.each(['webgl2', 'canvas2d'])(
  '%s draws trimmed and turned frames, and blend modes as a canvas does',
  async (renderer) => {
    const row = (colors) => colors.flatMap((color) => [...color, 255]);
    const modes = aseprite(
      [
        [
          ...MODES.flatMap((_, mode) => [layer(), layer({ mode })]),
          ...MODES.flatMap((_, y) =>
            [UNDER, OVER].map((colors, i) => image(2 * y + i, row(colors), { width: 3, y })),
          ),
        ],
      ],
      { width: 3, height: MODES.length },
    );
    const files = {
      'sheet.json': [...Buffer.from(JSON.stringify(SHEET))],
      'atlas.png': [...png(5, 3, (x, y) => [...COLORS[ATLAS[y][x]], 255])],
      'modes.ase': [...modes],
    };
    const page = await open();
    const { frames, errors } = await page.evaluate(
      async ({ renderer, files, MODES, UNDER, OVER }) => {
        const { tiles } = await loadTiles();
        const fetchFile = window.fetch;
        window.fetch = async (url, ...rest) => {
          const bytes = files[String(url).split('/').pop()];
          return bytes ? new Response(Uint8Array.from(bytes)) : fetchFile(url, ...rest);
        };
        const plugin = tiles({ sprites: { sheet: 'sheet.json', modes: 'modes.ase' } });
        const setup = (game) => {
          const art = game.use(plugin);
          for (let i = 0; i < 4; i++) art.show(art.sprite('sheet', { x: i * 50, scaleX: 10, scaleY: 10 }), i);
          art.sprite('modes', { y: 100, width: 30 });
        };
        await show(
          setup,
          { renderer, autoStart: false },
          { plugins: [plugin], assets: {}, background: '#000' },
        );
        const { data, width } = pixelsOf(view);
        const at = (x, y) => {
          const [left, top] = [x, y].map((value) => Math.round(((value * 10 + 5) * width) / view.game.width));
          return [...data.slice((top * width + left) * 4, (top * width + left) * 4 + 3)];
        };
        const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
        const errorAt = (x, y) => {
          for (const [mode, color] of [
            ['copy', UNDER[x]],
            [MODES[y], OVER[x]],
          ])
            Object.assign(context, { globalCompositeOperation: mode, fillStyle: `rgb(${color})` }).fillRect(
              0,
              0,
              1,
              1,
            );
          const wanted = context.getImageData(0, 0, 1, 1).data;
          return Math.max(...at(x, 10 + y).map((value, i) => Math.abs(value - wanted[i])));
        };
        return {
          frames: [0, 1, 2, 3].map((y) => Array.from({ length: 20 }, (_, x) => at(x, y))),
          errors: MODES.filter((_, y) => [0, 1, 2].some((x) => errorAt(x, y) > 2)),
        };
      },
      { renderer, files, MODES, UNDER, OVER },
    );
    const letter = (color) => Object.keys(COLORS).find((key) => `${COLORS[key]}` === `${color}`) ?? '?';
    expect(frames.map((line) => line.map(letter).join(''))).toEqual([
      'rgb.......rgb.......',
      'yww...rgb.yww...rgb.',
      '......yww.......yww.',
      '....................',
    ]);
    expect(errors).toEqual([]);
  },
);
