import { createGame, definePlugin, verifyGame } from 'escapement';
import { multiplayer } from 'escapement/net';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { toConditions } from '../../../src/game/conditions.js';
import { createRuntime } from '../../../src/game/runtime.js';
import * as draw from '../../../src/systems/render/draw-list.js';
import { flatten } from '../../../src/systems/render/flatten.js';
import { itemsOf, renderOf } from '../../support/frames.js';
import { Table } from '../../support/net.js';

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => void vi.restoreAllMocks());

const net = multiplayer({ players: 2 });
const define = (setup, more = {}) => ({
  name: 'screens',
  capacity: 64,
  plugins: [net],
  state: { seen: [] },
  assets: { sounds: { ding: 'ding.ogg' } },
  setup: (game) => void setup(game, game.use(net)),
  ...more,
});
const warningsOf = (game) =>
  game.warnings.flatMap(({ code, message }) => (code === 'one-screen' ? message : [])).join('\n');
const textsOf = (game) =>
  itemsOf(renderOf(game).build(1)).map(({ content, outline }) => `${content} ${Math.round(outline[0])}`);

/** Two players and a spectator. */
async function play(definition) {
  const table = new Table();
  for (const spectator of [false, false, true]) await table.join(definition, () => 60, { spectator });
  const run = (frames) => {
    for (let i = 0; i < frames; i++) table.frame();
  };
  run(30);
  return { matches: table.matches, games: table.matches.map(({ game }) => game), run };
}

/** A game in a stand-in for a page, whose letters are all 30 wide, under a conductor that the test works. */
function inPage(definition, conditions = {}) {
  let conduct;
  const conductor = definePlugin({
    name: 'conductor',
    install: (_, host) => void (conduct = host.conduct({ seat: 1, take() {}, advance: () => 0 })),
  });
  const whole = { ...definition, plugins: [conductor, net] };
  const stored = { best: 7 };
  const measure = (_, text) => ({ width: text.length * 30, ascent: 20, descent: 5 });
  const given = { ...toConditions('test', whole, { saved: stored }), estimated: false, ...conditions };
  const runtime = createRuntime(whole, given, measure);
  const fillScreen = vi.fn();
  runtime.connect({
    sound: { play() {}, stop() {} },
    store: (key, value) => (stored[key] = value),
    saved: () => stored,
    fillScreen,
  });
  return { game: runtime.start().game, conduct, stored, fillScreen };
}

it('gives each screen its own shapes, view, sounds and events, with no desync', async () => {
  const definition = define((game, { players }) => {
    game.add.label({ text: 'all', x: 300, y: 300 });
    players[1].camera.moveTo(500, 300);
    players[0].show(game.add.label({ text: 'win', x: 310, y: 300 }));
    players[1].show(game.add.group()).add(game.add.label({ text: 'lose', x: 320, y: 300 }));
    game.system('cheer', () => {
      for (const player of players) {
        if (!player.input.pressed('Space')) continue;
        player.play('ding');
        player.emit('cheer', player.index);
      }
    });
  });
  const { matches, games, run } = await play(definition);
  const heard = games.map((game) => {
    const log = [];
    game.onEmit('cheer', (index) => log.push(index));
    game.engine.sound.host = { play: ({ name }) => log.push(name), stop() {} };
    return log;
  });
  // The first is for a seat that is not this screen's.
  for (const game of games)
    game.use(net).players[1].input.push({ type: 'keydown', code: game === games[1] ? 'Space' : 'KeyX' });
  run(90);
  expect(heard).toEqual([[], ['ding', 1], []]);
  expect(games.map((game) => game.input.isDown('KeyX'))).toEqual([false, false, false]);
  expect(games.map(textsOf)).toEqual([['all 300', 'win 310'], ['all 200', 'lose 220'], ['all 200']]);
  expect(games.map((game) => game.use(net).screen.player?.index)).toEqual([0, 1, undefined]);
  expect(matches.map(({ desync }) => desync)).toEqual([null, null, null]);
  expect(verifyGame(definition, { replay: matches[1].exportReplay() }).ok).toBe(true);
  expect(textsOf(createGame(definition))).toEqual(['all 300', 'win 310', 'lose 320']);
});

it('shows a tick the same on every screen, and warns', async () => {
  const definition = define((game, { screen }) =>
    game.system('pry', () => {
      const { sound, loop, storage, fullscreen } = game;
      game.state.seen = [
        screen.player,
        screen.storage.get('a', 0),
        storage.get('a', 0),
        sound.volume,
        sound.muted,
        loop.alpha,
        loop.timeScale,
        fullscreen,
      ];
    }),
  );
  const { matches, games, run } = await play(definition);
  const [first, second] = games;
  first.use(net).screen.storage.set('a', 5);
  first.storage.set('a', 6);
  Object.assign(first.sound, { volume: 0.25, muted: true });
  first.sound.play('ding', { loop: true });
  first.loop.timeScale = 3;
  first.input.push({ type: 'fullscreen', on: true });
  second.input.push({ type: 'keydown', code: 'Space' });
  run(90);
  for (const game of games) expect(game.state.seen).toEqual([null, 0, 0, 1, false, 0, 1, false]);
  expect(matches.map(({ desync }) => desync)).toEqual([null, null, null]);
  expect(first.use(net).screen.storage.get('a', 0)).toBe(5);
  for (const name of [
    'screen.player',
    'screen.storage',
    'game.storage',
    'sound.volume',
    'loop.alpha',
    'game.fullscreen',
  ])
    expect(warningsOf(second)).toContain(name);
});

it("leaves the page's saved values, volume and screen alone", () => {
  const { game, conduct, stored, fillScreen } = inPage(
    define((game) =>
      game.system('meddle', () => {
        game.storage.set('best', game.storage.get('best', 0) + 1);
        game.sound.volume = 0.5;
        game.fullscreen = true;
      }),
    ),
  );
  const moment = conduct.save();
  game.sound.volume = 0.1;
  game.sound.play('ding', { loop: true });
  conduct.load(moment);
  conduct.run([], false);
  expect([game.storage.get('best', 0), stored.best, game.sound.volume]).toEqual([1, 7, 0.1]);
  expect(game.sound.state).toMatchObject({ volume: 0.1, loops: [{ name: 'ding' }] });
  expect(fillScreen).not.toHaveBeenCalled();
  const { storage } = game.use(net).screen;
  storage.set('best', storage.get('best', 0) + 1);
  expect(stored.best).toBe(8);
});

it('measures labels by the estimate, and draws them by their true width', () => {
  const definition = define((game) => {
    for (const options of [{}, { align: 'center' }, { align: 'right' }, { anchor: 'center' }])
      game.state.seen.push(game.add.label({ text: 'abcd', x: 400, y: 300, ...options }).width);
  });
  const { game } = inPage(definition);
  expect(game.state.seen).toEqual(createGame(definition).state.seen);
  expect(JSON.parse(game.exportReplay())).toMatchObject({ estimated: true });
  const lefts = [];
  flatten(renderOf(game).build(1), ({ items, texts }) =>
    lefts.push(Math.round(items[4] + texts[items[draw.SOURCE]].lines[0].x)),
  );
  expect(lefts).toEqual([400, 340, 280, 340]);
  expect(warningsOf(game)).toContain("label's size");
});

it('explains an image whose size depends on there being a page', () => {
  const images = {
    good: { url: 'a.png', width: 8, height: 9 },
    wrong: { url: 'a.png', width: 4, height: 4 },
    bare: 'a.png',
  };
  const imageSizes = { good: [8, 9], wrong: [8, 9], bare: [8, 9] };
  const { game } = inPage(
    define(() => {}, { assets: { images } }),
    { imageSizes },
  );
  expect(warningsOf(game).match(/"\w+"|width: 8/g)).toEqual(['"wrong"', 'width: 8', '"bare"', 'width: 8']);
});
