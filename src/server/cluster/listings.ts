import type { IRoomCache, MatchMakerDriver } from '@colyseus/core';
import type { Redis } from './presence.js';

const KEY = 'escapement:rooms';

const CLAIM = `redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[2]) return redis.call('HGET', KEYS[1], ARGV[1])`;

const REMOVE = `
  local listing = redis.call('HGET', KEYS[1], ARGV[1])
  if listing and cjson.decode(listing).processId == ARGV[2] then return redis.call('HDEL', KEYS[1], ARGV[1]) end
  return 0`;

/**
 * Colyseus's list of rooms, in Redis. Its own driver lets the last writer win, so two processes that are asked for a
 * name at once can both make the room. Here the first wins, and a listing is removed only in its owner's name.
 */
export class Listings implements MatchMakerDriver {
  constructor(
    private readonly redis: Redis,
    private readonly processId: () => string,
  ) {}

  /** Lists a room unless its id is taken, and gives the listing that stands. */
  async claim(listing: IRoomCache): Promise<IRoomCache> {
    const text = await this.redis.eval(CLAIM, 1, KEY, listing.roomId, JSON.stringify(listing));
    return JSON.parse(text as string) as IRoomCache;
  }

  async find(roomId: string): Promise<IRoomCache | undefined> {
    const text = await this.redis.hget(KEY, roomId);
    return text === null ? undefined : (JSON.parse(text) as IRoomCache);
  }

  async persist(listing: IRoomCache): Promise<boolean> {
    return (await this.claim(listing)).processId === listing.processId;
  }

  async has(roomId: string): Promise<boolean> {
    return (await this.find(roomId)) !== undefined;
  }

  async query(conditions: object): Promise<IRoomCache[]> {
    const all = (await this.redis.hvals(KEY)).map((text) => JSON.parse(text) as IRoomCache);
    const wanted = Object.entries(conditions);
    return all.filter((listing) => wanted.every(([name, value]) => Reflect.get(listing, name) === value));
  }

  async findOne(conditions: object): Promise<IRoomCache> {
    return (await this.query(conditions))[0];
  }

  /** A listing that outlives its room does no harm: its process is asked for the name, and makes the room anew. */
  async remove(roomId: string, processId = this.processId()): Promise<boolean> {
    return (await this.redis.eval(REMOVE, 1, KEY, roomId, processId).catch(() => 0)) === 1;
  }

  async cleanup(processId: string): Promise<void> {
    const stale = await this.query({ processId }).catch(() => []);
    await Promise.all(stale.map(({ roomId }) => this.remove(roomId, processId)));
  }

  /** Seats and locks are the lobby's business, so a listing never changes. */
  update(): boolean {
    return true;
  }

  clear(): void {}

  shutdown(): void {}
}
