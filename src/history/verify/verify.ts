import type { Finding } from '../../errors/warnings.js';
import type { Logged } from '../../input/events.js';
import { formatReplay } from '../replay/recording.js';
import type { Recording } from '../replay/recording.js';
import { Examiner } from './examiner.js';
import { shrink } from './shrink.js';
import { watchStrays } from './strays.js';
import { playersOf } from './subject.js';
import type { Subject } from './subject.js';
import type { Fault, Trial } from './trial.js';
import { describeFault, toVerdict } from './verdict.js';
import type { Verdict } from './verdict.js';

export interface Plan {
  readonly name: string;
  readonly seed: number;
  readonly ticks: number;
  readonly fuzz: boolean;
  readonly recording: Recording | undefined;
  /** Gives a game before `setup`, with that input as its future. */
  make(input?: readonly Logged[]): Subject;
  onProgress?(fraction: number): void;
}

/** A verdict, with what tools need to show the places in the source. */
export interface Report {
  readonly verdict: Verdict;
  readonly fault: Fault | undefined;
  readonly findings: readonly Finding[];
}

const FUZZ_PLAYS = 4;
/** Shrinking may run this many times the ticks of one play. */
const SHRINK_EFFORT = 60;
const OFFLINE =
  'It was not played online, where a variable outside game.state causes a desync. `escapement verify --peers 2` tries that.';

export function carryOut({ name, seed, ticks, fuzz, recording, make, onProgress }: Plan): Report {
  const plays = fuzz ? FUZZ_PLAYS : 1;
  const examiner: Examiner = new Examiner(make, () =>
    onProgress?.(Math.min(examiner.spent / (2 * plays * ticks), 1)),
  );

  const stopWatching = watchStrays([]);
  try {
    let leader: Trial;
    let fault: Fault | undefined;
    let notCovered: string[];
    let play = 0;
    do {
      leader = examiner.lead(ticks, fuzz ? (seed % 1e9) * FUZZ_PLAYS + play : undefined);
      if (leader.fault && !fuzz && !leader.warned) throw leader.fault.error;
      notCovered = gapsOf(leader.subject, recording, fuzz);
      if (playersOf(leader.subject).length > 0) notCovered.unshift(OFFLINE);
      fault = examiner.examine(leader, true);
    } while (!fault && ++play < plays);
    const findings = [...examiner.findings.values()];
    const found = fault && fuzz ? shorten(examiner, leader, fault, ticks) : { fault, replay: null };
    const length = `${plays > 1 ? `${plays} random plays of ` : ''}${leader.subject.schedule.tick} ticks`;
    const more = {
      message: found.fault
        ? describeFault(name, found.fault, leader.subject.pluginRecords.length > 0)
        : `${name} is reproducible: over ${length}, a second run and every seek matched the first.`,
      warnings: findings.map(({ warning }) => warning),
      notCovered,
      replay: found.replay,
    };
    return { verdict: toVerdict(found.fault, more, fuzz), fault: found.fault, findings };
  } finally {
    examiner.dispose();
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
  const input = shrink(leader.subject.journal.log.slice(), first.tick, fails, () => examiner.spent < limit);
  return { fault, replay: replayOf(examiner.lead(fault.tick + 1, input).subject) };
}

/** The text of a replay of a run, which may have ended in a crash. */
export function replayOf(subject: Subject): string {
  const recording = subject.record();
  if (!subject.schedule.inTick) return formatReplay(recording);
  // It includes the tick that throws, so that playing it does.
  const { hashes, every } = subject.history.timeline.checks;
  const end = recording.ticks + 1;
  return formatReplay({ ...recording, ticks: end, checks: hashes.slice(0, Math.ceil(end / every)) });
}

export function gapsOf(subject: Subject, recording: Recording | undefined, fuzz: boolean): string[] {
  const { journal, inbox, scenes, schedule } = subject;
  const events = journal.log.slice().map(({ event }) => event);
  const sent = new Set(events.map((event) => event.type === 'message' && event.name));
  // The plugin for several players sends its own messages.
  const seated = playersOf(subject).length > 0;
  const unheard = inbox.names.filter((name) => !sent.has(name) && !(seated && /^net(:|$)/.test(name)));
  // The laboratory changes a live param by a message, whose name its user has never written.
  const unsent = unheard.filter((name) => !name.startsWith('lab:'));
  const unchanged = unheard
    .filter((name) => name.startsWith('lab:'))
    .map((name) => name.slice('lab:'.length));
  const gaps = [
    !recording &&
      !fuzz &&
      'There was no input, so code that waits for the player did not run. Give a replay, or fuzz.',
    unsent.length > 0 &&
      `These messages were not sent from outside: ${unsent.join(', ')}. Give a replay that has them.`,
    unchanged.length > 0 &&
      `These live params were not changed from outside: ${unchanged.join(', ')}. Give a replay that changes them.`,
    scenes.unvisited.length > 0 && `These scenes were not reached: ${scenes.unvisited.join(', ')}.`,
    recording &&
      partsFrom(subject, recording) &&
      'The game no longer does what the replay recorded, so that served only as input.',
    `Nothing after tick ${schedule.tick} ran, and no other seed or params.`,
    'The ** operator, and a Math function that was put in a variable as its module loaded, cannot be seen in a run. The ESLint preset finds them.',
  ];
  return gaps.filter((gap) => typeof gap === 'string');
}

function partsFrom({ schedule, hasher }: Subject, { ticks, hash }: Recording): boolean {
  return schedule.tick === ticks && hash !== null && hasher.hash().hex() !== hash;
}
