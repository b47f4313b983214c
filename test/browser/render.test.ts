import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { GAMES } from '../support/games.js';
import { KINDS } from '../support/shapes.js';

const open = useBrowser();
const openShared = (options) => open(undefined, { shared: true, ...options });
const RENDERERS = ['webgl2', 'canvas2d'];

/** Runs `scene`, which mounts `window.view`, under each back end, and returns the share of inked pixels that differ. */
async function difference(page, scene, argument) {
  const [inked, different] = await page.evaluate(
    async ([{ run }, renderers, given]) => {
      const pictures = [];
      for (const renderer of renderers) {
        await run([renderer, given]);
        pictures.push(pixelsOf(view));
        view.destroy();
      }
      const [{ width, height, data }, other] = pictures;
      const words = new Uint32Array(data.buffer);
      let count = 0;
      for (let i = 0; i < words.length; i++) if (words[i] !== words[0]) count++;
      const options = { threshold: 0.15, includeAA: true };
      return [count, (await loadPixelmatch())(data, other.data, undefined, width, height, options)];
    },
    [await page.evaluateHandle(`({ run: ${scene} })`), RENDERERS, argument],
  );
  expect(inked).toBeGreaterThan(1000);
  return different / inked;
}

describe('the two back ends agree', () => {
  test.each([...KINDS, 'pen', 'bevel', 'texture', 'sprite', 'mesh'])('on every %s', async (kind) => {
    const scene = async ([renderer, name]) => {
      const random = seeded(1);
      const special = {
        pen: (add, place) =>
          add
            .pen(place)
            .showPen()
            .startFilledRegion()
            .drawLine(50, 5)
            .drawLine(-40, 50)
            .drawLine(30, -70)
            .endFilledRegion()
            .move(9, 9)
            .drawLine(20, 30),
        bevel: (add, place) =>
          add.rect({
            ...place,
            width: 70,
            height: 50,
            corner: random.int(2) * 12,
            bevel: random.pick(['raised', 'sunken']),
          }),
        texture: (add, place) =>
          add.polygon({
            ...place,
            texture: 'dot',
            textureWidth: 48,
            points: random.int(2) ? [0, 0, 80, 0, 30, 30, 0, 80] : [0, 0, 70, 70, 70, 0, 0, 70],
          }),
        sprite: (add, place) =>
          add.image({
            ...place,
            source: 'sheet',
            frame: random.int(6),
            width: 64,
            flipX: random.int(2) === 0,
          }),
      };
      const setup = (game) => {
        for (let i = 0; i < 20; i++) {
          const paint = [
            { fill: '#d03050' },
            { fill: '#2060d080', stroke: 'black', lineWidth: 3 },
            { stroke: '#108040', lineWidth: name === 'label' ? 2 : 7, opacity: 0.6 },
          ][i % 3];
          const place = { x: 80 + (i % 5) * 150, y: 80 + Math.floor(i / 5) * 140, ...paint };
          if (name === 'mesh')
            Object.assign(
              game.mesh
                .set({ flatShading: true })
                .triangle(
                  ...[0, 1, 2].map(() =>
                    game.mesh.point(random.float(-250, 250), random.float(-200, 200), random.float(0, 300)),
                  ),
                ),
              paint,
            );
          else
            distort(
              special[name]?.(game.add, place) ?? addRandomShape(game, random, name, { ...place, size: 110 }),
              random,
            );
        }
      };
      await show(setup, { renderer, autoStart: false });
    };
    // Turned text is resampled, and a self-crossing outline is smoothed outwards only.
    const tolerance = { label: 0.1, polygon: 0.04, group: 0.04, pen: 0.04 }[kind] ?? 0.02;
    expect(await difference(await openShared(), scene, kind)).toBeLessThan(tolerance);
  });

  test.each(Object.keys(GAMES))('on %s', async (name) => {
    const scene = async ([renderer, game]) => {
      window.view = await mount(await loadGame(game), stage, { seed: 7, renderer, autoStart: false });
      DEMOS[game](view.game);
    };
    // WebGL2 fades an outline out along its mitres, which is inexact at a sharp tip, and the flock has 2,400 tips. Of its
    // 43,465 inked pixels 1,025 differ, 1,008 of them within two of a tip. Canvas 2D agrees with a supersampled picture.
    expect(await difference(await openShared({ deviceScaleFactor: 1.5 }), scene, name)).toBeLessThan(
      name === 'flock' ? 0.025 : 0.02,
    );
  });
});

describe.each(RENDERERS)('%s', (renderer) => {
  test.each(KINDS)('paints a %s just where it is contained, away from its edges', async (kind) => {
    const page = await openShared();
    const { wrong, inside } = await page.evaluate(
      async ([name, shapeKind]) => {
        const random = seeded(2);
        await show(() => {}, { renderer: name, autoStart: false });
        const result = { wrong: [], inside: 0 };
        for (let n = 0; n < 5; n++) {
          const shape = distort(
            addRandomShape(view.game, random, shapeKind, {
              x: 400,
              y: 300,
              size: 240,
              fill: 'black',
              lineWidth: 24,
            }),
            random,
          );
          const { data } = pixelsOf(view);
          for (let i = 0; i < 4000; i++) {
            const [x, y] = [100 + random.int(600), random.int(600)];
            const contained = shape.contains(x + 0.5, y + 0.5);
            const painted = data[(y * 800 + x) * 4] < 128;
            result.inside += Number(contained && painted);
            // A label's frame is not full of ink.
            if (contained === painted || (shapeKind === 'label' && contained)) continue;
            if (
              [0, 1, 2, 3, 4, 5, 6, 7].every(
                (k) =>
                  shape.contains(x + 0.5 + 1.5 * Math.cos(k * 0.785), y + 0.5 + 1.5 * Math.sin(k * 0.785)) ===
                  contained,
              )
            )
              result.wrong.push(`${shape} at ${x}, ${y}`);
          }
          shape.remove();
        }
        return result;
      },
      [renderer, kind],
    );
    expect([wrong, inside > 30]).toEqual([[], true]);
  });

  test('what is kept from frame to frame looks as if it were drawn afresh', async () => {
    const page = await openShared();
    const worst = await page.evaluate(async (name) => {
      const random = seeded(3);
      const add = (game) =>
        distort(
          addRandomShape(game, random, random.pick(window.KINDS), {
            x: random.float(-200, 1000),
            y: random.float(-200, 800),
            size: 40,
            fill: game.random.color(),
          }),
          random,
        );
      const { game } = await show(
        (own) =>
          Array.from({ length: 1500 }, () => add(own))
            .filter((shape, i) => shape.type === 'label' && i > 200)
            .forEach((label) => label.remove()),
        { renderer: name, autoStart: false },
      );
      const columns = () => game.world.columns(Transform);
      const edits = [
        () => add(game),
        (s) => s.remove(),
        (s) => s.move(random.float(-300, 300), 0),
        (s) => s.rotate(50),
        (s) => s.scaleBy(1.5),
        (s) => (s.fill = 'red'),
        (s) => (s.opacity = 0.3),
        (s) => (s.visible = !s.visible),
      ];
      edits.push(
        (s) => s.sendToFront(),
        (s) => s.sendToBack(),
        (s) => (s.fixed = true),
        (s) => s.addVertex?.(40, 40),
        (s) => s.source && (s.source = 'gear'),
        (s) => game.add.group().add(s),
        (s) => s.with(Emitter, { burst: 9 }),
      );
      const differences = [];
      for (let round = 0; round < 6; round++) {
        for (let frame = 0; frame < 6; frame++) {
          for (let n = 0; n < 12; n++) random.pick(edits)(random.pick(game.shapes()));
          if (round > 3) columns().scaleX[random.pick(game.shapes()).id] = 3;
          game.camera.x += round % 2 ? 37 : 0;
          game.run(1);
          view.render();
        }
        const kept = pixelsOf(view).data;
        game.restore(game.snapshot());
        differences.push(bytesApart(pixelsOf(view).data, kept, 100));
        game.camera.angle += 10;
      }
      return Math.max(...differences);
    }, renderer);
    expect(worst).toBeLessThan(60);
  });

  test('draws between ticks, holds a followed shape still, and leaves the simulation alone', async () => {
    const page = await open();
    const result = await page.evaluate(async (name) => {
      const { game } = await show(() => {}, { renderer: name, autoStart: false });
      const hero = game.add
        .rect({ y: 300, width: 10, height: 10, fill: 'black' })
        .with(Velocity, { x: 2400 });
      const leftEdge = () => pixelsOf(view, [0, 305, 800, 1]).data.findIndex((value) => value < 128) / 4;
      game.loop.start();
      const free = [1.25, 0.5, 0.5].map((ticks) => (game.loop.advance((ticks * 1000) / 60), leftEdge()));
      game.camera.follow(hero);
      const followed = [1, 0.4, 0.4, 0.4].map(
        (ticks) => (game.loop.advance((ticks * 1000) / 60), leftEdge()),
      );
      const hash = game.hash();
      view.render();
      return [free, followed, game.hash() === hash];
    }, renderer);
    expect(result).toEqual([[10, 30, 50], [400, 400, 400, 400], true]);
  });
});

describe('WebGL2', () => {
  /** Counts the calls of the context's methods in `window.calls`. */
  const before = () => {
    window.calls = {};
    for (const name of ['drawElements', 'bufferData', 'bufferSubData', 'createTexture']) {
      const original = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...args) {
        window.calls[name] = (window.calls[name] ?? 0) + 1;
        if (name === 'drawElements') window.calls.indices = (window.calls.indices ?? 0) + args[1];
        return original.apply(this, args);
      };
    }
  };

  test('batches across kinds and images, culls, and sends only poses while shapes move', async () => {
    const page = await open(undefined, { before });
    const [first, moved, away] = await page.evaluate(async () => {
      const { game } = await show(
        ({ add }) => {
          for (let i = 0; i < 60; i++) {
            for (const source of ['dot', 'gear', 'sheet']) add.image({ x: i, source });
            add.polygon({ x: i, points: [0, 0, 9, 0, 3, 3, 0, 9], fill: 'red' });
            add.arc({ x: i, width: 20, height: 9, sweepAngle: 200, fill: 'blue', stroke: 'black' });
            add.rect({ x: i, width: 9, height: 9, corner: 2 });
          }
        },
        { autoStart: false },
      );
      const count = (change) => (change(), (window.calls = {}), view.render(), { ...window.calls });
      return [
        () => (game.shapes()[4].stroke = null),
        () => game.shapes().forEach((shape) => shape.move(5, 5).rotate(9)),
        () => (game.camera.moveTo(9000, 0), view.render()),
      ].map(count);
    });
    const drawn = { drawElements: 1, indices: first.indices };
    // Vertices, indices and a buffer of uniforms, which then gets the positions, the axes and the images' frames.
    expect(first).toEqual({ ...drawn, bufferData: 3, bufferSubData: 3 });
    // The positions and the axes.
    expect(moved).toEqual({ ...drawn, bufferSubData: 2 });
    expect(away).toEqual({});
  });

  test('images keep their frames and sharpness, and polygons their edges, in a game that zooms as it runs', async () => {
    const page = await open();
    const shares = await page.evaluate(async () => {
      const setup = ({ add }) => {
        for (let i = 0; i < 1100; i++)
          add.image({ source: 'sheet', frame: i % 6, x: (i % 40) * 20, y: Math.floor(i / 40) * 20 });
        for (let i = 0; i < 70; i++)
          add.polygon({
            x: 60 + i * 10,
            y: 200 + (i % 7) * 30,
            points: [0, 0, 20, 4, 24, 20, 3, 17],
            fill: 'red',
            stroke: i < 35 ? null : 'navy',
          });
      };
      const { game } = await show(setup, { autoStart: false });
      game.system('zoom', () => (game.camera.zoom *= game.tick < 20 ? 1.03 : 0.93));
      window.requestAnimationFrame = () => 0;
      game.loop.start();
      return [10, 9, 14, 12].map((frames) => {
        for (let n = 0; n < frames; n++) {
          game.loop.advance(1000 / 60);
          view.render();
        }
        game.loop.advance(Math.max((0.9999 - game.loop.alpha) * (1000 / 60), 0));
        const running = pixelsOf(view).data;
        game.restore(game.snapshot());
        const fresh = pixelsOf(view).data;
        return bytesApart(running, fresh, 48) / running.length;
      });
    });
    expect(Math.max(...shares)).toBeLessThan(0.001);
  });

  test('a round polygon keeps its edges at any scale, without being made again', async () => {
    const page = await open(undefined, { before });
    const results = await page.evaluate(async () => {
      const points = [-20, -14, 18, -20, 24, 12, -3, 22];
      const { game } = await show(({ add }) => add.polygon({ x: 400, y: 300, points, fill: 'black' }), {
        autoStart: false,
      });
      return [0.15, 9].map((scale) => {
        game.shapes()[0].scaleX = game.shapes()[0].scaleY = scale;
        window.calls = {};
        const kept = pixelsOf(view).data;
        const { bufferData = 0 } = window.calls;
        game.restore(game.snapshot());
        const fresh = pixelsOf(view).data;
        return [bufferData, bytesApart(kept, fresh, 16)];
      });
    });
    expect(results).toEqual([[0, 0], [0, 0]]); // prettier-ignore
  });

  test('a thin polygon gets as much ink as it has area', async () => {
    const page = await openShared();
    const ratios = await page.evaluate(async () => {
      const { game } = await show(() => {}, { autoStart: false });
      const shape = game.add.polygon({ x: 100, y: 300, angle: 7, fill: 'black' });
      const inkOf = (vertices) => {
        shape.vertices = vertices;
        return pixelsOf(view).data.reduce((sum, value, i) => (i % 4 === 0 ? sum + 1 - value / 255 : sum), 0);
      };
      return [0.2, 0.7, 3, -3].flatMap((h) => [
        inkOf([0, 0, 300, 0, 200, h]) / Math.abs(150 * h),
        inkOf([0, 0, 300, 0, 300, h, 0, h]) / Math.abs(300 * h),
      ]);
    });
    for (const ratio of ratios) expect(ratio).toBeCloseTo(1, 1);
  });

  test('labels that change every tick make no more textures, and stay right', async () => {
    const page = await open(undefined, { before });
    const result = await page.evaluate(async () => {
      const { game } = await show(
        ({ add }) => [
          add.image({ source: 'gear', y: 300 }),
          add.label({ y: 200, text: 'start', font: '150px serif' }),
        ],
        { autoStart: false },
      );
      const [start, label] = [pixelsOf(view).data, game.shapes()[1]];
      window.calls = {};
      for (let i = 0; i < 300; i++) view.render((label.text = `tick ${i}`));
      label.text = 'start';
      return [window.calls.createTexture ?? 0, bytesApart(pixelsOf(view).data, start, 2) === 0];
    });
    expect(result).toEqual([0, true]);
  });

  test('a lost context comes back with the same picture', async () => {
    const page = await openShared();
    const same = await page.evaluate(async () => {
      window.view = await mount(await loadGame('shapes'), stage, { autoStart: false });
      const start = pixelsOf(view).data;
      await loseAndRestoreContext(view);
      return bytesApart(pixelsOf(view).data, start) === 0;
    });
    expect(same).toBe(true);
  });

  test('auto takes it where it is, and falls back where it is not', async () => {
    const page = await open();
    const result = await page.evaluate(async () => {
      const found = (await show(() => {})).renderer;
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (type, ...rest) {
        return type === 'webgl2' ? null : getContext.call(this, type, ...rest);
      };
      return [
        found,
        (await show(() => {}, {}, { background: 'red' })).renderer,
        pixelAt(1, 1),
        await show(() => {}, { renderer: 'webgl2' }).catch((error) => error.code),
      ];
    });
    expect(result).toEqual(['webgl2', 'canvas2d', [255, 0, 0, 255], 'renderer-unavailable']);
  });
});
