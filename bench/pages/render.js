// Each contender moves every object through its ordinary API, and draws one frame at 800 by 600.
import * as Phaser from 'phaser';
import * as PIXI from 'pixi.js';
import { mount } from '../../dist/browser/index.js';
import { Transform } from '../../dist/index.js';

const HEXAGON = [0, 1, 2, 3, 4, 5].flatMap((k) => [
  6 * Math.cos((k * Math.PI) / 3),
  6 * Math.sin((k * Math.PI) / 3),
]);
const COLORS = [0xff6b6b, 0x4fd6a0, 0xf5b942, 0x5aa9ff];
const container = document.querySelector('div');

const picture = Object.assign(document.createElement('canvas'), { width: 10, height: 10 });
const pen = picture.getContext('2d');
pen.fillStyle = '#f5b942';
pen.arc(5, 5, 5, 0, 7);
pen.fill();

async function escapement({ kind, count, columns }, xs, ys) {
  function setup(game) {
    const shapes = Array.from({ length: count }, (_, i) => {
      const fill = COLORS[i % 4];
      return kind === 'circles'
        ? game.add.circle({ radius: 5, fill })
        : kind === 'polygons'
          ? game.add.polygon({ points: HEXAGON, fill })
          : game.add.image({ source: 'dot' });
    });
    const place = columns && game.world.columns(Transform);
    game.system('move', () => {
      if (!columns) for (let i = 0; i < count; i++) shapes[i].moveTo(xs[i], ys[i]);
      else {
        place.x.set(xs, 1);
        place.y.set(ys, 1);
      }
    });
  }
  const view = await mount(
    { name: 'bench', background: 'black', assets: { images: { dot: picture.toDataURL() } }, setup },
    container,
    { renderer: 'webgl2', autoStart: false },
  );
  // The frames are driven from here, with the same interpolation as in play.
  window.requestAnimationFrame = () => 0;
  view.game.loop.start();
  view.game.loop.advance(8);
  return {
    gl: view.canvas.getContext('webgl2'),
    frame: () => (view.game.loop.advance(1000 / 60), view.render()),
  };
}

async function pixi({ kind, count, antialias, particles }, xs, ys) {
  const app = new PIXI.Application();
  await app.init({ width: 800, height: 600, preference: 'webgl', antialias, autoStart: false });
  PIXI.Ticker.system.stop();
  container.append(app.canvas);
  const texture = PIXI.Texture.from(picture);
  const contexts = COLORS.map((color) =>
    (kind === 'circles'
      ? new PIXI.GraphicsContext().circle(0, 0, 5)
      : new PIXI.GraphicsContext().poly(HEXAGON)
    ).fill(color),
  );
  const swarm = particles && app.stage.addChild(new PIXI.ParticleContainer({ texture }));
  const objects = Array.from({ length: count }, (_, i) =>
    swarm
      ? swarm.addParticle(new PIXI.Particle(texture))
      : app.stage.addChild(
          kind === 'sprites' ? new PIXI.Sprite(texture) : new PIXI.Graphics(contexts[i % 4]),
        ),
  );
  function frame() {
    for (let i = 0; i < count; i++) {
      if (swarm) {
        objects[i].x = xs[i];
        objects[i].y = ys[i];
      } else objects[i].position.set(xs[i], ys[i]);
    }
    app.render();
  }
  return { gl: app.renderer.gl, frame };
}

async function phaser({ kind, count, antialias }, xs, ys) {
  const scene = await new Promise((resolve) => {
    const config = {
      type: Phaser.WEBGL,
      width: 800,
      height: 600,
      parent: container,
      banner: false,
      audio: { noAudio: true },
      render: { antialiasGL: antialias },
    };
    new Phaser.Game({
      ...config,
      scene: {
        create() {
          resolve(this);
        },
      },
    });
  });
  const { game, add } = scene;
  game.loop.stop();
  scene.textures.addCanvas('dot', picture);
  const objects = Array.from({ length: count }, (_, i) =>
    kind === 'circles'
      ? add.circle(0, 0, 5, COLORS[i % 4])
      : kind === 'polygons'
        ? add.polygon(0, 0, HEXAGON, COLORS[i % 4])
        : add.image(0, 0, 'dot'),
  );
  function frame() {
    for (let i = 0; i < count; i++) objects[i].setPosition(xs[i], ys[i]);
    game.step(performance.now(), 1000 / 60);
  }
  return { gl: game.renderer.gl, frame };
}

window.measure = async (options) => {
  const [xs, ys] = [0.6180339887, 0.7548776662].map((step, axis) =>
    Float64Array.from({ length: options.count }, (_, i) => 20 + ((i * step) % 1) * (axis ? 560 : 760)),
  );
  const { gl, frame } = await { escapement, pixi, phaser }[options.engine](options, xs, ys);
  const pixels = new Uint8Array(4 * 32 * 32);
  const samples = [];
  // At least eight frames, and up to sixty in three seconds. The first half is warm-up.
  for (let n = 0, began = performance.now(); n < 8 || (n < 60 && performance.now() - began < 3000); n++) {
    for (let i = 0; i < xs.length; i++) xs[i] += n & 1 ? 1.5 : -1.5;
    await new Promise((resolve) => setTimeout(resolve, 20));
    const start = performance.now();
    frame();
    const script = performance.now() - start;
    gl.readPixels(400, 300, 32, 32, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    samples.push({ script, whole: performance.now() - start });
  }
  if (!pixels.some((value, i) => i % 4 === 0 && value > 200))
    throw new Error(`${options.engine} drew nothing.`);
  const middle = (key) =>
    samples
      .slice(samples.length >> 1)
      .map((sample) => sample[key])
      .sort((a, b) => a - b)[samples.length >> 2];
  return { script: middle('script'), whole: middle('whole') };
};
