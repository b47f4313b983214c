// Random levels, beside the same ones built of a plain polygon for each tile.
import { Collider, createGame, Gravity, loadGame, Solid, Velocity, verifyGame, Walker } from 'escapement';
import { tiles } from 'escapement/tiles';
import { expect, test } from 'vitest';
import { blank, expectClose, range, seeded } from '../../support/index.js';

const SQUARE = [0, 0, 16, 0, 16, 16, 0, 16];
const OUTLINES = [
  SQUARE,
  [0, 16, 16, 0, 16, 16],
  [0, 8, 16, 8, 16, 16, 0, 16],
  [0, 0, 5, 0, 5, 9, 16, 9, 16, 16, 0, 16],
  [2, 3, 13, 6],
  SQUARE,
];
const LEGEND = {
  ...Object.fromEntries(OUTLINES.map((points, i) => [i + 1, { points }])),
  1: { solid: true },
  6: { oneWay: true },
};

function flipped(points, { flipX, flipY, flipDiagonal }) {
  return range(points.length / 2).flatMap((i) => {
    const [x, y] = flipDiagonal ? [points[2 * i + 1], points[2 * i]] : points.slice(2 * i);
    return [flipX ? 16 - x : x, flipY ? 16 - y : y];
  });
}

function twins(random, side, density, ids) {
  const game = createGame({ name: 'tiled', plugins: [tiles()], setup() {} }, { capacity: 256 });
  const plain = blank(undefined, { capacity: 4096 });
  const rows = range(side).map(() => new Uint8Array(side));
  const [layer] = game.use(tiles()).create({ rows, tileWidth: 16, legend: LEGEND }).layers;
  const shapes = [];
  for (let i = 0; i < side * side; i++) {
    if (random.float() > density) continue;
    const [column, row, id] = [i % side, Math.floor(i / side), random.pick(ids)];
    const [flipX, flipY, flipDiagonal] = range(3).map(() => random.int(2) === 1);
    layer.set(column, row, id, { flipX, flipY, flipDiagonal });
    const points = flipped(OUTLINES[id - 1], { flipX, flipY, flipDiagonal });
    const at = { x: column * 16, y: row * 16 };
    const shape =
      points.length > 4
        ? plain.add.polygon({ ...at, points })
        : plain.add.line({
            x0: at.x + points[0],
            y0: at.y + points[1],
            x1: at.x + points[2],
            y1: at.y + points[3],
          });
    shapes.push(shape.with(Solid, { type: 'static', oneWay: id === 6 }).set(Collider, { layer: 2, mask: 1 }));
  }
  return { game, plain, layer, shapes };
}

test.each([0, 1, 2, 3])('queries agree with plain polygons, however the layer is placed (%i)', (seed) => {
  const random = seeded(seed);
  const { game, plain, layer, shapes } = twins(random, 40, seed % 2 ? 0.03 : 0.4, [1, 1, 1, 2, 3, 4, 5, 6]);
  const placing = seed < 2 ? {} : { x: 70, y: -30, angle: 25 * seed, scaleX: -0.7, scaleY: 1.3 };
  Object.assign(game.add.group().add(layer.shape), placing);
  Object.assign(plain.add.group().add(...shapes), placing);
  const group = layer.shape.parent;
  const point = () => group.toParent(random.float(-100, 740), random.float(-100, 740));
  let hits = 0;
  for (let i = 0; i < 150; i++) {
    const [{ x, y }, to, size] = [point(), point(), random.float(0, 30)];
    const far = i % 10 === 0 ? 1e4 : 1;
    const answers = (each) => {
      const hit = each.raycast(x, y, x + (to.x - x) * far, y + (to.y - y) * far);
      return [
        ...(hit?.distance > 0 ? [hit.distance, hit.normal.x, hit.normal.y] : [hit ? 0 : -1, 0, 0]),
        Math.sign(each.queryCircle(x, y, size).length),
        Math.sign(each.queryRect(x, y, size, size / 2).length),
        each.nearest(x, y, { within: size * 3 }) ? 1 : 0,
      ];
    };
    const expected = answers(plain);
    expectClose(answers(game), expected, 1e-6, `query ${i}`);
    if (expected[0] > 0) hits++;
  }
  expect(hits).toBeGreaterThan(40);
});

test('a contact parts a shape from all tiles, and a swept one is met where plain polygons meet it', () => {
  const random = seeded(9);
  const { game, plain, layer } = twins(random, 30, 0.15, [1, 2, 3, 4]);
  const bullets = [game, plain].map((each) => each.add.circle({ radius: 3 }).with(Collider, { swept: true }));
  let [met, parted] = [0, 0];
  for (let i = 0; i < 120; i++) {
    const [x, y, dx, dy] = range(4).map((k) => (k < 2 ? random.float(0, 480) : random.float(-400, 400)));
    for (const bullet of bullets) bullet.teleport(x, y);
    for (const each of [game, plain]) each.run(1);
    expect(game.contacts.count).toBe(Math.sign(plain.contacts.count));
    if (game.contacts.count > 0) {
      const { normalX, normalY, depth } = game.contacts;
      expect(
        plain.queryCircle(x + normalX[0] * depth[0], y + normalY[0] * depth[0], 2.999, { mask: 2 }),
      ).toEqual([]);
      parted++;
      continue;
    }
    const [ours, theirs] = [game, plain].map((each, k) => {
      bullets[k].move(dx, dy);
      each.run(1);
      return Math.min(2, ...each.contacts.time.subarray(0, each.contacts.count));
    });
    expect(ours).toBeCloseTo(theirs, 6);
    if (ours < 1) met++;
  }
  expect([met > 30, parted > 10, layer.shape.has(Solid)]).toEqual([true, true, true]);
});

const addBody = (game, kind, x, y) => {
  const shape =
    kind & 1
      ? game.add.circle({ x, y, radius: 5 })
      : game.add.rect({ x, y, width: 10, height: 10, anchor: 'center' });
  return kind & 2 ? shape.with(Walker) : shape.with(Solid).with(Gravity).with(Velocity);
};

test.each([0, 1, 2])('solids that are thrown about never end a tick in a tile (%i)', (seed) => {
  const random = seeded(seed + 20);
  const { game, plain, layer } = twins(random, 16, 0.25, [1, 1, 2, 2, 3, 4]);
  const bodies = [];
  while (bodies.length < 12) {
    const [x, y] = [random.float(20, 236), random.float(20, 236)];
    if (plain.queryCircle(x, y, 8).length + game.queryCircle(x, y, 8).length === 0)
      bodies.push(addBody(game, bodies.length, x, y));
  }
  for (let i = 0; i < 16; i++) layer.set(i, 0, 1).set(i, 15, 1).set(0, i, 1).set(15, i, 1);
  for (const body of bodies) if (Math.min(body.x, body.y, 256 - body.x, 256 - body.y) < 21) body.remove();
  const faults = [];
  for (let tick = 0; tick < 300; tick++) {
    for (const body of bodies)
      if (body.alive && random.int(15) === 0)
        body.set(Velocity, { x: random.float(-900, 900), y: random.float(-900, 600) });
    game.run(1);
    bodies.forEach((body, kind) => {
      if (!body.alive) return;
      const { x, y } = body;
      const inside = kind & 1 ? plain.queryCircle(x, y, 4.95) : plain.queryRect(x - 4.95, y - 4.95, 9.9, 9.9);
      if (inside.length > 0 || Math.min(x, y, 256 - x, 256 - y) < 20.9) faults.push({ tick, kind, x, y });
    });
  }
  expect(faults.slice(0, 3)).toEqual([]);
});

test('edits, sleepers and rays give the same run through seeks, whatever else is asked', () => {
  const definition = {
    name: 'quarry',
    plugins: [tiles()],
    state: { sum: 0 },
    setup(game) {
      const pick = () => [0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 3, 6][game.random.int(0, 11)];
      const rows = range(12).map((row) => range(24).map(() => (row === 11 ? 1 : pick())));
      const [layer] = game.use(tiles()).create({ rows, tileWidth: 16, legend: LEGEND }).layers;
      const bodies = range(8).map((i) => addBody(game, i, 30 + i * 45, -10));
      game.onCollision(Solid, layer.shape, { begin: () => void game.state.sum++ });
      game.system('dig', () => {
        const { input, random } = game;
        bodies[2].set(Velocity, { x: input.axis('ArrowLeft', 'ArrowRight') * 120 });
        bodies[2].set(Walker, { jump: input.pressed('Space') ? 300 : 0, drop: input.pressed('ArrowDown') });
        if (game.tick % 100 > 70) layer.set(random.int(0, 23), random.int(0, 10), pick());
        game.state.sum += game.raycast(0, -20, random.int(0, 380), 190)?.distance ?? 0;
      });
    },
  };
  expect(verifyGame(definition, { fuzz: true, ticks: 120 })).toMatchObject({ ok: true });
  const [straight, curious] = [createGame(definition), createGame(definition)];
  const random = seeded(3);
  for (let tick = 0; tick < 300; tick++) {
    curious.queryCircle(random.float(0, 380), random.float(0, 190), random.float(0, 90));
    if (tick % 7 === 0) curious.restore(curious.snapshot());
    for (const game of [straight, curious]) game.run(1);
  }
  expect(curious.hash()).toBe(straight.hash());
});

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

async function tiled(map, tile, data, properties = []) {
  const picture = { image: 'a.png', imagewidth: 1, imageheight: 1 };
  const text = JSON.stringify({
    type: 'map',
    ...{ orientation: 'orthogonal', width: 5, height: 5, tilewidth: 32, tileheight: 16, ...map },
    tilesets: [
      {
        firstgid: 1,
        name: 'set',
        tilewidth: 1,
        tileheight: 1,
        tilecount: 1,
        columns: 0,
        tiles: [{ id: 0, ...picture, ...tile }],
      },
    ],
    layers: [{ type: 'tilelayer', name: 'ground', width: 5, height: 5, data, properties }],
  });
  const plugin = tiles({ maps: { level: 'level.tmj' } });
  const read = (url) => (String(url).endsWith('png') ? PIXEL : text);
  const game = createGame(await loadGame({ name: 'file', plugins: [plugin], setup() {} }, { read }));
  return { game, layer: game.use(plugin).add('level').layers[0] };
}

test.each([
  { orientation: 'isometric' },
  { orientation: 'staggered', staggeraxis: 'x', staggerindex: 'odd' },
  { orientation: 'hexagonal', staggeraxis: 'y', staggerindex: 'even', hexsidelength: 8 },
  { orientation: 'hexagonal', staggeraxis: 'x', staggerindex: 'odd', hexsidelength: 12 },
])('a solid layer is solid in just its cells: %j', async (map) => {
  const random = seeded(5);
  const data = range(25).map(() => random.int(2));
  const { game, layer } = await tiled(map, {}, data, [{ name: 'collides', type: 'bool', value: true }]);
  const points = range(300).map(() => [random.float(-10, 170), random.float(-10, 90)]);
  const expected = points
    .map(([x, y]) => layer.toCell(x, y))
    .map(({ column, row }) => layer.get(column, row));
  expect(points.map(([x, y]) => game.queryCircle(x, y, 0).length)).toEqual(expected);
  expect(expected).toContain(1);
});

test('a shape drawn in the editor lies where its tile is drawn, also past its cell', async () => {
  const objectgroup = { type: 'objectgroup', objects: [{ id: 1, x: -40, y: -20, width: 4, height: 6 }] };
  const data = range(25).map((i) => (i === 12 ? 1 : 0));
  const { game, layer } = await tiled({}, { objectgroup }, data);
  // The picture is one pixel at the bottom left of its cell, at 64, 47.
  expect(game.raycast(0, 30, 25, 30)).toMatchObject({ shape: layer.shape, x: 24 });
  expect(game.raycast(26, 70, 26, 0).y).toBeCloseTo(33);
});

test.each([0, 1, 2, 3])(
  'over hills far from the origin, a body goes as on one convex polygon for each (%i)',
  (kind) => {
    const random = seeded(kind + 40);
    const size = 10.3;
    const [left, top] = [12345.678, -7654.321];
    const slope = [0, size, size, 0, size, size];
    const legend = { '#': { solid: true }, '/': { points: slope }, L: { points: slope, flipX: true } };
    const rows = range(4).map((row) => (row === 3 ? '#'.repeat(90) : ' '.repeat(6)));
    const plain = blank();
    const addPlain = (cells) =>
      plain.add
        .polygon({ x: left, y: top, points: cells.map((each) => each * size) })
        .with(Solid, { type: 'static' });
    addPlain([0, 3, 90, 3, 90, 4, 0, 4]);
    const feet = [];
    while (rows[0].length < 70) {
      const [start, height, flat, gap] = [rows[0].length, 1 + random.int(3), random.int(3), random.int(3)];
      const width = 2 * height + flat;
      for (let row = 0; row < 3; row++) {
        const inset = 2 - row;
        const hill = inset < height ? `${' '.repeat(inset)}/${'#'.repeat(width - 2 * inset - 2)}L` : '';
        rows[row] += hill.padEnd(width + gap);
      }
      feet.push(left + start * size, left + (start + width) * size);
      addPlain([start, 3, start + height, 3 - height, start + height + flat, 3 - height, start + width, 3]);
    }
    const game = createGame({ name: 'hills', plugins: [tiles()], setup() {} }, { capacity: 256 });
    game.use(tiles()).create({ rows, tileWidth: size, legend, x: left, y: top });
    const [ours, theirs] = [game, plain].map((each) => addBody(each, kind, left + 20, top + 3 * size - 5));
    for (let tick = 0; tick < 400; tick++) {
      // At the foot of a hill, which piece a solid is deepest in depends on how the hill is cut up.
      const atFoot =
        kind < 2 && theirs.y > top + 3 * size - 13 && feet.some((x) => Math.abs(x - theirs.x) < 10);
      if (kind < 2) ours.teleport(theirs.x, theirs.y).set(Velocity, theirs.get(Velocity));
      const x = random.float(60, 140);
      for (const body of [ours, theirs]) body.set(Velocity, { x });
      for (const each of [game, plain]) each.run(1);
      if (!atFoot) expectClose([ours.x - theirs.x, ours.y - theirs.y], [0, 0], 0.01, `tick ${tick}`);
    }
    expect(ours.x - left).toBeGreaterThan(400);
  },
);
