import { lerp } from '../../math/scalar.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { View } from '../camera.js';
import { turn } from './between-ticks.js';
import type { BetweenTicks } from './between-ticks.js';
import type { Viewpoint } from './placer.js';
import { FIXED } from './run.js';

/** Where each level of scenes is seen from in this frame. */
export class Viewpoints {
  levels = 1;
  private readonly ofLevel: Viewpoint[] = [new Float64Array(8)];
  private readonly fixed = Float64Array.of(1, 0, 0, 1, 0, 0, 0, 0);

  constructor(
    private readonly last: BetweenTicks,
    private readonly width: number,
    private readonly height: number,
  ) {}

  of(level: number): Viewpoint {
    return level === FIXED ? this.fixed : this.ofLevel[level];
  }

  update(): void {
    const { camera, cameraJumped } = this.last;
    const { beneath } = camera.state;
    this.levels = beneath.length + 1;
    // A frozen scene is seen as it was left.
    for (let level = 0; level < beneath.length; level++) this.aim(level, camera.viewBeneath(level), 1);
    this.aim(beneath.length, camera.view, cameraJumped ? 1 : this.last.alpha);
  }

  private aim(level: number, view: View, t: number): void {
    const m = (this.ofLevel[level] ??= new Float64Array(8));
    const before = this.last.view;
    const x = t === 1 ? view.x : lerp(before[0], view.x, t);
    const y = t === 1 ? view.y : lerp(before[1], view.y, t);
    const zoom = t === 1 ? view.zoom : lerp(before[2], view.zoom, t);
    const angle = turn(before[3], view.angle, t);
    m[0] = m[3] = zoom * cosDeg(angle);
    m[1] = zoom * sinDeg(angle);
    m[2] = -m[1];
    m[4] = this.width / 2 + view.shakeX - (m[0] * x + m[2] * y);
    m[5] = this.height / 2 + view.shakeY - (m[1] * x + m[3] * y);
    m[6] = x - this.width / 2;
    m[7] = y - this.height / 2;
  }
}
