import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { serve } from 'escapement/server';
import { createServer, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { serveRooms } from '../../src/vite/rooms.js';
import { hello, KEY } from '../support/rooms.js';

async function start(options) {
  const server = await serve(options);
  onTestFinished(server.close);
  return server;
}

async function connect(url, options) {
  const socket = new WebSocket(url, options);
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(data)));
  await once(socket, 'open');
  onTestFinished(() => socket.terminate());
  const say = (...message) => socket.send(JSON.stringify(message));
  async function next(wanted) {
    while (!heard.some(wanted)) await once(socket, 'message');
    return heard.find(wanted);
  }
  const last = once(socket, 'close').then(() => heard.at(-1));
  return { socket, say, next, last };
}

async function play(url, options) {
  const client = await connect(url, options);
  client.say(...hello());
  client.say('ready', 1);
  await client.next(([kind]) => kind === 'welcome');
  return client;
}

async function answerTo(url) {
  const client = await connect(url);
  client.say(...hello());
  return client.next(() => true);
}

const isAllowed = (url, origin, headers) =>
  connect(url, { origin, headers }).then(
    () => true,
    (error) => !/403/.test(error.message) && error,
  );

test('it listens on loopback at any path, answers health checks, and says when it stops', async () => {
  const { url, port, close } = await start();
  expect(url).toBe(`ws://127.0.0.1:${port}`);
  expect(await (await fetch(`http://127.0.0.1:${port}/health`)).text()).toBe('ok\n');
  const [a, b] = [await play(url), await play(`${url}/any/path?x`)];
  b.say('i', 0, KEY);
  expect((await a.next((message) => message[2]?.[2][0] === 2))[2].slice(1)).toEqual([1, KEY]);
  await expect(serve({ port })).rejects.toThrow(`port ${port} is already in use`);
  await close();
  expect(await a.last).toEqual(['refused', 'ended', 'The server has stopped.']);
});

test('only pages from this machine may connect, unless origins are given', async () => {
  const origins = [undefined, 'http://localhost:5173', 'http://[::1]:80', 'https://game.example', 'null'];
  origins.push('http://localhost.example', 'http://127.0.0.1.example', 'http://game.example');
  async function allowed(options) {
    const { url } = await start(options);
    return (await Promise.all(origins.map((origin) => isAllowed(url, origin)))).map(Number).join('');
  }
  expect(await allowed()).toBe('11100000');
  expect(await allowed({ origins: ['HTTPS://Game.example:443/'] })).toBe('10010000');
  expect(await allowed({ origins: ['*'] })).toBe('11111111');
});

test.each([
  ['size', (socket) => socket.send('x'.repeat(100_000))],
  ['invalid', (socket) => socket.send(Buffer.from('["p",1]'))],
  ['invalid', (socket) => socket.send(Buffer.from([0xff]), { binary: false })],
  ['rate', (socket) => Array.from({ length: 500 }, () => socket.ping())],
])(
  'a bad frame is answered with "%s", the other player hears of the leaving, and the seat is free',
  async (code, send) => {
    const { url } = await start({ limits: { messagesPerSecond: 5 } });
    const [a, b] = [await play(url), await play(url)];
    send(b.socket);
    expect((await b.last).slice(0, 2)).toEqual(['refused', code]);
    await a.next((message) => message[2]?.[2][0] === 1);
    expect(await answerTo(url)).toMatchObject(['welcome', { player: 1 }]);
  },
);

test('a silent client stays while it answers pings, and the seat of one that does not is held', async () => {
  const { url } = await start({ limits: { idleSeconds: 0.4 } });
  const [hidden, dead] = [await play(url), await play(url, { autoPong: false })];
  expect((await dead.last).slice(0, 2)).toEqual(['refused', 'idle']);
  expect((await answerTo(url)).slice(0, 2)).toEqual(['refused', 'full']);
  hidden.socket.ping('echo');
  expect(String(await once(hidden.socket, 'pong'))).toBe('echo');
  hidden.say('p', 1);
  expect(await hidden.next(([kind]) => kind === 'p' || kind === 'refused')).toEqual(['p', 1]);
});

test.each([
  [{ port: 65536 }, /port must be/],
  [{ host: '' }, /host must be/],
  [{ origin: [] }, /unknown option "origin"/],
  [{ origins: 'https://a.example' }, /must be an array/],
  [{ origins: ['a.example'] }, /a scheme and a host/],
  [{ origins: ['https://a.example/game'] }, /no path/],
  [{ limits: { rooms: 0 } }, /limits.rooms must be a whole number from 1/],
  [{ limits: { logBytes: 1e9 } }, /to 31457280/],
  [{ limits: { room: 1 } }, /unknown option "room"/],
])('%j is refused', (options, reason) => expect(serve(options)).rejects.toThrow(reason));

test.each([
  ['dev', async (config) => (await createServer(config)).listen()],
  ['preview', preview],
])("vite's %s server has rooms for its own pages", async (kind, open) => {
  const root = mkdtempSync(join(tmpdir(), 'escapement-rooms-'));
  const where = { host: '127.0.0.1', port: 0, allowedHosts: ['.mine.example'] };
  const config = {
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [serveRooms()],
    build: { outDir: '.' },
  };
  const server = await open({ ...config, server: where, preview: where });
  onTestFinished(() => server.close().then(() => rmSync(root, { recursive: true })));
  const base = `ws://127.0.0.1:${server.httpServer.address().port}`;
  const url = `${base}/escapement-rooms`;
  await play(url, { origin: 'http://localhost:1' });
  const names = ['192.0.2.1:81', 'a.mine.example', 'other.example'];
  for (const [i, host] of names.entries()) {
    expect(await isAllowed(url, `http://${host}`, { host }), host).toBe(i < 2);
    expect(await isAllowed(url, `http://${host}`), host).toBe(false);
  }
  if (kind === 'dev') await (await connect(base, 'vite-hmr')).next(({ type }) => type === 'connected');
});
