import { existsSync } from 'node:fs';
import { verify as examine } from '../game/verify.js';
import type { Arguments } from './arguments.js';
import { prepareOutput, readReplay } from './files.js';
import { verifyPeers } from './peers/verify-peers.js';
import { open } from './play.js';
import type { Result } from './play.js';
import { framesOf, reasonOf, UsageError } from './problem.js';
import type { Progress } from './progress.js';

/** A name in the current folder that no file has. */
function freshName(game: string, kind: string): string {
  const stem = game.replace(/[^\w-]+/g, '-').slice(0, 60);
  for (let n = 1; ; n++) {
    const name = `${stem}.${kind}${n === 1 ? '' : `-${n}`}.replay.json`;
    if (!existsSync(name)) return name;
  }
}

/** Writes the replay of a fault. The verdict stands even if that fails, as in a folder that is read-only. */
function keep(replay: string, file: string, game: string): { file: string | null; note?: string } {
  try {
    prepareOutput(file, game)(replay);
    return {
      file,
      note: `Wrote ${file}, which leads to it. Open it in the devtools, or give it to --replay.`,
    };
  } catch (error) {
    console.warn(`escapement: ${reasonOf(error)} To keep the replay, name another file with --record.`);
    return { file: null };
  }
}

export async function verify(args: Arguments, progress: Progress): Promise<Result> {
  if (args.peers === undefined && args.delay !== undefined)
    throw new UsageError('verify takes --delay only with --peers.');
  if (args.peers !== undefined && args.replay !== undefined)
    throw new UsageError('--peers makes its own input. Leave out --replay.');
  const { path, definition, params } = await open(args);
  if (args.record !== undefined) prepareOutput(args.record, path);
  const source =
    args.replay === undefined ? { seed: args.seed, params } : { replay: readReplay(args.replay) };
  const { peers, delay, ticks, seed, fuzz } = args;
  const onProgress = progress.report;
  const { verdict, fault, findings } =
    peers === undefined
      ? examine(definition, { ...source, ticks, fuzz, onProgress })
      : await verifyPeers(definition, { peers, delay, ticks, seed, params, onProgress });
  const { ok, tick, system, field, message, warnings, notCovered, replay } = verdict;
  const { file, note } =
    replay === null
      ? { file: null }
      : keep(replay, args.record ?? freshName(definition.name, peers ? 'peers' : 'fuzz'), path);
  const list = (heading: string, items: readonly string[]): string[] =>
    items.length > 0 ? ['', heading, ...items.map((item) => `  - ${item}`)] : [];
  const lines = [
    message,
    ...framesOf(fault?.finding?.site ?? fault?.error?.cause).slice(0, 3),
    ...(note === undefined ? [] : [note]),
    ...list(
      'Warnings:',
      findings
        .filter(({ warning }) => !message.includes(warning.message))
        .map(({ warning, site }) => [warning.message, ...framesOf(site).slice(0, 1)].join('\n')),
    ),
    ...list('Not covered:', ok ? notCovered : []),
  ];
  return {
    data: { ok, tick, system, field, game: definition.name, message, warnings, notCovered, replay: file },
    text: lines.join('\n'),
  };
}
