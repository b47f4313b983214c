// The ways from one tick to another. Each is a generator that yields after every tick, so that a page can spread
// a long one over many frames. A keyframe holds all state but the game's closures, so what is reached from one is
// compared with the record, and where that fails, `setup` is run again.
import { saveWorld } from '../ecs/snapshot.js';
import { EscapementError } from '../errors/error.js';
import type { Keyframe } from './keyframes.js';
import { SMALL_WORLD } from './timeline.js';
import type { Simulation, Timeline } from './timeline.js';
import { warnOfUnseenVariable } from './unseen-variable.js';

export type Steps<Result = void> = Generator<void, Result, void>;

/** The digest before a tick, and then after each of its systems; 0 for one that threw. */
type Trace = [system: string, word: number][];

/** How many ticks of a future are compared before it is dropped, in a small world. */
const LOOK_AHEAD = 300;
/** On its way, a seek compares one tick in this many, since a wrong value may be out of sight at the end. */
const SAMPLE_GAP = 16;
/** How many words of hashing the search for a system to blame may cost in a large world. */
const TRACE_BUDGET = 5e7;
/** These systems run no code of the game's, so they repeat whatever came before them. */
export const PURE = ['motion', 'projection'];

export class Travel {
  /** The keyframes whose stretch has been compared since the timeline last grew. */
  private readonly compared = new WeakMap<Keyframe, number>();

  constructor(
    private readonly sim: Simulation,
    private readonly timeline: Timeline,
  ) {}

  *seek(tick: number): Steps {
    const { timeline } = this;
    const { schedule } = this.sim;
    const keyframe = timeline.setupOnly ? undefined : timeline.keyframes.atOrBefore(tick);
    if (schedule.tick === schedule.latest && timeline.untouched && !timeline.setupOnly) timeline.keepDigest();
    const onTheWay = schedule.tick < tick && schedule.tick >= (keyframe?.tick ?? 0);
    if (!onTheWay || schedule.inTick || !timeline.comparable) {
      if (keyframe) timeline.loadKeyframe(keyframe);
      else timeline.restart();
    }
    if (timeline.exact) {
      yield* this.runTo(tick);
      if (!timeline.setupOnly && !this.matches()) this.warnOfDifference();
    } else if (!(yield* this.compareTo(tick)) || !(yield* this.confirm())) yield* this.repair(tick);
  }

  /** Whether the present is as it was recorded, as far as is known. */
  matches(): boolean {
    const { timeline } = this;
    const { hasher, schedule } = this.sim;
    const { tick } = schedule;
    // The record is of the tick as it was reached, before its commands.
    if (!timeline.comparable || timeline.hasLeft) return true;
    const keyframe = timeline.keyframes.atOrBefore(tick);
    // A keyframe has the change that was made from outside at its tick, and the digest does not.
    const altered = timeline.digests.wasAltered(tick);
    if (altered && (tick === 0 || timeline.source?.tick === tick)) return true;
    let expected = timeline.digests.get(tick);
    const loadable = keyframe?.tick === tick && keyframe !== timeline.source && !altered && !timeline.exact;
    if (expected === 0 && !loadable) return true;
    const actual = hasher.word();
    if (expected === 0 && keyframe) {
      const { source } = timeline;
      timeline.loadKeyframe(keyframe);
      timeline.keepDigest((expected = hasher.word()));
      timeline.source = source;
    }
    return actual === expected;
  }

  /** Whether running on from here would miss a change that was made from outside. */
  get atAlteration(): boolean {
    const { tick, latest } = this.sim.schedule;
    const { digests, source } = this.timeline;
    return tick > 0 && tick < latest && source?.tick !== tick && digests.wasAltered(tick);
  }

  /** Compares some of the future, which is about to be dropped, and with it all chance of noticing a stale variable. */
  *checkFuture(): Steps {
    const { schedule, hasher, animators, journal } = this.sim;
    const { tick, latest, inTick } = schedule;
    const taken = journal.cursor;
    if (inTick || animators.midRun) return;
    const until = hasher.cost <= SMALL_WORLD ? Math.min(latest, tick + LOOK_AHEAD) : this.nextKnown();
    if (until !== undefined && !(yield* this.lookAhead(until, true))) yield* this.repair(tick);
    if (journal.cursor < taken) journal.takeCommands();
  }

  /** Reaches the present again from `setup`, which puts the game's closures in step. */
  *prove(): Steps {
    const { timeline } = this;
    const { schedule, journal } = this.sim;
    const { tick, cursor, inTick } = schedule;
    const { pending, cursor: taken } = journal;
    timeline.restart();
    yield* this.runTo(tick);
    if (!this.matches()) yield* this.repair(tick, true);
    timeline.unproven &&= tick < schedule.latest;
    if (inTick) while (schedule.cursor < cursor) schedule.runNext();
    if (!schedule.inTick && journal.cursor < taken) journal.takeCommands();
    journal.pending = pending;
  }

  /** The game has gone wrong at or before the present tick. From now on it is always re-run from `setup`. */
  *repair(target: number, recordIsWrong = false): Steps {
    const { timeline } = this;
    const { schedule } = this.sim;
    const source = timeline.source ?? timeline.keyframes.atOrBefore(schedule.tick - 1);
    // The stale variables have moved on since, so they may now take longer to show.
    const until = Math.min(schedule.tick + LOOK_AHEAD, schedule.latest);
    let traces = new Map<number, Trace>();
    // Each try leaves the stale variables elsewhere, and a flag may happen to be right.
    for (let tries = 0; source && traces.size === 0 && tries < 3; tries++)
      traces = yield* this.traceStale(source, until - tries, recordIsWrong);
    timeline.setupOnly = true;
    timeline.keyframes.keepOnly(({ tick }) => tick === 0);
    let culprit;
    try {
      timeline.restart();
      culprit = yield* this.blame(traces);
      if (schedule.tick > target || schedule.inTick) timeline.restart();
      yield* this.runTo(target);
    } catch (error) {
      this.warnOfDifference();
      throw error;
    }
    if (culprit === null || (!recordIsWrong && !this.matches())) return this.warnOfDifference();
    const effect = 'Seeks now re-run the game from setup, which is right but slow. For fast ones,';
    warnOfUnseenVariable(this.sim, culprit, target, effect);
  }

  private *runTo(tick: number): Steps {
    const { schedule } = this.sim;
    while (schedule.tick < tick) {
      if (this.atAlteration) this.timeline.comparable = false;
      schedule.runTick();
      yield;
    }
  }

  /** Runs on, and returns whether it matches there, and with `often`, on the way. An error is a mismatch: the record had none. */
  private *compareTo(tick: number, often = false): Steps<boolean> {
    const { schedule } = this.sim;
    try {
      while (schedule.tick < tick) {
        if ((often || schedule.tick % SAMPLE_GAP === 0 || this.atAlteration) && !this.matches()) return false;
        yield* this.runTo(schedule.tick + 1);
      }
    } catch (error) {
      if (error instanceof EscapementError && error.code === 'system-failed') return false;
      throw error;
    }
    return this.matches();
  }

  /** A large world has no digest for most ticks, so the nearest that is known is compared in their place. */
  private *confirm(): Steps<boolean> {
    const { timeline } = this;
    const { tick, latest } = this.sim.schedule;
    const { source, digests, comparable } = timeline;
    if (!source || !comparable || source.tick === tick || digests.get(tick) !== 0) return true;
    if (this.compared.get(source) === latest) return true;
    const next = this.nextKnown();
    if (next !== undefined && !this.sim.animators.midRun) {
      if (!(yield* this.lookAhead(next, false))) return false;
    } else {
      // Failing that, the stretch before this one stands for it.
      const earlier = next === undefined && timeline.keyframes.atOrBefore(source.tick - 1);
      if (earlier) timeline.loadKeyframe(earlier);
      if (!(yield* this.compareTo(next ?? source.tick))) return false;
      timeline.loadKeyframe(source);
      yield* this.runTo(tick);
    }
    this.compared.set(source, latest);
    return true;
  }

  /** The first later tick that has a digest or a keyframe. */
  private nextKnown(): number | undefined {
    const { tick, latest } = this.sim.schedule;
    const { digests, keyframes } = this.timeline;
    const keyframe = keyframes.list[keyframes.countUpTo(tick)] as Keyframe | undefined;
    for (let at = tick + 1; at <= (keyframe?.tick ?? latest); at++) if (digests.get(at) !== 0) return at;
    return keyframe?.tick;
  }

  /** Compares the future up to a tick, and comes back if it matches. */
  private *lookAhead(until: number, often: boolean): Steps<boolean> {
    const { timeline } = this;
    const { comparable } = timeline;
    const present = saveWorld(this.sim.world);
    if (!(yield* this.compareTo(until, often))) return false;
    timeline.load(present);
    timeline.comparable = comparable;
    return true;
  }

  /** Runs from a keyframe with the closures as they are, and returns the traces of the ticks that may be wrong. */
  private *traceStale(source: Keyframe, until: number, all: boolean): Steps<Map<number, Trace>> {
    const { schedule, hasher } = this.sim;
    const traces = new Map<number, Trace>();
    this.timeline.loadKeyframe(source);
    for (let spent = 0; schedule.tick < until && spent < TRACE_BUDGET; yield) {
      const { tick } = schedule;
      const trace = this.traceTick();
      traces.set(tick, trace);
      spent += trace.length * hasher.cost;
      if (schedule.inTick || !this.matches()) return traces;
      if (!all && this.timeline.digests.get(schedule.tick) !== 0) traces.clear();
    }
    return traces;
  }

  /** The first system that does otherwise with fresh closures; `null` if the runs had parted before any did. */
  private *blame(traces: Map<number, Trace>): Steps<string | null | undefined> {
    for (const [tick, stale] of traces) {
      yield* this.runTo(tick);
      if (this.sim.schedule.tick !== tick || tick > this.timeline.digests.firstAltered) break;
      const at = this.traceTick().findIndex(([, word], i) => word !== stale[i]?.[1]);
      if (at >= 0) return at === 0 ? null : (stale[at] ?? stale[at - 1])[0];
    }
    return undefined;
  }

  private traceTick(): Trace {
    const { schedule, hasher } = this.sim;
    const { watcher } = schedule;
    const trace: Trace = [['', hasher.word()]];
    schedule.watcher = { after: (name) => void (PURE.includes(name) || trace.push([name, hasher.word()])) };
    try {
      schedule.runTick();
    } catch (error) {
      trace.push([(error as EscapementError).system ?? '', 0]);
    } finally {
      schedule.watcher = watcher;
    }
    return trace;
  }

  private warnOfDifference(): void {
    const { schedule, world } = this.sim;
    world.warnings.add(
      'not-reproducible',
      'a re-run that differs',
      `Running the game again from setup did not lead back to what was played at tick ${schedule.tick}, so seeks and replays will differ from it. Look for Math.random, a real clock, or a module's variable that the game changes; \`escapement verify\` names the system.`,
    );
  }
}
