import { createGame, defineComponent, defineGame, not, Transform, Velocity } from 'escapement';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blank, expectRefusal, range, thrownBy } from '../support/index.js';

const Health = defineComponent('Health', {
  points: { type: 'i16', default: 3 },
  shield: 'f32',
  mood: ['calm', 'cross'],
  awake: 'bool',
  glow: 'color',
});
const Tag = defineComponent('Tag');

test('queries list what a plain model says, in ascending order, through edits and restores', () => {
  // More than 32 components, so that a second mask word is in use.
  const all = range(36).map((i) => defineComponent(`C${i}`, { value: 'i32' }));
  const used = [all[0], all[1], all[35]];
  const step = fc.tuple(
    fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'add', 'remove', 'save', 'load'),
    fc.nat(40),
    fc.nat(2),
  );
  const check = (steps) => {
    const game = blank(undefined, { capacity: 200 });
    const { world } = game;
    for (const component of all) world.columns(component);
    let model = new Map();
    const saves = [];
    for (const [action, n, c] of steps) {
      const id = [...model.keys()][n % model.size];
      if (action === 'spawn') model.set(world.spawn(), {});
      else if (action === 'save') saves.push([game.snapshot(), structuredClone(model), game.hash()]);
      else if (action === 'load' && saves.length > 0) {
        const [snapshot, copy, hash] = saves[n % saves.length];
        game.restore(snapshot);
        model = structuredClone(copy);
        expect(game.hash()).toBe(hash);
      } else if (id && action === 'despawn') world.despawn((model.delete(id), id));
      else if (id && action === 'add') world.add(id, used[c], { value: (model.get(id)[c] = n) });
      else if (id && action === 'remove') world.remove((delete model.get(id)[c], id), used[c]);
      const where = (matches) =>
        [...model]
          .filter(([, own]) => matches(own))
          .map(([key]) => key)
          .sort((a, b) => a - b);
      expect([...world.query().ids]).toEqual(where(() => true));
      expect([...world.query(used[0], used[2]).ids]).toEqual(where((own) => 0 in own && 2 in own));
      expect([...world.query(not(used[1]), used[0]).ids]).toEqual(where((own) => 0 in own && !(1 in own)));
      expect([...world.query(not(used[2])).ids]).toEqual(where((own) => !(2 in own)));
      for (const [key, own] of model) if (2 in own) expect(world.columns(used[2]).value[key]).toBe(own[2]);
    }
  };
  fc.assert(fc.property(fc.array(step, { minLength: 30, maxLength: 120 }), check), { seed: 1, numRuns: 60 });
});

test('queries and columns are cached, and a few matches among many are in order', () => {
  const { world } = blank();
  const columns = world.columns(Health);
  const ids = range(3000).map(() => world.spawn());
  for (const i of [2500, 7, 900]) world.add(ids[i], Tag);
  expect(world.query(Tag).ids).toEqual(Uint32Array.of(8, 901, 2501));
  expect(world.query(Tag).ids).toBe(world.query(Tag).ids);
  expect(world.query(Tag, not(Health))).toBe(world.query(not(Health), Tag));
  expect(world.columns(Health).points).toBe(columns.points);
  expect(columns.points).toBeInstanceOf(Int16Array);
});

test('a handle dies with its entity, and the next in its slot starts from defaults', () => {
  const game = blank();
  const a = game.add
    .circle({ radius: 1 })
    .with(Health, { points: 9, mood: 'cross', awake: true, glow: 'red' });
  expect(a.get(Health)).toEqual({ points: 9, shield: 0, mood: 'cross', awake: true, glow: '#ff0000' });
  a.remove();
  const b = game.add.circle({ radius: 1 }).with(Health);
  a.remove();
  expect([b.id, a.alive, a.has(Health), b.alive]).toEqual([a.id, false, false, true]);
  expect(b.get(Health)).toEqual({ points: 3, shield: 0, mood: 'calm', awake: false, glow: '#000000' });
  expect(game.entity(b.id)).toBe(b);
  for (const use of [
    () => a.x,
    () => a.move(1, 1),
    () => a.get(Health),
    () => a.with(Tag),
    () => (a.fill = 'red'),
    () => a.radius,
  ])
    expectRefusal(game, use, 'dead-handle');
});

test('loops visit each entity once while others come and go', () => {
  const game = blank();
  const add = () => game.add.circle({ radius: 1 }).with(Tag);
  const shapes = range(100).map(add);
  const visited = [];
  for (const shape of game.shapes(Tag)) {
    visited.push(shape);
    shapes[shapes.indexOf(shape) + 1].remove();
    add();
  }
  expect(visited).toEqual(shapes.filter((_, i) => i % 2 === 0));
  const seen = [];
  for (const id of game.world.query(Tag).ids) {
    seen.push(id);
    game.world.despawn(id);
    game.world.query(Tag).ids.toString();
  }
  expect([new Set(seen).size, game.world.count]).toEqual([100, 0]);
});

test('two games share nothing', () => {
  const [a, b] = [blank(), blank()];
  const [one, other] = [a, b].map((game, i) => game.add.circle({ radius: 1 }).with(Health, { points: i }));
  expect([one.id, one.get(Health).points, other.get(Health).points]).toEqual([other.id, 0, 1]);
  expectRefusal(a, () => one.overlaps(other), 'invalid-value', /this game/);
});

test('going past capacity names the option and changes nothing', () => {
  const game = blank(undefined, { capacity: 3 });
  range(3).forEach(() => game.world.spawn());
  for (const action of [
    () => game.world.spawn(),
    () => game.add.label({ text: 'x' }),
    () => game.mesh.point(0, 0),
  ])
    expectRefusal(game, action, 'capacity', /`capacity`/);
});

test('observers hear of additions after, and of removals before, the data changes', () => {
  const { world } = blank();
  const heard = [];
  const { points } = world.columns(Health);
  const stop = world.onAdd(Health, (id) => heard.push(['add', points[id]]));
  world.onRemove(Health, (id) => (heard.push(['remove', points[id]]), world.despawn(id)));
  const id = world.spawn();
  world.add(id, Health, { points: 7 });
  world.add(id, Health, { points: 8 });
  world.remove(id, Health);
  stop();
  world.add(world.spawn(), Health);
  expect(heard).toEqual([
    ['add', 7],
    ['remove', 8],
  ]);
  expect(world.count).toBe(1);
});

test('bad values are refused whole', () => {
  const game = blank();
  const shape = game.add.circle({ radius: 1 }).with(Health);
  expectRefusal(
    game,
    () => shape.set(Health, { shield: 1, points: 40000 }),
    'invalid-value',
    /Health\.points.*40000/,
  );
  expectRefusal(game, () => shape.with(Velocity, { x: 1, y: NaN }), 'invalid-value', /NaN/);
  expectRefusal(game, () => shape.set(Health, { hp: 1 }), 'unknown-option', /"hp".*points/);
  expectRefusal(game, () => shape.get(Tag), 'missing-component');
  expectRefusal(game, () => shape.without(Transform), 'in-use');
  expectRefusal(game, () => game.world.add(99, Tag), 'dead-handle');
  expectRefusal(game, () => game.world.query('Tag'), 'invalid-value');
  expectRefusal(game, () => defineComponent('Bad', { x: 'float' }), 'invalid-value', /f64/);
});

test('the hash follows live data, and not the order in which components were first used', () => {
  const [a, b] = [
    [Health, Tag],
    [Tag, Health],
  ].map((order) =>
    blank(({ world }) => (order.forEach((each) => world.columns(each)), world.add(world.spawn(), Health))),
  );
  b.world.columns(Health).points[2] = 5;
  expect(a.hash()).toBe(b.hash());
  const changes = [
    () => (b.world.columns(Health).shield[1] = 1e-30),
    () => b.world.add(1, Tag),
    () => (b.state.x = [1]),
    () => b.state.x.push(1),
    () => b.random.float(),
    () => b.after(5, () => {}),
    () => b.run(1),
  ];
  expect(new Set([a.hash(), ...changes.map((change) => (change(), b.hash()))]).size).toBe(changes.length + 1);
});

test('definitions and options are checked, and each run gets its own state', () => {
  const definition = defineGame({
    name: 'g',
    params: { speed: 1, list: [1] },
    state: { deep: { n: 0 } },
    setup: (game) => game.state.deep.n++,
  });
  const game = createGame(definition, { params: { speed: 2 }, capacity: 1 });
  expect(game).toMatchObject({
    width: 800,
    height: 600,
    dt: 1 / 60,
    seed: 0,
    params: { speed: 2 },
    state: { deep: { n: 1 } },
  });
  expect(definition.state.deep.n).toBe(0);
  expect(() => game.params.list.push(2)).toThrow(TypeError);
  const bad = [
    { params: { sped: 1 } },
    { sead: 1 },
    { params: { speed: '2' } },
    { params: { speed: NaN } },
    { seed: 0.5 },
    { capacity: 1e9 },
  ];
  expect(bad.map((options) => thrownBy(() => createGame(definition, options)).code)).toEqual([
    'unknown-option',
    'unknown-option',
    ...Array(4).fill('invalid-value'),
  ]);
  for (const wrong of [{ name: '' }, { tickRate: 0 }, { setup: 1 }, { assets: { images: { a: '' } } }])
    expect(thrownBy(() => defineGame({ ...definition, ...wrong })).code).toBe('invalid-value');
});
