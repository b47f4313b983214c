// A restore cannot put back a variable in a closure, and must not run any of the game's code to look for one. But the
// same input should always lead to the same state. So the ticks after a snapshot or a restore are watched as they run:
// each digest is filed under a hash of the input that led to it, and compared with any that is there already.
import { Hasher } from '../ecs/hasher.js';
import type { Schedule } from '../loop/schedule.js';
import { SMALL_WORLD } from './timeline.js';
import type { Simulation, Timeline } from './timeline.js';
import { PURE } from './travel.js';
import { warnOfUnseenVariable } from './unseen-variable.js';

/** A hash of all that has come from outside since some moment, up to an entry of the log. */
export interface InputKey {
  readonly lanes: readonly number[];
  readonly cursor: number;
}

/** A small world is compared in each of this many ticks after a snapshot or a restore, and then only now and then. */
const DENSE_TICKS = 1024;
const SPARSE_GAP = 64;
/** A large one is compared after 1, 4, 16… ticks, and as a run ends, if that is at least this many ticks later. */
const LEAST_RUN = 16;
/** How many words of hashing one future may spend on digests after each system, which name the one to blame. */
const TRACE_WORDS = 1e6;
/** What a digest costs however little there is to hash. */
const LEAST_COST = 512;
/** A game may take this many digests of its own at first, besides a few traces, and one more for this many ticks. */
const [FIRST_DIGESTS, FIRST_TRACES, TICKS_PER_DIGEST] = [32, 4, 32];
/** Between this many digests and twice as many are remembered. */
const REMEMBERED = 8192;

export class RestoreCheck {
  private readonly input = new Hasher();
  private readonly scratch = new Hasher();
  /** The first entry of the log that is not in `input`; -1 while nothing is watched. */
  private cursor = -1;
  private origins = 0;
  private recent = new Map<number, number>();
  private older = new Map<number, number>();
  private found = false;
  /** In words of hashing. */
  private debt = 0;
  /** Whether a snapshot or a restore has been made, and nothing has run since. */
  private fresh = false;
  private start = 0;
  private comparedAt = 0;
  private traceUntil = 0;
  /** Whether the last digest was the same as before, so that a difference is the next system's doing. */
  private agreed = false;
  private readonly watcher: Schedule['watcher'] = {
    after: (name) => void (PURE.includes(name) || this.cursor < 0 || this.compare(this.digest(), name)),
  };

  constructor(
    private readonly sim: Simulation,
    private readonly timeline: Timeline,
  ) {
    const { schedule, world } = sim;
    world.onRestore.push(() => this.stop());
    schedule.onWake.push(() => this.fresh && this.depart());
    schedule.onTickStart.push(() => {
      if (this.cursor >= 0 && schedule.tick < this.traceUntil) schedule.watcher ??= this.watcher;
    });
    schedule.onTickEnd.push(() => this.reached());
    schedule.onRest.push(() => {
      if (this.cursor < 0 || schedule.inTick || this.isSmall) return;
      const gap = Math.max(LEAST_RUN, (schedule.tick - this.start) / 4);
      if (schedule.tick - this.comparedAt >= gap) this.compare(this.digest());
    });
  }

  /** Watches from the present, which a snapshot is being taken of. Returns what `resume` needs. */
  mark(): InputKey | undefined {
    if (this.found) return undefined;
    if (this.cursor < 0) {
      this.input.reset().int(++this.origins);
      this.cursor = this.sim.journal.cursor;
    }
    const key = { lanes: [...this.input.lanes], cursor: this.cursor };
    this.resume(key);
    return key;
  }

  /** Watches from a snapshot that has just been restored. */
  resume({ lanes, cursor }: InputKey): void {
    if (this.found) return;
    this.input.lanes.set(lanes);
    this.cursor = cursor;
    this.start = this.comparedAt = this.sim.schedule.tick;
    this.fresh = this.agreed = true;
  }

  /** The input no longer accounts for the present. */
  stop(): void {
    this.cursor = -1;
    this.fresh = false;
    this.endTrace();
  }

  private get isSmall(): boolean {
    return this.sim.hasher.cost <= SMALL_WORLD;
  }

  private get cost(): number {
    return Math.max(this.sim.hasher.cost, LEAST_COST);
  }

  private depart(): void {
    const { cost } = this;
    const affordable = this.debt < FIRST_DIGESTS * cost + FIRST_TRACES * TRACE_WORDS;
    const traced = Math.floor(TRACE_WORDS / (cost * this.sim.schedule.systems.entries.length));
    this.fresh = false;
    this.traceUntil = affordable ? this.start + traced : 0;
    if (this.isSmall) return;
    // In a large world, a write from outside can go unnoticed. Most come straight after the restore, and this has those.
    if (affordable) this.input.int(this.digest());
    else this.stop();
  }

  private reached(): void {
    if (this.debt > 0) this.debt -= this.cost / TICKS_PER_DIGEST;
    if (this.cursor < 0) return;
    const { tick, latest } = this.sim.schedule;
    const since = tick - this.start;
    const isPowerOfFour = (since & (since - 1)) === 0 && (since & 0x55555555) !== 0;
    this.endTrace();
    if (this.isSmall ? since <= DENSE_TICKS || tick % SPARSE_GAP === 0 : isPowerOfFour)
      this.compare((tick > latest && this.timeline.digests.get(tick)) || this.digest());
    this.agreed &&= tick < this.traceUntil;
  }

  private endTrace(): void {
    const { schedule } = this.sim;
    if (schedule.watcher === this.watcher) schedule.watcher = undefined;
  }

  private digest(): number {
    this.debt += this.cost;
    return this.sim.hasher.word();
  }

  private compare(digest: number, system?: string): void {
    const key = this.keyOfPresent();
    const expected = this.recent.get(key) ?? this.older.get(key);
    if (expected !== undefined && expected !== digest) return this.warn(this.agreed ? system : undefined);
    this.agreed = expected === digest;
    this.comparedAt = this.sim.schedule.tick;
    if (this.recent.size === REMEMBERED) [this.older, this.recent] = [this.recent, new Map()];
    this.recent.set(key, digest);
  }

  private keyOfPresent(): number {
    const { input, scratch } = this;
    const { journal, schedule } = this.sim;
    for (; this.cursor < journal.cursor; this.cursor++)
      input.text(JSON.stringify(journal.log.at(this.cursor)));
    scratch.lanes.set(input.lanes);
    const { lanes } = scratch.int(schedule.tick).int(schedule.inTick ? schedule.cursor : -1);
    // As many of the 64 bits as a number holds.
    return lanes[0] * 0x200000 + (lanes[1] >>> 11);
  }

  private warn(system: string | undefined): void {
    this.found = true;
    this.stop();
    this.recent.clear();
    this.older.clear();
    warnOfUnseenVariable(
      this.sim,
      system,
      this.sim.schedule.tick,
      'A restore leaves it as it is, so the same input has led to another future. Seeks must re-run the game from setup, which is right but slow. To mend both,',
    );
  }
}
