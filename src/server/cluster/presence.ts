import type { RedisPresence } from '@colyseus/redis-presence';
import { fail } from '../../errors/error.js';
import type { RedisAddress } from './addresses.js';

/** A connection to Redis, of the kind that Colyseus makes. */
export type Redis = RedisPresence['pub'];

export interface Connection {
  /** What Colyseus's processes talk through. */
  readonly presence: RedisPresence;
  readonly redis: Redis;
  close(): void;
}

const TIMEOUT_MS = 3000;
const RETRY_MS = 200;

/** Resolves once Redis has answered. A connection that is lost later is made again, and until then commands fail at once. */
export async function connect(Presence: typeof RedisPresence, address: RedisAddress): Promise<Connection> {
  const presence = new Presence({
    ...address,
    connectTimeout: TIMEOUT_MS,
    commandTimeout: TIMEOUT_MS,
    disconnectTimeout: 0,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    // Colyseus does this itself, and handles its failure.
    autoResubscribe: false,
    retryStrategy: () => RETRY_MS,
  });
  const both = [presence['pub'], presence['sub']];
  const close = (): void => both.forEach((each) => each.disconnect());
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), TIMEOUT_MS);
      // In place of Colyseus's listeners, which print a line for every attempt.
      for (const each of both) each.removeAllListeners('error').on('error', reject);
      const ready = both.map((each) => new Promise((done) => each.once('ready', done)));
      // An account may be barred from channels or scripts, and both are needed.
      Promise.all(ready)
        .then(() => Promise.all([presence.publish('p:', null), both[0].eval('return 1', 0)]))
        .then(resolve, reject);
    });
  } catch (error) {
    close();
    const { message, code } = error as NodeJS.ErrnoException;
    fail(
      'invalid-state',
      'serve',
      `cannot use Redis at ${address.host}:${address.port} (${message || code}). Start it, or correct the URL.`,
    );
  } finally {
    clearTimeout(timer);
  }
  // Colyseus leaves failures of these unhandled, which would end the process and its matches whenever Redis is away.
  for (const name of ['publish', 'subscribe', 'unsubscribe', 'hset', 'hdel'] as const) {
    const send = presence[name].bind(presence) as (...values: unknown[]) => Promise<unknown>;
    Object.assign(presence, { [name]: (...values: unknown[]) => send(...values).catch(() => {}) });
  }
  return { presence, redis: both[0], close };
}
