import { describe, expect, it } from 'vitest';
import { Collider, createGame, defineGame, Gravity, Solid, Velocity, Walker } from 'escapement';
import type { Game, Shape } from 'escapement';
import { tiles } from 'escapement/tiles';
import type { CreateOptions } from 'escapement/tiles';

const LEGEND = {
  '#': { solid: true },
  '-': { oneWay: true },
  '/': { points: [0, 16, 16, 0, 16, 16] },
  '\\': { points: [0, 16, 16, 0, 16, 16], flipX: true },
  a: { points: [0, 16, 16, 8, 16, 16] },
  b: { points: [0, 16, 0, 8, 16, 0, 16, 16] },
  o: { class: 'coin' },
};

function level(rows: string[], options: Partial<CreateOptions> = {}) {
  const plugin = tiles();
  const game: Game = createGame(defineGame({ name: 'level', plugins: [plugin], setup() {} }), {
    capacity: 1024,
  });
  const [layer] = game.use(plugin).create({ rows, tileWidth: 16, legend: LEGEND, ...options }).layers;
  return { game, layer, add: game.use(plugin).create };
}

/** Each is 12 across, and placed by its middle. */
const BODIES: Record<string, (game: Game, x: number, y: number) => Shape> = {
  box: (game, x, y) =>
    game.add.rect({ x, y, width: 12, height: 12, anchor: 'center' }).with(Solid).with(Gravity),
  ball: (game, x, y) => game.add.circle({ x, y, radius: 6 }).with(Solid).with(Gravity),
  walker: (game, x, y) => game.add.rect({ x, y, width: 12, height: 12, anchor: 'center' }).with(Walker),
  'round walker': (game, x, y) => game.add.circle({ x, y, radius: 6 }).with(Walker),
};

describe.each(Object.entries(BODIES))('a %s', (name, make) => {
  it('crosses walls and ledges that lie flush in one contact, and stays down in the corner', () => {
    const { game, layer } = level([
      '                #',
      '                #',
      '###--#-##---#####',
      '#  #  ###  #   ##',
    ]);
    const body = make(game, 8, 26);
    const events: string[] = [];
    game.onCollision(body, layer.shape, {
      begin: () => void events.push('begin'),
      end: () => void events.push('end'),
    });
    for (let tick = 1; tick <= 200; tick++) {
      body.set(Velocity, { x: 120 });
      game.run(1);
      expect(body.x).toBeCloseTo(Math.min(8 + 2 * tick, 250), 3);
      expect(body.y).toBeCloseTo(26, 3);
      expect(body.get(Solid).grounded).toBe(true);
    }
    expect(events).toEqual(['begin']);
  });

  it('crosses from one map to a plain solid and to another map', () => {
    const { game, add } = level(['', '####']);
    add({ rows: ['', '####'], tileWidth: 16, legend: LEGEND, x: 64 });
    game.add.rect({ x: 128, y: 16, width: 64, height: 16 }).with(Solid, { type: 'static' });
    add({ rows: ['', '####'], tileWidth: 16, legend: LEGEND, x: 192 });
    const body = make(game, 8, 10);
    body.set(Velocity, { x: 137 });
    game.run(100);
    expect([body.x, body.y]).toEqual([expect.closeTo(8 + 13700 / 60, 3), expect.closeTo(10, 3)]);
  });

  it('falls freely down a wall that it presses on', () => {
    const { game } = level(Array.from({ length: 40 }, (_, row) => ' ' + '#'.repeat(1 + (row % 3))));
    const [body, free] = [make(game, 10, 8), make(game, -100, 8)];
    for (let tick = 0; tick < 60; tick++) {
      body.set(Velocity, { x: 200 });
      game.run(1);
      expect([body.x, body.y]).toEqual([expect.closeTo(10, 3), expect.closeTo(free.y, 3)]);
      expect(body.get(Solid).grounded).toBe(false);
    }
  });

  it('slides along a ceiling', () => {
    const { game } = level(['# ## #  ### # ##', '################']);
    const body = make(game, 8, 38);
    body.set(Gravity, { scale: -1 }).set(Velocity, { x: 130 });
    game.run(90);
    expect([body.x, body.y]).toEqual([expect.closeTo(203, 3), expect.closeTo(38, 3)]);
  });

  it.each([
    [
      ['         /', '        /#', '       /##', '      /###', '     /####', '    /#####'],
      [64, 96, 160, 0, 160, 96],
    ],
    [
      ['        ab', '      ab##', '    ab####', '  ab######', 'ab########'],
      [0, 80, 160, 0, 160, 80],
    ],
  ])('goes up and down a slope as on one triangle (%#)', (rows, points) => {
    for (const speed of [0, 60, 97, 180]) {
      const [tiled, plain] = [level(rows).game, level(['']).game];
      plain.add.polygon({ points }).with(Solid, { type: 'static' });
      const [a, b] = [tiled, plain].map((game) => make(game, speed ? 90 : 140, speed ? 20 : 0));
      for (let tick = 0; tick < 200 && b.x < 148 && b.x > 80; tick++) {
        for (const body of [a, b])
          body.set(
            Velocity,
            speed && body.get(Solid).grounded
              ? { x: speed }
              : name.includes('walker') && !speed
                ? { x: -50 }
                : {},
          );
        tiled.run(1);
        plain.run(1);
        expect([a.x, a.y]).toEqual([expect.closeTo(b.x, 2), expect.closeTo(b.y, 2)]);
      }
    }
  });

  it('jumps up through a ledge, lands on it, and is stopped at any speed', () => {
    const { game } = level(['', '', '---', '', '###']);
    const body = make(game, 24, 58);
    body.set(Velocity, { y: -320 });
    game.run(60);
    expect(body.y).toBeCloseTo(26, 3);
    body.teleport(24, -900).set(Velocity, { y: 90000 });
    game.run(2);
    expect(body.y).toBeCloseTo(26, 3);
  });

  it('falls in the tick in which its floor is dug, also from sleep, and a rewind brings that back', () => {
    const { game, layer } = level(['', '###']);
    const body = make(game, 24, 10);
    game.run(60);
    const before = game.snapshot();
    layer.set(1, 1, 0);
    game.run(1);
    expect(body.y).toBeGreaterThan(10.1);
    game.restore(before);
    game.run(5);
    expect(body.y).toBeCloseTo(10, 3);
  });

  it('is put out of a tile that is set on it, and out of deep rock', () => {
    const { game, layer } = level(['', '#####']);
    const body = make(game, 30, 10);
    game.run(2);
    layer.set(1, 0, 1);
    game.run(2);
    expect([body.x, body.y]).toEqual([expect.closeTo(38, 3), expect.closeTo(10, 3)]);
    const deep = level(Array(200).fill('#'.repeat(200))).game;
    const buried = make(deep, 1600, 1600);
    deep.run(120);
    expect([buried.x, buried.y]).toEqual([expect.closeTo(1600, 3), expect.closeTo(-6, 3)]);
  });

  it('rides a kinematic layer, on a wall and on a ledge', () => {
    const { game, layer } = level(['', '##--']);
    layer.shape.set(Solid, { type: 'kinematic' }).with(Velocity, { x: 30, y: -60 });
    const bodies = [make(game, 12, 10), make(game, 50, 10)];
    game.run(60);
    expect(bodies.map(({ x, y }) => [Math.round(x), Math.round(y)])).toEqual([
      [42, -50],
      [80, -50],
    ]);
  });
});

describe('walkers', () => {
  it('follow crests and valleys without leaving the ground', () => {
    const { game } = level(['', '     /\\   /#\\', '    /##\\ /###\\/\\', '####################']);
    const hero = BODIES.walker(game, 8, 42);
    for (let tick = 1; tick <= 140; tick++) {
      hero.set(Velocity, { x: 120 });
      game.run(1);
      expect(hero.x).toBeCloseTo(8 + 2 * tick, 3);
      expect(hero.get(Walker)).toMatchObject({ grounded: true, wall: 0 });
    }
  });

  it('drop through one ledge, and on a wall still jump', () => {
    const { game } = level(['', '---', '---', '###']);
    const hero = BODIES.walker(game, 24, 10);
    game.run(2);
    for (const y of [26, 42]) {
      hero.set(Walker, { drop: true });
      game.run(40);
      expect(hero.y).toBeCloseTo(y, 3);
    }
    hero.set(Walker, { drop: true, jump: 200 });
    game.run(1);
    expect(hero.get(Walker).jumped).toBe(true);
  });
});

describe('crates', () => {
  it('stack on a ledge, and are pushed along a floor up to a wall', () => {
    const { game } = level(['', '', '         #', '--########']);
    const stack = [42, 29, 16].map((y) => BODIES.box(game, 12, y));
    const [hero, crate] = [BODIES.walker(game, 50, 42), BODIES.box(game, 70, 42)];
    game.system('push', () => void hero.set(Velocity, { x: 100 }));
    game.run(200);
    expect(stack.map(({ y }) => y)).toEqual([42, 30, 18].map((y) => expect.closeTo(y, 2)));
    expect([hero.x, crate.x, crate.y]).toEqual([126, 138, 42].map((each) => expect.closeTo(each, 2)));
  });
});

describe('which tiles collide', () => {
  it('leaves a layer alone until it has a solid tile', () => {
    const { game, layer } = level(['o o']);
    expect(layer.shape.has(Collider)).toBe(false);
    layer.set(1, 0, 1);
    expect(layer.shape.get(Solid).type).toBe('static');
    expect(game.raycast(-5, 8, 60, 8)).toMatchObject({ shape: layer.shape, x: 16, normal: { x: -1, y: 0 } });
  });

  it('touches wherever there are tiles in a layer that is not solid', () => {
    const { game, layer } = level(['o   o']);
    const probe = game.add.circle({ x: 40, y: 8, radius: 4 }).with(Collider);
    expect(probe.overlaps(layer.shape)).toBe(false);
    layer.shape.with(Collider);
    game.run(1);
    expect(game.contacts.count).toBe(0);
    layer.set(2, 0, 7);
    expect(layer.shape.overlaps(probe)).toBe(true);
    game.run(1);
    expect(game.contacts.count).toBe(1);
  });

  it('takes names and functions', () => {
    const solidIn = (solid: CreateOptions['solid']) => {
      const { layer } = level(['#-/o'], { solid });
      return [0, 1, 2, 3].map((column) => layer.isSolid(column, 0));
    };
    expect(solidIn(undefined)).toEqual([true, false, true, false]);
    expect(solidIn(['tiles'])).toEqual([true, false, true, true]);
    expect(solidIn((tile, layer) => tile.class === 'coin' && layer === 'tiles')).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(solidIn(({ id }) => (id === 1 ? 'oneWay' : id === 2 || undefined))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(() => solidIn(['walls'])).toThrow(/"walls".*Use any of: tiles/);
    expect(() => solidIn([1] as never)).toThrow(/solid must be a list/);
    expect(() => solidIn((() => 1) as never)).toThrow(/what solid returns must be/);
  });

  it('heeds masks, and makes no contacts of strips or between layers', () => {
    const { game, layer, add } = level(['', '###']);
    add({ rows: ['', 'ooo'], tileWidth: 16, legend: LEGEND }).layers[0].shape.with(Collider, { layer: 2 });
    layer.sortInto(game.add.group());
    const [stays, falls] = [BODIES.box(game, 8, 10), BODIES.box(game, 30, 10)];
    stays.set(Collider, { mask: 1 });
    falls.set(Collider, { mask: 4 });
    game.run(20);
    expect([stays.y, game.contacts.count]).toEqual([10, 1]);
    expect(falls.y).toBeGreaterThan(40);
  });

  it('collides as part of a group, edits and all', () => {
    const { game, layer } = level(['o o']);
    const group = game.add.group().add(layer.shape).with(Collider);
    game.add.circle({ x: 24, y: 8, radius: 4 }).with(Collider);
    game.run(2);
    expect(game.contacts.count).toBe(0);
    layer.set(1, 0, 7);
    game.run(1);
    expect([game.contacts.count, game.raycast(-9, 8, 9, 8)?.shape]).toEqual([1, group]);
  });

  it('picks a tile by its outlines', () => {
    const { game, layer } = level(['/\\o']);
    const picked = [3, 13, 19, 29, 40].map((x) => game.getElementAt(x, 8) === layer.shape);
    expect(picked).toEqual([false, true, true, false, true]);
  });
});
