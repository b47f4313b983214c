import type { ShapeData, StoreOf } from '../../components/shape-data.js';
import { defineBuiltIn } from '../../ecs/component.js';
import type { Bodies } from '../../spatial/bodies.js';
import { locate } from '../../spatial/matrix.js';
import { boundRun } from '../../spatial/piece-index.js';

const SIDES = ['left', 'top', 'right', 'bottom'] as const;
/** Less than this is rounding. */
const LEAST = 1e-6;

/** How far a dynamic solid's box reached from its origin in the last tick. It has this once it has been near a ledge or, as a walker, near tiles. */
const LastExtent = /* @__PURE__ */ defineBuiltIn(
  'LastExtent',
  { left: 'f64', top: 'f64', right: 'f64', bottom: 'f64' },
  { managed: true },
);

/** How much dynamic solids have grown since the last tick, by any means: size, scale, angle, anchor or frame. */
export class Growth {
  private readonly store: StoreOf<typeof LastExtent>;
  private readonly extent = new Float64Array(4);
  /** Set by `measure`: how far each of `SIDES` has moved outwards. */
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

  /** Returns whether the solid is watched and has changed. */
  measure(id: number): boolean {
    const { bodies, store, extent, sides } = this;
    if (!store.has(id)) return false;
    boundRun(bodies.pieces, bodies.build(id), bodies.builtEnd, extent);
    locate(this.data, id, bodies.path);
    let changed = false;
    for (let k = 0; k < 4; k++) {
      const reach = (extent[k] - (k & 1 ? bodies.path.y : bodies.path.x)) * (k < 2 ? -1 : 1);
      extent[k] = Number.isFinite(reach) ? reach : 0;
      sides[k] = extent[k] - store.columns[SIDES[k]][id];
      changed ||= Math.abs(sides[k]) > LEAST;
    }
    return changed;
  }

  /** After `measure`: the most by which it can have grown along a unit vector, or shrunk if `sign` is -1. */
  towards(x: number, y: number, sign = 1): number {
    const across = Math.max(this.sides[x < 0 ? 0 : 2] * sign, 0);
    return Math.abs(x) * across + Math.abs(y) * Math.max(this.sides[y < 0 ? 1 : 3] * sign, 0);
  }

  /** Keeps the solid's extent for the next tick, if it is watched. Returns whether it had changed. */
  note(id: number): boolean {
    // Whether a frozen one is listed as changed depends on what ran before a restore.
    if (this.data.world.scopes.isFrozen(id)) return false;
    const changed = this.measure(id);
    if (this.store.has(id)) for (let k = 0; k < 4; k++) this.store.columns[SIDES[k]][id] = this.extent[k];
    return changed;
  }
}
