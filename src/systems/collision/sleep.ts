import type { ShapeData } from '../../components/shape-data.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Bodies } from '../../spatial/bodies.js';
import { PairList } from '../../spatial/pair-list.js';
import type { Placements } from '../../spatial/placements.js';
import type { Motion } from '../motion.js';
import type { ContactList } from './contact-list.js';
import type { ImpulseMemory } from './impulse-memory.js';
import { RestRecords } from './rest-records.js';
import type { WalkerSystem } from './walker-system.js';

/** Solids that are awake are looked at once in this many ticks, so that those that never rest pay next to nothing. */
const PATIENCE = 8;

// Per id in `marks`. The root of a cluster has those of all its members.
/** It may not fall asleep in this tick, or must wake. */
const RESTLESS = 1;
/** It has a constraint, and it had one before the first solve. */
const PRESSED = 2;
const TOUCHING = 4;

/**
 * Skips the solids whose tick would come out as the last one did. A cluster is the dynamic solids that pairs join.
 * Its result follows from its members, its remembered impulses and the colliders that it is paired with. While all
 * of those are the same to the bit, it sleeps: it is left out of the pairs, and given its last result again.
 * This is a cache, so it is not saved, and no result depends on who sleeps.
 */
export class Sleep {
  readonly sleepers: IdSet;
  /** Whether the solver would have had constraints for any sleeper from its first round. */
  touching = false;
  /** The solids that are awake, but are where they were when last looked at. */
  private readonly drowsy: IdSet;
  /** Per id: the way to the root of its cluster. A sleeper has the root itself. */
  private readonly roots: Uint32Array;
  private readonly marks: Uint8Array;
  /** The pairs of a sleeper and a collider that is not a dynamic solid. */
  private readonly borders = new PairList();
  private readonly records: RestRecords;
  private readonly gravity = new Float64Array(2);
  /** Whether a cluster that sleeps has been marked to wake. */
  private roused = false;
  private wait = PATIENCE;

  constructor(
    data: ShapeData,
    placements: Placements,
    private readonly bodies: Bodies,
    private readonly motion: Motion,
    private readonly pairs: PairList,
    private readonly memory: ImpulseMemory,
  ) {
    const { world } = data;
    this.sleepers = new IdSet(world.arena);
    this.drowsy = new IdSet(world.arena);
    this.roots = world.arena.take(Uint32Array);
    this.marks = world.arena.take(Uint8Array);
    this.records = new RestRecords(data, placements, bodies, motion);
    for (const store of [bodies.solids, bodies.colliders])
      store.onChange.push((id) => this.sleepers.flags[id] !== 0 && this.rouse(id));
    world.onRestore.push(() => this.forget());
    world.scopes.onShift(() => this.forget());
  }

  /** Takes the sleepers out of `bodies.changed`, but for those that something has changed for. `ids` are all solids. */
  begin(ids: Uint32Array, walkers: WalkerSystem | undefined): void {
    const { bodies, records, sleepers, drowsy, gravity, borders } = this;
    const { changed, path } = bodies;
    const { exposed } = bodies.solids;
    const { x, y } = this.motion.gravity;
    if (!Object.is(gravity[0], x) || !Object.is(gravity[1], y)) this.forget();
    gravity[0] = x;
    gravity[1] = y;
    records.reserve(bodies.solids.highest + 1);
    drowsy.clear();
    const due = --this.wait === 0;
    if (due) this.wait = PATIENCE;
    else if (sleepers.count === 0) return;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      const asleep = sleepers.flags[id] !== 0;
      if (bodies.isDynamic(id)) {
        if (!asleep && !due) continue;
        const still = records.stays(id) && records.covers(id) && !walkers?.has(id);
        if (!asleep && still) this.watch(id);
        else if (asleep && !(still && records.isAsGiven(id))) this.rouse(id);
        continue;
      }
      if (asleep) this.rouse(id);
      // A velocity that was set after motion ran has not moved it yet, but counts as its travel.
      bodies.motion.driftOf(id);
      if (path.x !== 0 || path.y !== 0 || (exposed && !records.keepsSurface(id))) changed.add(id);
    }
    if (sleepers.count === 0) return;
    changed.removeAll(sleepers);
    for (let i = 0; changed.count > 0 && i < borders.count; i++) this.meet(borders.a[i], borders.b[i]);
    this.wakeRoused();
  }

  /** Drops the sleepers' pairs. If one has met something that has changed, it wakes, and they must be found again. */
  sift(): boolean {
    if (this.sleepers.count === 0) return true;
    const { pairs } = this;
    const { flags } = this.sleepers;
    let kept = 0;
    for (let i = 0; i < pairs.count; i++) {
      const a = pairs.a[i];
      const b = pairs.b[i];
      if ((flags[a] | flags[b]) !== 0) this.meet(a, b);
      else {
        pairs.a[kept] = a;
        pairs.b[kept++] = b;
      }
    }
    pairs.count = kept;
    return !this.wakeRoused();
  }

  /** Whether any solid may fall asleep in this tick, and so the solver should report on it. */
  get watching(): boolean {
    return this.drowsy.count > 0;
  }

  /** For the solver: the solid's result depends on how the tick went for others. */
  keepAwake(id: number): void {
    if (this.drowsy.flags[id] !== 0) this.marks[id] |= RESTLESS;
  }

  /** For the solver: the solid has a constraint. */
  press(id: number, fromFirstRound: boolean): void {
    if (this.drowsy.flags[id] !== 0) this.marks[id] |= fromFirstRound ? PRESSED | TOUCHING : PRESSED;
  }

  /** Gives the sleepers their results, and lets more fall asleep. Call it once the others have theirs. */
  end(before: ContactList, after: ContactList): void {
    const { sleepers } = this;
    if (this.watching) this.memory.findChanges(this);
    if (sleepers.count > 0) {
      this.records.repeat(sleepers.ids, sleepers.count);
      if (this.touching) this.memory.keep(sleepers.flags);
    }
    if (!this.watching) return;
    this.findClusters(before, after);
    this.fallAsleep();
  }

  private watch(id: number): void {
    this.drowsy.add(id);
    this.roots[id] = id;
    this.marks[id] = 0;
    this.records.noteGiven(id);
  }

  private forget(): void {
    this.sleepers.clear();
    this.borders.count = 0;
    this.roused = this.touching = false;
  }

  private rouse(id: number): void {
    this.marks[this.roots[id]] |= RESTLESS;
    this.roused = true;
  }

  /** One of the two sleeps. */
  private meet(a: number, b: number): void {
    const { flags } = this.bodies.changed;
    if (flags[a] !== 0) this.rouse(b);
    else if (flags[b] !== 0) this.rouse(a);
  }

  /** Returns whether there were any. */
  private wakeRoused(): boolean {
    if (!this.roused) return false;
    const { sleepers, borders, marks, roots } = this;
    const { count, ids, flags } = sleepers;
    this.roused = this.touching = false;
    sleepers.clear();
    for (let i = 0; i < count; i++) {
      const mark = marks[roots[ids[i]]];
      (mark & RESTLESS ? this.bodies.changed : sleepers).add(ids[i]);
      this.touching ||= (mark & (RESTLESS | TOUCHING)) === TOUCHING;
    }
    const total = borders.count;
    borders.count = 0;
    for (let i = 0; i < total; i++)
      if ((flags[borders.a[i]] | flags[borders.b[i]]) !== 0) borders.add(borders.a[i], borders.b[i]);
    return true;
  }

  private findClusters(before: ContactList, after: ContactList): void {
    const { pairs, drowsy, roots, marks, bodies } = this;
    const { flags } = drowsy;
    for (let i = 0; i < pairs.count; i++) {
      const a = pairs.a[i];
      const b = pairs.b[i];
      if ((flags[a] | flags[b]) === 0) continue;
      const other = flags[a] === 0 ? a : b;
      if (flags[other] !== 0) roots[this.rootOf(b)] = this.rootOf(a);
      // What a ledge does depends on whether it held the body before.
      else if (
        bodies.changed.flags[other] !== 0 ||
        (bodies.hasLedges(other) && before.includes(a, b) !== after.includes(a, b))
      )
        marks[other === a ? b : a] |= RESTLESS;
    }
    for (let i = 0; i < drowsy.count; i++) {
      const id = drowsy.ids[i];
      marks[(roots[id] = this.rootOf(id))] |= marks[id];
    }
  }

  private fallAsleep(): void {
    const { pairs, drowsy, sleepers, roots, marks } = this;
    const { count, flags } = sleepers;
    for (let i = 0; i < drowsy.count; i++) {
      const id = drowsy.ids[i];
      const mark = marks[roots[id]];
      // How long a late constraint is worked on depends on whether any cluster had an early one.
      if (mark & RESTLESS || mark === PRESSED) continue;
      sleepers.add(id);
      this.records.noteResult(id);
      this.touching ||= (mark & TOUCHING) !== 0;
    }
    for (let i = 0; sleepers.count > count && i < pairs.count; i++)
      if (flags[pairs.a[i]] !== flags[pairs.b[i]]) this.borders.add(pairs.a[i], pairs.b[i]);
  }

  private rootOf(id: number): number {
    const { roots } = this;
    while (roots[id] !== id) id = roots[id] = roots[roots[id]];
    return id;
  }
}
