import {
  Collider,
  createGame,
  defineComponent,
  definePlugin,
  Gravity,
  loadGame,
  playReplay,
  Solid,
  verifyGame,
} from 'escapement';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expectRefusal, range, seeded, thrownBy } from '../support/index.js';

const withPlugins = (plugins, setup = () => {}, more = {}) => ({ name: 'test', plugins, setup, ...more });
const simple = (install, name = 'simple') => definePlugin({ name, install });
const wind = definePlugin({
  name: 'wind',
  load: async (host) => Number(new TextDecoder().decode(await host.read('data/wind.txt'))),
  install(game, host, gust) {
    let speed = 0;
    host.keep({
      save: () => speed,
      load: (saved) => void (speed = saved),
      hash: (hasher) => hasher.number(speed),
    });
    game.system('wind', () => void (speed += gust));
    return { speed: () => speed, blow: host.input((more) => void (speed += more)) };
  },
});
const windy = (gust = '2') => loadGame(withPlugins([wind]), { read: () => gust });

describe('state', () => {
  test('is rewound without a re-run, and each game has its own', async () => {
    const definition = await windy();
    const [game, other] = [createGame(definition, { history: true }), createGame(definition)];
    const hashes = range(400).map(() => [game.hash(), game.run(1)][0]);
    const random = seeded(1);
    for (const tick of range(30).map(() => random.int(400))) {
      game.seek(tick);
      expect([game.use(wind).speed(), game.hash()]).toEqual([tick * 2, hashes[tick]]);
    }
    expect([other.use(wind).speed(), game.warnings]).toEqual([0, []]);
  });

  test('is in snapshots and in the hash, also with no hash of its own', () => {
    const cells = simple((_, host) => {
      const values = new Uint8Array(100);
      host.keep({ save: () => ({ values: values.slice() }), load: (saved) => values.set(saved.values) });
      return values;
    });
    const game = createGame(withPlugins([cells]));
    const [snapshot, hash] = [game.snapshot(), game.hash()];
    game.use(cells)[99] = 1;
    expect(game.hash()).not.toBe(hash);
    game.restore(snapshot);
    expect([game.use(cells)[99], game.hash()]).toEqual([0, hash]);
  });

  test('survives a re-run from setup, which does not install again', () => {
    let installs = 0;
    const counter = simple((game, host) => {
      let n = (installs++, 5);
      host.keep({ save: () => n, load: (saved) => void (n = saved) });
      game.system('count', () => void n++);
      return () => n;
    });
    const setup = (game) => {
      let x = 0;
      const dot = game.add.circle({ x: 0, y: 0, radius: 1 });
      game.system('drift', () => void (dot.x = ++x));
    };
    const game = createGame(withPlugins([counter], setup), { history: true });
    game.run(300);
    game.seek(130);
    expect([game.use(counter)(), game.shapes()[0].x, installs]).toEqual([135, 130, 1]);
  });

  test.each([[undefined], [() => 1e6]])('counts towards the budget (bytes: %s)', (bytes) => {
    let saves = [];
    const heavy = simple((_, host) =>
      host.keep({
        save: () => ((copy) => (saves.push(new WeakRef(copy)), copy))(new Uint8Array(bytes ? 8 : 1e6)),
        load() {},
        hash() {},
        bytes,
      }),
    );
    const kept = async (budget) => {
      saves = [];
      const game = createGame(withPlugins([heavy]), { history: { budget } });
      game.run(6000);
      await new Promise((resolve) => setTimeout(resolve));
      globalThis.gc();
      return [saves.filter((copy) => copy.deref()).length, game][0];
    };
    return kept(4e6).then(async (few) => {
      expect(few).toBeLessThan(9);
      expect(await kept(1e9)).toBeGreaterThan(12);
    });
  });

  test('that is not kept fails verify, with the remedy', () => {
    const careless = simple((game) => {
      let x = 0;
      const dot = game.add.group();
      game.system('drift', () => void (dot.x = ++x));
    });
    expect(verifyGame(withPlugins([careless]))).toMatchObject({
      ok: false,
      message: expect.stringContaining('host.keep'),
    });
  });

  test('is named by verify, when it is loaded wrongly or differs between runs', () => {
    const forgetful = simple((game, host) => {
      let n = 0;
      host.keep({ save: () => n, load() {} });
      game.system('count', () => void n++);
    }, 'forgetful');
    let shared = 0;
    const leaky = simple((game, host) => {
      let n = 0;
      host.keep({ save: () => n, load: (saved) => void (n = saved) });
      game.system('leak', () => void (game.tick === 20 && (n = shared++)));
    }, 'leaky');
    expect(verifyGame(withPlugins([forgetful]))).toMatchObject({
      ok: false,
      message: expect.stringContaining('plugin "forgetful"'),
    });
    expect(verifyGame(withPlugins([leaky]))).toMatchObject({
      ok: false,
      system: 'leak',
      message: expect.stringContaining('plugin "leaky"'),
    });
  });
});

describe('replays', () => {
  async function record() {
    const game = createGame(await windy());
    game.run(5);
    game.use(wind).blow(100);
    game.run(5);
    return game.exportReplay();
  }

  test('hold its input, and name it and its files', async () => {
    const replay = await record();
    expect(JSON.parse(replay).plugins).toEqual([
      { name: 'wind', files: [{ name: 'wind.txt', hash: expect.stringMatching(/^[\da-f]{16}$/) }] },
    ]);
    expect(
      playReplay(await windy(), replay)
        .use(wind)
        .speed(),
    ).toBe(120);
    expect(verifyGame(await windy(), { replay }).ok).toBe(true);
  });

  test('notice a changed file, even one with the same meaning, and a missing plugin', async () => {
    const [replay, changed] = [await record(), await windy('2.0')];
    expect(thrownBy(() => playReplay(changed, replay))).toMatchObject({
      code: 'replay-mismatch',
      message: expect.stringContaining('"wind.txt", of the plugin "wind"'),
    });
    expect(thrownBy(() => playReplay(withPlugins([]), replay)).message).toContain('lacks the plugin "wind"');
    expect(playReplay(changed, replay, { anyway: true }).use(wind).speed()).toBe(120);
  });

  test.each([[7], [[null]], [[{ name: 'wind' }]], [[{ name: 'wind', files: [{}] }]]])(
    'refuse %j as their plugins',
    async (plugins) => {
      const [replay, definition] = [
        JSON.stringify({ ...JSON.parse(await record()), plugins }),
        await windy(),
      ];
      expect(thrownBy(() => playReplay(definition, replay)).code).toBe('invalid-replay');
    },
  );
});

describe('loading', () => {
  test('happens once, and takes bytes or text', async () => {
    const bytes = new TextEncoder().encode('x3.5');
    for (const contents of [
      '3.5',
      bytes.subarray(1),
      bytes.slice(1).buffer,
      Promise.resolve(Buffer.from('3.5')),
    ]) {
      const urls = [];
      const read = (url) => (urls.push(url), contents);
      const ready = await loadGame({ ...(await loadGame(withPlugins([wind]), { read })) }, { read });
      const game = createGame(ready);
      game.run(2);
      expect([game.use(wind).speed(), urls]).toEqual([7, ['data/wind.txt']]);
    }
  });

  test('reads from disk by default', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'escapement '));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'a b.bin');
    writeFileSync(path, Uint8Array.of(1, 2, 255));
    for (const url of [path, pathToFileURL(path), 'data:;base64,AQL/']) {
      const file = definePlugin({
        name: 'file',
        load: (host) => host.read(url),
        install: (_, __, bytes) => [...bytes],
      });
      expect(createGame(await loadGame(withPlugins([file]))).use(file)).toEqual([1, 2, 255]);
    }
  });

  test('says what went wrong', async () => {
    expect(thrownBy(() => createGame(withPlugins([wind]))).message).toMatch(/"wind".*await loadGame/);
    await expect(loadGame(withPlugins([wind]))).rejects.toMatchObject({
      code: 'asset-failed',
      message: expect.stringMatching(/"wind" could not read data\/wind.txt/),
    });
    await expect(loadGame(withPlugins([wind]), { read: () => undefined })).rejects.toThrow('bytes or text');
    const cause = new Error('bad header');
    const broken = definePlugin({ name: 'broken', load: () => Promise.reject(cause), install() {} });
    await expect(loadGame(withPlugins([broken]))).rejects.toMatchObject({
      code: 'plugin-failed',
      cause,
      message: 'The plugin "broken" failed in load: bad header',
    });
  });
});

describe('mistakes', () => {
  const nothing = simple(() => {}, 'nothing');
  test.each([
    [
      'a repeat',
      () => [nothing, simple(() => {}, 'nothing')],
      'duplicate-name',
      /"nothing" is in plugins twice/,
    ],
    ['a maker that is not called', () => [() => nothing], 'invalid-value', /Call it/],
    ['a hole', () => [nothing, undefined], 'invalid-value', /plugins\[1\]/],
    ['no list', () => nothing, 'invalid-value', /an array/],
    ['no name', () => [definePlugin({ install() {} })], 'invalid-value', /name/],
    ['a misspelt hook', () => [definePlugin({ name: 'a', instal() {} })], 'unknown-option', /install/],
    ['an async install', () => [simple(async () => {})], 'invalid-value', /install/],
    ['a failing install', () => [simple(() => null.x)], 'plugin-failed', /"simple" failed in install/],
    [
      'state that cannot be loaded',
      () => [simple((_, host) => host.keep({ save() {} }))],
      'plugin-failed',
      /host.keep: load/,
    ],
    [
      'the wrong order',
      () => [simple((game) => game.use(nothing)), nothing],
      'plugin-failed',
      /Put it earlier/,
    ],
  ])('%s', (_, plugins, code, message) => {
    expect(thrownBy(() => createGame(withPlugins(plugins())))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('a missing plugin, and a late call', () => {
    const late = simple((_, host) => host);
    for (const game of [createGame(withPlugins([late])), createGame(withPlugins(undefined))])
      expectRefusal(game, () => game.use(nothing), 'unknown-name', /no plugin "nothing". Add it/);
    const game = createGame(withPlugins([late]));
    expectRefusal(
      game,
      () => game.use(late).keep({ save() {}, load() {} }),
      'invalid-state',
      /in its install/,
    );
  });
});

describe('what a plugin owns', () => {
  function owner() {
    const [made, freed] = [[], []];
    const resource = (id) => (made.push(id), { free: () => freed.push(id) });
    const plugin = simple((_, host) => range(2).forEach(() => host.own(resource(made.length))));
    return { plugin, made, freed };
  }

  test('is freed once, newest first, and the game then refuses to run', () => {
    const { plugin, freed } = owner();
    const game = createGame(withPlugins([plugin]));
    game.run(3);
    expect(freed).toEqual([]);
    game.dispose();
    game.dispose();
    expect(freed).toEqual([1, 0]);
    expect(thrownBy(() => game.run(1)).message).toContain('disposed');
  });

  test.each([
    ['a failing setup', (plugin) => thrownBy(() => createGame(withPlugins([plugin], () => null.x)))],
    [
      'a later plugin that fails',
      (plugin) => thrownBy(() => createGame(withPlugins([plugin, simple(() => null.x, 'b')]))),
    ],
    ['verify', (plugin) => verifyGame(withPlugins([plugin]), { ticks: 50, fuzz: true })],
    [
      'a replay that does not match',
      (plugin) =>
        thrownBy(() =>
          playReplay(
            withPlugins([plugin], (game) => void game.add.group()),
            createGame(withPlugins([])).exportReplay(),
          ),
        ),
    ],
  ])('is freed after %s', (_, use) => {
    const { plugin, made, freed } = owner();
    use(plugin);
    expect(made.length).toBeGreaterThan(0);
    expect(freed.sort((a, b) => a - b)).toEqual(made);
  });

  test('is freed when its game is dropped', async () => {
    const { plugin, freed } = owner();
    (() => createGame(withPlugins([plugin])).run(3))();
    await expect.poll(() => (globalThis.gc(), freed), { timeout: 10_000 }).toEqual([1, 0]);
  });
});

describe('hooks', () => {
  test('a layer is picked in its place among the shapes, and its entities collide', () => {
    const field = simple((game, host) => {
      const id = game.world.spawn();
      game.world.add(id, Collider);
      const toFront = host.layer({
        draw() {},
        pick: (x) => (x < 100 ? [id] : []),
        outline: (other) => (other === id ? [0, 0, 100, 0, 100, 100, 0, 100] : undefined),
      });
      return { id, toFront };
    });
    let hits = 0;
    const game = createGame(
      withPlugins([field], (game) => {
        game.add.circle({ x: 50, y: 50, radius: 10, fill: 'red' }).with(Collider);
        game.onCollision(Collider, Collider, { begin: () => void hits++ });
      }),
    );
    const [{ id, toFront }, [ball]] = [game.use(field), game.shapes()];
    const picks = () =>
      [
        [50, 50],
        [5, 5],
        [150, 5],
      ].map(([x, y]) => game.getElementAt(x, y)?.id);
    expect(picks()).toEqual([ball.id, id, undefined]);
    const snapshot = game.snapshot();
    toFront();
    expect(picks()).toEqual([id, id, undefined]);
    game.restore(snapshot);
    expect(picks()).toEqual([ball.id, id, undefined]);
    game.run(2);
    expect(hits).toBe(1);
  });

  test.each([[true], [false]])(
    'a skin gives a rect its geometry, and may change it (with a version: %s)',
    (versioned) => {
      const Pit = defineComponent('Pit', {});
      const pits = simple((game, host) => {
        let floor = 60;
        host.keep({ save: () => floor, load: (saved) => void (floor = saved) });
        host.skin(Pit, {
          contains: (_, y) => y >= floor,
          outlines: () => [[0, floor, 100, floor, 100, 100, 0, 100]],
          get version() {
            return versioned ? floor : undefined;
          },
        });
        game.system('dig', () => void (game.tick === 100 && (floor = 80)));
      });
      const game = createGame(
        withPlugins([pits], (game) => {
          game.add
            .rect({ x: 0, y: 100, width: 100, height: 100, fill: 'red' })
            .with(Pit)
            .with(Solid, { type: 'static' });
          game.add.circle({ x: 50, y: 100, radius: 5 }).with(Solid).with(Gravity);
        }),
        { history: true },
      );
      const [pit, ball] = game.shapes();
      const look = () => [Math.round(ball.y), game.getElementAt(10, 170) === pit];
      game.run(99);
      expect(look()).toEqual([155, true]);
      game.run(100);
      expect(look()).toEqual([175, false]);
      game.seek(95);
      game.run(4);
      expect([look(), game.warnings]).toEqual([[155, true], []]);
    },
  );

  test('it follows scenes, and what it installed outlives them', () => {
    const changes = [];
    const hud = simple((game, host) => {
      host.onScene(({ from, to }) => changes.push([from, to, game.shapes().length]));
      return game.add.group();
    });
    const game = createGame(
      withPlugins([hud], (game) => {
        for (const name of ['a', 'b']) game.scenes.add(name, () => void game.add.group());
        game.scenes.go('a');
      }),
    );
    game.run(1);
    game.scenes.go('b');
    game.run(1);
    expect([changes, game.use(hud).alive]).toEqual([
      [
        [null, 'a', 1],
        ['a', 'b', 1],
      ],
      true,
    ]);
  });
});
