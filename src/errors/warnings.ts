import { show } from './error.js';

/** What a warning is about, in a form that programs may rely on. Each code is explained in docs/errors.md. */
export type WarningCode =
  | 'promise'
  | 'outside-change'
  | 'unknown-input'
  | 'no-collider'
  | 'tangled-collider'
  | 'endless-listener'
  | 'plugin'
  | 'one-screen'
  | 'unrepeatable-call'
  | 'stray-property'
  | 'slow-seek'
  | 'not-reproducible'
  | 'replay-mismatch';

/** Something that the game got away with, but that is probably a mistake. */
export interface Warning {
  /** Stays the same from release to release, unlike the message. */
  readonly code: WarningCode;
  /** The cause and the remedy. */
  readonly message: string;
  /** The value of `game.tick` when it was first noticed. */
  readonly tick: number;
}

/** A warning, with what tools need to know of it. */
export interface Finding {
  readonly warning: Warning;
  /** What it is about in a few words, such as `Math.random`. */
  readonly subject: string;
  /** The system that was running, or `'setup'`. */
  readonly system: string | undefined;
  /** Its stack leads to the game's code. */
  readonly site: Error | undefined;
}

/** Where in the run the game is. */
export interface Position {
  readonly tick: number;
  readonly running: string | undefined;
}

const MAX_WARNINGS = 100;
/** A stack costs microseconds, so only this many callbacks have theirs kept. */
const MAX_SITES = 256;

/** Marks the place from which the engine was called. */
export const here = (): Error => new Error('Noticed');

/** A game's warnings. Each is given once. They are no part of the state, and outlast a rewind. */
export class Warnings {
  position: Position = { tick: 0, running: undefined };
  /** Whether they go to the console too. */
  logged = true;
  /** Whether a tool is on, which asks for the checks that cost time. */
  strict = false;
  /** Above zero while the engine calls out of a tick on its own behalf, as to play a sound. */
  excused = 0;
  readonly findings = new Map<string, Finding>();
  private readonly sites = new WeakMap<object, Error>();
  private siteCount = 0;

  get list(): readonly Warning[] {
    return Array.from(this.findings.values(), ({ warning }) => warning);
  }

  has(code: WarningCode, subject: string): boolean {
    return this.findings.size >= MAX_WARNINGS || this.findings.has(`${code} ${subject}`);
  }

  add(code: WarningCode, subject: string, message: string, site?: Error, position = this.position): void {
    if (this.has(code, subject)) return;
    const warning = Object.freeze({ code, message, tick: position.tick });
    this.findings.set(`${code} ${subject}`, { warning, subject, system: position.running, site });
    if (this.logged) this.excuse(() => globalThis.console?.warn?.(`Escapement: ${message}`));
  }

  /** Takes back one that has turned out to be wrong. */
  retract(code: WarningCode, subject: string): void {
    this.findings.delete(`${code} ${subject}`);
  }

  excuse<T>(run: () => T): T {
    this.excused++;
    try {
      return run();
    } finally {
      this.excused--;
    }
  }

  /** Looks at a callback as it is handed over, which is when its place in the source can be known. */
  admit(callback: unknown): void {
    if (typeof callback !== 'function') return;
    const isAsync = (callback as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === 'AsyncFunction';
    if (isAsync) this.promised(callback, 'is async', here());
    else if (this.siteCount < MAX_SITES && ++this.siteCount) this.sites.set(callback, here());
  }

  /** Looks at what a callback has returned. */
  returned(callback: unknown, result: unknown): void {
    if (typeof result !== 'object' || typeof (result as PromiseLike<unknown> | null)?.then !== 'function')
      return;
    this.promised(callback as object, 'returned a promise', this.sites.get(callback as object));
  }

  private promised(callback: object, deed: string, site: Error | undefined): void {
    const source = String(callback).replace(/\s+/g, ' ');
    this.add(
      'promise',
      `a promise from ${source}`,
      `The function ${show(source)} ${deed}. What it does after an await or a then happens outside any tick, so seeks and replays lack it. Wait with game.after or an animator, and bring results in with game.send.`,
      site,
    );
  }
}
