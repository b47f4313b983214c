import type { ShapeChanges } from '../components/shape-changes.js';
import type { ShapeData } from '../components/shape-data.js';
import { CIRCLE, GROUP, ROOT } from '../components/shape.js';
import { IdSet } from '../ecs/id-set.js';
import { Extent } from './extent.js';
import { aboutPivot, keepsCircles, linearOf } from './matrix.js';

/** Both `spots` and `frames` hold this many numbers per shape: one cache line. */
export const STRIDE = 8;

/** The shapes that have moved, turned or been scaled. Drawing is told of each. */
class Moved extends IdSet {
  private readonly changes: ShapeChanges;

  constructor({ world, changes }: ShapeData) {
    super(world.arena);
    this.changes = changes;
  }

  override add(id: number): void {
    this.changes.note(id);
    super.add(id);
  }

  /** For a shape that drawing already knows of. */
  include(id: number): void {
    super.add(id);
  }
}

/**
 * Where each shape is in world coordinates: a cache that is brought up to date on demand, for changed
 * subtrees only. Nothing in it depends on when that happens.
 */
export class Placements {
  /** Per shape: its pivot's world x, y; its box as left, top, right, bottom from there; the x, y last seen in its columns. */
  readonly spots: Float64Array;
  /** Per shape: its world scale and rotation as a, b, c, d; the angle, scaleX and scaleY last seen in its columns. */
  readonly frames: Float64Array;
  /** 1 for a true circle round its spot, whose radius is then the right side of its box. */
  readonly discs: Uint8Array;
  /** The shapes that have changed since the last `refresh`. */
  readonly moved: Moved;
  /** Every shape that `refresh` places, or finds removed, goes into each of these. */
  readonly followers: IdSet[] = [];
  /** How many shapes `refresh` has placed. */
  placed = 0;
  private readonly measuredAt: Uint32Array;
  private readonly extent: Extent;
  private writesSeen = 0;
  /** After a restore: the highest id that may be out of date. */
  private stale = 0;
  private highest = 0;

  constructor(private readonly data: ShapeData) {
    const { arena } = data.world;
    this.spots = arena.take(Float64Array, STRIDE);
    this.frames = arena.take(Float64Array, STRIDE);
    this.discs = arena.take(Uint8Array);
    this.measuredAt = arena.take(Uint32Array);
    this.moved = new Moved(data);
    this.extent = new Extent(data);
    data.transforms.onChange.push((id) => this.moved.add(id));
    data.world.onRestore.push(() => (this.stale = Math.max(this.highest, data.shapes.highest)));
  }

  /** Notes that the shape's own geometry, or its parent, has changed. */
  reshape(id: number): void {
    this.data.revise(id);
    this.moved.include(id);
  }

  refresh(): void {
    const { data, moved } = this;
    for (; this.stale > 0; this.stale--) moved.include(this.stale);
    if (data.transforms.exposed && this.writesSeen !== data.world.writes) this.findColumnWrites();
    if (moved.count === 0) return;
    const { ids, flags } = moved;
    const { spots, frames, measuredAt } = this;
    const { revision } = data;
    const { kind, parent } = data.shape;
    const { x, y, angle, scaleX, scaleY } = data.transform;
    for (let i = 0, count = moved.count; i < count; i++) {
      const id = ids[i];
      if (kind[id] === 0) {
        this.discs[id] = 0;
        continue;
      }
      if (parent[id] !== ROOT) {
        let above = parent[id];
        while (above !== ROOT && flags[above] === 0) above = parent[above];
        if (above === ROOT) this.placeNested(id);
        continue;
      }
      const at = id * STRIDE;
      spots[at] = spots[at + 6] = x[id];
      spots[at + 1] = spots[at + 7] = y[id];
      // A top-level shape that has only moved keeps its box.
      if (
        measuredAt[id] !== revision[id] ||
        angle[id] !== frames[at + 4] ||
        scaleX[id] !== frames[at + 5] ||
        scaleY[id] !== frames[at + 6]
      ) {
        linearOf(data, id, frames, at);
        this.measure(id);
      }
      if (kind[id] === GROUP) this.placeChildren(id);
    }
    // Placing a group has added its descendants.
    for (let k = 0; k < this.followers.length; k++) this.followers[k].addAll(moved);
    this.placed += moved.count;
    this.highest = Math.max(this.highest, data.shapes.highest);
    moved.clear();
  }

  private findColumnWrites(): void {
    const { data, spots, frames, moved } = this;
    const { x, y, angle, scaleX, scaleY } = data.transform;
    const { kind } = data.shape;
    const { flags } = moved;
    this.writesSeen = data.world.writes;
    for (let id = 1, at = STRIDE, last = data.shapes.highest; id <= last; id++, at += STRIDE) {
      if (flags[id] !== 0 || kind[id] === 0) continue;
      const shifted = x[id] !== spots[at + 6] || y[id] !== spots[at + 7];
      if (
        shifted ||
        angle[id] !== frames[at + 4] ||
        scaleX[id] !== frames[at + 5] ||
        scaleY[id] !== frames[at + 6]
      )
        moved.include(id);
    }
  }

  private placeNested(id: number): void {
    const { data, spots, frames } = this;
    const parent = data.shape.parent[id];
    const at = id * STRIDE;
    const outer = parent * STRIDE;
    const x = (spots[at + 6] = data.transform.x[id]) - data.shape.pivotX[parent];
    const y = (spots[at + 7] = data.transform.y[id]) - data.shape.pivotY[parent];
    spots[at] = spots[outer] + (frames[outer] * x + frames[outer + 2] * y);
    spots[at + 1] = spots[outer + 1] + (frames[outer + 1] * x + frames[outer + 3] * y);
    linearOf(data, id, frames, at);
    for (let i = at; i < at + 4; i += 2) {
      const across = frames[i];
      frames[i] = frames[outer] * across + frames[outer + 2] * frames[i + 1];
      frames[i + 1] = frames[outer + 1] * across + frames[outer + 3] * frames[i + 1];
    }
    this.measure(id);
    this.placeChildren(id);
  }

  private placeChildren(id: number): void {
    const { first, next } = this.data.shape;
    for (let child = first[id]; child !== 0; child = next[child]) {
      this.placeNested(child);
      this.moved.include(child);
    }
  }

  /** A group has no box of its own: only its leaves are indexed. */
  private measure(id: number): void {
    const { data, spots, frames, extent } = this;
    const at = id * STRIDE;
    frames[at + 4] = data.transform.angle[id];
    frames[at + 5] = data.transform.scaleX[id];
    frames[at + 6] = data.transform.scaleY[id];
    this.measuredAt[id] = data.revision[id];
    const { kind, pivotX, pivotY } = data.shape;
    this.discs[id] =
      kind[id] === CIRCLE && pivotX[id] === 0 && pivotY[id] === 0 && keepsCircles(frames, at) ? 1 : 0;
    if (kind[id] === GROUP) return;
    for (let i = 0; i < 4; i++) extent.matrix[i] = frames[at + i];
    aboutPivot(data, id, extent.matrix, 0);
    extent.measure(id);
    spots[at + 2] = extent.left;
    spots[at + 3] = extent.top;
    spots[at + 4] = extent.right;
    spots[at + 5] = extent.bottom;
  }
}
