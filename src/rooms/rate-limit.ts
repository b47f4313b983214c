import { MAX_MESSAGE_BYTES } from '../protocol/limits.js';
import { refuse } from '../protocol/refusal.js';
import { Allowance, BURST_SECONDS } from './allowance.js';
import type { RoomLimits } from './limits.js';

/** How fast a seat or a spectator's place may send. It outlasts connections, or each new one would bring a new burst. */
export class RateLimit {
  private readonly messages: Allowance;
  private readonly bytes: Allowance;
  private toppedUpAt = -Infinity;

  constructor(
    private readonly limits: RoomLimits,
    now: number,
  ) {
    this.messages = new Allowance(limits.messagesPerSecond, now);
    this.bytes = new Allowance(limits.bytesPerSecond, now, MAX_MESSAGE_BYTES);
  }

  /** Pays for one message, or throws a refusal. */
  spend(bytes: number, now: number): void {
    const { messagesPerSecond, bytesPerSecond } = this.limits;
    if (!this.messages.spend(1, now))
      refuse('rate', `You sent past the rate limit of ${messagesPerSecond} messages a second.`);
    if (!this.bytes.spend(bytes, now))
      refuse('rate', `You sent past the rate limit of ${bytesPerSecond} bytes a second.`);
  }

  /** Whoever follows a flooder needs enough to join with. It is given only now and then, as it may be the flooder again. */
  handOver(now: number): void {
    if (now - this.toppedUpAt < BURST_SECONDS * 1000) return;
    const wereLow = [this.messages.topUp(), this.bytes.topUp()];
    if (wereLow.includes(true)) this.toppedUpAt = now;
  }
}
