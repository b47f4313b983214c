// Walkers that change size on ledges, or pass gaps, among tiles and among a rect for each tile.
import { createGame, Gravity, Solid, Velocity, Walker } from 'escapement';
import { tiles } from 'escapement/tiles';
import { describe, expect, test } from 'vitest';
import { expectClose, range, underRules } from '../../support/index.js';
import { track } from '../../support/walkers.js';
import { addShapes, addTiles } from './twin-levels.js';

const EMPTY = { name: 'level', plugins: [tiles()], setup() {} };

describe.each([
  ['tiles', addTiles],
  ['rects', addShapes],
])('among %s', (kind, addLevel) => {
  function start(rows, { rules = 3, drift } = {}) {
    const game =
      rules === 3 ? createGame(EMPTY, { capacity: 256 }) : underRules(rules, EMPTY, { capacity: 256 });
    const level = addLevel(game, rows);
    for (const shape of drift ? level : []) shape.set(Solid, { type: 'kinematic' }).with(Velocity, drift);
    return { game, origin: level[0] };
  }
  const LEDGE = ['#', '', '', '', '------'];
  const addBox = (game, options) => game.add.rect({ x: 34, y: 50, width: 12, height: 14, ...options });

  test.each([0, 0.5, 1].flatMap((share) => [1, 3].map((thick) => [share, thick])))(
    'a walker with its anchor at %d that outgrows a tunnel with walls %d thick is crushed, until it shrinks',
    (share, thick) => {
      const wall = range(thick).map(() => '#'.repeat(14));
      const roof = thick * 16;
      for (const [height, x] of [18, 22, 26, 32, 44].flatMap((each) => [100, 107].map((at) => [each, at]))) {
        const { game } = start([...wall, '', ...wall]);
        const hero = addBox(game, { x, y: roof + 4 + 12 * share, height: 12, anchor: [0.5, share] }).with(
          Walker,
        );
        game.run(5);
        hero.height = height;
        game.run(30);
        const what = `${height} high at ${x}`;
        // Over halfway into a rect, the way out is through its far side.
        if (kind === 'rects' && height > 22) continue;
        expect([hero.top < roof + 8, hero.bottom > roof + 8, hero.get(Walker).crushed], what).toEqual([
          true,
          true,
          true,
        ]);
        hero.height = 12;
        game.run(30);
        expect([Math.round(hero.bottom), hero.get(Walker).crushed], what).toEqual([roof + 16, false]);
      }
    },
  );

  test.each([
    ['0.5 higher', (hero) => (hero.height += 0.5)],
    ['18 higher', (hero) => (hero.height += 18)],
    ['scaled', (hero) => (hero.scaleY = 1.5)],
    ['turned', (hero) => (hero.angle = -30)],
  ])('a walker or a plain solid that is made %s stays on a ledge', (_, change) => {
    for (const drift of [undefined, { x: 20, y: -30 }]) {
      const { game, origin } = start(LEDGE, { drift });
      const bodies = [addBox(game).with(Walker), addBox(game, { x: 66 }).with(Solid).with(Gravity)];
      game.run(5);
      bodies.forEach(change);
      game.run(15);
      expectClose(
        bodies.map((one) => one.bottom - origin.y),
        [64, 64],
        1e-3,
      );
    }
  });

  test('under rules 2 only a rect holds a walker that grows', () => {
    const { game } = start(LEDGE, { rules: 2 });
    const hero = addBox(game).with(Walker);
    game.run(5);
    hero.height += 0.5;
    game.run(15);
    expect(hero.get(Walker).grounded).toBe(kind === 'rects');
  });

  test('a walker whose frames differ in height lands on a ledge, stays there, and can drop', () => {
    for (const y of range(8)) {
      const { game } = start(LEDGE);
      const hero = addBox(game, { y: y * 3 }).with(Walker);
      game.system('animate', () => void (hero.height = [14, 18, 15][game.tick % 3]));
      expectClose(Math.max(...track(game, 40, () => hero.bottom)), 64, 1e-3);
      hero.set(Walker, { drop: true });
      game.run(20);
      expect(hero.bottom).toBeGreaterThan(70);
    }
  });

  test('a walker that grows wider stays on a sloping ledge', () => {
    const { game } = start(['#', '', '', '   r', '  r', ' r']);
    const hero = addBox(game, { x: 30, y: 40 }).with(Walker);
    game.run(20);
    hero.width += 3;
    game.run(20);
    expectClose(hero.right + hero.bottom, 112, 1e-3);
  });

  test('a change of size lifts no walker onto a ledge that it is inside', () => {
    const { game } = start(['#', '', '', '------', '------']);
    const hero = addBox(game, { y: 34, height: 30 }).with(Walker);
    for (const height of [40, 30, 33]) {
      game.run(20);
      hero.height = height;
      game.run(20);
      expectClose(hero.bottom, 64, 1e-3);
    }
  });

  test('a walker that shrinks on a floor jumps, though it also asks to drop', () => {
    const { game } = start(['#', '', '', '', '#####-']);
    const hero = addBox(game).with(Walker);
    game.run(5);
    hero.set(Walker, { drop: true, jump: 300 }).height = 12;
    game.run(1);
    expect(hero.get(Walker).jumped).toBe(true);
  });

  /** In how many of 10 tries, each from a little farther back, a walker ends with `entered` true. */
  function entries(rows, from, steer, entered, { gravity = 1, ...options } = {}) {
    const { game, origin } = start(rows, options);
    const hero = addBox(game).with(Walker).set(Gravity, { scale: gravity });
    game.system('steer', () => hero.set(Velocity, steer));
    return range(10).filter((i) => {
      const { x, y, ...size } = from(i * 1.37);
      Object.assign(hero, size)
        .teleport(origin.x + x, origin.y + y)
        .set(Velocity, { x: 0, y: 0 });
      return track(game, 30, () => entered(hero.x - origin.x, hero.y - origin.y)).includes(true);
    }).length;
  }
  const WALL = range(12).map((row) => (row === 0 ? '#  ###' : row === 6 ? '     #' : '   ###'));
  const inWall = (x) => x > 40;
  const above = (size) => (back) => ({ x: 36, y: 50 - back, ...size });

  test.each([
    ['falls', above(), { x: 100 }],
    ['falls, pressing lightly', above(), { x: 40 }],
    ['falls fast', above(), { x: 100, y: 1500 }],
    ['only just fits', above({ height: 16 }), { x: 100 }],
    ['rises', (back) => ({ x: 36, y: 140 + back }), { x: 100, y: -400 }],
    ['is seen from above', above(), { x: 100, y: 400 }, { gravity: 0 }],
    ['meets a wall that rises', above(), { x: 100 }, { drift: { y: -120 } }],
  ])('a walker enters a niche if it %s', (_, from, steer, options) => {
    expect(entries(WALL, from, steer, inWall, options)).toBe(10);
  });

  test('a walker that presses at 45 degrees does not catch between two rows', () => {
    const { game } = start(range(8).map((row) => (row % 2 ? '#  ##' : '#  #')));
    const hero = addBox(game, { x: 36, y: 2 }).with(Walker).set(Gravity, { scale: 0 });
    for (const y of [120, -120]) {
      game.system(`steer ${y}`, () => hero.set(Velocity, { x: 120, y }));
      game.run(40);
      expectClose([hero.x, hero.y], [36, y > 0 ? 82 : 2], 1e-3);
    }
  });

  test('it passes a niche that is too low, or that it does not press towards, and under rules 2 often any', () => {
    expect(entries(WALL, above({ height: 16.1 }), { x: 100 }, inWall)).toBe(0);
    expect(entries(WALL, above(), { x: 0 }, inWall)).toBe(0);
    expect(entries(WALL, above(), { x: 100 }, inWall, { rules: 2 })).toBeLessThan(7);
  });

  test.each([
    ['a floor', '#', 18, { x: -400 }],
    ['a row of ledges', '-', 18, { x: -400 }],
    ['a wall below, seen from above', '#', 18, { x: -400, y: 100 }, 0],
    ['a ceiling', '#', 48, { x: -400, y: -100 }],
  ])('a walker finds a gap in %s', (_, key, y, steer, gravity) => {
    const rows = ['#', '', 'xxxx xxxxx'.replaceAll('x', key)];
    const from = (back) => ({ x: 120 + back, y, width: 14 });
    const inGap = (x, top) => x > 0 && Math.abs(top - y) > 4;
    expect(entries(rows, from, steer, inGap, { gravity })).toBe(10);
  });
});
