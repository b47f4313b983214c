import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';

const open = useBrowser();
const RENDERERS = ['webgl2', 'canvas2d'];

test.each(RENDERERS)(
  '%s shows crisp cells among shapes, and follows writes, reloads and seeks',
  async (renderer) => {
    const page = await open(undefined, { shared: true });
    const seen = await page.evaluate(async (renderer) => {
      const { lab } = await loadLab();
      let cells;
      const setup = (game) => {
        const make = game.use(lab()).cells;
        game.add.rect({ x: 0, y: 0, width: 800, height: 600, fill: 'blue' });
        cells = make({
          columns: 5,
          rows: 1,
          cellSize: 20,
          x: 10,
          palette: ['transparent', 'red', '#00ff0080'],
        });
        cells.values.set([1, 0, 2, 9, 1]);
        game.add.rect({ x: 95, y: 0, width: 10, height: 10, fill: 'white' });
        const heat = make({
          columns: 4,
          rows: 1,
          cellSize: 20,
          y: 40,
          ramp: ['black', 'red'],
          range: [-5, 5],
        });
        heat.values.set([-99, -1, Infinity, NaN]);
        make({ columns: 2, rows: 1, x: 200, y: 7, palette: ['black', 'red'] }).set(1, 0, 1);
        game.system('write', () => void (cells.values[0] = 0));
      };
      const { game } = await show(setup, { renderer, autoStart: false, history: true }, { plugins: [lab()] });
      const first = [29, 30, 55, 75, 92, 100].map((x) => pixelAt(x, 5));
      const ramp = [10, 30, 50, 70].map((x) => pixelAt(x, 50));
      const tiny = [199, 200, 201, 202].map((x) => pixelAt(x, 7));
      game.run(1);
      const written = pixelAt(15, 5);
      const hash = game.hash();
      await view.reload({ name: 'test', plugins: [lab()], setup });
      if (view.game === game || view.game.hash() !== hash) throw new Error('The reload was not exact.');
      const reloaded = pixelAt(15, 5);
      view.game.seek(0);
      return [...first, ...ramp, ...tiny, written, reloaded, pixelAt(15, 5)].map(([r, g, b]) =>
        [r, g, b].map((c) => c >> 2).join(),
      );
    }, renderer);
    const [red, blue] = ['63,0,0', '0,0,63'];
    expect(seen).toEqual([
      ...[red, blue, '0,32,31', blue, red, '63,63,63'],
      ...['0,0,0', '25,0,0', red, blue],
      ...[blue, '0,0,0', red, blue],
      ...[blue, blue, red],
    ]);
  },
);

test.each(RENDERERS)(
  '%s shows each cell where it is picked, in grids larger than a texture',
  async (renderer) => {
    const page = await open(undefined, { shared: true });
    const wrong = await page.evaluate(async (renderer) => {
      const { lab } = await loadLab();
      const { game } = await show(() => {}, { renderer, autoStart: false }, { plugins: [lab()] });
      const random = seeded(1);
      const palette = [0, 1, 2, 3].map((i) => (i * 80) << 16);
      return [
        [20000, 70, 16384, 35, 0],
        [70, 20000, 35, 16384, 0],
        [4200, 200, 4096, 100, 30],
      ].map(([columns, rows, x, y, angle]) => {
        const cells = game.use(lab()).cells({ columns, rows, cellSize: 12, palette });
        cells.values.forEach((_, i) => (cells.values[i] = random.int(4)));
        const middle = cells.shape.rotate(angle).toParent(x * 12, y * 12);
        game.camera.moveTo(middle.x, middle.y).zoom = 1.5;
        const { data, width } = pixelsOf(view);
        let count = 0;
        for (let i = 0; i < 300; i++) {
          const [column, row] = [x - 8 + random.int(16), y - 8 + random.int(16)];
          const at = cells.shape.toParent(column * 12 + 6, row * 12 + 6);
          const spot = game.camera.toStage(at.x, at.y);
          const red = data[(Math.floor(spot.y) * width + Math.floor(spot.x)) * 4];
          if (red !== cells.values[cells.cellAt(at.x, at.y).index] * 80) count++;
        }
        cells.remove();
        return count;
      });
    }, renderer);
    expect(wrong).toEqual([0, 0, 0]);
  },
);

test('cells survive a lost context, and leave no texture behind', async () => {
  const page = await open(undefined, { shared: true });
  const result = await page.evaluate(async () => {
    const { lab } = await loadLab();
    const { game } = await show(() => {}, { renderer: 'webgl2', autoStart: false }, { plugins: [lab()] });
    const make = () => game.use(lab()).cells({ columns: 2, rows: 2, cellSize: 50, palette: ['red'] });
    const first = make();
    view.render();
    await loseAndRestoreContext(view);
    const restored = pixelAt(10, 10);
    first.remove();
    const gl = view.canvas.getContext('webgl2');
    const made = [];
    const create = gl.createTexture.bind(gl);
    gl.createTexture = () => made[made.push(create()) - 1];
    for (let i = 0; i < 5; i++) {
      const cells = make();
      view.render();
      view.render();
      cells.remove();
    }
    view.render();
    return [restored, made.length, made.filter((texture) => gl.isTexture(texture)).length, gl.getError()];
  });
  expect(result).toEqual([[255, 0, 0, 255], 5, 0, 0]);
});
