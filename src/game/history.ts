import { recordPart } from '../ecs/part.js';
import { loadWorld, measureWorld, saveWorld } from '../ecs/snapshot.js';
import type { SavedWorld } from '../ecs/snapshot.js';
import * as check from '../errors/check.js';
import { EscapementError, fail } from '../errors/error.js';
import { Checks } from './checks.js';
import type { Engine } from './engine.js';
import type { GameEvent } from './events.js';
import type { Logged } from './journal.js';
import { Keyframes } from './keyframes.js';

export const DEFAULT_BUDGET = 64 * 1024 * 1024;
/** Roughly what one logged event takes. */
const EVENT_BYTES = 120;
/** Keyframes are at least this many ticks apart; in a large world, far enough apart to cost a small part of a tick. */
const KEYFRAME_GAP = 60;
const BYTES_PER_TICK = 2048;
/** How many check hashes are kept, with and without history. */
export const MAX_CHECKS = 2048;
const FEW_CHECKS = 256;

/** One moment of one game, in memory. Give it to `game.restore`, as often as you like. */
export interface Snapshot {
  /** The tick at which it was taken. */
  readonly tick: number;
}

interface Moment {
  readonly world: SavedWorld;
  readonly log: readonly Logged[];
  readonly pending: readonly GameEvent[];
  readonly every: number;
  readonly hashes: readonly number[];
  readonly keyframes: readonly number[];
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
}

/** Takes the game to other moments: by snapshots, or from a keyframe through the logged input. */
export class History implements HistoryInfo {
  enabled = false;
  budget = DEFAULT_BUDGET;
  latest = 0;
  readonly checks: Checks;
  readonly keyframes = new Keyframes();
  /** The world before `setup`, which is always there to fall back on. */
  private genesis: SavedWorld | undefined = undefined;
  /** `left` is the last tick whose starting state has been seen to. */
  private readonly state = { left: -1 };
  private readonly moments = new WeakMap<Snapshot, Moment>();
  /** Ticks at which births skip ahead, so that an entity of this timeline is never taken for one of a dropped future. */
  private readonly skips = new Map<number, number>();
  /** The first tick at which a keyframe may be due. */
  private nextKeyframe = 0;

  constructor(private readonly engine: Engine) {
    this.checks = new Checks(engine.hasher, FEW_CHECKS);
    engine.world.keep(recordPart(this.state));
    engine.schedule.onTickEnd.push(() => (this.latest = Math.max(this.latest, engine.schedule.tick)));
  }

  get bytes(): number {
    return this.keyframes.bytes + this.engine.journal.log.length * EVENT_BYTES;
  }

  /** Called once, just before `setup`. */
  begin(): void {
    this.genesis = saveWorld(this.engine.world);
  }

  /** May be called at any time: input is always logged, so earlier ticks can be reached from the start. */
  enable(budget = this.budget): void {
    this.enabled = this.engine.world.rewindable = true;
    this.budget = budget;
    this.checks.most = MAX_CHECKS;
  }

  /** The state at this tick is about to change. It is seen to only now, so that it includes what was done to it from outside. */
  leaving(): void {
    const { world, schedule } = this.engine;
    const { tick } = schedule;
    if (this.state.left !== tick) {
      this.checks.record(tick, world.membership.highest);
      if (this.enabled && tick >= this.nextKeyframe) this.considerKeyframe(tick);
      this.state.left = tick;
    }
    if (this.skips.size > 0) world.lastBirth = Math.max(world.lastBirth, this.skips.get(tick) ?? 0);
  }

  /** Drops the recorded future, if there is one. */
  diverged(): void {
    const { tick, inTick } = this.engine.schedule;
    if (this.latest <= tick) return;
    this.checks.cut(tick);
    this.keyframes.keepOnly((keyframe) => keyframe.tick <= tick);
    this.branch(inTick ? tick + 1 : tick);
  }

  snapshot(): Snapshot {
    const { world, schedule, journal } = this.engine;
    schedule.requireIdle('game.snapshot');
    const snapshot = Object.freeze({ tick: schedule.tick });
    this.moments.set(snapshot, {
      world: saveWorld(world),
      log: journal.log,
      pending: [...journal.pending],
      every: this.checks.every,
      hashes: this.checks.hashes.slice(),
      keyframes: this.keyframes.list.map((keyframe) => keyframe.serial),
    });
    world.rewindable = true;
    return snapshot;
  }

  /** The snapshot's past becomes the game's past, and there is no future. */
  restore(snapshot: Snapshot): void {
    const { world, schedule, journal } = this.engine;
    schedule.requireIdle('game.restore');
    const moment =
      this.moments.get(snapshot) ??
      check.expected('game.restore', 'the snapshot', "one that this game's snapshot() returned", snapshot);
    this.load(moment.world);
    journal.log = moment.log.slice(0, journal.cursor);
    journal.pending = [...moment.pending];
    Object.assign(this.checks, { every: moment.every, hashes: moment.hashes.slice() }).cut(snapshot.tick);
    const shared = new Set(moment.keyframes);
    this.keyframes.keepOnly((keyframe) => keyframe.tick <= snapshot.tick && shared.has(keyframe.serial));
    this.branch(snapshot.tick);
    world.lastBirth = Math.max(world.lastBirth, world.abandonedBirth);
  }

  seek(tick: number): void {
    const { schedule, loop, journal } = this.engine;
    schedule.requireIdle('game.seek');
    if (!this.enabled)
      fail(
        'no-history',
        'game.seek',
        'this game keeps no history. Pass `history: true`, or attach the devtools.',
      );
    check.integer('game.seek', 'the tick', tick, 0, this.latest);
    const keyframe = this.keyframes.list[this.keyframes.countUpTo(tick) - 1] as
      Keyframes['list'][number] | undefined;
    const canRunOn = !schedule.inTick && schedule.tick < tick && schedule.tick >= (keyframe?.tick ?? 0);
    loop.rewound();
    schedule.rerunning = true;
    try {
      if (canRunOn) journal.pending = [];
      else this.load(keyframe?.world ?? (this.genesis as SavedWorld));
      if (!canRunOn && !keyframe) this.engine.setUp();
      while (schedule.tick < tick) schedule.runTick();
    } catch (error) {
      if (error instanceof EscapementError) loop.failed(error);
      throw error;
    } finally {
      schedule.rerunning = false;
    }
  }

  private load(saved: SavedWorld): void {
    loadWorld(this.engine.world, saved);
    this.engine.loop.rewound();
    this.nextKeyframe = 0;
  }

  private branch(from: number): void {
    const { world, schedule } = this.engine;
    this.latest = schedule.tick;
    this.nextKeyframe = 0;
    for (const tick of this.skips.keys()) if (tick > from) this.skips.delete(tick);
    this.skips.set(from, world.abandonedBirth);
  }

  /** None is taken while an animator is unfinished: its body may be working on variables of `setup`, which only re-running that resets. */
  private considerKeyframe(tick: number): void {
    const { world, animators, bodies } = this.engine;
    const { keyframes } = this;
    if (animators.list.length > 0) return;
    // Colliders make a tick dearer, which pays for keyframes closer together, and makes them more needed.
    const gap = Math.max(
      KEYFRAME_GAP,
      Math.ceil(measureWorld(world) / (BYTES_PER_TICK + 2 * bodies.colliders.count)),
    );
    const index = keyframes.countUpTo(tick);
    const near = [keyframes.list[index - 1], keyframes.list[index]].find(
      (other) => other && Math.abs(other.tick - tick) < gap,
    );
    if (!near) {
      const saved = saveWorld(world);
      keyframes.add(tick, measureWorld(world), saved);
      keyframes.thin(this.budget - (this.bytes - keyframes.bytes), tick);
    }
    this.nextKeyframe = (near?.tick ?? tick) + gap;
  }
}
