import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { readArguments } from '../../src/cli/arguments.js';
import { hello } from '../support/rooms.js';

const SERVE = ['dist/cli/main.js', 'serve', '--port'];

test.each(['SIGINT', 'SIGTERM'])('it prints its address, and ends cleanly on %s', async (signal) => {
  const child = spawn(process.execPath, [...SERVE, '0']);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [url, port] = /ws:\/\/127\.0\.0\.1:(\d+)/.exec(await once(child.stdout, 'data'));
  if (signal === 'SIGINT') {
    expect(spawnSync(process.execPath, [...SERVE, port], { encoding: 'utf8' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`port ${port} is already in use`),
    });
  }
  const socket = new WebSocket(url);
  await once(socket, 'open');
  socket.send(JSON.stringify(hello()));
  await once(socket, 'message');
  child.kill(signal);
  const [[status], [code]] = await Promise.all([once(child, 'exit'), once(socket, 'close')]);
  expect([status, code]).toEqual([0, 1000]);
});

test('its flags become options', () => {
  const line = 'serve --port 0 --host ::1 --origin http://a --origin http://b --max-rooms 3 --idle 0.5';
  expect(readArguments(line.split(' ')).serve).toMatchObject({
    port: 0,
    host: '::1',
    origins: ['http://a', 'http://b'],
    limits: { rooms: 3, idleSeconds: 0.5 },
  });
});

test.each([
  ['serve duel', /takes no game/],
  ['serve --port -1', /--port must be/],
  ['serve --port 70000', /--port must be/],
  ['serve --max-rooms 1.5', /--max-rooms must be a whole number/],
  ['serve --hold=', /--hold must be/],
  ['serve --ticks 1', /has no --ticks/],
  ['run duel --port 1', /has no --port/],
])('%s is refused', (line, reason) => expect(() => readArguments(line.split(' '))).toThrow(reason));
