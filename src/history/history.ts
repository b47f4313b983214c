import { saveWorld } from '../ecs/snapshot.js';
import type { SavedWorld } from '../ecs/snapshot.js';
import * as check from '../errors/check.js';
import { EscapementError, fail } from '../errors/error.js';
import type { GameEvent } from '../input/events.js';
import type { Loop, Supervisor } from '../loop/loop.js';
import { MAX_CHECKS } from './checks.js';
import type { Digests } from './digests.js';
import type { InputLog } from './input-log.js';
import { OutsideWatch } from './outside.js';
import type { Recording } from './replay/recording.js';
import { RestoreCheck } from './restore-check.js';
import type { InputKey } from './restore-check.js';
import { SMALL_WORLD, Timeline } from './timeline.js';
import type { Simulation } from './timeline.js';
import { Travel } from './travel.js';
import type { Steps } from './travel.js';
import { WaitingInput } from './waiting.js';

/** One moment of one game, in memory. Give it to `game.restore`, as often as you like. */
export interface Snapshot {
  /** The tick at which it was taken. */
  readonly tick: number;
}

interface Moment {
  readonly world: SavedWorld;
  readonly log: InputLog;
  readonly digests: Digests;
  readonly pending: readonly GameEvent[];
  readonly every: number;
  readonly hashes: readonly number[];
  readonly keyframes: readonly number[];
  key?: InputKey;
}

/** How much of the past a game holds. */
export interface HistoryInfo {
  /** Whether `seek` works. */
  readonly enabled: boolean;
  /** The last tick that `seek` can reach. It is past `game.tick` after a seek backwards. */
  readonly latest: number;
  /** An estimate of the memory that keyframes and input take. */
  readonly bytes: number;
  /** The most that keyframes are allowed to bring that up to. */
  readonly budget: number;
  /** @internal What has been entered, and has yet to reach the game. */
  readonly waiting: readonly GameEvent[];
}

/** What stands in for the history of a game that a plugin runs, whose last ticks are only predicted. */
export interface Conducted {
  /** The run as far as it is final. */
  record(): Recording;
  /** The game is about to be disposed of. */
  end(): void;
}

/** Takes the game to other moments: by snapshots, or through the logged input. */
export class History implements HistoryInfo, Supervisor {
  readonly timeline: Timeline;
  readonly outside: OutsideWatch;
  /** A journey is a seek or a re-run that has begun and is not finished. */
  journey: { readonly steps: Steps; readonly target: number } | undefined = undefined;
  /** Set by a page while it runs the loop: a journey that comes up is left for it to `proceed` with. */
  deferring = false;
  /**
   * Set by the devtools, where a new future must not rest on stale closures. It tells whether a re-run from `setup`
   * would be quick, and so is made as the future begins; otherwise that waits until a replay is exported.
   */
  isQuick: (() => boolean) | undefined = undefined;
  conducted: Conducted | undefined = undefined;
  /** Set by the devtools. Whatever has run in this tick or a later one is no longer the game's future. */
  onAbandon: ((from: number) => void) | undefined = undefined;
  private doubted = false;
  private restoreCheck: RestoreCheck | undefined = undefined;
  private readonly input: WaitingInput;
  private readonly travel: Travel;
  private readonly moments = new WeakMap<Snapshot, Moment>();

  constructor(
    private readonly sim: Simulation,
    private readonly loop: Loop,
  ) {
    this.outside = new OutsideWatch(sim.world, sim.schedule, sim.hasher, sim.state, () => sim.edits());
    this.timeline = new Timeline(sim);
    this.travel = new Travel(sim, this.timeline);
    this.input = new WaitingInput(sim);
    loop.supervisor = this;
  }

  get enabled(): boolean {
    return this.timeline.enabled;
  }

  get latest(): number {
    return this.sim.schedule.latest;
  }

  get bytes(): number {
    return this.timeline.bytes;
  }

  get budget(): number {
    return this.timeline.budget;
  }

  get waiting(): readonly GameEvent[] {
    return [...this.sim.journal.due, ...this.input.events];
  }

  get busy(): boolean {
    return this.journey !== undefined;
  }

  /** May be called at any time: input is always logged, so earlier ticks can be reached from the start. */
  enable(budget = this.budget): void {
    const { timeline, outside } = this;
    if (this.conducted) return;
    timeline.enabled = this.sim.world.rewindable = true;
    timeline.budget = budget;
    timeline.checks.most = MAX_CHECKS;
    outside.allowance = 2 * SMALL_WORLD;
    outside.onChange = () => {
      timeline.altered();
      this.restoreCheck?.stop();
    };
  }

  snapshot(): Snapshot {
    const { world, schedule, journal } = this.sim;
    const { checks, keyframes, digests } = this.timeline;
    schedule.requireIdle('game.snapshot');
    this.prepare();
    const snapshot = Object.freeze({ tick: schedule.tick });
    const moment: Moment = {
      world: saveWorld(world),
      log: journal.log,
      digests,
      pending: this.input.events,
      every: checks.every,
      hashes: checks.hashes.slice(),
      keyframes: keyframes.list.map((keyframe) => keyframe.serial),
    };
    this.moments.set(snapshot, moment);
    world.rewindable = true;
    // A change from outside that the snapshot holds belongs in its record.
    this.outside.look();
    this.watchFrom(moment);
    return snapshot;
  }

  /** The snapshot's past becomes the game's past, and there is no future. */
  restore(snapshot: Snapshot): void {
    this.requireOwnTime('game.restore');
    this.load(snapshot);
    this.sim.schedule.rest();
    this.watchFrom(this.moments.get(snapshot) as Moment);
    this.onAbandon?.(snapshot.tick);
  }

  /** Refuses a call that would move the game, while it is running or while its time is a plugin's. */
  requireOwnTime(call: string): void {
    this.sim.schedule.requireIdle(call);
    if (this.conducted)
      fail(
        'invalid-state',
        call,
        "this game is online, and its time is the room's. Call loop.advance, or give its exportReplay() to playReplay.",
      );
  }

  /** As `restore`, but the engine keeps control. */
  load(snapshot: Snapshot): void {
    const { world, schedule, journal } = this.sim;
    const { timeline } = this;
    const moment =
      this.moments.get(snapshot) ??
      check.expected('game.restore', 'the snapshot', "one that this game's snapshot() returned", snapshot);
    this.journey = undefined;
    // What has been changed since is about to be undone, and needs no warning.
    this.outside.forget();
    timeline.load(moment.world);
    this.loop.rewound();
    journal.log = moment.log.cut(journal.cursor);
    journal.pending = [...moment.pending];
    Object.assign(timeline.checks, { every: moment.every, hashes: moment.hashes.slice() });
    Object.assign(timeline, { digests: moment.digests, source: undefined, comparable: true });
    const shared = new Set(moment.keyframes);
    timeline.keyframes.keepOnly((keyframe) => shared.has(keyframe.serial));
    timeline.dropFuture(snapshot.tick);
    world.lastBirth = Math.max(world.lastBirth, world.abandonedBirth);
    // With no seeks, no tick will come by them again, and there would be one for every rollback.
    if (this.conducted) timeline.skips.clear();
    schedule.wake();
  }

  /** It ends after the edits that were made at that tick, unless it is to end `beforeEdits`. */
  seek(tick: number, options?: { beforeEdits: boolean }): void {
    this.beginSeek(tick, options);
    this.proceed();
  }

  /** Leaves the journey to `proceed`. */
  beginSeek(tick: number, { beforeEdits = false } = {}): void {
    this.requireOwnTime('game.seek');
    if (!this.enabled)
      fail(
        'no-history',
        'game.seek',
        'this game keeps no history. Pass `history: true`, or attach the devtools.',
      );
    check.integer('game.seek', 'the tick', tick, 0, this.latest);
    this.loop.rewound();
    this.input.park();
    this.journey = { steps: beforeEdits ? this.travel.seek(tick) : this.seekPastEdits(tick), target: tick };
  }

  /** For a game that has stopped between ticks: carries out the edits that the next would begin with, so that they show. */
  applyEdits(): void {
    if (!this.busy && !this.conducted) this.input.applyEdits();
  }

  /** Sets out to make sure that a replay of the run so far will play, if there is a doubt and the devtools are on. */
  beginProof(): void {
    const { timeline } = this;
    if (this.busy || this.conducted || !this.isQuick || !timeline.unproven || timeline.exact) return;
    if (this.isProvable) this.journey = { steps: this.travel.prove(), target: this.sim.schedule.tick };
  }

  /** Goes on with the journey, to its end or for as long as `more` says. */
  proceed(more?: () => boolean): void {
    const { schedule } = this.sim;
    if (!this.journey) return;
    const { steps } = this.journey;
    schedule.wake();
    schedule.rerunning = true;
    try {
      while (!steps.next().done) if (more && !more()) return;
      this.journey = undefined;
    } catch (error) {
      this.journey = undefined;
      if (error instanceof EscapementError) this.loop.failed(error);
      throw error;
    } finally {
      schedule.rerunning = false;
      schedule.rest();
    }
  }

  /** New input is about to drop the recorded future, if there is one. */
  diverging(): void {
    const { timeline, travel } = this;
    const { schedule } = this.sim;
    this.proceed();
    const from = schedule.tick + (schedule.inTick ? 1 : 0);
    this.onAbandon?.(from);
    this.input.reclaim();
    if (schedule.latest <= schedule.tick) return;
    this.outside.look();
    if (!timeline.exact && timeline.comparable) {
      const steps = this.isProvable && this.isQuick?.() ? travel.prove() : travel.checkFuture();
      this.journey = { steps, target: schedule.tick };
      this.proceed();
    }
    timeline.dropFuture(from);
  }

  prepare(): void {
    if (!this.deferring) this.proceed();
  }

  /** Running on through the recorded future is compared with it too. */
  afterTick(): void {
    const { timeline, travel } = this;
    if (!this.enabled) return;
    if (!timeline.exact && !travel.matches()) this.set(travel.repair(this.sim.schedule.tick), 0);
    else if (this.leftTheRecord() && this.isQuick?.()) this.beginProof();
    else if (travel.atAlteration) timeline.comparable = false;
    this.prepare();
  }

  recover(): boolean {
    const { tick, latest } = this.sim.schedule;
    const { exact, comparable } = this.timeline;
    if (!this.enabled || exact || !comparable || tick >= latest) return false;
    this.set(this.travel.repair(tick + 1), 1);
    this.prepare();
    return true;
  }

  private *seekPastEdits(tick: number): Steps {
    yield* this.travel.seek(tick);
    this.input.applyEdits();
  }

  /** Has the futures that follow a snapshot compared with each other, unless a seek has already found that they differ. */
  private watchFrom(moment: Moment): void {
    if (!this.enabled || this.conducted || this.timeline.setupOnly) return;
    const watch = (this.restoreCheck ??= new RestoreCheck(this.sim, this.timeline));
    if (moment.key) watch.resume(moment.key);
    else moment.key = watch.mark();
  }

  /** A re-run from `setup` would lose the changes that were made from outside on the way. */
  private get isProvable(): boolean {
    return this.timeline.digests.firstAltered > this.sim.schedule.tick;
  }

  /** Whether the tick that has just run is the first to go past the record without the closures being known to be in step. */
  private leftTheRecord(): boolean {
    const doubtful = this.timeline.unproven && !this.timeline.exact;
    const first = doubtful && !this.doubted;
    this.doubted = doubtful;
    return first;
  }

  private set(steps: Steps, ahead: number): void {
    this.journey = { steps, target: this.sim.schedule.tick + ahead };
  }
}
