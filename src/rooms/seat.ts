import type { Client } from './client.js';
import type { RoomLimits } from './limits.js';
import { RateLimit } from './rate-limit.js';

/** A player's place in a room. Its limits are kept here, since a client could renew its own by connecting again. */
export class Seat {
  /** Without one, the seat is free. */
  secret: string | undefined;
  client: Client | undefined;
  joined = false;
  /** That of its last entry. */
  tick = 0;
  readonly rate: RateLimit;
  /** When it is freed, if its player has not come back. */
  private heldUntil = 0;
  /** When it is freed, if its player has come and has not joined. */
  private readyBy = Infinity;
  /** That of the last player to join. */
  private lastSecret: string | undefined;

  constructor(
    /** What is left of its share of the log. */
    public bytes: number,
    private readonly limits: RoomLimits,
    now: number,
  ) {
    this.rate = new RateLimit(limits, now);
  }

  /** Whether someone other than its holder was the last to play here. */
  get hasChangedHands(): boolean {
    return this.lastSecret !== undefined && this.lastSecret !== this.secret;
  }

  isOverdue(now: number): boolean {
    return now >= this.readyBy;
  }

  take(client: Client, secret: string, now: number): void {
    this.client = client;
    this.secret = secret;
    this.readyBy = Math.min(this.readyBy, now + this.limits.readySeconds * 1000);
  }

  join(): void {
    this.joined = true;
    this.readyBy = Infinity;
    this.lastSecret = this.secret;
  }

  /** Its connection has been cut. */
  hold(now: number): void {
    this.client = undefined;
    this.joined = false;
    this.heldUntil = Math.min(now + this.limits.holdSeconds * 1000, this.readyBy);
  }

  free(): void {
    this.client = this.secret = undefined;
    this.joined = false;
    this.readyBy = Infinity;
  }

  /** Frees it if it has been held for long enough. */
  expire(now: number): void {
    if (!this.client && now >= this.heldUntil) this.free();
  }
}
