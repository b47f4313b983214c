import { fail } from '../../errors/error.js';
import type { RedisAddress } from './addresses.js';
import type { Colyseus, Presence } from './colyseus.js';

const TIMEOUT_MS = 3000;
const RETRY_MS = 200;

export function disconnect({ pub, sub }: Presence): void {
  pub.disconnect();
  sub.disconnect();
}

/** Resolves once Redis has answered. A connection that is lost later is made again, and until then commands fail at once. */
export async function connect({ RedisPresence }: Colyseus, address: RedisAddress): Promise<Presence> {
  const presence = new RedisPresence({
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
  const { pub, sub } = presence;
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error('it does not answer')), TIMEOUT_MS);
      // In place of Colyseus's listeners, which print a line for every attempt.
      for (const each of [pub, sub]) each.removeAllListeners('error').on('error', reject);
      const ready = [pub, sub].map((each) => new Promise((done) => each.once('ready', done)));
      // An account may be barred from channels or scripts, and both are needed.
      Promise.all(ready)
        .then(() => Promise.all([presence.publish('p:', null), pub.eval('return 1', 0)]))
        .then(resolve, reject);
    });
  } catch (error) {
    disconnect(presence);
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
    const send = presence[name].bind(presence);
    presence[name] = (...values) => send(...values).catch(() => {});
  }
  return presence;
}
