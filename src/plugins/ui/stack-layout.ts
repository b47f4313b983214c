import type { Shape } from 'escapement';
import type { Widget } from './widget.js';

export const SHARES = { start: 0, center: 0.5, end: 1, stretch: 0.5 };

export interface StackStyle {
  /** Whether it is a row. */
  readonly across: boolean;
  readonly gap: number;
  readonly padding: number;
  readonly align: keyof typeof SHARES;
  /** Whether children that do not fit begin at its start, so that a further one moves none of them. */
  readonly overflowsAtEnd: boolean;
}

/** What is known of a child. A `length` lies along the stack, and a `breadth` across it. */
class Slot {
  stale = true;
  visible = false;
  /** Whether it takes the width that it is given. */
  loose = false;
  /** The size that it asks for, and any width that it has been given in place of its own. */
  width = 0;
  height = 0;
  stretch = 0;
  /** Its location, and how far that lies from its top left corner. */
  x = 0;
  y = 0;
  offsetX = 0;
  offsetY = 0;
  /** Running totals, up to and including it. The two lengths differ in their rounding, which shows in hashes. */
  wantedLength = 0;
  usedLength = 0;
  breadth = 0;
  looseCount = 0;
  /** Where the next child begins. */
  end = 0;

  constructor(
    readonly shape: Shape,
    readonly widget: Widget | undefined,
  ) {}

  read(): void {
    const { shape, widget } = this;
    const data = widget?.data;
    ({ width: this.width, height: this.height } = data ?? shape.bounds);
    this.stretch = data?.stretch ?? 0;
    const [u, v] = widget?.anchor ?? [0, 0];
    this.x = shape.x;
    this.y = shape.y;
    this.offsetX = widget ? u * (this.stretch || this.width) : shape.x - shape.left;
    this.offsetY = widget ? v * this.height : shape.y - shape.top;
  }

  moveTo(x: number, y: number): void {
    const { shape, widget } = this;
    if (!(Math.abs(x - this.x) + Math.abs(y - this.y) > 1e-9)) return;
    shape.teleport(x, y);
    // A plain shape's offsets are differences, whose rounding depends on where it is.
    if (!widget && x !== this.x) this.offsetX = x - shape.left;
    if (!widget && y !== this.y) this.offsetY = y - shape.top;
    this.x = x;
    this.y = y;
  }
}

/**
 * The arithmetic of a row or a column. It remembers each child's size and place, so that after a change it reads
 * only the children that have changed, and moves only those that must. It is a cache: a fresh one does the same.
 */
export class StackLayout {
  private readonly slots: Slot[] = [];
  private readonly indexOf = new Map<number, number>();
  /** The first slot whose totals and place are out of date. */
  private from = 0;
  /** What every child's place followed from, the last time. */
  private placed = { start: NaN, extra: NaN, breadth: NaN };

  constructor(
    private readonly style: StackStyle,
    private readonly widgetOf: (shape: Shape) => Widget | undefined,
  ) {}

  /** Takes in children at its end. Returns false if a `zIndex` may put one elsewhere. */
  append(shapes: readonly Shape[]): boolean {
    for (const shape of shapes) {
      const last = this.slots.at(-1)?.shape;
      if (last && (!last.alive || shape.zIndex < last.zIndex)) return false;
      this.indexOf.set(shape.id, this.slots.push(new Slot(shape, this.widgetOf(shape))) - 1);
    }
    return true;
  }

  /** Notes that a child has changed. Returns whether it knows of that child. */
  outdate(id: number): boolean {
    const index = this.indexOf.get(id);
    if (index === undefined) return false;
    this.slots[index].stale = true;
    this.from = Math.min(this.from, index);
    return true;
  }

  /** The size that the children ask for. `prepare` is given each widget that is about to be read. */
  measure(prepare: (widget: Widget) => void): { width: number; height: number } {
    const { across, gap, padding, align } = this.style;
    let { wantedLength, usedLength, breadth, looseCount } = this.totalsBefore(this.from);
    for (let i = this.from; i < this.slots.length; i++) {
      const slot = this.slots[i];
      if (slot.stale && (slot.visible = slot.shape.visible)) {
        if (slot.widget) prepare(slot.widget);
        slot.loose =
          align === 'stretch' && slot.widget !== undefined && slot.widget.options.width === undefined;
        slot.read();
      }
      slot.stale = false;
      if (slot.visible) {
        const length = across ? slot.width : slot.height;
        wantedLength += gap + length;
        usedLength = usedLength + gap + length;
        breadth = Math.max(breadth, across ? slot.height : slot.width);
        if (slot.loose) looseCount++;
      }
      slot.wantedLength = wantedLength;
      slot.usedLength = usedLength;
      slot.breadth = breadth;
      slot.looseCount = looseCount;
    }
    const length = Math.max(wantedLength, 0);
    const [width, height] = across ? [length, breadth] : [breadth, length];
    return { width: width + padding * 2, height: height + padding * 2 };
  }

  /** Follows `measure`. Spare room in a row goes to its children; failing that, it lies on both sides of them. */
  place(width: number, height: number): void {
    const { slots, placed } = this;
    const { across, gap, padding, align, overflowsAtEnd } = this.style;
    const { usedLength, looseCount } = this.totalsBefore(slots.length);
    const [length, breadth] = (across ? [width, height] : [height, width]).map((size) => size - padding * 2);
    const spare = overflowsAtEnd ? Math.max(length - usedLength, 0) : length - usedLength;
    const extra = across && looseCount > 0 ? Math.max(spare, 0) / looseCount : 0;
    const start = padding + (spare - extra * looseCount) / 2;
    const first =
      start === placed.start && extra === placed.extra && breadth === placed.breadth ? this.from : 0;
    const share = SHARES[align];
    this.placed = { start, extra, breadth };
    this.from = slots.length;
    for (let i = first, at = first === 0 ? start : slots[first - 1].end; i < slots.length; i++) {
      const slot = slots[i];
      if (slot.visible) {
        this.stretch(slot, slot.loose ? Math.max(across ? slot.width + extra : breadth, 0) : 0);
        const shownWidth = slot.stretch || slot.width;
        const side = padding + (breadth - (across ? slot.height : shownWidth)) * share;
        slot.moveTo((across ? at : side) + slot.offsetX, (across ? side : at) + slot.offsetY);
        at += gap + (across ? shownWidth : slot.height);
      }
      slot.end = at;
    }
  }

  private stretch(slot: Slot, stretch: number): void {
    const { width, height } = slot;
    if (stretch === slot.stretch) return;
    slot.widget?.change({ stretch });
    slot.read();
    // That has measured its text again, and the page's fonts may have changed.
    if (slot.width !== width || slot.height !== height) this.outdate(slot.shape.id);
  }

  private totalsBefore(index: number): Pick<Slot, 'wantedLength' | 'usedLength' | 'breadth' | 'looseCount'> {
    const { gap } = this.style;
    return index > 0
      ? this.slots[index - 1]
      : { wantedLength: -gap, usedLength: -gap, breadth: 0, looseCount: 0 };
  }
}
