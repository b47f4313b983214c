import { createGame, defineGame, playReplay, verifyGame } from 'escapement';
import { lab, live } from 'escapement/lab';
import { expect, test } from 'vitest';

const definition = defineGame({
  name: 'tank',
  plugins: [lab()],
  params: {
    ...live({ flow: { value: 1, min: 0, max: 5 }, open: true }),
    ...live({
      pipes: { value: 2, min: 1, max: 9, step: 1 },
      fluid: { value: 'oil', choices: ['oil', 'tea'] },
    }),
    size: 10,
  },
  state: { level: 0, heard: [] },
  setup(game) {
    const { params, state } = game;
    game.use(lab()).onChange('flow', (flow) => state.heard.push([game.tick, flow, params.flow]));
    game.system('fill', () => void (state.level += params.open ? params.flow * params.pipes : 0));
  },
});

test('a live param is an ordinary one, which a run may override', () => {
  expect(Object.entries(definition.params)).toEqual(
    Object.entries({ flow: 1, open: true, pipes: 2, fluid: 'oil', size: 10 }),
  );
  const game = createGame(definition, { params: { flow: 3, fluid: 'tea' } });
  game.run(10);
  expect({ ...game.params }).toEqual({ flow: 3, open: true, pipes: 2, fluid: 'tea', size: 10 });
  expect(game.state.level).toBe(60);
  expect(() => (game.params.flow = 2)).toThrow(/flow is read-only/);
});

test('a change takes effect in the next tick, rewinds, and is in the replay', () => {
  const game = createGame(definition, { history: true, capacity: 4096 });
  const { set } = game.use(lab());
  game.run(100);
  set('flow', 4);
  expect(game.params.flow).toBe(1);
  game.run(50);
  set('flow', 4);
  game.run(50);
  expect(game.state).toEqual({ level: 1000, heard: [[100, 4, 4]] });
  const [hash, replay] = [game.hash(), game.exportReplay()];
  expect(JSON.parse(replay).params.flow).toBe(1);
  expect(playReplay(definition, replay).hash()).toBe(hash);

  game.seek(70);
  expect(game.params.flow).toBe(1);
  game.seek(200);
  expect([game.params.flow, game.hash()]).toEqual([4, hash]);
  game.seek(70);
  set('open', false);
  game.run(130);
  expect([game.params.flow, game.state.level]).toEqual([1, 140]);
  expect(game.warnings).toEqual([]);
});

test('a param that nothing reads is still in the hash', () => {
  const [a, b] = ['oil', 'tea'].map((fluid) => {
    const game = createGame(definition, { capacity: 64 });
    game.use(lab()).set('fluid', fluid);
    game.run(1);
    return game.hash();
  });
  expect(a).not.toBe(b);
});

test('a game may change its own params', () => {
  const steering = {
    ...definition,
    setup(game) {
      definition.setup(game);
      game.every(500, () => game.use(lab()).set('flow', game.random.float(0, 5)));
    },
  };
  expect(verifyGame(steering).ok).toBe(true);
  const game = createGame(steering);
  game.run(100);
  expect(game.state.heard).toHaveLength(3);
});

test.each([
  ['flow', 6, /flow must be a number from 0 to 5, but is 6/],
  ['flow', NaN, /flow .* NaN/],
  ['flow', '2', /flow .*"2"/],
  ['pipes', 1.5, /whole number from 1 to 9/],
  ['open', 1, /true or false|type boolean/],
  ['fluid', 'ink', /one of "oil", "tea"/],
])('%s may not be %s, at the start or later', (name, value, message) => {
  expect(() => createGame(definition, { params: { [name]: value } })).toThrow(message);
  const game = createGame(definition, { capacity: 64 });
  expect(() => game.use(lab()).set(name, value)).toThrow(message);
  game.run(1);
  expect({ ...game.params }).toEqual({ ...createGame(definition, { capacity: 64 }).params });
});

test('a name that is not live is refused, with those that are', () => {
  const { set, onChange } = createGame(definition, { capacity: 64 }).use(lab());
  expect(() => set('size', 3)).toThrow(/"size" is not a live param. Use one of: flow, open, pipes, fluid/);
  expect(() => onChange('toString', () => {})).toThrow(/not a live param/);
  expect(() => onChange('flow', 3)).toThrow(/a function/);
});

test('a recorded change that is now out of range is ignored, with a warning', () => {
  const game = createGame(definition, { capacity: 64 });
  game.send('lab:flow', 50);
  game.run(1);
  expect([game.params.flow, game.state.heard]).toEqual([1, []]);
  expect(game.warnings[0].message).toMatch(/a change of flow is ignored/);
});

test.each([
  [3, /needs a range or choices/],
  [null, /needs a range or choices/],
  [{ value: 1 }, /min must be a finite number/],
  [{ value: 1, min: 0 }, /max must be more than min/],
  [{ value: 1, min: 2, max: 2 }, /max must be more than min/],
  [{ value: 7, min: 0, max: 2 }, /value must be a number from 0 to 2/],
  [{ value: 1, min: 0, max: 2, step: 0 }, /step/],
  [{ value: 1, min: 0, max: 2, maximum: 3 }, /unknown option "maximum"/],
  [{ value: 'a', choices: ['b'] }, /one of "b"/],
  [{ value: 'a', choices: ['a', 'a'] }, /different/],
  [{ value: 'a', choices: ['a', 1] }, /different/],
  [{ value: true, min: 0 }, /unknown option "min"/],
])('the declaration %j is refused', (param, message) => {
  expect(() => live({ param })).toThrow(message);
});

test('any name is data', () => {
  const params = live(JSON.parse('{ "__proto__": { "value": 1, "min": 0, "max": 2 }, "a b": false }'));
  const game = createGame({ name: 'odd', plugins: [lab()], params, setup() {} });
  game.use(lab()).set('__proto__', 2);
  game.run(1);
  expect(Object.entries(game.params)).toEqual([
    ['__proto__', 2],
    ['a b', false],
  ]);
});
