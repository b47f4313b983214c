/** One client's connection, whatever carries it. */
export interface Link {
  send(text: string): void;
  close(): void;
}

/** What the carrier calls for that connection. */
export interface Attendant {
  receive(text: string): void;
  /** The connection has ended, from either side. */
  closed(): void;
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
