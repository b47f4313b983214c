import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { WebSocket } from 'ws';
import { PROTOCOL_VERSION } from '../../src/protocol/messages.js';

export const until = (read) => expect.poll(read, { timeout: 20_000, interval: 10 });

/** Runs `escapement serve`, and resolves once it listens or has ended. */
export async function startServer(flags, main = 'dist/cli/main.js', env = {}) {
  const child = spawn(process.execPath, [main, 'serve', '--port', '0', ...flags], {
    env: { ...process.env, ...env },
  });
  const ended = once(child, 'close').then(([code]) => code);
  const server = {
    output: '',
    url: undefined,
    ended,
    signal: (name) => child.kill(name),
    stop: (name = 'SIGKILL') => (child.kill(name), ended),
  };
  await new Promise((done) => {
    child.stderr.on('data', (text) => (server.output += text));
    child.stdout.on('data', (text) => {
      server.output += text;
      server.url ??= /ws:\/\/[\d.]+:\d+/.exec(text)?.[0];
      if (server.url) done();
    });
    ended.then(done);
  });
  return server;
}

/** A client that speaks the protocol itself. It resolves once it is welcomed, refused or cut off. */
export async function enter({ url }, room, hello = {}, options = {}) {
  const socket = new WebSocket(url, options);
  const game = { name: 'dots', version: '1', players: 8, tickRate: 60 };
  const say = (message) => socket.send(JSON.stringify(message));
  const client = { socket, say, entries: [], closed: false };
  let pings;
  await new Promise((done) => {
    socket.on('open', () => say(['hello', { protocol: PROTOCOL_VERSION, room, game, params: {}, ...hello }]));
    socket.on('message', (data) => {
      const [kind, ...rest] = JSON.parse(String(data));
      if (kind === 'l') client.entries.push(...rest.slice(1));
      if (kind === 'refused') client.refused = { code: rest[0], reason: rest[1] };
      if (kind !== 'welcome') return;
      client.welcome = rest[0];
      pings = setInterval(() => say(['p', 0]), 500);
      done();
    });
    socket.on('error', (error) => (client.error = error.message));
    socket.on('close', () => {
      clearInterval(pings);
      client.closed = true;
      done();
    });
  });
  return client;
}
