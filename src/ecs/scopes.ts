import type { Hasher } from './hasher.js';

/** The scope of what the engine and plugins install. */
const INSTALLED = -1;
/** The scope of what `setup` makes, and of what scenes have kept. */
export const NO_SCENE = 0;

/**
 * Which scene owns what, and which are frozen. Timers, systems and the like note the **scope** that is current when
 * they are made. A scene's **level** is the number of pushes under it, and its scope is that plus one.
 */
export class Scopes {
  /** `base` is the scope at level 0. A game with no scenes is itself what a push freezes. */
  readonly state = { base: INSTALLED, level: 0 };
  /** Each removes what belongs to the current scope. */
  readonly onLeave: (() => void)[] = [];
  /**
   * Run just after a push. Each sets aside what it holds for the scope `beneath`, hashes that, and returns the
   * function that brings it back `ticks` later. A rewind may call that function again.
   */
  readonly onFreeze: ((beneath: number, hasher: Hasher) => (ticks: number) => void)[] = [];
  private filtered = new WeakMap<Uint32Array, Uint32Array>();

  /** `marks` has, for each entity, twice its level, plus 1 if it goes when that scene is left. */
  constructor(readonly marks: Uint8Array) {}

  get level(): number {
    return this.state.level;
  }

  get current(): number {
    const { base, level } = this.state;
    return level === 0 ? base : level + 1;
  }

  /** The mark of an entity that is made now. */
  get mark(): number {
    return this.state.level * 2 + (this.current > NO_SCENE ? 1 : 0);
  }

  /** Whether what belongs to a scope is running, and not frozen. */
  runs(scope: number): boolean {
    const { base, level } = this.state;
    return level === 0 || scope > level || scope < base;
  }

  levelOf(id: number): number {
    return this.marks[id] >> 1;
  }

  isFrozen(id: number): boolean {
    return this.levelOf(id) < this.state.level;
  }

  /** Calls `listener` after each push and each pop, in its turn among `onFreeze`. */
  onShift(listener: () => void): void {
    this.onFreeze.push(() => {
      listener();
      return listener;
    });
  }

  /** Those of a query's ids that are not frozen. */
  unfrozen(ids: Uint32Array): Uint32Array {
    let rest = this.filtered.get(ids);
    if (!rest) this.filtered.set(ids, (rest = ids.filter((id) => !this.isFrozen(id))));
    return rest;
  }

  setLevel(level: number): void {
    this.state.level = level;
    this.filtered = new WeakMap();
  }
}
