import { doubleArea, isConvex, isSimple } from '../../math/polygon.js';
import { hubOf } from '../../systems/render/round-outline.js';
import type { Hub } from '../../systems/render/round-outline.js';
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
  /** For `fan`. */
  readonly hub: Hub | undefined;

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
    this.hub = hubOf(points, start, end);
    if (count < 3) this.method = 'none';
    else if (this.hub || count === 3 || isConvex(points, start, end)) {
      this.method = area === 0 ? 'none' : this.hub ? 'fan' : 'triangles';
    } else if (triangulate && isSimple(points.subarray(start, end))) {
      this.method = 'triangles';
      this.indices = triangulate(points.subarray(start, end));
    } else this.method = 'stencil';
  }
}
