import { Hasher } from '../ecs/hasher.js';
import { digestPart } from '../ecs/part.js';
import type { Part } from '../ecs/part.js';
import type { WorldHasher } from '../ecs/world-hash.js';
import type { World } from '../ecs/world.js';
import { DEVELOPMENT } from '../errors/development.js';
import type { Schedule } from '../loop/schedule.js';

// Costs are in words of hashing. A game may spend `FIRST_CREDIT` at once, and earns `CREDIT_PER_TICK` as it runs.
const FIRST_CREDIT = 100_000;
const CREDIT_PER_TICK = 4;
/** A digest of `game.state` and the small parts is always taken while it costs no more than this. */
const SMALL = 512;

/**
 * Notices a change that is made between ticks, and so is in no log. `game.state` and columns can be written
 * unseen, so where that is cheap, digests are compared; elsewhere, only counts of the API's changes.
 */
export class OutsideWatch {
  enabled = true;
  /** The credit that each return to the outside world earns. */
  allowance = 0;
  /** Told of each change. Without it, the first is the last that is looked for. */
  onChange: (() => void) | undefined = undefined;
  private credit = FIRST_CREDIT;
  private tickSeen = 0;
  private depth: 'none' | 'counts' | 'small' | 'all' = 'none';
  private expected = 0;
  private smallCost = 0;
  private found = false;
  private readonly small = new Hasher();

  constructor(
    private readonly world: World,
    private readonly schedule: Schedule,
    private readonly hasher: WorldHasher,
    private readonly state: Part,
    private readonly edits: () => number,
  ) {
    schedule.onWake.push(() => {
      this.look();
      this.forget();
    });
    schedule.onRest.push(() => this.remember());
  }

  /** Looks for a change since the engine last had control. */
  look(): void {
    if (this.depth === 'none') return;
    const { expected } = this;
    this.expected = this.fingerprint();
    if (this.expected === expected) return;
    this.found = true;
    const { tick, inTick } = this.schedule;
    this.world.warnings.add(
      'outside-change',
      'a change from outside a tick',
      `The game was changed from outside a tick, ${tick === 0 && !inTick ? 'before the first' : `at tick ${tick}`}, so a replay will lack that change. From the page, or after an await, call game.send and make the change in game.onMessage. To hear from the game, use game.onEmit.`,
      undefined,
      { tick, running: undefined },
    );
    this.onChange?.();
  }

  forget(): void {
    this.depth = 'none';
  }

  private remember(): void {
    if (!this.enabled || (this.found && !this.onChange)) return;
    // Without history, it serves only a game's author.
    if (!DEVELOPMENT && !this.onChange) return;
    const { tick } = this.schedule;
    const earned = this.allowance + Math.max(tick - this.tickSeen, 0) * CREDIT_PER_TICK;
    const cost = 2 * this.hasher.cost;
    this.tickSeen = tick;
    this.credit = Math.min(this.credit + earned, Math.max(FIRST_CREDIT, cost));
    this.depth = cost <= this.credit ? 'all' : this.smallCost <= SMALL ? 'small' : 'counts';
    if (this.depth === 'all') this.credit -= cost;
    this.expected = this.fingerprint();
  }

  private fingerprint(): number {
    const { world, small, hasher } = this;
    if (this.depth === 'all') return ((hasher.checksum() ^ hasher.trail.word) + world.rewirings) | 0;
    small.reset().int(this.edits()).int(world.rewirings);
    if (this.depth === 'counts') return small.lanes[0];
    const { parts } = world;
    for (let i = 0; i < parts.length; i++)
      if (parts[i] === this.state || !parts[i].bytes) digestPart(parts[i], small);
    this.smallCost = small.words;
    return small.lanes[0];
  }
}
