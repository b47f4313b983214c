// Scenes of text and of sorted shapes. Each gives the time to make it and draw it once, and the script time of a frame.
import * as PIXI from 'pixi.js';
import { mount } from '../../dist/browser/index.js';
import { ui } from '../../dist/plugins/ui/index.js';

const container = document.querySelector('div');
const WORDS =
  'the old mill by a river has stopped and nobody in this valley knows quite why or when it may turn'.split(
    ' ',
  );
const textOf = (i) =>
  Array.from({ length: 30 }, (_, k) => WORDS[(i * 7 + k * k) % WORDS.length]).join(' ') + ` ${i}`;
const yOf = (i, tick) => 300 + 280 * Math.sin(i + tick / 200);

const SCENES = {
  labels(game, count) {
    for (let i = 0; i < count; i++)
      game.add.label({ x: 20, y: 20 + i * 90, text: textOf(i), wrapWidth: 400 });
    game.add.circle({ radius: 9, fixed: true }).on('pointerdown', () => {});
    game.system('scroll', () => (game.camera.y += 4));
  },
  list(game, count) {
    const list = game
      .use(ui())
      .list({ height: 500, items: Array.from({ length: count }, (_, i) => [`Row ${i}`, i]) });
    game.system('scroll', () => (list.selected = Math.abs((game.tick % 40) - 20)));
  },
  column(game, count) {
    const { column, button } = game.use(ui());
    const menu = column({ children: Array.from({ length: count }, (_, i) => button({ text: `Row ${i}` })) });
    game.system('scroll', () => (menu.y -= 4));
  },
  sorted(game, count) {
    const shapes = Array.from({ length: count }, (_, i) =>
      game.add.rect({ x: i % 790, width: 8, height: 8, fill: 'gold' }),
    );
    const group = game.add.group({ sortByY: true });
    for (const shape of shapes) group.add(shape);
    game.system('walk', () => shapes.forEach((shape, i) => (shape.y = yOf(i, game.tick))));
  },
};

async function escapement({ scene, count }) {
  const definition = {
    name: 'bench',
    plugins: [ui()],
    setup: (game) => game.onMessage('make', () => SCENES[scene](game, count)),
  };
  const view = await mount(definition, container, { renderer: 'webgl2', autoStart: false, history: true });
  window.requestAnimationFrame = () => 0;
  const frame = () => (view.game.run(1), view.render());
  view.game.input.push({ type: 'pointermove', x: 99, y: 99 });
  return { make: () => view.game.send('make'), frame };
}

async function pixi({ scene, count }) {
  const app = new PIXI.Application();
  await app.init({ width: 800, height: 600, preference: 'webgl', autoStart: false });
  PIXI.Ticker.system.stop();
  container.append(app.canvas);
  const { stage } = app;
  const style = new PIXI.TextStyle({
    fontSize: 16,
    fontFamily: 'sans-serif',
    wordWrap: true,
    wordWrapWidth: 400,
  });
  let [objects, tick] = [[], 0];
  function make() {
    objects = Array.from({ length: count }, (_, i) =>
      stage.addChild(
        scene === 'labels'
          ? new PIXI.Text({ x: 20, y: 20 + i * 90, text: textOf(i), style, cullable: true })
          : new PIXI.Sprite({ texture: PIXI.Texture.WHITE, x: i % 790, width: 8, height: 8 }),
      ),
    );
  }
  function frame() {
    tick++;
    if (scene === 'sorted') objects.forEach((object, i) => (object.zIndex = object.y = yOf(i, tick)));
    else {
      stage.y -= 4;
      PIXI.Culler.shared.cull(stage, app.screen, false);
    }
    app.render();
  }
  return { make, frame };
}

window.measure = async (options) => {
  const { make, frame } = await { escapement, pixi }[options.engine ?? 'escapement'](options);
  const time = (run, start = performance.now()) => (run(), performance.now() - start);
  const made = time(() => (make(), frame()));
  const samples = [];
  for (let n = 0; n < 160; n++) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    samples.push(time(frame));
  }
  return { made, frame: samples.slice(80).sort((a, b) => a - b)[40] };
};
