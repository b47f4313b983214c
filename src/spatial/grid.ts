import type { Arena } from '../ecs/arena.js';
import { exponentOf, powerOfTwo } from '../math/exact.js';

// Per id in `links`.
const NEXT = 0;
const PREVIOUS = 1;
const LEVEL = 2; // Its index in `levels` plus one, or 0 when absent.
const CELL_X = 3;
const CELL_Y = 4;
const SLOT = 5; // Its index among the level's members.
const LINKS = 6;

const SMALLEST = -4;
/** Cell numbers stay below this, because far-off boxes go to levels with larger cells. */
const FARTHEST = 0x10000000;

class Level {
  readonly members: number[] = [];
  readonly perUnit: number;
  /** At least as large as the side of any member. */
  reach = 0;

  constructor(
    readonly tag: number,
    readonly size: number,
  ) {
    this.perUnit = 1 / size;
  }

  /** The farthest cell, on one side of an area, whose boxes may touch it. It takes no double, which a call would box. */
  limit(area: Float64Array, side: number): number {
    // The margin covers the rounding in a box's side.
    const cell = (area[side] - (side < 2 ? this.reach + this.size * 1e-6 : 0)) * this.perUnit;
    return Math.floor(Math.min(Math.max(cell, -FARTHEST), FARTHEST)) | 0;
  }

  cell(position: number): number {
    const cell = position * this.perUnit;
    return cell > FARTHEST ? FARTHEST : cell < -FARTHEST ? -FARTHEST : Math.floor(cell) | 0;
  }
}

/**
 * A spatial index of boxes that changes in constant time. Each box sits in the one cell that holds its top
 * left corner, on the level whose cells are just larger than it; cells are hashed, so space is unbounded.
 * A search looks one box-size up and left on each level in use, or walks the level's members if they are fewer.
 */
export class Grid {
  /** Left, top, right and bottom per id. Write a box here, then call `update`. */
  readonly boxes: Float64Array;
  /** The box to search, or the two ends of the segment. */
  readonly area = new Float64Array(4);
  /** The results of the last search, in no particular order. */
  readonly found: Uint32Array;
  count = 0;
  private readonly links: Int32Array;
  private readonly levels: Level[] = [];
  private readonly byExponent = new Map<number, Level>();
  private buckets = new Int32Array(256);
  private hits = 0;

  constructor(arena: Arena) {
    this.boxes = arena.take(Float64Array, 4);
    this.links = arena.take(Int32Array, LINKS);
    this.found = arena.take(Uint32Array);
  }

  /** Files the id under its box. A box that is not finite is left out. */
  update(id: number): void {
    const { boxes, links } = this;
    const x = boxes[id * 4];
    const y = boxes[id * 4 + 1];
    const side = Math.max(boxes[id * 4 + 2] - x, boxes[id * 4 + 3] - y);
    const needed = Math.max(side, (Math.abs(x) + Math.abs(y)) / FARTHEST, 1 / 32);
    if (!(needed < 1e300)) return this.remove(id);
    const at = id * LINKS;
    let level = links[at + LEVEL] === 0 ? undefined : this.levels[links[at + LEVEL] - 1];
    let linked = true;
    if (!level || needed >= level.size || needed * 4 < level.size) {
      this.remove(id);
      level = this.levelFor(Math.max(exponentOf(needed) + 1, SMALLEST));
      if (++this.count * 2 > this.buckets.length) this.rehash();
      links[at + LEVEL] = level.tag;
      links[at + SLOT] = level.members.push(id) - 1;
      linked = false;
    }
    if (side > level.reach) level.reach = side;
    const cellX = level.cell(x);
    const cellY = level.cell(y);
    if (linked && cellX === links[at + CELL_X] && cellY === links[at + CELL_Y]) return;
    if (linked) this.unlink(id);
    links[at + CELL_X] = cellX;
    links[at + CELL_Y] = cellY;
    this.link(id);
  }

  remove(id: number): void {
    const { links } = this;
    const at = id * LINKS;
    if (links[at + LEVEL] === 0) return;
    this.unlink(id);
    const { members } = this.levels[links[at + LEVEL] - 1];
    const last = members.pop() as number;
    if (last !== id) members[(links[last * LINKS + SLOT] = links[at + SLOT])] = last;
    links[at + LEVEL] = 0;
    this.count--;
  }

  /** Finds every box that touches `area`, and returns how many. */
  search(): number {
    const { area, levels } = this;
    this.hits = 0;
    for (let i = 0; i < levels.length; i++) {
      const level = levels[i];
      if (level.members.length === 0) continue;
      const left = level.limit(area, 0);
      const top = level.limit(area, 1);
      const right = level.limit(area, 2);
      const bottom = level.limit(area, 3);
      if ((right - left + 1) * (bottom - top + 1) * 2 >= level.members.length) this.walk(level);
      else
        for (let y = top; y <= bottom; y++) for (let x = left; x <= right; x++) this.probe(level.tag, x, y);
    }
    return this.hits;
  }

  /** Finds at least the boxes that the segment in `area` touches, looking only at cells along it. */
  searchAlong(): number {
    const { area } = this;
    const flip = area[0] > area[2] ? 2 : 0;
    const [x0, y0, x1, y1] = [area[flip], area[flip + 1], area[2 - flip], area[3 - flip]];
    area.set([x0, Math.min(y0, y1), x1, Math.max(y0, y1)]);
    const heightAt = (x: number, upright: number): number =>
      x1 === x0 ? upright : y0 + ((y1 - y0) * (Math.max(x0, Math.min(x, x1)) - x0)) / (x1 - x0);
    this.hits = 0;
    for (const level of this.levels) {
      const { size } = level;
      if (((x1 - x0 + Math.abs(y1 - y0)) / size + 2) * 8 >= level.members.length) {
        this.walk(level);
        continue;
      }
      for (let x = level.cell(x0 - size), last = level.cell(x1); x <= last; x++) {
        const entering = heightAt(x * size, y0);
        const leaving = heightAt((x + 2) * size, y1);
        const bottom = level.cell(Math.max(entering, leaving) + size * 1e-6);
        for (let y = level.cell(Math.min(entering, leaving) - size * 1.000001); y <= bottom; y++)
          this.probe(level.tag, x, y);
      }
    }
    return this.hits;
  }

  /** Writes the left, top and side of the id's cell to `out`, and returns whether it has one. */
  cellOf(id: number, out: Float64Array): boolean {
    const at = id * LINKS;
    if (this.links[at + LEVEL] === 0) return false;
    const { size } = this.levels[this.links[at + LEVEL] - 1];
    out.set([this.links[at + CELL_X] * size, this.links[at + CELL_Y] * size, size]);
    return true;
  }

  private consider(id: number): void {
    const { boxes, area } = this;
    const at = id * 4;
    if (
      boxes[at] <= area[2] &&
      boxes[at + 2] >= area[0] &&
      boxes[at + 1] <= area[3] &&
      boxes[at + 3] >= area[1]
    ) {
      this.found[this.hits++] = id;
    }
  }

  private walk({ members }: Level): void {
    for (let i = 0; i < members.length; i++) this.consider(members[i]);
  }

  private probe(tag: number, x: number, y: number): void {
    const { links } = this;
    for (let id = this.buckets[this.bucketOf(tag, x, y)]; id !== 0; id = links[id * LINKS + NEXT]) {
      const at = id * LINKS;
      if (links[at + CELL_X] === x && links[at + CELL_Y] === y && links[at + LEVEL] === tag)
        this.consider(id);
    }
  }

  /** Neighbours in a row stay neighbours in memory. */
  private bucketOf(tag: number, x: number, y: number): number {
    return (x + (Math.imul(y + Math.imul(tag, 0x632be5ab), 0x9e3779b1) >> 8)) & (this.buckets.length - 1);
  }

  private link(id: number): void {
    const { links, buckets } = this;
    const at = id * LINKS;
    const bucket = this.bucketOf(links[at + LEVEL], links[at + CELL_X], links[at + CELL_Y]);
    links[at + NEXT] = buckets[bucket];
    links[at + PREVIOUS] = ~bucket; // Negative: the id is first in this bucket.
    links[buckets[bucket] * LINKS + PREVIOUS] = id;
    buckets[bucket] = id;
  }

  private unlink(id: number): void {
    const { links } = this;
    const next = links[id * LINKS + NEXT];
    const previous = links[id * LINKS + PREVIOUS];
    if (previous < 0) this.buckets[~previous] = next;
    else links[previous * LINKS + NEXT] = next;
    links[next * LINKS + PREVIOUS] = previous;
  }

  private levelFor(exponent: number): Level {
    let level = this.byExponent.get(exponent);
    if (!level) {
      level = new Level(this.levels.length + 1, powerOfTwo(exponent));
      this.byExponent.set(exponent, level);
      this.levels.push(level);
    }
    return level;
  }

  private rehash(): void {
    this.buckets = new Int32Array(this.buckets.length * 4);
    for (const { members } of this.levels) for (const id of members) this.link(id);
  }
}
