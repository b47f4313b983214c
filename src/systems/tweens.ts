import { Entity } from '../ecs/entity.js';
import type { Hasher } from '../ecs/hasher.js';
import type { Part } from '../ecs/part.js';
import type { World } from '../ecs/world.js';
import * as check from '../errors/check.js';
import { Camera } from '../spatial/camera.js';
import { Tween } from './tween.js';
import type { Progress, TweenOptions, TweenValues } from './tween.js';

type Saved = readonly (readonly [Tween, Progress])[];

/** The tweens that are running, oldest first. */
export class Tweens implements Part<Saved> {
  private list: Tween[] = [];

  constructor(
    private readonly world: World,
    private readonly tickMs: number,
  ) {
    world.keep(this, 'tweens');
    world.onLeaveScope.push(() => this.list.forEach((tween) => tween.scoped && tween.stop()));
  }

  start<T extends object>(target: T, values: TweenValues<T>, options?: TweenOptions): Tween<T> {
    if (check.object('game.tween', 'the target', target) instanceof Entity)
      (target as Entity).ref.live('game.tween');
    const tween = new Tween(
      target,
      this.world.scoped,
      !(target instanceof Entity || target instanceof Camera),
      this.world.warnings,
    ).to(values, options);
    this.world.edits++;
    this.list.push(tween as unknown as Tween);
    return tween;
  }

  run(): void {
    const { list } = this;
    let over = false;
    for (let i = 0, count = list.length; i < count; i++) {
      list[i].advance(this.tickMs);
      over ||= !list[i].running;
    }
    if (over) this.list = list.filter((tween) => tween.running);
  }

  save(): Saved {
    return this.list.flatMap((tween) => (tween.progress ? [[tween, { ...tween.progress }] as const] : []));
  }

  load(saved: Saved): void {
    for (const tween of this.list) tween.stop();
    this.list = saved.map(([tween, progress]) => Object.assign(tween, { progress: { ...progress } }));
  }

  hash(hasher: Hasher): void {
    for (let i = 0; i < this.list.length; i++) {
      const { progress } = this.list[i];
      if (progress) hasher.int(progress.index).number(progress.elapsed);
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
