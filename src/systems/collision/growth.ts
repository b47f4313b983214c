import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import { defineBuiltIn } from '../../ecs/component.js';
import type { Bodies } from '../../spatial/bodies.js';
import { locate } from '../../spatial/matrix.js';
import { boundRun } from '../../spatial/piece-index.js';

const SIDES = ['left', 'top', 'right', 'bottom'] as const;
/** Less than this is rounding. */
const LEAST = 1e-6;

/** How far a dynamic solid's box reached from its origin in the last tick. It has this once it has been near a ledge. */
const LastExtent = /* @__PURE__ */ defineBuiltIn(
  'LastExtent',
  { left: 'f64', top: 'f64', right: 'f64', bottom: 'f64' },
  { managed: true },
);

/** How much dynamic solids have grown since the last tick, by any means: size, scale, angle, anchor or frame. */
export class Growth {
  private readonly store: StoreOf<typeof LastExtent>;
  private readonly extent = new Float64Array(4);
  /** Set by `measure`: how far each of `SIDES` has moved outwards, or 0. */
  private readonly sides = new Float64Array(4);

  constructor(
    private readonly data: ShapeData,
    private readonly bodies: Bodies,
  ) {
    this.store = data.world.store(LastExtent);
    bodies.solids.onRelease.push((id) => data.world.detach(id, this.store));
  }

  watch(id: number): void {
    if (this.store.has(id)) return;
    this.data.world.attach(id, this.store);
    this.note(id);
  }

  /** Returns whether the solid is watched and has grown. */
  measure(id: number): boolean {
    const { bodies, store, extent, sides } = this;
    if (!store.has(id)) return false;
    boundRun(bodies.pieces, bodies.build(id), bodies.builtEnd, extent);
    locate(this.data, id, bodies.path);
    let grown = false;
    for (let k = 0; k < 4; k++) {
      const reach = (extent[k] - (k & 1 ? bodies.path.y : bodies.path.x)) * (k < 2 ? -1 : 1);
      extent[k] = Number.isFinite(reach) ? reach : 0;
      sides[k] = Math.max(extent[k] - store.columns[SIDES[k]][id], 0);
      grown ||= sides[k] > LEAST;
    }
    return grown;
  }

  /** After `measure`: the most by which it can have grown along a unit vector. */
  towards(x: number, y: number): number {
    return Math.abs(x) * this.sides[x < 0 ? 0 : 2] + Math.abs(y) * this.sides[y < 0 ? 1 : 3];
  }

  /** Keeps the solid's extent for the next tick, if it is watched. Returns whether it had grown. */
  note(id: number): boolean {
    const grown = this.measure(id);
    if (this.store.has(id)) for (let k = 0; k < 4; k++) this.store.columns[SIDES[k]][id] = this.extent[k];
    return grown;
  }
}
