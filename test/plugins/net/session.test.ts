import { playReplay } from 'escapement';
import { joinRoom, multiplayer } from 'escapement/net';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { join } from '../../../src/plugins/net/join.js';
import { ASSETS, seeded, thrownBy, underRules } from '../../support/index.js';
import { FRAME, Table } from '../../support/net.js';

const net = multiplayer({ players: 2 });

/** It notes each press and release of Space. `more` adds to its setup. */
const taps = (more = () => {}) => ({
  name: 'taps',
  capacity: 16,
  plugins: [net],
  assets: ASSETS,
  pauseKey: 'KeyP',
  params: { speed: 1 },
  state: { edges: [], said: [], count: 0 },
  setup(game) {
    const { players, onMessage } = game.use(net);
    onMessage('say', (data) => game.state.said.push(data));
    game.system('taps', () => {
      for (const { input, index } of players) {
        if (input.released('Space')) game.state.edges.push(`up ${index}`);
        if (!input.pressed('Space')) continue;
        game.state.edges.push(`down ${index}`);
        game.emit('tap', game.tick);
        game.sound.play('beep');
      }
    });
    more(game, players);
  },
});

const key = ({ game }, type, code = 'Space') => game.input.push({ type, code });
const frames = (table, count, each = () => {}) => {
  for (let i = 0; i < count; i++) {
    each(i);
    table.frame();
  }
};
const listen = ({ game }, name) => {
  const heard = [];
  game.onEmit(name, (data) => heard.push(data));
  return heard;
};

async function pair(definition = taps(), delays = [20, 80], second = definition) {
  const table = new Table();
  const routes = delays.map((delay) => table.network.route(delay));
  const a = await table.join(definition, undefined, { WebSocket: routes[0].WebSocket });
  const b = await table.join(second, undefined, { WebSocket: routes[1].WebSocket });
  frames(table, 30);
  return { table, routes, a, b };
}

function expectReplay(definition, match) {
  const text = match.exportReplay();
  expect(JSON.parse(text).ticks).toBe(match.confirmedTick);
  return playReplay(definition, text);
}

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => vi.restoreAllMocks());

describe('joining', () => {
  class Unused {
    constructor() {
      throw new Error('A connection was made.');
    }
  }
  const [url, good] = ['ws://127.0.0.1', { room: 'r', WebSocket: Unused }];

  test.each([
    [{ ...taps(), plugins: [] }, url, good, 'invalid-value', /Add multiplayer/],
    [taps(), 'localhost:80', good, 'invalid-value', /the URL must be/],
    [taps(), url, undefined, 'invalid-value', /the options must be/],
    [taps(), url, { WebSocket: Unused }, 'invalid-value', /room must be/],
    [taps(), url, { ...good, rooms: 1 }, 'unknown-option', /"rooms"/],
    [taps(), url, { ...good, params: { sped: 2 } }, 'unknown-option', /joinRoom: .*"sped"/],
    [taps(), url, { ...good, secret: 's', spectator: true }, 'invalid-value', /no seat/],
    [taps(), url, { ...good, signal: AbortSignal.abort() }, 'connection-failed', /called off/],
  ])(
    'a wrong call is refused before any connection (%#)',
    async (definition, url, options, code, message) => {
      await expect(joinRoom(definition, url, options)).rejects.toMatchObject({
        code,
        message: expect.stringMatching(message),
      });
    },
  );

  test('it says when there is no WebSocket', async () => {
    vi.stubGlobal('WebSocket', undefined);
    const joining = joinRoom(taps(), url, { room: 'r' }).finally(() => vi.unstubAllGlobals());
    await expect(joining).rejects.toThrow(/no WebSocket here/);
  });

  test.each([
    [['<html>'], /what no room would/],
    [['["l",3]'], /out of turn/],
    [['["refused","full","No seat."]'], /\(full\)\. No seat\./],
    [[], /no answer in 5 seconds/],
  ])('a server that says %j', async (messages, expected) => {
    let now = 0;
    class Mock {
      static now = () => (now += 450);
      constructor() {
        setImmediate(() => messages.forEach((data) => this.onmessage({ data })));
      }
      close() {}
    }
    await expect(joinRoom(taps(), url, { room: 'r', WebSocket: Mock })).rejects.toThrow(expected);
  });

  test('a game that begins otherwise is turned away', async () => {
    const table = new Table();
    await table.join(taps());
    await expect(table.join(taps((game) => game.add.circle({ radius: 1 })))).rejects.toThrow(/tick 0/);
  });

  test("a client of the last release's rules cannot share a room, though its game begins alike", async () => {
    const table = new Table();
    const old = (online, options) => underRules(2, online, { ...options, capacity: 16 });
    const joinAsOld = (room) => {
      const WebSocket = table.network.socketClass(() => 20);
      return table.settle(join(taps(), url, { room, WebSocket }, old));
    };
    await table.join(taps());
    await expect(joinAsOld('test')).rejects.toThrow(/another release of the engine/);
    await joinAsOld('old');
    await expect(table.join(taps(), undefined, { room: 'old' })).rejects.toThrow(/another release/);
    expect((await joinAsOld('old')).player).toBe(1);
  });

  test('a latecomer runs the past in slices, unheard, with the params of the room', async () => {
    const table = new Table();
    const a = await table.join(taps(), undefined, { params: { speed: 3 } });
    frames(table, 700, (i) => i < 600 && i % 100 === 0 && key(a, i % 200 ? 'keyup' : 'keydown'));
    const progress = [];
    const late = await table.join(taps(), undefined, {
      spectator: true,
      onProgress: (x) => progress.push(x),
    });
    const heard = listen(late, 'tap');
    expect(late.game.sound.requests).toEqual([]);
    key(late, 'keydown');
    frames(table, 40);
    expect(progress.length).toBeGreaterThan(3);
    expect([progress, progress.at(-1)]).toEqual([[...progress].sort((x, y) => x - y), 1]);
    expect([late.player, late.game.params.speed, heard, late.desync]).toEqual([null, 3, [], null]);
    expect(late.game.state.edges).toEqual(Array(3).fill(['down 0', 'up 0']).flat());
  });
});

describe('playing', () => {
  test('sounds and emits happen once, and a mispredicted emit never', async () => {
    const lonely = taps((game, [, other]) =>
      game.system('idle', () => other.input.isDown('Space') || game.emit('idle', game.tick)),
    );
    const { table, a, b } = await pair(lonely);
    const [onA, onB, idleA, idleB] = ['tap', 'idle'].flatMap((name) => [listen(a, name), listen(b, name)]);
    let sounds = 0;
    frames(table, 260, (i) => {
      sounds += a.game.sound.requests.length;
      if (i < 200 && i % 20 === 0) key(b, i % 40 ? 'keyup' : 'keydown');
      if (i % 50 === 0) a.exportReplay();
    });
    expect(a.stats.rollbacks).toBeGreaterThanOrEqual(10);
    expect([onA.length, sounds, onA]).toEqual([5, 5, onB]);
    const between = (ticks) => ticks.filter((tick) => tick >= onA[0] && tick <= onA[4]);
    expect(between(idleA)).toEqual(between(idleB));
    expect(idleA).not.toContain(onA[0]);
  });

  test('clocks stay level, and a distant player has a longer delay in place of rollbacks', async () => {
    const { table, a, b } = await pair(taps(), [10, 250]);
    frames(table, 60);
    const { rollbacks } = b.stats;
    frames(table, 120, (i) => i % 10 === 0 && key(b, i % 20 ? 'keyup' : 'keydown'));
    expect(Math.abs(a.game.tick - b.game.tick)).toBeLessThanOrEqual(2);
    expect([a.stats.inputDelay, b.stats.rollbacks]).toEqual([2, rollbacks]);
    expect(b.stats.inputDelay).toBeGreaterThan(3);
    expect(b.stats.roundTrip).toBeCloseTo(500, -1);
    a.addedDelay = 200;
    frames(table, 240);
    expect(a.stats.roundTrip).toBeCloseTo(220, -2);
  });

  test('frames that come too fast stop at the window, and missed ones are made up in slices', async () => {
    const { table, a, b } = await pair();
    for (let i = 0; i < 500; i++) a.game.loop.advance(100);
    expect(a.game.tick - a.confirmedTick).toBe(60);
    const heard = listen(a, 'tap');
    table.matches = [b];
    frames(table, 700, (i) => i === 5 && key(a, 'keydown'));
    expect(b.game.state.edges).toEqual(['down 0']);
    const { tick } = a.game;
    a.game.loop.advance(FRAME);
    expect([a.game.tick - tick, a.game.sound.requests]).toEqual([300, []]);
    table.matches = [a, b];
    frames(table, 5);
    expect(Math.abs(a.game.tick - b.game.tick)).toBeLessThanOrEqual(2);
    expect([heard.length, a.status]).toEqual([1, 'playing']);
  });

  test('a busy hand stays under 2 KB a second, and loses no edge', async () => {
    const counting = taps((game, [{ input }]) =>
      game.system('count', () => (game.state.count += Number(input.pressed('GamepadA')))),
    );
    const [{ table, a, b }, random] = [await pair(counting), seeded(1)];
    const { bytesSent } = a.stats;
    const tilt = () => random.int(2001) / 1000 - 1;
    frames(table, 300, (i) => {
      a.game.input.push({ type: 'pointermove', x: i + 1 / 3, y: 400 * tilt() });
      a.game.input.push({
        type: 'gamepad',
        axes: [tilt(), tilt(), tilt(), tilt()],
        buttons: [+(i % 30 < 15)],
      });
      if (i % 15 === 0) key(a, i % 30 ? 'keyup' : 'keydown');
    });
    expect((a.stats.bytesSent - bytesSent) / 5).toBeLessThan(2000);
    frames(table, 40);
    expect([b.game.state.count, b.game.state.edges.length]).toEqual([10, 20]);
    expect(b.game.use(net).players[0].input.pointer.x).toBe(299.33);
  });

  test('a flood is paced, and what no room would take is refused at once', async () => {
    const { table, a, b } = await pair();
    expect(thrownBy(() => a.game.send('say', 'x'.repeat(40_000))).code).toBe('limit');
    expect(thrownBy(() => a.game.send('net', [1, [1]])).code).toBe('invalid-value');
    const numbers = Array.from({ length: 500 }, (_, i) => i);
    for (const number of numbers) a.game.send('say', number);
    frames(table, 90);
    expect([b.game.state.said, a.status]).toEqual([numbers, 'playing']);
  });

  test('the controls of a game that is alone are refused, or do nothing', async () => {
    const reading = taps((game) => game.system('read', () => (game.state.count += game.loop.timeScale)));
    const { table, a, b } = await pair(reading);
    const { game } = a;
    for (const call of [() => game.run(1), () => game.seek(0), () => game.restore(game.snapshot())])
      expect(thrownBy(call).message).toMatch(/this game is online/);
    game.loop.stop();
    game.loop.timeScale = 3;
    key(a, 'keydown', 'KeyP');
    game.state.count = -1000;
    frames(table, 60);
    expect(game.warnings.map(({ code, message }) => `${code} ${message}`)).toEqual([
      expect.stringMatching(/^one-screen The image "dot"/),
      expect.stringMatching(/^one-screen .*loop\.timeScale/),
      expect.stringMatching(/^outside-change/),
    ]);
    expect(Math.abs(game.tick - b.game.tick)).toBeLessThanOrEqual(2);
    expect([game.state.count, a.desync]).toEqual([game.tick, null]);
    expectReplay(reading, a);
  });
});

describe('trouble', () => {
  test.each([
    ['a short cut', 300, false],
    ['a long cut', 3000, false],
    ['a silent line', 1000, true],
  ])('after %s, held keys are back, and a message arrives once', async (_, ms, silent) => {
    const { table, routes, a, b } = await pair();
    const statuses = [];
    b.onStatus((status) => statuses.push(status));
    key(b, 'keydown');
    key(b, 'keydown', 'KeyA');
    frames(table, 20);
    b.game.send('say', 'arrived, unanswered');
    frames(table, 7);
    b.game.send('say', 'lost on the way');
    frames(table, 1);
    routes[1].cut(ms, silent);
    frames(table, 5);
    key(b, 'keyup', 'KeyA');
    b.game.send('say', 'meanwhile');
    frames(table, 420);
    const { input, present } = a.game.use(net).players[1];
    expect([statuses, b.stats.reconnections]).toEqual([['reconnecting', 'playing'], 1]);
    expect([present, input.isDown('Space'), input.isDown('KeyA')]).toEqual([true, true, false]);
    expect(a.game.state.said).toEqual(['arrived, unanswered', 'lost on the way', 'meanwhile']);
    expect([b.game.state, a.desync, b.desync]).toEqual([a.game.state, null, null]);
  });

  /** Lets time pass in long frames, which only this match gets. */
  function wait({ network }, match, seconds) {
    for (let i = 0; i < seconds * 2; i++) {
      network.advance(500);
      match.game.loop.advance(500);
    }
  }

  /** A player alone in a room, at a low tick rate, so that minutes cost little. */
  async function alone(limits = {}, options = {}) {
    const table = new Table();
    Object.assign(table.network.lobby.limits, limits);
    const route = table.network.route(20);
    const definition = { ...taps(), tickRate: 4 };
    if (options.spectator) await table.join(definition);
    const match = await table.join(definition, undefined, { WebSocket: route.WebSocket, ...options });
    return { table, route, match, definition };
  }

  test.each([
    ['a page that is frozen for 70 s, and whose first dial fails', {}, 70, 73, false],
    ['an outage of 115 s', {}, 0, 115, false],
    ['a cut that the room takes 30 s to notice', {}, 0, 140, true],
    ['a long outage, on a server that holds seats for longer', { holdSeconds: 600 }, 0, 550, false],
  ])('it goes on trying while the seat is held: %s', async (_, limits, frozen, outage, silent) => {
    const { table, route, match } = await alone(limits);
    route.cut(outage * 1000, silent);
    wait(table, match, 0.5);
    table.network.advance(frozen * 1000);
    wait(table, match, outage - frozen + 8);
    expect([match.status, match.error, match.stats.reconnections]).toEqual(['playing', null, 1]);
  });

  test('a spectator that wakes after any time has more than one try', async () => {
    const { table, route, match } = await alone({}, { spectator: true });
    route.cut(303_000);
    wait(table, match, 0.5);
    table.network.advance(300_000);
    wait(table, match, 10);
    expect(match.status).toBe('playing');
  });

  test('a room that stays out of reach is given up once the seat cannot be held', async () => {
    const { table, route, match, definition } = await alone();
    route.cut(Infinity);
    wait(table, match, 155);
    expect(match.status).toBe('reconnecting');
    wait(table, match, 8);
    expect([match.status, match.error.code]).toEqual(['closed', 'connection-failed']);
    expectReplay(definition, match);
  });

  test.each([
    ['idle', 'playing'],
    ['slow', 'playing'],
    ['busy', 'playing'],
    ['replaced', 'closed'],
    ['rate', 'closed'],
  ])('after the refusal "%s", the match is %s', async (code, status) => {
    const table = new Table();
    const sockets = [];
    class Listed extends table.network.route(20).WebSocket {
      listed = sockets.push(this);
    }
    const match = await table.join(taps(), undefined, { WebSocket: Listed });
    sockets[0].dispatch({ type: 'message', data: JSON.stringify(['refused', code, 'Go.']) });
    frames(table, 40);
    expect([match.status, sockets.length]).toEqual([status, status === 'playing' ? 2 : 1]);
  });

  test('onJoin tells a return from a stranger, on every screen and in the replay', async () => {
    const definition = taps((game) =>
      game.use(net).onJoin(({ index, returning }) => game.state.said.push(`${index} ${returning}`)),
    );
    const { table, routes, a, b } = await pair(definition);
    routes[1].cut(100);
    frames(table, 90);
    b.close();
    frames(table, 20);
    const stranger = await table.join(definition);
    const reloaded = await table.join(definition, undefined, { secret: stranger.secret });
    frames(table, 40);
    for (const { state } of [a.game, reloaded.game, expectReplay(definition, a)])
      expect(state.said).toEqual(['0 false', '1 false', '1 true', '1 false', '1 true']);
    expect(a.desync).toBe(null);
  });

  test('a desync names its tick, and the replay is still there', async () => {
    const odd = (by) =>
      taps((game) => game.system('odd', () => game.tick === 100 && (game.state.count += by)));
    const { table, a, b } = await pair(odd(1), undefined, odd(2));
    const told = [];
    a.onDesync((tick) => told.push(tick));
    frames(table, 150);
    expect([told, a.desync, b.desync]).toEqual([[101], 101, 101]);
    expect(a.game.warnings.at(-1).message).toMatch(/tick 101/);
    expect(expectReplay(odd(1), a).state.count).toBe(1);
  });

  test('an error in a wrong prediction is passed over, and one in a confirmed tick stops the game', async () => {
    let throws = 0;
    const strict = taps((game, [, other]) =>
      game.system('strict', () => {
        game.state.count = other.input.isDown('Space') ? game.state.count + 1 : 0;
        if (game.state.count > 10) throw new Error(`Held too long (${++throws}).`);
      }),
    );
    const { table, a, b } = await pair(strict, [80, 80]);
    frames(table, 60, (i) => (i === 0 || i === 9) && key(b, i ? 'keyup' : 'keydown'));
    expect([throws > 0, a.status, a.game.loop.error]).toEqual([true, 'playing', null]);
    key(b, 'keydown');
    const error = thrownBy(() => frames(table, 60));
    const [stopped] = [a, b].filter(({ status }) => status === 'closed');
    expect([error.code, error.tick]).toEqual(['system-failed', stopped.confirmedTick]);
    expect(expectReplay(strict, stopped).state.count).toBe(10);
    expect([stopped.error, stopped.game.loop.error]).toEqual([error, error]);
  });

  test('closing twice, or disposing of the game, frees the seat and keeps the replay', async () => {
    const { table, a, b } = await pair();
    const [hash, text] = [a.game.hash(), a.exportReplay()];
    a.close();
    a.close();
    b.game.dispose();
    b.game.dispose();
    frames(table, 20);
    expect([a.status, a.error, b.status]).toEqual(['closed', null, 'closed']);
    expect([a.game.hash(), a.exportReplay()]).toEqual([hash, text]);
    expectReplay(taps(), b);
    expect((await table.join(taps())).player).toBe(0);
  });
});
