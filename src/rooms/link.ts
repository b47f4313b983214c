import { Refusal } from '../protocol/refusal.js';

/** One client's connection, whatever carries it. The carrier finds out when it has gone dead, as only it can ping. */
export interface Link {
  send(text: string): void;
  close(): void;
  /** How many bytes have been sent and have not left yet, if the carrier knows. */
  backlog?(): number;
}

/** What the carrier calls for that connection. */
export interface Attendant {
  /** Anything but a string stands for a binary frame. */
  receive(data: unknown): void;
  /** The connection has ended, from either side. With `forfeits`, the carrier has dropped it for breaking a rule. */
  closed(forfeits?: boolean): void;
}

/** What rooms need of the outside world. They have no clock and no chance of their own, so a test can give them any. */
export interface Surroundings {
  /** In milliseconds. It never goes back. */
  now(): number;
  /** A string that cannot be guessed. */
  secret(): string;
  /** A whole number of 32 bits. */
  seed(): number;
}

/** Tells a client why, and hangs up. Any error but a refusal is a fault of ours, and is thrown on. */
export function turnAway(link: Link, error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
  link.send(error.text);
  link.close();
}
