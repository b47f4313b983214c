import {
  Collider,
  createGame,
  defineComponent,
  definePlugin,
  Emitter,
  Gravity,
  playReplay,
  Solid,
  Spin,
  Velocity,
  verifyGame,
} from 'escapement';
import { describe, expect, test } from 'vitest';
import { ASSETS, blank, expectRefusal, range, seeded } from '../support/index.js';

const Ball = defineComponent('Ball');

/** A scene with some of everything that runs. */
function bustle(game) {
  const { add, state, random, camera } = game;
  const note = (what) => state.log.push(what);
  add.rect({ x: -500, y: 500, width: 2000, height: 50 }).with(Solid, { type: 'static' });
  const lift = add.rect({ x: 300, y: 450, width: 120, height: 10 }).with(Solid, { type: 'kinematic' });
  const hero = add
    .rect({ x: 330, y: 400, width: 20, height: 20 })
    .with(Solid)
    .with(Gravity)
    .with(Emitter, { rate: 25 });
  add.image({ source: 'sheet' }).play([0, 1, 2], { fps: 7 }).with(Spin, { rate: 40 });
  add.pen({ speed: 0.3 }).drawLine(10, 0).drawLine(0, 10).drawLine(10, 0).drawLine(0, 10);
  add
    .circle({ x: 0, y: 490, radius: 3 })
    .with(Collider, { swept: true })
    .with(Velocity, { x: 900 })
    .with(Ball);
  game.tween(lift, { y: 300 }, { duration: 700, yoyo: true, repeat: Infinity });
  game.tween(state.dial, { value: 9 }, { duration: 1500, delay: 100 });
  game.tween(camera, { zoom: 2 }, { duration: 1900 });
  camera.follow(hero, { lag: 200 }).shake(9, 1500);
  game.every(110, () => {
    add
      .circle({ x: random.float(100, 130), y: 440, radius: 9 })
      .with(Solid)
      .with(Gravity)
      .with(Ball);
    if (random.bool(0.4)) random.pick(game.shapes(Ball)).remove();
  });
  game.after(777, () => note('late'));
  game
    .animator(function* (a) {
      for (;;) {
        note('step');
        yield a.pause(130);
        yield game.tween(state.dial, { other: random.int(9) }, { duration: 90 });
      }
    })
    .start();
  game.system('count', () => state.count++);
  for (const on of ['onAdd', 'onRemove']) game.world[on](Ball, (id) => note(`${on} ${id}`));
  game.system('shove', () => hero.move(0.25, 0), { after: 'collision' });
  game.onCollision(Ball, Collider, {
    begin: (a, b) => note(`+${a.id} ${b.id}`),
    stay: () => state.stays++,
    end: (a, b) => note(`-${a.id} ${b.id}`),
  });
}

/** One that uses all the same things, and the same names. */
function rival(game) {
  const { add, random, camera } = game;
  add.rect({ x: -500, y: 480, width: 2000, height: 50 }).with(Solid, { type: 'static' });
  game.system('count', () =>
    add
      .circle({ x: random.float(90, 340), y: 470, radius: 9 })
      .with(Solid)
      .with(Gravity)
      .with(Ball),
  );
  camera.moveTo(5, 5).shake(3);
  game.tween(camera, { zoom: 3 });
}

function start(inScene, options) {
  const state = { log: [], count: 0, stays: 0, dial: { value: 0, other: 0 } };
  const setup = (game) => {
    game.scenes.add('play', () => bustle(game));
    game.scenes.add('rival', () => rival(game));
    game.scenes.add('empty', () => {});
    game.onMessage('push', (name) => game.scenes.push(name));
    game.onMessage('pop', () => game.scenes.pop());
    if (inScene) game.scenes.go('play');
    else bustle(game);
  };
  const definition = { name: 'stack', state, assets: ASSETS, setup };
  return { definition, game: createGame(definition, { capacity: 1024, seed: 5, ...options }) };
}

function look(game, ids = game.shapes().map(({ id }) => id)) {
  const { data } = game.engine.stage;
  const { particles } = data;
  return structuredClone({
    state: game.state,
    shapes: ids.map((id) => {
      const shape = game.entity(id);
      const sparks = shape.has(Emitter) && [
        ...particles.data.subarray(particles.start[id], particles.start[id] + particles.length[id]),
      ];
      return [
        id,
        shape.x,
        shape.y,
        shape.angle,
        shape.frame,
        shape.type === 'pen' && data.trail.shown[id],
        sparks,
      ];
    }),
  });
}
const view = ({ camera, contacts }) => [camera.toStage(0, 0), [...contacts.a.subarray(0, contacts.count)]];

describe.each([
  ['a scene', true],
  ['a game with no scenes', false],
])('%s', (_, inScene) => {
  test.each(range(6))(
    'is frozen under pushed ones, and then goes on exactly as if never paused (seed %i)',
    (seed) => {
      const [{ game }, { game: straight }, random] = [start(inScene), start(inScene), seeded(seed)];
      for (let round = 0; round < 6; round++) {
        for (let ticks = random.int(40); ticks > 0; ticks--) {
          for (const each of [game, straight]) each.run(1);
          expect([look(game), view(game)]).toEqual([look(straight), view(straight)]);
        }
        const depth = 1 + random.int(2);
        game.send('push', random.pick(['rival', 'empty']));
        for (const each of [game, straight]) each.run(1);
        if (depth === 2) game.send('push', 'rival');
        game.run(random.int(30));
        expect(
          look(
            game,
            straight.shapes().map(({ id }) => id),
          ),
        ).toEqual(look(straight));
        for (let i = 0; i < depth; i++) game.send('pop');
        game.run(1);
        expect([game.scenes.current, look(game), view(game)]).toEqual([
          inScene ? 'play' : null,
          look(straight),
          view(straight),
        ]);
      }
      expect(straight.state.log.length).toBeGreaterThan(20);
    },
  );

  test('rewinds and replays through pushes and pops', () => {
    const { game, definition } = start(inScene, { history: true });
    const script = {
      20: ['push', 'rival'],
      40: ['push', 'empty'],
      55: ['pop'],
      80: ['pop'],
      120: ['push', 'rival'],
    };
    const hashes = range(150).map((tick) => {
      const hash = game.hash();
      if (script[tick]) game.send(...script[tick]);
      game.run(1);
      return hash;
    });
    const replay = game.exportReplay();
    for (const tick of [130, 21, 79, 50, 0, 100]) {
      game.seek(tick);
      expect(range(15).map(() => [game.hash(), game.run(1)][0])).toEqual(hashes.slice(tick, tick + 15));
    }
    expect(playReplay(definition, replay).scenes.current).toBe('rival');
    expect(verifyGame(definition, { replay })).toMatchObject({ ok: true });
  });
});

/** A game in the scene `a`, with `b` and `c` to push. Each has the setup of its name in `setups`. */
function stacked(setups = {}, options = {}) {
  return blank((game) => {
    for (const name of 'abc') game.scenes.add(name, (data) => setups[name]?.(game, data));
    setups.before?.(game);
    game.scenes.go('a');
  }, options);
}
const then = (game, action) => (action(game.scenes), game.run(1), game.scenes.current);

test('a snapshot that is taken under a pushed scene can be popped any number of times', () => {
  const game = stacked({
    a: (game) =>
      void game.every(100, () => game.add.circle({ x: game.random.int(99), radius: 2 }).with(Gravity)),
  });
  game.run(20);
  then(game, (scenes) => scenes.push('b'));
  const snapshot = game.snapshot();
  const ends = range(3).map(() => (game.restore(snapshot), game.scenes.pop(), game.run(30), game.hash()));
  expect([new Set(ends).size, game.shapes().length]).toEqual([1, 8]);
});

test('scenes get their data, change in the order asked, and `go` leaves them all', () => {
  const seen = [];
  const enter = (name) => (game, data) => (
    seen.push([name, data]),
    void game.add.circle({ radius: 1, name })
  );
  const game = stacked({ a: enter('a'), b: enter('b'), c: enter('c') });
  const names = () =>
    game
      .shapes()
      .map(({ name }) => name)
      .join('');
  game.scenes.push('b', { level: 2 });
  expect(game.scenes.current).toBe('a');
  expect([then(game, (scenes) => scenes.push('c', 3)), names()]).toEqual(['c', 'abc']);
  expect([then(game, (scenes) => (scenes.pop(), scenes.push('b', 4))), names()]).toEqual(['b', 'abb']);
  expect([then(game, (scenes) => (scenes.go('c', 5), scenes.push('a'))), names()]).toEqual(['a', 'ca']);
  expect(seen).toEqual([
    ['a', undefined],
    ['b', { level: 2 }],
    ['c', 3],
    ['b', 4],
    ['c', 5],
    ['a', undefined],
  ]);
});

test('asking twice in a tick is asking once; a pop with nothing pushed, an unknown name and endless pushes are refused', () => {
  const game = stacked();
  expect(then(game, (scenes) => (scenes.push('b'), scenes.push('b')))).toBe('b');
  expect(then(game, (scenes) => (scenes.pop(), scenes.pop()))).toBe('a');
  expectRefusal(game, () => game.scenes.pop(), 'invalid-state', /scenes\.go/);
  expectRefusal(game, () => game.scenes.push('z'), 'unknown-name', /a, b, c/);
  for (let i = 0; i < 100; i++) then(game, (scenes) => scenes.push('b'));
  expectRefusal(game, () => game.scenes.push('b'), 'limit');
  expect(then(game, (scenes) => scenes.go('c'))).toBe('c');
});

test('systems and timers that belong to no scene run on, and all that is on the stage stands still', () => {
  let ball;
  const counts = { system: 0, timer: 0, stays: 0, ends: 0 };
  const game = stacked({
    before(game) {
      game.system('clock', () => counts.system++);
      game.every(0, () => counts.timer++);
      game.add.circle({ radius: 500 }).with(Collider);
      ball = game.add.circle({ radius: 1 }).with(Velocity, { x: 60 }).with(Collider);
      game.tween(ball, { y: 60 }, { duration: 1000 });
      game.onCollision(ball, Collider, { stay: () => counts.stays++, end: () => counts.ends++ });
    },
  });
  then(game, (scenes) => scenes.push('b'));
  game.run(8);
  then(game, (scenes) => scenes.pop());
  game.run(1);
  expect([counts, ball.x, ball.y]).toEqual([
    { system: 11, timer: 11, stays: 1, ends: 0 },
    2,
    expect.closeTo(2),
  ]);
});

test('a pushed scene starts from the view beneath, and neither picks nor hits what is frozen', () => {
  const game = stacked({
    a: (game) => (game.camera.moveTo(900, 40), void game.add.circle({ radius: 50 }).with(Collider)),
  });
  const found = () =>
    [game.getElementAt(0, 0), game.raycast(-99, 0, 99, 0), game.nearest(0, 0)].filter(Boolean).length;
  then(game, (scenes) => scenes.push('b'));
  expect([game.camera.x, found(), game.shapes(Collider).length]).toEqual([900, 0, 1]);
  then(game, (scenes) => scenes.pop());
  expect(found()).toBe(3);
});

test('stepping passes over frozen systems', () => {
  const game = stacked({
    a: (game) => void game.system('play', () => {}),
    b: (game) => void game.system('menu', () => {}),
  });
  then(game, (scenes) => scenes.push('b'));
  const names = range(5).map(() => (game.loop.stepSystem(), game.loop.advance(0), game.loop.nextSystem));
  expect(names).toEqual(['timers', 'animators', 'engine:tweens', 'menu', 'motion']);
});

test('each push draws other random numbers', () => {
  const drawn = [];
  const game = stacked({ b: (game) => void drawn.push(game.random.float()) });
  for (let i = 0; i < 5; i++) for (const act of ['push', 'pop']) then(game, (scenes) => scenes[act]('b'));
  expect(new Set([...drawn, game.random.float()]).size).toBe(6);
});

test('what a pushed scene keeps comes down to the one beneath, and a frozen timer that it starts waits', () => {
  let [kept, timer, fired] = [undefined, undefined, 0];
  const game = stacked({
    a: (game) => void (timer = game.timer({ delay: 50, repeats: false }, () => (fired = game.tick))),
    b(game) {
      kept = game.scenes.keep(game.add.circle({ radius: 5 }).with(Velocity, { x: 60 }));
      timer.start();
    },
  });
  then(game, (scenes) => scenes.push('b'));
  game.run(8);
  then(game, (scenes) => scenes.pop());
  game.run(10);
  expect([kept.x, fired, game.getElementAt(19, 0)]).toEqual([19, 12, kept]);
});

describe('a drag that is under way', () => {
  function dragging() {
    const heard = [];
    const game = stacked({
      a(game) {
        const box = game.add.rect({ width: 50, height: 50 });
        for (const type of ['pointerdown', 'pointerup', 'pointercancel'])
          box.on(type, () => heard.push(type));
        box.on('drag', ({ dx, dy }) => box.move(dx, dy));
        game.input.bind('touch', box);
      },
    });
    const point = (type, x) => (game.input.push({ type, x, y: 10 }), game.run(1));
    point('pointerdown', 10);
    then(game, (scenes) => scenes.push('b'));
    point('pointermove', 30);
    expect([game.shapes()[0].x, game.input.isDown('touch')]).toEqual([0, false]);
    return { game, heard, point };
  }

  test('goes on after the pop if the pointer has stayed down', () => {
    const { game, heard, point } = dragging();
    then(game, (scenes) => scenes.pop());
    point('pointermove', 40);
    point('pointerup', 40);
    expect([game.shapes()[0].x, heard]).toEqual([30, ['pointerdown', 'pointerup']]);
  });

  test('is cancelled if it has not', () => {
    const { game, heard, point } = dragging();
    for (const type of ['pointerup', 'pointerdown']) point(type, 30);
    then(game, (scenes) => scenes.pop());
    point('pointermove', 300);
    expect([game.shapes()[0].x, heard]).toEqual([0, ['pointerdown', 'pointercancel']]);
  });
});

test('a plugin runs on, hears of pushes and pops, and can tell what is frozen', () => {
  const heard = [];
  const watch = definePlugin({
    name: 'watch',
    install(game, host) {
      host.onScene((change) => heard.push(change));
      game.system('watch', () => heard.push(host.isFrozen(1)));
    },
  });
  const game = createGame({
    name: 'test',
    plugins: [watch],
    setup: (game) => (game.add.group(), game.scenes.add('b', () => {})),
  });
  for (const act of ['push', 'pop']) then(game, (scenes) => scenes[act]('b'));
  expect(heard).toEqual([
    false,
    { type: 'push', from: null, to: 'b' },
    true,
    { type: 'pop', from: 'b', to: null },
  ]);
});
