import { REFORMED } from '../components/shape-changes.js';
import type { ShapeData } from '../components/shape-data.js';
import { GROUP, LABEL, ROOT } from '../components/shape.js';
import type { TextLayout } from '../components/shape.js';
import type { Point } from '../math/types.js';
import { intoParent, intoShape, parallaxOf, Scratch } from '../spatial/matrix.js';
import { reveal } from './text-layout.js';
import type { TextStyle } from './text-layout.js';
import type { TextMetrics } from './text-metrics.js';

type Frame = [left: number, top: number, width: number, height: number];

function frameOf({ whole: lines, ascent, descent, lineHeight }: TextLayout): Frame {
  const widest = lines.reduce((a, b) => (b.width > a.width ? b : a));
  return [widest.x + 0, -ascent + 0, widest.width, ascent + descent + (lines.length - 1) * lineHeight];
}

/**
 * Lays labels out. Their sizes come from the page, so a replay must hold them, but only those that the game
 * reads: whatever is about to use a label's size says so here first, and hashes see an estimate in its place.
 */
export class Labels {
  /** How many changes reading has made, which are none of the game's doing. */
  relaid = 0;
  /** Told when the game asks a label for its width. */
  onRead: (() => void) | undefined = undefined;
  /** The labels whose sizes may not be in the record. */
  private readonly unrecorded = new Set<number>();
  private readonly estimates = new WeakMap<TextLayout['whole'], Frame>();
  private readonly point = new Scratch();
  /** While the estimates are swapped in: each label's id and true frame and pivot. */
  private readonly hidden: number[] = [];

  constructor(
    private readonly data: ShapeData,
    private readonly metrics: TextMetrics,
    private readonly setFrame: (id: number, ...frame: Frame) => void,
  ) {
    data.extensions.refit = (id, layout) => this.refit(id, layout);
    data.world.onRestore.push(() => {
      this.unrecorded.clear();
      if (metrics.isEstimating) return;
      for (const id of data.texts.ids()) if (data.texts.get(id)?.unrecorded) this.unrecorded.add(id);
    });
  }

  set(id: number, text: string, font: string, read = false): void {
    const layout = this.metrics.layOut(this.styleOf(id, text, font), read);
    if (layout.unrecorded) this.unrecorded.add(id);
    else this.unrecorded.delete(id);
    this.show(id, layout);
    this.setFrame(id, ...frameOf(layout));
  }

  /** Gives a label a layout, or its own again, with as much of it as is revealed. */
  show(id: number, layout = this.data.texts.get(id) as TextLayout): void {
    const lines = reveal(layout.whole, this.data.text.reveal[id]);
    this.data.texts.set(id, lines === layout.lines ? layout : { ...layout, lines });
    this.data.changes.restyle(id, REFORMED);
  }

  /** The page's fonts have changed. */
  remeasure(): void {
    this.metrics.state.epoch++;
    for (const id of this.data.texts.ids()) {
      const { text, font } = this.data.texts.get(id) as TextLayout;
      this.set(id, text, font);
    }
  }

  /** The size of a shape, and so of those in it, is about to be used. Returns the id. */
  read(id: number): number {
    if (this.unrecorded.size === 0) return id;
    const { kind, first, next } = this.data.shape;
    if (kind[id] === GROUP) for (let child = first[id]; child !== 0; child = next[child]) this.read(child);
    const layout = this.unrecorded.delete(id) && this.data.texts.get(id);
    if (!layout) return id;
    this.set(id, layout.text, layout.font, true);
    // One for the text, and one for the frame.
    this.relaid += 2;
    return id;
  }

  /** The same, for the labels that are in a set or in a group that is. */
  readWhere(set: { has(id: number): boolean }): void {
    if (this.unrecorded.size === 0) return;
    const { kind, parent } = this.data.shape;
    for (const id of this.unrecorded) {
      let at = kind[id] === LABEL ? id : ROOT;
      while (at !== ROOT && !set.has(at)) at = parent[at];
      if (at !== ROOT || kind[id] !== LABEL) this.read(id);
    }
  }

  /** The same, for those that a pick would hit if they were wide enough. */
  readAt(inWorld: Point, onStage: Point): void {
    if (this.unrecorded.size === 0) return;
    for (const id of this.unrecorded)
      if (this.isLevelWith(id, inWorld) || this.isLevelWith(id, onStage)) this.read(id);
  }

  private isLevelWith(id: number, { x, y }: Point): boolean {
    const { data, point } = this;
    const layout = data.texts.get(id);
    parallaxOf(data, id, point);
    if (!layout || !this.metrics.knows(layout.font) || point.x !== 1 || point.y !== 1) return true;
    intoParent(data, id, point.set(x, y));
    intoShape(data, id, point);
    // A wrapped label has as many lines as its widths make it.
    if (data.text.wrapWidth[id] > 0)
      return data.shape.anchored[id] !== 0 || !(point.y < data.shape.top[id] - 1);
    return !(point.y < data.shape.top[id] - 1 || point.y > data.shape.top[id] + data.shape.height[id] + 1);
  }

  /** Puts estimated frames in the columns, or the true ones back. */
  swapEstimates(): void {
    const { data, hidden } = this;
    if (data.texts.size === 0 || this.metrics.isEstimating) return;
    const { left, top, width, height, pivotX, pivotY, anchored, anchorX, anchorY } = data.shape;
    const columns = [left, top, width, height, pivotX, pivotY];
    if (hidden.length > 0) {
      for (let at = 0; at < hidden.length; at += 7)
        columns.forEach((column, k) => (column[hidden[at]] = hidden[at + 1 + k]));
      hidden.length = 0;
      return;
    }
    for (const id of data.texts.ids()) {
      hidden.push(id, ...columns.map((column) => column[id]));
      [left[id], top[id], width[id], height[id]] = this.estimateOf(id);
      if (anchored[id] === 0) continue;
      pivotX[id] = left[id] + anchorX[id] * width[id];
      pivotY[id] = top[id] + anchorY[id] * height[id];
    }
  }

  /** Where the game goes by estimates, moves each line to where its true width puts it. It changes no state. */
  private refit(id: number, layout: TextLayout): TextLayout {
    const { measure, isEstimating } = this.metrics;
    const { shape, text } = this.data;
    const align = text.align[id] / 2;
    const anchor = shape.anchored[id] === 0 ? align : shape.anchorX[id];
    if (!measure || !isEstimating || (align === 0 && anchor === 0)) return layout;
    const widths = layout.whole.map((line) => measure(layout.font, line.text).width);
    const shift = (widths.reduce((a, b) => Math.max(a, b)) - shape.width[id]) * (align - anchor);
    const lines = layout.lines.map((line, i) => ({
      ...line,
      x: shift - widths[i] * align,
      width: widths[i],
    }));
    return { ...layout, lines };
  }

  private styleOf(id: number, text: string, font: string): TextStyle {
    const { align, wrapWidth, lineHeight } = this.data.text;
    return { text, font, align: align[id], wrapWidth: wrapWidth[id], lineHeight: lineHeight[id] };
  }

  private estimateOf(id: number): Frame {
    const layout = this.data.texts.get(id) as TextLayout;
    let frame = this.estimates.get(layout.whole);
    if (!frame) {
      frame = frameOf(this.metrics.estimate(this.styleOf(id, layout.text, layout.font)));
      this.estimates.set(layout.whole, frame);
    }
    return frame;
  }
}
