import { BY_COLOR, BY_GRADIENT } from '../components/paint.js';
import { FADED, RECOLORED } from '../components/shape-changes.js';
import { refuseForeignHandle } from '../ecs/copies.js';
import { Entity } from '../ecs/entity.js';
import type { Ref } from '../ecs/ref.js';
import * as check from '../errors/check.js';
import type { Color } from '../math/color.js';
import { formatColor } from '../math/format-color.js';
import type { Stage } from './stage.js';

/** What shapes and mesh elements have in common: paint, a name, and geometry that can overlap. */
export abstract class Drawable extends Entity {
  /** @internal */
  declare readonly ref: Ref<Stage>;

  /** Which kind it is. */
  abstract get type(): string;

  /** A name for messages and the devtools. */
  get name(): string | null {
    return this.ref.stage.data.names.get(this.ref.live('name')) ?? null;
  }

  set name(value: string | null) {
    this.ref.stage.data.names.set(
      this.ref.live('name'),
      value === null ? undefined : check.string('name', 'the name', value),
    );
  }

  /** The colour of the inside, or `null` for none. */
  get fill(): string | null {
    const { filled, fill } = this.ref.stage.data.style;
    return filled[this.ref.live('fill')] & BY_COLOR ? formatColor(fill[this.id]) : null;
  }

  set fill(color: Color | null) {
    const { filled, fill } = this.ref.stage.data.style;
    this.paint('fill', fill, filled, color);
  }

  /** The colour of the outline, or `null` for none. */
  get stroke(): string | null {
    const { stroked, stroke } = this.ref.stage.data.style;
    return stroked[this.ref.live('stroke')] ? formatColor(stroke[this.id]) : null;
  }

  set stroke(color: Color | null) {
    const { stroked, stroke } = this.ref.stage.data.style;
    this.paint('stroke', stroke, stroked, color);
  }

  /** The width of the outline, which is centred on the edge and scales with the shape. */
  get lineWidth(): number {
    return this.ref.stage.data.style.lineWidth[this.ref.live('lineWidth')];
  }

  set lineWidth(value: number) {
    this.ref.stage.data.style.lineWidth[this.ref.live('lineWidth')] = check.nonNegative(
      'lineWidth',
      'the width',
      value,
    );
    this.ref.stage.data.styles.changed(this.id);
  }

  /** From 0 (clear) to 1. A group's multiplies its children's. */
  get opacity(): number {
    return this.ref.stage.data.style.opacity[this.ref.live('opacity')];
  }

  set opacity(value: number) {
    this.ref.stage.data.style.opacity[this.ref.live('opacity')] = check.between(
      'opacity',
      'the opacity',
      value,
      0,
      1,
    );
    this.ref.stage.data.repaint(this.id, FADED);
  }

  /** Whether it is drawn and picked. A hidden shape still has bounds, and still collides. */
  get visible(): boolean {
    return this.ref.stage.data.style.visible[this.ref.live('visible')] !== 0;
  }

  set visible(value: boolean) {
    this.ref.stage.data.style.visible[this.ref.live('visible')] = check.boolean('visible', 'the value', value)
      ? 1
      : 0;
    this.ref.stage.data.repaint(this.id, FADED);
  }

  /** Whether the two overlap or touch now. Neither needs a `Collider`. */
  overlaps(other: Drawable): boolean {
    return this.ref.stage.bodyQueries.overlaps(
      this.sized('overlaps'),
      this.ref.stage.labels.read(
        idIn(this.ref.stage, 'overlaps', other, Drawable, 'a shape or mesh element'),
      ),
    );
  }

  /** A description for people, such as `rect "paddle" #3 (x 10, y 20, width 80, height 12)`. */
  override toString(): string {
    if (!this.alive) return super.toString();
    const name = this.name === null ? '' : ` ${JSON.stringify(this.name)}`;
    const details = Object.entries(this.details()).map(
      ([key, value]) =>
        `${key} ${typeof value === 'number' ? Number(value.toFixed(3)) : JSON.stringify(value)}`,
    );
    return `${this.type}${name} #${this.id} (${details.join(', ')})`;
  }

  /** @internal */
  protected abstract details(): Record<string, number | string>;

  /** @internal Its id, for a call whose answer depends on its size. */
  protected sized(call: string): number {
    return this.ref.stage.labels.read(this.ref.live(call));
  }

  private paint(call: string, colors: Uint32Array, flags: Uint8Array, color: Color | null): void {
    const { stage } = this.ref;
    const id = this.ref.live(call);
    colors[id] = color === null ? 0 : stage.parseColor(call, color);
    const before = flags[id];
    flags[id] = (before & BY_GRADIENT) | (color === null ? 0 : BY_COLOR);
    if (flags[id] === before) stage.data.repaint(id, RECOLORED);
    else stage.data.styles.changed(id);
  }
}

/** The id of an argument that must be a live handle of a given class, from this game. */
export function idIn(
  stage: Stage,
  call: string,
  value: unknown,
  Class: abstract new (...args: never[]) => Entity,
  what: string,
): number {
  if (value instanceof Class && value.ref.stage === stage) return value.ref.live(call);
  refuseForeignHandle(call, value);
  return check.expected(call, 'the argument', `${what} of this game`, value);
}
