// What players' devices do and Chromium's software GL does not: they round otherwise, limit canvases, and reset their GPU.
import { describe, expect, test } from 'vitest';
import { systemDriverArgs } from '../../scripts/mesa.js';
import { png } from '../plugins/tiles/sprite-files.js';
import { poll, useBrowser } from '../support/browser.js';

const openPage = useBrowser([...systemDriverArgs(), '--disable-gpu-process-crash-limit']);
const RENDERERS = ['webgl2', 'canvas2d'];

function helpers() {
  Object.assign(window, {
    /** A canvas that has been given to `paint`. */
    canvasOf(width, height, paint) {
      const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
      paint(context);
      return context.canvas;
    },
    /** The colour of each pixel in a picture, as a function of its place. */
    colorsOf:
      ({ data, width }) =>
      (x, y) =>
        data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3),
  });
}

const open = (options) => openPage(undefined, { before: helpers, ...options });

test('the driver is not SwiftShader', async () => {
  const driver = await (
    await openPage('test/browser/empty.html')
  ).evaluate(() => {
    const gl = new OffscreenCanvas(1, 1).getContext('webgl2');
    return gl?.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL) ?? 'none';
  });
  expect(driver, 'Install Mesa, as scripts/mesa.js does on Debian').not.toMatch(/none|SwiftShader/);
});

test.each(RENDERERS)(
  '%s gives pixel art one look wherever it is, and a flip its mirror image',
  async (renderer) => {
    const page = await open();
    const wrong = await page.evaluate(async (name) => {
      const [{ lab }, { tiles }] = await Promise.all([loadLab(), loadTiles()]);
      // Each texel's red and green say which one it is.
      const art = canvasOf(16, 16, (context) => {
        for (let i = 0; i < 256; i++)
          Object.assign(context, { fillStyle: `rgb(${(i & 15) * 16} ${i & 240} 0)` }).fillRect(
            i & 15,
            i >> 4,
            1,
            1,
          );
      });
      const images = { art: { url: art.toDataURL(), frameWidth: 16, frameHeight: 16, pixelated: true } };
      const palette = Array.from({ length: 256 }, (_, i) => ((i & 15) << 20) | ((i & 240) << 8));
      const { game } = await show(
        () => {},
        { renderer: name, autoStart: false },
        { assets: { images }, plugins: [lab(), tiles()] },
      );
      const { add } = game;
      const found = [];
      // Pixel ratio and scale. All put the centres of some pixels just between two texels.
      for (const [ratio, scale] of [
        [1.5, 1],
        [1.25, 1.5],
        [2.5, 1],
        [1, 1.125],
      ]) {
        window.devicePixelRatio = ratio;
        view.render();
        const [size, side] = [16 * scale, 16 * scale * ratio];
        const places = Array.from({ length: 300 }, (_, i) => ({
          x: (i % 20) * (size + 5),
          y: Math.floor(i / 20) * (size + 3),
        }));
        const image = (more) => (place) => add.image({ source: 'art', width: size, ...place, ...more });
        const whole = places.map((_, i) => ({ x: (i % 20) * 40, y: Math.floor(i / 20) * 40 }));
        const kinds = {
          sprite: [image()],
          flipped: [image({ flipX: true, flipY: true }), (x, y) => [side - 1 - x, side - 1 - y]],
          turned: [({ x, y }) => image({ angle: 90 })({ x, y: y + size }), (x, y) => [side - 1 - y, x]],
          sliced: [image({ slice: 4, width: 16, scaleX: scale, scaleY: scale }), undefined, whole],
          texture: [
            ({ x, y }) =>
              add.polygon({
                x: x + size / 2,
                y: y + size / 2,
                points: [-1, -1, 1, -1, 1, 1, -1, 1].map((n) => n * (size / 2 + 2)),
                texture: 'art',
                textureWidth: size,
                textureHeight: size,
              }),
            undefined,
            whole,
          ],
          cells: [
            (place) => {
              const cells = game
                .use(lab())
                .cells({ ...place, columns: 16, rows: 16, cellSize: scale, palette });
              cells.values.set(palette.map((_, i) => i));
              return cells;
            },
            undefined,
            places.filter((_, i) => i % 13 === 0),
          ],
          tiles: [
            (_, i) => {
              game.camera.moveTo(400 / scale, 300 / scale).zoom = scale;
              return i > 0
                ? { remove() {} }
                : game
                    .use(tiles())
                    .create({ rows: Array(15).fill(Array(20).fill(1)), tileWidth: 16, image: 'art' });
            },
            undefined,
            places.map((_, i) => ({ x: (i % 20) * size, y: Math.floor(i / 20) * size })),
          ],
        };
        for (const [kind, [make, into = (x, y) => [x, y], where = places]] of Object.entries(kinds)) {
          const shapes = where.map(make);
          const { data, width } = pixelsOf(view);
          // In whole numbers, so that a pixel between two texels takes the second.
          const texel = (pixel) => Math.floor(((2 * pixel + 1) * 16) / (2 * side));
          const flawed = where.filter((place) => {
            const [left, top] = [place.x, place.y].map((at) => Math.ceil(at * ratio - 0.5));
            for (let y = 0; y < side; y++)
              for (let x = 0; x < side; x++) {
                const at = ((top + y) * width + left + x) * 4;
                const own = into(x, y);
                if (data[at] !== texel(own[0]) * 16 || data[at + 1] !== texel(own[1]) * 16) return true;
              }
            return false;
          });
          if (flawed.length > 0)
            found.push(`${kind}, ${scale} times ${ratio}: ${flawed.length} of ${where.length}`);
          for (const shape of shapes) shape.remove();
          game.camera.moveTo(400, 300).zoom = 1;
        }
      }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  },
);

describe.each(RENDERERS)('%s, where a canvas may have 16,777,216 pixels,', (renderer) => {
  /** As in iOS before 18, a larger canvas can be made, but nothing can be drawn on it or read from it. */
  function limitCanvases() {
    const isOver = (canvas) => canvas instanceof HTMLCanvasElement && canvas.width * canvas.height > 2 ** 24;
    const { prototype } = CanvasRenderingContext2D;
    for (const name of ['drawImage', 'fillRect', 'fill', 'putImageData', 'getImageData']) {
      const original = prototype[name];
      prototype[name] = function (...args) {
        if (!isOver(this.canvas)) return original.apply(this, args);
        if (name === 'getImageData') throw new DOMException('The canvas has no pixels.', 'InvalidStateError');
      };
    }
  }

  /** Four colours, one to each quarter. An OffscreenCanvas is not limited. */
  async function quarters(width, height) {
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    ['red', 'lime', 'blue', 'white'].forEach((fillStyle, i) =>
      Object.assign(context, { fillStyle }).fillRect(
        ((i & 1) * width) / 2,
        ((i >> 1) * height) / 2,
        width,
        height,
      ),
    );
    return URL.createObjectURL(await context.canvas.convertToBlob());
  }

  test('draws larger images: plain, tinted, sliced, repeated and halved', async () => {
    const page = await open();
    await page.evaluate(limitCanvases);
    const [wide, odd] = [
      await page.evaluate(`(${quarters})(8000, 2160)`),
      await page.evaluate(`(${quarters})(4099, 4099)`),
    ];
    const wrong = await page.evaluate(
      async ([name, images]) => {
        const rects = ['red', 'lime', 'blue', 'white'].map(
          (fill, i) =>
            `<rect x="${(i & 1) * 4000}" y="${(i >> 1) * 1080}" width="4000" height="1080" fill="${fill}"/>`,
        );
        const url = `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg">${rects.join('')}</svg>`;
        const assets = { images: { ...images, svg: { url, width: 8000, height: 2160 } } };
        const { game } = await show(
          () => {},
          { renderer: name, autoStart: false },
          { assets, background: 'black' },
        );
        const middle = { x: 400 - 4000, y: 300 - 1080 };
        return [
          { source: 'wide', ...middle },
          { source: 'wide', ...middle, tint: 'yellow' },
          { source: 'wide', ...middle, slice: 2 },
          { source: 'wide', ...middle, repeat: true },
          { source: 'svg', ...middle },
          { source: 'wide', width: 800, height: 600 },
          { source: 'odd', x: -600, y: -700, width: 2000 },
        ].filter((options) => {
          const shape = game.add.image(options);
          const colorAt = colorsOf(pixelsOf(view));
          shape.remove();
          const blue = options.tint ? 0 : 255;
          // Chromium lays an SVG that has no size out over the canvas that it is drawn on, so 1.5% of this one is cut off.
          const reach = options.source === 'svg' ? 70 : 3;
          const seen = [0, 1, 2, 3].map((i) =>
            colorAt(400 + (i & 1 ? reach : -reach), 300 + (i & 2 ? reach : -reach)),
          );
          return seen.join(' ') !== `255,0,0 0,255,0 0,0,${blue} 255,255,${blue}`;
        });
      },
      [renderer, { wide, odd }],
    );
    expect(wrong).toEqual([]);
  });

  test("draws a map's larger image, with a colour that stands for clear", async () => {
    const page = await open();
    await page.evaluate(limitCanvases);
    const seen = await page.evaluate(
      async ([name, image]) => {
        const { tiles } = await loadTiles();
        const layer = {
          type: 'imagelayer',
          image: 'wide.png',
          offsetx: -3600,
          offsety: -780,
          transparentcolor: '#ffffff',
        };
        const map = {
          orientation: 'orthogonal',
          width: 1,
          height: 1,
          tilewidth: 8,
          tileheight: 8,
          tilesets: [],
        };
        const level = URL.createObjectURL(new Blob([JSON.stringify({ ...map, layers: [layer] })]));
        const fetchFile = window.fetch;
        window.fetch = (url) => fetchFile(String(url).endsWith('.png') ? image : level);
        const plugin = tiles({ maps: { level: 'level.json' } });
        const more = { assets: {}, plugins: [plugin], background: 'black' };
        await show((game) => game.use(plugin).add('level'), { renderer: name, autoStart: false }, more);
        return [0, 1, 2, 3].map((i) => `${pixelAt(i & 1 ? 403 : 397, i & 2 ? 303 : 297)}`);
      },
      [renderer, await page.evaluate(`(${quarters})(8000, 2160)`)],
    );
    expect(seen).toEqual(['255,0,0,255', '0,255,0,255', '0,0,255,255', '0,0,0,255']);
  });

  test('keeps the stage within that, and only there', async () => {
    const page = await open();
    const sizeAt = (ratio) =>
      page.evaluate(
        async ([name, ratio]) => {
          const { canvas } = await show(
            () => {},
            { renderer: name, autoStart: false },
            { background: 'red' },
          );
          // With no frame after this, software GL need not show so large a picture.
          window.devicePixelRatio = ratio;
          view.host.surface.checkRatio();
          view.destroy();
          return [canvas.width, canvas.height, canvas.style.width];
        },
        [renderer, ratio],
      );
    expect(await sizeAt(6)).toEqual([4800, 3600, '800px']);
    await page.evaluate(limitCanvases);
    expect(await sizeAt(7)).toEqual([4726, 3545, '800px']);
  });
});

test('WebGL2 shrinks only the side of a sheet that is too long for a texture', async () => {
  const page = await open();
  const rows = await page.evaluate(async () => {
    const { prototype } = WebGL2RenderingContext;
    const { getParameter, texStorage2D } = prototype;
    prototype.getParameter = function (name) {
      return name === this.MAX_TEXTURE_SIZE ? 2048 : getParameter.call(this, name);
    };
    prototype.texStorage2D = function (...args) {
      if (Math.max(args[3], args[4]) <= 2048) texStorage2D.apply(this, args);
    };
    const sheet = canvasOf(3000, 4, (context) => {
      for (let i = 0; i < 400; i++)
        Object.assign(context, { fillStyle: `rgb(${(i >> 2) * 2} ${(i & 1) * 255} 0)` }).fillRect(
          (i >> 2) * 30,
          i & 3,
          30,
          1,
        );
    });
    const images = { sheet: { url: sheet.toDataURL(), frameWidth: 30, frameHeight: 4 } };
    await show(
      ({ add }) => add.image({ source: 'sheet', frame: 77 }),
      { renderer: 'webgl2', autoStart: false },
      { assets: { images } },
    );
    const colorAt = colorsOf(pixelsOf(view));
    return [0, 1, 2, 3].map((y) => [...new Set(Array.from({ length: 30 }, (_, x) => `${colorAt(x, y)}`))]);
  });
  expect(rows).toEqual([['154,0,0'], ['154,255,0'], ['154,0,0'], ['154,255,0']]);
});

// This comes last, since Chromium refuses WebGL for some minutes to a site whose GPU has been reset twice.
test('all is drawn again after each reset of the GPU, while the loop is stopped', async () => {
  const page = await open();
  const sprite = [...png(8, 8, (x, y) => [x * 30, y * 30, 99, 255])];
  await page.evaluate(async (sprite) => {
    const [{ lab }, { tiles }] = await Promise.all([loadLab(), loadTiles()]);
    const urlOf = (contents) => URL.createObjectURL(new Blob([contents]));
    const frames = { only: { frame: { x: 0, y: 0, w: 8, h: 8 } } };
    const image = `data:image/png;base64,${btoa(String.fromCharCode(...sprite))}`;
    const art = tiles({ sprites: { hero: urlOf(JSON.stringify({ frames, meta: { image } })) } });
    // It is painted only once, so asking for it again would not bring it back.
    const canvas = canvasOf(256, 256, (context) => {
      for (let i = 0; i < 16; i++)
        Object.assign(context, { fillStyle: `hsl(${i * 20} 90% 50%)` }).fillRect(i * 16, 0, 16, 256);
    });
    const layout = { width: 256, height: 256, frameWidth: 64, frameHeight: 64 };
    const painter = definePlugin({
      name: 'painter',
      load: (host) => host.image('painted', layout, async () => canvas),
      install() {},
    });
    const gradient = { colors: ['red', 'blue'] };
    const setup = (game) => {
      const { add, mesh } = game;
      [
        {},
        { tint: 'cyan' },
        { width: 20 },
        { slice: 9, width: 90, angle: 5 },
        { repeat: true, width: 90 },
      ].forEach((more, i) =>
        ['painted', 'gear', 'svg'].forEach((source, k) =>
          add.image({ source, x: i * 100, y: k * 100, width: 64, ...more }),
        ),
      );
      add.polygon({ x: 520, points: [0, 0, 90, 0, 0, 90], texture: 'painted' });
      add.oval({ x: 620, width: 90, height: 60, gradient });
      add.label({ y: 350, text: 'Plain', font: '40px serif' });
      add.label({ y: 400, text: 'Shaded', font: '40px serif', gradient });
      game.use(art).sprite('hero', { y: 420, width: 64 });
      game
        .use(art)
        .create({ rows: [[1, 2, 3]], tileWidth: 64, image: 'painted' })
        .layers[0].shape.move(100, 420);
      game.use(lab()).cells({ x: 600, y: 450, columns: 9, rows: 9, cellSize: 9, palette: ['green'] });
      for (let i = 0; i < 600; i++) mesh.point((i % 30) * 8, Math.floor(i / 30) * 6 - 60, 0);
    };
    const images = { gear: '/games/shapes/gear.png', svg: '/test/fixtures/quarters.svg' };
    const definition = { name: 'test', setup, assets: { images }, plugins: [painter, art, lab()] };
    window.views = [];
    for (const renderer of ['webgl2', 'canvas2d', 'canvas2d']) {
      const element = document.body.appendChild(stage.cloneNode());
      views.push(await mount(definition, element, { renderer, autoStart: false, capacity: 1024 }));
    }
    // Reading a canvas moves it off the GPU. This one is then not lost, though those that it is drawn from are.
    for (let i = 0; i < 5; i++) views[2].canvas.getContext('2d').getImageData(0, 0, 1, 1);
    /** What the page shows, with nothing drawn for the occasion. */
    window.shown = (view) =>
      new Promise((resolve) =>
        requestAnimationFrame(() => {
          const canvas = [...view.canvas.parentElement.querySelectorAll('canvas')].at(-1);
          resolve(pixelsOf({ canvas, render() {} }).data);
        }),
      );
    window.first = await Promise.all(views.map(shown));
    window.resets = 0;
    views[1].canvas.addEventListener('contextrestored', () => resets++);
  }, sprite);
  const state = async () => {
    const standIn = views[0].canvas.parentElement.querySelectorAll('canvas').length > 1;
    const expected = [first[standIn ? 1 : 0], first[1], first[2]];
    // The third is drawn again only when it changes.
    views[2].game.restore(views[2].game.snapshot());
    const pictures = await Promise.all(views.map(shown));
    // The GPU and the processor smooth edges differently, and a canvas may pass from one to the other.
    const changed = pictures.map((data, n) => bytesApart(data, expected[n], 128));
    return { resets, standIn, changed };
  };
  const session = await page.context().browser().newBrowserCDPSession();
  for (const resets of [1, 2]) {
    await session.send('Browser.crashGpuProcess');
    await poll(page, state).toEqual({ resets, standIn: resets === 2, changed: [0, 0, 0] });
  }
  await page.evaluate(() => views[0].game.loop.start());
  await page
    .locator('canvas[data-escapement]')
    .first()
    .hover({ position: { x: 70, y: 30 } });
  await poll(page, () => views[0].game.input.pointer.x).toBe(70);
});
