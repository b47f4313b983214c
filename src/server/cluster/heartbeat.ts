import { randomUUID } from 'node:crypto';
import type { Presence } from './colyseus.js';
import { KEY } from './listings.js';

const BEAT_MS = 500;
/** Counted, not timed, so that a stall of this process is not taken for one of Redis. */
const MISSED_BEATS = 3;
/** The longest that a useless connection is kept. */
export const NOTICE_MS = BEAT_MS * (MISSED_BEATS + 1);

/** The write changes nothing, but a replica refuses it. */
const BEAT = `redis.call('HDEL', KEYS[1], '') return redis.call('PUBLISH', ARGV[1], 'null')`;

/**
 * After a failover, a connection may stay open and be silent, or lead to what is now a replica, and the subscriber may
 * be left on another server than the publisher. So a beat goes the whole way, from a write to a subscription, and when
 * beats stop coming round, both connections are made again. Returns the function that stops it.
 */
export function startHeartbeat(presence: Presence): () => void {
  const connections = [presence.pub, presence.sub];
  // Named like Colyseus's channels for replies, which the account must be allowed already.
  const channel = `ipc:${randomUUID()}`;
  let missed = 0;
  void presence.subscribe(channel, () => (missed = 0));
  const timer = setInterval(() => {
    // One that is being made has timeouts of its own.
    if (connections.some(({ status }) => status !== 'ready')) missed = 0;
    else if (missed++ < MISSED_BEATS) presence.pub.eval(BEAT, 1, KEY, channel).catch(() => {});
    else {
      missed = 0;
      for (const each of connections) each.disconnect(true);
    }
  }, BEAT_MS);
  return () => clearInterval(timer);
}
