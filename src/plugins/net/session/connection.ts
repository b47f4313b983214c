import { EscapementError } from 'escapement';
import { byteLength } from '../../../protocol/limits.js';
import type { ClientMessage, Hello, RoomMessage } from '../../../protocol/messages.js';
import { readRoomMessage } from '../../../protocol/read.js';
import type { Line, Transport } from './transport.js';

/** A room speaks many times a second, so a line that is silent for this long is dead. */
const SILENCE_MS = 5000;
/** A longer gap between two looks means that this process was held up, and not the line. */
const LONGEST_GAP_MS = 500;
const WATCH_MS = 100;
const [FIRST_RETRY_MS, LONGEST_RETRY_MS] = [100, 2000];
/** For a room that does not say how long it holds a seat: that of the default limits. */
const USUAL_HOLD_SECONDS = 158;
/** However short the hold, and however much of it a frozen page has slept through. A spectator needs no seat to go on. */
const [LEAST_SECONDS, LEAST_DIALS] = [60, 8];
/** After these, a client that has been in the room may still have its place: they blame the line, or a crowd. */
const PASSING_REFUSALS = ['idle', 'slow', 'busy', 'full'];

/** A room's refusal is the error's `cause`. */
export const failure = (problem: string, refusal?: { code: string }): EscapementError =>
  new EscapementError('connection-failed', `joinRoom: ${problem}`, refusal && { cause: refusal });

/** What a text costs to send, with a client's WebSocket frame round it. */
export function bytesOf(text: string): number {
  const length = byteLength(text);
  return length + (length < 126 ? 6 : 8);
}

export interface ConnectionEvents {
  hello(): Hello;
  heard(message: RoomMessage): void;
  /** The line has gone, and another will be tried. */
  lost(): void;
  failed(error: EscapementError): void;
}

interface Outage {
  readonly since: number;
  /** The room's reason, if it began with a refusal. */
  readonly refusal: string | undefined;
  dials: number;
  wait: number;
  retryAt: number;
}

/** The way to a room. It checks what comes, and once it has been welcomed, replaces a line that ends or goes silent. */
export class Connection {
  addedDelay = 0;
  bytesSent = 0;
  private line: Line | undefined = undefined;
  private open = false;
  private welcomed = false;
  private closed = false;
  private silence = 0;
  private lookedAt = 0;
  private outage: Outage | undefined = undefined;
  /** How long an outage may last. */
  private patienceSeconds = 0;
  /** What `addedDelay` is holding back, in order. */
  private delayed: { readonly at: number; readonly pass: () => void }[] = [];
  private timer: ReturnType<typeof globalThis.setInterval> | undefined = undefined;
  private readonly began: number;

  constructor(
    private readonly transport: Transport,
    /** Names the room in errors. */
    private readonly where: string,
    private readonly events: ConnectionEvents,
  ) {
    this.began = transport.now();
  }

  /** The network's time, in milliseconds. */
  get now(): number {
    return this.transport.now() - this.began;
  }

  start(): void {
    // A page that is hidden has no frames, and must still get its line back.
    this.timer = globalThis.setInterval?.(() => this.look(), WATCH_MS);
    (this.timer as { unref?(): void } | undefined)?.unref?.();
    this.dial();
  }

  /** Returns the bytes that it takes. With no line, it is lost. */
  say(message: ClientMessage): number {
    if (!this.open) return 0;
    const text = JSON.stringify(message);
    const bytes = bytesOf(text);
    this.bytesSent += bytes;
    this.delay(() => this.write(text));
    return bytes;
  }

  /** Does whatever has become due. */
  look(): void {
    if (this.closed) return;
    const { now, outage } = this;
    this.silence += Math.min(now - this.lookedAt, LONGEST_GAP_MS);
    this.lookedAt = now;
    while (this.delayed.length > 0 && this.delayed[0].at <= now) this.delayed.shift()!.pass();
    if (this.line) {
      if (this.silence > SILENCE_MS) this.lose(`no answer in ${SILENCE_MS / 1000} seconds`);
    } else if (outage && now >= outage.retryAt && !this.closed) this.dial();
  }

  /** Ends it for good. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    globalThis.clearInterval?.(this.timer);
    if (this.open) this.write(JSON.stringify(['bye'] satisfies ClientMessage));
    this.hangUp(!this.open || this.silence > SILENCE_MS / 2);
  }

  private dial(): void {
    this.silence = 0;
    try {
      this.line = this.transport.dial({
        opened: () => {
          this.open = true;
          this.silence = 0;
          this.say(['hello', this.events.hello()]);
        },
        received: (data) => {
          this.silence = 0;
          this.delay(() => this.receive(data));
        },
        // It waits its turn, since the last message may give the reason.
        ended: (reason) => this.delay(() => this.lose(reason || 'the connection ended')),
      });
    } catch (error) {
      this.lose(error instanceof Error ? error.message : String(error));
    }
  }

  private write(text: string): void {
    try {
      this.line?.send(text);
    } catch {
      // A line that cannot be written to is about to end, or to go silent.
    }
  }

  private delay(pass: () => void): void {
    if (this.addedDelay === 0 && this.delayed.length === 0) pass();
    else this.delayed.push({ at: this.now + this.addedDelay / 2, pass });
  }

  private receive(data: unknown): void {
    let message: RoomMessage;
    try {
      // A wrapper round `ws` may hand on its Buffer.
      message = readRoomMessage(ArrayBuffer.isView(data) ? String(data) : data);
    } catch (error) {
      const remedy = 'Check that the URL is that of `escapement serve`.';
      return this.events.failed(
        failure(`${this.where} sent what no room would. ${(error as Error).message} ${remedy}`),
      );
    }
    if (message[0] === 'refused') return this.refused(message[1], message[2]);
    if (message[0] === 'welcome') {
      [this.welcomed, this.outage] = [true, undefined];
      this.patienceSeconds = Math.max(message[1].hold ?? USUAL_HOLD_SECONDS, LEAST_SECONDS);
    }
    this.events.heard(message);
  }

  private refused(code: string, reason: string): void {
    const refusal = `the room refused this client (${code}). ${reason}`;
    if (this.welcomed && PASSING_REFUSALS.includes(code)) return this.lose(reason, refusal);
    // If the seat went with the first refusal, that is the one to tell of.
    const first = this.outage?.refusal;
    this.events.failed(failure(first ? `${first} ${reason}` : refusal, { code }));
  }

  private lose(reason: string, refusal?: string): void {
    if (this.closed) return;
    this.hangUp(true);
    const { now, where, patienceSeconds } = this;
    if (!this.welcomed)
      return this.events.failed(
        failure(`could not reach ${where} (${reason}). Check the URL, and that the server is running.`),
      );
    const outage = (this.outage ??= { since: now, refusal, dials: 0, wait: FIRST_RETRY_MS, retryAt: now });
    if (now - outage.since >= patienceSeconds * 1000 && outage.dials >= LEAST_DIALS)
      return this.events.failed(
        failure(`${where} has been out of reach for ${patienceSeconds} seconds (${reason}). Join again.`),
      );
    outage.dials++;
    outage.retryAt = now + outage.wait;
    outage.wait = Math.min(outage.wait * 2, LONGEST_RETRY_MS);
    this.events.lost();
  }

  private hangUp(dead: boolean): void {
    const { line } = this;
    this.line = undefined;
    this.open = false;
    this.delayed = [];
    try {
      line?.close(dead);
    } catch {
      // It has ended already.
    }
  }
}
