// Games as people write them, with variables wherever they like. The reference is always a straight run.
import { Collider, createGame, playReplay, verifyGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { ASSETS, blank, expectRefusal, range, seeded, thrownBy } from '../support/index.js';

const codes = (game) => game.warnings.map(({ code }) => code);
/** All that can be seen of a game: its hash, which is blind to instances, and the digest that its replay would have. */
const look = (game) => `${game.hash()} ${game.engine.hasher.digest().hex()}`;
const crowd = (game, count) => range(count).forEach((i) => game.add.circle({ x: i, radius: 1 }));

const ORDINARY = {
  'a counter in a label'(game) {
    let n = 0;
    const label = game.add.label();
    game.system('count', () => (label.text = ++n));
  },
  'a cooldown that shows only now and then'(game) {
    let wait = 100;
    game.system('count', () => {
      if (--wait > 0) return;
      wait = 100;
      game.add.circle({ x: game.tick, radius: 2 });
    });
  },
  'a flag that flips'(game) {
    let on = false;
    const dot = game.add.circle({ radius: 2 });
    game.system('count', () => ((on = !on), dot.move(on ? 3 : -1, 0)));
  },
  'a list of objects that hold handles'(game) {
    class Enemy {
      shape = game.add.circle({ x: game.random.int(99), radius: 2 });
      life = 40;
    }
    let enemies = [];
    game.system('count', () => {
      if (game.tick % 9 === 0) enemies.push(new Enemy());
      for (const enemy of enemies) if (enemy.shape.move(1, 0) && --enemy.life === 0) enemy.shape.remove();
      enemies = enemies.filter(({ life }) => life > 0);
    });
  },
  'a #private field'(game) {
    class Counter {
      #n = 0;
      next = () => ++this.#n;
    }
    game.state.counter = new Counter();
    game.system('count', () => (game.state.shown = game.state.counter.next()));
  },
  'a property on a handle'(game) {
    const dot = game.add.circle({ radius: 2 });
    game.system('count', () => (dot.x = dot.hp = (dot.hp ?? 0) + 1));
  },
  'an object that leaves the state for a while'(game) {
    const { state } = game;
    state.enemies = [{ hp: 0 }];
    game.system('count', () => state.enemies.forEach((enemy) => enemy.hp++));
    game.every(900, () => {
      const enemy = state.enemies.pop();
      game.after(500, () => state.enemies.push(enemy));
    });
  },
};

describe.each(Object.entries(ORDINARY))('%s', (_, setup) => {
  const straightOf = (make, ticks) => {
    const game = blank(make, { history: true });
    return { game, looks: range(ticks + 1).map((tick) => (tick > 0 && game.run(1), look(game))) };
  };

  test.each(range(4))('is right after any seek, and on running on (seed %d)', (seed) => {
    const [{ game, looks }, random] = [straightOf(setup, 400), seeded(seed)];
    for (const tick of [[70, 60, 0, 399][seed], ...range(8).map(() => random.int(401))]) {
      game.seek(tick);
      const seen = [];
      for (let n = random.int(90); game.tick < 400 && n >= 0; n--, game.run(1)) seen.push(look(game));
      expect(seen, `from tick ${tick}`).toEqual(looks.slice(tick, game.tick));
    }
    expect(game.warnings).toMatchObject([
      { code: 'slow-seek', message: expect.stringMatching(/The system "(count|timers)"/) },
    ]);
  });

  test.each([0, 60, 70])('gives a new future from tick %d that replays', (tick) => {
    const { game } = straightOf(setup, 250);
    game.seek(tick);
    game.send('anything');
    game.run(200);
    expect(look(playReplay({ name: 'test', assets: ASSETS, setup }, game.exportReplay()))).toBe(look(game));
  });

  test('passes verify, with a warning', () => {
    const verdict = verifyGame({ name: 'v', setup });
    expect([verdict.ok, verdict.warnings.map(({ code }) => code)]).toEqual([
      true,
      expect.arrayContaining(['slow-seek']),
    ]);
  });
});

test.each([
  'a counter in a label',
  'a list of objects that hold handles',
  'a cooldown that shows only now and then',
])('%s is right in a world too large to be digested in every tick', (name) => {
  const setup = (game) => (crowd(game, 1500), ORDINARY[name](game));
  const game = blank(setup, { history: true });
  game.run(555);
  for (const tick of [470, 70, 554]) {
    const straight = blank(setup);
    straight.run(tick);
    game.seek(tick);
    expect(game.hash()).toBe(straight.hash());
  }
  expect(game.warnings).toMatchObject([
    { code: 'slow-seek', message: expect.stringContaining('The system "count"') },
  ]);
});

test.each([0, 1500])(
  'a game that keeps its variables in the state keeps its fast seeks (%d shapes)',
  (count) => {
    const runs = { setup: 0, system: 0 };
    const game = blank(
      (own) => {
        runs.setup++;
        crowd(own, count);
        own.system('count', () => (runs.system++, own.state.n++));
      },
      { state: { n: 0 }, history: true },
    );
    game.run(5000);
    for (const tick of [4990, 70, 2500, 5000]) {
      runs.system = 0;
      game.seek(tick);
      expect([game.state.n, runs.system < 200]).toEqual([tick, true]);
    }
    game.seek(3000);
    game.send('new');
    game.run(10);
    expect([runs.setup, game.warnings]).toEqual([1, []]);
  },
);

test('changes from outside before the first tick survive a re-run from setup', () => {
  const game = blank(
    (own) => {
      let n = 0;
      const rules = (own.state.rules = { step: 1 });
      const dot = own.add.circle({ radius: 1 }).on('pointerdown', () => (n += 1000));
      own.system('count', () => (dot.y = own.state.shown = n += rules.step));
      own.every(100, () => (n += 10));
    },
    { history: true },
  );
  game.state.rules.step = 3;
  const extra = game.add.rect({ width: 5, height: 5 });
  game.system('extra', () => extra.move(1, 0));
  game.input.push({ type: 'pointerdown', x: 0, y: 0 });
  const hashes = range(200).map(() => [game.hash(), game.run(1)][0]);
  for (const tick of [70, 0, 130])
    expect((game.seek(tick), [game.hash(), extra.x])).toEqual([hashes[tick], tick]);
  expect(codes(game)).toEqual(['outside-change', 'slow-seek']);
});

test('a change from outside in mid-run stays in the keyframes after it, and does not make seeks slow', () => {
  const game = blank((own) => own.system('count', () => own.state.n++), { state: { n: 0 }, history: true });
  game.run(100);
  game.state.n += 1000;
  game.run(200);
  expect([250, 110, 50, 130].map((tick) => (game.seek(tick), game.state.n))).toEqual([1250, 110, 50, 1130]);
  expect(game.warnings).toMatchObject([{ code: 'outside-change', tick: 100 }]);
});

test("a module's array that the game edits is put back before setup runs again", () => {
  const LEVEL = [5, 5, 5];
  const game = blank(
    (own) => {
      let n = 0;
      own.state.map = LEVEL;
      own.system('dig', () => (LEVEL[n++ % 3] += 1));
    },
    { history: true },
  );
  game.run(100);
  game.seek(31);
  expect([LEVEL, codes(game)]).toEqual([[16, 15, 15], ['slow-seek']]);
});

test("a module's list that setup does not empty is named as the cause of the error", () => {
  const all = [];
  const game = blank(
    (own) => {
      own.every(500, () => all.push(own.add.circle({ radius: 1 })));
      own.system('move', () => all.forEach((shape) => shape.move(1, 0)));
    },
    { history: true },
  );
  game.run(100);
  expect([thrownBy(() => game.seek(70)).code, codes(game)]).toEqual(['system-failed', ['not-reproducible']]);
});

test('a game that is not reproducible is told so, and goes on', () => {
  const game = blank((own) => own.system('dice', () => (own.state.n = Math.random())), { history: true });
  game.run(100);
  game.seek(70);
  game.run(100);
  expect([game.tick, codes(game)]).toEqual([170, ['not-reproducible']]);
});

describe('what a system reads of the engine is the same after a seek', () => {
  const READS = {
    "a finished animator's speed"(game) {
      const animator = game.animator(function* () {});
      animator.start();
      return () => (game.tick % 50 === 49 && (animator.speed = game.tick / 1000), animator.speed);
    },
    'the sounds of this tick': (game) => () => (
      game.tick % 3 || game.sound.play('beep'),
      game.sound.requests.length
    ),
    'a time scale that it sets': (game) => () => (
      game.tick === 100 && (game.loop.timeScale = 0.5),
      game.loop.timeScale
    ),
    'the state of the loop':
      ({ loop }) =>
      () =>
        [loop.state, loop.alpha, loop.coalesced, loop.maxCatchUp, loop.coalesce].join(),
  };
  test.each(Object.entries(READS))('%s', (_, make) => {
    const setup = (game) => {
      const read = make(game);
      game.state.log = [];
      game.system('read', () => game.state.log.push(read()));
    };
    const game = blank(setup, { history: true });
    game.loop.start();
    while (game.tick < 200) {
      game.loop.advance(game.tick % 40 ? 23 : 200);
      if (game.tick > 150) Object.assign(game.loop, { timeScale: 2, maxCatchUp: 3 });
    }
    game.loop.stop();
    const [log, replay] = [[...game.state.log], game.exportReplay()];
    expect(new Set(log).size).toBeGreaterThan(1);
    for (const tick of [70, 190, 119]) expect((game.seek(tick), game.state.log)).toEqual(log.slice(0, tick));
    expect(playReplay({ name: 'test', assets: ASSETS, setup }, replay).state.log).toEqual(log);
    expect(game.warnings).toEqual([]);
  });

  test('a rewind undoes slow motion that the game began, and leaves the speed that the page set', () => {
    const game = blank((own) => own.after(1000, () => (own.loop.timeScale = 0.25)), { history: true });
    game.loop.timeScale = 2;
    game.run(100);
    expect([90, 30, 20, 70].map((tick) => (game.seek(tick), game.loop.timeScale))).toEqual([
      0.25, 2, 2, 0.25,
    ]);
  });
});

describe('game.state', () => {
  class Bag extends Map {
    limit = 3;
  }
  class Hero {
    hp = 3;
    get dead() {
      return this.hp <= 0;
    }
  }
  const KINDS = {
    'an instance': [() => new Hero(), (hero) => hero.hp--],
    'a function': [() => ({ act: Math.abs }), (holder) => (holder.act = null)],
    'a sparse array': [() => Object.assign([], { 5: { hp: 1 } }), (list) => (list[2] = list[5])],
    'a very sparse array': [() => Object.assign([], { 900000: 1 }), (list) => delete list[900000]],
    'an array that gets a hole': [() => [undefined, 2], (list) => delete list[0]],
    'an array with a named property': [() => Object.assign([1], { top: 2 }), (list) => list.top++],
    'an array that gets one': [() => [1], (list) => (list.top = 1)],
    'as many holes as named properties': [() => Object.assign([], { 1: 1, top: 2 }), (list) => list.top++],
    'a subclass of Map': [() => new Bag([[1, 2]]), (bag) => bag.limit++],
    'a date': [() => new Date(5), (date) => date.setTime(9)],
    'a buffer': [() => Buffer.from([1, 2]), (buffer) => buffer[1]++],
    'raw bytes': [() => new ArrayBuffer(4), (bytes) => new DataView(bytes).setInt8(1, 7)],
    'an empty array': [() => ({ a: [] }), (holder) => (holder.a = {})],
  };

  test.each(Object.entries(KINDS))('takes %s, rewinds it, and sees it change', (_, [make, change]) => {
    const state = { value: make() };
    const game = blank(undefined, { state });
    const [{ value }, snapshot, before] = [game.state, game.snapshot(), look(game)];
    change(value);
    expect(look(game)).not.toBe(before);
    expect(state.value).toStrictEqual(make());
    game.restore(snapshot);
    expect(game.state.value).toBe(value);
    expect([Object.keys(value), look(game)]).toEqual([Object.keys(make()), before]);
    expect(value).toStrictEqual(make());
  });

  test("keeps the game, its parts and the host's objects by reference", () => {
    const game = blank(
      (own) => {
        const { camera, random, input, world } = own;
        own.state.hero = Object.assign(new Hero(), {
          own,
          camera,
          random,
          pointer: input.pointer,
          near: world.query(Collider),
          weak: new WeakMap(),
        });
        own.system('hurt', () => (own.state.hero.hp -= random.float()));
      },
      { history: true },
    );
    const hp = range(100).map(() => [game.state.hero.hp, game.run(1)][0]);
    game.seek(70);
    expect([
      game.state.hero.hp,
      game.state.hero.own === game,
      game.history.bytes < 100000,
      game.warnings,
    ]).toEqual([hp[70], true, true, []]);
  });

  test('an instance with #private fields in the definition is made afresh, or else refused by name', () => {
    class Counter {
      #n = 0;
      next() {
        return ++this.#n;
      }
    }
    class Sized {
      #n;
      constructor(n) {
        this.#n = n;
      }
      n = () => this.#n;
    }
    const state = { counter: new Counter() };
    expect(range(2).map(() => blank(undefined, { state }).state.counter.next())).toEqual([1, 1]);
    expect(thrownBy(() => blank(undefined, { state: { all: [new Sized(1)] } }))).toMatchObject({
      code: 'not-copyable',
      message: expect.stringMatching(/state\.all\[0\] is an instance of Sized.*in setup/),
    });
  });
});

describe('emit', () => {
  const setup = (game) =>
    game.add.circle({ radius: 9 }).on('pointerdown', () => {
      game.state.clicks++;
      game.emit('click', { clicks: game.state.clicks });
    });
  const click = (game) =>
    ['pointerdown', 'pointerup'].forEach((type) => game.input.push({ type, x: 0, y: 0 }));

  test('an event reaches the page once, whatever is re-run', () => {
    const [game, heard] = [blank(setup, { state: { clicks: 0 }, history: true }), []];
    const stop = game.onEmit('click', (data) => heard.push([game.tick, data, game.rerunning]));
    game.run(5);
    click(game);
    game.run(10);
    range(5).forEach(() => game.seek(game.tick - 1));
    game.seek(0);
    game.run(20);
    game.seek(10);
    click(game);
    game.run(1);
    stop();
    click(game);
    game.run(1);
    expect(heard).toEqual([
      [6, { clicks: 1 }, false],
      [11, { clicks: 2 }, false],
    ]);
    expect(game.warnings).toEqual([]);
    expectRefusal(game, () => game.emit('click', game.shapes()[0]), 'invalid-value');
  });

  test('a game may hold its own events back in a re-run', () => {
    const game = blank((own) => own.every(50, () => own.rerunning || own.emit('tick', own.tick)), {
      history: true,
    });
    game.run(100);
    game.seek(70);
    expect([game.tick, game.warnings]).toEqual([70, []]);
  });

  test('`rerunning` tells a first run from the others', () => {
    const seen = [];
    const definition = { name: 'r', setup: (game) => game.system('see', () => seen.push(game.rerunning)) };
    const game = createGame(definition, { history: true, capacity: 64 });
    game.run(3);
    game.seek(1);
    game.run(3);
    playReplay(definition, game.exportReplay());
    expect(seen.map(Number).join('')).toBe('000' + '1' + '110' + '1111');
  });

  test('a listener is outside the tick, so what it sends is recorded; one added by setup is not doubled', () => {
    const heard = [];
    const definition = {
      name: 'e',
      state: { total: 0 },
      setup(game) {
        let n = 0;
        game.emit('ready');
        game.onEmit('ask', (tick) => (heard.push(tick), game.send('answer', tick)));
        game.onMessage('answer', (tick) => (game.state.total += tick));
        game.system('ask', () => ++n % 40 === 0 && game.emit('ask', n));
      },
    };
    const game = createGame(definition, { history: true, capacity: 64 });
    game.onEmit('ready', () => heard.push('ready'));
    game.run(100);
    game.seek(90);
    game.run(40);
    expect([heard, playReplay(definition, game.exportReplay()).state.total]).toEqual([
      ['ready', 40, 80, 120],
      240,
    ]);
  });
});
