// Each engine behind the same few verbs. `build` is given those, and returns what to do in each frame.
import * as PIXI from 'pixi.js';
import { Transform } from '../../dist/index.js';
import { startEscapement } from './start-escapement.js';
import { startPhaser } from './start-phaser.js';

const HEXAGON = [0, 1, 2, 3, 4, 5].flatMap((k) => [
  6 * Math.cos((k * Math.PI) / 3),
  6 * Math.sin((k * Math.PI) / 3),
]);
const container = document.querySelector('div');

/** Sheets of four frames: dots of 10 pixels, and tiles of 32. */
const SIDES = { sprites: 10, tiles: 32 };
const SHEETS = Object.fromEntries(
  Object.entries(SIDES).map(([name, side]) => {
    const canvas = Object.assign(document.createElement('canvas'), { width: side * 4, height: side });
    const pen = canvas.getContext('2d');
    for (let i = 0; i < 4; i++) {
      pen.fillStyle = ['#f5b942', '#f59942', '#f57942', '#f55942'][i];
      if (name === 'tiles') pen.fillRect(i * side, 0, side, side);
      else pen.fill(new Path2D(`M${i * side} 5a5 5 0 0 0 10 0a5 5 0 0 0-10 0`));
    }
    return [name, canvas];
  }),
);

async function escapement(_, build) {
  function setup(game) {
    const { add, camera } = game;
    const into = (parent, shape) => (parent?.add(shape), shape);
    const step = build({
      add: (kind, fill, parent) =>
        into(
          parent,
          kind === 'circles'
            ? add.circle({ radius: 5, fill })
            : kind === 'polygons'
              ? add.polygon({ points: HEXAGON, fill })
              : add.image({ source: kind, anchor: 'center' }),
        ),
      group: (sortByY = false) => add.group({ sortByY }),
      label: (text, fixed) => add.label({ text, fixed, font: '14px sans-serif', fill: 'white' }),
      remove: (shape) => shape.remove(),
      move: (shape, x, y) => shape.moveTo(x, y),
      moveSorted: (shape, x, y) => shape.moveTo(x, y),
      turn: (shape, degrees) => (shape.angle = degrees),
      tint: (shape, color) => (shape.fill = color),
      fade: (shape, opacity) => (shape.opacity = opacity),
      scale: (shape, scale) => (shape.scaleX = shape.scaleY = scale),
      show: (shape, frame) => (shape.frame = frame),
      write: (label, text) => (label.text = text),
      look(x, y, zoom, angle) {
        camera.moveTo(x, y);
        camera.zoom = zoom;
        camera.angle = angle;
      },
      swarm(count) {
        for (let i = 0; i < count; i++) add.image({ source: 'sprites' });
        const { x, y } = game.world.columns(Transform);
        return (xs, ys) => (x.set(xs, 1), y.set(ys, 1));
      },
    });
    game.system('step', step);
  }
  const images = Object.fromEntries(
    Object.entries(SIDES).map(([name, side]) => [
      name,
      { url: SHEETS[name].toDataURL(), frameWidth: side, frameHeight: side },
    ]),
  );
  return startEscapement(container, { name: 'bench', background: 'black', assets: { images }, setup });
}

async function pixi({ antialias = false }, build) {
  const app = new PIXI.Application();
  await app.init({ width: 800, height: 600, preference: 'webgl', antialias, autoStart: false });
  PIXI.Ticker.system.stop();
  container.append(app.canvas);
  const framesOf = (name, { source } = PIXI.Texture.from(SHEETS[name]), side = SIDES[name]) =>
    [0, 1, 2, 3].map((i) => new PIXI.Texture({ source, frame: new PIXI.Rectangle(i * side, 0, side, side) }));
  const frames = { sprites: framesOf('sprites'), tiles: framesOf('tiles') };
  const contexts = {
    circles: new PIXI.GraphicsContext().circle(0, 0, 5).fill(0xffffff),
    polygons: new PIXI.GraphicsContext().poly(HEXAGON).fill(0xffffff),
  };
  // A render group is moved on the GPU, which is how PixiJS advises making a camera.
  const world = app.stage.addChild(new PIXI.Container({ isRenderGroup: true }));
  const step = build({
    add: (kind, tint, parent = world) =>
      parent.addChild(
        frames[kind]
          ? new PIXI.Sprite({ texture: frames[kind][0], anchor: 0.5 })
          : new PIXI.Graphics({ context: contexts[kind], tint }),
      ),
    group: (sortableChildren = false) => world.addChild(new PIXI.Container({ sortableChildren })),
    label: (text, fixed) =>
      (fixed ? app.stage : world).addChild(new PIXI.Text({ text, style: { fontSize: 14, fill: 'white' } })),
    remove: (object) => object.destroy(),
    move: (object, x, y) => object.position.set(x, y),
    moveSorted: (object, x, y) => (object.position.set(x, y), (object.zIndex = y)),
    turn: (object, degrees) => (object.angle = -degrees),
    tint: (object, color) => (object.tint = color),
    fade: (object, alpha) => (object.alpha = alpha),
    scale: (object, scale) => object.scale.set(scale),
    show: (object, frame) =>
      (object.texture = frames[object.texture.width > 10 ? 'tiles' : 'sprites'][frame]),
    write: (label, text) => (label.text = text),
    look(x, y, zoom, angle) {
      world.position.set(400, 300);
      world.pivot.set(x, y);
      world.scale.set(zoom);
      world.angle = angle;
    },
    swarm(count) {
      const swarm = world.addChild(new PIXI.ParticleContainer({ texture: frames.sprites[0] }));
      const all = Array.from({ length: count }, () =>
        swarm.addParticle(new PIXI.Particle(frames.sprites[0])),
      );
      return (xs, ys) => {
        for (let i = 0; i < count; i++) {
          all[i].x = xs[i];
          all[i].y = ys[i];
        }
      };
    },
  });
  return { gl: app.renderer.gl, frame: () => (step(), app.render()) };
}

async function phaser({ antialias = false }, build) {
  const { game, add, textures, cameras } = await startPhaser(container, { antialiasGL: antialias });
  for (const [name, side] of Object.entries(SIDES))
    textures.addSpriteSheet(name, SHEETS[name], { frameWidth: side, frameHeight: side });
  const into = (parent, object) => (parent?.add(object), object);
  const step = build({
    add: (kind, color, parent) =>
      into(
        parent,
        kind === 'circles'
          ? add.circle(0, 0, 5, color)
          : kind === 'polygons'
            ? add.polygon(0, 0, HEXAGON, color)
            : add.image(0, 0, kind, 0),
      ),
    group: (sorted) => (sorted ? add.layer() : add.container()),
    label: (text, fixed) => add.text(0, 0, text, { font: '14px sans-serif' }).setScrollFactor(fixed ? 0 : 1),
    remove: (object) => object.destroy(),
    move: (object, x, y) => object.setPosition(x, y),
    moveSorted: (object, x, y) => object.setPosition(x, y).setDepth(y),
    turn: (object, degrees) => object.setAngle(-degrees),
    tint: (object, color) => (object.setTint ? object.setTint(color) : object.setFillStyle(color)),
    fade: (object, alpha) => object.setAlpha(alpha),
    scale: (object, scale) => object.setScale(scale),
    show: (object, frame) => object.setFrame(frame),
    write: (label, text) => label.setText(text),
    look: (x, y, zoom, angle) => cameras.main.centerOn(x, y).setZoom(zoom).setAngle(angle),
  });
  return { gl: game.renderer.gl, frame: () => (step(), game.step(performance.now(), 1000 / 60)) };
}

export const ENGINES = { escapement, pixi, phaser };
