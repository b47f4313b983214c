import { WebSocket } from 'ws';
import { MAX_ROOM_MESSAGE_BYTES } from '../../protocol/limits.js';
import type { RoomLimits } from '../../rooms/limits.js';
import type { Link } from '../../rooms/link.js';
import type { Owner } from './directory.js';

/** Each process names itself in this header of its handshakes. */
export const PROCESS_HEADER = 'x-escapement-process';

const HANDSHAKE_MS = 2000;
const PING_MS = 1000;
/** Counted, not timed, so that a stall of this process cuts no one off. */
const PINGS = 4;
const DRAIN_MS = 20;

/** A socket to a room's process. Nothing, if that does not answer, or if another answers at its address. */
export function dial(owner: Owner): Promise<WebSocket | undefined> {
  const socket = new WebSocket(owner.address, {
    handshakeTimeout: HANDSHAKE_MS,
    maxPayload: MAX_ROOM_MESSAGE_BYTES,
    perMessageDeflate: false,
  });
  return new Promise((resolve) => {
    socket.on('upgrade', ({ headers }) => headers[PROCESS_HEADER] === owner.processId || socket.terminate());
    socket.on('open', () => resolve(socket)).on('close', () => resolve(undefined));
    // `close` follows.
    socket.on('error', () => {});
  });
}

/**
 * Passes on what the room says. If the room's process goes, the client is cut off with no refusal: it tries again, and
 * then either regains its seat or hears that the match is over.
 */
export function relay(socket: WebSocket, link: Link, { backlogBytes, idleSeconds }: RoomLimits): void {
  const isFull = (): boolean => (link.backlog?.() ?? 0) >= backlogBytes;
  let silence = 0;
  let draining: NodeJS.Timeout | undefined;
  const pings = setInterval(() => {
    if (socket.isPaused) return;
    if (silence > PINGS) socket.terminate();
    else if (silence++ > 0) socket.ping();
  }, PING_MS);
  socket.on('pong', () => (silence = 0));
  socket.on('message', (data) => {
    silence = 0;
    link.send(String(data));
    if (socket.isPaused || !isFull()) return;
    // So the backlog builds up at the room, which has a limit for it.
    socket.pause();
    const deadline = performance.now() + idleSeconds * 1000;
    draining = setInterval(() => {
      if (isFull() && performance.now() < deadline) return;
      clearInterval(draining);
      // A paused socket would never hear that the room has dropped the client, or has died.
      if (isFull()) socket.terminate();
      else socket.resume();
    }, DRAIN_MS);
  });
  socket.on('close', () => {
    clearInterval(pings);
    clearInterval(draining);
    link.close();
  });
}
