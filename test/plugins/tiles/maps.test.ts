import { createGame, playReplay, verifyGame } from 'escapement';
import { pathGrid, tiles } from 'escapement/tiles';
import { expect, test } from 'vitest';
import { itemsOf, middleOf, renderOf } from '../../support/frames.js';
import { ASSETS, expectClose, expectRefusal, range, seeded } from '../../support/index.js';

const define = (setup) => ({ name: 'maps', assets: ASSETS, plugins: [tiles()], setup });
const LEGEND = {
  '#': { frame: 1, class: 'wall', properties: { hardness: 3 } },
  '~': { frame: [4, 5, 6], fps: 20 },
  '<': { frame: 2, flipX: true },
  r: { color: 'red' },
};

function withMap(options, gameOptions = {}) {
  let map;
  const setup = (game) =>
    void (map = game.use(tiles()).create({ tileWidth: 16, image: 'sheet', ...options }));
  const game = createGame(define(setup), { capacity: 4096, ...gameOptions });
  return { game, map, layer: map.layers[0] };
}
const filled = (side) => range(side).map(() => new Uint8Array(side).fill(1));

test('a tile is one frozen object wherever it is met, with its public fields alone', () => {
  const met = [];
  const meet = (tile) => void met.push(tile);
  const { map, layer } = withMap({ rows: ['#'], legend: { '#': LEGEND['#'] }, solid: meet });
  pathGrid(map, { cost: meet });
  const tile = layer.tile(0, 0);
  expect(tile).toStrictEqual({ id: 1, class: 'wall', properties: { hardness: 3 } });
  expect(Object.isFrozen(tile)).toBe(true);
  expect([...met, ...map.tiles].map((each) => each === tile)).toEqual([true, true, true]);
});

test('rows of text and of numbers make a map whose tiles can be read and set', () => {
  const { map, layer } = withMap({ rows: ['#.~', '<'], legend: LEGEND, tileHeight: 8, x: 100 });
  expect([map.columns, map.rows, map.bounds]).toEqual([3, 2, { x: 100, y: 0, width: 48, height: 16 }]);
  expect(range(6).map((i) => layer.get(i % 3, Math.floor(i / 3)))).toEqual([1, 0, 2, 3, 0, 0]);
  expect(layer.tile(0, 0)).toMatchObject({ id: 1, class: 'wall', properties: { hardness: 3 } });
  expect([layer.get(-1, 0), layer.tile(3, 0), map.tiles.length]).toEqual([0, null, 4]);
  expect(layer.flipsOf(0, 1)).toEqual({ flipX: true, flipY: false, flipDiagonal: false });
  expect(layer.set(1, 1, 2, { flipY: true }).flipsOf(1, 1).flipY).toBe(true);
  const numbers = withMap({ rows: [[0, 3], Uint8Array.of(8, 0)] });
  expect(itemsOf(renderOf(numbers.game).build(1)).map(({ content }) => content)).toEqual([2, 7]);
});

test('cells and the world convert both ways, wherever the layer has been put', () => {
  const { game, map, layer } = withMap({ rows: filled(9), x: 40, y: -8 });
  expect([map.toCell(40, -8), map.toCell(39.9, 8), map.toWorld(2, 1)]).toEqual([
    { column: 0, row: 0 },
    { column: -1, row: 1 },
    { x: 80, y: 16 },
  ]);
  game.add.group({ x: 300, y: 300, angle: 90 }).add(layer.shape.scaleBy(2));
  expectClose(layer.toWorld(2, 1), { x: 340, y: 180 });
  expect(layer.toCell(340, 180)).toEqual({ column: 2, row: 1 });
});

test('a layer is picked where it has tiles, and lies among the shapes', () => {
  const { game, layer } = withMap({ rows: ['#.'], legend: LEGEND });
  const under = game.add.rect({ width: 99, height: 99, fill: 'blue' }).sendToBack();
  expect([game.getElementAt(8, 8), game.getElementAt(24, 8)]).toEqual([layer.shape, under]);
  layer.shape.zIndex = -1;
  expect(game.getElementAt(8, 8)).toBe(under);
});

test('tiles are drawn flipped, animated, tinted and faded, and only those in view', () => {
  const { game, layer } = withMap({ rows: ['~<r'], legend: LEGEND });
  const render = renderOf(game);
  const drawn = () => itemsOf(render.build(1));
  expect(range(10).map(() => [drawn()[0].content, game.run(1)][0])).toEqual([4, 4, 4, 5, 5, 5, 6, 6, 6, 4]);
  expectClose(drawn()[1].outline, [32, 0, 16, 0, 32, 16], 0.01);
  // The diagonal flip swaps the image's axes, and the others follow it.
  const corners = (flips) => (layer.set(1, 0, 1, { flipDiagonal: true, ...flips }), drawn()[1].outline);
  expectClose(corners({}), [16, 0, 16, 16, 32, 0], 0.01);
  expectClose(corners({ flipX: true }), [32, 0, 32, 16, 16, 0], 0.01);
  expectClose(corners({ flipY: true }), [16, 16, 16, 0, 32, 16], 0.01);
  layer.tint = '#00ff00';
  layer.shape.opacity = 0.5;
  expect(drawn()[0].fill).toBe(0x00ff0080);
  const large = withMap({ rows: filled(1000) });
  large.game.camera.moveTo(8008, 8002);
  expect(itemsOf(renderOf(large.game).build(1)).length).toBeLessThan(60 * 48);
});

test('a scrolling layer is drawn again only now and then, and always fills the stage', () => {
  const { game, layer } = withMap({ rows: filled(300) });
  const hero = game.add.circle({ x: 900, y: 900, radius: 3, fill: 'blue' });
  const render = renderOf(game);
  game.camera.follow(hero);
  game.system('go', () => {
    hero.move(3, 1);
    game.camera.zoom = 1 - game.tick / 1000;
    const { column, row } = layer.toCell(hero.x, hero.y);
    if (game.tick === 50) layer.set(column, row, 0);
  });
  const posed = new Set();
  for (let n = 0; n < 100; n++) {
    game.run(1);
    const picture = render.build(1);
    posed.add(picture.sheets[0].posed);
    const middles = itemsOf(picture).slice(0, -1).map(middleOf);
    const side = 16 * game.camera.zoom;
    const has = (x, y) =>
      middles.some(([u, v]) => Math.max(Math.abs(u - x), Math.abs(v - y)) < side / 2 + 0.01);
    expect([has(0, 0), has(800, 600), has(800, 0), has(0, 600)]).toEqual([true, true, true, true]);
    if (n === 49 || n === 50) expect(has(400, 300)).toBe(n === 49);
  }
  expect(posed.size).toBeLessThan(15);
});

test('a layer can be sorted by y with characters', () => {
  const { game, map, layer } = withMap({ rows: ['#', '<', '#'], legend: LEGEND, y: 100 });
  const hero = game.add.circle({ x: 8, y: 120, radius: 3, fill: 'blue' });
  const group = game.add.group().add(hero);
  layer.sortInto(group);
  const render = renderOf(game);
  const order = () => itemsOf(render.build(1)).map((item) => Math.round(middleOf(item)[1]));
  expect(order()).toEqual([108, 120, 124, 140]);
  hero.y = 133;
  expect(order()).toEqual([108, 124, 133, 140]);
  expectRefusal(game, () => layer.sortInto(group), 'invalid-state');
  map.remove();
  expect([order(), group.children]).toEqual([[133], [hero]]);
});

test('edits agree with a plain array through seeks, and replay', () => {
  const random = seeded(1);
  const edits = range(200).map(() =>
    range(random.int(4)).map(() => [random.int(70), random.int(70), random.int(3)]),
  );
  let layer;
  const definition = define((game) => {
    [layer] = game.use(tiles()).create({ rows: filled(70), tileWidth: 8, legend: { 1: {}, 2: {} } }).layers;
    const mine = layer;
    game.system('edit', () => edits[game.tick]?.forEach(([column, row, id]) => mine.set(column, row, id)));
  });
  const game = createGame(definition, { history: true });
  game.run(200);
  for (const tick of [0, 199, 37, 120, 200]) {
    const plain = filled(70);
    for (const [column, row, id] of edits.slice(0, tick).flat()) plain[row][column] = id;
    game.seek(tick);
    expect(plain.map((line, row) => line.map((_, column) => layer.get(column, row)))).toEqual(plain);
  }
  expect(game.warnings).toEqual([]);
  expect(playReplay(definition, game.exportReplay()).hash()).toBe(game.hash());
  expect(verifyGame(definition, { ticks: 200 }).ok).toBe(true);
});

test('the hash follows the tiles, and not how they came to be', () => {
  const { game, layer } = withMap({ rows: filled(40), legend: { 1: {}, 2: {} } });
  const hashes = [[3, 3, 1], [3, 3, 2], [3, 3, 1], [3, 4, 2]].map((edit) => (layer.set(...edit), game.hash())); // prettier-ignore
  expect([new Set(hashes).size, hashes[2]]).toEqual([3, hashes[0]]);
});

test('keyframes hold only the tiles that have changed', () => {
  const bytesOf = (side) => {
    const { game, layer } = withMap({ rows: filled(side), legend: { 1: {}, 2: {} } }, { history: true });
    game.system('edit', () => void layer.set(5, 5, 1 + (game.tick % 2)));
    game.run(1200);
    return game.history.bytes;
  };
  expect(bytesOf(1000) - bytesOf(50)).toBeLessThan(500_000);
});

test('a map goes with its scene, and a rewind brings it back', () => {
  let map;
  const game = createGame(
    define(({ scenes }) => {
      scenes.add('end', () => {});
    }),
    { history: true },
  );
  game.scenes.add(
    'play',
    () => void (map = game.use(tiles()).create({ rows: ['r'], legend: { r: LEGEND.r }, tileWidth: 9 })),
  );
  game.scenes.go('play');
  game.run(2);
  const saved = game.snapshot();
  game.scenes.go('end');
  game.run(1);
  expectRefusal(game, () => map.layers[0].get(0, 0), 'dead-handle');
  game.restore(saved);
  expect([map.layers[0].get(0, 0), itemsOf(renderOf(game).build(1)).length]).toEqual([1, 1]);
});

test('bad input is refused, and changes nothing', () => {
  const { game, map, layer } = withMap({ rows: ['#'], legend: LEGEND });
  const { create, add } = game.use(tiles());
  const good = { rows: ['#'], legend: LEGEND, tileWidth: 8, image: 'sheet' };
  for (const [action, code, message] of [
    [() => create({ ...good, rows: ['#', ' ?'] }), 'unknown-name', /"\?" in column 1 of row 1/],
    [() => create({ ...good, rows: [] }), 'invalid-value', /rows/],
    [() => create({ ...good, tileWidth: undefined }), 'invalid-value', /tileWidth/],
    [() => create({ ...good, image: 'none' }), 'unknown-asset', /none/],
    [() => create({ ...good, legend: { '#': { frame: 8 } } }), 'invalid-value', /frame/],
    [() => create({ ...good, legend: { '#': { solld: true } } }), 'unknown-option', /solld/],
    [() => create({ ...good, rows: range(5000).map(() => ({ length: 5000 })) }), 'limit', /cells/],
    [() => add('level'), 'unknown-name', /tiles\(\{ maps \}\)/],
    [() => map.layer('Ground'), 'unknown-name', /Use one of: tiles/],
    [() => map.object('door'), 'unknown-name', /door/],
    [() => layer.set(1, 0, 1), 'invalid-value', /column/],
    [() => layer.set(0, 0, 99), 'unknown-name', /99/],
    [() => layer.get(0.5, 0), 'invalid-value', /whole number/],
    [() => layer.toCell(NaN, 0), 'invalid-value', /x/],
    [() => tiles({ maps: { a: 5 } }), 'invalid-value', /URLs/],
  ])
    expectRefusal(game, action, code, message);
});
