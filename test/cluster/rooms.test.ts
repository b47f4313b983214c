import { playReplay } from 'escapement';
import { joinRoom } from 'escapement/net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startRedis } from '../../scripts/redis.js';
import { dots, FRAME } from '../support/net.js';
import { enter, startServer, until } from './support.js';

const ORIGIN = 'http://localhost:5173';
let redis, a, b;

beforeAll(async () => {
  redis = await startRedis({ password: 'p@ss/word' });
  [a, b] = await Promise.all([0, 1].map(() => startServer(['--redis', redis.url, '--origin', ORIGIN])));
});
afterAll(() => Promise.all([a, b, redis].map((each) => each?.stop())));

test('each process listens on loopback, and keeps the password of Redis to itself', () => {
  for (const { url, output } of [a, b]) {
    expect(url).toMatch(/^ws:\/\/127\.0\.0\.1:/);
    expect(output).not.toMatch(/p(@|%40)ss/);
  }
});

test('two players play one match through different processes', async () => {
  const definition = dots();
  const matches = [];
  const frames = setInterval(() => matches.forEach(({ game }) => game.loop.advance(FRAME)), FRAME);
  try {
    for (const { url } of [a, b]) matches.push(await joinRoom(definition, url, { room: 'match', WebSocket }));
    expect(matches.map(({ player }) => player)).toEqual([0, 1]);
    await until(() => matches.map(({ game }) => game.state.events.length)).toEqual([2, 2]);
    matches[0].game.input.push({ type: 'keydown', code: 'ArrowRight' });
    matches[1].game.input.push({ type: 'keydown', code: 'ArrowLeft' });
    const tick = Math.max(...matches.map(({ game }) => game.tick)) + 60;
    await until(() => matches.every(({ confirmedTick }) => confirmedTick > tick)).toBe(true);
    const hashes = matches.map((match) => {
      const replay = match.exportReplay();
      expect(replay).toMatch(/ArrowRight[^]*ArrowLeft|ArrowLeft[^]*ArrowRight/);
      const game = playReplay(definition, replay, { history: true });
      game.seek(tick);
      return game.hash();
    });
    expect(hashes[0]).toBe(hashes[1]);
    expect(matches.map(({ desync }) => desync)).toEqual([null, null]);
  } finally {
    clearInterval(frames);
    for (const match of matches) match.close();
  }
});

test('clients that ask both processes at the same moment meet in one room', async () => {
  const ids = new Set();
  for (const name of ['__proto__', 'constructor', ...Array.from({ length: 18 }, (_, i) => `race-${i}`)]) {
    const clients = await Promise.all([a, b, b, a].map((server) => enter(server, name)));
    expect(clients.map(({ welcome }) => welcome?.player).sort()).toEqual([0, 1, 2, 3]);
    expect(new Set(clients.map(({ welcome }) => welcome.id)).size).toBe(1);
    ids.add(clients[0].welcome.id);
    for (const { socket } of clients) socket.close();
  }
  expect(ids.size).toBe(20);
});

test('a secret regains its seat through either process', async () => {
  await enter(a, 'return');
  let client = await enter(b, 'return');
  const { id, secret } = client.welcome;
  for (const server of [a, b, b]) {
    client.socket.terminate();
    client = await enter(server, 'return', { secret, resume: [id, 0] });
    expect(client.welcome).toMatchObject({ id, player: 1 });
  }
});

test.each([
  ['a wrong password', { password: 'guess' }],
  ['no password', {}],
  ['another game', { password: 'open', game: { name: 'other', version: '1', players: 8, tickRate: 60 } }],
  ['another protocol', { password: 'open', protocol: 999 }],
  ['a name that is no string', { room: { a: 1 } }],
  ['a room that has gone', { room: 'never', resume: ['old', 0] }],
])('%s is refused in the same words by both processes', async (_, hello) => {
  const host = await enter(a, 'private', { password: 'open', spectator: true });
  expect(host.welcome).toBeDefined();
  const [direct, relayed] = await Promise.all([a, b].map((server) => enter(server, 'private', hello)));
  expect(direct.refused).toBeDefined();
  expect(relayed.refused).toEqual(direct.refused);
});

test('origins are restricted on both processes', async () => {
  expect((await enter(a, 'origins', {}, { origin: ORIGIN })).welcome).toBeDefined();
  expect((await enter(b, 'origins', {}, { origin: ORIGIN })).welcome).toBeDefined();
  for (const server of [a, b])
    expect((await enter(server, 'origins', {}, { origin: 'http://localhost:1' })).welcome).toBeUndefined();
});

test.each([
  ['floods', ({ say }) => Array.from({ length: 5000 }, () => say(['p', 0]))],
  ['sends too much at once', ({ say }) => say(['p', 'x'.repeat(2_000_000)])],
  ['sends nonsense', ({ socket }) => socket.send('{')],
  ['sends what is not UTF-8', ({ socket }) => socket.send(Buffer.from([0xff]), { binary: false })],
  ['floods with pings', ({ socket }) => Array.from({ length: 5000 }, () => socket.ping())],
])('a relayed client that %s loses its seat, and the others play on', async (name, offend) => {
  const room = name.replaceAll(' ', '-');
  const [host, guest, offender] = [await enter(a, room), await enter(b, room), await enter(b, room)];
  offend(offender);
  await until(() => offender.closed).toBe(true);
  guest.say(['ready', 0]);
  await until(() => host.entries.map(([, player]) => player)).toEqual([1]);
  const { id, secret } = offender.welcome;
  expect([offender.refused, (await enter(b, room, { secret, resume: [id, 0] })).refused]).toMatchObject([
    { code: expect.any(String) },
    { code: 'secret' },
  ]);
});

test("Colyseus's routes are not served", async () => {
  await enter(a, 'unlisted');
  const http = a.url.replace('ws', 'http');
  for (const path of ['/matchmake/joinOrCreate/escapement', '/matchmake/escapement', '/__healthcheck'])
    for (const method of ['GET', 'POST']) {
      const [answer, usual] = await Promise.all(
        [path, '/other'].map((each) => fetch(http + each, { method })),
      );
      expect([answer.status, await answer.text()]).toEqual([usual.status, await usual.text()]);
    }
});
