import { Transform } from 'escapement';
import { describe, expect, test, vi } from 'vitest';
import { Entity } from '../../src/ecs/entity.js';
import { Shape } from '../../src/shapes/shape.js';
import { range, seeded } from '../support/index.js';
import { start } from '../support/widgets.js';

describe('a stack that grows', () => {
  const WAYS = {
    buttons: (stack, { button }) => stack.add(button({ text: 'Item' })),
    'shapes of odd sizes': (stack, _, game, i) => stack.add(game.add.circle({ radius: 5 + (i % 3) / 7 })),
    'widgets that are changed once they are in': (stack, { caption }) => {
      const child = caption({ width: 50 });
      stack.add(child);
      child.text = 'Item';
    },
    'rows that are filled once they are in': (stack, { button, row }) => {
      const inner = row();
      stack.add(inner);
      inner.add(button()).add(button());
    },
  };

  test.each([
    ...Object.keys(WAYS).flatMap((way) => ['column', 'row'].map((kind) => [kind, way, {}])),
    ['column', 'buttons', { height: 100 }],
    ['row', 'buttons', { width: 100 }],
  ])('reads and moves as much for each child of a long %s as of a short one: %s %o', (kind, way, size) => {
    const [game, widgets] = start((widgets) => widgets, { capacity: 4096 });
    const stack = widgets[kind]({ anchor: 'center', panel: true, ...size });
    const grow = (count) => range(count).forEach((i) => WAYS[way](stack, widgets, game, i));
    const workOfTen = () => {
      const spies = [vi.spyOn(Entity.prototype, 'get'), vi.spyOn(Shape.prototype, 'teleport')];
      spies.push(vi.spyOn(Shape.prototype, 'bounds', 'get'));
      grow(10);
      const calls = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
      vi.restoreAllMocks();
      return calls;
    };
    grow(5);
    const early = workOfTen();
    grow(60);
    expect(workOfTen()).toBeLessThanOrEqual(early * 1.05);
  });

  test.each([
    [3, 0],
    [2, -50],
  ])('under rules %d, begins at %d when it holds 100 more than fits', (rules, top) => {
    const [, boxes] = start(
      ({ column }, game) => {
        const children = range(4).map(() => game.add.rect({ width: 10, height: 50 }));
        column({ x: 0, y: 0, height: 100, gap: 0, children });
        return children;
      },
      { rules },
    );
    expect(boxes.map(({ y }) => y)).toEqual([0, 50, 100, 150].map((y) => y + top));
  });

  /** The hash after each step of a random use of nested stacks. */
  function hashes(seed, forgets) {
    const { int, float, pick } = seeded(seed);
    const [game, { button, caption, column, row }] = start((widgets) => widgets, { capacity: 1024 });
    const stackOptions = () =>
      pick([
        {},
        {},
        { panel: true, gap: 3.3 },
        { width: 500, height: 400 },
        { align: 'end', anchor: 'center' },
      ]);
    const stacks = [column(stackOptions()), row(stackOptions())];
    const leaves = [];
    const groups = [];
    const any = (list) => pick(list.filter(({ alive }) => alive));
    const anyShape = (child = any(leaves)) => child?.shape ?? child;
    const keep = (list, item) => (list.push(item), item);
    const rect = () => keep(leaves, game.add.rect({ width: float(1, 90), height: float(1, 30) }));
    const MAKE = [
      () => keep(leaves, button({ text: 'x'.repeat(int(9)), zIndex: pick([0, 0, 0, 0, 1, -1]) })),
      () => keep(leaves, caption({ text: int(1e5), anchor: 'bottom-right' })),
      rect,
      () => keep(groups, game.add.group().add(rect(), rect())),
      () => keep(stacks, pick([column, row])(stackOptions())),
      () => any(leaves) ?? rect(),
    ];
    const MEDDLE = [
      (shape) => shape.remove(),
      (shape) => (shape.visible = !shape.visible),
      (shape) => shape.move(3, 4),
      (shape) => shape.set(Transform, { angle: 30 }),
      (shape) => shape.type === 'rect' && (shape.width += 9),
      (shape) => shape[pick(['sendToBack', 'sendToFront', 'sendForward', 'sendBackward'])](),
      (shape) => (shape.zIndex = int(3) - 1),
      (shape) => shape.parent?.detach(shape),
      (shape) => any(groups)?.add(shape),
      (_, child = any(leaves)) => 'text' in child && (child.text = 'y'.repeat(int(20))),
    ];
    return range(70).map(() => {
      const shape = anyShape();
      if (shape && int(2) === 0) pick(MEDDLE)(shape);
      if (int(20) === 0) game.run(1);
      const [stack, child] = [pick(int(3) ? stacks.slice(0, 2) : stacks), pick(MAKE)()];
      // Asking for columns makes every stack begin afresh.
      if (forgets) game.world.columns(Transform);
      stack.add(child);
      return game.hash();
    });
  }

  test.each(range(Number(process.env.SEEDS ?? 4)))(
    'lies as if laid out afresh at each call (seed %d)',
    (seed) => expect(hashes(seed, false)).toEqual(hashes(seed, true)),
  );

  test('is laid out afresh after a restore', () => {
    const [game, [stack, { button }]] = start((widgets) => [widgets.column(), widgets]);
    stack.add(button());
    const snapshot = game.snapshot();
    const hash = (stack.add(button()), game.hash());
    stack.add(button({ width: 300 }));
    game.restore(snapshot);
    stack.add(button());
    expect(game.hash()).toBe(hash);
  });
});

test('a list that grows keeps its rows, and has the hash of one that was given them at once', () => {
  const items = range(20).map((i) => (i % 2 ? i : [`Row ${i}`, i]));
  const [[game, list], [whole]] = [[], items].map((items) => start(({ list }) => list({ items })));
  list.items = ['other', 1];
  list.items = items.slice(0, 10);
  const before = list.items;
  list.items = items;
  expect([before.every((row, i) => row === list.items[i]), game.hash()]).toEqual([true, whole.hash()]);
});

describe('a small widget', () => {
  /** The shapes that show, with their boxes in the widget's coordinates. */
  function partsOf(group, { x, y, scale } = { x: 0, y: 0, scale: 1 }) {
    return group.children
      .filter((shape) => shape.visible && shape.text !== '')
      .flatMap((shape) => {
        if (shape.children)
          return partsOf(shape, {
            x: x + shape.x * scale,
            y: y + shape.y * scale,
            scale: scale * shape.scaleY,
          });
        const [top, bottom] = [shape.top, shape.bottom].map((edge) => y + edge * scale);
        return [{ type: shape.type, top, bottom, width: shape.bounds.width * scale }];
      });
  }
  const KINDS = {
    button: { text: 'Go' },
    toggle: { text: 'On' },
    slider: { text: 'Volume', value: 0.5 },
    progress: { text: 'HP', value: 0.5 },
    textField: { value: 'Ann' },
    list: { items: [['One', 1]] },
    dialogue: { text: 'Hi', speaker: 'Cog', focused: false },
  };

  test.each(Object.keys(KINDS))(
    'keeps all parts of a %s within its height, and none shrinks away',
    (kind) => {
      const [, widgets] = start((widgets) => widgets);
      for (const height of [8, 12, 18, 24, 29, 30, 36, 40, 49, 60])
        for (const width of [40, 200]) {
          const widget = widgets[kind]({ ...KINDS[kind], width, height });
          const astray = partsOf(widget.body).filter(
            ({ top, bottom, width: size }) =>
              top < -0.01 ||
              bottom > height + 0.01 ||
              bottom - top < Math.min(height / 15, width / 40, 2) ||
              size < 1,
          );
          expect(astray, `${width} by ${height}`).toEqual([]);
          widget.remove();
        }
    },
  );

  test.each([
    [3, 14],
    [2, 0.6],
  ])('under rules %d, a progress bar 18 high with text has a bar %d high', (rules, height) => {
    const [, bar] = start(({ progress }) => progress({ text: 'HP', value: 1, height: 18 }), { rules });
    expect(bar.body.children[1].height).toBeCloseTo(height);
  });
});
