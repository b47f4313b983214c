import type { Listing, Redis } from './colyseus.js';

export const KEY = 'escapement:rooms';

const CLAIM = `redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[2]) return redis.call('HGET', KEYS[1], ARGV[1])`;

const REMOVE = `
  local listing = redis.call('HGET', KEYS[1], ARGV[1])
  if listing and cjson.decode(listing).processId == ARGV[2] then return redis.call('HDEL', KEYS[1], ARGV[1]) end
  return 0`;

/**
 * The matchmaker's driver: its list of rooms, in Redis. Colyseus's own lets the last writer win, so two processes
 * that are asked for a name at once can both make the room. Here the first wins, and a listing is removed
 * only in its owner's name.
 */
export class Listings {
  constructor(
    private readonly redis: Redis,
    private readonly processId: () => string,
  ) {}

  /** Lists a room unless its id is taken, and gives the listing that stands. */
  async claim(listing: Listing): Promise<Listing> {
    const text = await this.redis.eval(CLAIM, 1, KEY, listing.roomId, JSON.stringify(listing));
    return JSON.parse(text as string) as Listing;
  }

  async find(roomId: string): Promise<Listing | undefined> {
    return (await this.findAll([roomId]))[0];
  }

  async findAll(roomIds: string[]): Promise<(Listing | undefined)[]> {
    const texts = roomIds.length > 0 ? await this.redis.hmget(KEY, ...roomIds) : [];
    return texts.map((text) => (text === null ? undefined : (JSON.parse(text) as Listing)));
  }

  async persist(listing: Listing): Promise<boolean> {
    return (await this.claim(listing)).processId === listing.processId;
  }

  /** A listing that outlives its room does no harm: its process is asked for the name, and makes the room anew. */
  async remove(roomId: string, processId = this.processId()): Promise<boolean> {
    return (await this.redis.eval(REMOVE, 1, KEY, roomId, processId).catch(() => 0)) === 1;
  }

  async cleanup(processId: string): Promise<void> {
    const all = (await this.redis.hvals(KEY).catch(() => [])).map((text) => JSON.parse(text) as Listing);
    const stale = all.filter((listing) => listing.processId === processId);
    await Promise.all(stale.map(({ roomId }) => this.remove(roomId, processId)));
  }

  /** Seats and locks are the lobby's business, so a listing never changes. */
  update(): boolean {
    return true;
  }
}
