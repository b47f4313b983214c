import type { WebSocket } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../protocol/limits.js';
import type { ClientMessage } from '../../protocol/messages.js';
import { Refusal } from '../../protocol/refusal.js';
import type { RoomLimits } from '../../rooms/limits.js';
import { turnAway } from '../../rooms/link.js';
import type { Attendant, Link } from '../../rooms/link.js';
import { relay } from './relay.js';

/** About what it takes to keep a message, however short. */
const OVERHEAD_BYTES = 32;
/** Longer than the five seconds' worth that a room lets a client save up. */
const BURST_SECONDS = 6;
const CLOSE_MS = 1000;

/** A client whose room has yet to be found, or is on another process. What it says meanwhile is kept. */
export class Visit implements Attendant {
  isOver = false;
  private kept: unknown[] = [];
  private keptBytes = 0;
  private room: Attendant | undefined;
  private socket: WebSocket | undefined;

  constructor(
    private readonly link: Link,
    private readonly limits: RoomLimits,
    private readonly onOver: () => void,
  ) {}

  receive(data: unknown): void {
    if (this.isOver) return;
    const { bytesPerSecond, messagesPerSecond } = this.limits;
    const most = (bytesPerSecond + messagesPerSecond * OVERHEAD_BYTES) * BURST_SECONDS + MAX_MESSAGE_BYTES;
    if (this.keptBytes + (this.socket?.bufferedAmount ?? 0) > most)
      return this.end(new Refusal('rate', 'You sent past the rate limit, faster than the room can read.'));
    if (this.room) return this.room.receive(data);
    this.kept.push(data);
    this.keptBytes += (data as string | Buffer).length + OVERHEAD_BYTES;
  }

  closed(forfeits?: boolean): void {
    if (this.isOver) return;
    this.isOver = true;
    this.room?.closed(forfeits);
    this.onOver();
  }

  /** Without a refusal, the client will try again. */
  end(refusal?: Refusal): void {
    if (this.isOver) return;
    if (refusal) turnAway(this.link, refusal);
    else this.link.close();
    this.closed(refusal?.code === 'rate');
  }

  /** `room` is nothing if it has turned the client away. */
  enter(room: Attendant | undefined): void {
    if (!room) return this.closed();
    this.room = room;
    this.keptBytes = 0;
    for (const data of this.kept.splice(0)) room.receive(data);
  }

  relayTo(socket: WebSocket, hello: string): void {
    if (this.isOver) return socket.terminate();
    this.socket = socket;
    relay(socket, this.link, this.limits);
    socket.send(hello);
    this.enter({
      receive: (data) => socket.send(data as string | Buffer),
      closed(forfeits) {
        // The room has not seen the offence, and would take the end for a cut.
        if (forfeits) socket.send(JSON.stringify(['bye'] satisfies ClientMessage));
        // A `bye` may still be on its way.
        socket.close(1000);
        setTimeout(() => socket.terminate(), CLOSE_MS).unref();
      },
    });
  }
}
