import { defineComponent, EscapementError } from 'escapement';
import type {
  Bounds,
  Game,
  Group,
  Label,
  LabelOptions,
  PluginHost,
  Rect,
  RectOptions,
  Shape,
  Values,
} from 'escapement';
import { BOOLEAN, FINITE, must, oneOf, TEXT } from '../rules.js';
import type { Rules } from '../rules.js';
import { fontOf, LENGTH } from './theme.js';
import type { Theme } from './theme.js';

/** What all widgets have. `width` is their own, and `stretch` any that a column gives them in its place. */
export const WidgetData = defineComponent('Widget', {
  width: 'f64',
  height: 'f64',
  stretch: 'f64',
  text: 'string',
  value: 'f64',
  enabled: { type: 'bool', default: true },
  hovered: 'bool',
  pressed: 'bool',
});
export type WidgetValues = Values<(typeof WidgetData)['fields']>;

const ANCHORS = [
  'top-left',
  'top',
  'top-right',
  'left',
  'center',
  'right',
  'bottom-left',
  'bottom',
  'bottom-right',
] as const;

/** The options of every widget. */
export interface WidgetOptions {
  /** Where its anchor is. Left out, that is the same point of the stage, inside a margin. */
  x?: number;
  y?: number;
  /** The point of it that `x` and `y` locate. Default: `'top-left'`. */
  anchor?: (typeof ANCHORS)[number];
  width?: number;
  height?: number;
  /** What a screen reader calls it, where its text does not say. */
  label?: string;
  visible?: boolean;
  /** Default: `true`, so that it ignores the camera. */
  fixed?: boolean;
  zIndex?: number;
}

export const WIDGET_RULES: Rules<WidgetOptions> = {
  ...{ x: FINITE, y: FINITE, anchor: oneOf(ANCHORS), width: LENGTH, height: LENGTH },
  ...{ label: TEXT, visible: BOOLEAN, fixed: BOOLEAN, zIndex: FINITE },
};

/** What a screen reader is told: a role, the text, and other attributes without their `aria-`. */
export interface Description {
  readonly role: string;
  readonly text?: string;
  readonly aria?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The rows of a list that are in view, and how many it has in all. */
  readonly options?: readonly { readonly index: number; readonly text: string; readonly selected: boolean }[];
  readonly count?: number;
}

/** What a widget needs of the plugin. */
export interface Kit {
  readonly game: Game;
  readonly theme: Theme;
  /** @internal */
  readonly rules: PluginHost['rules'];
  readonly focus: {
    readonly current: Widget | null;
    readonly shown: boolean;
    set(widget: Widget | null, device?: 'pointer'): void;
    request(widget: Widget): void;
    release(widget: Widget): void;
  };
  widgetOf(shape: Shape): Widget | undefined;
  /** Holds a value that never changes, and is too large for a component, for as long as the widget lives. */
  hold(widget: Widget, value: unknown): void;
  heldBy(widget: Widget): unknown;
  onRefresh(): void;
}

/** No widget has more, but for a list's rows. */
export const SHAPES = 10;

/** A part of an interface. It is made of ordinary shapes, and holds no data itself, so it may be kept anywhere. */
export abstract class Widget {
  /** The group that it is. Tween, fade or keep it, or add it to another. */
  readonly shape: Group;
  readonly #kit: Kit;
  readonly #options: Readonly<WidgetOptions>;
  /** Holds its parts, with (0, 0) at its top left. */
  readonly #body: Group;
  /** The shapes that it draws itself with. */
  readonly #parts: Shape[] = [];

  /** @internal */
  constructor(kit: Kit, options: WidgetOptions, values: Partial<WidgetValues>, shapes = SHAPES) {
    const { game, theme } = (this.#kit = kit);
    const { count, capacity } = game.world;
    if (count + shapes > capacity) {
      const problem = `a widget's shapes would not fit beside ${count} entities in a capacity of ${capacity}`;
      throw new EscapementError(
        'capacity',
        `ui: ${problem}. Remove some, or pass a larger \`capacity\` option.`,
      );
    }
    const { x, y, visible, zIndex, fixed = true } = (this.#options = { ...options });
    const [u, v] = this.anchor;
    const along = (size: number, share: number): number => size * share + theme.gap * 2 * (1 - share * 2);
    this.shape = game.add.group({
      x: x ?? along(game.width, u),
      y: y ?? along(game.height, v),
      visible,
      zIndex,
      fixed,
    });
    this.shape.add((this.#body = game.add.group()));
    this.shape.with(WidgetData, {
      ...values,
      width: options.width ?? values.width,
      height: options.height ?? values.height,
    });
  }

  /** Whether it exists. It goes with its scene. */
  get alive(): boolean {
    return this.shape.alive;
  }

  /** The x of its anchor. */
  get x(): number {
    return this.shape.x;
  }

  set x(value: number) {
    if (this.alive) this.shape.x = value;
  }

  /** The y of its anchor. */
  get y(): number {
    return this.shape.y;
  }

  set y(value: number) {
    if (this.alive) this.shape.y = value;
  }

  /** Its width. */
  get width(): number {
    const { stretch, width } = this.data;
    return stretch || width;
  }

  /** Its height. */
  get height(): number {
    return this.data.height;
  }

  /** A hidden widget takes no room in a row or a column, and no focus. */
  get visible(): boolean {
    return this.shape.visible;
  }

  set visible(value: boolean) {
    this.shape.visible = value;
    this.#kit.onRefresh();
  }

  /** What it says. */
  get text(): string {
    return this.data.text;
  }

  set text(value: string | number) {
    this.change({ text: String(must('widget.text', 'the text', value, TEXT)) });
  }

  /** Removes it, with all that it holds. */
  remove(): void {
    this.shape.remove();
  }

  /** @internal */
  get kit(): Kit {
    return this.#kit;
  }

  /** @internal */
  get options(): Readonly<WidgetOptions> {
    return this.#options;
  }

  /** @internal */
  get body(): Group {
    return this.#body;
  }

  /** @internal */
  get data(): Readonly<WidgetValues> {
    return this.shape.get(WidgetData);
  }

  /** @internal A listener may meet it while it is being removed, when it is alive but some of its parts are not. */
  get intact(): boolean {
    return this.#body.alive && this.#parts.every(({ alive }) => alive);
  }

  /** @internal As fractions of its size. */
  get anchor(): [number, number] {
    const index = ANCHORS.indexOf(this.#options.anchor ?? 'top-left');
    return [(index % 3) / 2, Math.floor(index / 3) / 2];
  }

  /** @internal Where it is on the stage, leaving out any turn; or nothing if it is hidden. */
  get box(): Bounds | undefined {
    if (!this.#body.alive) return undefined;
    let { width, height } = this;
    let [x, y] = [0, 0];
    for (let group: Group | null = this.#body; group; group = group.parent) {
      if (!group.visible) return undefined;
      [x, y] = [group.x + x * group.scaleX, group.y + y * group.scaleY];
      [width, height] = [width * group.scaleX, height * group.scaleY];
    }
    const { camera } = this.#kit.game;
    return this.shape.fixed
      ? { x, y, width, height }
      : { ...camera.toStage(x, y), width: width * camera.zoom, height: height * camera.zoom };
  }

  /** @internal Sets some of its data, and shows the result. */
  change(values: Partial<WidgetValues>): void {
    const { data } = this;
    if (Object.entries(values).every(([key, value]) => data[key as keyof WidgetValues] === value)) return;
    this.shape.set(WidgetData, values);
    this.refresh();
  }

  /** @internal */
  refresh(): void {
    if (this.intact) this.redraw();
  }

  /** @internal */
  protected redraw(size = this.measure?.()): void {
    if (size)
      this.shape.set(WidgetData, {
        width: this.#options.width ?? size.width,
        height: this.#options.height ?? size.height,
      });
    const { width, height } = this;
    const [u, v] = this.anchor;
    this.#body.teleport(0 - u * width, 0 - v * height);
    this.paint(width, height);
    this.#kit.onRefresh();
  }

  /** @internal Called in each tick in which it is not frozen. */
  tick?(): void;
  /** @internal */
  describe?(): Description;
  /** @internal The size that its content asks for. */
  protected measure?(): { width: number; height: number };
  /** @internal Brings its parts into line with its data. */
  protected abstract paint(width: number, height: number): void;

  /** @internal The share of a size that there is room for, up to 1. Parts shrink by it, and keep their proportions. */
  protected shrinkage(room: number, needed: number): number {
    return this.#kit.rules.widgetsFitText && room < needed ? Math.max(room, 0) / needed : 1;
  }

  /** @internal Gives a label its text and place, and shrinks it if it is larger than the room that it has. */
  protected write(label: Label, text: string, x: number, y: number, width: number, height = Infinity): void {
    const room = Math.max(width, 0);
    label.teleport(x, y).text = text;
    label.scaleX = label.scaleY = Math.min(
      label.width > room ? room / label.width : 1,
      this.shrinkage(height, label.height),
    );
  }

  /** @internal */
  protected addRect(options: Partial<RectOptions>, parent = this.#body): Rect {
    const { game, theme } = this.#kit;
    return this.addPart(game.add.rect({ width: 0, height: 0, corner: theme.corner, ...options }), parent);
  }

  /** @internal It is anchored at the middle of its left side, unless the options say otherwise. */
  protected addLabel(options: LabelOptions, parent = this.#body): Label {
    const { game, theme } = this.#kit;
    const label = game.add.label({ font: fontOf(theme), fill: theme.text, anchor: [0, 0.5], ...options });
    return this.addPart(label, parent);
  }

  /** @internal */
  protected addPart<S extends Shape>(part: S, parent = this.#body): S {
    parent.add(part);
    this.#parts.push(part);
    return part;
  }
}

export function fit(rect: Rect, x: number, y: number, width: number, height: number): void {
  Object.assign(rect.teleport(x, y), { width: Math.max(width, 0), height: Math.max(height, 0) });
}
