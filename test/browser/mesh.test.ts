import { describe, expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();
const RENDERERS = ['webgl2', 'canvas2d'];

/** Runs in the page, and adds `sheet` and `differ` to it. */
function helpers() {
  window.sheet = ({ mesh }, cells, { bump = 0, quads = false, ...paint } = {}) => {
    const random = seeded(1);
    const at = (n) => (n * 400) / cells - 200;
    const points = Array.from({ length: (cells + 1) ** 2 }, (_, n) =>
      mesh.point(at(n % (cells + 1)), at(Math.floor(n / (cells + 1))), random.float(0, bump)),
    );
    for (let n = 0; n < cells * cells; n++) {
      const [a, b, c, d] = [0, 1, cells + 2, cells + 1].map((k) => points[n + Math.floor(n / cells) + k]);
      for (const ring of quads
        ? [[a, b, c, d]]
        : [
            [a, b, c],
            [a, c, d],
          ])
        Object.assign(mesh.polygon(ring), paint);
    }
  };
  /** The share of inked pixels that clearly differ. */
  window.differ = ({ data: a }, { data: b }) => {
    let [inked, different] = [0, 0];
    for (let i = 0; i < a.length; i += 4) {
      let [ink, gap] = [0, 0];
      for (let k = 0; k < 3; k++) {
        ink |= (a[i + k] ^ a[k]) | (b[i + k] ^ a[k]);
        gap = Math.max(gap, Math.abs(a[i + k] - b[i + k]));
      }
      if (ink !== 0) inked++;
      if (gap > 48) different++;
    }
    return inked > 1000 ? different / inked : NaN;
  };
}

const BARE = { showEdges: false, showPoints: false, flatShading: true };
const SLANT = { yaw: 50, pitch: 25, distance: 520 };

describe('the two back ends agree on a mesh', () => {
  test.each([
    ['with edges and points', { settings: {}, cells: 12 }],
    ['of small triangles', { cells: 60, bump: 6 }],
    ['of twisted, translucent quads', { cells: 8, quads: true, bump: 150, fill: '#2060d080' }],
    [
      'that is culled and orthographic',
      { settings: { ...BARE, cullBackFaces: true }, mode: 'orthographic', bump: 150 },
    ],
    ['that passes the near plane', { settings: {}, orbit: { ...SLANT, distance: 90 } }],
    ['with strokes', { stroke: 'navy', lineWidth: 5, quads: true }],
    ['with translucent strokes', { settings: {}, cells: 4, stroke: '#00008080', lineWidth: 5 }],
    ['with very many translucent strokes', { settings: {}, cells: 16, stroke: '#00008080', lineWidth: 3 }],
    ['under a turned and zoomed 2D camera', { settings: {}, camera: { zoom: 1.7, angle: 20 } }],
  ])('%s', async (_, options) => {
    const page = await open(undefined, { before: helpers, shared: true });
    const share = await page.evaluate(
      async ({ settings, cells = 10, mode, orbit, camera, ...paint }) => {
        const pictures = [];
        for (const renderer of ['webgl2', 'canvas2d']) {
          const setup = (game) => {
            game.add.circle({ x: 300, y: 150, radius: 60, fill: 'red' });
            sheet(game, cells, { bump: 30, fill: 'goldenrod', ...paint });
            game.add.circle({ x: 450, y: 350, radius: 40, fill: 'green' });
            game.mesh.set(settings);
            game.camera3d.set({ mode }).orbit(orbit);
            Object.assign(game.camera, camera);
          };
          pictures.push(pixelsOf(await show(setup, { renderer, autoStart: false, capacity: 32768 })));
          view.destroy();
        }
        return differ(...pictures);
      },
      { settings: BARE, orbit: SLANT, ...options },
    );
    expect(share).toBeLessThan(0.02);
  });
});

describe.each(RENDERERS)('a mesh under %s', (renderer) => {
  test('has no seams between opaque faces, nor within a translucent one', async () => {
    const page = await open(undefined, { before: helpers, shared: true });
    const spreads = await page.evaluate(async (name) => {
      const ring = (points) => (game) =>
        (game.mesh.polygon(points.map(([x, y]) => game.mesh.point(x, y))).fill = '#00000080');
      const scenes = [
        (game) => sheet(game, 9, { fill: 'black' }),
        (game) => sheet(game, 70, { fill: 'black' }),
        ring([
          [-150, -150],
          [0, -200],
          [150, -150],
          [200, 0],
          [150, 150],
          [0, 200],
          [-150, 150],
        ]),
        ring([
          [-300, -250],
          [0, -100],
          [300, -250],
          [0, 290],
        ]),
        ring([
          [-150, -150],
          [0, -100],
          [150, -150],
          [150, 150],
          [-150, 150],
        ]),
      ];
      const found = [];
      for (const setup of scenes) {
        await show(setup, { renderer: name, autoStart: false, capacity: 32768 }, { background: 'white' });
        view.game.mesh.set({ showEdges: false, showPoints: false });
        const { data, width } = pixelsOf(view);
        const reds = Array.from(
          { length: 10_000 },
          (_, n) => data[((250 + Math.floor(n / 100)) * width + 350 + (n % 100)) * 4],
        );
        found.push(Math.min(...reds) > 130 ? NaN : Math.max(...reds) - Math.min(...reds));
        view.destroy();
      }
      return found;
    }, renderer);
    // A plain seam between black faces would be 64 levels lighter.
    for (const spread of spreads) expect(spread).toBeLessThan(renderer === 'webgl2' ? 6 : 20);
  });

  test('is drawn after each change as it would be afresh', async () => {
    const page = await open(undefined, { before: helpers, shared: true });
    const results = await page.evaluate(async (name) => {
      const changes = [
        ({ mesh }) => (mesh.faces[200].fill = 'red'),
        ({ mesh }) => (mesh.faces[210].visible = false),
        ({ mesh }) => mesh.points[90].move(30, 30, -30),
        ({ camera3d }) => camera3d.orbit({ yaw: 30, distance: 600 }),
        ({ camera }) => (camera.zoom = 1.2),
        (game) => sheet(game, 20, { bump: 90 }),
      ];
      const start = () => show((game) => sheet(game, 12), { renderer: name, autoStart: false });
      const same = (a, b) => bytesApart(a.data, b.data) === 0;
      const kept = await start();
      const found = [];
      for (let i = 0, last = pixelsOf(kept); i < changes.length; i++) {
        changes[i](kept.game);
        const fresh = await start();
        for (const change of changes.slice(0, i + 1)) change(fresh.game);
        const now = pixelsOf(kept);
        found.push(!same(now, last) && same(now, pixelsOf(fresh)) && same(now, pixelsOf(kept)));
        fresh.destroy();
        last = now;
      }
      return found;
    }, renderer);
    expect(results).toEqual(Array(6).fill(true));
  });
});

test('a still mesh is sent to the GPU once, and again after a lost context', async () => {
  const page = await open(undefined, { before: helpers, shared: true });
  const result = await page.evaluate(async () => {
    const before = pixelsOf(await show((game) => sheet(game, 8), { renderer: 'webgl2', autoStart: false }));
    const gl = view.canvas.getContext('webgl2');
    const send = gl.texSubImage2D.bind(gl);
    let uploads = 0;
    gl.texSubImage2D = (...given) => (uploads++, send(...given));
    view.game.run(2);
    view.render();
    const whileStill = uploads;
    await loseAndRestoreContext(view);
    return [whileStill, differ(before, pixelsOf(view)), uploads];
  });
  expect(result).toEqual([0, 0, 1]);
});

test("a mesh is still drawn when the driver refuses the mesh's shader", async () => {
  const page = await open(undefined, { before: helpers });
  const [share, refused] = await page.evaluate(async () => {
    const draw = async () =>
      pixelsOf(await show((game) => sheet(game, 8, { bump: 40 }), { renderer: 'webgl2', autoStart: false }));
    const usual = await draw();
    const { shaderSource } = WebGL2RenderingContext.prototype;
    let count = 0;
    WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
      shaderSource.call(this, shader, source.includes('u_facets') ? (count++, 'nonsense') : source);
    };
    return [differ(usual, await draw()), count];
  });
  expect(refused).toBe(1);
  expect(share).toBeLessThan(0.01);
});
