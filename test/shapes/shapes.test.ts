import { describe, expect, test } from 'vitest';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';
import { addRandomShape, distort, KINDS } from '../support/shapes.js';

test('a shape scales and then turns about its anchor', () => {
  const rect = blank().add.rect({
    x: 100,
    y: 100,
    width: 40,
    height: 20,
    anchor: [0.25, 1],
    angle: 90,
    scaleX: 2,
  });
  expect(rect.bounds).toEqual({ x: 80, y: 40, width: 20, height: 80 });
  expectClose([rect.toLocal(80, 120), rect.toParent(40, 20)], [0, 0, 100, 40]);
  Object.assign(rect, { right: 0, top: 0 });
  expect([rect.left, rect.bottom, rect.x, rect.y]).toEqual([-20, 80, 0, 60]);
});

test.each(KINDS.filter((kind) => kind !== 'line' && kind !== 'arc'))(
  'the bounds of a %s are the box round the points that it contains',
  (kind) => {
    const [game, random] = [blank(), seeded(3)];
    for (let n = 0; n < 6; n++) {
      const shape = distort(addRandomShape(game, random, kind, { x: 0, y: 0, size: 100 }), random);
      const { left, top, right, bottom } = shape;
      const inside = range(40000)
        .map(() => [random.float(left - 9, right + 9), random.float(top - 9, bottom + 9)])
        .filter(([x, y]) => shape.contains(x, y));
      const [xs, ys] = [0, 1].map((axis) => inside.map((point) => point[axis]));
      const gaps = [
        Math.min(...xs) - left,
        Math.min(...ys) - top,
        right - Math.max(...xs),
        bottom - Math.max(...ys),
      ];
      // Sampling seldom reaches the tip of a thin spike.
      expect(
        gaps.filter((gap) => gap < 0 || gap > (kind === 'polygon' || kind === 'group' ? 15 : 4)),
      ).toEqual([]);
    }
  },
);

test('round things are exact', () => {
  const { add } = blank();
  expect([
    add.circle({ radius: 50 }).contains(45, 45),
    add.rect({ width: 40, height: 40, corner: 20 }).contains(3, 3),
  ]).toEqual([false, false]);
  const line = add.line({ x0: 0, y0: 0, x1: 10, y1: 0 });
  expect([
    line.contains(5, 1.4),
    line.contains(5, 1.6),
    Object.assign(line, { lineWidth: 8 }).contains(5, 3.9),
  ]).toEqual([true, false, true]);
});

test("a line's ends can be set under any transform", () => {
  const line = blank().add.line({ x0: 1, y0: 2, x1: 30, y1: 40, anchor: 'center' });
  expectClose([line.start, line.end, line.x], [1, 2, 30, 40, 15.5]);
  line.rotate(70).scaleBy(2, -3).setStart(5, 6).setEnd(-7, 8);
  expectClose([line.start, line.end], [5, 6, -7, 8]);
});

test('degenerate shapes give no NaN', () => {
  const game = blank();
  const { add } = game;
  const flat = { width: 0, height: 0 };
  const all = [
    add.polygon(),
    add.polygon({ points: [0, 0, 5, 5, 9, 9] }),
    add.rect({ ...flat, corner: 4 }),
    add.oval(flat),
    add.arc({ ...flat, sweepAngle: 0 }),
    add.circle({ radius: 0 }),
  ];
  all.push(
    add.line({ x0: 0, y0: 0, x1: 0, y1: 0 }),
    add.label(),
    add.pen(),
    add.group({ anchor: 'center' }),
    add.polygon().recenter().addArc(0, 0, 0, 90),
  );
  for (const scale of [-1, 0]) {
    for (const shape of all) {
      shape.scaleBy(scale, 1).rotate(30).move(1, 1).left = 3;
      expect(
        [...Object.values(shape.bounds), ...Object.values(shape.toLocal(1, 1)), shape.x, shape.width].every(
          Number.isFinite,
        ),
        String(shape),
      ).toBe(true);
      expect([shape.contains(50, 50), shape.overlaps(add.circle({ x: 90, radius: 1 }))]).toEqual([
        false,
        false,
      ]);
    }
  }
});

test('a label measures its lines, and aligns them on its x', () => {
  const label = blank().add.label({ x: 100, y: 50, text: 'abcd', font: '10px monospace' });
  expectClose(label.bounds, [100, 50 - label.ascent, 24, label.ascent + label.descent]);
  Object.assign(label, { text: 'ab\r\nabcdef', align: 'right' });
  expectClose([label.left, label.right], [64, 100]);
  expect(label.height).toBeGreaterThan(2 * (label.ascent + label.descent));
  label.anchor = 'center';
  expectClose([label.left + label.right, label.top + label.bottom], [200, 100]);
});

test('shapes describe themselves', () => {
  const rect = blank().add.rect({
    x: 1 / 3,
    width: 8,
    height: 2,
    name: 'paddle',
    corner: 1,
    bevel: 'sunken',
  });
  expect([String(rect), rect.corner, rect.bevel, rect.fill, rect.stroke]).toEqual([
    'rect "paddle" #1 (x 0.333, y 0, width 8, height 2)',
    1,
    'sunken',
    null,
    '#000000',
  ]);
  rect.remove();
  expect(String(rect)).toBe('removed entity #1');
});

describe('a pen', () => {
  test('keeps its trail in place as it moves, and scales about its tip', () => {
    const pen = blank().add.pen({ x: 10, y: 10 }).drawLine(10, 0).moveTo(0, 0);
    expect(pen.bounds).toEqual({ x: 10, y: 10, width: 10, height: 0 });
    pen.scaleBy(2).drawPolarLine(5, 90);
    expect([pen.bounds, pen.y]).toEqual([{ x: 0, y: -10, width: 40, height: 30 }, -10]);
  });

  test('takes one delay for each line below full speed', () => {
    const game = blank();
    const pen = game.add.pen({ speed: 0.25 });
    for (let i = 0; i < 6; i++) pen.drawLine(1, 0);
    expect([59, 1].map((ticks) => (game.run(ticks), pen.drawing))).toEqual([true, false]);
    expectRefusal(game, () => pen.endFilledRegion(), 'invalid-state');
  });
});

describe('a group', () => {
  test('takes children in its own coordinates, and takes them along when removed', () => {
    const game = blank();
    const [a, b] = [0, 1].map(() => game.add.circle({ x: 10, radius: 2 }));
    const inner = game.add.group({ x: 5 }).add(a, b);
    const outer = game.add.group({ x: 100, angle: 90 }).add(inner);
    expect([game.getElementAt(100, -15), game.getElementAt(100, -15, { deep: true }), a.parent, a.x]).toEqual(
      [outer, b, inner, 10],
    );
    expectRefusal(game, () => inner.add(b, outer), 'cycle');
    expectRefusal(game, () => outer.detach(a), 'invalid-value');
    inner.detach(b);
    outer.remove();
    expect([a.alive, inner.alive, game.getElementAt(10, 0), [...game.shapes()]]).toEqual([
      false,
      false,
      b,
      [b],
    ]);
  });

  test('is propagated only where it has changed', () => {
    const game = blank();
    const groups = range(50).map(() =>
      game.add.group().add(...range(10).map(() => game.add.circle({ radius: 1 }))),
    );
    const placedBy = (change) => {
      const before = game.engine.stage.placements.placed;
      change();
      game.run(1);
      return game.engine.stage.placements.placed - before;
    };
    expect(placedBy(() => {})).toBe(0);
    game.getElementAt(0, 0);
    expect(
      [() => {}, () => groups[3].move(1, 0).rotate(5), () => groups[4].children[0].move(1, 0)].map(placedBy),
    ).toEqual([0, 11, 1]);
  });

  test('nests 64 deep, and no deeper', () => {
    const game = blank();
    const leaf = game.add.circle({ radius: 1 });
    const top = range(64).reduce((inner) => game.add.group({ x: 1 }).add(inner), leaf);
    const extra = game.add.group();
    expect([top.bounds.x, game.getElementAt(64, 0, { deep: true })]).toEqual([63, leaf]);
    expectRefusal(game, () => extra.add(top), 'limit', /64/);
  });
});

test('polygons give their space back, and keep their own vertices meanwhile', () => {
  const [game, random] = [blank(), seeded(1)];
  const live = [];
  const pool = game.engine.stage.data.vertices;
  const churn = (count) => {
    for (let i = 0; i < count; i++) {
      const points = range(random.int(40)).map((k) => ({ x: i, y: k }));
      live.push([
        points
          .slice(2)
          .reduce(
            (polygon, { x, y }) => polygon.addVertex(x, y),
            game.add.polygon({ points: points.slice(0, 2) }),
          ),
        points,
      ]);
      if (live.length > 50) live.splice(random.int(50), 1)[0][0].remove();
    }
    return pool.data.length;
  };
  const early = churn(2000);
  expect(churn(20000)).toBeLessThanOrEqual(early * 2);
  for (const [polygon, points] of live) expect(polygon.vertices).toEqual(points);
});

test('bad input makes and changes nothing', () => {
  const game = blank();
  const { add } = game;
  const [rect, polygon] = [add.rect({ width: 1, height: 1 }), add.polygon()];
  const invalid = [
    () => add.rect({ width: -1, height: 1 }),
    () => add.oval({ width: 1 }),
    () => add.circle({ x: Infinity, radius: 1 }),
    () => add.line({ x0: 0 }),
    () => add.polygon({ points: [1, 2, 3] }),
  ];
  invalid.push(
    () =>
      add.polygon({
        points: [
          [1, 2],
          [3, NaN],
        ],
      }),
    () => add.pen({ speed: 2 }),
    () => add.label({ text: {} }),
    () => add.group({ anchor: 'middle' }),
    () => add.image({ source: 'sheet', frame: 8 }),
  );
  invalid.push(
    () => rect.move(1, NaN),
    () => rect.scaleBy(2, NaN),
    () => (rect.width = -1),
    () => (rect.opacity = 2),
    () => (rect.left = '3'),
    () => polygon.addEdge(1),
    () => add.rect(),
  );
  for (const action of invalid) expectRefusal(game, action, 'invalid-value');
  expectRefusal(
    game,
    () => add.circle({ radius: 1, colour: 'red' }),
    'unknown-option',
    /add\.circle.*"colour".*fill/,
  );
  expectRefusal(game, () => add.image({ source: 'nope' }), 'unknown-asset', /"nope".*sheet/);
  for (const action of [
    () => add.polygon({ points: new Float64Array(2e7) }),
    () => polygon.addArc(1e12, 1, 0, 360),
    () => add.label({ text: 'x'.repeat(1e6) }),
  ])
    expectRefusal(game, action, 'limit', /65536/);
});

test('what would change the list of shapes is refused, with the remedy', () => {
  const game = blank((game) => [1, 2, 3].forEach((radius) => game.add.circle({ radius })), { capacity: 16 });
  const shapes = game.shapes();
  expectRefusal(game, () => game.random.shuffle(shapes), 'invalid-value', /shuffle\(\[\.\.\.list\]\)/);
  for (const name of ['sort', 'reverse', 'push', 'pop', 'shift', 'unshift', 'splice', 'fill'])
    expectRefusal(game, () => shapes[name](), 'invalid-state', new RegExp(`copy.*\\.${name}\\(`));
  expect(game.random.shuffle([...shapes]).sort((a, b) => a.radius - b.radius)).toEqual([...shapes]);
  expect(game.random.shuffle(Object.freeze([1]))).toEqual([1]);
});
