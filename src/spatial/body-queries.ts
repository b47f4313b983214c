import type { Bodies } from './bodies.js';
import type { NarrowPhase } from './narrow-phase.js';

export type Accept = (id: number) => boolean;

export interface RayResult {
  readonly id: number;
  /** From 0 at the start of the ray to 1 at its end. */
  readonly time: number;
  readonly normalX: number;
  readonly normalY: number;
}

/** Questions about the colliders that are answered at once. Ties go to the lower id. */
export class BodyQueries {
  private probeStart = 0;
  private probeEnd = 0;

  constructor(private readonly bodies: Bodies) {}

  overlaps(a: number, b: number): boolean {
    this.bodies.sync();
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    return (this.bodies.windows?.select(low, high, true) ?? this.bodies.select(low, high)).overlap(false);
  }

  /** The colliders that touch an outline within `box`; a single point is a circle of `radius`. */
  touching(points: number[], radius: number, box: number[], accept: Accept): number[] {
    this.prepare(points, radius);
    return this.candidates(box, false, accept).filter((id) => this.against(id).overlap(false));
  }

  /** Every collider on the segment, nearest first. */
  along(x0: number, y0: number, x1: number, y1: number, accept: Accept): RayResult[] {
    this.prepare([x0, y0], 0);
    const hits: RayResult[] = [];
    for (const id of this.candidates([x0, y0, x1, y1], true, accept)) {
      const narrow = this.against(id);
      narrow.moveX = x1 - x0;
      narrow.moveY = y1 - y0;
      if (narrow.sweep())
        hits.push({ id, time: narrow.time, normalX: narrow.normalX, normalY: narrow.normalY });
    }
    return hits.sort((a, b) => a.time - b.time);
  }

  /** The collider whose geometry is nearest, or 0. It searches ever larger squares. */
  nearest(x: number, y: number, within: number, accept: Accept): number {
    this.prepare([x, y], 0);
    const { grid } = this.bodies;
    for (let reach = Math.min(16, within); ; reach = Math.min(reach * 4, within)) {
      grid.area.set([x - reach, y - reach, x + reach, y + reach]);
      const found = grid.search();
      let best = 0;
      let least = found === grid.count ? within : reach;
      for (const id of grid.found.slice(0, found)) {
        if (!accept(id)) continue;
        const narrow = this.against(id);
        narrow.farthest = least;
        narrow.measureDistance();
        if (
          narrow.distance === Infinity ||
          narrow.distance > least ||
          (narrow.distance === least && best !== 0 && id > best)
        )
          continue;
        least = narrow.distance;
        best = id;
      }
      if (best !== 0 || found === grid.count || reach === within) return best;
    }
  }

  private prepare(points: number[], radius: number): void {
    const { bodies } = this;
    bodies.sync();
    bodies.index();
    this.probeStart = bodies.pieces.top;
    bodies.buildOutline(0, points, radius);
    this.probeEnd = bodies.pieces.top;
  }

  private candidates(area: number[], segment: boolean, accept: Accept): number[] {
    const { grid } = this.bodies;
    grid.area.set(area);
    return Array.from(grid.found.subarray(0, segment ? grid.searchAlong() : grid.search()))
      .filter(accept)
      .sort((a, b) => a - b);
  }

  private against(id: number): NarrowPhase {
    return this.bodies.against(id, this.probeStart, this.probeEnd);
  }
}
