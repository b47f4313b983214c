import { createGame, playReplay, verifyGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/index.js';

describe('verifyGame', () => {
  const verify = (setup, state = { inner: { n: 0 } }) =>
    verifyGame({ name: 'v', state, setup }, { ticks: 30 });

  test('names Math.random, with the component', () => {
    const verdict = verify((game) => {
      const shape = game.add.circle({ radius: 1 });
      game.system('fine', () => shape.move(game.random.float(), 0));
      game.system('noisy', () => game.tick >= 12 && shape.move(0, Math.random()));
    });
    expect(verdict).toEqual({ ok: false, tick: 12, system: 'noisy', field: 'Transform.y' });
  });

  test('names a closure and a clock, with the path in state', () => {
    let count = 0;
    expect(verify((game) => game.system('counts', () => (game.state.inner.n = ++count)))).toEqual({
      ok: false,
      tick: 0,
      system: 'counts',
      field: 'game.state.inner.n',
    });
    expect(verify((game) => game.after(100, () => (game.state.inner.n = performance.now())))).toMatchObject({
      tick: 5,
      system: 'timers',
    });
    expect(verify((game) => game.add.label({ text: Math.random() }))).toMatchObject({
      tick: 0,
      system: 'setup',
    });
  });

  test('follows a replay into code that only input reaches', () => {
    const definition = {
      name: 'v',
      state: { n: 0 },
      setup: (game) =>
        game.system('keys', () => game.input.pressed('KeyA') && (game.state.n = Math.random())),
    };
    const game = createGame(definition);
    game.run(7);
    game.input.push({ type: 'keydown', code: 'KeyA' });
    game.run(3);
    expect(verifyGame(definition, { ticks: 10 })).toEqual({
      ok: true,
      tick: null,
      system: null,
      field: null,
    });
    expect(verifyGame(definition, { replay: game.exportReplay() })).toMatchObject({
      ok: false,
      tick: 7,
      system: 'keys',
    });
    expect(thrownBy(() => verifyGame(definition, { tick: 1 })).code).toBe('unknown-option');
  });
});

test.each([
  ['Math.random', () => Math.random() < 1e-9],
  ['Math.sin', () => Math.sin(1)],
  ['Math.hypot', () => Math.hypot(3, 4)],
  ['Date.now', () => Date.now() < 0],
  ['Date', () => new Date().getFullYear()],
  ['performance.now', () => performance.now() < 0],
  ['setInterval', () => setInterval(() => expect.unreachable(), 1)],
  ['a promise', () => Promise.resolve()],
])('%s fails a game even where no run shows a difference, and is put back', (field, call) => {
  const hosts = () => [Math.random, Math.sin, Date, Date.now, performance.now, setInterval, console.log];
  const before = hosts();
  const verdict = verifyGame({
    name: 'v',
    setup: (game) => game.system('s', () => game.tick === 9 && call()),
  });
  expect(verdict).toEqual({ ok: false, tick: 9, system: 's', field });
  expect(verdict.message).toMatch(/^v cannot be replayed\. .*\.$/);
  expect(hosts()).toEqual(before);
});

test('logging, exact maths and a date that is given are no fault, and what was left out is said', () => {
  const verdict = verifyGame({
    name: 'v',
    setup(game) {
      game.after(10, () => console.log('Escapement: a test', Math.sqrt(2), new Date(0).getTime()));
      game.onMessage('cheat', () => {});
      game.scenes.add('ending', () => {});
    },
  });
  expect(verdict.ok).toBe(true);
  expect(JSON.stringify(verdict)).toMatch(
    /no input.*not sent from outside: cheat.*not reached: ending.*after tick 600.*\*\*/,
  );
});

test("a module's array that the game edits is found", () => {
  const LEVEL = [[1, 1]];
  const setup = (game) => ((game.state.map = LEVEL), game.after(100, () => (game.state.map[0][1] = 0)));
  const verdict = verifyGame({ name: 'v', setup });
  expect(verdict).toEqual({ ok: false, tick: 0, system: 'setup', field: 'game.state.map[0][1]' });
  expect(verdict.message).toContain("module's variable or array");
});

test('a difference that shows only once is laid on the system that writes it', () => {
  let first = true;
  const setup = (game) => {
    game.system('idle', () => {});
    game.system('once', () => game.tick === 20 && ([game.state.n, first] = [first ? 1 : 2, false]));
  };
  expect(verifyGame({ name: 'v', setup })).toEqual({
    ok: false,
    tick: 20,
    system: 'once',
    field: 'game.state.n',
  });
});

test.each([1, 2])('an error in run %d alone is put in a sentence', (run) => {
  let runs = 0;
  const setup = (game) => {
    const fails = ++runs === run;
    game.system('move', () => fails && game.tick === 5 && game.entity(99));
  };
  const verify = () => verifyGame({ name: 'v', setup }, { fuzz: run === 1 });
  expect(verify()).toMatchObject({ ok: false, tick: 5, system: 'move', field: 'an error' });
  runs = 0;
  expect(verify().message).toMatch(
    /the system "move" threw in tick 5 of one run, and not of the other: "game\.entity/,
  );
});

describe('fuzz', () => {
  const boom = () => {
    throw new Error('boom');
  };
  const CRASHES = {
    'two keys at once': [
      2,
      (game) => game.system('s', () => game.input.isDown('KeyQ') && game.input.pressed('F7') && boom()),
    ],
    'an action on a stick': [
      1,
      (game) => (
        game.input.bind('go', 'GamepadRightStickUp:2'),
        game.system('s', () => game.input.isDown('go') && boom())
      ),
    ],
    'the wheel': [1, (game) => game.system('s', () => game.input.wheel.y < 0 && boom())],
    'the third click on a tiny shape in a turned group, under a moved camera': [
      3,
      (game) => {
        let clicks = 0;
        game.camera.moveTo(5000, 0);
        const button = game.add
          .circle({ x: 50, radius: 1.5 })
          .on('pointerdown', () => ++clicks === 3 && boom());
        game.add.group({ x: 5000, angle: 40 }).add(button);
      },
    ],
  };

  test.each(Object.entries(CRASHES))(
    'finds a crash on %s, and gives a short replay of it',
    (_, [events, setup]) => {
      const definition = { name: 'f', setup };
      const verdict = verifyGame(definition, { fuzz: true });
      expect(verdict).toMatchObject({
        ok: false,
        field: 'an error',
        message: expect.stringMatching(/^f crashes.*boom/),
      });
      const { input, ticks } = JSON.parse(verdict.replay);
      expect([input.length, ticks <= events]).toEqual([events, true]);
      expect(thrownBy(() => playReplay(definition, verdict.replay))).toMatchObject({
        code: 'system-failed',
        tick: verdict.tick,
      });
      expect(verifyGame(definition, { fuzz: true })).toEqual(verdict);
    },
  );

  test('finds a difference that only input reaches', () => {
    let presses = 0;
    const definition = {
      name: 'f',
      setup: (game) => game.system('keys', () => game.input.pressed('KeyA') && (game.state.n = ++presses)),
    };
    const verdict = verifyGame(definition, { fuzz: true, seed: 5 });
    expect(verdict).toMatchObject({ ok: false, system: 'keys', field: 'game.state.n', tick: 0 });
    expect(JSON.parse(verdict.replay)).toMatchObject({ seed: 5, input: [[0, 'keydown', 'KeyA']] });
    expect(verifyGame(definition, { replay: verdict.replay }).ok).toBe(false);
  });
});

test('in a large world too, the very tick and system are named', () => {
  let drift = 0;
  const setup = (game) => {
    const [dot] = Array.from({ length: 900 }, () => game.add.circle({ radius: 1 }));
    game.system('drift', () => game.tick >= 21 && dot.move(++drift, 0));
  };
  expect(verifyGame({ name: 'v', setup })).toEqual({
    ok: false,
    tick: 21,
    system: 'drift',
    field: 'Transform.x',
  });
});
