import { readClientMessage } from '../protocol/read.js';
import { Refusal, refuse } from '../protocol/refusal.js';
import { DEFAULT_LIMITS } from './limits.js';
import type { RoomLimits } from './limits.js';
import { turnAway } from './link.js';
import type { Attendant, Link, Surroundings } from './link.js';
import { Room } from './room.js';
import { checkMayOpen, pack } from './terms.js';
import type { PackedHello } from './terms.js';

/** The rooms of one process. */
export class Lobby {
  readonly rooms = new Map<string, Room>();
  readonly limits: RoomLimits;
  /** In a cluster, this takes the hellos for rooms that are not here. */
  router: ((link: Link, hello: PackedHello, text: string) => Attendant) | undefined;
  /** Those that have not said hello, and when each came. */
  private readonly waiting = new Map<Link, number>();
  private readonly links = new Set<Link>();

  constructor(
    private readonly world: Surroundings,
    limits: Partial<RoomLimits> = {},
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
  }

  /** Takes a new connection, whose first message says which room it wants. */
  connect(link: Link): Attendant {
    const { waiting, links, limits } = this;
    let attendant: Attendant | undefined;
    if (links.size < limits.clients) {
      links.add(link);
      waiting.set(link, this.world.now());
    } else
      turnAway(
        link,
        new Refusal('busy', `The server has its limit of ${limits.clients} clients. Try later.`),
      );
    return {
      receive: (data) => {
        if (!waiting.delete(link)) return attendant?.receive(data);
        try {
          attendant = this.greet(link, data);
        } catch (error) {
          turnAway(link, error);
        }
      },
      closed: (forfeits) => {
        links.delete(link);
        waiting.delete(link);
        attendant?.closed(forfeits);
      },
    };
  }

  /** To be called every 10 to 25 milliseconds. */
  update(): void {
    const { helloSeconds, totalLogBytes } = this.limits;
    for (const [link, since] of this.waiting) {
      if (this.world.now() - since < helloSeconds * 1000) break;
      this.waiting.delete(link);
      turnAway(link, new Refusal('idle', `You did not say hello within ${helloSeconds} seconds.`));
    }
    let size = 0;
    let largest: Room | undefined;
    for (const [name, room] of this.rooms) {
      room.update();
      if (room.isEmpty) this.rooms.delete(name);
      else {
        size += room.size;
        if (!largest || room.size > largest.size) largest = room;
      }
    }
    if (size > totalLogBytes)
      largest?.end(
        "The server's logs are past their limit, and this room's is the longest. Start another match.",
      );
  }

  /** Drops everyone with this reason. */
  end(reason: string): void {
    for (const room of this.rooms.values()) room.end(reason);
    for (const link of this.waiting.keys()) turnAway(link, new Refusal('ended', reason));
    this.rooms.clear();
    this.waiting.clear();
  }

  private greet(link: Link, data: unknown): Attendant | undefined {
    const [kind, given] = readClientMessage(data);
    if (kind !== 'hello') refuse('invalid', 'The first message must be a hello.');
    const hello = pack(given);
    if (this.router && !this.rooms.has(hello.room)) return this.router(link, hello, data as string);
    return this.admit(link, hello);
  }

  /** Puts a client in its room, which is made if need be. It may throw a refusal. */
  admit(link: Link, hello: PackedHello): Attendant | undefined {
    const { rooms, limits } = this;
    if (rooms.get(hello.room)?.isEmpty) rooms.delete(hello.room);
    if (!rooms.has(hello.room)) {
      checkMayOpen(hello);
      if (rooms.size >= limits.rooms)
        refuse('busy', `The server has its limit of ${limits.rooms} rooms. Try later.`);
      rooms.set(hello.room, new Room(hello, this.world, limits));
    }
    return rooms.get(hello.room)!.admit(link, hello);
  }
}
