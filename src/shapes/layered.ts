import { CURSORS, Order, Parallax, PointerTarget } from '../components/layering.js';
import type { Component, Fields, Values } from '../ecs/component.js';
import * as check from '../errors/check.js';
import type { Point } from '../math/types.js';
import { Drawable } from './drawable.js';
import type { Stage } from './stage.js';

/** The look of the mouse, by its name in CSS. */
export type Cursor = (typeof CURSORS)[number];

/** The options that say how a shape lies among the others. */
export interface LayerOptions {
  /** A sibling with a higher one is in front. Default: 0. */
  zIndex?: number;
  /** How much of the camera's motion it is seen to make: 0 for none, 1 for all. */
  parallax?: number | Readonly<Point>;
  /** Keeps the pointer from the shapes behind it, as a listener would. */
  blocksPointer?: boolean;
  /** The mouse's look over it. Any but `'auto'` also blocks the pointer. */
  hoverCursor?: Cursor;
}

export const LAYER_OPTIONS = ['zIndex', 'parallax', 'blocksPointer', 'hoverCursor'] as const;

function toParallax(call: string, value: number | Readonly<Point>): Point {
  const { x, y } = typeof value === 'object' && value !== null ? value : { x: value, y: value };
  if (!Number.isFinite(x) || !Number.isFinite(y))
    check.expected(call, 'parallax', 'a finite number, or two as { x, y }', value);
  return { x, y };
}

/** Checks the options. Returns what gives them to a new shape, or nothing if there are none. */
export function prepareLayering(
  stage: Stage,
  call: string,
  options: LayerOptions,
): ((id: number) => void) | undefined {
  const { zIndex, parallax, blocksPointer: blocks, hoverCursor: cursor } = options;
  if (zIndex === undefined && parallax === undefined && blocks === undefined && cursor === undefined)
    return undefined;
  if (zIndex !== undefined) check.finite(call, 'zIndex', zIndex);
  if (blocks !== undefined) check.boolean(call, 'blocksPointer', blocks);
  if (cursor !== undefined) check.oneOf(call, 'hoverCursor', cursor, CURSORS);
  const factor = parallax === undefined ? undefined : toParallax(call, parallax);
  return (id) => {
    if (zIndex) stage.world.add(id, Order, { zIndex });
    if (factor) stage.world.add(id, Parallax, factor);
    if (blocks || cursor) stage.world.add(id, PointerTarget, { blocks, cursor });
  };
}

/** How a shape lies among the others, for the eye and for the pointer. */
export abstract class Layered extends Drawable {
  /** A sibling with a higher one is drawn, and picked, in front. Among equals, the order of `sendToFront` and the like holds. */
  get zIndex(): number {
    return this.ref.stage.data.orders.columns.zIndex[this.ref.live('zIndex')];
  }

  set zIndex(value: number) {
    if (check.finite('zIndex', 'the value', value) !== this.zIndex)
      this.put('zIndex', Order, { zIndex: value });
  }

  /** How much of the camera's motion it is seen to make: 0 for none, 1 for all. A group's multiplies its children's. */
  get parallax(): Readonly<Point> {
    const { parallaxes } = this.ref.stage.data;
    return Object.freeze(
      parallaxes.has(this.ref.live('parallax')) ? parallaxes.read(this.id) : { x: 1, y: 1 },
    );
  }

  set parallax(value: number | Readonly<Point>) {
    this.put('parallax', Parallax, toParallax('parallax', value));
  }

  /** Whether it keeps the pointer from the shapes behind it, as a listener would. */
  get blocksPointer(): boolean {
    const { pointerTargets } = this.ref.stage.data;
    return pointerTargets.has(this.ref.live('blocksPointer')) && pointerTargets.read(this.id).blocks;
  }

  set blocksPointer(value: boolean) {
    this.put('blocksPointer', PointerTarget, { blocks: check.boolean('blocksPointer', 'the value', value) });
  }

  /** The mouse's look over it, and while it is held. Any but `'auto'` also blocks the pointer. */
  get hoverCursor(): Cursor {
    const { pointerTargets } = this.ref.stage.data;
    return pointerTargets.has(this.ref.live('hoverCursor')) ? pointerTargets.read(this.id).cursor : 'auto';
  }

  set hoverCursor(value: Cursor) {
    this.put('hoverCursor', PointerTarget, {
      cursor: check.oneOf('hoverCursor', 'the cursor', value, CURSORS),
    });
  }

  /** Moves it one place towards the front among its siblings of the same `zIndex`. */
  sendForward(): this {
    this.ref.stage.tree.forward(this.reordered('sendForward'));
    return this;
  }

  /** Moves it one place towards the back. */
  sendBackward(): this {
    this.ref.stage.tree.backward(this.reordered('sendBackward'));
    return this;
  }

  /** Moves it in front of all its siblings of the same `zIndex`. */
  sendToFront(): this {
    this.ref.stage.tree.toFront(this.reordered('sendToFront'));
    return this;
  }

  /** Moves it behind them all. */
  sendToBack(): this {
    this.ref.stage.tree.toBack(this.reordered('sendToBack'));
    return this;
  }

  /** @internal Sets fields of a component that only the shapes that need it have. */
  protected put<F extends Fields>(call: string, component: Component<F>, values: Partial<Values<F>>): void {
    this.ref.stage.world.put(call, this.ref.live(call), component, values);
  }

  private reordered(call: string): number {
    return this.ref.stage.noteRegrouped(this.ref.live(call));
  }
}
