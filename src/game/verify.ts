import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import type { Finding } from '../errors/warnings.js';
import { InputLog } from '../history/input-log.js';
import { parseReplay } from '../history/replay/reader.js';
import { formatReplay, recordingOf } from '../history/replay/recording.js';
import type { Recording } from '../history/replay/recording.js';
import { Examiner } from '../history/verify/examiner.js';
import { shrink } from '../history/verify/shrink.js';
import { watchStrays } from '../history/verify/strays.js';
import type { Fault, Trial } from '../history/verify/trial.js';
import { describeFault, toVerdict } from '../history/verify/verdict.js';
import type { Verdict } from '../history/verify/verdict.js';
import type { Logged } from '../input/events.js';
import type { FileContents } from '../math/text.js';
import { toConditions } from './create.js';
import { checkDefinition } from './definition.js';
import type { GameDefinition } from './definition.js';
import { Engine } from './engine.js';
import { engineFor } from './replay.js';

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

const FUZZ_PLAYS = 4;
/** Shrinking may run this many times the ticks of one play. */
const SHRINK_EFFORT = 60;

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
export function verify(
  definition: GameDefinition,
  options: VerifyOptions,
): { verdict: Verdict; fault?: Fault; findings: Finding[] } {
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
  const plays = check.boolean(call, 'fuzz', fuzz) ? FUZZ_PLAYS : 1;
  const ticks = check.integer(call, 'ticks', options.ticks ?? recording?.ticks ?? (fuzz ? 1800 : 600), 0);
  const conditions = toConditions(call, definition, { seed, params });
  const make = (input?: readonly Logged[]): Engine => {
    const engine = recording ? engineFor(definition, recording) : new Engine(definition, conditions);
    if (!recording || input) engine.journal.log = InputLog.of(input ?? []);
    return engine;
  };
  const examiner: Examiner = new Examiner(make, () =>
    onProgress?.(Math.min(examiner.spent / (2 * plays * ticks), 1)),
  );

  const stopWatching = watchStrays([]);
  try {
    let leader: Trial;
    let fault: Fault | undefined;
    let play = 0;
    do {
      leader = examiner.lead(ticks, fuzz ? (conditions.seed % 1e9) * FUZZ_PLAYS + play : undefined);
      if (leader.fault && !fuzz && !leader.warned) throw leader.fault.error;
      fault = examiner.examine(leader, true);
    } while (!fault && ++play < plays);
    const findings = [...examiner.findings.values()];
    const found = fault && fuzz ? shorten(examiner, leader, fault, ticks) : { fault, replay: null };
    const length = `${plays > 1 ? `${plays} random plays of ` : ''}${leader.engine.schedule.tick} ticks`;
    const more = {
      message: found.fault
        ? describeFault(definition.name, found.fault)
        : `${definition.name} is reproducible: over ${length}, a second run and every seek matched the first.`,
      warnings: findings.map(({ warning }) => warning),
      notCovered: gapsOf(leader.engine, recording, fuzz),
      replay: found.replay,
    };
    return { verdict: toVerdict(found.fault, more, fuzz), fault: found.fault, findings };
  } finally {
    stopWatching();
  }
}

/** The least input that leads to the same fault, as a replay. */
function shorten(
  examiner: Examiner,
  leader: Trial,
  first: Fault,
  ticks: number,
): { fault: Fault; replay: string } {
  const limit = examiner.spent + Math.max(ticks, 600) * SHRINK_EFFORT;
  const isAlike = (other: Fault | undefined): other is Fault =>
    other?.system === first.system && (other.kind === 'error') === (first.kind === 'error');
  let fault = first;
  const fails = (input: readonly Logged[]): number | undefined => {
    const trial = examiner.lead(fault.tick + 1, input);
    // A crash or a forbidden call shows in one run.
    const found = first.kind === 'error' ? trial.fault : (trial.warned ?? examiner.examine(trial, false));
    return isAlike(found) ? (fault = found).tick : undefined;
  };
  const input = shrink(leader.engine.journal.log.slice(), first.tick, fails, () => examiner.spent < limit);
  const { engine } = examiner.lead(fault.tick + 1, input);
  const recording = recordingOf(engine);
  if (!engine.schedule.inTick) return { fault, replay: formatReplay(recording) };
  // It includes the tick that throws, so that playing it does.
  const { hashes, every } = engine.history.timeline.checks;
  const end = recording.ticks + 1;
  return {
    fault,
    replay: formatReplay({ ...recording, ticks: end, checks: hashes.slice(0, Math.ceil(end / every)) }),
  };
}

function gapsOf(engine: Engine, recording: Recording | undefined, fuzz: boolean): string[] {
  const { journal, inbox, scenes, schedule } = engine;
  const events = journal.log.slice().map(({ event }) => event);
  const sent = new Set(events.map((event) => event.type === 'message' && event.name));
  const unsent = [...new Set(inbox.entries.map(({ value }) => value.name))].filter((name) => !sent.has(name));
  const gaps = [
    !recording &&
      !fuzz &&
      'There was no input, so code that waits for the player did not run. Give a replay, or fuzz.',
    unsent.length > 0 &&
      `These messages were not sent from outside: ${unsent.join(', ')}. Give a replay that has them.`,
    scenes.unvisited.length > 0 && `These scenes were not reached: ${scenes.unvisited.join(', ')}.`,
    recording &&
      partsFrom(engine, recording) &&
      'The game no longer does what the replay recorded, so that served only as input.',
    `Nothing after tick ${schedule.tick} ran, and no other seed or params.`,
    'The ** operator, and a Math function that was put in a variable as its module loaded, cannot be seen in a run. The ESLint preset finds them.',
  ];
  return gaps.filter((gap) => typeof gap === 'string');
}

function partsFrom({ schedule, hasher }: Engine, { ticks, hash }: Recording): boolean {
  return schedule.tick === ticks && hash !== null && hasher.hash().hex() !== hash;
}
