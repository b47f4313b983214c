import { Transform } from 'escapement';
import { expect, test } from 'vitest';
import { itemsOf, middleOf, renderOf } from '../support/frames.js';
import { blank, expectClose, expectRefusal, range, seeded } from '../support/index.js';

/** Returns what lists the circles of a frame, back to front, each as its id and the stage point of its middle. */
function painter(game) {
  const render = renderOf(game);
  const paint = (shape) => (shape.type === 'group' ? shape.children.forEach(paint) : (shape.fill = shape.id));
  return () => {
    game.engine.stage.tree.childrenOf(0).forEach((id) => paint(game.engine.stage.handle(id)));
    return itemsOf(render.build(1)).map((item) => [item.fill >>> 8, ...middleOf(item)]);
  };
}

test.each(range(5))(
  'drawing, picking and lists follow zIndex, then y, then the order of sending (seed %i)',
  (seed) => {
    const [game, random] = [blank(), seeded(seed)];
    const paint = painter(game);
    const groups = range(3).map(() => game.add.group({ sortByY: random.int(2) === 0 }));
    /** The model: each parent's children, in the order that they would have with no zIndex. */
    const lists = new Map([[null, [...groups]], ...groups.map((group) => [group, []])]);
    const sorted = (parent) =>
      lists
        .get(parent)
        .toSorted(
          (a, b) =>
            (parent ? 0 : a.fixed - b.fixed) || a.zIndex - b.zIndex || (parent?.sortByY ? a.y - b.y : 0),
        );
    const leaves = (parent) => sorted(parent).flatMap((shape) => (lists.has(shape) ? leaves(shape) : shape));
    for (let step = 0; step < 300; step++) {
      const parent = random.pick([...lists.keys()]);
      const list = lists.get(parent);
      const shape = random.pick(list);
      const at = list.indexOf(shape);
      const roll = shape ? random.int(9) : 0;
      if (roll < 2) {
        list.push(
          game.add.circle({
            x: 99,
            y: random.int(5),
            radius: 50,
            zIndex: random.int(3) - 1,
            fixed: random.int(5) === 0,
          }),
        );
        parent?.add(list.at(-1));
      } else if (roll === 2) shape.zIndex = random.int(3) - 1;
      else if (roll === 3) game.world.columns(Transform).y[shape.id] = random.int(5);
      else if (roll === 4) list.push(list.splice(at, 1)[0].sendToFront());
      else if (roll === 5) list.unshift(list.splice(at, 1)[0].sendToBack());
      else if (roll === 6 && parent) parent.sortByY = !parent.sortByY;
      else if (roll === 7 && !lists.has(shape)) list.splice(at, 1)[0].remove();
      else {
        const other = list.findIndex((each, i) => i > at && each.zIndex === shape.zIndex);
        if (step % 2 === 0 || other < 0) shape.sendForward();
        else list[other].sendBackward();
        if (other >= 0) [list[at], list[other]] = [list[other], shape];
      }
      game.run(1);
      const ids = (shapes) => shapes.map(({ id }) => id);
      expect(paint().map(([id]) => id)).toEqual(ids(leaves(null)));
      expect(ids(game.getElementsAt(99, 2, { deep: true }))).toEqual(ids(leaves(null).reverse()));
      expect(ids(parent ? parent.children : [...game.shapes()])).toEqual(ids(sorted(parent)));
    }
  },
);

test('a shape with a parallax is drawn, picked, touched and dragged where it is seen', () => {
  const game = blank();
  const paint = painter(game);
  const far = game.add.circle({ x: 300, y: 200, radius: 5, parallax: 0.25 });
  const inner = game.add.circle({ x: 10, y: 0, radius: 5, parallax: { x: 0.5, y: 0 } });
  game.add.group({ x: 500, y: 300, scaleX: 2, parallax: 0.5 }).add(inner);
  const plain = game.add.circle({ x: 640, y: 400, radius: 5 });
  game.input.bind('far', far);
  inner.on('drag', ({ dx, dy }) => inner.move(dx, dy));
  paint();
  Object.assign(game.camera.moveTo(600, 340), { zoom: 2 });
  paint();
  game.camera.moveTo(800, 380);
  // The camera has gone (400, 80) from where it began, and each shape is seen to make its share of that.
  const seen = ([x, y], [u, v]) => [400 + 2 * (x - 400 - 400 * u), 300 + 2 * (y - 300 - 80 * v)];
  const places = [seen([300, 200], [0.25, 0.25]), seen([520, 300], [0.25, 0]), seen([640, 400], [1, 1])];
  expectClose(
    paint().map(([, ...place]) => place),
    places,
    1e-3,
  );
  const pick = ([x, y]) => game.getElementsAt(...Object.values(game.camera.toWorld(x, y)), { deep: true });
  expect([...places.map(pick), game.getElementAt(300, 200)]).toEqual([[far], [inner], [plain], null]);
  game.input.push({ type: 'pointerdown', x: places[0][0], y: places[0][1], pointerId: 1 });
  game.input.push({ type: 'pointerdown', x: places[1][0], y: places[1][1] });
  game.input.push({ type: 'pointermove', x: places[1][0] + 40, y: places[1][1] + 6 });
  game.run(1);
  expect([game.input.isDown('far'), inner.x, inner.y]).toEqual([true, 20, 3]);
});

test('a touch button is not touched where a group clips it', () => {
  const game = blank();
  const button = game.add.rect({ width: 100, height: 100 });
  game.add.group({ x: 100, clip: { width: 50, height: 100 } }).add(button);
  game.input.bind('go', button);
  const touched = (x) => (
    game.input.push({ type: 'pointerdown', x, y: 9 }),
    game.run(1),
    game.input.isDown('go')
  );
  expect([140, 160].map(touched)).toEqual([true, false]);
});

test('a pushed scene is drawn over all that is beneath, each under its own camera', () => {
  const game = blank((game) => {
    game.add.circle({ x: 10, y: 10, radius: 1, fixed: true, zIndex: 9 });
    game.add.circle({ x: 500, y: 300, radius: 1 });
    game.camera.x = 450;
    game.scenes.add('map', () => void game.add.circle({ x: 500, y: 300, radius: 1, zIndex: -9 }));
  });
  const paint = painter(game);
  paint();
  game.scenes.push('map');
  game.run(1);
  expect(paint()).toEqual([
    [2, 450, 300],
    [1, 10, 10],
    [3, 450, 300],
  ]);
  game.camera.x = 300;
  expect(paint()).toEqual([
    [2, 450, 300],
    [1, 10, 10],
    [3, 600, 300],
  ]);
  game.scenes.pop();
  game.run(1);
  expect(paint()).toEqual([
    [2, 450, 300],
    [1, 10, 10],
  ]);
});

test('a shape blocks the pointer, or sets the cursor, without a listener', () => {
  const game = blank();
  let clicks = 0;
  game.add.rect({ width: 99, height: 99, hoverCursor: 'grab' }).on('pointerdown', () => clicks++);
  const cover = game.add.rect({ width: 99, height: 99 });
  const click = (changes) => {
    Object.assign(cover, changes);
    for (const type of ['pointerdown', 'pointerup']) game.input.push({ type, x: 5, y: 5 });
    game.run(1);
    return [clicks, game.engine.router.cursor];
  };
  expect(
    [
      {},
      { blocksPointer: true },
      { visible: false },
      { visible: true, blocksPointer: false },
      { hoverCursor: 'help' },
    ].map(click),
  ).toEqual([
    [1, 'grab'],
    [1, 'auto'],
    [2, 'grab'],
    [3, 'grab'],
    [3, 'help'],
  ]);
});

test.each([
  { zIndex: NaN },
  { zIndex: '1' },
  { parallax: [1, 2] },
  { parallax: null },
  { blocksPointer: 1 },
  { hoverCursor: 'url(x)' },
  { sortByY: 'yes' },
])('%o is refused', (options) => {
  const game = blank();
  const group = game.add.group();
  expectRefusal(game, () => game.add.group(options), 'invalid-value');
  expectRefusal(game, () => Object.assign(group, options), 'invalid-value');
});
