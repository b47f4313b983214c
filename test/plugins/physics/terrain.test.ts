import {
  Collider,
  createGame,
  defineComponent,
  definePlugin,
  loadGame,
  Solid,
  Velocity,
  Walker,
} from 'escapement';
import type { Bounds, Game, Shape } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { tiles } from 'escapement/tiles';
import type { TileLayer, TileMap } from 'escapement/tiles';
import { describe, expect, test } from 'vitest';
import { underRules } from '../../support/index.js';

const loaded = await loadGame({ name: 'terrain', capacity: 512, plugins: [tiles(), physics()], setup() {} });
const SLOPE = [0, 32, 32, 0, 32, 32];
const LEGEND = {
  '#': { color: 'gray', solid: true },
  '-': { color: 'peru', oneWay: true },
  '/': { color: 'gray', points: SLOPE },
  L: { color: 'gray', points: SLOPE, flipX: true },
  '.': { color: 'green' },
};

/** A game with a map of 32-unit tiles at 0, 0. */
function withMap(rows: string[], setup: (game: Game, layer: TileLayer) => unknown = () => {}) {
  let map!: TileMap;
  const game = createGame({
    ...loaded,
    setup(game) {
      map = game.use(tiles()).create({ rows, tileWidth: 32, legend: LEGEND });
      setup(game, map.layers[0]);
    },
  });
  return { game, map, layer: map.layers[0] };
}

const run = (game: Game, ticks: number, each: () => unknown = () => {}) => {
  for (let i = 0; i < ticks; i++) {
    game.run(1);
    each();
  }
};
const addBox = (game: Game, x: number, y: number, values = {}): Shape =>
  game.add.rect({ x, y, width: 20, height: 20, anchor: 'center' }).with(Body, values);
const addBall = (game: Game, x: number, y: number, values = {}): Shape =>
  game.add.circle({ x, y, radius: 10 }).with(Body, values);
/** Its floor's top is at y = 96. */
const flat = (columns: number) => [' ', '.', ' ', '#'].map((tile) => tile.repeat(columns));

const warningsOf = (game: Game) =>
  game.warnings.filter(({ code }) => code === 'plugin').map(({ message }) => message);

function countContacts(game: Game, a: Shape, b: Shape) {
  const counts = { begin: 0, end: 0 };
  game.onCollision(a, b, { begin: () => void counts.begin++, end: () => void counts.end++ });
  return counts;
}

describe('bodies on a tile map', () => {
  test('land on its solid tiles with no further call, beside a walker', () => {
    const { game } = withMap(flat(20));
    const box = addBox(game, 100, 0);
    const hero = game.add.rect({ x: 300, width: 20, height: 30 }).with(Walker);
    run(game, 200);
    expect(box.y).toBeCloseTo(86, 1);
    expect(box.get(Body).asleep).toBe(true);
    expect(hero.get(Walker).grounded).toBe(true);
    expect(warningsOf(game)).toEqual([]);
  });

  test.each([
    ['box', addBox, 107],
    ['box', addBox, -900],
    ['ball', addBall, 233],
    ['ball', addBall, -1500],
  ])('a %s crosses tiles and patches without a bump, in one contact', (_, add, speed) => {
    const rows = [...flat(500), '# ##/ L'.repeat(72).slice(0, 500)];
    const { game, layer } = withMap(rows, (_, { shape }) =>
      shape.with(Body, { type: 'static', friction: 0 }),
    );
    const body = add(game, 8100, 86, { friction: 0 });
    const counts = countContacts(game, body, layer.shape);
    run(game, 10);
    body.set(Velocity, { x: speed });
    let bump = 0;
    run(game, 300, () => (bump = Math.max(bump, Math.abs(body.get(Velocity).y))));
    expect(bump).toBeLessThan(0.5);
    expect(body.x).toBeCloseTo(8100 + speed * 5, -1);
    expect(counts).toEqual({ begin: 1, end: 0 });
    body.teleport(0, -500);
    run(game, 2);
    expect(counts).toEqual({ begin: 1, end: 1 });
  });

  test('a ball slides down a slope of many tiles as down a plane', () => {
    const rows = Array.from({ length: 40 }, (_, row) => `${'#'.repeat(row)}L`.padEnd(40));
    const { game } = withMap(rows, (_, { shape }) => shape.with(Body, { type: 'static', friction: 0 }));
    const ball = addBall(game, 50 + Math.SQRT1_2 * 10, 50 - Math.SQRT1_2 * 10, { friction: 0 });
    run(game, 120);
    expect(ball.get(Velocity).x).toBeCloseTo(980, -1);
    expect(ball.get(Velocity).y).toBeCloseTo(980, -1);
  });

  test("the layer's Body sets its material", () => {
    const [grippy, slippery] = [1, 0].map((friction) => {
      const { game, layer } = withMap(flat(60));
      const box = addBox(game, 50, 86, { friction: 0.1 });
      run(game, 5);
      layer.shape.with(Body, { type: 'static', friction });
      box.set(Velocity, { x: 200 });
      run(game, 60);
      return box.get(Velocity).x;
    });
    expect(grippy).toBeCloseTo(0, 0);
    expect(slippery).toBeGreaterThan(140);
  });

  test('the fastest body does not outrun the patches', () => {
    for (let start = 0; start < 210; start += 19) {
      const { game } = withMap(Array(9).fill(`${' '.repeat(100 + (start % 16))}#`));
      game.gravity = { x: 0, y: 0 };
      const ball = addBall(game, start, 140);
      game.use(physics()).impulse(ball, { x: 1e8, y: 0 });
      run(game, 30);
      expect(ball.x).toBeLessThan((100 + (start % 16)) * 32);
    }
  });

  test('an edit takes effect at once and wakes what rests there, and nothing far away', () => {
    const { game, layer } = withMap(flat(200));
    const [box, far] = [addBox(game, 112, 80), addBox(game, 5000, 80)];
    const counts = countContacts(game, box, layer.shape);
    run(game, 200);
    layer.set(8, 3, 0);
    run(game, 200);
    expect(counts).toEqual({ begin: 1, end: 0 });
    layer.set(3, 3, 0);
    game.run(1);
    expect(box.get(Velocity).y).toBeGreaterThan(10);
    expect(far.get(Body).asleep).toBe(true);
    expect(counts).toEqual({ begin: 1, end: 1 });
  });

  test.each([addBox, addBall])('a ledge holds only from above', (add) => {
    const { game } = withMap([' '.repeat(40), '-'.repeat(40), ...flat(40)]);
    const jumper = add(game, 100, 150).set(Velocity, { y: -600 });
    const short = add(game, 200, 150).set(Velocity, { y: -460 });
    const fast = add(game, 300, -900).set(Velocity, { y: 9000 });
    let highest = Infinity;
    run(game, 150, () => (highest = Math.min(highest, jumper.y)));
    expect(highest).toBeCloseTo(150 - 600 ** 2 / 1960, -1);
    expect([jumper.y, short.y, fast.y].map(Math.round)).toEqual([22, 150, 22]);
  });

  test('follow a map that is moved, turned, masked or removed', () => {
    const { game, map, layer } = withMap(flat(40));
    const box = addBox(game, 100, 80);
    const counts = countContacts(game, box, layer.shape);
    run(game, 200);
    layer.shape.move(0, 100);
    run(game, 200);
    expect(box.y).toBeCloseTo(186, 1);
    layer.shape.angle = -10;
    run(game, 200);
    expect(box.angle).toBeCloseTo(-10, 0);
    const ghost = addBox(game, 400, 0).set(Collider, { mask: 2 });
    run(game, 60);
    expect(ghost.y).toBeGreaterThan(450);
    map.remove();
    run(game, 60);
    expect(box.y).toBeGreaterThan(500);
    expect(counts.end).toBe(counts.begin);
  });

  test('end their contact in the tick in which a system removes the map', () => {
    const { game, map, layer } = withMap(flat(20));
    const counts = countContacts(game, addBox(game, 100, 86), layer.shape);
    game.system('clear', () => void (game.tick === 5 && map.remove()), { after: 'physics' });
    run(game, 20, () => expect(game.contacts.count).toBe(layer.shape.alive ? 1 : 0));
    expect(counts).toEqual({ begin: 1, end: 1 });
  });

  test('land on a map that is scaled and flipped, and slide down its walls', () => {
    const { game, layer } = withMap([
      ...Array.from({ length: 30 }, (_, row) => (row % 2 ? '##  ' : ' #  ')),
      '####',
    ]);
    Object.assign(layer.shape, { scaleX: -2, scaleY: 1.5 });
    game.gravity = { x: 500, y: 980 };
    const box = addBox(game, -138, 20, { friction: 0 });
    run(game, 90);
    expect(box.get(Velocity).y).toBeCloseTo(1470, -1);
    run(game, 60);
    expect([box.x, box.y].map(Math.round)).toEqual([-138, 1430]);
  });

  test('are touched, and not held, if they are sensors', () => {
    const { game, layer } = withMap(flat(20));
    const sensor = addBox(game, 512, 60, { sensor: true });
    const counts = countContacts(game, sensor, layer.shape);
    run(game, 40);
    expect(counts).toEqual({ begin: 1, end: 1 });
  });

  test('ride on a kinematic layer, and stay on it when it loses its Body', () => {
    const { game, layer } = withMap(flat(40), (_, { shape }) => shape.with(Body, { type: 'kinematic' }));
    const box = addBox(game, 300, 86);
    layer.shape.set(Velocity, { x: 60 });
    run(game, 120);
    expect(box.x).toBeCloseTo(417, -1);
    layer.shape.set(Velocity, { x: 0 }).without(Body);
    run(game, 60);
    expect(box.y).toBeCloseTo(86, 1);
  });

  test("ask a plugin's endless terrain only about what is near, and forget what is left behind", async () => {
    const Plain = defineComponent('Plain');
    let asked: Bounds[] = [];
    let version = 0;
    const plain = definePlugin({
      name: 'plain',
      install: (_, host) =>
        host.skin(Plain, {
          get version() {
            return version;
          },
          outlinesWithin(box) {
            asked.push(box);
            return [[box.x, 100, box.x + box.width, 100, box.x + box.width, 150, box.x, 150]];
          },
        }),
    });
    const game = createGame(
      await loadGame({ name: 'plain', capacity: 64, plugins: [plain, physics()], setup() {} }),
    );
    game.add.rect({ width: 1e6, height: 1e6 }).with(Plain).with(Body, { type: 'static', friction: 0 });
    const ball = addBall(game, 100, 90, { friction: 0 }).set(Velocity, { x: 2000 });
    run(game, 300);
    expect(ball.y).toBeCloseTo(90, 1);
    asked = [];
    version++;
    game.run(1);
    expect(asked.length).toBeGreaterThan(0);
    for (const { x } of asked) expect(Math.abs(x - ball.x)).toBeLessThan(2000);
  });

  test('do not meet the map of a scene beneath theirs, and go on as they were once it is back', () => {
    const heights = (pushed: boolean) => {
      let box, visitor;
      const { game } = withMap(flat(10), (game) => {
        box = addBox(game, 100, 0);
        game.scenes.add('menu', () => void (visitor = addBox(game, 200, 0)));
        game.onMessage('open', () => game.scenes.push('menu'));
        game.onMessage('close', () => game.scenes.pop());
      });
      game.run(10);
      if (pushed) {
        game.send('open');
        game.run(60);
        expect([box.bottom < 96, visitor.top > 128]).toEqual([true, true]);
        game.send('close');
      }
      game.run(200);
      return box.bottom;
    };
    const interrupted = heights(true);
    expect(interrupted).toBeCloseTo(96, 0);
    expect(interrupted).toBe(heights(false));
  });

  test.each<[string, (first: Shape, second: Shape) => unknown]>([
    ['the second is edited', (_, second) => second.set(Body, { friction: 0.1 })],
    ['the first goes, and the second lands', (first, second) => (first.remove(), second.move(0, -30))],
  ])('go on after a restore as in a straight run, when %s', (_, change) => {
    const [straight, restored] = [false, true].map((restores) => {
      const { game, layer } = withMap(flat(20), (game) => void (game.state.felt = 0));
      const [first, second] = [addBox(game, 100, 86), addBox(game, 300, 86, { restitution: 0.5 })];
      game.onCollision(second, layer.shape, {
        stay: (_, __, { impulse = 0 }) => void (game.state.felt += impulse),
      });
      game.run(60);
      if (restores) game.restore(game.snapshot());
      change(first, second);
      return Array.from({ length: 40 }, () => (game.run(1), game.hash()));
    });
    expect(restored).toEqual(straight);
  });

  test.each([
    [3, true],
    [2, false],
  ])(
    "under rules %d, pass up through a layer that its Solid's new type makes one-way: %s",
    (rules, passes) => {
      const game = underRules(rules, loaded);
      const [{ shape }] = game.use(tiles()).create({ rows: flat(20), tileWidth: 32, legend: LEGEND }).layers;
      shape.with(Body, { type: 'static' }).set(Solid, { type: 'dynamic', oneWay: true });
      const box = addBox(game, 100, 160);
      game.run(2);
      shape.set(Solid, { type: 'static' });
      box.set(Velocity, { y: -600 });
      game.run(90);
      expect(Math.abs(box.y - 86) < 0.05).toBe(passes);
    },
  );

  test('are exact after a restore at any tick', () => {
    const rows = [
      ' '.repeat(90),
      '   ---  '.repeat(12).slice(0, 90),
      '  /#L   '.repeat(12).slice(0, 90),
      '#'.repeat(90),
    ];
    const { game } = withMap(rows, (game, layer) => {
      for (let i = 0; i < 6; i++)
        (i % 2 ? addBox : addBall)(game, 100 + i * 400, -20).set(Velocity, { x: 900 - i * 300 });
      game.system('dig', () => {
        if (game.tick % 9 === 0) layer.set(game.random.int(0, 89), 3, 0);
        if (game.tick === 40) layer.shape.with(Body, { type: 'kinematic' });
        if (game.tick === 55) layer.shape.without(Body);
        if (game.tick === 70) layer.shape.move(3, -2);
      });
    });
    const snapshots: ReturnType<Game['snapshot']>[] = [];
    const hashes: unknown[] = [];
    run(game, 80, () => void (snapshots.push(game.snapshot()), hashes.push(game.hash())));
    for (let tick = 0; tick < 76; tick++) {
      game.restore(snapshots[tick]);
      run(game, 3);
      expect(game.hash(), `from ${tick}`).toBe(hashes[tick + 3]);
    }
  });
});

test('a Body that falls through a Solid is warned of once, and a sensor is not', () => {
  const { game } = withMap(['.']);
  game.add.rect({ y: 100, width: 500, height: 50 }).with(Solid, { type: 'static' });
  addBox(game, 100, 90, { sensor: true });
  run(game, 5);
  expect(warningsOf(game)).toEqual([]);
  addBox(game, 200, 90);
  addBall(game, 300, 90);
  run(game, 30);
  expect(warningsOf(game)).toEqual([expect.stringContaining("with(Body, { type: 'static' })")]);
});
