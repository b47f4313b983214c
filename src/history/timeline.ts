import { recordPart } from '../ecs/part.js';
import { loadWorld, measureWorld, saveWorld } from '../ecs/snapshot.js';
import type { SavedWorld } from '../ecs/snapshot.js';
import type { WorldHasher } from '../ecs/world-hash.js';
import type { World } from '../ecs/world.js';
import type { Animators } from '../loop/animators.js';
import type { Schedule } from '../loop/schedule.js';
import { Checks } from './checks.js';
import { BLOCK_BYTES, Digests } from './digests.js';
import type { Journal } from './journal.js';
import { Keyframes } from './keyframes.js';
import type { Keyframe } from './keyframes.js';
import { loadOrigin } from './origin.js';
import type { Origin } from './origin.js';
import type { SavedState, StatePart } from './state/state.js';

export const DEFAULT_BUDGET = 64 * 1024 * 1024;
/** A world whose digest costs no more words than this, some 50 µs, gets one in every tick. */
export const SMALL_WORLD = 16384;
/** Keyframes are at least this many ticks apart; in a large world, far enough apart to cost a small part of a tick. */
const KEYFRAME_GAP = 60;
const BYTES_PER_TICK = 2048;
/** Stepping a rigid body costs far more than copying this many bytes. */
const BYTES_PER_DRIVEN = 48;
/** The share of the budget that digests may take. */
const DIGEST_SHARE = 1 / 8;

/** What history needs of a game. */
export interface Simulation {
  readonly world: World;
  readonly schedule: Schedule;
  readonly hasher: WorldHasher;
  readonly journal: Journal;
  readonly state: StatePart;
  readonly animators: Animators;
  readonly colliders: { readonly count: number };
  /** How many shapes a plugin drives. */
  countDriven(): number;
  /** A count of the changes that have gone through the API. */
  edits(): number;
  /** Runs the game's `setup`. With `wipe`, it first takes off handles what the game has put on them. */
  setup(wipe: boolean): void;
}

/** What is kept of a run as it goes, and the two ways back into it: a keyframe, or `setup`. */
export class Timeline {
  enabled = false;
  budget = DEFAULT_BUDGET;
  readonly checks: Checks;
  readonly keyframes = new Keyframes();
  digests = new Digests();
  /** Whether the present was reached from `setup` with no snapshot on the way, so that the game's closures are in step. */
  exact = true;
  /** Whether ticks have been run for the first time while not `exact`. */
  unproven = false;
  /** Whether the present should equal the record. It need not once a change from outside has been missed or added. */
  comparable = true;
  /** Set for good once keyframes have been found to give wrong results. */
  setupOnly = false;
  /** The keyframe that the present was reached from. */
  source: Keyframe | undefined = undefined;
  /** The world before `setup`, which is always there to fall back on. */
  private beforeSetup!: SavedWorld;
  private afterSetup: readonly unknown[] | undefined = undefined;
  private origin: Origin | undefined = undefined;
  private originBytes = 0;
  /** `left` is the last tick whose starting state has been recorded. */
  private readonly state = { left: -1 };
  /** Ticks at which births skip ahead, so that an entity of this timeline is never taken for one of a dropped future. */
  readonly skips = new Map<number, number>();
  /** The first tick at which a keyframe may be due. */
  private nextKeyframe = 0;

  constructor(private readonly sim: Simulation) {
    this.checks = new Checks(sim.hasher);
    sim.world.keep(recordPart(this.state));
    sim.schedule.onTickEnd.push(() => this.reached());
  }

  get bytes(): number {
    return this.keyframes.bytes + this.digests.bytes + this.originBytes + this.sim.journal.log.bytes;
  }

  /** Whether the state is still as the last tick left it, with no command since. */
  get untouched(): boolean {
    const { tick, inTick } = this.sim.schedule;
    return !inTick && this.state.left !== tick && !this.digests.wasAltered(tick);
  }

  /** Whether the present tick's commands have been carried out, and the tick itself has yet to begin. */
  get hasLeft(): boolean {
    const { tick, inTick } = this.sim.schedule;
    return !inTick && this.state.left === tick;
  }

  /** Runs `setup` for the first time. */
  start(): void {
    this.beforeSetup = saveWorld(this.sim.world);
    this.sim.setup(false);
    this.afterSetup = this.sim.world.parts.map((part) => part.save());
  }

  /** The state has been changed from outside. */
  altered(): void {
    const { tick, latest } = this.sim.schedule;
    if (tick < latest && (tick > 0 || !this.afterSetup)) this.comparable = false;
    else this.digests.markAltered(tick);
  }

  /** The state at this tick is about to change. It is recorded only now, so that it includes what was done to it from outside. */
  leaving(): void {
    const { world, schedule } = this.sim;
    const { tick } = schedule;
    if (this.state.left !== tick) {
      if (this.afterSetup) this.keepOrigin(this.afterSetup);
      const word = this.checks.record(tick, this.exact);
      if (this.enabled && !this.setupOnly) {
        if (word !== 0 && this.isTrusted() && this.untouched) this.keepDigest(word);
        if (tick >= this.nextKeyframe && this.comparable) this.considerKeyframe(tick);
      }
      this.state.left = tick;
    }
    if (this.skips.size > 0) world.lastBirth = Math.max(world.lastBirth, this.skips.get(tick) ?? 0);
  }

  /** Notes what the present looks like, unless that is known. */
  keepDigest(word?: number): void {
    const { digests } = this;
    const { tick } = this.sim.schedule;
    if (digests.get(tick) !== 0 || this.budget * DIGEST_SHARE < BLOCK_BYTES) return;
    digests.set(tick, word ?? this.sim.hasher.word());
    digests.trim(this.budget * DIGEST_SHARE);
  }

  load(saved: SavedWorld): void {
    loadWorld(this.sim.world, saved);
    this.nextKeyframe = 0;
    this.exact = false;
  }

  loadKeyframe(keyframe: Keyframe): void {
    this.load(keyframe.world);
    this.source = keyframe;
    this.comparable = true;
  }

  /** Goes back to tick 0 by running `setup` again. */
  restart(): void {
    const { world, state } = this.sim;
    const first = this.keyframes.list.find(({ tick }) => tick === 0);
    // This puts back what `setup` took from a module, and the game has edited since.
    if (first) state.load(first.world.parts[world.parts.indexOf(state)] as SavedState);
    this.load(this.beforeSetup);
    this.source = undefined;
    this.exact = this.comparable = true;
    this.sim.setup(this.setupOnly);
    this.sim.schedule.wake();
    if (this.origin) loadOrigin(world, state, this.origin);
  }

  /** The present becomes the end of the timeline. New births begin in tick `from`. */
  dropFuture(from: number): void {
    const { world, schedule } = this.sim;
    const { tick } = schedule;
    this.checks.cut(tick);
    this.digests = this.digests.cut(tick);
    if (!this.comparable) this.digests.markAltered(tick);
    this.comparable = true;
    this.keyframes.keepOnly((keyframe) => keyframe.tick <= tick);
    schedule.latest = tick;
    this.nextKeyframe = 0;
    for (const other of this.skips.keys()) if (other > from) this.skips.delete(other);
    this.skips.set(from, world.abandonedBirth);
  }

  /** Whether the present can stand as the record. */
  private isTrusted(): boolean {
    const { tick, latest } = this.sim.schedule;
    return this.comparable && (this.exact || tick >= latest);
  }

  private reached(): void {
    const { tick, latest } = this.sim.schedule;
    if (tick > latest && !this.exact) this.unproven = true;
    if (tick > latest) this.comparable = true;
    if (!this.enabled || this.setupOnly) return;
    if (this.sim.hasher.cost <= SMALL_WORLD && this.isTrusted() && (this.exact || tick > latest))
      this.keepDigest();
  }

  private keepOrigin(afterSetup: readonly unknown[]): void {
    const { world } = this.sim;
    this.afterSetup = undefined;
    if (!this.enabled || !this.digests.wasAltered(0)) return;
    this.origin = { afterSetup, altered: saveWorld(world) };
    this.originBytes = measureWorld(world);
  }

  /** None is taken while an animator is unfinished: its body may be working on variables of `setup`, which only re-running that resets. */
  private considerKeyframe(tick: number): void {
    const { world, animators, colliders, state } = this.sim;
    const { keyframes } = this;
    if (animators.list.length > 0) return;
    const written = measureWorld(world) - state.bytes() + state.written;
    // Colliders make a tick dearer, which pays for keyframes closer together, and makes them more needed.
    const paid = BYTES_PER_TICK + 2 * colliders.count + BYTES_PER_DRIVEN * this.sim.countDriven();
    const gap = Math.max(KEYFRAME_GAP, Math.ceil(written / paid));
    const index = keyframes.countUpTo(tick);
    const near = [keyframes.list[index - 1], keyframes.list[index]].find(
      (other) => other && Math.abs(other.tick - tick) < gap,
    );
    if (!near) {
      const saved = saveWorld(world);
      const shared = world.parts.flatMap((part) => part.sharedArrays?.() ?? []);
      keyframes.add(tick, measureWorld(world), saved, shared);
    }
    keyframes.thin(this.budget - (this.bytes - keyframes.bytes), tick);
    this.nextKeyframe = (near?.tick ?? tick) + gap;
  }
}
