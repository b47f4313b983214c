// Each contender moves every body and lists all touching pairs. Bodies are 8 to 20 across, one per 1,600 square units.
import RAPIER from '@dimforge/rapier2d-compat';
import { System } from 'check2d';
import Matter from 'matter-js';
import { Collider, Gravity, Solid, Spin, Velocity, Walker } from '../../dist/index.js';
import { Sleep } from '../../dist/systems/collision/sleep.js';
import { agree, blank, costs, faster, race, seeded } from '../measure.js';

await RAPIER.init();
const DT = 1 / 60;
const RADIANS = -Math.PI / 180;

function scene(count, mixed) {
  const random = seeded(1);
  const side = Math.sqrt(count * 1600);
  return Array.from({ length: count }, (_, i) => {
    const radius = 4 + random() * 6;
    const body = {
      x: random() * side,
      y: random() * side,
      vx: random() * 120 - 60,
      vy: random() * 120 - 60,
      radius,
      angle: 0,
      spin: 0,
    };
    if (!mixed || i % 3 === 0) return body;
    const corners =
      i % 3 === 1 ? [0.6, 2.54159, 3.74159, -0.6] : [0, 1, 2, 3, 4].map((k) => k * 0.4 * Math.PI);
    const points = corners.map((turn) => ({ x: radius * Math.cos(turn), y: radius * Math.sin(turn) }));
    return { ...body, points, box: i % 3 === 1, angle: random() * 360, spin: random() * 180 - 90 };
  });
}

function escapement(bodies, extra = () => {}) {
  const game = blank();
  for (const { x, y, vx, vy, radius, points, box, angle, spin } of bodies) {
    const frame = box && { width: points[0].x * 2, height: points[0].y * 2, anchor: 'center' };
    const shape = box
      ? game.add.rect({ x, y, angle, ...frame })
      : points
        ? game.add.polygon({ x, y, angle, points })
        : game.add.circle({ x, y, radius });
    shape.with(Collider).with(Velocity, { x: vx, y: vy });
    if (points) shape.with(Spin, { rate: spin });
  }
  extra(game);
  return () => (game.run(1), game.contacts.count);
}

function check2d(bodies) {
  const system = new System();
  const own = bodies.map(({ x, y, radius, points, angle }) =>
    points
      ? system.createPolygon({ x, y }, points, { angle: angle * RADIANS })
      : system.createCircle({ x, y }, radius),
  );
  return () => {
    own.forEach((body, i) => {
      if (bodies[i].points) body.setAngle(body.angle + bodies[i].spin * RADIANS * DT, false);
      body.setPosition(body.x + bodies[i].vx * DT, body.y + bodies[i].vy * DT, false);
    });
    system.update();
    let count = 0;
    system.checkAll(() => void count++);
    return count / 2;
  };
}

function matter(bodies) {
  const own = bodies.map(({ x, y, radius, points, angle }) =>
    points
      ? Matter.Body.create({ position: { x, y }, vertices: points, angle: angle * RADIANS })
      : Matter.Bodies.circle(x, y, radius),
  );
  const detector = Matter.Detector.create({ bodies: [...own] });
  return () => {
    own.forEach((body, i) => {
      if (bodies[i].points) Matter.Body.rotate(body, bodies[i].spin * RADIANS * DT);
      Matter.Body.translate(body, { x: bodies[i].vx * DT, y: bodies[i].vy * DT });
    });
    return Matter.Detector.collisions(detector).length;
  };
}

function rapier(bodies) {
  const world = new RAPIER.World({ x: 0, y: 0 });
  const colliders = bodies.map(({ x, y, vx, vy, radius }) => {
    const body = world.createRigidBody(
      RAPIER.RigidBodyDesc.kinematicVelocityBased().setTranslation(x, y).setLinvel(vx, vy),
    );
    return world.createCollider(
      RAPIER.ColliderDesc.ball(radius)
        .setSensor(true)
        .setActiveCollisionTypes(RAPIER.ActiveCollisionTypes.ALL),
      body,
    );
  });
  const step = () => world.step();
  // Reading the pairs out of WebAssembly is not timed.
  step.count = () => {
    let count = 0;
    for (const collider of colliders)
      world.intersectionPairsWith(
        collider,
        (other) => (count += Number(world.intersectionPair(collider, other))),
      );
    return count / 2;
  };
  return step;
}

const ROUNDS = { rounds: 15, calls: 8, warmUp: 5 };
{
  const bodies = scene(10_000);
  const contenders = { ours: escapement(bodies), check2d: check2d(bodies), Rapier: rapier(bodies) };
  const ms = race(contenders, ROUNDS);
  const count = contenders.ours();
  agree('contacts beside check2d', count, contenders.check2d());
  contenders.Rapier();
  // Rapier works in single precision, and looks for pairs before it moves.
  agree('contacts beside Rapier', count, contenders.Rapier.count(), 0.03);
  faster('10,000 circles', ms.ours, 'check2d', ms.check2d, 8);
  faster('10,000 circles', ms.ours, 'Rapier', ms.Rapier, 4);
}
{
  const bodies = scene(10_000, true);
  const contenders = { ours: escapement(bodies), check2d: check2d(bodies), 'matter-js': matter(bodies) };
  const ms = race(contenders, ROUNDS);
  const count = contenders.ours();
  agree('contacts beside check2d', count, contenders.check2d(), 0.001);
  // Its circles are decagons.
  agree('contacts beside matter-js', count, contenders['matter-js'](), 0.04);
  for (const peer of ['check2d', 'matter-js'])
    faster('10,000 circles, spinning boxes and pentagons', ms.ours, peer, ms[peer], 4);
}

function addOutliers(game) {
  for (let i = 0; i < 4; i++) {
    game.add
      .circle({ x: 500 + i * 1000, y: 500 + i * 900, radius: 200 + i * 100 })
      .with(Collider)
      .with(Velocity, { x: 5 });
    game.add
      .circle({ x: i % 2 ? 1e7 : -1e7, y: i > 1 ? 1e7 : -1e7, radius: 6 })
      .with(Collider)
      .with(Velocity, { x: 5 });
  }
}
const resting = scene(10_000).map((body, i) => (i < 10 ? body : { ...body, vx: 0, vy: 0 }));
const ms = race(
  {
    plain: escapement(scene(10_000)),
    large: escapement(scene(100_000)),
    outliers: escapement(scene(10_000), addOutliers),
    resting: escapement(resting),
  },
  ROUNDS,
);
costs('100,000 circles', ms.large, '10,000', ms.plain, 15);
costs('With four huge and four at 1e7', ms.outliers, 'without', ms.plain, 2);
costs('All but ten at rest', ms.resting, 'all moving', ms.plain, 0.1);

// Circles of radius 10 in a bin, with no friction, rotation or sleeping on either side. matter-js runs its default
// iterations and sees each circle as a decagon.
const BIN = [
  [-50, 0, 400, 50],
  [-50, -2000, 50, 2000],
  [300, -2000, 50, 2000],
];

function pour() {
  const random = seeded(1);
  return Array.from({ length: 200 }, (_, i) => ({
    x: 20 + (i % 8) * 25 + random() * 4,
    y: -50 - (i >> 3) * 25,
  }));
}

function ourPile() {
  const game = blank();
  for (const [x, y, width, height] of BIN)
    game.add.rect({ x, y, width, height }).with(Solid, { type: 'static' });
  for (const place of pour())
    game.add
      .circle({ ...place, radius: 10 })
      .with(Solid)
      .with(Gravity);
  return () => game.run(1);
}

function matterPile() {
  const engine = Matter.Engine.create({ gravity: { x: 0, y: 0.98 } });
  const smooth = { friction: 0, frictionStatic: 0, frictionAir: 0, inertia: Infinity };
  Matter.Composite.add(engine.world, [
    ...BIN.map(([x, y, w, h]) => Matter.Bodies.rectangle(x + w / 2, y + h / 2, w, h, { isStatic: true })),
    ...pour().map(({ x, y }) => Matter.Bodies.circle(x, y, 10, smooth)),
  ]);
  return () => Matter.Engine.update(engine, 1000 * DT);
}

{
  const piles = { ours: ourPile(), 'matter-js': matterPile() };
  const falling = race(piles, ROUNDS);
  faster('200 solid circles, falling into a bin', falling.ours, 'matter-js', falling['matter-js'], 0.8);
  for (let tick = 0; tick < 600; tick++) for (const step of Object.values(piles)) step();
  const settled = race(piles, ROUNDS);
  faster('200 solid circles, in a pile', settled.ours, 'matter-js', settled['matter-js'], 1.5);
}

// Each paces to and fro on a stretch of its own, on rows of tiles.
function pacers(component) {
  const game = blank();
  for (let i = 0; i < 800; i++)
    game.add
      .rect({ x: (i % 80) * 32, y: Math.floor(i / 80) * 128, width: 32, height: 32 })
      .with(Solid, { type: 'static' });
  const all = Array.from({ length: 200 }, (_, i) =>
    game.add
      .rect({ x: (i % 20) * 128, y: Math.floor(i / 20) * 128 - 30, width: 20, height: 30 })
      .with(Solid)
      .with(component),
  );
  game.system('pace', () => {
    for (const each of all) each.set(Velocity, { x: game.tick % 60 < 30 ? 180 : -180 });
  });
  return () => game.run(1);
}

{
  const paced = race({ walkers: pacers(Walker), plain: pacers(Gravity) }, ROUNDS);
  costs('200 walkers on tiles', paced.walkers, 'plain solids', paced.plain, 4);
}

const ground = (game, x, y, width) =>
  game.add.rect({ x, y, width, height: 32 }).with(Solid, { type: 'static' });
const crate = (game, x, y) => game.add.rect({ x, y, width: 20, height: 20 }).with(Solid);
const ball = (game, x, y) => game.add.circle({ x: x + 10, y: y + 10, radius: 10 }).with(Solid);

function onFloor(game, make, placeOf = (i) => [i * 30, -30]) {
  ground(game, -50, 0, 70_000);
  return Array.from({ length: 2000 }, (_, i) => make(game, ...placeOf(i)).with(Gravity));
}

const RESTS = {
  'boxes at rest on a floor': [5, (game) => onFloor(game, crate)],
  'circles at rest on a floor': [5, (game) => onFloor(game, ball)],
  'solids at rest on as many tiles': [
    5,
    (game) => {
      for (let i = 0; i < 2000; i++) {
        const [x, y] = [(i % 100) * 32, Math.floor(i / 100) * 96];
        ground(game, x, y, 32);
        (i % 2 ? crate : ball)(game, x + 3, y - 30).with(Gravity);
      }
    },
  ],
  'boxes at rest, and 20 balls bouncing on them': [
    5,
    (game) => {
      onFloor(game, crate);
      for (let i = 0; i < 20; i++)
        ball(game, i * 3000, -300)
          .set(Solid, { restitution: 1 })
          .with(Gravity);
    },
  ],
  'boxes at rest with no gravity': [
    5,
    (game) => {
      for (let i = 0; i < 2000; i++) crate(game, (i % 50) * 30, Math.floor(i / 50) * 30).with(Velocity);
    },
  ],
  'boxes in stacks of five': [
    5,
    (game) => onFloor(game, crate, (i) => [Math.floor(i / 5) * 40, -22 - (i % 5) * 21]),
  ],
  'boxes sliding': [0.95, (game) => onFloor(game, crate).forEach((each) => each.set(Velocity, { x: 20 }))],
};

// Beside each scene runs its twin, in which nothing is looked at for sleep.
const { begin } = Sleep.prototype;
let sleepless = false;
Sleep.prototype.begin = function (ids, walkers) {
  if (!sleepless) begin.call(this, ids, walkers);
};
for (const [what, [least, build]] of Object.entries(RESTS)) {
  const games = [blank(undefined, build), blank(undefined, build)];
  const [ours, awake] = games.map((game, i) => () => ((sleepless = i === 1), game.run(1)));
  const ms = race({ ours, awake }, { ...ROUNDS, warmUp: 25 });
  if (games[0].hash() !== games[1].hash()) throw new Error(`2,000 ${what}: sleep has changed the result.`);
  faster(`2,000 ${what}`, ms.ours, 'solving them all', ms.awake, least);
}
