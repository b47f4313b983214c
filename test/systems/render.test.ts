import { Emitter, Spin, Transform, Velocity } from 'escapement';
import { expect, test } from 'vitest';
import { itemsOf, middleOf, renderOf } from '../support/frames.js';
import { blank, expectClose, range, seeded } from '../support/index.js';

const TRIANGLE = [0, 0, 12, 0, 3, 9];

/** What should be drawn, worked out from the public API alone. */
function expectedOf(game, shapes = [...game.shapes()], opacity = 1, blend = 0) {
  return shapes.flatMap((shape) => {
    const alpha = shape.visible ? opacity * shape.opacity : 0;
    const context = ['normal', 'add'].indexOf(shape.blend) || blend;
    if (alpha === 0) return [];
    if (shape.type === 'group') return expectedOf(game, shape.children, alpha, context);
    const { width: w, height: h, type } = shape;
    const [left, top] = type === 'circle' ? [-w / 2, -h / 2] : [0, 0];
    const [from, to] = shape.flipX ? [w, 0] : [left, left + w];
    const own =
      type === 'polygon'
        ? shape.vertices.flatMap(({ x, y }) => [[x, y]])
        : type === 'label'
          ? [[0, 0]]
          : [[from, top], [to, top], [from, top + h]]; // prettier-ignore
    const outline = own.flatMap(([x, y]) => {
      let point = { x, y };
      for (let at = shape; at; at = at.parent) point = at.toParent(point.x, point.y);
      return Object.values(shape.fixed ? point : game.camera.toStage(point.x, point.y));
    });
    const content = type === 'label' ? shape.text : type === 'image' ? shape.frame : null;
    return {
      outline,
      rgb: parseInt(shape.fill.slice(1, 7), 16),
      alpha,
      stroked: !!shape.stroke,
      content,
      context,
    };
  });
}

function expectPicture(game, picture) {
  const drawn = itemsOf(picture);
  let next = 0;
  for (const { outline, rgb, alpha, stroked, content, context } of expectedOf(game)) {
    const item = drawn[next];
    if (item?.fill >>> 8 !== rgb) {
      const shows = outline.some(
        (x, i) => i % 2 === 0 && x > 0 && x < 800 && outline[i + 1] > 0 && outline[i + 1] < 600,
      );
      if (shows) throw new Error(`The shape of colour ${rgb} is missing, or out of order.`);
      continue;
    }
    next++;
    const close =
      item.outline.length === outline.length &&
      item.outline.every((value, i) => Math.abs(value - outline[i]) < 0.01) &&
      Math.abs((item.fill & 255) - alpha * 255) < 2.5 &&
      Math.abs((item.stroke & 255) - (stroked ? alpha * 255 : 0)) < 2.5;
    if (!close || item.content !== content || item.context !== context)
      expect(item).toEqual({ outline, alpha, stroked, content, context });
  }
  expect(drawn.length).toBe(next);
  return next;
}

/** Random shapes and random changes to them. No two shapes share a colour. */
function stirrer(game, random, kinds) {
  let colors = 0;
  const all = () =>
    [...game.shapes()].flatMap(function within(shape) {
      return [shape, ...(shape.type === 'group' ? shape.children.flatMap(within) : [])];
    });
  const place = () => ({ x: random.float(-300, 1100), y: random.float(-200, 800), fill: ++colors });
  const make = {
    rect: () => game.add.rect({ ...place(), width: 20, height: 9, corner: random.pick([0, 0, 2]) }),
    circle: () => game.add.circle({ ...place(), radius: 6 }),
    image: () => game.add.image({ ...place(), source: 'sheet' }),
    polygon: () => game.add.polygon({ ...place(), points: TRIANGLE }),
    label: () => game.add.label({ ...place(), text: 'a' }),
    group: () =>
      game.add
        .group({ sortByY: random.int(2) === 0 })
        .add(...range(random.int(90)).map(() => make[kinds[0]]())),
  };
  const add = () => make[random.int(150) === 0 ? 'group' : random.pick(kinds)]();
  const { camera } = game;
  const changes = [
    add,
    (shape) => shape.remove(),
    (shape) => shape.move(random.float(-90, 90), random.float(-90, 90)),
    (shape) => shape.rotate(random.float(-40, 40)),
    (shape) => shape.scaleBy(random.pick([1.05, 0.9, 1.5, -1]), random.pick([1.05, 0.9, 1])),
    (shape) => shape.with(Velocity, { x: random.pick([0, 300]) }).with(Spin, { rate: random.pick([0, 90]) }),
    (shape) => shape.set(Transform, { x: random.float(0, 800) }),
    (shape) => (shape.fill = ++colors),
    (shape) => (shape.stroke = shape.type === 'image' ? null : random.pick([null, 'red', 'blue'])),
    (shape) => (shape.opacity = random.pick([0, 0.5, 0.9, 1, 1])),
    (shape) => (shape.visible = !shape.visible),
    (shape) => (shape.blend = random.pick(['add', 'normal'])),
    (shape) => (shape.zIndex = random.int(3) - 1),
    (shape) => (shape.anchor = [random.float(), random.float()]),
    (shape) => shape[random.pick(['sendToFront', 'sendToBack', 'sendForward'])](),
    (shape) => (shape.parent ? shape.parent.detach(shape) : (shape.fixed = !shape.fixed)),
    (shape) =>
      shape.type === 'group' || random.pick(all().filter(({ type }) => type === 'group'))?.add(shape),
    (shape) => shape.type === 'image' && Object.assign(shape, { frame: random.int(8), flipX: !shape.flipX }),
    (shape) => shape.type === 'image' && shape.play([1, 2, 3], { fps: 30 }),
    (shape) => shape.type === 'label' && (shape.text += 'b'),
    (shape) => shape.type === 'polygon' && shape.addVertex(random.int(20), random.int(20)),
    () => camera.moveTo(camera.x + random.float(-40, 40), camera.y + random.float(-40, 40)),
    () => (camera.zoom = Math.min(camera.zoom * random.pick([0.8, 0.97, 1.03, 1.25]), 3)),
    () => (camera.angle += random.float(-5, 5)),
  ];
  const stir = (count) => {
    const shapes = all();
    const groups = shapes.filter(({ type }) => type === 'group');
    for (let n = 0; n < count; n++) {
      const shape = random.pick(groups.length > 0 && random.int(8) === 0 ? groups : shapes);
      if (shape.alive) random.pick(changes)(shape);
    }
  };
  return { add, stir, group: make.group };
}

test.each([
  [['circle', 'image'], 2200],
  [['polygon'], 1300],
  [['polygon', 'rect', 'circle', 'image'], 1300],
  [['rect', 'polygon', 'circle', 'image', 'label'], 300],
  [['image', 'polygon', 'label'], 40],
])('each frame shows the world as it is, whatever has changed: %j', (kinds, count) => {
  const [game, random] = [blank(), seeded(count + kinds.length)];
  const { add, stir, group } = stirrer(game, random, kinds);
  for (let i = 0; i < count; i++) (i % 500 === 9 ? group : add)();
  const render = renderOf(game);
  let [changes, shown, saved] = [0, 0, game.snapshot()];
  game.system('stir', () => stir(changes));
  for (let frame = 0; frame < 100; frame++) {
    changes = random.pick([0, 1, 1, 2, 5, 30]);
    game.run(random.pick([1, 1, 2]));
    const roll = random.int(40);
    if (roll === 0) game.restore(saved);
    else if (roll === 1) saved = game.snapshot();
    else if (roll < 6) stir(2);
    else if (roll < 8) render.settle();
    if (random.int(2) === 0) render.build(random.float());
    shown += expectPicture(game, render.build(1));
  }
  expect(shown).toBeGreaterThan(count * 10);
});

/** A game of 5,000 shapes in view, and what counts the sheets whose poses, and whose items, change in a frame. */
function crowd(kind) {
  const game = blank(undefined, { capacity: 6000 });
  const add = (i) => game.add[kind]({ x: i % 800, y: i % 599, fill: 'red', ...OPTIONS[kind] });
  const shapes = range(5000).map(add);
  const render = renderOf(game);
  let change = () => {};
  game.system('change', () => void change());
  const frame = (given = () => {}) => {
    const before = new Map(render.picture.sheets.map((sheet) => [sheet, { ...sheet }]));
    change = given;
    game.run(1);
    const { sheets } = render.build(0.5);
    const changed = (key) => sheets.filter((sheet) => sheet[key] !== before.get(sheet)?.[key]).length;
    return { posed: changed('posed'), remade: changed('version') };
  };
  range(3).forEach(() => frame());
  return { game, shapes, frame, render, add };
}
const OPTIONS = {
  image: { source: 'sheet' },
  circle: { radius: 4 },
  polygon: { points: TRIANGLE, stroke: 'blue' },
};

test.each(Object.keys(OPTIONS))('a frame of %ss does only what has changed', (kind) => {
  const { game, shapes, frame, add } = crowd(kind);
  const each = (change) => frame(() => shapes.forEach(change));
  expect(frame()).toEqual({ posed: 0, remade: 0 });
  expect([frame(() => shapes[2000].move(1, 1)), frame(), frame()].map(({ posed }) => posed)).toEqual([
    1, 1, 0,
  ]);
  expect(frame(() => Object.assign(game.camera, { x: 420, zoom: 1.1, angle: 3 }))).toEqual({
    posed: 0,
    remade: 0,
  });
  expect(each((shape) => shape.move(1, 0).rotate(5).scaleBy(1.05))).toEqual({ posed: 5, remade: 0 });
  expect(each((shape) => (shape.fill = 'green'))).toEqual({ posed: 5, remade: 0 });
  each((shape) => (shape.opacity = 0.9));
  expect(each((shape) => (shape.opacity = 0.5))).toEqual({ posed: 5, remade: 0 });
  if (kind !== 'polygon') return;
  const churn = frame(() => [0, 1024, 1500, 3000].forEach((i) => (shapes[i].remove(), add(i))));
  expect(churn.remade).toBe(1);
});

test.each([
  ['circle', false],
  ['polygon', false],
  ['circle', true],
])('a crowd of %ss that mostly just moves is shown as it is (by columns: %s)', (kind, columns) => {
  const [game, random] = [blank(), seeded(5)];
  const group = game.add.group();
  const add = (i) =>
    game.add[kind]({ ...OPTIONS[kind], x: 200 + i * 4, y: 300, fill: i + 1, anchor: [0, 0.2] });
  const shapes = range(60).map(add);
  group.add(...shapes);
  const render = renderOf(game);
  const rare = [
    (shape) => shape.rotate(30),
    (shape) => shape.scaleBy(1.1),
    (shape) => shape.with(Spin, { rate: 90 }),
    () => shapes.forEach((shape) => shape.without(Spin)),
    (shape) => shape.set(Transform, { angle: 10 }),
    (shape) => (shape.anchor = [1, 1]),
    (shape) => shape.sendToFront(),
    (shape) => (shape.opacity = 0.5),
    () => group.rotate(2),
    () => (group.opacity = random.pick([0.5, 1])),
    () => (group.blend = random.pick(['add', 'normal'])),
    () => (game.camera.zoom = random.pick([0.95, 1])),
  ];
  const { angle, scaleY } = columns ? game.world.columns(Transform) : {};
  if (columns)
    rare.push(
      ({ id }) => (angle[id] += 20),
      ({ id }) => (scaleY[id] *= 1.1),
    );
  game.system('move', () => {
    for (const each of [group, ...shapes]) each.move(random.float(-1, 1), random.float(-1, 1));
    if (random.int(4) === 0) random.pick(rare)(random.pick(shapes));
  });
  for (let frame = 0; frame < 400; frame++) {
    game.run(1);
    render.build(0.3);
    expect(expectPicture(game, render.build(1))).toBe(60);
  }
});

test('stretched items are made again once the stretching stops, and at once when the game is paused', () => {
  const { game, frame, render } = crowd('polygon');
  const scaleOf = ({ sheets: [{ items }] }) => items[0];
  frame(() => (game.camera.zoom = 1.1));
  expect(scaleOf(render.picture)).toBe(1);
  range(6).forEach(() => frame());
  expect(scaleOf(render.picture)).toBeCloseTo(1.1);
  frame(() => (game.camera.zoom = 1.2));
  render.settle();
  expect(scaleOf(render.build(1))).toBeCloseTo(1.2);
});

test('a few movers among many still shapes are shown between ticks, and come to rest', () => {
  const { shapes, frame, render } = crowd('circle');
  const seen = (alpha) => middleOf(itemsOf(render.build(alpha))[100]);
  frame(() => shapes[100].move(8, 0));
  frame(() => shapes[100].move(8, 4));
  expectClose([seen(0.25), seen(0.75)], [[110, 101], [114, 103]], 1e-4); // prettier-ignore
  frame();
  expectClose(seen(0.25), [116, 104], 1e-4);
  frame(() => shapes[100].teleport(300, 300));
  expectClose(seen(0.25), [300, 300], 1e-4);
});

test('a still shape keeps its precision far from the origin, and as the camera closes in', () => {
  const game = blank();
  const far = 1e9;
  game.add.circle({ x: far + 0.125, y: far, radius: 1e-3 });
  game.add.polygon({ points: [far, far, far + 0.25, far, far, far + 0.25], fill: 'red' });
  const render = renderOf(game);
  for (game.camera.moveTo(far, far); game.camera.zoom < 1000; game.camera.zoom *= 1.1) {
    game.run(1);
    const [circle, polygon] = itemsOf(render.build(1));
    const { zoom } = game.camera;
    expectClose([middleOf(circle)[0], polygon.outline[2]], [400 + zoom / 8, 400 + zoom / 4], 0.01);
  }
});

test('a group that takes the id of a shape that was drawn shows its particles, and then nothing', () => {
  const game = blank();
  const circle = game.add.circle({ radius: 3, fill: 'blue' });
  const render = renderOf(game);
  render.build(1);
  circle.remove();
  const group = game.add.group({ x: 9, y: 9 }).with(Emitter, { burst: 2, color: 'red' });
  game.run(1);
  expect([group.id, itemsOf(render.build(1)).map(({ fill }) => fill >>> 8)]).toEqual([
    circle.id,
    [0xff0000, 0xff0000],
  ]);
  group.without(Emitter);
  expect(render.build(1).sheets).toEqual([]);
});

test('particles may fill many sheets, and a group may be given them late', () => {
  const game = blank();
  const group = game.add.group({ x: 400, y: 300 }).add(game.add.circle({ radius: 3, fill: 'blue' }));
  const render = renderOf(game);
  render.build(1);
  group.with(Emitter, { rate: 60_000, color: 'red' });
  game.run(3);
  const colors = itemsOf(render.build(1)).map(({ fill }) => fill >>> 8);
  expect(colors).toEqual([...range(3000).map(() => 0xff0000), 0x0000ff]);
  group.without(Emitter);
  expect(itemsOf(render.build(1)).length).toBe(1);
});
