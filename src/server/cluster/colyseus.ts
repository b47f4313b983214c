// Colyseus is an optional peer, so it is loaded only when a cluster is asked for. Other files import its types alone.
import type * as Core from '@colyseus/core';
import type { RedisPresence } from '@colyseus/redis-presence';
import { fail } from '../../errors/error.js';

export interface Colyseus {
  readonly core: typeof Core;
  readonly RedisPresence: typeof RedisPresence;
}

const INSTALL = 'npm install @colyseus/core@0.17 @colyseus/redis-presence@0.17';

export async function loadColyseus(): Promise<Colyseus> {
  try {
    const core = await import('@colyseus/core');
    const { RedisPresence } = await import('@colyseus/redis-presence');
    const { setLogger } = await import('@colyseus/core/Logger');
    // It would print each check of another process's health.
    setLogger({ ...console, debug() {} });
    return { core, RedisPresence };
  } catch (error) {
    const cause = (error as Error).message.split('\n')[0];
    return fail('invalid-state', 'serve', `redis needs Colyseus, which did not load (${cause}). Run: ${INSTALL}`);
  }
}
