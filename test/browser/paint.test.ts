import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const openPage = useBrowser();
const RENDERERS = ['webgl2', 'canvas2d'];

function helpers() {
  // These serve loops over every pixel.
  const ring = Array.from({ length: 8 }, (_, k) => [Math.cos(k * 0.785), Math.sin(k * 0.785)]);
  let [turn, cos, sin] = [0, 1, 0];
  Object.assign(window, {
    /** Mounts a still scene in place of the last. */
    still(renderer, setup, images = {}, background = 'black') {
      window.view?.destroy();
      return show(setup, { renderer, autoStart: false, history: true }, { assets: { images }, background });
    },
    /** An image whose pixel at x, y has the red, green, blue and alpha that `colorAt` gives. */
    imageOf(width, height, colorAt, more) {
      const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
      const pixels = new ImageData(width, height);
      pixels.data.fill(255);
      for (let i = 0; i < width * height; i++)
        pixels.data.set(colorAt(i % width, Math.floor(i / width)), i * 4);
      context.putImageData(pixels, 0, 0);
      return { url: context.canvas.toDataURL(), ...more };
    },
    /** A sheet of 3 by 3 frames, of which the middle one is `colorAt` and the others are red. */
    amidRed: (side, colorAt, pixelated = false) =>
      imageOf(
        side * 3,
        side * 3,
        (x, y) =>
          Math.floor(x / side) === 1 && Math.floor(y / side) === 1
            ? colorAt(x - side, y - side)
            : [255, 0, 0],
        { frameWidth: side, frameHeight: side, pixelated },
      ),
    /** Holds each pixel against what `expected` gives for the stage point at its centre, where that gives anything. A `corner` ends the search. */
    compare(expected, tolerance, corner) {
      const { data, width, height } = pixelsOf(view, corner && [0, 0, ...corner]);
      const across = view.canvas.width;
      const result = { checked: 0, wrong: [] };
      for (let i = 0; i < width * height; i++) {
        const x = (((i % width) + 0.5) * 800) / across;
        const y = ((Math.floor(i / width) + 0.5) * 800) / across;
        const color = expected(x, y);
        if (!color) continue;
        result.checked++;
        if (
          result.wrong.length < 3 &&
          color.some((value, k) => !(Math.abs(value - data[i * 4 + k]) <= tolerance))
        )
          result.wrong.push(
            `${x}, ${y} is ${data.subarray(i * 4, i * 4 + 4)} and not ${color.map(Math.round)}`,
          );
      }
      return result.checked > 50 ? result.wrong : [`only ${result.checked} pixels were checked`];
    },
    /** The answer of `test` at a point, or `undefined` if that changes within `margin` of it. */
    surely(test, x, y, margin = 1.5) {
      const answer = test(x, y);
      for (let k = 0; k < 8; k++)
        if (test(x + margin * ring[k][0], y + margin * ring[k][1]) !== answer) return undefined;
      return answer;
    },
    /** From the stage into a shape with these options, worked out apart from the engine. */
    into({ x = 0, y = 0, angle = 0, scaleX = 1, scaleY = 1 }, px, py) {
      if (angle !== turn)
        [turn, cos, sin] = [angle, Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
      return [((px - x) * cos - (py - y) * sin) / scaleX, ((px - x) * sin + (py - y) * cos) / scaleY];
    },
    /** How many pixels differ by more than `tolerance`. */
    differing(a, b, tolerance) {
      let count = 0;
      for (let i = 0; i < a.length; i += 4)
        for (let k = i; k < i + 4; k++)
          if (Math.abs(a[k] - b[k]) > tolerance) {
            count++;
            break;
          }
      return count;
    },
    SHOWCASE_IMAGES: { gear: '/games/shapes/gear.png', dot: '/games/shapes/weave.png' },
    /** Some of everything, which changes in every tick. */
    showcase(game) {
      const { add } = game;
      const back = add.image({ source: 'dot', x: -1e6, y: 450, width: 2e6, height: 150, repeat: true });
      const panel = add.image({ source: 'gear', x: 30, y: 250, width: 200, height: 150, slice: 20 });
      const strip = add.image({
        source: 'gear',
        x: 280,
        y: 280,
        width: 200,
        height: 90,
        repeat: true,
        angle: 9,
      });
      const glow = add.oval({ x: 40, y: 40, width: 220, height: 150, gradient: { colors: ['red', 'blue'] } });
      const rows = Array.from({ length: 150 }, (_, i) =>
        add.rect({
          x: 0,
          y: i * 20,
          width: 190,
          height: 16,
          gradient: { colors: ['gold', i * 999], angle: i },
        }),
      );
      const content = add.group().add(...rows, add.label({ x: 9, y: 90, text: 'a\nb\nc\nd', fill: 'white' }));
      const list = add.group({ x: 540, y: 60, clip: { width: 170, height: 250 } }).add(content);
      const spot = add.circle({ x: 230, y: 150, radius: 70, fill: '#40c080' }).with(Emitter, { rate: 90 });
      game.tween(back, { tileX: 90, tileY: 30 }, { duration: 1000 });
      game.tween(strip, { tileWidth: 11 }, { duration: 1000 });
      game.tween(panel, { width: 25 }, { duration: 1000 });
      game.system('change', () => {
        const { tick } = game;
        content.y -= 13;
        if (tick > 8) list.rotate(1);
        list.clip = tick % 20 === 15 ? null : { width: 170, height: 250 - tick, corner: tick > 25 ? 30 : 0 };
        spot.blend = ['normal', 'add', 'multiply'][(tick >> 2) % 3];
        list.blend = tick % 16 > 11 ? 'add' : 'normal';
        if (tick % 5 === 0)
          glow.gradient = tick % 15 ? { type: 'radial', colors: ['white', tick * 4] } : null;
        if (tick % 10 === 0) panel.slice = tick % 20 ? 10 : null;
      });
    },
  });
}

/** Runs `scene` in a page, which is a new one if the scene changes the browser's prototypes. */
const inPage = async (scene, argument, options) =>
  (
    await openPage(undefined, { before: helpers, shared: !`${scene}`.includes('prototype'), ...options })
  ).evaluate(scene, argument);

describe.each(RENDERERS)('%s', (renderer) => {
  test('a gradient follows the frame of every kind of shape, and mixes colours by their alpha', async () => {
    const wrong = await inPage(async (name) => {
      const { game } = await still(name, () => {}, {}, '#0000c8');
      const colors = [[1, 0, 0, 1], [0, 1, 0, 0.4], [0, 0, 0, 0]]; // prettier-ignore
      const stops = [0.1, 0.4, 0.9];
      const colorAt = (t, opacity) => {
        const i = t < 0.4 ? 0 : 1;
        const share = Math.min(Math.max((t - stops[i]) / (stops[i + 1] - stops[i]), 0), 1);
        const [from, to] = [colors[i][3] * (1 - share) * opacity, colors[i + 1][3] * share * opacity];
        return [0, 1, 2].map(
          (k) => 255 * (colors[i][k] * from + colors[i + 1][k] * to) + (k === 2 ? 200 * (1 - from - to) : 0),
        );
      };
      const gradients = [
        [{}, (u, v) => v],
        [{ angle: 45 }, (u, v) => (u + 1 - v) / 2],
        [{ angle: 180 }, (u) => 1 - u],
        [{ type: 'radial' }, (u, v) => Math.hypot(u - 0.5, v - 0.5) * 2],
        [{ type: 'radial', center: [0.2, 0.7], radius: 0.9 }, (u, v) => Math.hypot(u - 0.2, v - 0.7) / 0.9],
      ];
      const frame = { width: 160, height: 100 };
      const kinds = [
        ['rect', frame],
        ['rect', { ...frame, corner: 30 }],
        ['oval', frame],
        ['circle', { radius: 60 }, [-60, -60, 120, 120]],
        ['arc', { ...frame, sweepAngle: 250 }],
        ['polygon', { points: [-20, 10, 140, 10, 60, 110] }, [-20, 10, 160, 100]],
        ['polygon', { points: [0, 0, 160, 0, 80, 50, 160, 100, 0, 100] }],
        ['polygon', { points: [0, 0, 160, 100, 160, 0, 0, 100] }],
      ];
      const found = [];
      for (const [n, [kind, options, [left, top, width, height] = [0, 0, 160, 100]]] of kinds.entries()) {
        const placed = gradients.map(([given, placeAt], i) => {
          const turned = (i + n) % 2 ? { angle: 25, scaleX: 1.1, scaleY: -0.9, opacity: 0.6 } : {};
          const place = { x: 70.3 + (i % 3) * 250, y: 160 + Math.floor(i / 3) * 270, ...turned };
          return [
            game.add[kind]({ ...options, ...place, gradient: { colors, stops, ...given } }),
            place,
            placeAt,
          ];
        });
        const flaws = compare((x, y) => {
          const [shape, place, placeAt] = placed[Math.floor(x / 256) + (y > 290 ? 3 : 0)] ?? [];
          if (!shape || (x + y * 3) % 7 >= 1 || !surely((...point) => shape.contains(...point), x, y, 2))
            return;
          const [u, v] = into(place, x, y);
          return colorAt(placeAt((u - left) / width, (v - top) / height), place.opacity ?? 1);
        }, 5);
        found.push(...flaws.map((flaw) => `${kind} ${n}: ${flaw}`));
        for (const [shape] of placed) shape.remove();
      }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('a label has its gradient over all its lines, also those left out, and its stroke on top', async () => {
    const [filled, stroked] = await inPage(async (name) => {
      const text = Array(40).fill('MWM').join('\n');
      const { game } = await still(name, ({ add }) =>
        add.label({ x: 100, y: -700, text, font: 'bold 60px sans-serif', fill: 'white' }),
      );
      const [label] = game.shapes();
      const whiteNow = () => {
        const { data } = pixelsOf(view);
        return (x, y) => data[(Math.floor(y) * 800 + Math.floor(x)) * 4 + 2] === 255;
      };
      const [inked, { x: left, y: top, width, height }] = [whiteNow(), label.bounds];
      label.gradient = { type: 'radial', colors: ['red', 'lime'], radius: 0.6 };
      const first = compare((x, y) => {
        const t = Math.hypot((x - left) / width - 0.5, (y - top) / height - 0.5) / 0.6;
        return surely(inked, x, y) && [255 * (1 - t), 255 * t, 0];
      }, 4);
      Object.assign(label, { stroke: 'blue', lineWidth: 8 });
      return [first, compare((x, y) => inked(x, y) && !inked(x + 1, y) && [0, 0, 255], 4)];
    }, renderer);
    expect([filled, stroked]).toEqual([[], []]);
  });

  test('more gradients than the texture has rows each keep their colours', async () => {
    const wrong = await inPage(async (name) => {
      await still(name, ({ add }) => {
        for (let i = 0; i < 1200; i++) {
          const color = (i % 40) * 6 * 65536 + Math.floor(i / 40) * 8;
          add.rect({
            x: (i % 40) * 20,
            y: Math.floor(i / 40) * 20,
            width: 20,
            height: 20,
            gradient: { colors: [color, color] },
          });
        }
      });
      return [0, 1].flatMap(() => compare((x, y) => [Math.floor(x / 20) * 6, 0, Math.floor(y / 20) * 8], 1));
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test.each([1, 0.5, 0])('blends follow their formulas over a background of alpha %s', async (backAlpha) => {
    const wrong = await inPage(
      async ([name, alpha]) => {
        const [back, color] = [[0.4, 0.6, 0.2], [0.8, 0.3, 0.5]]; // prettier-ignore
        const images = { flat: imageOf(4, 4, () => color.map((each) => each * 255)) };
        const { game } = await still(name, () => {}, images, [...back, alpha]);
        const { add } = game;
        const box = { x: 80, y: 80, width: 60, height: 60 };
        const makers = {
          rect: () => add.rect({ ...box, fill: color }),
          gradient: () => add.oval({ ...box, gradient: { colors: [color, color] } }),
          image: () => add.image({ ...box, source: 'flat' }),
          turnedSlice: () => add.image({ ...box, source: 'flat', slice: 1, angle: 5 }),
          crossed: () => add.polygon({ points: [60, 0, 300, 300, 300, 0, 60, 300], y: -40, fill: color }),
          loop: () =>
            add
              .pen({ x: 50, y: 110, stroke: color, lineWidth: 30 })
              .drawLine(99, 0)
              .drawLine(-40, 60)
              .drawLine(0, -120),
          label: () => add.label({ x: 50, y: 300, text: 'I', font: 'bold 400px sans-serif', fill: color }),
          particle: () =>
            add
              .group({ x: 110, y: 110 })
              .with(Emitter, { burst: 1, speed: 0, size: 60, endSize: 60, life: 1e9, color }),
        };
        const over = (blend, below, a) =>
          [...color, 1].map((each, k) =>
            blend === 'add'
              ? Math.min(below[k] + each * a, 1)
              : each * a * (1 - below[3] + below[k]) + below[k] * (1 - a),
          );
        const found = [];
        for (const blend of ['add', 'multiply'])
          for (const [kind, make] of Object.entries(makers)) {
            const group = add
              .group({ blend })
              .add(add.group().add(make(), Object.assign(make(), { opacity: 0.5 })));
            game.run(1);
            const result = over(
              blend,
              over(
                blend,
                [...back, 1].map((each) => each * alpha),
                1,
              ),
              0.5,
            );
            const expected = result.map((each, k) => (255 * each) / (k < 3 ? result[3] : 1));
            const flaws = compare(
              (x, y) => Math.abs(x - 110) < 5 && Math.abs(y - 110) < 5 && expected,
              3,
              [115, 115],
            );
            found.push(...flaws.slice(0, 1).map((flaw) => `${blend} ${kind}: ${flaw}`));
            group.remove();
          }
        return found;
      },
      [renderer, backAlpha],
    );
    expect(wrong).toEqual([]);
  });

  test("a blend ends with its shape, a child's own wins, and added rects meet without a seam", async () => {
    const wrong = await inPage(async (name) => {
      await still(
        name,
        ({ add }) => {
          const strip = (x, more) => add.rect({ x, width: 100.3, height: 600, fill: '#404040', ...more });
          add.group({ blend: 'add' }).add(strip(0), strip(100.3), strip(300, { blend: 'multiply' }));
          strip(500);
        },
        {},
        '#808080',
      );
      return compare((x) => ({ 0: [192], 1: [192], 3: [32], 5: [64], 7: [128] })[Math.floor(x / 100)], 1);
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('clips nest, turn and scale, and end just where picking does', async () => {
    const wrong = await inPage(
      async (name) => {
        const { game } = await still(name, () => {});
        const { add } = game;
        const within = ({ x = 0, y = 0, width, height, corner = 0 }, px, py) =>
          Math.hypot(
            Math.max(Math.abs(px - x - width / 2) - width / 2 + corner, 0),
            Math.max(Math.abs(py - y - height / 2) - height / 2 + corner, 0),
          ) <= corner;
        const levels = [
          { x: 100.4, y: 80, clip: { x: 20, y: 10, width: 560, height: 400 } },
          { x: 90, y: 140, angle: 20, scaleX: 1.5, clip: { width: 330, height: 300, corner: 60 } },
          { x: 300, y: -40, angle: -50, scaleX: -1, scaleY: 2, clip: { x: -90, width: 300, height: 170 } },
        ];
        const found = [];
        for (const chain of [...levels.map((level) => [level]), levels]) {
          const leaf = add.polygon({ points: [-3e3, -3e3, 3e3, -3e3, 3e3, 3e3, -3e3, 3e3], fill: 'white' });
          const top = chain.reduceRight((child, options) => add.group(options).add(child), leaf);
          const after = add.rect({ x: 780, width: 20, height: 600, fill: 'red' });
          const shows = (...point) =>
            chain.every((level) => within(level.clip, ...(point = into(level, ...point))));
          const flaws = compare((x, y) => {
            if (x > 780) return [255, 0, 0];
            const shown = (x + y * 3) % 11 < 1 ? surely(shows, x, y, 1) : undefined;
            if (shown === undefined) return undefined;
            return shown !== (game.getElementAt(x, y) === top)
              ? [NaN]
              : [0, 1, 2].map(() => (shown ? 255 : 0));
          }, 2);
          found.push(...flaws);
          for (const shape of [top, after]) shape.remove();
        }
        return found;
      },
      renderer,
      { deviceScaleFactor: 1.25 },
    );
    expect(wrong).toEqual([]);
  });

  test('nine-slice keeps its corners, shrinks them together, and repeats the rest if asked', async () => {
    const wrong = await inPage(async (name) => {
      const colorAt = (x, y) => [0, 10 + x * 20, 10 + y * 20];
      const { game } = await still(name, () => {}, { sheet: amidRed(12, colorAt, true) });
      const slice = { left: 2, top: 3, right: 4, bottom: 5 };
      const found = [];
      for (const options of [
        { width: 60, height: 40 },
        { width: 60, height: 40, flipX: true },
        { width: 61, height: 39, repeat: true, tileX: 1 },
        { width: 3, height: 40 },
        { width: 40, height: 30, angle: 90, y: 500 },
        { width: 40, height: 30, angle: 17, y: 250 },
      ]) {
        const place = { x: 50, y: 50, scaleX: 8, scaleY: 8, ...options };
        const shape = game.add.image({ source: 'sheet', frame: 4, slice, ...place });
        const scale = Math.min(options.width / 6, 1);
        const along = (at, length, near, far, offset) => {
          if (at < near * scale) return at / scale;
          if (at > length - far * scale) return 12 - (length - at) / scale;
          const middle = 12 - near - far;
          if (options.repeat) return near + ((at - near - offset + middle) % middle);
          return near + ((at - near * scale) / (length - (near + far) * scale)) * middle;
        };
        const texelAt = (x, y) => {
          const [u, v] = into(place, x, y);
          if (u < 0 || v < 0 || u > options.width || v > options.height) return -1;
          const across = along(options.flipX ? options.width - u : u, options.width, 2, 4, 1);
          return Math.floor(across) + 12 * Math.floor(along(v, options.height, 3, 5, 0));
        };
        const flaws = compare((x, y) => {
          const texel = surely(texelAt, x, y, options.angle === 17 ? 1 : 0.1);
          return texel !== undefined && (texel < 0 ? [0, 0, 0] : colorAt(texel % 12, Math.floor(texel / 12)));
        }, 1);
        found.push(...flaws.map((flaw) => `${JSON.stringify(options)}: ${flaw}`));
        shape.remove();
      }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('slices and tiles show no seam and nothing of their neighbours, at any scale or angle', async () => {
    const wrong = await inPage(async (name) => {
      const gray = () => [255, 255, 255, 128];
      const { game } = await still(name, () => {}, {
        smooth: amidRed(9, gray),
        crisp: amidRed(9, gray, true),
      });
      const found = [];
      for (const source of ['smooth', 'crisp'])
        for (const how of [{ slice: 3 }, { repeat: true, tileX: 0.4 }, { slice: 4.5, repeat: true }]) {
          const places = [[1, 0], [3.37, 0], [0.31, 0], [5.1, 33], [2, 45], [0.4, 100]].map(([scale, angle], i) => ({
            x: 40.5 + (i % 3) * 250,
            y: 150.3 + Math.floor(i / 3) * 300,
            angle,
            scaleX: scale,
            scaleY: scale,
            width: 120 / scale,
            height: 90 / scale,
          })); // prettier-ignore
          const shapes = places.map((place) => game.add.image({ source, frame: 4, ...how, ...place }));
          const inside = (x, y) =>
            places.some((place) => {
              // No point of it is further than its diagonal from its corner.
              if (Math.abs(x - place.x) > 150 || Math.abs(y - place.y) > 150) return false;
              const [u, v] = into(place, x, y).map((each) => each * place.scaleX);
              return u > 1.5 && v > 1.5 && u < 118.5 && v < 88.5;
            });
          const flaws = compare((x, y) => inside(x, y) && [128, 128, 128], 6);
          found.push(...flaws.map((flaw) => `${source} ${JSON.stringify(how)}: ${flaw}`));
          for (const shape of shapes) shape.remove();
        }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('tiles scroll, are smoothed into each other, and stay exact in a huge image', async () => {
    const wrong = await inPage(async (name) => {
      const colorAt = (x, y) => [0, x * 60, y * 60];
      const { game } = await still(name, () => {}, {
        smooth: amidRed(4, colorAt),
        crisp: amidRed(4, colorAt, true),
      });
      const wrap = (n) => ((n % 4) + 4) % 4;
      const smoothed = (t) =>
        60 *
        (wrap(Math.floor(t - 0.5)) * (1 - (wrap(t - 0.5) % 1)) +
          wrap(Math.floor(t + 0.5)) * (wrap(t - 0.5) % 1));
      const found = [];
      for (const source of ['smooth', 'crisp'])
        for (const side of [1600, 1e9]) {
          const shape = game.add.image({
            source,
            frame: 4,
            x: 400 - side / 2,
            y: 300 - side / 2,
            width: side,
            repeat: true,
            tileWidth: 20,
            tileHeight: 12,
          });
          for (const [tileX, tileY, pan] of [[0, 0, 0], [7.25, -1000, 0], [3, 4, side / 5]]) {
            Object.assign(shape, { tileX, tileY });
            game.camera.x = 400 + pan;
            const flaws = compare((x, y) => {
              const texel = [(x + pan - shape.x - tileX) / 5, (y - shape.y - tileY) / 3];
              return [0, ...texel.map((t) => (source === 'smooth' ? smoothed(t) : 60 * wrap(Math.floor(t))))];
            }, source === 'smooth' ? 13 : 0, [800, 40]);
            found.push(...flaws.map((flaw) => `${source} ${side} ${tileX}: ${flaw}`));
          } // prettier-ignore
          shape.remove();
        }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('tiles scroll evenly between ticks, also where the game wraps them round', async () => {
    const edges = await inPage(async (name) => {
      const images = { mark: imageOf(100, 1, (x) => [x === 0 ? 255 : 0, 0, 0], { pixelated: true }) };
      const { game } = await still(
        name,
        (own) => {
          const band = own.add.image({ source: 'mark', width: 100, height: 9, repeat: true, tileX: 20 });
          own.system('scroll', () => void (band.tileX = (band.tileX + 40) % 100));
        },
        images,
      );
      game.loop.start();
      return [1.25, 0.5, 0.5, 0.5, 0.5, 0.5].map((ticks) => {
        game.loop.advance((ticks * 1000) / 60);
        return pixelsOf(view).data.findIndex((value, i) => i % 4 === 0 && value > 0) / 4;
      });
    }, renderer);
    expect(edges).toEqual([30, 50, 70, 90, 10, 30]);
  });

  test('an image drawn small is the average of its own pixels', async () => {
    const wrong = await inPage(async (name) => {
      const lines = (x, y) => (x % 4 === 0 || y % 4 === 0 ? [0, 255, 255] : [0, 0, 0]);
      const images = {
        even: amidRed(256, lines),
        odd: amidRed(201, (x, y) => ((x + y) % 2 ? [0, 224, 224] : [0, 0, 0])),
        crisp: amidRed(256, lines, true),
        lone: imageOf(1200, 1200, lines),
      };
      const { game } = await still(name, () => {}, images);
      const found = [];
      for (const source of Object.keys(images)) {
        const frame = source === 'lone' ? 0 : 4;
        const shapes = [
          game.add.image({ source, frame, x: 10, y: 10, width: 23 }),
          game.add.image({ source, frame, x: 60, y: 20, width: 19, angle: 20 }),
          game.add.image({ source, frame, x: 110, y: 10, width: 7, height: 29 }),
          game.add.image({ source, frame, x: 150, y: 10, width: 50, repeat: true, tileWidth: 0.3 }),
        ];
        if (frame === 0)
          shapes.push(
            game.add.polygon({
              x: 220,
              points: [0, 0, 50, 0, 0, 50],
              texture: source,
              textureWidth: 17,
              textureHeight: 17,
            }),
          );
        const covered = (x, y) => shapes.some((shape) => shape.contains(x, y));
        // The lines cover 7 pixels in 16. Red could only come from a neighbour, so it is looked for at the edges too.
        const flaws = compare((x, y) => (surely(covered, x, y) ? [0, 112, 112] : [0]), 4, [280, 70]);
        found.push(...flaws.map((flaw) => `${source}: ${flaw}`));
        for (const shape of shapes) shape.remove();
      }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('a sheet keeps each frame in its place when halved, also with pixels left over, or unreadable ones', async () => {
    const wrong = await inPage(async (name) => {
      const found = [];
      for (const [side, readable] of [
        [64, true],
        [37, true],
        [37, false],
      ]) {
        const colorAt = (x, y) => [Math.floor(x / side) * 80, Math.floor(y / side) * 80, 200];
        const sheet = imageOf(side * 3 + 5, side * 2 + 1, colorAt, { frameWidth: side, frameHeight: side });
        const { prototype } = CanvasRenderingContext2D;
        if (!readable) prototype.getImageData = (x, y, width, height) => new ImageData(width, height);
        await still(
          name,
          ({ add }) => {
            for (let i = 0; i < 24; i++)
              add.image({
                source: 'sheet',
                frame: i % 6,
                x: i * 10,
                width: [9, 4, 2, 1][Math.floor(i / 6)],
                height: 3,
              });
          },
          { sheet },
        );
        const expected = (x) => {
          const frame = Math.floor(x / 10) % 6;
          return x % 10 < 1 && [(frame % 3) * 80, Math.floor(frame / 3) * 80, 200];
        };
        found.push(...compare(expected, 1, [240, 3]));
      }
      return found;
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('clear pixels leave no dark fringe, and pixel art is crisp again when enlarged', async () => {
    const wrong = await inPage(async (name) => {
      const images = {
        specks: imageOf(250, 250, (x, y) => ((x * 7 + y * 3) % 11 < 5 ? [255, 255, 255] : [0, 0, 0, 0])),
        art: imageOf(8, 8, (x) => [(x % 2) * 255, 0, 0], { pixelated: true }),
      };
      const { game } = await still(name, () => {}, images, 'white');
      game.add.image({ source: 'specks', width: 37 });
      const art = game.add.image({ source: 'art', x: 100, width: 2 });
      view.render();
      art.width = art.height = 80;
      return compare(
        (x) => (x < 100 ? [255, 255, 255] : [(Math.floor(x / 10) % 2) * 255, 0, 0]),
        1,
        [180, 80],
      );
    }, renderer);
    expect(wrong).toEqual([]);
  });

  test('what is kept between frames, a seek, a snapshot and a replay all give the same pictures', async () => {
    const [changes, errors] = await inPage(async (name) => {
      const { game } = await still(name, showcase, SHOWCASE_IMAGES, '#303030');
      const [pictures, found] = [new Map(), []];
      while (game.tick < 45) {
        game.run(1);
        if (game.tick % 7 === 0) pictures.set(game.tick, pixelsOf(view).data);
        else view.render();
      }
      const check = () => found.push(differing(pixelsOf(view).data, pictures.get(game.tick), 8));
      for (const tick of [42, 7, 28, 21, 35]) check(game.seek(tick));
      await view.reload({
        name: 'test',
        assets: { images: SHOWCASE_IMAGES },
        setup: showcase,
        background: '#303030',
      });
      check();
      const fresh = (await still(name, showcase, SHOWCASE_IMAGES, '#303030')).game;
      fresh.run(14);
      const snapshot = fresh.snapshot();
      fresh.run(9);
      view.render();
      fresh.restore(snapshot);
      found.push(differing(pixelsOf(view).data, pictures.get(14), 8));
      return [differing(pictures.get(7), pictures.get(14), 8), found];
    }, renderer);
    expect(changes).toBeGreaterThan(20000);
    expect(errors).toEqual(Array(7).fill(0));
  });
});

test.each([1, 1.5])('the two back ends agree at a pixel ratio of %s', async (deviceScaleFactor) => {
  const shares = await inPage(
    async () => {
      const pictures = [];
      for (const renderer of ['webgl2', 'canvas2d']) {
        const { game } = await still(renderer, showcase, SHOWCASE_IMAGES, '#303030');
        pictures.push([6, 7, 15, 15].map((ticks) => (game.run(ticks), pixelsOf(view).data)));
      }
      return pictures[0].map((data, i) => differing(data, pictures[1][i], 32) / (data.length / 4));
    },
    undefined,
    { deviceScaleFactor },
  );
  expect(Math.max(...shares)).toBeLessThan(0.002);
});

describe('WebGL2', () => {
  test('gradients and slices share a batch, which is kept while its clip moves, and hidden children are culled', async () => {
    const [first, moved, scrolled] = await inPage(async () => {
      let calls = {};
      for (const name of ['drawElements', 'bufferData', 'bufferSubData']) {
        const original = WebGL2RenderingContext.prototype[name];
        WebGL2RenderingContext.prototype[name] = function (...args) {
          calls[name] = (calls[name] ?? 0) + 1;
          if (name === 'drawElements') calls.quads = (calls.quads ?? 0) + args[1] / 6;
          return original.apply(this, args);
        };
      }
      const { game } = await still('webgl2', ({ add }) => add.image({ source: 'gear' }), SHOWCASE_IMAGES);
      const { add } = game;
      game.shapes()[0].remove();
      const list = add.group({ clip: { y: 2, width: 400, height: 96, corner: 5 } });
      for (let i = 0; i < 50; i++)
        list.add(
          add.rect({ y: i * 10, width: 300, height: 6, gradient: { colors: [i, 'red'] } }),
          add.image({ source: 'gear', y: i * 10, width: 300, height: 6, slice: 2, repeat: i % 2 === 0 }),
        );
      const count = (change) => (change(), (calls = {}), view.render(), calls);
      view.render();
      return [
        () => (list.opacity = 0.9),
        () => list.move(30, 20),
        () => {
          list.children.forEach((child) => child.remove());
          list.add(add.label({ y: -9000, text: 'line\n'.repeat(5000), font: '20px serif' }));
        },
      ].map(count);
    });
    expect([first, moved]).toEqual([
      { drawElements: 1, quads: 20, bufferSubData: 1 },
      { drawElements: 1, quads: 20, bufferSubData: 1 },
    ]);
    expect(scrolled.quads).toBeGreaterThan(3);
    expect(scrolled.quads).toBeLessThan(11);
  });

  test('a lost context comes back with the same picture', async () => {
    const [lit, changed] = await inPage(
      async () => {
        (await still('webgl2', showcase, SHOWCASE_IMAGES)).game.run(29);
        const start = pixelsOf(view).data;
        await loseAndRestoreContext(view);
        return [
          start.filter((value, i) => i % 4 === 0 && value > 0).length,
          differing(pixelsOf(view).data, start, 1),
        ];
        // Firefox gives no frames to a shared page that a later one has covered.
      },
      undefined,
      { shared: false },
    );
    expect(lit).toBeGreaterThan(100000);
    expect(changed).toBe(0);
  });
});
