import type { Box } from './convex.js';

const LEAF = 8;

const meet = (a: Box, b: Box): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** Finds things by their boxes, which do not change. */
export class BoxTree<T> {
  private readonly box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  private readonly halves: BoxTree<T>[] = [];

  private constructor(private readonly entries: { item: T; box: Box; order: number }[]) {
    const { box } = this;
    for (const entry of entries)
      for (let i = 0; i < 4; i++) box[i] = (i < 2 ? Math.min : Math.max)(box[i], entry.box[i]);
    if (entries.length <= LEAF) return;
    const axis = box[2] - box[0] > box[3] - box[1] ? 0 : 1;
    entries.sort((a, b) => a.box[axis] - b.box[axis] || a.order - b.order);
    this.halves = [new BoxTree(entries.splice(0, entries.length >> 1)), new BoxTree(entries.splice(0))];
  }

  static of<T>(items: readonly T[], boxOf: (item: T) => Box): BoxTree<T> {
    return new BoxTree(items.map((item, order) => ({ item, box: boxOf(item), order })));
  }

  /** Whether these boxes meet more than `most` things in all. It stops counting there. */
  isCrowded(boxes: readonly Box[], most: number): boolean {
    let count = 0;
    return boxes.some((box) => (count += this.near(box).length) > most);
  }

  near(box: Box, found: T[] = []): T[] {
    if (!meet(box, this.box)) return found;
    for (const entry of this.entries) if (meet(box, entry.box)) found.push(entry.item);
    for (const half of this.halves) half.near(box, found);
    return found;
  }
}
