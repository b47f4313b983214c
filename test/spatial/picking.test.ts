import { defineComponent, Transform, Velocity } from 'escapement';
import { expect, test } from 'vitest';
import { blank, range, seeded } from '../support/index.js';
import { addRandomShape, distort, KINDS } from '../support/shapes.js';

const Tag = defineComponent('Tag');

/** The leaves under a point, front first, by trying every shape. */
function scan(shapes, x, y, includeHidden) {
  return [...shapes].reverse().flatMap((shape) => {
    if (!includeHidden && !shape.visible) return [];
    if (shape.type === 'group')
      return scan(shape.children, ...Object.values(shape.toLocal(x, y)), includeHidden);
    return shape.contains(x, y) ? [shape] : [];
  });
}
const topOf = (shape) => (shape.parent ? topOf(shape.parent) : shape);
const isWithin = (shape, other) =>
  shape === other || (shape.parent !== null && isWithin(shape.parent, other));

test.each(range(12))('indexed picking equals a front-to-back scan after any edits (seed %d)', (seed) => {
  const [game, random] = [blank(), seeded(seed)];
  const origin = [0, -5000, 1e7][seed % 3];
  const place = () => origin + random.float(-300, 300);
  const add = () =>
    distort(
      addRandomShape(game, random, random.pick(KINDS), {
        x: place(),
        y: place(),
        size: random.pick([3, 30, 60, 60, 120, 900]),
      }),
      random,
    );
  const columns = seed % 2 ? game.world.columns(Transform) : undefined;
  let snapshot = game.snapshot();
  const edits = [
    add,
    add,
    (shape) => shape.remove(),
    (shape) => shape.move(random.float(-90, 90), random.float(-90, 90)),
    (shape) => distort(shape, random),
    (shape) => shape[random.pick(['sendForward', 'sendBackward', 'sendToFront', 'sendToBack'])](),
    (shape) => (shape.visible = !shape.visible),
    (shape) => (shape.lineWidth = random.float(0, 20)),
    (shape) => shape.addVertex?.(random.float(-90, 90), 0),
    (shape) => 'sweepAngle' in shape && Object.assign(shape, { sweepAngle: 300, fill: 'red', width: 200 }),
    (shape) => (shape.with(Velocity, { x: 900 }), game.run(1)),
    (shape, other) => shape.type === 'group' && !isWithin(shape, other) && shape.add(other.moveTo(0, 0)),
    (shape) => shape.parent?.detach(shape),
    (shape) => columns && ((columns.x[shape.id] += 40), (columns.angle[shape.id] += 9), game.run(1)),
    () => (random.int(4) ? (snapshot = game.snapshot()) : game.restore(snapshot)),
  ];
  range(150).forEach(add);
  let hits = 0;
  for (let n = 0; n < 200; n++) {
    const all = game.shapes(Transform);
    if (all.length > 0) random.pick(edits)(random.pick(all), random.pick(all));
    else range(150).forEach(add);
    for (let probe = 0; probe < 3; probe++) {
      const [x, y, includeHidden] = [place(), place(), probe === 0];
      const leaves = scan(game.shapes(), x, y, includeHidden);
      const ids = (shapes) => shapes.map((shape) => shape?.id);
      hits += leaves.length;
      expect(ids(game.getElementsAt(x, y, { includeHidden, deep: true }))).toEqual(ids(leaves));
      expect(ids(game.getElementsAt(x, y, { includeHidden }))).toEqual(ids([...new Set(leaves.map(topOf))]));
      expect(game.getElementAt(x, y, { includeHidden })).toBe(leaves[0] ? topOf(leaves[0]) : null);
    }
  }
  expect(hits).toBeGreaterThan(300);
});

test('a write through a handle shows at once, and one to a column when its system returns', () => {
  const game = blank();
  const shape = game.add.circle({ radius: 5 });
  const { x } = game.world.columns(Transform);
  const seen = [];
  game.system('write', () => {
    seen.push(game.getElementAt(100, 0), shape.moveTo(100, 0) && game.getElementAt(100, 0));
    x[shape.id] = 200;
  });
  game.system('read', () => seen.push(game.getElementAt(200, 0)));
  game.run(1);
  expect(seen).toEqual([null, shape, shape]);
});

test('`with` looks past what does not match', () => {
  const game = blank();
  const tagged = game.add.circle({ radius: 5 }).with(Tag);
  const front = game.add.circle({ radius: 5 });
  expect([
    game.getElementAt(0, 0),
    game.getElementAt(0, 0, { with: Tag }),
    game.getElementAt(0, 0, { with: [Tag, Velocity] }),
  ]).toEqual([front, tagged, null]);
});
