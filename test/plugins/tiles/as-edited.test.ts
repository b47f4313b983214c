// A map means what its editor shows: the shapes of tile objects, the order of isometric ones, and parallax.
import { Collider, Solid, vec2, Velocity, Walker } from 'escapement';
import { Body, physics } from 'escapement/physics';
import { describe, expect, test } from 'vitest';
import { range, seeded, underRules } from '../../support/index.js';
import { layer, open, SET, tmx } from './tiled-files.js';

const objects = (body: string, fields = '') => `<objectgroup ${fields}>${body}</objectgroup>`;

describe('a tile object', () => {
  /** Tile 1 has these boxes, of which the second reaches past its picture, and turns into tile 2 and back. */
  const BOXES = [
    [2, 10, 4, 6],
    [12, -3, 7, 5],
  ];
  const TREES = SET.replace(
    '</tileset>',
    `<tile id="0">${objects(BOXES.map(([x, y, w, h]) => `<object x="${x}" y="${y}" width="${w}" height="${h}"/>`).join(''))}
    <animation><frame tileid="0" duration="50"/><frame tileid="1" duration="50"/></animation></tile></tileset>`,
  );
  /** At ten times its size, with its trunk from 120, 200 to 160, 260. */
  const TREE = tmx(TREES + objects('<object gid="1" x="100" y="260" width="160" height="160"/>'));

  test('collides as its shapes, however it is flipped, stretched, turned and animated', async () => {
    const random = seeded(1);
    const cases = range(16).map((i) => ({
      flips: i % 4,
      x: 200 * i,
      width: random.float(16, 56),
      height: random.float(16, 56),
      rotation: i < 4 ? 0 : random.float(0, 360),
    }));
    const written = cases.map(
      ({ flips, x, width, height, rotation }) =>
        `<object gid="${flips * 2 ** 30 + 1}" x="${x}" y="0" width="${width}" height="${height}" rotation="${rotation}"/>`,
    );
    const { game, map } = await open(tmx(TREES + objects(written.join(''))));
    for (const { shape } of map.objects) shape.with(Collider);
    const [found, expected] = [[], []];
    for (const { flips, x, width, height, rotation } of cases) {
      game.run(2);
      for (let u = -4.5; u < 21; u++)
        for (let v = -4.5; v < 21; v += 2) {
          // As Tiled draws it: flipped, stretched, and turned clockwise about its bottom left.
          const own = {
            x: ((flips & 2 ? 16 - u : u) * width) / 16,
            y: ((flips & 1 ? -v : v - 16) * height) / 16,
          };
          const point = vec2.add({ x, y: 0 }, vec2.rotate(own, -rotation));
          found.push(game.nearest(point.x, point.y, { within: 0.01 }) !== null);
          expected.push(
            BOXES.some(([left, top, w, h]) => u > left && u < left + w && v > top && v < top + h),
          );
        }
    }
    expect(found.join()).toBe(expected.join());
  });

  test('stops a walker at its trunk, or under rules 2 at its picture, and is picked by its picture', async () => {
    const { definition, latest } = await open(TREE);
    const stops = [3, 2].map((rules) => {
      const game = underRules(rules, definition, { capacity: 64 });
      const tree = latest().objects[0].shape.with(Solid, { type: 'static' });
      game.add.rect({ x: 0, y: 260, width: 400, height: 20 }).with(Solid, { type: 'static' });
      const hero = game.add.rect({ x: 50, y: 240, width: 20, height: 20 }).with(Walker);
      game.system('walk', () => void hero.set(Velocity, { x: 200 }));
      game.run(30);
      expect(game.getElementAt(180, 150)).toBe(tree);
      return Math.round(hero.x + 20);
    });
    expect(stops).toEqual([120, 100]);
  });

  test.each([
    ['a solid', (tree) => tree.with(Solid, { type: 'static' }), (box) => box.with(Walker)],
    ['a body', (tree) => tree.with(Body, { type: 'static' }), (box) => box.with(Body)],
  ])('as %s holds a box until it is flipped, also after a restore', async (_, harden, drop) => {
    const { game, map } = await open(TREE, {}, { plugins: [physics()] });
    const tree = harden(map.objects[0].shape);
    const box = drop(game.add.rect({ x: 130, y: 170, width: 20, height: 20 }));
    game.run(150);
    expect(box.y).toBeCloseTo(180, 0);
    const snapshot = game.snapshot();
    const hashes = range(2).map(() => {
      tree.flipX = true;
      game.run(40);
      expect(box.y).toBeGreaterThan(220);
      const hash = game.hash();
      game.restore(snapshot);
      return hash;
    });
    expect(hashes[1]).toBe(hashes[0]);
  });
});

describe('the order of objects', () => {
  const TWO = '<object name="a" gid="1" x="96" y="64"/><object name="b" gid="1" x="64" y="66"/>';

  test.each([
    ['isometric', 'topdown', 'ba', 'ab'],
    ['isometric', 'index', 'ab', 'ab'],
    ['staggered', 'topdown', 'ab', 'ab'],
    ['hexagonal', 'topdown', 'ab', 'ab'],
  ])(
    'on a map that is %s, drawn %s, is %s, and under rules 2 %s',
    async (orientation, order, ...expected) => {
      const { definition, latest } = await open(
        tmx(SET + objects(TWO, `draworder="${order}"`), { orientation, tileheight: 8 }),
      );
      const names = [3, 2].map((rules) => {
        const game = underRules(rules, definition, { capacity: 64 });
        const [back, front] = latest().objects;
        front.shape.moveTo(back.x, back.y);
        expect(game.getElementAt(back.center.x, back.center.y)).toBe(front.shape);
        return back.name + front.name;
      });
      expect(names).toEqual(expected);
    },
  );

  test.each(['odd', 'even'])(
    'in a group has each of the %s columns at its own bottom edge',
    async (staggerindex) => {
      const { game, map } = await open(
        tmx(SET + layer('1,1,1,1,1,1'), { orientation: 'staggered', staggeraxis: 'x', staggerindex }),
      );
      const [ground] = map.layers;
      ground.sortInto(game.add.group());
      for (const i of range(6)) {
        const { x, y } = ground.toWorld(i % 3, Math.floor(i / 3));
        expect(game.getElementAt(x, y, { deep: true }).y).toBe(y + 8);
      }
    },
  );
});

describe('parallax', () => {
  const FAR = 'offsetx="100" offsety="100" parallaxx="0.5" parallaxy="0.5"';
  const LAYERS = {
    tiles: layer('1,0,0,0,0,0'),
    image: '<imagelayer><image source="land.png"/></imagelayer>',
    objects: objects('<object gid="1" x="0" y="16"/>'),
  };
  const hasCornerAt = (game, x: number, y: number) =>
    [
      [1, 1],
      [-1, 1],
      [1, -1],
    ]
      .map(([dx, dy]) => game.getElementAt(x + dx, y + dy) !== null)
      .join() === 'true,false,false';

  test.each(Object.entries(LAYERS))(
    "of %s counts from the view's centre, but not under rules 2",
    async (_, body) => {
      const { game, definition } = await open(tmx(`${SET}<group ${FAR}>${body}</group>`));
      expect(hasCornerAt(game, 300, 250)).toBe(true);
      expect(hasCornerAt(underRules(2, definition, { capacity: 64 }), 100, 100)).toBe(true);
    },
  );

  test.each([false, true])(
    'is nil when the view is on the origin, at any zoom (in a group: %s)',
    async (sorted) => {
      const { game, map, warnings } = await open(
        tmx(`${SET}<group ${FAR}>${LAYERS.tiles}</group>`, { parallaxoriginx: 60, parallaxoriginy: -20 }),
      );
      if (sorted) map.layers[0].sortInto(game.add.group({ parallax: 0.25 }));
      Object.assign(game.camera, { x: 60, y: -20, zoom: 2 });
      expect([hasCornerAt(game, 100, 100), warnings]).toEqual([true, []]);
      Object.assign(game.camera, { x: 160, y: 20 });
      expect(hasCornerAt(game, 150, 120)).toBe(true);
    },
  );

  test("counts from the editor's origin in an infinite map", async () => {
    const chunk = '<chunk x="-16" y="-16" width="1" height="1">1</chunk>';
    const { game } = await open(tmx(`${SET}<group ${FAR}>${layer(chunk)}</group>`, { infinite: 1 }));
    Object.assign(game.camera, { x: 256, y: 256 });
    expect(hasCornerAt(game, 100, 100)).toBe(true);
  });
});
