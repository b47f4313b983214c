import type { RoomMessage } from './messages.js';

/** Each is explained in docs/protocol.md. */
export type RefusalCode =
  | 'invalid'
  | 'protocol'
  | 'game'
  | 'password'
  | 'secret'
  | 'gone'
  | 'full'
  | 'busy'
  | 'replaced'
  | 'size'
  | 'rate'
  | 'ahead'
  | 'log'
  | 'idle'
  | 'slow'
  | 'ended';

/** Why a message or a client is not accepted. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    reason: string,
  ) {
    super(reason);
  }

  /** The message that tells the client. */
  get text(): string {
    return JSON.stringify(['refused', this.code, this.message] satisfies RoomMessage);
  }
}

export function refuse(code: RefusalCode, reason: string): never {
  throw new Refusal(code, reason);
}
