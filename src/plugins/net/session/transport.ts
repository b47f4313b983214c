/** What a transport tells of one line. */
export interface LineEvents {
  opened(): void;
  received(data: unknown): void;
  /** It could not be opened, or has ended. */
  ended(reason?: string): void;
}

/** One attempt at a connection. Nothing is told of it after `close`. */
export interface Line {
  send(text: string): void;
  /** With `dead`, the other end is not waited for. */
  close(dead: boolean): void;
}

/** Carries text to a room and back, in order. */
export interface Transport {
  /** It may throw, and must tell of nothing before it has returned. */
  dial(events: LineEvents): Line;
  /** The network's time in milliseconds, for rates and timeouts. It never moves the game. */
  now(): number;
}

/** As much of a `WebSocket` as is used. */
interface Socket {
  onopen: () => void;
  onmessage: (event: { data: unknown }) => void;
  onclose: (event?: { reason?: string }) => void;
  onerror: (event?: { message?: string }) => void;
  send(text: string): void;
  close(): void;
  terminate?(): void;
}

/** A class that simulates a network has that network's clock as its static `now`. */
export type SocketClass = (new (url: string) => object) & { now?(): number };

export function webSocketTransport(Class: SocketClass, url: string): Transport {
  return {
    now: () => Class.now?.() ?? globalThis.performance?.now() ?? Date.now(),
    dial(events) {
      const socket = new Class(url) as Socket;
      let live = true;
      socket.onopen = () => live && events.opened();
      socket.onmessage = ({ data }) => live && events.received(data);
      socket.onclose = (event) => live && events.ended(event?.reason);
      // This stays after the end, since `ws` throws an error that no one listens for.
      socket.onerror = (event) => live && events.ended(event?.message);
      return {
        send: (text) => socket.send(text),
        close(dead) {
          live = false;
          if (dead && socket.terminate) socket.terminate();
          else socket.close();
        },
      };
    },
  };
}
