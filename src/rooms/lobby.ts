import type { Hello } from '../protocol/messages.js';
import type { Attendant, Link, Surroundings } from './link.js';
import { Room } from './room.js';

/** The rooms of one process. */
export class Lobby {
  readonly rooms = new Map<string, Room>();

  constructor(private readonly world: Surroundings) {}

  /** Takes a new connection, whose first message says which room it wants. */
  connect(link: Link): Attendant {
    let attendant: Attendant | undefined;
    return {
      receive: (text) => {
        if (attendant) return attendant.receive(text);
        const [, hello] = JSON.parse(text) as [string, Hello];
        const room = this.rooms.get(hello.room) ?? new Room(hello, this.world);
        this.rooms.set(hello.room, room);
        attendant = room.admit(link, hello);
      },
      closed: () => attendant?.closed(),
    };
  }

  /** To be called every 10 to 25 milliseconds. */
  update(): void {
    for (const room of this.rooms.values()) room.update();
  }
}
