import { math } from 'escapement';
import type { Nearby } from './api.js';
import type { Grid } from './grid.js';
import { reduce, roomFor } from './points.js';
import type { Points } from './points.js';
import type { Roster } from './roster.js';

/** One search and what it has found. Its centre is in fields, since a fraction that is an argument may be boxed. */
export class Probe {
  x = 0.5;
  y = 0.5;
  radius = 0.5;
  count = 0;
  ids = new Uint32Array(0);
  private dx = new Float64Array(0);
  private dy = new Float64Array(0);
  private distance = new Float64Array(0);
  /** By count. With arrays of the exact length, nothing can be read that an earlier search left. */
  private views: (Nearby | undefined)[] = [];

  get nearby(): Nearby {
    return this.views[this.count] ?? this.addView();
  }

  /** Finds the points within the radius, but for the entity `self`. */
  gather(points: Points, grid: Grid, self: number): void {
    this.count = 0;
    if (!Number.isFinite(this.x) || !Number.isFinite(this.y)) return;
    const { places, width, height } = points;
    const x = reduce(this.x, width);
    const y = reduce(this.y, height);
    const listed = this.radius <= grid.reach;
    const cell = listed ? grid.down.cellOf(y) * grid.across.length + grid.across.cellOf(x) : 0;
    const start = listed ? grid.starts[cell] : 0;
    const end = listed ? grid.starts[cell + 1] : points.count;
    if (this.ids.length < end - start) this.grow(end - start);
    const { ids, dx, dy, distance } = this;
    const { slots } = grid;
    const limit = this.radius * this.radius;
    const halfWidth = width / 2;
    const halfHeight = height / 2;
    let hits = 0;
    // Every point is written, and only a hit is kept: a branch here would often be mispredicted.
    for (let i = start; i < end; i++) {
      const slot = listed ? slots[i] : i;
      let across = places[2 * slot] - x;
      let down = places[2 * slot + 1] - y;
      if (Math.abs(across) > halfWidth) across -= across > 0 ? width : -width;
      if (Math.abs(down) > halfHeight) down -= down > 0 ? height : -height;
      ids[hits] = slot;
      dx[hits] = across;
      dy[hits] = down;
      hits += +(across * across + down * down <= limit);
    }
    const members = points.ids;
    let count = 0;
    for (let i = 0; i < hits; i++) {
      const id = (ids[count] = members[ids[i]]);
      const across = (dx[count] = dx[i]);
      const down = (dy[count] = dy[i]);
      distance[count] = Math.sqrt(across * across + down * down);
      count += +(id !== self);
    }
    this.count = count;
    if (limit < 1e-300 || limit > 1e300) this.measureWithCare();
  }

  /** Drops those that have left. */
  keep(members: Roster): void {
    let count = 0;
    for (let i = 0; i < this.count; i++) if (members.has(this.ids[i])) this.move(i, count++);
    this.count = count;
  }

  /** Squares overflow or vanish at such a radius, and so have let too many through. */
  private measureWithCare(): void {
    const { dx, dy, distance } = this;
    let count = 0;
    for (let i = 0; i < this.count; i++) {
      if (distance[i] === Infinity || (distance[i] < 1e-150 && (dx[i] !== 0 || dy[i] !== 0)))
        distance[i] = math.hypot(dx[i], dy[i]);
      if (distance[i] <= this.radius) this.move(i, count++);
    }
    this.count = count;
  }

  private move(from: number, to: number): void {
    this.ids[to] = this.ids[from];
    this.dx[to] = this.dx[from];
    this.dy[to] = this.dy[from];
    this.distance[to] = this.distance[from];
  }

  private grow(count: number): void {
    const room = roomFor(count);
    this.ids = new Uint32Array(room);
    this.dx = new Float64Array(room);
    this.dy = new Float64Array(room);
    this.distance = new Float64Array(room);
    this.views = [];
  }

  private addView(): Nearby {
    const { count, views } = this;
    while (views.length < count) views.push(undefined);
    return (views[count] = Object.freeze({
      count,
      ids: this.ids.subarray(0, count),
      dx: this.dx.subarray(0, count),
      dy: this.dy.subarray(0, count),
      distance: this.distance.subarray(0, count),
    }));
  }
}
