import { Callbacks } from '../../ecs/callbacks.js';
import type { Component } from '../../ecs/component.js';
import { Entity } from '../../ecs/entity.js';
import type { Part } from '../../ecs/part.js';
import type { Store } from '../../ecs/store.js';
import type { World } from '../../ecs/world.js';
import { DEVELOPMENT } from '../../errors/development.js';
import type { Point } from '../../math/types.js';
import { ColliderCheck } from './collider-check.js';
import type { Contacts } from './contact-list.js';

/** How two shapes touch. */
export interface Contact {
  /** The unit normal, from the first shape towards the second. */
  readonly normal: Readonly<Point>;
  /** How far they overlap along it. Zero for a touch, and when a swept shape has already passed through. */
  readonly depth: number;
  /** For a swept contact, the fraction of the tick at which they met; otherwise 1. */
  readonly time: number;
  /** In a game with rigid bodies: the momentum that passed between two of them in this tick, along the normal. */
  readonly impulse?: number;
}

/** What to do about contacts between two kinds of shape. Handlers may add and remove shapes. */
export interface CollisionHandlers<A, B> {
  /** Called in the first tick of a contact, unless an earlier handler has removed either side. */
  begin?(a: A, b: B, contact: Contact): void;
  /** Called in each later tick. */
  stay?(a: A, b: B, contact: Contact): void;
  /** Called once for every `begin`, when they part or either is removed: check `alive`. */
  end?(a: A, b: B): void;
}

interface Meeting {
  readonly a: Entity;
  readonly b: Entity;
}

interface Watch {
  readonly a: Store | Entity;
  readonly b: Store | Entity;
  readonly handlers: CollisionHandlers<Entity, Entity>;
  /** The pairs that have begun, in the order of the contact list. Replaced, never edited. */
  meetings: readonly Meeting[];
  readonly check: ColliderCheck | undefined;
}

const matches = (side: Store | Entity, id: number): boolean =>
  side instanceof Entity ? side.id === id && side.alive : side.has(id);

/** Turns the contact list into begin, stay and end calls, by comparing it with the pairs that each watcher has seen begin. */
export class ContactEvents implements Part<readonly (readonly Meeting[])[]> {
  private readonly watches: Callbacks<Watch>;
  // Scratch lists, valid up to the counts in `deliver`: this tick's meetings and their places in the contact list.
  private readonly current: Meeting[] = [];
  private readonly places: number[] = [];

  constructor(
    private readonly world: World,
    /** A plugin that has contacts of its own replaces this. */
    public contacts: Contacts & { describe?(i: number, sign: number): Contact },
    private readonly handleOf: (id: number) => Entity,
  ) {
    this.watches = new Callbacks(world);
    world.keep(this);
    world.scopes.onFreeze.push(() => {
      const aside = this.watches.entries.map(({ value }) => [value, value.meetings] as const);
      for (const [watch] of aside) watch.meetings = [];
      // Those of the pushed scene come last, where the next tick ends them.
      return () => aside.forEach(([watch, meetings]) => (watch.meetings = [...meetings, ...watch.meetings]));
    });
  }

  watch(a: Component | Entity, b: Component | Entity, handlers: Watch['handlers']): () => void {
    const side = (given: Component | Entity): Store | Entity =>
      given instanceof Entity ? given : this.world.store(given, 'game.onCollision');
    const sides = [side(a), side(b)];
    for (const handler of [handlers.begin, handlers.stay, handlers.end]) this.world.warnings.admit(handler);
    const check = DEVELOPMENT ? new ColliderCheck(this.world, sides) : undefined;
    return this.watches.add({ a: sides[0], b: sides[1], handlers, meetings: [], check });
  }

  run(): void {
    const { entries } = this.watches;
    const { lastBirth } = this.world;
    for (let i = 0; i < entries.length; i++) {
      if (!this.world.scopes.runs(entries[i].scope)) continue;
      if (entries === this.watches.entries || this.watches.entries.includes(entries[i]))
        this.deliver(entries[i].value, lastBirth);
    }
  }

  /** Whether the id still names the entity that the contact was found for. */
  private isFound(id: number, lastBirth: number): boolean {
    const birth = this.world.births[id];
    return birth !== 0 && (birth - lastBirth - 1) >>> 0 >= (this.world.lastBirth - lastBirth) >>> 0;
  }

  private deliver(watch: Watch, lastBirth: number): void {
    const { contacts, current, places } = this;
    const { meetings: before, handlers } = watch;
    const { warnings } = this.world;
    watch.check?.run();
    let begun: number[] | undefined;
    let ended: Meeting[] | undefined;
    let count = 0;
    let old = 0;
    const { count: total, a: lows, b: highs } = contacts;
    for (let i = 0; i < total; i++) {
      const low = lows[i];
      const high = highs[i];
      const straight = matches(watch.a, low) && matches(watch.b, high);
      if (!straight && !(matches(watch.a, high) && matches(watch.b, low))) continue;
      if (!this.isFound(low, lastBirth) || !this.isFound(high, lastBirth)) continue;
      let kept: Meeting | undefined;
      for (; old < before.length; old++) {
        const { a, b } = before[old];
        const order = Math.min(a.id, b.id) - low || Math.max(a.id, b.id) - high;
        if (order > 0) break;
        if (order === 0 && a.alive && b.alive) kept = before[old];
        else (ended ??= []).push(before[old]);
      }
      if (!kept) (begun ??= []).push(count);
      current[count] = kept ?? {
        a: this.handleOf(straight ? low : high),
        b: this.handleOf(straight ? high : low),
      };
      places[count++] = kept ? i : ~i;
    }
    for (; old < before.length; old++) (ended ??= []).push(before[old]);
    if (ended) for (const { a, b } of ended) warnings.returned(handlers.end, handlers.end?.(a, b));
    const missed = begun && this.begin(handlers, begun);
    if (begun || ended) watch.meetings = current.slice(0, count).filter((meeting) => !missed?.has(meeting));
    for (let k = 0; handlers.stay && k < count; k++) {
      const { a, b } = current[k];
      if (places[k] >= 0 && a.alive && b.alive)
        warnings.returned(handlers.stay, handlers.stay(a, b, this.describe(places[k], a)));
    }
  }

  /** The earliest come first, so that a bullet meets the nearest target. Returns those whose turn came too late. */
  private begin(handlers: Watch['handlers'], begun: number[]): Set<Meeting> {
    const { contacts, current, places } = this;
    const missed = new Set<Meeting>();
    for (const k of begun.sort((i, j) => contacts.time[~places[i]] - contacts.time[~places[j]])) {
      const { a, b } = current[k];
      if (a.alive && b.alive)
        this.world.warnings.returned(handlers.begin, handlers.begin?.(a, b, this.describe(~places[k], a)));
      else missed.add(current[k]);
    }
    return missed;
  }

  private describe(i: number, first: Entity): Contact {
    const { contacts } = this;
    const sign = contacts.a[i] === first.id ? 1 : -1;
    if (contacts.describe) return contacts.describe(i, sign);
    const { normalX, normalY, depth, time } = contacts;
    return { normal: { x: normalX[i] * sign + 0, y: normalY[i] * sign + 0 }, depth: depth[i], time: time[i] };
  }

  save(): readonly (readonly Meeting[])[] {
    return this.watches.entries.map((entry) => entry.value.meetings);
  }

  load(saved: readonly (readonly Meeting[])[]): void {
    this.watches.entries.forEach((entry, i) => (entry.value.meetings = saved[i]));
  }
}
