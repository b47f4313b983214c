import { classicColors, math, vec3 } from 'escapement';
import fc from 'fast-check';
import { Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { cosSinDeg } from '../../src/math/trig.js';
import reference from '../reference/acm-random.json';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';

const bits = (value) => new BigInt64Array(Float64Array.of(value).buffer)[0];
const ulps = (a, b) => (Object.is(a, b) ? 0 : Math.abs(Number(bits(a) - bits(b))));

describe('math', () => {
  const random = seeded(1);
  const within = (size) => () => random.float(-size, size);
  const anySize = (low, high) => () => 10 ** random.float(low, high);
  const signed = (draw) => () => draw() * random.pick([1, -1]);
  const nearQuarter = () => (random.int(2000) * Math.PI) / 2;
  const angles = [[within(7)], [within(1e4)], [signed(anySize(-20, 300))], [nearQuarter]];
  const ratios = [[within(1)], [signed(anySize(-20, 0))], [() => 1 - anySize(-16, -1)()]];
  const CASES = {
    sin: angles,
    cos: angles,
    tan: angles,
    asin: ratios,
    acos: ratios,
    atan: [[within(3)], [signed(anySize(-300, 300))]],
    atan2: [
      [within(1000), within(1000)],
      [signed(anySize(-150, 150)), signed(anySize(-150, 150))],
    ],
    exp: [[within(2)], [within(745)]],
    log: [[anySize(-320, 308)], [() => random.float(0.5, 2)]],
    pow: [
      [anySize(-3, 3), within(20)],
      [within(30), () => random.int(40) - 20],
      [() => random.float(0.9, 1.1), within(5000)],
    ],
    hypot: [
      [within(1000), within(1000)],
      [anySize(-300, 300), anySize(-300, 300)],
      [within(9), within(9), within(9)],
    ],
  };

  test.each(Object.keys(CASES))('%s is within 2 ulp of Math', (name) => {
    for (const draws of CASES[name]) {
      const errors = range(20000)
        .map(() => draws.map((draw) => draw()))
        .map((args) => [ulps(math[name](...args), Math[name](...args)), args]);
      const [worst, args] = errors.reduce((a, b) => (b[0] > a[0] ? b : a));
      expect(worst, `${name}(${args})`).toBeLessThanOrEqual(2);
    }
  });

  test.each(Object.keys(CASES))('%s treats special values as Math does', (name) => {
    const special = [0, -0, 1, -1, 2, -2, 3, 0.5, -0.5, Infinity, -Infinity, NaN, 5e-324, 1.7e308];
    for (const a of special) {
      for (const b of CASES[name][0].length === 2 ? special : [0]) {
        const args = [a, b].slice(0, CASES[name][0].length);
        expect(ulps(math[name](...args), Math[name](...args)), `${name}(${args})`).toBeLessThanOrEqual(
          Number.isFinite(Math[name](...args)) && Math[name](...args) !== 0 ? 2 : 0,
        );
      }
    }
  });

  test('whole results are exact', () => {
    for (const n of range(23)) expect(math.pow(10, n)).toBe(Number(10n ** BigInt(n)));
    expect([math.pow(2, -1074), math.pow(81, 0.5), math.hypot(3, 4), math.log(1)]).toEqual([5e-324, 9, 5, 0]);
  });

  test('degrees are exact at multiples of 90', () => {
    for (const n of range(41)) {
      expect([math.cosDeg((n - 20) * 90), math.sinDeg((n - 20) * 90)]).toEqual(
        [
          [1, 0],
          [0, 1],
          [-1, 0],
          [0, -1],
        ][n % 4],
      );
    }
    expect(
      [
        [0, 1],
        [1, 0],
        [0, -1],
        [-1, 0],
      ].map(([y, x]) => math.atan2Deg(y, x)),
    ).toEqual([0, 90, 180, -90]);
    expect(blank().add.circle({ radius: 1 }).movePolar(10, 90)).toMatchObject({ x: 0, y: -10 });
  });

  test('the paired sine and cosine are the single ones', () => {
    const out = new Float64Array(2);
    for (const angle of [0, 90, 180, -90, ...range(500).map(within(1000))]) {
      cosSinDeg(Float64Array.of(angle), 0, out, 0);
      expect([...out]).toEqual([math.cosDeg(angle), math.sinDeg(angle)]);
      expectClose([...out], [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)], 1e-14);
    }
  });
});

describe('random', () => {
  const draw = (random, [method, ...args]) =>
    method === 'nextColor'
      ? [...Buffer.from(random.color().slice(1), 'hex')]
      : random[{ nextInt: 'int', nextDouble: 'float', nextBoolean: 'bool' }[method]](...args);

  test.each(reference.seeds)("gives ACM's sequences for seed $seed", ({ seed, sequences, mixed }) => {
    const { random } = blank();
    for (const { call, values } of sequences) {
      random.setSeed(seed);
      expect(values.map(() => draw(random, call))).toEqual(values);
    }
    random.setSeed(seed);
    expect(mixed.map(([call]) => [call, draw(random, call)])).toEqual(mixed);
  });

  test('small seeds start far apart', () => {
    expect(
      new Set(range(30).map((seed) => blank(undefined, { seed, capacity: 1 }).random.int(10))).size,
    ).toBeGreaterThan(7);
  });

  test('every order is about as likely in a shuffle', () => {
    const { random } = blank();
    const counts = {};
    for (const order of range(6000).map(() => random.shuffle([1, 2, 3]).join('')))
      counts[order] = (counts[order] ?? 0) + 1;
    expectClose(Object.values(counts), Array(6).fill(1000), 120);
  });

  test('bad ranges draw nothing', () => {
    const game = blank();
    const { random } = game;
    for (const bad of [
      () => random.int(0),
      () => random.int(1.5),
      () => random.int(3, 1),
      () => random.float(2),
      () => random.bool(2),
      () => random.pick([]),
    ])
      expectRefusal(game, bad, 'invalid-value');
  });
});

describe('vec3', () => {
  const vector = fc.record(
    Object.fromEntries(
      [...'xyz'].map((axis) => [axis, fc.integer({ min: -900, max: 900 }).map((n) => n / 7)]),
    ),
  );

  test('agrees with three.js', () => {
    const check = (a, b) => {
      const own = () => new Vector3().copy(a);
      for (const [ours, theirs] of Object.entries({
        add: 'add',
        subtract: 'sub',
        multiply: 'multiply',
        cross: 'cross',
        dot: 'dot',
        distance: 'distanceTo',
        distanceSquared: 'distanceToSquared',
        length: 'length',
        normalize: 'normalize',
      })) {
        expectClose(vec3[ours](a, b), own()[theirs](b), 1e-9, ours);
      }
      expectClose(
        [vec3.scale(a, 3), vec3.divide(a, 4), vec3.reduce([a, b, b], vec3.add)],
        [own().multiplyScalar(3), own().divideScalar(4), own().addScaledVector(b, 2)],
      );
    };
    fc.assert(fc.property(vector, vector, check), { seed: 1 });
  });

  test('compares, formats and draws', () => {
    expect([
      vec3.isZero(vec3.of()),
      vec3.equals(vec3.of(1), vec3.of(1.005), 0.01),
      vec3.equals(vec3.of(1), vec3.of(1.005)),
    ]).toEqual([true, true, false]);
    expect(vec3.format(vec3.random(blank().random, vec3.of(1, 2, 3), vec3.of(1, 2, 3)))).toBe('(1, 2, 3)');
    expect(vec3.collinear({ x: 0, y: 0 }, { x: 0.1, y: 0.2 }, { x: 0.3, y: 0.6 })).toBe(true);
    expect(vec3.collinear(vec3.of(), vec3.of(1, 1, 1), vec3.of(2, 2, 2.001))).toBe(false);
  });
});

describe('colours and fonts', () => {
  const game = blank();

  test.each([
    ['Dark Gray', '#a9a9a9'],
    ['LIGHT_BLUE', '#add8e6'],
    ['#F0a', '#ff00aa'],
    ['#11223380', '#11223380'],
    ['rgb(1, 2, 3)', '#010203'],
    ['rgba(100% 0% 0% / 50%)', '#ff000080'],
    ['hsl(210, 50%, 40%)', '#336699'],
    ['hsl(-0.5turn 100% 50%)', '#00ffff'],
    ['transparent', '#00000000'],
    [0xff8000, '#ff8000'],
    [[1, 0, 0.2, 1], '#ff0033'],
    [classicColors.orange, '#ffc800'],
  ])('%s reads back as %s', (fill, expected) =>
    expect(game.add.circle({ radius: 1, fill }).fill).toBe(expected),
  );

  test.each(['blurple', '#12', 'rgb(1, 2)', 'constructor', -1, 0.5, [[2, 0, 0, 1]], '', true])(
    '%s is refused',
    (fill) => expectRefusal(game, () => game.add.circle({ radius: 1, fill }), 'unknown-color'),
  );

  test.each([
    ['SansSerif-18', 'italic 18px sans-serif'],
    ['Monospaced-BOLD', 'bold 20px monospace'],
    ['*-plain-*', '20px serif'],
    ['sans-serif-bolditalic-9', 'italic bold 9px sans-serif'],
    ['Press Start 2P-*-8', 'italic 8px "Press Start 2P"'],
    ['700 12pt/2 "A B", serif', '700 16px "A B", serif'],
  ])('the font %s over "italic 20px serif" is %s', (font, expected) => {
    const label = game.add.label({ font: 'italic 20px serif' });
    label.font = font;
    expect(label.font).toBe(expected);
  });

  test.each(['', '0px serif', 'bold 12px', 'a; color: red', '9999px serif'])(
    'the font "%s" is refused',
    (font) => expectRefusal(game, () => game.add.label({ font }), 'invalid-value'),
  );
});
