// Colyseus is an optional peer. It is loaded only when a cluster is asked for, and as much of it as is used is declared
// here, so that the package compiles and bundles without it.
import type { EventEmitter } from 'node:events';
import { fail, messageOf } from '../../errors/error.js';

/** What the matchmaker records of a room. */
export interface Listing {
  readonly roomId: string;
  readonly processId: string;
  readonly publicAddress: string;
}

export interface ColyseusRoom {
  roomId: string;
  autoDispose: boolean;
  patchRate: number;
  readonly _listing: Listing;
  disconnect(): Promise<unknown>;
}

export interface MatchMaker {
  readonly processId: string;
  readonly state: number | undefined;
  readonly MatchMakerState: { readonly SHUTTING_DOWN: number };
  setup(presence: Presence, driver: object, publicAddress: string): Promise<void>;
  defineRoomType(type: string, room: new () => ColyseusRoom): void;
  accept(): Promise<void>;
  handleCreateRoom(type: string, options: object): Promise<Listing>;
  getLocalRoomById(roomId: string): ColyseusRoom | undefined;
  healthCheckProcessId(processId: string): Promise<boolean>;
  gracefullyShutdown(): Promise<unknown>;
}

/** A connection of ioredis, which Colyseus brings. */
export interface Redis extends EventEmitter {
  readonly status: string;
  eval(script: string, keys: number, ...values: string[]): Promise<unknown>;
  hmget(key: string, ...fields: string[]): Promise<(string | null)[]>;
  hvals(key: string): Promise<string[]>;
  disconnect(reconnect?: boolean): void;
}

type Command = (...values: unknown[]) => Promise<unknown>;

/** What Colyseus's processes talk through. */
export interface Presence extends Record<'publish' | 'subscribe' | 'unsubscribe' | 'hset' | 'hdel', Command> {
  readonly pub: Redis;
  readonly sub: Redis;
}

export interface Colyseus {
  readonly matchMaker: MatchMaker;
  readonly Room: new () => ColyseusRoom;
  readonly RedisPresence: new (options: object) => Presence;
}

const INSTALL = 'npm install @colyseus/core@0.17 @colyseus/redis-presence@0.17';

const load = <T>(name: string): Promise<T> => import(/* @vite-ignore */ name) as Promise<T>;

export async function loadColyseus(): Promise<Colyseus> {
  try {
    const { matchMaker, Room } = await load<Colyseus>('@colyseus/core');
    const { RedisPresence } = await load<Colyseus>('@colyseus/redis-presence');
    const { setLogger } = await load<{ setLogger(logger: object): void }>('@colyseus/core/Logger');
    // It would print each check of another process's health.
    setLogger({ ...console, debug() {} });
    return { matchMaker, Room, RedisPresence };
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    return fail(
      'invalid-state',
      'serve',
      `redis needs Colyseus, which did not load (${cause}). Run: ${INSTALL}`,
    );
  }
}
