import { PEN, STEP_FILL, STEP_LINE, STEP_MOVE, STEP_REGION, STEP_SIZE, Trail } from '../components/shape.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import { transformed, untransform } from '../spatial/matrix.js';
import { revealSteps } from '../systems/playback.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';
import type { Stage } from './stage.js';

export const MAX_PEN_STEPS = 1048576;

/** The options of `add.pen`. */
export interface PenOptions<ImageName extends string = string> extends ShapeOptions {
  /** From 0 to 1. Below 0.9 each line or move takes time to appear. Default: 1. */
  speed?: number;
  /** An image to show at the tip in place of the pencil. */
  cursor?: ImageName | null;
}

function beginTrail({ data }: Stage, id: number): void {
  data.trails.clear(id);
  data.trails.append(id, [STEP_MOVE, data.shape.pivotX[id], data.shape.pivotY[id], 0, 0, 0]);
  data.trail.shown[id] = 1;
  data.trail.wait[id] = data.trail.inRegion[id] = 0;
}

/**
 * Leaves a trail. Its location is its tip: moving it lifts the pen, and the trail stays. Each line keeps the
 * `stroke` and `lineWidth` that it was drawn with. Calls take effect at once; `speed` only paces what is shown.
 */
export class Pen<ImageName extends string = string> extends Shape {
  /** From 0 (a second for each line) to 1 (no wait). */
  get speed(): number {
    return this.ref.stage.data.trail.speed[this.ref.live('speed')];
  }

  set speed(value: number) {
    this.ref.stage.data.trail.speed[this.ref.live('speed')] = check.between(
      'speed',
      'the speed',
      value,
      0,
      1,
    );
  }

  /** Whether part of the trail has yet to appear. */
  get drawing(): boolean {
    const { trail, trails } = this.ref.stage.data;
    return trail.shown[this.ref.live('drawing')] * STEP_SIZE < trails.length[this.id];
  }

  /** Whether the cursor is shown. */
  get penVisible(): boolean {
    return this.ref.stage.data.trail.penVisible[this.ref.live('penVisible')] !== 0;
  }

  /** The image centred on the tip, or `null` for a pencil. */
  get cursor(): string | null {
    const { images, trail } = this.ref.stage.data;
    return images[trail.cursor[this.ref.live('cursor')] - 1]?.name ?? null;
  }

  set cursor(name: ImageName | null) {
    this.ref.stage.data.trail.cursor[this.ref.live('cursor')] =
      name === null ? 0 : this.ref.stage.imageIndex('cursor', name) + 1;
  }

  /** Shows the cursor. */
  showPen(): this {
    return this.set(Trail, { penVisible: true });
  }

  /** Hides the cursor. */
  hidePen(): this {
    return this.set(Trail, { penVisible: false });
  }

  /** Draws a line from the tip, in the pen's own coordinates, and moves the tip to its end. */
  drawLine(dx: number, dy: number): this {
    const reach = { x: check.finite('drawLine', 'dx', dx), y: check.finite('drawLine', 'dy', dy) };
    this.step('drawLine', STEP_LINE, dx, dy);
    transformed(this.ref.stage.data, this.id, reach);
    return super.place(this.x + reach.x, this.y + reach.y);
  }

  /** Draws a line of `length` in the direction `angle`. */
  drawPolarLine(length: number, angle: number): this {
    check.finite('drawPolarLine', 'the length', length);
    return this.drawLine(
      length * cosDeg(check.finite('drawPolarLine', 'the angle', angle)),
      -length * sinDeg(angle),
    );
  }

  /** Begins the outline of a region. */
  startFilledRegion(): this {
    return this.mark(
      'startFilledRegion',
      STEP_REGION,
      'a region is already open. Call endFilledRegion first.',
    );
  }

  /** Fills the region outlined since `startFilledRegion` with `fill`, or without one, with `stroke`. */
  endFilledRegion(): this {
    return this.mark('endFilledRegion', STEP_FILL, 'no region is open. Call startFilledRegion first.');
  }

  /** Erases the trail, and leaves the tip where it is. */
  erasePath(): this {
    beginTrail(this.ref.stage, this.ref.live('erasePath'));
    return this;
  }

  /** @internal */
  protected override place(x: number, y: number): this {
    const reach = { x: x - this.x, y: y - this.y };
    untransform(this.ref.stage.data, this.id, reach);
    this.step('move', STEP_MOVE, reach.x, reach.y);
    return super.place(x, y);
  }

  private mark(call: string, op: number, problem: string): this {
    const { inRegion } = this.ref.stage.data.trail;
    if (inRegion[this.ref.live(call)] === (op === STEP_REGION ? 1 : 0)) fail('invalid-state', call, problem);
    this.step(call, op, 0, 0);
    inRegion[this.id] ^= 1;
    return this;
  }

  private step(call: string, op: number, dx: number, dy: number): void {
    const { data } = this.ref.stage;
    const { trails, trail, shape, style } = data;
    const id = this.ref.live(call);
    const last = trails.start[id] + trails.length[id] - STEP_SIZE;
    // Of several moves in a row that all show at once, only the last matters, so a pen that follows the pointer stays small.
    const merge =
      op === STEP_MOVE &&
      trails.data[last] === STEP_MOVE &&
      trail.speed[id] === 1 &&
      trail.inRegion[id] === 0;
    if (!merge) check.limit(call, 'steps in a trail', trails.length[id] / STEP_SIZE + 1, MAX_PEN_STEPS);
    const at = merge ? last : trails.extend(id, STEP_SIZE);
    const stroke = style.stroked[id] ? style.stroke[id] : 0;
    trails.data.set(
      [
        op,
        (shape.pivotX[id] += dx),
        (shape.pivotY[id] += dy),
        stroke,
        style.lineWidth[id],
        style.filled[id] ? style.fill[id] : stroke,
      ],
      at,
    );
    revealSteps(data, id);
  }
}

export const penRecipe = recipe<PenOptions>(
  PEN,
  ['speed', 'cursor'],
  (stage, call, { speed = 1, cursor = null }) => {
    check.between(call, 'speed', speed, 0, 1);
    const image = cursor === null ? 0 : stage.imageIndex(call, cursor) + 1;
    return (id) => {
      stage.world.add(id, Trail, { speed, cursor: image });
      beginTrail(stage, id);
    };
  },
);
