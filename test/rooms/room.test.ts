import { readFileSync } from 'node:fs';
import { createGame } from 'escapement';
import { describe, expect, test } from 'vitest';
import { MAX_REPLAY_BYTES, MAX_REPLAY_TICKS } from '../../src/history/replay/recording.js';
import { MAX_TICKS } from '../../src/protocol/limits.js';
import { DEFAULT_LIMITS } from '../../src/rooms/limits.js';
import { isSameSecret } from '../../src/rooms/terms.js';
import { brokenPromise, GAME, Hall, hello, KEY } from '../support/rooms.js';

const FAST = { messagesPerSecond: 1e6, bytesPerSecond: 1e9 };
const three = { game: { ...GAME, players: 3 } };

test('the sample exchange of version 1 plays as it is written', () => {
  const { version, steps } = JSON.parse(readFileSync('test/fixtures/exchange.v1.json', 'utf8'));
  expect(version).toBe(1);
  const hall = new Hall();
  const guests = {};
  for (const { at, from, says, hear } of steps) {
    hall.now = at;
    if (!from) hall.lobby.update();
    else if (says) (guests[from] ??= hall.connect()).say(...says);
    else guests[from].cut();
    const heard = Object.entries(guests).map(([name, guest]) => [name, guest.heard.splice(0)]);
    expect(Object.fromEntries(heard.filter(([, all]) => all.length > 0)), `at ${at}`).toEqual(hear);
  }
});

describe('input', () => {
  test('is put off when late, and never goes back', () => {
    const hall = new Hall();
    const a = hall.join();
    hall.pass(1000);
    a.say('i', 3, KEY).say('i', 90, KEY).say('i', 70, KEY).say('bye');
    expect(a.log.map(([tick]) => tick)).toEqual([0, 48, 90, 90]);
  });

  test.each([
    ['binary', new Uint8Array(2), /^invalid.*binary/],
    ['not JSON', '["i",', /^invalid/],
    ['too large', JSON.stringify(['p', 'é'.repeat(17_000)]), /^size/],
    ['a leave row', '["i",0,[2,"KeyA"],[1]]', /^invalid.*Only the room/],
    ["another seat's input", '["i",0,[14,"net",[0,[2,"KeyA"]]]]', /^invalid/],
    ['a false join', '["i",0,[14,"net:join",0]]', /^invalid/],
    ['too far ahead', '["i",121,[11]]', /^ahead.*120 ticks/],
    ['a digest of the future', '["h",0,15,1,1]', /^ahead/],
    ['a second hello', JSON.stringify(hello()), /^invalid/],
    ['a second ready', '["ready",1]', /^invalid/],
  ])('%s drops its sender, and the other plays on', (_, data, reason) => {
    const hall = new Hall();
    const [a, b] = [hall.join(), hall.join()];
    b.raw(data).say('i', 1, KEY);
    a.say('i', 120, KEY);
    expect([b.refusal, b.open, a.open]).toEqual([expect.stringMatching(reason), false, true]);
    expect(a.log.slice(2)).toEqual([
      [0, 1, [1]],
      [120, 0, KEY],
    ]);
  });

  test('is not taken from a spectator, or before a player is ready', () => {
    const hall = new Hall();
    hall.join();
    expect(hall.join({ spectator: true }).say('i', 0, KEY).refusal).toMatch(/spectator/);
    expect(hall.enter().say('i', 0, KEY).refusal).toMatch(/ready/);
    expect(hall.room.log).toEqual([[0, 0, [0]]]);
  });

  test('may come in a burst, but not keep coming past the rates', () => {
    const hall = new Hall();
    const [a, b] = [hall.join(), hall.join()];
    for (let round = 0; round < 2; round++, hall.pass(5000)) for (let i = 0; i < 900; i++) a.say('p', i);
    expect(a.open).toBe(true);
    for (let i = 0; i < 1001; i++) a.say('p', i);
    expect(a.refusal).toMatch(/^rate.*200 messages/);
    for (let i = 0; i < 45; i++) b.say('i', 0, [12, 'x'.repeat(4000)]);
    expect(b.refusal).toMatch(/^rate.*bytes/);
  });
});

describe('seats', () => {
  test('one is held after a cut, for its secret alone, and only for a while', () => {
    const hall = new Hall({ holdSeconds: 2 });
    const [a, b] = [hall.join(), hall.join()];
    const { secret, id } = a.welcome;
    a.cut();
    b.say('i', 5, KEY);
    hall.pass(1900);
    expect(hall.enter().refusal).toMatch(/^full/);
    expect(hall.enter({ secret, resume: [id, 99] }).refusal).toMatch(/^invalid/);
    expect(hall.enter({ secret, resume: ['other', 0] }).refusal).toMatch(/^gone/);
    const back = hall.join({ secret, resume: [id, a.log.length] });
    expect([...a.log, ...back.log]).toEqual(b.log);
    expect(b.log.at(-1)).toEqual([114, 0, [0]]);
    back.cut();
    hall.pass(2000);
    expect(hall.enter({ secret }).refusal).toMatch(/^secret/);
    expect(hall.enter().welcome).toMatchObject({ player: 0, secret: expect.not.stringMatching(secret) });
  });

  test('a wrong secret gets no other seat, and opens no room', () => {
    const hall = new Hall();
    const { secret } = hall.join().welcome;
    for (const wrong of ['', secret.slice(0, -1), secret + secret])
      expect(hall.enter({ secret: wrong }).refusal).toMatch(/^secret/);
    expect(hall.enter({ room: 'b', secret }).refusal).toMatch(/^gone/);
    expect(hall.lobby.rooms.size).toBe(1);
    const words = ['', '\0', 'a', 'aa', 'ab', 'a\0'];
    for (const x of words) for (const y of words) expect(isSameSecret(x, y)).toBe(x === y);
  });

  test('the newer connection replaces the older, which then has no say', () => {
    const hall = new Hall();
    const old = hall.join();
    const next = hall.join({ secret: old.welcome.secret });
    old.say('i', 1, KEY).say('bye').cut();
    expect(old.refusal).toMatch(/^replaced/);
    expect(next.say('i', 2, KEY).log.map(([, , [type]]) => type)).toEqual([0, 1, 0, 2]);
  });
});

describe('coming in', () => {
  test.each([
    [{ protocol: 2, game: null }, /^protocol.*1.*2/],
    [{ game: { ...GAME, name: 'duel' } }, /^game.*"dots".*"duel"/],
    [{ game: { ...GAME, version: '2' } }, /^game.*version/],
    [three, /^game.*players/],
    [{ game: { ...GAME, tickRate: 30 } }, /^game.*tick rate/],
    [{ params: { size: [1, 3] } }, /^game.*"size"/],
    [{ params: JSON.parse('{"__proto__":{}}') }, /^game.*__proto__/],
    [{ password: 'x' }, /^password/],
  ])('%j is turned away', (more, reason) => {
    const hall = new Hall();
    const params = { size: [1, 2], map: { a: 1, b: 2 } };
    hall.join({ params });
    expect(hall.enter(more).heard.map((message) => message.slice(1).join(': '))).toEqual([
      expect.stringMatching(reason),
    ]);
    expect(hall.enter({ params: { map: { b: 2, a: 1 } } }).welcome).toMatchObject({ player: 1, params });
  });

  test('another digest at tick 0 never joins, and a spectator cannot set it', () => {
    const hall = new Hall();
    const a = hall.enter();
    const watcher = hall.enter({ spectator: true }).say('ready', 2);
    a.say('ready', 1);
    expect([watcher.refusal, hall.enter().say('ready', 2).refusal].join()).toMatch(/^game.*,game/);
    expect(a.log).toEqual([[0, 0, [0]]]);
    expect(hall.join().welcome.player).toBe(1);
  });

  test('a private room gives every stranger one answer', () => {
    const hall = new Hall();
    const { secret } = hall.join({ password: 'owl' }).welcome;
    hall.join({ password: 'owl' });
    const tries = [
      {},
      three,
      { password: 'Owl' },
      { spectator: true },
      { secret: 'x' },
      { resume: ['x', 0] },
    ];
    expect([...new Set(tries.map((more) => JSON.stringify(hall.enter(more).heard)))]).toEqual([
      expect.stringMatching(/^\[\["refused","password","[^"]*"]]$/),
    ]);
    expect(hall.enter({ secret }).welcome.player).toBe(0);
  });

  test('rooms, clients and spectators are limited, and places come free again', () => {
    const hall = new Hall({ rooms: 1, clients: 3, spectators: 1 });
    const [a, watcher] = [hall.join(), hall.join({ spectator: true })];
    for (const [more, reason] of [
      [{ room: '__proto__' }, /^busy.*rooms/],
      [{ spectator: true }, /^full.*spectators/],
    ]) {
      const late = hall.enter(more);
      expect([late.refusal, hall.enter().refusal]).toEqual([
        expect.stringMatching(reason),
        expect.stringMatching(/^busy.*clients/),
      ]);
      late.cut();
    }
    a.say('bye').cut();
    watcher.cut();
    hall.pass(25);
    expect(hall.enter({ room: '__proto__' }).welcome.player).toBe(0);
  });

  test('time runs out for a hello, for getting ready and for a match, but not for keeping quiet', () => {
    const hall = new Hall({ matchSeconds: 1000 });
    const [mute, quiet, loading] = [hall.connect(), hall.join(), hall.enter()];
    hall.pass(9000, 1000);
    expect(mute.open).toBe(true);
    hall.pass(990_000, 1000);
    expect([mute.refusal, loading.refusal, quiet.open].join()).toMatch(/^idle.*hello.*,idle.*ready.*,true$/);
    hall.pass(1000);
    expect([quiet.refusal, hall.lobby.rooms.size].join()).toMatch(/^ended.*,0$/);
  });
});

describe('a limit is not renewed by connecting again', () => {
  /** How many pings are answered before the guest is dropped. */
  const ping = (guest, count, padding = '') => {
    for (let i = 0; i < count; i++) guest.raw(`["p",1${padding}]`);
    return guest.of('p').length;
  };

  test.each([
    ['a secret', {}, (guest) => (guest.cut(), { secret: guest.welcome.secret })],
    ['a secret, over a live connection', {}, (guest) => ({ secret: guest.welcome.secret })],
    ['leaving first', {}, (guest) => (guest.say('bye'), {})],
    ['watching', { spectator: true }, (guest) => (guest.cut(), { spectator: true })],
  ])('the rates, by %s', (_, first, leave) => {
    for (const [limits, padding] of [
      [{ messagesPerSecond: 10 }, ''],
      [{ bytesPerSecond: 10_000 }, ' '.repeat(993)],
    ]) {
      const hall = new Hall(limits);
      hall.join();
      let [guest, answered] = [hall.enter(first), 0];
      for (let round = 0; round < 10; round++) {
        answered += ping(guest, 20, padding);
        guest = hall.enter(guest.open ? leave(guest) : first);
      }
      // Five seconds' worth, and one second's for what may be someone new.
      expect(answered).toSatisfy((count) => count >= 50 && count <= 60);
    }
  });

  test('but whoever follows a flooder can join at once', () => {
    const hall = new Hall({ messagesPerSecond: 5 });
    hall.join();
    expect(ping(hall.enter(), 99)).toBe(25);
    expect(hall.join().say('p', 1).say('i', 0, KEY).refusal).toBe(undefined);
  });

  test.each([true, false])('the time to get ready (connected at its end: %s)', (stays) => {
    const hall = new Hall({ readySeconds: 10 });
    hall.join();
    let guest = hall.enter();
    const { secret } = guest.welcome;
    for (let i = 0; i < 3; i++) {
      hall.pass(3000);
      guest.cut();
      guest = hall.enter({ secret });
    }
    if (!stays) guest.cut();
    expect(hall.enter().refusal).toMatch(/^full/);
    hall.pass(1300);
    const next = hall.enter();
    hall.pass(9000);
    expect([next.welcome.player, next.say('ready', 1).refusal]).toEqual([1, undefined]);
    // One who has played has all of that time again.
    hall.pass(20_000);
    next.cut();
    const back = hall.enter({ secret: next.welcome.secret });
    hall.pass(9000);
    expect(back.open).toBe(true);
  });
});

describe('params', () => {
  const params = { list: Array(10_000).fill({}) };

  test('take about the memory of their text, while a room waits for one who has hung up', () => {
    const hall = new Hall();
    const text = (room) => JSON.stringify(hello({ room, params }));
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const before = used();
    for (let i = 0; i < 20; i++) {
      const attendant = hall.lobby.connect({ send() {}, close() {} });
      attendant.receive(text(`room ${i}`));
      attendant.closed();
    }
    expect((used() - before) / hall.lobby.rooms.size / 1024).toBeLessThan(100);
  });

  test('count towards the limit on all logs', () => {
    const hall = new Hall({ totalLogBytes: 100_000 });
    const small = hall.join();
    for (let i = 0; i < 6; i++) hall.enter({ room: `room ${i}`, params }).cut();
    hall.pass(200);
    expect([hall.lobby.rooms.size, small.open]).toEqual([4, true]);
  });
});

test.each([
  [{}, undefined, [[0]]],
  [{ revision: 1 }, 158, [[1], [0]]],
])('a hello with %j is told of the hold %j, and a stranger then joins as %j', (more, hold, rows) => {
  const hall = new Hall();
  const [a, b] = [hall.join(more), hall.join()];
  b.cut();
  hall.join({ secret: b.welcome.secret }).say('bye');
  // The stranger is one still, though its first connection never joined.
  hall.join({ secret: hall.enter().welcome.secret });
  expect([a.welcome.hold, b.welcome.hold]).toEqual([hold, undefined]);
  expect(a.log.slice(1).map((entry) => entry.slice(2))).toEqual([[[0]], [[1]], [[0]], [[1]], rows]);
});

describe('the log', () => {
  test('goes out in slices, from any entry, as fast as each reader takes it', () => {
    const hall = new Hall({ ...FAST, backlogBytes: 20_000, idleSeconds: 2 });
    const a = hall.join();
    const [slow, stuck] = [hall.join({ spectator: true }), hall.join({ spectator: true })];
    slow.stuck = stuck.stuck = true;
    for (let i = 0; i < 400; i++, hall.pass(10)) {
      a.say('i', 0, [12, `${i},\n${'x'.repeat(500)}`]);
      if (i % 100 === 99) slow.backlog = 0;
    }
    expect(stuck.refusal).toMatch(/^slow/);
    expect(stuck.backlog).toBeLessThan(21_000);
    expect(slow.log.length).toBeLessThan(a.log.length - 20);
    Object.assign(slow, { stuck: false, backlog: 0 });
    for (const from of [0, 1, 31, 32, 33, 200, 400, 401]) {
      const late = hall.enter({ spectator: true, resume: [a.welcome.id, from] });
      expect(late.log.length).toBeLessThan(140);
      hall.pass(100);
      expect([late.log, brokenPromise(late)]).toEqual([a.log.slice(from), undefined]);
    }
    expect([slow.log, brokenPromise(slow)]).toEqual([a.log, undefined]);
  });

  test('keeps a latecomer who reads steadily, though its backlog is filled again at once', () => {
    const hall = new Hall({ ...FAST, backlogBytes: 2000, idleSeconds: 2 });
    const a = hall.join();
    for (let i = 0; i < 2000; i++) a.say('i', 0, [12, 'x'.repeat(500)]);
    const late = Object.assign(hall.connect(), { stuck: true }).say(...hello({ spectator: true }));
    for (let i = 0; i < 100; i++, hall.pass(330)) late.backlog = 0;
    expect([late.refusal, late.log.length]).toEqual([undefined, a.log.length]);
  });

  test("has a share for each seat, which coming back does not renew, and which bounds the replay's size", () => {
    const hall = new Hall({ ...FAST, logBytes: 600_000 });
    const [a, b] = [hall.join(), hall.join()];
    while (b.open) b.say('i', 0, ...Array(100).fill([11]));
    expect(b.refusal).toMatch(/^log/);
    expect(hall.enter().refusal).toMatch(/^full/);
    expect(a.say('i', 0, KEY).log.at(-1)).toEqual([0, 0, KEY]);
    const game = createGame({ name: 'log', capacity: 8, setup() {} });
    for (const [, , ...rows] of a.log) for (const row of rows) game.send('net', [15, row]);
    game.run(1);
    expect(game.exportReplay().length).toSatisfy((bytes) => bytes > 200_000 && bytes < 300_000);
    expect(DEFAULT_LIMITS.logBytes).toBeLessThan(MAX_REPLAY_BYTES - 1_000_000);
    expect(MAX_TICKS).toBe(MAX_REPLAY_TICKS);
  });

  test('ends its room before the last tick of a replay, or when it is the longest on a full server', () => {
    const hall = new Hall({ totalLogBytes: 3000 });
    const [long, fast] = [hall.join(), hall.join({ room: 'b', game: { ...GAME, tickRate: 10_000 } })];
    long.say('i', 0, [12, 'x'.repeat(3000)]);
    hall.pass(990_000, 10_000);
    expect([long.refusal, fast.open].join()).toMatch(/^ended.*longest.*true$/);
    hall.pass(10_000, 10_000);
    expect(fast.refusal).toMatch(/^ended.*length/);
  });
});

test.each([
  [[1, 1, 1], 1, []],
  [[9, 1, 1], 1, [0]],
  [[1, 1, 9], 1, [2]],
  [[1, 1, 1], 9, [3]],
  [[1, 9, null], 1, [0, 1, 3]],
  [[1, 2, 3], 1, [0, 1, 2, 3]],
])(
  'of players with the digests %j and a spectator with %j, %j hear of a desync, once',
  (digests, watched, told) => {
    const hall = new Hall();
    const all = [...digests.map(() => hall.join(three)), hall.join({ ...three, spectator: true })];
    hall.pass(1000);
    [...digests, watched].forEach((digest, i) => {
      for (let again = 0; digest && again < 3; again++) all[i].say('h', 0, 15, 1, digest, digest);
      hall.pass(100);
    });
    hall.pass(3000);
    expect(all.map((guest) => [guest.open, ...guest.of('desync')])).toEqual(
      all.map((_, i) => (told.includes(i) ? [true, ['desync', 15]] : [true])),
    );
  },
);
