#!/usr/bin/env node
import { Console } from 'node:console';
import { EscapementError } from '../errors/error.js';
import { HELP, readArguments } from './arguments.js';
import { readManifest } from './manifest.js';
import { newProject } from './new-project.js';
import { run, SetupError } from './play.js';
import { EXIT, framesOf, reasonOf } from './problem.js';
import { profile } from './profile.js';
import { startProgress } from './progress.js';
import { serveUntilStopped } from './serve.js';
import { Interrupted } from './sweep/pool.js';
import { sweep } from './sweep/sweep.js';
import { verify } from './verify.js';

const GAME_FAULTS = ['system-failed', 'plugin-failed', 'replay-mismatch', 'not-copyable'];

/** What a write meets when its reader has gone, as `head` does. That is no fault, and leaves the exit code alone. */
const CLOSED = ['EPIPE', 'EOF', 'ECONNRESET', 'ENOTCONN'];

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (!CLOSED.includes(error.code ?? '')) throw error;
  });
}

const argv = process.argv.slice(2);
const json = argv.includes('--json');
const print = (text: string): unknown => process.stdout.write(`${text.trimEnd()}\n`);
const progress = startProgress();
// What the game logs must not get into the JSON.
if (json) globalThis.console = new Console(process.stderr);

try {
  const args = readArguments(argv);
  if (args.command === 'help') print(HELP);
  else if (args.command === 'version') print(String(readManifest().version));
  else if (args.command === 'serve') await serveUntilStopped(args.serve ?? {}, json);
  else {
    const { data, text } = await { run, profile, verify, sweep, new: newProject }[args.command](
      args,
      progress,
    );
    progress.done();
    print(json ? JSON.stringify(data, null, 2) : text);
    process.exitCode = data.ok ? EXIT.ok : EXIT.gameFailed;
  }
} catch (error) {
  progress.done();
  const { code, tick, system, cause } = (error ?? {}) as Partial<EscapementError>;
  if (json)
    print(JSON.stringify({ ok: false, error: { code, message: reasonOf(error), tick, system } }, null, 2));
  else
    process.stderr.write(
      `${[`escapement: ${reasonOf(error)}`, ...framesOf(cause).slice(0, 5)].join('\n')}\n`,
    );
  process.exitCode =
    error instanceof SetupError || (error instanceof EscapementError && GAME_FAULTS.includes(error.code))
      ? EXIT.gameFailed
      : error instanceof Interrupted
        ? error.exitCode
        : EXIT.badInput;
}
