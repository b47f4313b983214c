import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../protocol/limits.js';
import { Refusal } from '../protocol/refusal.js';
import { Allowance } from '../rooms/allowance.js';
import { IDLE_PINGS } from '../rooms/limits.js';
import type { RoomLimits } from '../rooms/limits.js';
import { turnAway } from '../rooms/link.js';
import type { Link } from '../rooms/link.js';
import { Lobby } from '../rooms/lobby.js';
import type { OriginRule } from './origins.js';

const UPDATE_MS = 10;
/** How long a client has to read its last message and hang up. */
const CLOSE_MS = 1000;
/** The codes with which `ws` closes by itself. */
const [BAD_FRAME, BAD_TEXT, TOO_BIG] = [1002, 1007, 1009];

/** Gives the reason also when it is `ws` that hangs up, and waits only so long for the other side. */
class RoomSocket extends WebSocket {
  override close(code?: number, data?: string | Buffer): void {
    if (this.readyState === WebSocket.OPEN) {
      if (code === TOO_BIG)
        this.send(
          new Refusal('size', `A message is past the size limit of ${MAX_MESSAGE_BYTES} bytes.`).text,
        );
      if (code === BAD_FRAME || code === BAD_TEXT)
        this.send(new Refusal('invalid', 'A frame is malformed, or is not UTF-8.').text);
      const timer = setTimeout(() => this.terminate(), CLOSE_MS).unref();
      this.once('close', () => clearTimeout(timer));
    }
    super.close(code, data);
  }
}

/** Carries a lobby's traffic on WebSockets, for any HTTP server that hands over its upgrades. */
export class RoomSockets {
  readonly lobby: Lobby;
  readonly server = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    // Left to answer pings, `ws` would end a flood of them by itself, as if the line had been cut.
    autoPong: false,
    WebSocket: RoomSocket,
  });
  private readonly timer: NodeJS.Timeout;

  /** Without a rule, any page may connect. */
  constructor(
    private readonly allows: OriginRule | undefined,
    limits?: Partial<RoomLimits>,
  ) {
    this.lobby = new Lobby(
      {
        now: () => performance.now(),
        secret: () => randomBytes(18).toString('base64url'),
        seed: () => randomBytes(4).readUInt32LE(),
      },
      limits,
    );
    this.timer = setInterval(() => this.lobby.update(), UPDATE_MS).unref();
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    const { origin, host } = request.headers;
    // Only browsers are held to their origin. Any other program could claim whichever it liked.
    if (!this.allows || origin === undefined || (URL.canParse(origin) && this.allows(new URL(origin), host)))
      return this.server.handleUpgrade(request, stream, head, (socket) => this.attend(socket));
    const body = 'Pages of this origin may not use these rooms. The server can allow it with --origin.\n';
    const headers = `Connection: close\r\nContent-Type: text/plain\r\nContent-Length: ${body.length}`;
    stream.on('error', () => stream.destroy());
    stream.end(`HTTP/1.1 403 Forbidden\r\n${headers}\r\n\r\n${body}`, () => stream.destroy());
  }

  /** Tells everyone, and resolves when all have gone. */
  close(): Promise<void> {
    clearInterval(this.timer);
    this.lobby.end('The server has stopped.');
    return new Promise((done) => this.server.close(() => done()));
  }

  private attend(socket: WebSocket): void {
    const { idleSeconds, messagesPerSecond, backlogBytes } = this.lobby.limits;
    const link: Link = {
      send: (text) => socket.send(text),
      close: () => socket.close(1000),
      backlog: () => socket.bufferedAmount,
    };
    const attendant = this.lobby.connect(link);
    const drop = (refusal: Refusal): void => {
      turnAway(link, refusal);
      // Silence is a fault of the line, and not of the client.
      attendant.closed(refusal.code !== 'idle');
    };
    let unanswered = 0;
    const timer = setInterval(
      () => {
        if (unanswered++ < IDLE_PINGS) socket.ping();
        else drop(new Refusal('idle', `You were idle, and answered no ping, for ${idleSeconds} seconds.`));
      },
      (idleSeconds * 1000) / IDLE_PINGS,
    ).unref();
    const controls = new Allowance(messagesPerSecond + IDLE_PINGS / idleSeconds, performance.now());
    const onControl = (): void => {
      unanswered = 0;
      if (socket.readyState === WebSocket.OPEN && !controls.spend(1, performance.now()))
        drop(new Refusal('rate', `You sent past the rate limit of ${messagesPerSecond} pings a second.`));
    };
    socket.on('ping', onControl).on('pong', onControl);
    socket.on('ping', (data) => {
      if (socket.readyState === WebSocket.OPEN && socket.bufferedAmount < backlogBytes) socket.pong(data);
    });
    socket.on('message', (data, isBinary) => {
      unanswered = 0;
      attendant.receive(isBinary ? data : String(data));
    });
    // It tells of a frame that is malformed or too large, and has begun to close by then. A broken line only closes.
    socket.on('error', () => attendant.closed(true));
    socket.on('close', () => {
      clearInterval(timer);
      attendant.closed();
    });
  }
}
