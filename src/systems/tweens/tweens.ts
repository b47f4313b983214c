import { refuseForeignHandle } from '../../ecs/copies.js';
import { Entity } from '../../ecs/entity.js';
import type { Hasher } from '../../ecs/hasher.js';
import type { Part } from '../../ecs/part.js';
import { NO_SCENE } from '../../ecs/scopes.js';
import type { World } from '../../ecs/world.js';
import * as check from '../../errors/check.js';
import { Camera } from '../camera.js';
import { Tween } from './tween.js';
import type { Progress, TweenOptions, TweenValues } from './tween.js';

type Saved = readonly (readonly [Tween, Progress])[];

/** The tweens that are running, oldest first. */
export class Tweens implements Part<Saved> {
  private list: Tween[] = [];
  /** The same, by target. */
  private readonly byTarget = new Map<object, Tween[]>();

  constructor(
    private readonly world: World,
    private readonly tickMs: number,
  ) {
    world.keep(this, 'tweens');
    const { scopes } = world;
    scopes.onLeave.push(() =>
      this.list.forEach((tween) => tween.progress?.scope === scopes.current && tween.stop()),
    );
    scopes.onFreeze.push(() => {
      const { level } = scopes;
      for (const { progress, isPlain } of this.list)
        if (progress && !(isPlain && scopes.runs(progress.scope))) progress.frozenBy ||= level;
      return () => {
        for (const { progress } of this.list) if (progress?.frozenBy === level) progress.frozenBy = 0;
      };
    });
  }

  start<T extends object>(target: T, values: TweenValues<T>, options?: TweenOptions): Tween<T> {
    if (check.object('game.tween', 'the target', target) instanceof Entity)
      (target as Entity).ref.live('game.tween');
    else refuseForeignHandle('game.tween', target);
    const tween = new Tween(target, !(target instanceof Entity || target instanceof Camera), this.world).to(
      values,
      options,
    );
    this.world.edits++;
    this.add(tween as unknown as Tween);
    return tween;
  }

  stopAll(target: object): void {
    refuseForeignHandle('game.stopTweens', check.object('game.stopTweens', 'the target', target));
    this.world.edits++;
    for (const tween of this.byTarget.get(target) ?? []) tween.stop();
  }

  run(): void {
    const { list } = this;
    let over = false;
    for (let i = 0, count = list.length; i < count; i++) {
      list[i].advance(this.tickMs, this.settle);
      over ||= !list[i].running;
    }
    if (!over) return;
    for (const { target, running } of list) {
      if (running) continue;
      const rest = this.byTarget.get(target)?.filter((tween) => tween.running) ?? [];
      if (rest.length > 0) this.byTarget.set(target, rest);
      else this.byTarget.delete(target);
    }
    this.list = list.filter((tween) => tween.running);
  }

  /** Lets those of some targets outlast the scene. */
  keepWhere(test: (target: object) => boolean): void {
    for (const { target, progress } of this.list)
      if (progress?.scope === this.world.scopes.current && test(target)) progress.scope = NO_SCENE;
  }

  private add(tween: Tween): void {
    this.list.push(tween);
    if (!this.byTarget.get(tween.target)?.push(tween)) this.byTarget.set(tween.target, [tween]);
  }

  /** A step has begun. Where two tweens now change one property, the newer has it. */
  private readonly settle = (begun: Tween): void => {
    // The camera of a frozen scene is not this one.
    const all = this.byTarget.get(begun.target) ?? [];
    const rivals = begun.target instanceof Camera ? all.filter(({ progress }) => !progress?.frozenBy) : all;
    const at = rivals.indexOf(begun);
    rivals.forEach((rival, i) =>
      i < at ? rival.giveUp(begun.active) : i > at && begun.giveUp(rival.active),
    );
  };

  save(): Saved {
    return this.list.flatMap((tween) => (tween.progress ? [[tween, { ...tween.progress }] as const] : []));
  }

  load(saved: Saved): void {
    for (const tween of this.list) tween.stop();
    this.list = [];
    this.byTarget.clear();
    for (const [tween, progress] of saved) this.add(Object.assign(tween, { progress: { ...progress } }));
  }

  hash(hasher: Hasher): void {
    for (let i = 0; i < this.list.length; i++) {
      const { progress } = this.list[i];
      if (progress) hasher.int(progress.index).number(progress.elapsed);
      if (progress?.paused) hasher.int(1);
    }
  }

  digest(hasher: Hasher): void {
    for (let i = 0; i < this.list.length; i++) this.list[i].digest(hasher);
  }

  /** One that has ended lives on in the snapshots that hold it. */
  bytes(): number {
    return this.list.length * 800;
  }
}
