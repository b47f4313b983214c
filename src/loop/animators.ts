import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { Animator } from './animator.js';
import type { AnimatorBody, AnimatorInput } from './animator.js';
import { refuseStartedBody } from './animator-slips.js';
import type { RunState } from './run-control.js';
import type { Schedule } from './schedule.js';

interface Saved {
  readonly created: number;
  readonly waiting: readonly (readonly [Animator, AnimatorBody, RunState, pace: number])[];
  readonly retuned: readonly (readonly [Animator, pace: number])[];
}

/** The animators that have not finished. */
export class Animators implements Part<Saved> {
  list: Animator[] = [];
  private created = 0;
  /** Those made in `setup`, which are used again when it is re-run, so that page controls stay attached. */
  private readonly ofSetup: Animator[] = [];

  /** Finished ones whose speed has been set since, each with the speed at which it finished. */
  private readonly retuned = new Map<Animator, number>();

  /** `record` takes a control that comes from outside a tick, and sees to it that `apply` is called. */
  constructor(
    private readonly world: World,
    private readonly schedule: Schedule,
    private readonly record: (id: number, input: AnimatorInput) => void,
  ) {
    world.keep(this, 'animators');
    const { scopes } = world;
    scopes.onLeave.push(() => {
      for (const animator of this.list) if (animator.scope === scopes.current) animator.close();
    });
    scopes.onFreeze.push((beneath) => (ticks) => {
      for (const animator of this.list)
        if (animator.scope === beneath && animator.wake >= 0) animator.wake += ticks * schedule.tickMs;
    });
  }

  create(body: AnimatorBody): Animator {
    refuseStartedBody(body);
    check.callable('game.animator', 'the body', body);
    const { schedule } = this;
    const id = this.created++;
    const inSetup = schedule.busy && !schedule.inTick;
    const animator: Animator =
      (inSetup ? this.ofSetup[id]?.reset('initial', 0.5) : undefined) ??
      new Animator(id, body, this.world.scopes.current, (input) =>
        schedule.busy ? this.control(animator, input) : this.record(id, input),
      );
    animator.body = body;
    if (inSetup) this.ofSetup[id] = animator;
    this.list.push(animator);
    return animator;
  }

  apply(id: number, input: AnimatorInput): void {
    this.list.find((animator) => animator.id === id)?.apply(input);
  }

  private control(animator: Animator, input: AnimatorInput): void {
    if (typeof input === 'number' && !this.retuned.has(animator) && !this.list.includes(animator))
      this.retuned.set(animator, animator.pace);
    animator.apply(input);
  }

  /** Whether one has begun and not ended, which rules out a snapshot. */
  get midRun(): boolean {
    return this.list.some((animator) => animator.generator);
  }

  /** The `animators` system. */
  run(): void {
    const { list, schedule } = this;
    let over = false;
    // One made meanwhile waits for the next tick.
    for (let i = 0, count = list.length; i < count; i++) {
      if (this.world.scopes.runs(list[i].scope)) list[i].advance(schedule.now, schedule.tickMs);
      over ||= list[i].state === 'finished';
    }
    if (over) this.list = list.filter((animator) => animator.state !== 'finished' || animator.generator);
  }

  closeAll(): void {
    for (const animator of this.list.splice(0)) animator.close();
  }

  save(): Saved {
    if (this.midRun) {
      const remedy = 'Wait until it has finished, or use game.seek, which re-runs it.';
      fail(
        'not-copyable',
        'game.snapshot',
        `an animator is mid-run, and a generator cannot be copied. ${remedy}`,
      );
    }
    return {
      created: this.created,
      waiting: this.list.map((animator) => [animator, animator.body, animator.state, animator.pace]),
      retuned: Array.from(this.retuned.keys(), (animator) => [animator, animator.pace]),
    };
  }

  load(saved: Saved): void {
    for (const [animator, pace] of this.retuned) animator.pace = pace;
    this.retuned.clear();
    for (const [animator, pace] of saved.retuned) {
      this.retuned.set(animator, animator.pace);
      animator.pace = pace;
    }
    for (const animator of this.list) animator.reset('finished', animator.pace);
    this.list = saved.waiting.map(([animator, body, state, pace]) =>
      Object.assign(animator.reset(state, pace), { body }),
    );
    this.created = saved.created;
  }

  hash(hasher: Hasher): void {
    for (let i = 0; i < this.list.length; i++) {
      const { state, pace, steps, wake } = this.list[i];
      hasher.text(state).number(pace).int(steps).number(wake);
    }
  }

  digest(hasher: Hasher): void {
    this.hash(hasher);
    for (let i = 0; i < this.list.length; i++) hasher.int(this.list[i].id).number(this.list[i].depth);
    if (this.retuned.size > 0) for (const { id, pace } of this.retuned.keys()) hasher.int(id).number(pace);
  }
}
