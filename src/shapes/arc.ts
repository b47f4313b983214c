import { ARC, Sweep } from '../components/shape.js';
import * as check from '../errors/check.js';
import type { Point } from '../math/types.js';
import { pointAt } from '../spatial/arcs.js';
import { Framed, prepareFrame } from './framed.js';
import type { FrameOptions } from './framed.js';
import { recipe } from './options.js';

/** The options of `add.arc`. */
export interface ArcOptions extends FrameOptions {
  /** Default: 0. */
  startAngle?: number;
  /** A negative sweep runs clockwise. Default: 360. */
  sweepAngle?: number;
}

/** Part of the ellipse in a frame; with a `fill`, a pie slice. Its angles stretch with the frame: 45 points at the corner. */
export class Arc extends Framed {
  /** Where on the ellipse it starts. */
  get startAngle(): number {
    return this.get(Sweep).startAngle;
  }

  set startAngle(value: number) {
    this.set(Sweep, { startAngle: check.finite('startAngle', 'the angle', value) });
  }

  /** How far round it goes. */
  get sweepAngle(): number {
    return this.get(Sweep).sweepAngle;
  }

  set sweepAngle(value: number) {
    this.set(Sweep, { sweepAngle: check.finite('sweepAngle', 'the angle', value) });
  }

  /** The point at which it starts. */
  get start(): Point {
    return this.at(this.startAngle);
  }

  /** The point at which it ends. */
  get end(): Point {
    return this.at(this.startAngle + this.sweepAngle);
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { ...super.details(), ...this.get(Sweep) };
  }

  private at(angle: number): Point {
    const point = { x: 0, y: 0 };
    pointAt(this.ref.stage.data, this.id, angle, point);
    return this.toParent(point.x, point.y);
  }
}

export const arcRecipe = recipe<ArcOptions>(
  ARC,
  ['width', 'height', 'startAngle', 'sweepAngle'],
  (stage, call, options) => {
    const frame = prepareFrame(stage, call, options);
    const startAngle = check.finite(call, 'startAngle', options.startAngle ?? 0);
    const sweepAngle = check.finite(call, 'sweepAngle', options.sweepAngle ?? 360);
    return (id) => {
      frame(id);
      stage.world.add(id, Sweep, { startAngle, sweepAngle });
    };
  },
);
