import { byteLength } from '../protocol/limits.js';
import type { ClientMessage, RoomMessage } from '../protocol/messages.js';
import { readClientMessage } from '../protocol/read.js';
import type { RoomLimits } from './limits.js';
import type { Link } from './link.js';
import type { Log } from './log.js';
import type { RateLimit } from './rate-limit.js';

/** So that one who joins late does not hold up the other rooms. */
const SLICES_AT_ONCE = 4;

/** One connection to a room: what it says, and how much of the log it has. */
export class Client {
  /** Its digest at tick 0, once it is ready. */
  digest: number | undefined;
  /** The earliest desync that it has been told of. */
  desync = Infinity;
  /** Since when its backlog has been full. */
  fullSince: number | undefined;

  constructor(
    readonly link: Link,
    readonly player: number | null,
    /** How many entries of the log it has been sent. */
    public entries: number,
    readonly rate: RateLimit,
    private readonly limits: RoomLimits,
  ) {}

  get isFull(): boolean {
    return (this.link.backlog?.() ?? 0) >= this.limits.backlogBytes;
  }

  read(data: unknown, now: number): ClientMessage {
    const message = readClientMessage(data);
    this.rate.spend(byteLength(data as string), now);
    return message;
  }

  say(message: RoomMessage): void {
    this.link.send(JSON.stringify(message));
  }

  /** Sends the confirmed tick, and as much of the log as it can take now. The rest waits in the log, at no cost. */
  feed(log: Log, confirmed: number): void {
    for (let i = 0; i < SLICES_AT_ONCE && !this.isFull; i++) {
      const [text, end] = log.slice(this.entries, confirmed);
      this.entries = end;
      this.fullSince = undefined;
      this.link.send(text);
      if (end === log.length) return;
    }
  }
}
