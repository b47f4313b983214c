import { describe, expect, test } from 'vitest';
import { createGame, defineGame, loadGame, verifyGame } from 'escapement';
import type { Game, ImageShape } from 'escapement';
import { tiles } from '../../../src/plugins/tiles/index.js';
import type { Tiles } from '../../../src/plugins/tiles/index.js';
import { aseprite, layer, png, tags } from './sprite-files.js';

type Folder = Record<string, unknown>;

const SHEET = png(64, 32);

function define(folder: Folder, setup: (game: Game, art: Tiles) => void = () => {}, tickRate = 100) {
  const plugin = tiles({ sprites: { hero: Object.keys(folder)[0] } });
  const read = (url: string) => {
    const file = { 'a.png': SHEET, ...folder }[decodeURIComponent(url)] as unknown;
    if (file === undefined) throw new Error('no such file');
    return file instanceof Uint8Array || typeof file === 'string' ? file : JSON.stringify(file);
  };
  const definition = defineGame({
    name: 'sprites',
    tickRate,
    capacity: 256,
    plugins: [plugin],
    setup: (game) => setup(game, game.use(plugin)),
  });
  return loadGame(definition, { read });
}

async function start(folder: Folder, tickRate?: number) {
  let art!: Tiles;
  const game = createGame(await define(folder, (_, given) => (art = given), tickRate));
  /** The names of the frames that are shown now and after each tick. */
  const watch = (shape: ImageShape, ticks: number): string =>
    Array.from({ length: ticks }, () => [art.showing(shape).frame, game.run(1)][0]).join('');
  return { game, art, watch };
}

const box = (x: number, y: number, w: number, h: number) => ({ x, y, w, h });
const frame = (filename: string, more = {}) => ({ filename, frame: box(0, 0, 8, 8), ...more });
const sheet = (frames: unknown, meta = {}, more = {}) => ({
  'hero.json': { frames, meta: { image: 'a.png', ...meta }, ...more },
});

const DURATIONS = [10, 20, 10, 30];
const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'];
const asJson = (direction = 0, repeat = 0, to = 3) =>
  sheet(
    DURATIONS.map((duration, i) => frame(String(i), { duration })),
    { frameTags: [{ name: 'gå', from: 1, to, direction: DIRECTIONS[direction], repeat: String(repeat) }] },
  );
const asBinary = (direction = 0, repeat = 0, to = 3) => ({
  'hero.ase': aseprite([[layer(), tags(['gå', 1, to, direction, repeat])], [], [], []], {
    durations: DURATIONS,
  }),
});

describe.each([
  ['JSON', asJson],
  ['an .aseprite file', asBinary],
])('a tag from %s', (_, files) => {
  test.each([
    [0, 0, 3, undefined, '1123331123331123', false],
    [1, 0, 3, undefined, '3332113332113332', false],
    [2, 0, 3, undefined, '1123332112333211', false],
    [3, 0, 3, undefined, '3332112333211233', false],
    [0, 2, 3, undefined, '1123331123333333', true],
    [2, 1, 3, undefined, '1123333333333333', true],
    [3, 3, 3, undefined, '3332112333211111', true],
    [2, 0, 3, false, '1123332111111111', true],
    [1, 0, 3, false, '3332111111111111', true],
    [1, 1, 3, true, '3332113332113332', false],
    [2, 0, 2, undefined, '1121121121121121', false],
    [2, 2, 1, undefined, '1111111111111111', true],
  ])(
    'with direction %i, %i repeats, up to frame %i and loop %s shows %s',
    async (direction, repeat, to, loop, frames, ended) => {
      const { art, watch } = await start(files(direction, repeat, to));
      const shape = art.sprite('hero');
      art.play(shape, 'gå', { loop });
      expect(watch(shape, 16)).toBe(frames);
      expect(art.showing(shape)).toMatchObject({ tag: 'gå', ended });
      expect(shape.playing).toBe(!ended);
    },
  );
});

describe('playing', () => {
  test.each([0.25, 1, 3, 50])(
    'keeps time over many ticks that do not divide the frames, at speed %d',
    async (speed) => {
      const { art, watch } = await start(asJson(), 60);
      const shape = art.sprite('hero');
      art.play(shape, 'gå', { speed });
      const expected = Array.from(
        { length: 600 },
        (_, tick) => '112333'[Math.floor((tick * speed * 5) / 3) % 6],
      );
      expect(watch(shape, 600)).toBe(expected.join(''));
    },
  );

  test('asking again changes the speed or the loop, and restarts only a tag that has ended', async () => {
    const { game, art, watch } = await start(asJson());
    const shape = art.sprite('hero', { tag: 'gå' });
    const stop = game.system('ask', () => art.play(shape, 'gå'));
    expect(watch(shape, 8)).toBe('11233311');
    stop();
    art.play(shape, 'gå', { speed: 0 });
    expect(watch(shape, 3)).toBe('222');
    art.play(shape, 'gå', { speed: 0.5, loop: false });
    expect(watch(shape, 7) + art.showing(shape).ended).toBe('2233333false');
    expect(watch(shape, 1) + art.showing(shape).ended).toBe('3true');
    art.play(shape, 'gå');
    expect(watch(shape, 3)).toBe('112');
    art.play(shape, '');
    expect(watch(shape, 8)).toBe('01123330');
  });

  test.each([0, 1, 2, 3, 4, 5])("the shape's own methods take over, %i ticks into a tag", async (ticks) => {
    const { game, art, watch } = await start(asJson());
    const now = '112333'[ticks];
    const cases: [(shape: ImageShape) => unknown, string][] = [
      [(shape) => shape.stop(), now.repeat(8)],
      [(shape) => (shape.frame = Number(now)), now.repeat(8)],
      [(shape) => (shape.frame = 0), '00000000'],
      [(shape) => art.show(shape, '0'), '00000000'],
      [(shape) => shape.play([Number(now), 0], { fps: 25 }), `${now.repeat(4)}0000`],
    ];
    for (const [act, frames] of cases) {
      const shape = art.sprite('hero', { tag: 'gå' });
      game.run(ticks);
      act(shape);
      expect(watch(shape, 8)).toBe(frames);
      expect(art.showing(shape).tag).toBe(null);
      shape.remove();
    }
  });

  test('rewinds, verifies, and stands still under a pushed scene', async () => {
    let [shape, art] = [] as unknown as [ImageShape, Tiles];
    const definition = await define(asJson(2), (game, given) => {
      art = given;
      const hero = (shape = given.sprite('hero', { tag: 'gå' }));
      game.every(170, () => given.play(hero, 'gå', { speed: game.random.int(1, 3) }));
      game.every(50, () => {
        const other = given.sprite('hero', { tag: '' });
        game.after(120, () => other.remove());
      });
    });
    expect(verifyGame(definition, { ticks: 60 })).toMatchObject({ ok: true });
    const game = createGame(definition, { history: true });
    const seen = Array.from({ length: 40 }, () => [game.run(1), shape.frame, game.hash()]);
    game.seek(7);
    expect(Array.from({ length: 33 }, () => [game.run(1), shape.frame, game.hash()])).toEqual(seen.slice(7));
    expect([art.showing(shape).tag, game.warnings]).toEqual(['gå', []]);

    const paused = await start(asJson());
    let [below, above] = [] as ImageShape[];
    paused.game.scenes.add('play', () => void (below = paused.art.sprite('hero', { tag: 'gå' })));
    paused.game.scenes.add('menu', () => void (above = paused.art.sprite('hero', { tag: 'gå' })));
    paused.game.scenes.go('play');
    paused.game.run(1);
    paused.game.scenes.push('menu');
    paused.game.run(1);
    expect([paused.watch(above, 6), paused.watch(below, 4)]).toEqual(['112333', '1111']);
    paused.game.scenes.pop();
    paused.game.run(1);
    expect(paused.watch(below, 6)).toBe('123331');
  });

  test('a game without sprites has no system for them', () => {
    const game = createGame(defineGame({ name: 'none', plugins: [tiles()], setup() {} }));
    expect(() => game.system('late', () => {}, { after: 'tiles:sprites' })).toThrow(/no system/);
    expect(() => game.use(tiles()).sprite('hero')).toThrow(/tiles\(\{ sprites \}\)/);
  });

  test('bad calls are refused before anything changes', async () => {
    const { game, art } = await start(asJson());
    const [shape, gone] = [art.sprite('hero', { tag: 'gå' }), art.sprite('hero')];
    const rect = game.add.rect({ width: 1, height: 1 });
    gone.remove();
    const before = game.hash();
    const calls: [() => unknown, RegExp][] = [
      [() => art.sprite('constructor'), /no sprite "constructor". Use one of: hero/],
      [() => art.sprite('hero', { tag: 'run' }), /no tag "run". Use one of: gå\./],
      [() => art.sprite('hero', { tag: 'gå', frame: 1 }), /both/],
      [() => art.sprite('hero', { frame: 4 }), /from 0 to 3/],
      [() => art.sprite('hero', { x: NaN }), /x/],
      [() => art.sprite('hero', null as never), /an object/],
      [() => art.show(shape, 'x'), /no frame "x"/],
      [() => art.play(shape, 'gå', { speed: -1 }), /speed/],
      [() => art.play(shape, 'gå', { fps: 1 } as never), /unknown option/],
      [() => art.play(rect as never, 'gå'), /`sprite` made/],
      [() => art.play(undefined as never, 'gå'), /`sprite` made/],
      [() => art.play(gone, 'gå'), /removed/],
    ];
    for (const [call, message] of calls) expect(call).toThrow(message);
    expect(game.hash()).toBe(before);
  });
});

describe('sheets', () => {
  const mixed = sheet(
    [
      frame('small', { pivot: { x: 0.5, y: 1 } }),
      frame('large', {
        frame: box(60, 0, 10, 4),
        rotated: true,
        spriteSourceSize: box(1, 2, 10, 4),
        sourceSize: { w: 24, h: 16 },
        anchor: { x: 0.25, y: 0 },
      }),
    ],
    { scale: '2' },
  );

  test('frames of other sizes keep the scale, and follow pivots unless the game sets an anchor', async () => {
    const { art } = await start(mixed);
    const shapes = [{}, { width: 12, scaleX: -2 }, { anchor: [0.5, 1] as const }, {}].map((each) =>
      art.sprite('hero', each),
    );
    const look = () =>
      shapes.map(({ width, height, scaleX, anchor }) => [width, height, scaleX, anchor].join());
    shapes[3].anchor = 'center';
    const first = look();
    expect(first).toEqual(['4,4,1,0.5,1', '12,12,-2,0.5,1', '4,4,1,0.5,1', '4,4,1,0.5,0.5']);
    for (const shape of shapes) art.show(shape, 'large');
    expect(look()).toEqual(['12,8,1,0.25,0', '36,24,-2,0.25,0', '12,8,1,0.5,1', '12,8,1,0.5,0.5']);
    for (const shape of shapes) art.show(shape, 0);
    expect(look()).toEqual(first);
  });

  test('a hash keeps the order in which it is written, whatever its keys', async () => {
    const names = ['09', '10', '__proto__', '2', '2', 'a":{,\\'];
    const entries = names.map((name) => `${JSON.stringify(name)} : ${JSON.stringify(frame('frames'))}`);
    const text = `\uFEFF{"meta":{"frames":{"no":1},"image":".\\\\my art\\\\b.png"},\r\n"frames":{${entries.join()}}}`;
    const { art } = await start({ 'hero.json': text, 'my art/b.png': png(8, 8) });
    expect(names.map((_, frame) => art.showing(art.sprite('hero', { frame })).frame)).toEqual(names);
    expect(art.sprite('hero', { frame: '__proto__' }).frame).toBe(2);
  });

  test.each<[string, Folder]>([
    ['animations', sheet([frame('b'), frame('a')], {}, { animations: { run: ['a', 'b'] } })],
    ['numbered names', sheet([frame('run_10.png'), frame('run_9.png'), frame('rock.png')])],
    [
      "Phaser's packs",
      {
        'hero.json': {
          textures: [
            { image: 'a.png', frames: [frame('run/2')] },
            { image: 'b.png', frames: [frame('run/1')] },
          ],
        },
        'b.png': png(8, 8),
      },
    ],
    [
      "PixiJS's packs",
      {
        ...sheet({ b: frame('') }, { related_multi_packs: ['more.json'] }),
        'more.json': sheet(
          { a: frame('') },
          { related_multi_packs: ['hero.json'] },
          { animations: { run: ['a', 'b'] } },
        )['hero.json'],
      },
    ],
  ])('%s give tags of ten frames a second', async (_, folder) => {
    const { game, art } = await start(folder, 20);
    const shape = art.sprite('hero', { tag: 'run' });
    expect(Array.from({ length: 5 }, () => [shape.frame, game.run(1)][0])).toEqual([1, 1, 0, 0, 1]);
  });

  test("an image on the artist's disk is looked for beside the sheet, and one of another size is a warning", async () => {
    const { game } = await start(
      sheet([frame('a')], {
        app: 'http://www.aseprite.org/',
        image: 'C:\\art\\a.png',
        size: { w: 32, h: 32 },
      }),
    );
    expect(game.warnings.map(({ message }) => message).join()).toMatch(
      /hero.json: .*32 by 32.*a.png is 64 by 32/,
    );
  });

  test('an SVG image is measured in its units', async () => {
    const svg = '<svg width="25.4mm" height="0.5in" viewBox="0 0 2 1"/>';
    const { game } = await start({
      ...sheet([frame('a')], { image: 'a.svg', size: { w: 96, h: 48 } }),
      'a.svg': svg,
    });
    expect(game.warnings).toEqual([]);
  });

  test.each<[object, RegExp]>([
    [{ frame: box(0, 0, 40, 8), rotated: true }, /frame "a": it reaches outside a.png/],
    [{ spriteSourceSize: box(0, 0, 4, 4), sourceSize: { w: 4, h: 4 } }, /larger than its sourceSize/],
    [{ triangles: [] }, /polygons/],
    [{ filename: 'g\ufffd' }, /Save it as UTF-8/],
    [{ scale9Borders: box(1, 1, 1, 1) }, /nine-slice/],
  ])('what is not drawn is a warning: %j', async (more, message) => {
    const { game } = await start(sheet([frame('a', more)]));
    expect(game.warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  test.each<[Folder, RegExp]>([
    [{ 'hero.json': '{"frames":[' }, /hero.json: it is not JSON/],
    [{ 'hero.json': 'null' }, /hero.json: it has no frames/],
    [{ 'a.png': png(1, 1) }, /a.png: it is an image/],
    [sheet([]), /0 frames/],
    [sheet(7), /frames must be a list/],
    [sheet([null]), /frame 0: it must be an object/],
    [sheet([frame('a')], { image: undefined }), /hero.json, its image: .*hero.png/],
    [sheet([frame('a')], { image: 'lost.png' }), /hero.json, its image: .*lost.png/],
    [sheet([frame('a')], { scale: '0,5' }), /meta.scale .* but is "0,5"/],
    [sheet([frame('a', { frame: box(0, 0, 1.5, 1) })]), /frame "a": frame.w must be a whole number/],
    [sheet([frame('a', { frame: box(64, 0, 8, 8) })]), /frame "a": it reaches outside a.png/],
    [sheet([frame('a', { duration: -1 })]), /duration/],
    [sheet([frame('a')], {}, { animations: { run: ['b'] } }), /animation "run": there is no frame "b"/],
    [asJson(0, 0, 4), /tag "gå": it runs from frame 1 to 4/],
    [asBinary(0, 0, 4), /hero.ase, tag "gå"/],
    [asBinary(4), /unknown direction 4/],
  ])('a bad file is refused: %#', async (folder, message) => {
    await expect(define(folder)).rejects.toThrow(message);
  });
});
