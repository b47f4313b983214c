import { build } from 'esbuild';
import { createGame, verifyGame } from 'escapement';
import { lab, live, mountLab } from 'escapement/lab';
import { expect, test } from 'vitest';
import { toCsv } from '../../../src/plugins/lab/page/csv.js';
import { Trace } from '../../../src/plugins/lab/page/trace.js';
import { Track } from '../../../src/plugins/lab/series.js';
import { range, seeded } from '../../support/index.js';

const walk = {
  name: 'walk',
  plugins: [lab()],
  params: live({ pace: { value: 1, min: 0, max: 1000 } }),
  state: { x: 0 },
  setup(game) {
    game.system('walk', () => game.use(lab()).record('x', (game.state.x += game.params.pace)));
  },
};

function trackOf(name, points) {
  const track = new Track(name);
  for (const [tick, value] of points) track.record(tick, value);
  return track;
}

test.each(range(6))('a trace holds the past, the recorded future and the abandoned one: seed %d', (seed) => {
  const [game, random, trace] = [
    createGame(walk, { history: true, capacity: 64 }),
    seeded(seed),
    new Trace(),
  ];
  const { series, set } = game.use(lab());
  const follow = () => trace.follow(series('x'), game.tick, game.history.latest);
  let [record, abandoned] = [[], undefined];
  for (let turn = 0; turn < 30; turn++) {
    game.seek(random.int(game.history.latest + 1));
    follow();
    const [past, future] = trace.split(game.tick);
    expect([past[1], future[1]]).toEqual([
      record.slice(0, game.tick),
      game.tick < record.length ? record.slice(Math.max(game.tick - 1, 0)) : [],
    ]);
    if (game.tick < record.length) abandoned = record;
    // The page may or may not get a frame between the change and the new run.
    set('pace', turn + 2);
    if (turn % 2) follow();
    game.run(2 + random.int(150));
    follow();
    record = [...series('x').values()];
    expect(trace.ghosts[0]?.[1]).toEqual(abandoned);
  }
});

test('a million points are drawn by few, with every spike, and a frame reads only what is new', () => {
  const [track, trace] = [new Track('x'), new Trace()];
  for (let tick = 1; tick <= 1e6; tick++) track.record(tick, { 123457: 9, 876543: -9 }[tick] ?? 0);
  const before = track.copy();
  trace.follow(before, 1e6, 1e6);
  const [[ticks, values]] = trace.split(1e6);
  expect(ticks.length).toBeLessThan(2100);
  expect([ticks[values.indexOf(9)], ticks[values.indexOf(-9)], ticks.at(-1)]).toEqual([123457, 876543, 1e6]);
  track.record(1e6 + 1, 5);
  expect([...track.since(before).values]).toEqual([0, 5]);
});

test('the CSV has a row for each tick, and keeps names as text', () => {
  const sparse = [
    trackOf('a', [
      [1, -0.5],
      [3, 1e21],
    ]),
    trackOf('tick', [
      [2, 7],
      [3, 8],
    ]),
  ];
  expect(toCsv(sparse).join('')).toBe('\uFEFF_tick,a,tick\r\n1,-0.5,\r\n2,,7\r\n3,1e+21,8\r\n');
  const names = ['=1+1', '+a', '-a', '@a', '\ta', '\ra', ' =a', 'say "a"', 'a,b', 'a\nb', 'größe'];
  expect(toCsv(names.map((name) => trackOf(name, []))).join('')).toBe(
    `\uFEFFtick,'=1+1,'+a,'-a,'@a,"'\ta","'\ra",' =a,"say ""a""","a,b","a\nb",größe\r\n`,
  );
  const long = trackOf(
    'a',
    range(9000).map((i) => [i, i]),
  );
  expect(toCsv([long]).join('').split('\r\n').slice(1, -1)).toEqual(range(9000).map((i) => `${i},${i}`));
});

test('the page and its libraries come only on demand, and take no code from the rest', async () => {
  const { metafile } = await build({
    entryPoints: ['src/plugins/lab/index.ts'],
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    external: ['escapement'],
  });
  const reach = (file, found = new Set()) => {
    if (found.has(file)) return found;
    found.add(file);
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind !== 'dynamic-import') reach(path, found);
    return found;
  };
  const eager = [...reach('src/plugins/lab/index.ts')];
  const lazy = [...reach('src/plugins/lab/page/page.ts')];
  expect(eager.filter((file) => /\/page\/|uplot|lil-gui/.test(file)).sort()).toEqual([
    'src/plugins/lab/page/install.ts',
    'src/plugins/lab/page/mount-lab.ts',
  ]);
  expect(lazy.filter((file) => file.includes('node_modules'))).toHaveLength(2);
  expect(lazy.filter((file) => eager.includes(file))).toEqual([]);
});

test('mountLab says that it needs a page', () =>
  expect(mountLab(walk, null)).rejects.toMatchObject({ code: 'invalid-state' }));

test('verify names the live params that were not changed', () => {
  const report = JSON.stringify(verifyGame(walk, { ticks: 5 }));
  expect(report).toContain('These live params were not changed from outside: pace.');
  expect(report).not.toContain('lab:pace');
});
