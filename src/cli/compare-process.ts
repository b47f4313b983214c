// In one process, the two versions would share the engine's compiled code and a heap: the second would find the code
// warm but specialised for the first, and each would collect the other's garbage.
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { EscapementError } from '../errors/error.js';
import type { Version } from './compare-version.js';
import { SetupError } from './play.js';
import { reasonOf, UsageError } from './problem.js';

/** An error, in the form that passes between processes. */
interface Failure extends Partial<Pick<EscapementError, 'code' | 'tick' | 'system'>> {
  readonly inSetup: boolean;
  readonly message: string;
  /** That of its cause, which leads into the game. */
  readonly stack?: string;
}

export interface Request {
  readonly method: keyof Version;
  readonly argument: unknown;
}

export interface Answer {
  readonly value?: unknown;
  readonly failure?: Failure;
}

export function toFailure(error: unknown): Failure {
  const { cause } = (error ?? {}) as Partial<Error>;
  return {
    inSetup: error instanceof SetupError,
    message: reasonOf(error),
    stack: cause instanceof Error ? cause.stack : undefined,
    ...(error instanceof EscapementError && { code: error.code, tick: error.tick, system: error.system }),
  };
}

function toError(path: string, { inSetup, code, message, stack, tick, system }: Failure): Error {
  const text = message.includes(path) ? message : `${path}: ${message}`;
  const cause = Object.assign(new Error(), { stack });
  if (inSetup) return new SetupError(text, { cause });
  return code ? new EscapementError(code, text, { cause, tick, system }) : new UsageError(text);
}

/** A `Version` in a process of its own. */
export class VersionProcess {
  private readonly child: ChildProcess;
  private waiting: ((answer: Answer) => void) | undefined = undefined;
  private ended: Answer | undefined = undefined;

  constructor(readonly path: string) {
    // What the games log goes to standard error, where it cannot get into the JSON.
    this.child = fork(fileURLToPath(new URL('compare-child.js', import.meta.url)), {
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    const end = (reason: string): void => {
      const message = `its process ended early (${reason}). Try it alone, with escapement run.`;
      this.ended ??= { failure: { inSetup: false, code: 'system-failed', message } };
      this.waiting?.(this.ended);
    };
    this.child.on('message', (answer: Answer) => this.waiting?.(answer));
    this.child.on('error', (error) => end(error.message));
    this.child.on('exit', (code, signal) => end(signal ?? `exit code ${code}`));
  }

  /** Calls a method there. Only one call may be under way. */
  async call<Method extends keyof Version>(
    method: Method,
    ...[argument]: Parameters<Version[Method]>
  ): Promise<Awaited<ReturnType<Version[Method]>>> {
    const { value, failure } =
      this.ended ??
      (await new Promise<Answer>((resolve) => {
        this.waiting = resolve;
        this.child.send({ method, argument } satisfies Request);
      }));
    if (failure) throw toError(this.path, failure);
    return value as Awaited<ReturnType<Version[Method]>>;
  }

  stop(): void {
    // A game that is stuck in a loop could not answer a gentler signal that it had a handler for.
    this.child.kill('SIGKILL');
  }
}
