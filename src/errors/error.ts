/** What went wrong, in a form that programs may rely on. Each code is explained in docs/errors.md. */
export type ErrorCode =
  | 'invalid-value'
  | 'unknown-option'
  | 'unknown-color'
  | 'unknown-asset'
  | 'unknown-name'
  | 'duplicate-name'
  | 'dead-handle'
  | 'missing-component'
  | 'cycle'
  | 'in-use'
  | 'capacity'
  | 'limit'
  | 'invalid-state'
  | 'system-failed'
  | 'plugin-failed'
  | 'asset-failed'
  | 'connection-failed'
  | 'renderer-unavailable'
  | 'not-copyable'
  | 'no-history'
  | 'invalid-file'
  | 'invalid-obj'
  | 'invalid-replay'
  | 'replay-version'
  | 'replay-mismatch';

/** The one error that the engine throws. Its message names the call, the value and the remedy. */
export class EscapementError extends Error {
  /** For logs. */
  override readonly name = 'EscapementError';
  /** Stays the same from release to release, unlike the message. */
  readonly code: ErrorCode;
  /** For `system-failed` and `replay-mismatch`: the tick at which it happened. */
  readonly tick?: number;
  /** For `system-failed`: the system that threw. What it threw is the `cause`. */
  readonly system?: string;

  constructor(
    code: ErrorCode,
    message: string,
    details: { cause?: unknown; tick?: number; system?: string } = {},
  ) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.code = code;
    if (details.tick !== undefined) this.tick = details.tick;
    if (details.system !== undefined) this.system = details.system;
  }
}

/** Throws on behalf of the public function `call`. */
export function fail(code: ErrorCode, call: string, problem: string): never {
  throw new EscapementError(code, `${call}: ${problem}`);
}

/** A short rendering of any value for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) {
    const short = value.length <= 6 && value.every((item) => typeof item !== 'object');
    return short ? `[${value.map(show).join(', ')}]` : `an array of ${value.length}`;
  }
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** What was thrown, for a message. */
export const messageOf = (thrown: unknown): string =>
  thrown instanceof Error ? thrown.message : show(thrown);
