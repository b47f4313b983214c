import { doubleArea, isConvex, isSimple } from '../../math/polygon.js';
import type { Triangulate } from '../backend.js';
import type { Path } from './path.js';

/** How to fill one outline. It is kept for as long as the outline stays the same. */
export class Tessellation {
  /** `fan`: round enough to draw as triangles from its centre. `triangles`: any other simple outline. `stencil`: the rest. */
  readonly method: 'fan' | 'triangles' | 'stencil' | 'none';
  /** For `triangles`; convex outlines need none. */
  readonly indices: readonly number[] | undefined = undefined;
  /** 1 if it runs clockwise on screen, else −1. */
  readonly winding: number;
  readonly area: number;
  readonly count: number;
  readonly centerX: number = 0.5;
  readonly centerY: number = 0.5;
  /** The distance from the centre to the nearest edge. */
  readonly inradius: number = 0.5;

  /** Without `triangulate`, a concave outline is left to the stencil. */
  constructor(
    { points, start, count }: Path,
    readonly revision: number,
    triangulate?: Triangulate,
  ) {
    const end = start + count * 2;
    const area = doubleArea(points, start, end);
    this.area = Math.abs(area) / 2;
    this.count = count;
    this.winding = area > 0 ? 1 : -1;
    if (count < 3) this.method = 'none';
    else if (count === 3 || isConvex(points, start, end)) {
      let x = 0;
      let y = 0;
      for (let i = start; i < end; i += 2) {
        x += points[i] / count;
        y += points[i + 1] / count;
      }
      let nearest = Infinity;
      let farthest = 0;
      for (let i = start, j = end - 2; i < end; j = i, i += 2) {
        const dx = points[i] - points[j];
        const dy = points[i + 1] - points[j + 1];
        if (dx !== 0 || dy !== 0)
          nearest = Math.min(
            nearest,
            Math.abs(dx * (y - points[j + 1]) - dy * (x - points[j])) / Math.sqrt(dx * dx + dy * dy),
          );
        farthest = Math.max(farthest, Math.abs(points[i] - x), Math.abs(points[i + 1] - y));
      }
      this.centerX = x;
      this.centerY = y;
      this.inradius = nearest;
      this.method = area === 0 ? 'none' : farthest < nearest * 4 ? 'fan' : 'triangles';
    } else if (triangulate && isSimple(points.subarray(start, end))) {
      this.method = 'triangles';
      this.indices = triangulate(points.subarray(start, end));
    } else this.method = 'stencil';
  }
}
