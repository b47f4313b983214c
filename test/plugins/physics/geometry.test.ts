import {
  Collider,
  createGame,
  defineComponent,
  definePlugin,
  loadGame,
  Transform,
  Velocity,
} from 'escapement';
import { Body, physics } from 'escapement/physics';
import { describe, expect, test } from 'vitest';
import { Border, Sweep } from '../../../src/components/shape.js';
import { formOf, isUsable, toShape } from '../../../src/plugins/physics/geometry.js';
import { spreadOf } from '../../../src/plugins/physics/mass.js';
import { loadRapier } from '../../../src/plugins/physics/rapier.js';
import { addFloor, physicsGame } from '../../support/physics.js';

/** Raise it for a longer search. */
const ROUNDS = Number(process.env.ROUNDS ?? 1);
const rapier = await loadRapier();
const Probed = defineComponent('Probed');
const probe = definePlugin({
  name: 'probe',
  install: (_, host) => host.drive(Probed, { pairs: () => [], contact: () => null, teleported() {} }),
});
const assets = {
  images: { sheet: { url: 'sheet.png', width: 64, height: 32, frameWidth: 32, frameHeight: 32 } },
};
const probing = await loadGame({ name: 'probe', capacity: 512, plugins: [probe], assets, setup() {} });

const between = ({ random }, low, high) => low + (high - low) * random.int(0, 1e6) * 1e-6;
const oneOf = ({ random }, list) => list[random.int(0, list.length - 1)];
const star = (count, radiusOf) =>
  Array.from({ length: count }, (_, i) => {
    const radius = radiusOf(i);
    return [radius * Math.cos((i * 2 * Math.PI) / count), radius * Math.sin((i * 2 * Math.PI) / count)];
  }).flat();
const sized = (game) => ({ width: between(game, 5, 120), height: between(game, 5, 120) });
const swept = (game) => ({
  ...sized(game),
  startAngle: between(game, 0, 360),
  sweepAngle: between(game, 20, 340),
});

const FILLED = {
  circle: (game) => game.add.circle({ radius: between(game, 3, 60) }),
  rect: (game) => game.add.rect(sized(game)),
  rounded: (game) => game.add.rect({ ...sized(game), corner: between(game, 1, 40) }),
  oval: (game) => game.add.oval(sized(game)),
  vast: (game) => game.add.oval({ width: between(game, 1500, 4000), height: between(game, 200, 2000) }),
  pie: (game) => game.add.arc({ ...swept(game), fill: 'red' }),
  convex: (game) => game.add.polygon({ points: star(oneOf(game, [3, 5, 40, 360]), () => 80) }),
  concave: (game) => game.add.polygon({ points: star(game.random.int(5, 30), () => between(game, 20, 100)) }),
  crossed: (game) =>
    game.add.polygon({ points: Array.from({ length: 16 }, () => game.random.int(0, 9) * 15) }),
  image: (game) => game.add.image({ source: 'sheet' }),
  label: (game) => game.add.label({ text: 'Heavy' }),
  blocks: (game) =>
    game.add.group().add(
      ...Array.from({ length: 14 }, () =>
        game.add.rect({
          x: game.random.int(0, 4) * 20,
          y: game.random.int(0, 4) * 20,
          width: 20,
          height: 20,
        }),
      ),
    ),
  group: (game) =>
    game.add
      .group()
      .add(...['rect', 'concave', 'blocks', 'rounded'].map((kind) => posed(game, FILLED[kind](game)))),
};
const THIN = {
  line: (game) => game.add.line({ x0: 0, y0: 0, x1: between(game, -80, 80), y1: between(game, 10, 80) }),
  arc: (game) => game.add.arc(swept(game)),
};

function posed(game, shape) {
  const scale = oneOf(game, [1, 1, 0.5, 1.7]);
  return Object.assign(shape, {
    x: between(game, -50, 50),
    y: between(game, -50, 50),
    angle: oneOf(game, [0, 90, between(game, -180, 180)]),
    scaleX: scale * oneOf(game, [1, 1, -1]),
    scaleY: scale * oneOf(game, [1, 1, -1, 1.5]),
    anchor: oneOf(game, ['center', [0, 0], [0.3, 1]]),
  });
}

/** Rapier's collider for a shape, where the shape is. */
function colliderOf(world, drive, { id }) {
  const pose = { x: 0, y: 0, angle: 0 };
  drive.read(id, pose);
  const { shape, x, y, turn } = toShape(rapier, drive.piecesOf(id).filter(isUsable), true);
  const body = rapier.RigidBodyDesc.fixed()
    .setTranslation(pose.x, pose.y)
    .setRotation((-pose.angle * Math.PI) / 180);
  const description = new rapier.ColliderDesc(shape).setTranslation(x, y).setRotation(turn);
  return world.createCollider(description, world.createRigidBody(body));
}

describe('a body has the geometry of its shape', () => {
  test.each([...Object.keys(FILLED), ...Object.keys(THIN)])('%s', (kind) => {
    const world = new rapier.World({ x: 0, y: 0 });
    let hits = 0;
    for (let seed = 1; seed <= 4 * ROUNDS; seed++) {
      const game = createGame(probing, { seed });
      const shape = posed(game, (FILLED[kind] ?? THIN[kind])(game));
      const outer = seed % 2 ? shape : posed(game, game.add.group().add(shape));
      const collider = colliderOf(world, game.use(probe), shape);
      shape.with(Collider);
      const { left, right, top, bottom } = outer;
      const reach = right - left + (bottom - top);
      for (let i = 0; i < 40; i++) {
        const [x, y] = [between(game, left, right), between(game, top, bottom)];
        const direction = { x: Math.cos(i), y: Math.sin(i) };
        const from = { x: x - direction.x * reach, y: y - direction.y * reach };
        const time = collider.castRay(new rapier.Ray(from, direction), 2 * reach, true);
        const hit = game.raycast(from.x, from.y, x + direction.x * reach, y + direction.y * reach);
        // Each one's hit lies on the other's shape, and a ray that grazes one may miss the other.
        if (time >= 0) {
          const found = game.queryCircle(from.x + direction.x * time, from.y + direction.y * time, 0.4);
          expect(found.length, `seed ${seed}`).toBe(1);
        }
        if (!hit) continue;
        hits++;
        const gap = collider.contactShape(new rapier.Ball(0.1), hit, 0, 0);
        expect(gap, `seed ${seed} at ${hit.x}, ${hit.y}`).not.toBeNull();
      }
    }
    world.free();
    expect(hits).toBeGreaterThan(30);
  });

  test.each(['circle', 'rect', 'rounded', 'oval', 'pie', 'concave', 'crossed'])(
    'and the mass of a %s',
    (kind) => {
      const game = createGame(probing, { seed: 5 });
      const shape = posed(game, FILLED[kind](game));
      shape.angle = 0;
      const { left, right, top, bottom } = shape;
      const sums = [0, 0, 0, 0];
      for (let i = 0.5; i < 150; i++)
        for (let k = 0.5; k < 150; k++) {
          const [x, y] = [
            left + ((right - left) * i) / 150 - shape.x,
            top + ((bottom - top) * k) / 150 - shape.y,
          ];
          if (shape.contains(shape.x + x, shape.y + y))
            [1, x, y, x * x + y * y].forEach((value, n) => (sums[n] += value));
        }
      const [x, y, square] = sums.slice(1).map((sum) => sum / sums[0]);
      const bulk = spreadOf(game.use(probe).piecesOf(shape.id));
      expect(bulk.area / ((sums[0] / 22500) * (right - left) * (bottom - top))).toBeCloseTo(1, 1.5);
      expect(Math.hypot(bulk.x - x, bulk.y - y)).toBeLessThan(0.5);
      expect(bulk.gyration / (square - x * x - y * y)).toBeCloseTo(1, 1.5);
    },
  );

  test('`massOf` is what an impulse meets, also after a change of density', () => {
    const game = physicsGame();
    game.gravity = { x: 0, y: 0 };
    const { impulse, massOf } = game.use(physics());
    const kinds = Object.entries({ ...FILLED, ...THIN }).filter(([kind]) => kind !== 'image');
    const shapes = kinds.map(([, add]) => posed(game, add(game)).with(Body).set(Collider, { mask: 0 }));
    game.run(1);
    for (const shape of shapes) impulse(shape.set(Body, { density: 3 }), { x: massOf(shape) * 50, y: 0 });
    game.run(1);
    for (const shape of shapes) expect(shape.get(Velocity).x).toBeCloseTo(50, 2);
  });
});

describe('nothing catches on a seam', () => {
  const rects = (game, list) =>
    game.add.group().add(...list.map(([x, y, width, height]) => game.add.rect({ x, y, width, height })));
  const FLOORS = {
    'a row of rects': (game) =>
      rects(
        game,
        Array.from({ length: 30 }, (_, i) => [i * 30, 0, 30, 10 + (i % 4) * 9]),
      ),
    'rects that overlap': (game) =>
      rects(
        game,
        Array.from({ length: 30 }, (_, i) => [i * 30, 0, 47, 10 + i]),
      ),
    'a table': (game) => rects(game, [[0, 0, 900, 8], ...[0, 300, 500, 880].map((x) => [x, 0, 20, 200])]),
    'a comb': (game) =>
      game.add.polygon({
        points: [
          0,
          0,
          900,
          0,
          ...Array.from({ length: 31 }, (_, i) => [900 - i * 30, i % 2 ? 5 + i : 90]).flat(),
        ],
      }),
  };
  test.each(Object.keys(FLOORS))('of %s', (name) => {
    for (const angle of [0, 90, 33])
      for (const round of [false, true]) {
        const game = physicsGame();
        const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
        game.gravity = { x: 980 * sin, y: 980 * cos };
        Object.assign(FLOORS[name](game), { angle }).with(Body, { type: 'static', friction: 0 });
        const place = { x: 20 * cos - 10 * sin, y: -20 * sin - 10 * cos, angle, anchor: 'center' };
        const body = game.add.rect({ ...place, width: 20, height: 20, corner: round ? 10 : 0 });
        body.with(Body, { friction: 0 }).set(Velocity, { x: 407 * cos, y: -407 * sin });
        game.run(120);
        const { x, y } = body.get(Velocity);
        expect(x * cos - y * sin).toBeCloseTo(407, 0);
      }
  });

  // A seam would stop the ball. What it does lose is the limit that the docs state: each welded piece dips under the
  // next at 2°, and Rapier, which looks 0.64 ahead, meets those ramps as slight bumps. So more pieces cost more, until
  // there is a ramp in every tick. These are the shares of its energy that it keeps over five seconds.
  test.each([
    [50, 0.888],
    [200, 0.721],
    [2000, 0.564],
  ])('of a hill of %i vertices', (count, kept) => {
    const game = physicsGame();
    const heightAt = (x) => 30 * Math.cos(x / 150);
    const top = Array.from({ length: count }, (_, i) => (i * 4000) / count).flatMap((x) => [x, heightAt(x)]);
    game.add.polygon({ points: [...top, 4000, 300, 0, 300] }).with(Body, { type: 'static', friction: 0 });
    const ball = game.add.circle({ x: 300 * Math.PI, y: 20, radius: 10 }).with(Body, { friction: 0 });
    ball.set(Velocity, { x: 450 });
    game.run(300);
    const { x, y } = ball.get(Velocity);
    expect((x * x + y * y + 1960 * (20 - ball.y)) / 450 ** 2).toBeCloseTo(kept, 2);
  });
});

test('a body in a moved, turned, scaled and flipped group lands on the floor of the world', () => {
  const game = physicsGame((game) => addFloor(game));
  const box = game.add.rect({ x: 10, y: 20, width: 20, height: 20, anchor: 'center' });
  const group = game.add.group({ x: 300, y: 200, angle: 25, scaleX: -2, scaleY: 2 }).add(box.with(Body));
  game.run(240);
  expect(group.bottom).toBeCloseTo(500, 0);
  expect(group.bottom - group.top).toBeCloseTo(40, 0);
});

describe('odd geometry', () => {
  test('a heap of rects that is too tangled to weld still holds a ball', () => {
    const game = physicsGame();
    const rects = Array.from({ length: 600 }, (_, i) =>
      game.add.rect({ x: i / 10, y: 100, width: 200, height: 20 }),
    );
    game.add
      .group()
      .add(...rects)
      .with(Body, { type: 'static' });
    const ball = game.add.circle({ x: 120, y: 80, radius: 10 }).with(Body);
    game.run(15);
    expect(ball.y).toBeCloseTo(90, 0);
  });

  const SIZES = [0, 1e-9, 1e-4, 0.011, 0.3, 7, 500, 1e5, 9e6, 1e12, 1e300];

  test('never stops the game', () => {
    for (let seed = 1; seed <= 4 * ROUNDS; seed++) {
      const game = physicsGame((game) => addFloor(game), { seed });
      const size = () => oneOf(game, SIZES);
      const coordinate = () => size() * game.random.int(-1, 1) + oneOf(game, [0, 0, 10]);
      const shapes = [
        ...['rect', 'rounded', 'circle', 'oval', 'pie', 'crossed', 'blocks'].map((kind) =>
          FILLED[kind](game),
        ),
        ...Object.values(THIN).map((add) => add(game)),
        game.add.polygon({ points: [0, 0, 5, 5, 5, 5, 9, 9, ...Array.from({ length: 8 }, coordinate)] }),
      ];
      for (const shape of shapes)
        shape.with(Body, { type: oneOf(game, ['dynamic', 'dynamic', 'static']) }).move(0, 450);
      const witness = game.add.circle({ x: -1500, y: 0, radius: 5 }).with(Body).set(Collider, { mask: 0 });
      for (let tick = 0; tick < 20; tick++) {
        const [scaleX, scaleY] = [size() / 7, size() / 7];
        Object.assign(oneOf(game, shapes), { scaleX, scaleY: oneOf(game, [scaleX, scaleY, 1]) });
        game.run(1);
      }
      expect(witness.y, `seed ${seed}`).toBeGreaterThan(50);
      for (const shape of shapes) expect(shape.x + shape.y + shape.angle, `seed ${seed}`).not.toBeNaN();
    }
  });

  test('a shape that shrinks to nothing and grows again has its body again', () => {
    const game = physicsGame((game) => addFloor(game));
    const ball = game.add.circle({ x: 100, y: 490, radius: 10 }).with(Body);
    game.run(5);
    ball.radius = 0;
    game.run(2);
    ball.radius = 20;
    game.run(120);
    expect(ball.y).toBeCloseTo(480, 0);
  });

  test('what has no size, or no geometry, is refused', () => {
    const game = physicsGame();
    const empty = [
      game.add.rect({ width: 0, height: 5 }),
      game.add.circle({ radius: 0 }),
      game.add.line({ x0: 1, y0: 1, x1: 1, y1: 1 }),
      game.add.polygon({}),
      game.add.oval({ width: 5, height: 5, scaleX: 0 }),
    ];
    for (const shape of empty) expect(() => shape.with(Body)).toThrow(/has no size/);
    expect(() => game.add.pen({}).with(Body)).toThrow(/a pen collides as nothing/);
    for (const shape of empty) expect(shape.has(Body)).toBe(false);
  });
});

test('`reshaped` misses no change', () => {
  const game = createGame(probing, { seed: 3 });
  const drive = game.use(probe);
  const leaves = Object.entries({ ...FILLED, ...THIN }).flatMap(([kind, add]) =>
    kind === 'vast' ? [] : add(game),
  );
  const groups = [game.add.group(), game.add.group(), game.add.group()];
  groups[0].add(groups[1]);
  const shapes = [...leaves, ...groups];
  const number = () => between(game, 1, 3);
  const set = (key, value) => (shape) =>
    key in shape && !['group', 'label', 'polygon', 'line'].includes(shape.type) && (shape[key] = value());
  const CHANGES = [
    (shape) => posed(game, shape),
    (shape) => shape.rotate(10),
    (shape) => game.tween(shape, { scaleX: number() }, { duration: 50 }),
    (shape) => (game.world.columns(Transform).scaleY[shape.id] = number()),
    (shape) => (game.world.columns(Transform).x[shape.id] = number()),
    (shape) => shape.has(Sweep) && (game.world.columns(Sweep).sweepAngle[shape.id] = 90 * number()),
    (shape) => shape.has(Border) && (game.world.columns(Border).corner[shape.id] = number()),
    ...['width', 'radius', 'corner', 'startAngle'].map((key) => set(key, () => 10 * number())),
    set('fill', () => oneOf(game, ['red', null])),
    set('frame', () => game.random.int(0, 1)),
    (shape) =>
      shape.type === 'label' &&
      Object.assign(
        shape,
        oneOf(game, [
          { text: `a ${number()}` },
          { wrapWidth: 20 * number() },
          { font: `${game.random.int(9, 30)}px serif` },
          { align: oneOf(game, ['left', 'center']) },
        ]),
      ),
    (shape) => shape.addVertex?.(30 * number(), 30 * number()),
    (shape) => shape.setEnd?.(30 * number(), 30 * number()),
    (shape) => leaves.includes(shape) && oneOf(game, groups).add(shape),
    (shape) => shape.parent?.detach(shape),
    (shape) => shape.add?.(game.add.circle({ radius: number() })),
    (shape) => shape.children?.find((child) => !shapes.includes(child))?.remove(),
    () => game.run(1),
  ];
  const known = new Map();
  let changes = 0;
  for (let round = 0; round < 500 * ROUNDS; round++) {
    const change = oneOf(game, CHANGES);
    change(oneOf(game, shapes));
    for (const { id, type } of shapes) {
      const reshaped = drive.reshaped(id);
      const form = formOf(drive.piecesOf(id));
      if (form !== known.get(id)) {
        expect(reshaped, `${change} on a ${type}`).toBe(true);
        changes++;
      }
      known.set(id, form);
    }
  }
  expect(changes).toBeGreaterThan(200);
});

test('a needless answer of `reshaped` wakes nothing and changes no hash', () => {
  const [plain, touched] = [false, true].map((touches) => {
    const game = physicsGame((game) => addFloor(game));
    const box = game.add.rect({ x: 100, y: 400, width: 30, height: 20, angle: 20 }).with(Body);
    game.system('touch', () => void (touches && (box.width = 30)));
    game.run(300);
    return [game.hash(), box.get(Body).asleep];
  });
  expect(touched).toEqual(plain);
  expect(plain[1]).toBe(true);
});
