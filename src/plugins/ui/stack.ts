import { EscapementError } from 'escapement';
import type { Rect, Shape } from 'escapement';
import { BOOLEAN, checkOptions, must, NON_NEGATIVE, oneOf } from '../rules.js';
import type { Rule } from '../rules.js';
import { fit, Widget, WIDGET_RULES, WidgetData } from './widget.js';
import type { Kit, WidgetOptions } from './widget.js';

/** The options of `row` and `column`. Without a `width` or a `height`, it fits what it holds. */
export interface StackOptions extends WidgetOptions {
  /** Widgets, or any shapes. */
  children?: readonly (Widget | Shape)[];
  gap?: number;
  /** Where its children lie across it. A column's default, `'stretch'`, widens those that have no `width` of their own. */
  align?: 'start' | 'center' | 'end' | 'stretch';
  /** Puts a plate behind it, which blocks the pointer. */
  panel?: boolean;
  /** Dims the rest of the stage, and blocks the pointer there too. */
  backdrop?: boolean;
}

const SHARES = { start: 0, center: 0.5, end: 1, stretch: 0.5 };
const LIST: Rule = ['a list', Array.isArray];
const RULES = {
  ...WIDGET_RULES,
  children: LIST,
  gap: NON_NEGATIVE,
  align: oneOf(Object.keys(SHARES)),
  panel: BOOLEAN,
  backdrop: BOOLEAN,
};

function shapesOf(call: string, { game }: Kit, children: readonly (Widget | Shape)[]): Shape[] {
  return Array.from(children, (child, i) => {
    const shape = child instanceof Widget ? child.shape : child;
    if (shape?.alive === false)
      throw new EscapementError(
        'dead-handle',
        `${call}: child ${i} has been removed. Check \`alive\` before you use a kept widget.`,
      );
    const isOurs = (): boolean =>
      game.world.isAlive(shape?.id) && game.entity(shape.id) === shape && 'bounds' in shape;
    return must(call, `child ${i}`, shape, ['a widget or a shape of this game', isOurs]);
  });
}

/** A row or a column. It closes up when a child is removed, hidden or resized. */
export class Stack extends Widget {
  readonly #plate: Rect | undefined;
  readonly #layout: { across: boolean; gap: number; padding: number; align: keyof typeof SHARES };

  /** @internal */
  constructor(kit: Kit, options: StackOptions, across: boolean) {
    const { theme, game } = kit;
    const call = across ? 'ui.row' : 'ui.column';
    const {
      children = [],
      gap = theme.gap,
      align = 'stretch',
      panel,
      backdrop,
    } = checkOptions(call, options, RULES);
    const shapes = shapesOf(call, kit, children);
    super(kit, options, {});
    const [width, height] = [game.width * 2, game.height * 2];
    if (backdrop)
      this.addRect(
        {
          x: -width,
          y: -height,
          width: width * 2,
          height: height * 2,
          corner: 0,
          fill: theme.backdrop,
          blocksPointer: true,
        },
        this.shape,
      ).sendToBack();
    if (panel)
      this.#plate = this.addRect({
        fill: theme.panel,
        stroke: theme.border,
        lineWidth: 2,
        corner: theme.corner * 1.8,
        blocksPointer: true,
      });
    this.#layout = { across, gap, align, padding: panel ? theme.gap * 2 : 0 };
    this.body.add(...shapes);
  }

  /** Takes in more widgets or shapes, at its end. */
  add(...children: (Widget | Shape)[]): this {
    const shapes = shapesOf('stack.add', this.kit, children);
    // One that is being removed may have lost its body, and takes these along all the same.
    (this.body.alive ? this.body : this.shape).add(...shapes);
    this.refresh();
    return this;
  }

  /** @internal One that lies in another is laid out with that. Its `value` is its signature as of the last time. */
  override tick(): void {
    if (isStacked(this) || !this.visible || this.signature() === this.data.value) return;
    this.refresh();
    this.shape.set(WidgetData, { value: this.signature() });
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    const { across, gap, padding } = this.#layout;
    let [along, beside] = [-gap, 0];
    for (const { widget, shape } of this.items) {
      if (widget instanceof Stack) widget.refresh();
      const { width, height } = widget?.data ?? shape.bounds;
      along += gap + (across ? width : height);
      beside = Math.max(beside, across ? height : width);
    }
    const [width, height] = across ? [Math.max(along, 0), beside] : [beside, Math.max(along, 0)];
    return { width: width + padding * 2, height: height + padding * 2 };
  }

  /** @internal Spare room in a row goes to its children; failing that, it lies on both sides of them. */
  protected paint(width: number, height: number): void {
    const { across, gap, padding, align } = this.#layout;
    const { items } = this;
    const [length, breadth] = (across ? [width, height] : [height, width]).map((size) => size - padding * 2);
    const sizes = items.map(({ widget, shape }) => widget?.data ?? shape.bounds);
    const loose = new Set(
      items.filter(({ widget }) => align === 'stretch' && widget && widget.options.width === undefined),
    );
    const spare = length - sizes.reduce((sum, size) => sum + gap + (across ? size.width : size.height), -gap);
    const extra = across && loose.size > 0 ? Math.max(spare, 0) / loose.size : 0;
    let at = padding + (spare - extra * loose.size) / 2;
    if (this.#plate) fit(this.#plate, 0, 0, width, height);
    items.forEach((item, i) => {
      const { widget, shape } = item;
      widget?.change({
        stretch: loose.has(item) ? Math.max(across ? sizes[i].width + extra : breadth, 0) : 0,
      });
      const size = widget ?? sizes[i];
      const offset = padding + (breadth - (across ? size.height : size.width)) * SHARES[align];
      const [u, v] = widget?.anchor ?? [0, 0];
      const [left, top] = across ? [at, offset] : [offset, at];
      const x = left + (widget ? u * size.width : shape.x - shape.left);
      const y = top + (widget ? v * size.height : shape.y - shape.top);
      if (Math.abs(x - shape.x) + Math.abs(y - shape.y) > 1e-9) shape.teleport(x, y);
      at += gap + (across ? size.width : size.height);
    });
  }

  /** Changes with anything that its layout depends on, and is much cheaper to find. */
  private signature(): number {
    const columns = this.kit.game.world.columns(WidgetData);
    let sum = 0;
    const mix = (value: number): number =>
      (sum = Math.imul(sum ^ (sum >>> 15) ^ (value * 64), 0x2c1b3c6d) + 1);
    for (const shape of this.body.children) {
      if (!shape.visible || shape === this.#plate) continue;
      const widget = this.kit.widgetOf(shape);
      const bounds = widget ? undefined : shape.bounds;
      mix(shape.id);
      mix(bounds?.width ?? columns.width[shape.id]);
      mix(bounds?.height ?? columns.height[shape.id]);
      if (widget instanceof Stack) mix(widget.signature() / 64);
    }
    return sum;
  }

  /** @internal */
  get items(): { shape: Shape; widget: Widget | undefined }[] {
    return this.body.children
      .filter((shape) => shape.visible && shape !== this.#plate)
      .map((shape) => ({ shape, widget: this.kit.widgetOf(shape) }));
  }
}

function isStacked({ shape, kit }: Widget): boolean {
  const outer = shape.parent?.parent;
  return Boolean(outer && kit.widgetOf(outer) instanceof Stack);
}

/** The widgets as a reader meets them: oldest first, but within a row or a column, in its order. */
export function inReadingOrder(widgets: readonly Widget[]): Widget[] {
  const unfold = (widget: Widget): Widget[] =>
    widget instanceof Stack
      ? widget.items.flatMap((item) => (item.widget ? unfold(item.widget) : []))
      : [widget];
  return widgets.filter((widget) => !isStacked(widget)).flatMap(unfold);
}
