import { defineComponent, math } from 'escapement';
import type { Group, Label, Point, Rect } from 'escapement';
import { Control, CONTROL_RULES } from './control.js';
import type { ControlOptions, Device } from './control.js';
import { checkOptions, FUNCTION, must, whole } from '../rules.js';
import { ITEMS, MAX_ITEMS, toContent } from './list-content.js';
import type { Content, ListItem } from './list-content.js';
import { fontOf } from './theme.js';
import { fit, SHAPES } from './widget.js';
import type { Description, Kit } from './widget.js';

/** The options of `list`. */
export interface ListOptions extends ControlOptions {
  items?: readonly ListItem[];
  /** The index of the row that is marked. Default: −1, for none. */
  selected?: number;
  /** Called when the player moves the mark. */
  onChange?: (index: number) => void;
  /** Called when the player clicks a row, or presses Enter on it. */
  onSelect?: (index: number) => void;
}

/** `travel` is how far a press has dragged it. `sum` stands for the items in the game's hash. */
const Scroll = defineComponent('Scroll', { offset: 'f64', speed: 'f64', travel: 'f64', sum: 'i32' });

const RULES = {
  ...CONTROL_RULES,
  items: ITEMS,
  selected: whole(-1, MAX_ITEMS),
  onChange: FUNCTION,
  onSelect: FUNCTION,
};
/** A press that moves farther than this scrolls, and is no click. */
const SLOP = 8;
const INSET = 6;

/** Rows that scroll, by wheel, drag, keys or gamepad. Only those in view have shapes. */
export class List extends Control {
  readonly #parts: {
    plate: Rect;
    window: Group;
    mark: Rect;
    thumb: Rect;
    cells: { pane: Group; left: Label; right: Label }[];
  };
  readonly #options: Readonly<ListOptions>;

  /** @internal Its `value` is the index that is marked. */
  constructor(kit: Kit, options: ListOptions) {
    const { items = [], selected = -1 } = checkOptions('ui.list', options, RULES);
    const content = toContent('ui.list', items);
    const { theme, game } = kit;
    const { height = theme.size * 10 + INSET * 2 } = options;
    const count = Math.ceil(height / (theme.size * 2)) + 1;
    super(kit, options, { value: -1, width: theme.size * 13, height }, SHAPES + count * 3);
    const plate = this.addRect({ fill: theme.sunken });
    const window = game.add.group({ y: this.inset });
    const mark = this.addRect({ fill: theme.raised, corner: theme.corner * 0.6 }, window);
    const font = fontOf(theme, theme.size, 400);
    this.body.add(window);
    const cells = Array.from({ length: count }, () => {
      const pane = game.add.group();
      window.add(pane);
      return {
        pane,
        left: this.addLabel({ font }, pane),
        right: this.addLabel({ anchor: [1, 0.5], fill: theme.accent }, window),
      };
    });
    this.#options = { ...options };
    this.#parts = { plate, window, mark, cells, thumb: this.addRect({ fill: theme.border }) };
    this.shape.with(Scroll);
    this.fill(content);
    this.selected = Math.min(selected, items.length - 1);
  }

  /** Its rows, each as its one or two texts. Set it to change them. */
  get items(): readonly (readonly string[])[] {
    return this.content.rows;
  }

  set items(items: readonly ListItem[]) {
    this.fill(toContent('list.items', items, this.content));
  }

  /** The index of the row that is marked, or −1. Setting it scrolls there. */
  get selected(): number {
    return this.data.value;
  }

  set selected(index: number) {
    this.change({ value: must('list.selected', 'the index', index, whole(-1, this.items.length - 1)) });
    const { offset } = this.shape.get(Scroll);
    if (index >= 0)
      this.scrollTo(math.clamp(offset, (index + 1) * this.step - this.room, index * this.step), 0);
  }

  /** @internal A flick goes on, and dies away. */
  override tick(): void {
    const { input, dt } = this.kit.game;
    const { hovered, pressed, enabled } = this.data;
    const { offset, speed } = this.shape.get(Scroll);
    const turn = hovered && enabled ? input.wheel.y : 0;
    if (turn !== 0) this.scrollTo(offset + turn, 0);
    else if (speed !== 0)
      this.scrollTo(
        offset + (pressed ? 0 : speed * dt),
        Math.abs(speed) < 10 ? 0 : speed / (1 + dt * (pressed ? 20 : 4)),
      );
  }

  /** @internal */
  override activate(_: Device, index = this.selected): void {
    if (!(index >= 0 && index < this.items.length)) return;
    this.mark(index);
    if (this.alive) this.#options.onSelect?.(index);
  }

  /** @internal Past either end, the focus moves on. */
  override nudge(_: number, y: number): boolean {
    const index =
      this.selected < 0 && y > 0 ? Math.ceil(this.shape.get(Scroll).offset / this.step) : this.selected + y;
    const uses = y !== 0 && index >= 0 && index < this.items.length;
    if (uses) this.mark(index);
    return uses;
  }

  /** @internal */
  override describe(): Description {
    const first = Math.floor(this.shape.get(Scroll).offset / this.step);
    const options = this.items
      .slice(first, first + this.#parts.cells.length)
      .map((row, i) => ({ index: first + i, text: row.join(', '), selected: first + i === this.selected }));
    return { role: 'listbox', options, count: this.items.length };
  }

  /** @internal */
  protected override press(_: Point, dy: number, begins: boolean): void {
    const { offset, travel, speed } = this.shape.get(Scroll);
    // A press that stops a flick is no click either.
    this.shape.set(Scroll, {
      travel: begins ? (Math.abs(speed) > 100 ? SLOP + 1 : 0) : travel + Math.abs(dy),
    });
    this.scrollTo(offset - dy, travel > SLOP && !begins ? (speed - dy / this.kit.game.dt) / 2 : 0);
  }

  /** @internal */
  protected override click({ y }: Point): void {
    const { offset, travel } = this.shape.get(Scroll);
    if (travel <= SLOP)
      this.activate(
        'pointer',
        Math.floor((math.clamp(y - this.inset, 0, this.room - 1) + offset) / this.step),
      );
  }

  /** @internal A row keeps its shapes while it is in view, so that scrolling lays out only the text that is new. */
  protected paint(width: number, height: number): void {
    const { plate, window, mark, thumb, cells } = this.#parts;
    const { items, step, room, selected } = this;
    const { offset } = this.shape.get(Scroll);
    const { size } = this.kit.theme;
    const pad = size * 0.9 * this.shrinkage(width, size * 5);
    const scale = this.shrinkage(step, size * 1.3);
    const first = Math.floor(offset / step);
    fit(plate, 0, 0, width, height);
    window.clip = { x: 0, y: 0, width, height: room };
    for (let index = first; index < first + cells.length; index++) {
      const { pane, left, right } = cells[index % cells.length];
      const y = index * step - offset;
      [left.text, right.text] = [items[index]?.[0] ?? '', items[index]?.[1] ?? ''];
      left.scaleX = left.scaleY = right.scaleX = right.scaleY = scale;
      left.teleport(0, step / 2);
      right.teleport(width - pad, y + step / 2);
      pane.teleport(pad, y).clip = {
        x: 0,
        y: 0,
        width: Math.max(width - pad * 2 - (right.text ? right.width * scale + pad / 2 : 0), 0),
        height: step,
      };
    }
    fit(
      mark,
      INSET,
      selected * step - offset,
      width - INSET * 2 - (items.length * step > room ? 4 : 0),
      step,
    );
    mark.visible = selected >= 0;
    const length = Math.max((room * room) / (items.length * step || 1), step / 2);
    thumb.visible = items.length * step > room;
    if (thumb.visible)
      fit(
        thumb,
        width - 7,
        this.inset + ((room - length) * offset) / (items.length * step - room),
        4,
        length,
      );
  }

  /** The height of a row. At least one is in view. */
  private get step(): number {
    const step = this.kit.theme.size * 2;
    return this.shrinkage(this.room, step) < 1 ? this.room : step;
  }

  /** The margin above and below the rows. */
  private get inset(): number {
    return INSET * this.shrinkage(this.height, this.kit.theme.size * 2 + INSET * 2);
  }

  private get room(): number {
    return Math.max(this.height - this.inset * 2, 1);
  }

  private get content(): Content {
    return this.kit.heldBy(this) as Content;
  }

  private fill(content: Content): void {
    const { rows, sums } = content;
    this.shape.set(Scroll, { sum: sums[rows.length] });
    this.kit.hold(this, content);
    this.change({ value: Math.min(this.selected, rows.length - 1) });
    this.scrollTo(this.shape.get(Scroll).offset, 0);
  }

  private mark(index: number): void {
    const moves = index !== this.selected;
    this.selected = index;
    if (moves) this.#options.onChange?.(index);
  }

  private scrollTo(wanted: number, speed: number): void {
    const offset = math.clamp(wanted, 0, Math.max(this.items.length * this.step - this.room, 0));
    this.shape.set(Scroll, { offset, speed: offset === wanted ? speed : 0 });
    this.refresh();
  }
}
