// Boxes and balls in a bin. Peers get the same scene in the units that their docs advise, and none may sleep.
import RAPIER from '@dimforge/rapier2d-deterministic-compat';
import Matter from 'matter-js';
import { Box, Circle, World } from 'planck';
import { createGame, loadGame } from '../../dist/index.js';
import { Body, physics } from '../../dist/plugins/physics/index.js';
import { agree, amount, costs, faster, race, seeded } from '../measure.js';

await RAPIER.init();
const definition = await loadGame({ name: 'bench', plugins: [physics()], setup() {} });
const DT = 1 / 60;
const METRE = 32;

/** Each has a centre and half its size. The floor is at y = 0. */
function bin(count, across) {
  const random = seeded(1);
  const half = across * 13;
  const walls = [
    { x: 0, y: 50, width: half + 100, height: 50 },
    ...[-1, 1].map((side) => ({ x: side * (half + 50), y: -2000, width: 50, height: 2000 })),
  ].map((wall) => ({ ...wall, fixed: true }));
  const bodies = Array.from({ length: count }, (_, i) => {
    const size = 7 + random() * 4;
    const place = { x: (i % across) * 26 + 12 - half + random() * 2, y: -13 - Math.floor(i / across) * 26 };
    return i % 2 ? { ...place, radius: size } : { ...place, width: size, height: size };
  });
  return [...walls, ...bodies];
}

const meanOf = (heights) => -heights.reduce((sum, y) => sum + y, 0) / heights.length;

function escapement(scene, { sleeping = () => false, listen = false, history = false } = {}) {
  const setup = (game) => {
    scene.forEach(({ x, y, radius, width, height, fixed }, i) =>
      (radius
        ? game.add.circle({ x, y, radius })
        : game.add.rect({ x, y, width: 2 * width, height: 2 * height, anchor: 'center' })
      ).with(Body, { type: fixed ? 'static' : 'dynamic', canSleep: sleeping(i) }),
    );
    game.state.hardest = 0;
    const begin = (a, b, { impulse }) => (game.state.hardest = Math.max(game.state.hardest, impulse));
    if (listen) game.onCollision(Body, Body, { begin });
  };
  const game = createGame({ ...definition, setup }, { history });
  const moving = game.shapes(Body).filter((shape) => shape.get(Body).type === 'dynamic');
  return Object.assign(() => game.run(1), { game, moving, height: () => meanOf(moving.map(({ y }) => y)) });
}

function rapier(scene, sleeping = () => false) {
  const world = new RAPIER.World({ x: 0, y: 980 });
  world.lengthUnit = METRE;
  const moving = scene.flatMap(({ x, y, radius, width, height, fixed }, i) => {
    const kind = fixed ? RAPIER.RigidBodyDesc.fixed() : RAPIER.RigidBodyDesc.dynamic();
    const body = world.createRigidBody(kind.setTranslation(x, y).setCanSleep(sleeping(i)));
    world.createCollider(
      radius ? RAPIER.ColliderDesc.ball(radius) : RAPIER.ColliderDesc.cuboid(width, height),
      body,
    );
    return fixed ? [] : body;
  });
  return Object.assign(() => world.step(), {
    height: () => meanOf(moving.map((body) => body.translation().y)),
  });
}

function matter(scene) {
  const engine = Matter.Engine.create({ gravity: { y: 0.98 } });
  const bodies = scene.map(({ x, y, radius, width, height, fixed }) =>
    radius
      ? Matter.Bodies.circle(x, y, radius)
      : Matter.Bodies.rectangle(x, y, 2 * width, 2 * height, { isStatic: Boolean(fixed) }),
  );
  Matter.Composite.add(engine.world, bodies);
  const height = () => meanOf(bodies.filter((body) => !body.isStatic).map((body) => body.position.y));
  return Object.assign(() => Matter.Engine.update(engine, 1000 * DT), { height });
}

function planck(scene) {
  const world = new World({ gravity: { x: 0, y: 980 / METRE }, allowSleep: false });
  const moving = scene.flatMap(({ x, y, radius, width, height, fixed }) => {
    const body = world.createBody({
      type: fixed ? 'static' : 'dynamic',
      position: { x: x / METRE, y: y / METRE },
    });
    const shape = radius ? new Circle(radius / METRE) : new Box(width / METRE, height / METRE);
    body.createFixture({ shape, density: 1, friction: 0.5 });
    return fixed ? [] : body;
  });
  return Object.assign(() => world.step(DT), {
    height: () => meanOf(moving.map((body) => body.getPosition().y * METRE)),
  });
}

const RAW = "Rapier's own step";
const settle = (contenders, ticks) =>
  Object.values(contenders).forEach((tick) => race({ tick }, { rounds: 1, calls: ticks, warmUp: 0 }));

{
  const scene = bin(1000, 50);
  // A scene that is thrown away lets the compiler finish first.
  settle({ ours: escapement(scene, { listen: true }), raw: rapier(scene) }, 200);
  const contenders = {
    ours: escapement(scene),
    listening: escapement(scene, { listen: true }),
    raw: rapier(scene),
    'matter-js': matter(scene),
    planck: planck(scene),
  };
  const falling = race(contenders, { rounds: 15, calls: 4, warmUp: 5 });
  const piled = race(contenders, { rounds: 15, calls: 6, warmUp: 0 });
  // In matter-js, so deep a pile sinks into itself.
  for (const [name, peer] of Object.entries(contenders))
    agree(
      `The height of the pile, beside ${name}`,
      contenders.ours.height(),
      peer.height(),
      name === 'matter-js' ? 0.5 : 0.1,
    );
  costs('A tick of 1,000 bodies that pile up', falling.ours, RAW, falling.raw, 1.3);
  costs('The same, with `onCollision` on all', falling.listening, RAW, falling.raw, 1.3);
  costs('A tick of 1,000 awake bodies in a pile', piled.ours, RAW, piled.raw, 1.3);
  for (const name of ['matter-js', 'planck']) faster('The same', piled.ours, name, piled[name]);

  const { game } = contenders.ours;
  const moment = game.snapshot();
  const ms = race({
    plain: () => game.run(1),
    save: () => (game.run(1), game.snapshot()),
    load: () => (game.restore(moment), game.run(1)),
  });
  costs('That tick and a snapshot', ms.save, 'the tick', ms.plain);
  costs('A restore and that tick', ms.load, 'the tick', ms.plain);
}
{
  const scene = bin(60, 10);
  const contenders = {
    ours: escapement(scene),
    raw: rapier(scene),
    'matter-js': matter(scene),
    planck: planck(scene),
  };
  const ms = race(contenders, { rounds: 21, calls: 50, warmUp: 20 });
  costs('A tick of 60 awake bodies', ms.ours, RAW, ms.raw);
  for (const name of ['matter-js', 'planck']) faster('The same', ms.ours, name, ms[name]);
}
{
  // One row, in which no two touch, so that each sleeps on its own.
  const scene = bin(1000, 1000).map((body) =>
    body.fixed ? body : { x: body.x, y: -9, width: 9, height: 9 },
  );
  const most = (i) => i % 50 !== 0;
  const contenders = {
    asleep: escapement(scene, { sleeping: () => true }),
    some: escapement(scene, { sleeping: most }),
    awake: escapement(scene),
    raw: rapier(scene, most),
  };
  settle(contenders, 300);
  if (!contenders.asleep.moving.every((shape) => shape.get(Body).asleep)) throw new Error('Some are awake.');
  const ms = race(contenders, { calls: 30 });
  costs('A tick of 1,000 boxes, all asleep', ms.asleep, 'all awake', ms.awake);
  costs('The same, with 20 awake', ms.some, RAW, ms.raw);
  amount('What each sleeper adds to a tick', (ms.asleep * 1e6) / 1000, 'ns');
}
