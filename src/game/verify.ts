import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { InputLog } from '../history/input-log.js';
import { blameTick } from '../history/replay/misfit.js';
import { parseReplay } from '../history/replay/reader.js';
import type { Subject } from '../history/verify/subject.js';
import type { Verdict } from '../history/verify/verdict.js';
import { carryOut } from '../history/verify/verify.js';
import type { Report } from '../history/verify/verify.js';
import type { Logged } from '../input/events.js';
import type { FileContents } from '../math/text.js';
import { toConditions } from './conditions.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import { createRuntime, runtimeFor } from './runtime.js';

/** What `verifyGame` runs. */
export interface VerifyOptions<Params extends object = object> {
  /** Default: 600; the length of the replay; or with `fuzz`, 1,800 for each play. */
  ticks?: number;
  seed?: number;
  params?: Partial<Params>;
  /** A replay file, whose seed, params and input are used. Without it or `fuzz`, there is no input. */
  replay?: FileContents;
  /** Plays the game four times, at random from `seed`, with the keys, actions and shapes that it listens to. */
  fuzz?: boolean;
  /** Called after each tick, with the fraction that is done. */
  onProgress?: (fraction: number) => void;
}

/**
 * Runs a game twice, compares every tick, and then seeks about in it. It fails whatever would spoil a replay:
 * `Math.random`, inexact maths, clocks, promises, and variables that outlast a run.
 */
export function verifyGame<
  State extends object,
  Params extends object,
  ImageName extends string,
  SoundName extends string,
>(
  definition: GameDefinition<State, Params, ImageName, SoundName>,
  options: VerifyOptions<NoInfer<Params>> = {},
): Verdict {
  return verify(definition, options).verdict;
}

/** The same, with what tools need to show the places in the source. */
export function verify(definition: GameDefinition, options: VerifyOptions): Report {
  const call = 'verifyGame';
  checkDefinition(call, definition);
  const known = ['ticks', 'seed', 'params', 'replay', 'fuzz', 'onProgress'];
  const { seed, params, replay, fuzz = false, onProgress } = check.options(call, options, known);
  if (replay !== undefined && (seed !== undefined || params !== undefined || fuzz))
    fail(
      'invalid-value',
      call,
      'a replay has its own seed, params and input. Leave those options, and fuzz, out.',
    );
  const recording = replay === undefined ? undefined : parseReplay(replay, definition.name);
  check.boolean(call, 'fuzz', fuzz);
  const ticks = check.integer(call, 'ticks', options.ticks ?? recording?.ticks ?? (fuzz ? 1800 : 600), 0);
  const conditions = toConditions(call, definition, { seed, params });
  const make = (input?: readonly Logged[]): Subject => {
    const subject = recording ? runtimeFor(definition, recording) : createRuntime(definition, conditions);
    if (!recording || input) subject.journal.log = InputLog.of(input ?? []);
    return subject;
  };
  try {
    return carryOut({
      name: definition.name,
      seed: conditions.seed,
      ticks,
      fuzz,
      recording,
      make,
      onProgress,
    });
  } catch (error) {
    throw recording ? blameTick(error, recording) : error;
  }
}
