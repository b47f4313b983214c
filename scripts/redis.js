// Finds and starts a real Redis, for the tests of rooms on several processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { aptInstall, canUseApt, findOnPath } from './system.js';

const findRedis = () => process.env.REDIS_SERVER_PATH || findOnPath(['redis-server']);

function requireRedis() {
  if (!findRedis())
    throw new Error(
      'redis-server must be on the PATH or in REDIS_SERVER_PATH. On Debian, install redis-server.',
    );
  return findRedis();
}

/** Installs it if it is missing, and if it can. */
export function getRedis() {
  if (!findRedis() && canUseApt()) aptInstall(['redis-server']);
  return requireRedis();
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((done) => server.close(done));
  return port;
}

/** On loopback, with nothing kept on disk. */
export async function startRedis({ port, password } = {}) {
  port ??= await freePort();
  const settings = { port, bind: '127.0.0.1', save: '', appendonly: 'no', requirepass: password ?? '' };
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  // Redis loads any dump that it finds in its folder, and a replica writes one there.
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  const child = spawn(requireRedis(), flags, { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = new Promise((done) => child.on('close', done));
  await new Promise((resolve, reject) => {
    let log = '';
    child.stdout.on('data', (text) => (log += text).includes('Ready to accept connections') && resolve());
    child.on('error', reject);
    ended.then(() => reject(new Error(`redis-server did not start:\n${log}`)));
  });
  return {
    port,
    url: `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`,
    async stop() {
      child.kill('SIGKILL');
      await ended;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
