export const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];
/** The close codes for a frame that gave none, and for a connection that ended without a frame. */
export const [NO_CODE, ABNORMAL] = [1005, 1006];

export interface SocketEvent {
  readonly type: 'open' | 'message' | 'error' | 'close';
  readonly data?: string;
  readonly code?: number;
  readonly reason?: string;
  readonly wasClean?: boolean;
}

type Listener = (event: SocketEvent) => void;

/** What carries a socket's traffic away. */
export interface Wire {
  send(text: string): void;
  close(code: number, reason: string): void;
  /** Gives up before the connection has opened. */
  abort(): void;
}

const named = (name: string, message: string): Error => Object.assign(new Error(message), { name });

/** The client's end of a simulated connection. It behaves as a browser's `WebSocket` does, for text. */
export class SimulatedSocket {
  static readonly CONNECTING = CONNECTING;
  static readonly OPEN = OPEN;
  static readonly CLOSING = CLOSING;
  static readonly CLOSED = CLOSED;
  readonly CONNECTING = CONNECTING;
  readonly OPEN = OPEN;
  readonly CLOSING = CLOSING;
  readonly CLOSED = CLOSED;
  readonly bufferedAmount = 0;
  readyState = CONNECTING;
  onopen: Listener | null = null;
  onmessage: Listener | null = null;
  onerror: Listener | null = null;
  onclose: Listener | null = null;
  private listeners: { type: string; listener: Listener; once: boolean }[] = [];
  private readonly wire: Wire;

  constructor(
    readonly url: string,
    connect: (socket: SimulatedSocket) => Wire,
  ) {
    this.wire = connect(this);
  }

  addEventListener(type: string, listener: Listener, options?: { once?: boolean }): void {
    if (this.listeners.some((each) => each.type === type && each.listener === listener)) return;
    this.listeners = [...this.listeners, { type, listener, once: options?.once === true }];
  }

  removeEventListener(type: string, listener: Listener): void {
    this.listeners = this.listeners.filter((each) => each.type !== type || each.listener !== listener);
  }

  send(text: string): void {
    if (this.readyState === CONNECTING) throw named('InvalidStateError', 'The socket is still connecting.');
    if (this.readyState === OPEN) this.wire.send(String(text));
  }

  close(code?: number, reason = ''): void {
    if (code !== undefined && code !== 1000 && !(code >= 3000 && code <= 4999))
      throw named('InvalidAccessError', `A close code is 1000, or from 3000 to 4999, and not ${code}.`);
    const { readyState } = this;
    if (readyState >= CLOSING) return;
    this.readyState = CLOSING;
    if (readyState === CONNECTING) this.wire.abort();
    else this.wire.close(code ?? NO_CODE, reason);
  }

  /** For the wire. An event that cannot happen in the socket's present state is dropped. */
  dispatch(event: SocketEvent): void {
    const { type } = event;
    const { readyState } = this;
    const possible =
      type === 'open' ? readyState === CONNECTING : type === 'message' ? readyState === OPEN : true;
    if (!possible || readyState === CLOSED) return;
    if (type === 'open') this.readyState = OPEN;
    if (type === 'close') this.readyState = CLOSED;
    if (event.code === ABNORMAL && readyState !== OPEN) this.tell({ type: 'error' });
    this.tell(event);
  }

  private tell(event: SocketEvent): void {
    this[`on${event.type}`]?.(event);
    for (const { type, listener, once } of this.listeners) {
      if (type !== event.type) continue;
      if (once) this.removeEventListener(type, listener);
      listener.call(this, event);
    }
  }
}
