import { createGame, Emitter, playReplay, verifyGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { ASSETS, blank, expectClose, expectRefusal } from '../support/index.js';

const SUNSET = { colors: ['gold', 'tomato'] };
const BOX = { width: 100, height: 60 };

describe('gradient', () => {
  test('reads back as given, frozen and apart from the object that was passed', () => {
    const given = {
      type: 'radial',
      colors: ['gold', 0x102030, '#ff000080'],
      stops: [0, 0.2, 1],
      center: [0, 1],
    };
    const shape = blank().add.oval({ ...BOX, gradient: given });
    given.stops[1] = 0.9;
    expect(shape.gradient).toEqual({
      ...given,
      colors: ['#ffd700', '#102030', '#ff000080'],
      stops: [0, 0.2, 1],
    });
    expect(() => shape.gradient.colors.push('red')).toThrow(TypeError);
    shape.gradient = { ...shape.gradient, radius: 2 };
    expect(shape.gradient.radius).toBe(2);
  });

  test('takes the place of the default paint, and leaves the fill its own', () => {
    const { add } = blank();
    const [rect, label] = [add.rect({ ...BOX, gradient: SUNSET }), add.label({ gradient: SUNSET })];
    expect([rect.fill, rect.stroke, label.fill]).toEqual([null, null, null]);
    expect(add.rect({ ...BOX, gradient: null }).stroke).toBe('#000000');
    rect.fill = 'red';
    expect([rect.fill, rect.gradient.colors.length]).toEqual(['#ff0000', 2]);
    rect.gradient = null;
    expect([rect.fill, rect.gradient]).toEqual(['#ff0000', null]);
  });

  test('makes an arc a pie, just as a fill does', () => {
    const game = blank();
    const options = { width: 100, height: 100, startAngle: 20, sweepAngle: 50 };
    const probe = game.add.circle({ x: 65, y: 35, radius: 2, visible: false });
    const look = (arc) => [
      arc.bounds,
      arc.contains(65, 35),
      arc.overlaps(probe),
      game.getElementsAt(65, 35).includes(arc),
    ];
    const [pie, open, arc] = [{ fill: 'red' }, {}, {}].map((paint) => game.add.arc({ ...options, ...paint }));
    expect(look(pie).slice(1)).toEqual([true, true, true]);
    expect(look(arc).slice(1)).toEqual([false, false, false]);
    Object.assign(arc, { gradient: SUNSET, fill: null });
    expect(look(arc)).toEqual(look(pie));
    arc.gradient = null;
    expect(look(arc)).toEqual(look(open));
  });

  test.each([
    ['gold', 'invalid-value', /the gradient must be an object/],
    [{}, 'invalid-value', /gradient.colors/],
    [{ colors: ['red'] }, 'invalid-value', /two or more/],
    [{ colors: ['red', 'reddish'] }, 'unknown-color', /reddish/],
    [{ colors: Array(2) }, 'unknown-color', /undefined/],
    [{ colors: Array(65).fill('red') }, 'limit', /65 colours/],
    [{ ...SUNSET, type: 'conic' }, 'invalid-value', /gradient.type/],
    [{ ...SUNSET, angle: NaN }, 'invalid-value', /gradient.angle/],
    [{ ...SUNSET, radius: 1 }, 'unknown-option', /radius/],
    [{ ...SUNSET, stops: [0] }, 'invalid-value', /one for each colour/],
    [{ ...SUNSET, stops: [0.6, 0.5] }, 'invalid-value', /stops\[1\] must be from 0.6 to 1/],
    [{ ...SUNSET, stops: [-1, 1] }, 'invalid-value', /stops\[0\]/],
    [{ ...SUNSET, type: 'radial', angle: 0 }, 'unknown-option', /angle/],
    [{ ...SUNSET, type: 'radial', radius: 0 }, 'invalid-value', /gradient.radius/],
    [{ ...SUNSET, type: 'radial', center: { x: 0, y: 0 } }, 'invalid-value', /gradient.center/],
  ])('refuses %j', (gradient, code, message) => {
    const game = blank();
    const shape = game.add.rect({ ...BOX, gradient: SUNSET });
    expectRefusal(game, () => game.add.circle({ radius: 1, gradient }), code, message);
    expectRefusal(game, () => (shape.gradient = gradient), code, message);
  });

  test('is refused by shapes that have no fill to replace', () => {
    const game = blank();
    for (const [kind, options] of Object.entries({
      line: { x0: 0, y0: 0, x1: 1, y1: 1 },
      pen: {},
      image: { source: 'dot' },
      group: {},
    })) {
      const shape = game.add[kind]({ ...options, gradient: null });
      expectRefusal(game, () => game.add[kind]({ ...options, gradient: SUNSET }), 'invalid-value', /no fill/);
      expectRefusal(game, () => (shape.gradient = SUNSET), 'invalid-value', new RegExp(kind));
    }
  });
});

describe('clip', () => {
  const scene = () => {
    const game = blank();
    const child = game.add.rect({ x: -500, y: -500, width: 1000, height: 1000 });
    const group = game.add.group({ x: 200, y: 200, clip: { x: 10, y: 20, ...BOX } }).add(child);
    const found = (...points) => points.map(([x, y]) => game.getElementAt(x, y, { deep: true }) === child);
    return { game, child, group, found };
  };

  test('keeps picks and contains inside it, and leaves bounds and overlaps whole', () => {
    const { game, group, found } = scene();
    expect(group.clip).toEqual({ x: 10, y: 20, ...BOX });
    expect(found([211, 221], [309, 279], [209, 250], [250, 281])).toEqual([true, true, false, false]);
    expect([group.contains(211, 221), group.contains(209, 221)]).toEqual([true, false]);
    expect(game.getElementsAt(0, 0, { includeHidden: true })).toEqual([]);
    expect([group.bounds.width, group.overlaps(game.add.circle({ radius: 1 }))]).toEqual([1000, true]);
    group.clip = { ...group.clip, corner: 999 };
    expect(found([212, 222], [212, 250], [240, 221])).toEqual([false, true, true]);
    group.clip = { width: 0, height: 60 };
    expect(found([200, 210])).toEqual([false]);
    group.clip = null;
    expect([group.clip, ...found([50, 50])]).toEqual([null, true]);
  });

  test('turns, scales and nests', () => {
    const { game, group, found } = scene();
    Object.assign(group, { angle: 90, scaleX: 2 });
    expect(found([221, 179], [279, -19], [250, 181], [281, 100])).toEqual([true, true, false, false]);
    game.add.group({ clip: { width: 250, height: 999 } }).add(group);
    expect(found([249, 100], [251, 100], [219, 100])).toEqual([true, false, false]);
  });

  test("stays with its group when a child's parallax differs, and on the fixed layer", () => {
    const { game, group, child, found } = scene();
    child.parallax = 0.5;
    game.camera.x += 80;
    expect(found([211, 250], [309, 250], [209, 250], [311, 250])).toEqual([true, true, false, false]);
    group.fixed = true;
    expect(found([291, 250], [289, 250])).toEqual([true, false]);
  });

  test('lets the pointer through to what lies behind the hidden part of a child', () => {
    const { game, child } = scene();
    const heard = [];
    game.add
      .rect({ width: 800, height: 600 })
      .sendToBack()
      .on('pointerdown', () => void heard.push('back'));
    child.on('pointerdown', () => void heard.push('child'));
    for (const x of [250, 150]) {
      for (const type of ['pointerdown', 'pointerup']) game.input.push({ type, x, y: 250 });
      game.run(1);
    }
    expect(heard).toEqual(['child', 'back']);
  });

  test.each([
    [true, 'invalid-value', /the clip must be an object/],
    [{ width: 1 }, 'invalid-value', /clip.height/],
    [{ ...BOX, width: -1 }, 'invalid-value', /clip.width/],
    [{ ...BOX, x: Infinity }, 'invalid-value', /clip.x/],
    [{ ...BOX, corner: -1 }, 'invalid-value', /clip.corner/],
    [{ ...BOX, radius: 1 }, 'unknown-option', /radius/],
  ])('refuses %j', (clip, code, message) => {
    const { game, group } = scene();
    expectRefusal(game, () => game.add.group({ clip }), code, message);
    expectRefusal(game, () => (group.clip = clip), code, message);
  });
});

describe('slice and repeat', () => {
  test('have their defaults, and a tile keeps its proportions until both sides are given', () => {
    const image = blank().add.image({ source: 'sheet', ...BOX });
    const look = () => [
      image.slice,
      image.repeat,
      image.tileWidth,
      image.tileHeight,
      image.tileX,
      image.tileY,
    ];
    expect(look()).toEqual([null, false, 16, 16, 0, 0]);
    Object.assign(image, { slice: 8, repeat: true, tileHeight: 40, tileY: -3 });
    expect(look()).toEqual([{ left: 8, top: 8, right: 8, bottom: 8 }, true, 40, 40, 0, -3]);
    Object.assign(image, { slice: { left: 2, right: 3 }, tileWidth: 5 });
    expect(look()).toEqual([{ left: 2, top: 0, right: 3, bottom: 0 }, true, 5, 40, 0, -3]);
  });

  test('can be tweened', () => {
    const game = blank();
    const image = game.add.image({ source: 'sheet', ...BOX, repeat: true, tileX: 10 });
    game.tween(image, { tileX: 110, tileWidth: 32 }, { duration: 1000 });
    game.run(30);
    expectClose([image.tileX, image.tileWidth, image.tileHeight], [60, 24, 24]);
  });

  test('take an image of unknown size on trust', () => {
    expect(blank().add.image({ source: 'dot', slice: 40 }).slice.top).toBe(40);
  });

  test.each([
    ['slice', -1, 'invalid-value', /slice must be zero or more/],
    ['slice', [1, 2], 'invalid-value', /slice/],
    ['slice', { top: NaN }, 'invalid-value', /slice.top/],
    ['slice', { middle: 1 }, 'unknown-option', /middle/],
    ['slice', { left: 9, right: 8 }, 'invalid-value', /left plus right must be from 0 to 16/],
    ['repeat', 'x', 'invalid-value', /true or false/],
    ['tileWidth', 0, 'invalid-value', /more than zero/],
    ['tileHeight', -1, 'invalid-value', /more than zero/],
    ['tileX', NaN, 'invalid-value', /tileX/],
    ['tileY', '1', 'invalid-value', /tileY/],
    ['blend', 'screen', 'invalid-value', /"normal", "add", "multiply"/],
  ])('refuse a %s of %j', (key, value, code, message) => {
    const game = blank();
    const image = game.add.image({ source: 'sheet' });
    expectRefusal(game, () => game.add.image({ source: 'sheet', [key]: value }), code, message);
    expectRefusal(game, () => (image[key] = value), code, message);
  });
});

test('add.particles takes a blend', () => {
  const game = blank();
  const puff = game.add.particles({ x: 0, y: 0, blend: 'add', size: 3 });
  expect([puff.blend, puff.get(Emitter).size]).toEqual(['add', 3]);
  expectRefusal(
    game,
    () => game.add.particles({ x: 0, y: 0, blend: 1 }),
    'invalid-value',
    /add.particles: blend/,
  );
});

describe('as state', () => {
  /** The index of a shape in `cast`, a property, its default, and two other values. */
  const CASES = [
    [0, 'gradient', null, SUNSET, { ...SUNSET, angle: 1 }],
    [0, 'blend', 'normal', 'add', 'multiply'],
    [1, 'clip', null, BOX, { ...BOX, corner: 1 }],
    [2, 'slice', null, 1, 2],
    [2, 'repeat', false, true],
    [2, 'tileX', 0, 1, 2],
    [2, 'tileWidth', 16, 3, 4],
  ];
  const cast = ({ add }) => [add.rect({ ...BOX, fill: 'red' }), add.group(), add.image({ source: 'sheet' })];

  test.each(CASES.slice(0, 4))(
    'the hash sees shape %d change its %s, and go back',
    (index, key, plain, ...others) => {
      const game = blank();
      const shape = cast(game)[index];
      const start = game.hash();
      const hashes = [...others, plain].map((value) => ((shape[key] = value), game.hash()));
      expect([new Set(hashes).size, hashes[2]]).toEqual([3, start]);
    },
  );

  test("a shape in a removed one's place has none of its paint, and a dead handle is refused", () => {
    const game = blank();
    const old = cast(game);
    for (const [index, key, , value] of CASES) old[index][key] = value;
    for (const shape of [...old].reverse()) shape.remove();
    const fresh = cast(game);
    expect(fresh.map(({ id }) => id)).toEqual(old.map(({ id }) => id));
    for (const [index, key, plain] of CASES) {
      expect(fresh[index][key], key).toBe(plain);
      expectRefusal(game, () => old[index][key], 'dead-handle');
      expectRefusal(game, () => (old[index][key] = plain), 'dead-handle');
    }
  });

  test('it all seeks, restores, replays and verifies', () => {
    const setup = (game) => {
      const shapes = cast(game);
      game.system('change', () => {
        const [index, key, ...values] = game.random.pick(CASES);
        shapes[index][key] = game.random.pick(values);
      });
    };
    const definition = { name: 'paint', assets: ASSETS, setup };
    const look = (game) => [game.hash(), CASES.map(([index, key]) => game.shapes()[index][key])];
    const game = createGame(definition, { seed: 3, history: true });
    const seen = [look(game)];
    while (game.tick < 200) seen.push(look((game.run(1), game)));
    expect(new Set(seen.map(([, values]) => JSON.stringify(values))).size).toBeGreaterThan(50);
    expect(look(playReplay(definition, game.exportReplay()))).toEqual(seen[200]);
    for (const tick of [0, 133, 7, 200, 61]) expect(look((game.seek(tick), game))).toEqual(seen[tick]);
    const snapshot = game.snapshot();
    game.run(30);
    game.restore(snapshot);
    expect(look(game)).toEqual(seen[61]);
    expect(verifyGame(definition).ok).toBe(true);
  });
});
