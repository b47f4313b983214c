import { Border, CIRCLE, OVAL, RECT } from '../components/shape.js';
import * as check from '../errors/check.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';
import type { Stage } from './stage.js';

/** The options of a shape that fills a frame. */
export interface FrameOptions extends ShapeOptions {
  width: number;
  height: number;
}

/** The options of `add.rect`. */
export interface RectOptions extends FrameOptions {
  /** The radius of the corners. */
  corner?: number;
  bevel?: 'raised' | 'sunken' | null;
}

/** The options of `add.circle`. */
export interface CircleOptions extends ShapeOptions {
  radius: number;
}

const BEVELS = ['raised', 'sunken', null] as const;

/** A shape that fills a frame, whose top left corner is its anchor unless that is moved. */
export class Framed extends Shape {
  /** The width of the frame. */
  override get width(): number {
    return super.width;
  }

  override set width(value: number) {
    this.resize(check.nonNegative('width', 'the width', value), this.height);
  }

  /** The height of the frame. */
  override get height(): number {
    return super.height;
  }

  override set height(value: number) {
    this.resize(this.width, check.nonNegative('height', 'the height', value));
  }

  private resize(width: number, height: number): void {
    this.ref.stage.setFrame(this.id, 0, 0, width, height);
  }
}

/** A rectangle, which may be rounded, raised or sunken. */
export class Rect extends Framed {
  /** The radius of the corners. */
  get corner(): number {
    this.ref.live('corner');
    return this.has(Border) ? this.get(Border).corner : 0;
  }

  set corner(value: number) {
    this.with(Border, { corner: check.nonNegative('corner', 'the radius', value) });
  }

  /** Whether it looks raised or sunken. */
  get bevel(): 'raised' | 'sunken' | null {
    this.ref.live('bevel');
    return BEVELS.find((bevel) => this.has(Border) && bevel === this.get(Border).bevel) ?? null;
  }

  set bevel(value: 'raised' | 'sunken' | null) {
    this.with(Border, { bevel: check.oneOf('bevel', 'the bevel', value, BEVELS) ?? 'none' });
  }
}

/** The ellipse in a frame. */
export class Oval extends Framed {}

/** A circle, whose centre is its anchor unless that is moved. */
export class Circle extends Shape {
  /** Its radius before scale. */
  get radius(): number {
    return this.ref.stage.data.shape.width[this.ref.live('radius')] / 2;
  }

  set radius(value: number) {
    setRadius(this.ref.stage, this.ref.live('radius'), check.nonNegative('radius', 'the radius', value));
  }

  /** Its diameter. Setting it sets the height too. */
  override get width(): number {
    return super.width;
  }

  override set width(value: number) {
    this.radius = check.nonNegative('width', 'the width', value) / 2;
  }

  /** Its diameter. Setting it sets the width too. */
  override get height(): number {
    return super.height;
  }

  override set height(value: number) {
    this.radius = check.nonNegative('height', 'the height', value) / 2;
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { x: this.x, y: this.y, radius: this.radius };
  }
}

function setRadius(stage: Stage, id: number, radius: number): void {
  stage.setFrame(id, -radius, -radius, radius * 2, radius * 2);
}

export function prepareFrame(
  stage: Stage,
  call: string,
  { width, height }: FrameOptions,
): (id: number) => void {
  check.nonNegative(call, 'width', width);
  check.nonNegative(call, 'height', height);
  return (id) => stage.setFrame(id, 0, 0, width, height);
}

export const rectRecipe = recipe<RectOptions>(
  RECT,
  ['width', 'height', 'corner', 'bevel'],
  (stage, call, options) => {
    const frame = prepareFrame(stage, call, options);
    const corner = check.nonNegative(call, 'corner', options.corner ?? 0);
    const bevel = check.oneOf(call, 'bevel', options.bevel ?? null, BEVELS);
    if (corner === 0 && bevel === null) return frame;
    return (id) => {
      frame(id);
      stage.world.add(id, Border, { corner, bevel: bevel ?? 'none' });
    };
  },
);

export const ovalRecipe = recipe<FrameOptions>(OVAL, ['width', 'height'], prepareFrame);

export const circleRecipe = recipe<CircleOptions>(CIRCLE, ['radius'], (stage, call, { radius }) => {
  check.nonNegative(call, 'radius', radius);
  return (id) => setRadius(stage, id, radius);
});
