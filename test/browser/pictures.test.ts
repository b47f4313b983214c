import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { KINDS } from '../support/shapes.js';

const openPage = useBrowser();
const RENDERERS = ['webgl2', 'canvas2d'];
const QUARTERS = '/test/fixtures/quarters.svg';
const COLORS = ['255,0,0', '0,255,0', '0,0,255', '0,0,0'];

function helpers() {
  Object.assign(window, {
    /** Mounts a still scene in place of the last. */
    still(renderer, setup, images = {}, background = 'white') {
      window.view?.destroy();
      return show(setup, { renderer, autoStart: false }, { assets: { images }, background });
    },
    /** How many pixels of each colour there are in a part of the stage. */
    census(left, top, width, height) {
      const [x0, y0, x1, y1] = [left, top, left + width, top + height].map((n) =>
        Math.round((n * view.canvas.width) / 800),
      );
      const { data } = pixelsOf(view, [x0, y0, x1 - x0, y1 - y0]);
      const counts = {};
      for (let at = 0; at < data.length; at += 4) {
        const color = `${data[at]},${data[at + 1]},${data[at + 2]}`;
        counts[color] = (counts[color] ?? 0) + 1;
      }
      return counts;
    },
    /** How much black there is along a row, and its centre. */
    inkAlong(y) {
      const { data } = pixelsOf(view, [0, y, 800, 1]);
      let [ink, moment] = [0, 0];
      for (let x = 0; x < 800; x++) {
        const share = 1 - data[x * 4] / 255;
        ink += share;
        moment += share * (x + 0.5);
      }
      return [ink, moment / ink];
    },
    /** A sheet of 3 by 3 frames of 8 pixels: a white one amid red ones. */
    whiteAmidRed(pixelated) {
      const context = Object.assign(document.createElement('canvas'), { width: 24, height: 24 }).getContext(
        '2d',
      );
      context.fillStyle = 'red';
      context.fillRect(0, 0, 24, 24);
      context.fillStyle = 'white';
      context.fillRect(8, 8, 8, 8);
      return { url: context.canvas.toDataURL(), frameWidth: 8, frameHeight: 8, pixelated };
    },
    /** The share of inked pixels that differ clearly between the back ends. */
    async disagreement(setup, images, tolerance = 60) {
      const pictures = [];
      for (const renderer of ['webgl2', 'canvas2d'])
        pictures.push(pixelsOf(await still(renderer, setup, images)).data);
      const [a, b] = pictures;
      let [inked, different] = [0, 0];
      for (let i = 0; i < a.length; i += 4) {
        if (a[i] + a[i + 1] + a[i + 2] < 765) inked++;
        if (
          Math.max(Math.abs(a[i] - b[i]), Math.abs(a[i + 1] - b[i + 1]), Math.abs(a[i + 2] - b[i + 2])) >
          tolerance
        )
          different++;
      }
      return inked > 1000 ? different / inked : 1;
    },
  });
}

const open = (options) => openPage(undefined, { before: helpers, ...options });

describe('the two back ends agree', () => {
  test('on every kind of shape', async () => {
    const page = await open({ shared: true });
    for (const kind of KINDS) {
      const share = await page.evaluate(
        (name) =>
          disagreement(
            (game) => {
              const random = seeded(1);
              for (let i = 0; i < 12; i++) {
                const paint = [{ fill: '#d03050' }, { fill: '#2060d080', stroke: 'black', lineWidth: 3 }][
                  i % 2
                ];
                const place = { x: 100 + (i % 4) * 180, y: 100 + (i >> 2) * 180, size: 110 };
                distort(addRandomShape(game, random, name, { ...place, ...paint }), random);
              }
            },
            { dot: '/games/shapes/weave.png', gear: '/games/shapes/gear.png' },
          ),
        kind,
      );
      // Turned text is resampled, and a self-crossing outline is smoothed outwards only.
      expect(share, kind).toBeLessThan({ label: 0.15, polygon: 0.08, group: 0.08 }[kind] ?? 0.05);
    }
  });

  test('closely on upright rects and images, flipped and turned by quarters', async () => {
    const page = await open({ shared: true });
    const share = await page.evaluate(() =>
      disagreement(
        ({ add }) => {
          for (let i = 0; i < 48; i++) {
            const place = {
              x: 30.13 + (i % 8) * 90.21,
              y: 30.5 + (i >> 3) * 90.17,
              width: 70.4,
              height: 55.3,
            };
            const flips = { flipX: (i & 4) > 0, flipY: (i & 8) > 0 };
            if (i < 32) add.image({ ...place, ...flips, source: 'dot' }).rotate(i * 90);
            else add.rect({ ...place, fill: i & 4 ? 'black' : '#00000080' }).rotate(i * 90);
          }
        },
        { dot: '/games/shapes/weave.png' },
        24,
      ),
    );
    expect(share).toBeLessThan(0.002);
  });
});

describe.each(RENDERERS)('%s', (renderer) => {
  test("the page's CSS, direction and language change neither text nor its measure", async () => {
    const page = await open();
    const changed = await page.evaluate(async (name) => {
      const look = async () => {
        const { game, canvas } = await still(name, ({ add }) =>
          ['30px serif', '1.5rem sans-serif', 'italic 2em monospace'].forEach((font, i) =>
            add.label({ x: 100, y: 100 + i * 80, font, text: '(AVATAR To) office 1/2 0, бгдпт 骨 şi!' }),
          ),
        );
        const sum = new Int32Array(pixelsOf(view).data.buffer).reduce(
          (hash, value) => (hash * 31 + value) | 0,
          0,
        );
        return [sum, game.shapes().map(({ width }) => width), getComputedStyle(canvas).imageRendering].join();
      };
      const plain = await look();
      const sheet = document.head.appendChild(document.createElement('style'));
      const found = [];
      const rules = [
        'letter-spacing: 4px',
        'word-spacing: 9px',
        'direction: rtl',
        'font-kerning: none',
        'text-rendering: geometricPrecision',
        'font-variant: small-caps no-common-ligatures diagonal-fractions',
        'font-feature-settings: "liga" 0, "kern" 0',
        'font-size-adjust: 0.9',
        'font-synthesis: none',
        'writing-mode: vertical-rl',
        'text-transform: uppercase',
        'image-rendering: pixelated',
      ];
      // The `font` shorthand would undo the rules before it, so it goes first.
      sheet.textContent = `* { ${['font: condensed bold 40px monospace', ...rules].join(' !important;')} !important }`;
      if ((await look()) !== plain) found.push('CSS');
      sheet.remove();
      for (const attributes of [
        { dir: 'rtl', lang: 'sr' },
        { dir: 'ltr', lang: 'ja' },
      ]) {
        Object.assign(document.documentElement, attributes);
        if ((await look()) !== plain) found.push(attributes);
      }
      return found;
    }, renderer);
    expect(changed).toEqual([]);
  });

  test.each([1, 1.175])('abutting rects and frames show one colour at a pixel ratio of %s', async (ratio) => {
    const page = await open({ deviceScaleFactor: ratio, shared: true });
    const flawed = await page.evaluate(async (name) => {
      const found = [];
      const images = { smooth: whiteAmidRed(false), crisp: whiteAmidRed(true) };
      for (const kind of ['white', '#ffffff80', 'smooth', 'crisp', 'grouped']) {
        const { game } = await still(
          name,
          ({ add }) => {
            const group = kind === 'grouped' && add.group();
            for (let i = 0; i < 400; i++) {
              const place = {
                x: 300 + (i % 20) * 10,
                y: 200 + Math.floor(i / 20) * 10,
                width: 10,
                height: 10,
              };
              const source = group && i % 3 ? 'smooth' : kind;
              const shape =
                source in images
                  ? add.image({ ...place, source, frame: 4, flipX: i % 2 === 0 })
                  : add.rect({ ...place, fill: group ? 'white' : kind });
              if (group) group.add(shape);
            }
            if (group) group.scaleBy(1.07);
          },
          images,
          'black',
        );
        for (const [zoom, offset, angle] of [
          [1, 0.5, 0],
          [1, 0.3, 0],
          [1.175, 0, 0],
          [1.175, 0.5, 0],
          [0.61, 0.2, 0],
          [3.3, 0.5, 90],
        ]) {
          Object.assign(game.camera, { zoom, angle, x: 400 + offset, y: 300 + offset });
          const colors = Object.keys(census(360, 260, 80, 80));
          if (colors.length !== 1 || !/^(12\d|255),\1,\1$/.test(colors[0]))
            found.push([kind, zoom, offset, colors.slice(0, 4)]);
        }
      }
      return found;
    }, renderer);
    expect(flawed).toEqual([]);
  });

  test('a turned frame shows nothing of its neighbours', async () => {
    const page = await open({ shared: true });
    const colors = await page.evaluate(async (name) => {
      await still(
        name,
        ({ add }) => {
          for (const [i, source] of ['smooth', 'crisp'].entries())
            for (const width of [3, 60])
              add.image({ x: 20 + i * 100, y: 20 + width, width, source, frame: 4, angle: 20 });
        },
        { smooth: whiteAmidRed(false), crisp: whiteAmidRed(true) },
        'black',
      );
      return Object.keys(census(0, 0, 220, 170));
    }, renderer);
    expect(colors).toContain('255,255,255');
    expect(colors.filter((color) => !/^(\d+),\1,\1$/.test(color))).toEqual([]);
  });

  test('thin rects and thin gaps stay, and slow motion is finer than a pixel', async () => {
    const page = await open({ shared: true });
    const frames = await page.evaluate(async (name) => {
      const context = Object.assign(document.createElement('canvas'), { width: 8, height: 8 }).getContext(
        '2d',
      );
      context.fillRect(2, 0, 4, 8);
      const { game } = await still(
        name,
        ({ add }) => {
          add.rect({ x: 100, y: 0, width: 0.3, height: 20, fill: 'black' });
          add.rect({ x: 100, y: 30, width: 10, height: 20, fill: 'black' });
          add.image({ x: 101, y: 60, source: 'sprite' });
          for (const x of [100, 111]) add.rect({ x, y: 90, width: 10, height: 20, fill: 'black' });
        },
        { sprite: context.canvas.toDataURL() },
      );
      return Array.from({ length: 9 }, () => {
        const rows = [10, 40, 64, 100].map(inkAlong);
        for (const shape of game.shapes()) shape.move(0.125, 0);
        return rows;
      });
    }, renderer);
    frames.forEach(([thin, rect, sprite, pair], i) => {
      expect(thin[0]).toBeCloseTo(0.3, 1);
      expect(Math.abs(rect[1] - 105 - i / 8)).toBeLessThan(0.3);
      expect(rect[1]).toBeGreaterThan(i === 0 ? 0 : frames[i - 1][1][1]);
      expect(Math.abs(sprite[1] - 105 - i / 8)).toBeLessThan(0.1);
      expect(pair[0]).toBeLessThan(21.1);
    });
  });

  test('an SVG is whole and sharp as an image, a sheet and a texture, under a strict policy', async () => {
    const page = await open({ deviceScaleFactor: 1.5 });
    const { sizes, parts, violations } = await page.evaluate(
      async ([name, url]) => {
        const breaches = [];
        document.addEventListener('securitypolicyviolation', (event) =>
          breaches.push(event.violatedDirective),
        );
        document.head.append(
          Object.assign(document.createElement('meta'), {
            httpEquiv: 'Content-Security-Policy',
            content: "default-src 'self'",
          }),
        );
        const { game } = await still(
          name,
          ({ add }) => {
            const shapes = ['plain', 'declared', 'wide', 'sheet'].map((source) => add.image({ source }));
            window.sizes = shapes.map(({ width, height }) => [width, height]);
            shapes.forEach((shape) => shape.remove());
            ['plain', 'declared', 'wide'].forEach((source, i) =>
              add.image({ source, x: i * 256, width: 256, height: 256 }),
            );
            for (let frame = 0; frame < 4; frame++)
              add.image({
                source: 'sheet',
                frame,
                x: (frame & 1) * 128,
                y: 256 + (frame >> 1) * 128,
                width: 128,
              });
            add.polygon({
              x: 384,
              y: 384,
              points: [-128, -128, 128, -128, 128, 128, -128, 128],
              texture: 'plain',
              textureWidth: 256,
              textureHeight: 256,
            });
          },
          {
            plain: url,
            declared: { url, width: 64, height: 64 },
            wide: { url, width: 96, height: 20 },
            sheet: { url, width: 64, height: 64, frameWidth: 32, frameHeight: 32 },
          },
        );
        const found = [
          [0, 0],
          [256, 0],
          [512, 0],
          [0, 256],
          [256, 256],
        ].map(([x, y]) =>
          [0, 1, 2, 3].flatMap((i) =>
            Object.keys(census(x + (i & 1) * 128 + 1, y + (i >> 1) * 128 + 1, 126, 126)),
          ),
        );
        Object.assign(game.camera, { zoom: 6, x: 128, y: 128 });
        found.push(
          [0, 1, 2, 3].flatMap((i) => Object.keys(census(301 + (i & 1) * 100, 201 + (i >> 1) * 100, 98, 98))),
        );
        await passFrames(2);
        return { sizes: window.sizes, parts: found, violations: breaches };
      },
      [renderer, QUARTERS],
    );
    expect(sizes).toEqual([
      [32, 32],
      [64, 64],
      [96, 20],
      [32, 32],
    ]);
    expect(parts).toEqual(Array(6).fill(COLORS));
    expect(violations).toEqual([]);
  });
});

test("an SVG's size is the declared one, its own or its viewBox's, at any kind of URL", async () => {
  const page = await open({ shared: true });
  const cases = [
    ['viewBox="0,0,40,20"', {}, [40, 20]],
    ['viewBox="-4 -4 40 20" width="100%" height="100%"', {}, [40, 20]],
    ['viewBox="0 0 40 20" width="1in"', {}, [96, 48]],
    ['viewBox="0 0 40 20" width="80" height="40"', {}, [80, 40]],
    ['viewBox="0 0 40 20"', { height: 60 }, [120, 60]],
    ['width="40" height="20"', { width: 80, height: 80 }, [80, 80]],
    ['', { width: 50, height: 70 }, [50, 70]],
    ['', {}, [300, 150]],
  ];
  const found = await page.evaluate(async (all) => {
    const results = [];
    for (const [attributes, declared] of all) {
      const text = `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}><rect x="-5" y="-5" width="400" height="400"/></svg>`;
      for (const url of [
        `data:image/svg+xml,${encodeURIComponent(text)}`,
        `data:image/svg+xml;base64,${btoa(text)}`,
        URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' })),
      ]) {
        const { game } = await still('canvas2d', ({ add }) => add.image({ source: 'it' }), {
          it: { url, ...declared },
        });
        const [{ width, height }] = game.shapes();
        results.push([width, height, census(0, 0, 310, 160)['0,0,0']]);
      }
    }
    return results;
  }, cases);
  expect(found).toEqual(
    cases.flatMap(([, , [width, height]]) => Array(3).fill([width, height, width * height])),
  );
});

describe('a driver that refuses', () => {
  test.each([
    ['shader', 'textureLod', /refused a shader: .*\S/],
    ['shader', 'length(uv)', /refused a shader/],
    ['shader', 'gl_Position', /refused a shader/],
    ['null', 'createShader', /no shader could be created/],
    ['null', 'createBuffer', /refused a buffer/],
    ['null', 'createTexture', /refused a buffer or a texture/],
    ['throw', 'texStorage2D', /out of memory/],
  ])('at the start (%s, %s) leaves Canvas 2D, or an error with the cause', async (how, what, reason) => {
    const page = await open();
    const [renderer, pixel, canvases, code, message, cause] = await page.evaluate(
      async ([way, part]) => {
        const { prototype } = WebGL2RenderingContext;
        const { shaderSource } = prototype;
        if (way === 'shader')
          prototype.shaderSource = function (shader, source) {
            shaderSource.call(this, shader, source.includes(part) ? `${source} broken` : source);
          };
        else
          prototype[part] = () => {
            if (way === 'throw') throw new Error('out of memory');
            return null;
          };
        await still('auto', ({ add }) => add.rect({ width: 9, height: 9, fill: 'red' }));
        const error = await show(() => {}, { renderer: 'webgl2' }).catch((thrown) => thrown);
        const count = document.querySelectorAll('canvas').length;
        return [view.renderer, pixelAt(4, 4), count, error.code, error.message, error.cause?.message];
      },
      [how, what],
    );
    expect([renderer, pixel, canvases, code]).toEqual([
      'canvas2d',
      [255, 0, 0, 255],
      1,
      'renderer-unavailable',
    ]);
    expect(cause).toMatch(reason);
    expect(message).toContain(cause);
  });

  test('in the middle of a game does not stop it from being drawn', async () => {
    const page = await open();
    const pixels = await page.evaluate(async () => {
      const { game } = await still('auto', ({ add }) => add.rect({ width: 9, height: 9, fill: 'red' }));
      WebGL2RenderingContext.prototype.linkProgram = () => {};
      game.add.circle({ x: 50, y: 50, radius: 20, fill: 'blue' });
      return [view.renderer, pixelAt(4, 4), pixelAt(50, 50)];
    });
    expect(pixels).toEqual(['webgl2', [255, 0, 0, 255], [0, 0, 255, 255]]);
  });
});
