import { EscapementError } from 'escapement';
import type { Group, Rect, Shape } from 'escapement';
import { BOOLEAN, checkOptions, must, oneOf } from '../rules.js';
import type { Rule } from '../rules.js';
import { SHARES, StackLayout } from './stack-layout.js';
import type { StackStyle } from './stack-layout.js';
import { SPACING } from './theme.js';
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

/** The engine allows 64 levels of groups, and a stack is two. */
const MAX_CHILD_LEVELS = 62;
const LIST: Rule = ['a list', Array.isArray];
const RULES = {
  ...WIDGET_RULES,
  children: LIST,
  gap: SPACING,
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

const levelsIn = (shape: Shape): number =>
  (shape.type === 'group' ? (shape as Group).children : []).reduce(
    (most, child) => Math.max(most, levelsIn(child) + 1),
    0,
  );

/** A row or a column. It closes up when a child is removed, hidden or resized. */
export class Stack extends Widget {
  readonly #plate: Rect | undefined;
  readonly #style: StackStyle;
  #cache: { layout: StackLayout; changes: ReturnType<Group['watchChildren']> } | undefined;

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
    if (shapes.some((shape) => levelsIn(shape) > MAX_CHILD_LEVELS))
      throw new EscapementError(
        'limit',
        `${call}: a child has more than ${MAX_CHILD_LEVELS} levels of groups. Nest fewer rows, columns and groups.`,
      );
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
    const overflowsAtEnd = kit.rules.stacksOverflowAtEnd;
    this.#style = { across, gap, align, padding: panel ? theme.gap * 2 : 0, overflowsAtEnd };
    this.body.add(...shapes);
  }

  /** Takes in more widgets or shapes, at its end. */
  add(...children: (Widget | Shape)[]): this {
    const shapes = shapesOf('stack.add', this.kit, children);
    // One that is being removed may have lost its body, and takes these along all the same.
    (this.body.alive ? this.body : this.shape).add(...shapes);
    if (!this.#cache?.layout.append(shapes)) this.#cache = undefined;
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
  get hasBackdrop(): boolean {
    return (this.options as StackOptions).backdrop ?? false;
  }

  /** @internal */
  protected override measure(): { width: number; height: number } {
    return this.updateLayout().measure((widget) => widget instanceof Stack && widget.refresh());
  }

  /** @internal */
  protected paint(width: number, height: number): void {
    if (this.#plate) fit(this.#plate, 0, 0, width, height);
    this.#cache?.layout.place(width, height);
    // The layout knows what it has changed itself.
    this.#cache?.changes();
  }

  /** The layout, told of all that has changed since it was last used; or a fresh one, if that is not known. */
  private updateLayout(): StackLayout {
    const cache = this.#cache;
    const changed = cache?.changes();
    if (cache && changed && [...changed].every((id) => id === this.#plate?.id || cache.layout.outdate(id)))
      return cache.layout;
    const layout = new StackLayout(this.#style, (shape) => this.kit.widgetOf(shape));
    layout.append(this.body.children.filter((shape) => shape !== this.#plate));
    this.#cache = { layout, changes: this.body.watchChildren() };
    return layout;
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
