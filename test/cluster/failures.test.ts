import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { joinRoom } from 'escapement/net';
import { serve } from 'escapement/server';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { freePort, startRedis } from '../../scripts/redis.js';
import { dots, FRAME } from '../support/net.js';
import { command, startFront } from './front.js';
import { enter, startServer, until } from './support.js';

async function kept(starting) {
  const started = await starting;
  onTestFinished(() => started.stop());
  return started;
}

async function startCluster(flagsOfFirst = []) {
  const redis = await kept(startRedis());
  const [a, b] = await Promise.all(
    [flagsOfFirst, []].map((flags) => kept(startServer(['--redis', redis.url, ...flags]))),
  );
  return { redis, a, b };
}

test('when a process dies its matches end, its names are free, and other rooms play on', async () => {
  const { a, b } = await startCluster();
  const old = await enter(a, 'doomed');
  const first = await joinRoom(dots(), a.url, { room: 'match', WebSocket });
  const match = await joinRoom(dots(), b.url, { room: 'match', WebSocket });
  onTestFinished(() => [first, match].forEach((each) => each.close()));
  const bystander = await enter(b, 'safe');
  await a.stop();
  await until(() => (match.game.loop.advance(FRAME), match.status)).toBe('closed');
  expect(match.error.code).toBe('connection-failed');
  const fresh = await Promise.all([b, b].map((server) => enter(server, 'doomed')));
  expect(fresh.map(({ welcome }) => welcome.player).sort()).toEqual([0, 1]);
  expect(fresh[0].welcome.id).not.toBe(old.welcome.id);
  expect(bystander.closed).toBe(false);
});

test('a frozen process loses its names, and ends those rooms when it wakes', async () => {
  const { a, b } = await startCluster();
  const [direct, relayed] = [await enter(a, 'frozen'), await enter(b, 'frozen')];
  a.signal('SIGSTOP');
  const fresh = await enter(b, 'frozen');
  expect(fresh.welcome.id).not.toBe(direct.welcome.id);
  await until(() => relayed.closed).toBe(true);
  a.signal('SIGCONT');
  await until(() => direct.closed).toBe(true);
  expect(direct.refused.reason).toMatch(/another process/);
  expect((await enter(a, 'frozen')).welcome.id).toBe(fresh.welcome.id);
});

test('matches outlast Redis, and are listed again when it is back', async () => {
  const { redis, a, b } = await startCluster();
  const [host, guest] = [await enter(a, 'lasting'), await enter(b, 'lasting')];
  await redis.stop();
  expect((await enter(b, 'new')).refused.reason).toMatch(/Redis/);
  guest.say(['ready', 0]);
  await until(() => host.entries.length).toBe(1);
  await kept(startRedis({ port: redis.port }));
  const { id, secret } = guest.welcome;
  await until(async () => (await enter(b, 'lasting', { secret, resume: [id, 0] })).welcome?.id).toBe(id);
  expect(await a.stop('SIGTERM')).toBe(0);
  expect((await enter(b, 'lasting')).welcome.id).not.toBe(id);
});

/** Tries again for as long as the server cannot reach its Redis. */
async function enterWhenFree(...values) {
  let client;
  await until(async () => (client = await enter(...values)).refused?.reason ?? '').not.toMatch(/Redis/);
  return client;
}

test('after each kind of failover, rooms are made and found again, and matches play on', async () => {
  let redis = await kept(startRedis());
  const front = await startFront(redis.port);
  const flags = ['--redis', `redis://127.0.0.1:${front.port}`];
  const [a, b] = await Promise.all([0, 1].map(() => kept(startServer(flags))));
  const [host, guest] = [await enter(a, 'lasting'), await enter(b, 'lasting')];
  const silence = (lines) => lines.forEach((line) => line.silence());
  // A replica of a real primary would save its data in the temporary folder, for every later Redis to load.
  const mute = await startFront(redis.port, () =>
    createServer((socket) => socket.resume().on('error', () => {})),
  );
  const failovers = {
    silent: () => silence(front.lines),
    demoted: (old) => command(old, `REPLICAOF 127.0.0.1 ${mute.port}`),
    'subscribers silent': () => silence(front.lines.filter(({ said }) => /subscribe/i.test(said))),
  };
  for (const [name, fail] of Object.entries(failovers)) {
    const old = redis;
    redis = await kept(startRedis());
    front.target = redis.port;
    await fail(old);
    // Each process listens for checks on its health again.
    await until(() => command(redis, 'PUBSUB CHANNELS p:*')).toMatch(/^\*2/);
    const [watcher, ...players] = await Promise.all([
      enterWhenFree(b, 'lasting', { spectator: true }),
      enterWhenFree(a, name),
      enterWhenFree(b, name),
    ]);
    expect(watcher.welcome?.id, name).toBe(host.welcome.id);
    expect(players.map(({ welcome }) => welcome?.player).sort(), name).toEqual([0, 1]);
  }
  expect([host.closed, guest.closed]).toEqual([false, false]);
  expect(await a.stop('SIGTERM')).toBe(0);
});

test('an old listing of a process that has died, as a replica may have, ends no match', async () => {
  const { redis, a, b } = await startCluster();
  const host = await enter(a, 'stale');
  const roomId = (await command(redis, 'HKEYS escapement:rooms')).split('\r\n').at(-1);
  const listing = JSON.stringify({ roomId, processId: 'dead', publicAddress: b.url });
  expect(await command(redis, `HSET escapement:rooms ${roomId} '${listing}'`)).toBe(':0');
  await until(() => command(redis, 'HVALS escapement:rooms')).toContain(a.url);
  expect([host.closed, (await enter(b, 'stale')).welcome.id]).toEqual([false, host.welcome.id]);
});

test('rediss:// names its host to a front that needs SNI', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost';
  execFileSync('openssl', `${request} -keyout key -out cert`.split(' '), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(folder, name)));
  const redis = await kept(startRedis());
  const { port } = await startFront(redis.port, (handle) => {
    const server = createTlsServer(handle);
    server.addContext('localhost', { key, cert });
    return server;
  });
  const env = { NODE_EXTRA_CA_CERTS: join(folder, 'cert') };
  const server = await kept(startServer(['--redis', `rediss://localhost:${port}`], undefined, env));
  expect(server.output).toMatch(/^Rooms are open/);
  expect((await enter(server, 'secure')).welcome.player).toBe(0);
  // The certificate is still checked.
  await expect(serve({ redis: `rediss://localhost:${port}` })).rejects.toThrow(/self.signed/);
});

test('when the link between two processes goes silent, the client is cut off and regains its seat', async () => {
  const front = await startFront();
  const { a, b } = await startCluster(['--public-address', `127.0.0.1:${front.port}`]);
  front.target = Number(new URL(a.url).port);
  await enter(a, 'relayed');
  const guest = await enter(b, 'relayed');
  front.lines[0].silence();
  await until(() => guest.closed).toBe(true);
  const { id, secret } = guest.welcome;
  const back = await enter(b, 'relayed', { secret, resume: [id, 0] });
  expect([guest.refused, back.welcome.player]).toEqual([undefined, 1]);
});

test('a wrong public address is named as the fault, and the room is not made twice', async () => {
  const stranger = await serve({ port: 0 });
  onTestFinished(() => stranger.close());
  const { a, b } = await startCluster(['--public-address', stranger.url]);
  await enter(a, 'hidden');
  expect((await enter(b, 'hidden')).refused.reason).toMatch(/public address/);
});

test('a Redis that is absent, silent or locked is an error at the start', async () => {
  const absent = await kept(startServer(['--redis', `redis://127.0.0.1:${await freePort()}`]));
  expect(await absent.ended).toBe(2);
  expect(absent.output).toMatch(/^escapement: .*cannot use Redis at 127\.0\.0\.1:\d+ .*ECONNREFUSED.*\n$/);

  const port = await freePort();
  const silent = createServer((socket) => socket.resume().on('error', () => {})).listen(port, '127.0.0.1');
  onTestFinished(() => void silent.close());
  await expect(serve({ port: 0, redis: `redis://127.0.0.1:${port}` })).rejects.toThrow(/cannot use Redis/);

  const locked = await kept(startRedis({ password: 'right' }));
  const error = await serve({ port: 0, redis: locked.url.replace('right', 'hunter2') }).catch((e) => e);
  expect(error.message).toMatch(/cannot use Redis.*WRONGPASS/);
  expect(error.message).not.toContain('hunter2');
});

test.each([
  [{ redis: '' }, /redis must be a URL/],
  [{ redis: 6379 }, /redis must be a URL/],
  [{ redis: 'localhost:1' }, /redis must be a URL/],
  [{ redis: 'http://127.0.0.1:1' }, /redis must be a URL/],
  [{ redis: 'redis://127.0.0.1:1/first' }, /redis must be a URL/],
  [{ redis: 'redis://:100%@127.0.0.1:1' }, /redis must be a URL/],
  [{ redis: 'redis://127.0.0.1:1', publicAddress: 'ftp://127.0.0.1' }, /publicAddress must be/],
  [{ redis: 'redis://127.0.0.1:1', host: '0.0.0.0' }, /Give publicAddress/],
  [{ publicAddress: '127.0.0.1:1' }, /redis/],
])('%j is refused', async (options, message) => {
  await expect(serve({ port: 0, ...options })).rejects.toThrow(message);
});

test('a process is in one cluster at a time', async () => {
  const { url: redis } = await kept(startRedis());
  for (let i = 0; i < 2; i++) {
    const server = await serve({ port: 0, redis });
    await expect(serve({ port: 0, redis })).rejects.toThrow(/already running/);
    expect((await enter(server, 'again')).welcome.player).toBe(0);
    await server.close();
  }
});

test('without Colyseus, serve runs, and --redis says what to install', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const name of ['dist', 'package.json']) cpSync(name, join(folder, name), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', name), link, 'junction');
  }
  const main = join(folder, 'dist/cli/main.js');
  expect((await enter(await kept(startServer([], main)), 'plain')).welcome).toBeDefined();
  const server = await kept(startServer(['--redis', 'redis://127.0.0.1:1'], main));
  expect(await server.ended).toBe(2);
  expect(server.output).toContain('npm install @colyseus/core@0.17 @colyseus/redis-presence@0.17');
});
