import { expect, test } from 'vitest';
import picking from '../reference/acm-picking.json';
import shapes from '../reference/acm-shapes.json';
import { blank, expectClose } from '../support/index.js';

const setFrame = (shape, x, y, width, height) => Object.assign(shape, { x, y, width, height });
const RENAMED = {
  setLocation: 'moveTo',
  scale: 'scaleBy',
  setStartPoint: 'setStart',
  setEndPoint: 'setEnd',
  add: 'sendToFront',
};
const PORTED = {
  setSize: (shape, width, height) => Object.assign(shape, { width, height }),
  setBounds: setFrame,
  setFrameRectangle: setFrame,
  setVisible: (shape, visible) => (shape.visible = visible),
  setStartAngle: (shape, angle) => (shape.startAngle = angle),
  setSweepAngle: (shape, angle) => (shape.sweepAngle = angle),
};
const apply = (shape, [name, ...args]) =>
  PORTED[name] ? PORTED[name](shape, ...args) : shape[RENAMED[name] ?? name](...args);

function build(
  game,
  { type, ops, filled, variant, corner, raised, start, sweep, children, ...options },
  trail = [],
) {
  if (filled) options.fill = 'black';
  if (variant)
    Object.assign(
      options,
      variant === 'round' ? { corner: corner / 2 } : { bevel: raised ? 'raised' : 'sunken' },
    );
  if (type === 'arc') Object.assign(options, { startAngle: start, sweepAngle: sweep });
  const shape =
    type === 'compound'
      ? game.add.group(options).add(...children.map((child) => build(game, child)))
      : game.add[type](options);
  for (const op of ops) trail.push((apply(shape, op), [shape.x, shape.y]));
  return shape;
}

test.each(shapes.cases)('shape $id', ({ shape: spec, expect: expected, boundsTolerance = 1e-6 }) => {
  const trail = [];
  const shape = build(blank(undefined, { capacity: 32 }), spec, trail);
  const actual = {
    location: [shape.x, shape.y],
    bounds: shape.bounds,
    paintedBounds: shape.bounds,
    startPoint: shape.start,
    endPoint: shape.end,
    currentPoint: shape.currentPoint,
    trail,
  };
  const { inside = [], outside = [], ...values } = expected;
  for (const [key, value] of Object.entries(values))
    expectClose(actual[key], value, { bounds: boundsTolerance, paintedBounds: 1 }[key] ?? 1e-6, key);
  expect(inside.filter(([x, y]) => !shape.contains(x, y))).toEqual([]);
  expect(outside.filter(([x, y]) => shape.contains(x, y))).toEqual([]);
});

test.each(picking.scenes)('picking $id', (scene) => {
  const game = blank(undefined, { capacity: 64 });
  const built = scene.shapes.map((spec) => build(game, spec));
  for (const [name, index, ...args] of scene.ops) apply(built[index], [name, ...args]);
  expect(game.shapes().map((shape) => built.indexOf(shape))).toEqual(scene.order);
  const indexAt = (x, y) => built.indexOf(game.getElementAt(x, y, { includeHidden: true }));
  expect(scene.probes.map(([x, y]) => indexAt(x, y))).toEqual(scene.probes.map((probe) => probe[2] ?? -1));
});
