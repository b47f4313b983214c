import { Collider, DYNAMIC, KINEMATIC, PathStart, Solid } from '../components/collision.js';
import { Velocity } from '../components/motion.js';
import type { ColumnsOf, ShapeData, StoreOf } from '../components/shape-data.js';
import { GROUP, PEN, POLYGON, ROOT } from '../components/shape.js';
import { IdSet } from '../ecs/id-set.js';
import { BodyMotion } from './body-motion.js';
import { Grid } from './grid.js';
import { locate, Scratch } from './matrix.js';
import { NarrowPhase } from './narrow-phase.js';
import { Outlines } from './outlines.js';
import { indexRun, LONG_RUN } from './piece-index.js';
import { Pieces } from './pieces.js';
import { STRIDE } from './placements.js';
import type { Placements } from './placements.js';
import type { Windows } from './windows.js';

/** How far a dynamic solid's box reaches beyond its travel. */
export const MARGIN = 2;

/** The radius of an outline that is a single point. */
export const DOT_RADIUS = 2;

/** The colliders as collision sees them: a box round all that each may touch in this tick, and pieces on demand. */
export class Bodies {
  readonly colliders: StoreOf<typeof Collider>;
  readonly solids: StoreOf<typeof Solid>;
  readonly starts: StoreOf<typeof PathStart>;
  readonly velocities: StoreOf<typeof Velocity>;
  /** The colliders, and former ones, whose contacts are out of date. */
  readonly changed: IdSet;
  readonly pieces = new Pieces();
  readonly narrow = new NarrowPhase(this.pieces);
  /** Called before the colliders' geometry is read. */
  beforeSync: (() => void) | undefined = undefined;
  /** Where `motion` leaves its answers. */
  readonly path = new Scratch();
  readonly motion: BodyMotion;
  /** Set by `build`: the end of the run of pieces that it returns the start of. */
  builtEnd = 0;
  readonly outlines: Outlines;
  /** Set once a plugin has a skin for terrains. */
  windows: Windows | undefined = undefined;
  /** Held directly, since the solver asks for a solid's type more often than for anything else. */
  private readonly solid: ColumnsOf<typeof Solid>;
  private readonly unmeasured: IdSet;
  private readonly unindexed: IdSet;
  private readonly present: Uint8Array;
  /** Per id: the round in which its pieces were built, their start and their end. */
  private readonly built: Int32Array;
  /** Per id: the layer, mask and swept last seen in exposed columns. */
  private readonly seen: Uint32Array;
  /** Bodies of many pieces. Those that stay as they are keep their pieces, below `keptTop`, from round to round. */
  private readonly large: IdSet;
  private taken: Grid | undefined = undefined;
  private keptCount = 0;
  private keptTop = 0;
  private round = 1;
  private writesSeen = 0;
  private highest = 0;
  private following = false;

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    dt: number,
  ) {
    const { world } = data;
    const { arena } = world;
    this.colliders = world.store(Collider);
    this.solids = world.store(Solid);
    this.solid = this.solids.columns;
    this.starts = world.store(PathStart);
    this.velocities = world.store(Velocity);
    this.motion = new BodyMotion(data, this, this.path, dt);
    this.changed = new IdSet(arena);
    this.unmeasured = new IdSet(arena);
    this.unindexed = new IdSet(arena);
    this.large = new IdSet(arena);
    this.present = arena.take(Uint8Array);
    this.built = arena.take(Int32Array, 3);
    this.seen = arena.take(Uint32Array, 3);
    this.outlines = new Outlines(data, placements, this.pieces);
    for (const store of [this.colliders, this.solids]) {
      store.onChange.push((id) => {
        this.see(id);
        this.touch(id);
        if (!this.starts.has(id) && this.needsPath(id)) this.startPath(id);
      });
    }
    this.colliders.onRelease.push((id) => world.detach(id, this.starts));
    const touchAll = (): void => {
      for (let id = Math.max(this.highest, this.colliders.highest); id > 0; id--) {
        this.see(id);
        this.touch(id);
      }
    };
    world.onRestore.push(touchAll);
    world.scopes.onShift(touchAll);
  }

  /** Holds the boxes. It files them only when `index` is called. */
  get grid(): Grid {
    return (this.taken ??= new Grid(this.data.world.arena));
  }

  touch(id: number): void {
    this.unmeasured.add(id);
  }

  needsPath(id: number): boolean {
    return (
      this.colliders.has(id) &&
      this.data.shapes.has(id) &&
      (this.colliders.columns.swept[id] !== 0 || this.solids.has(id))
    );
  }

  /** Makes the shape's path begin where it is now. */
  startPath(id: number): void {
    const { path, starts } = this;
    this.data.world.attach(id, starts);
    locate(this.data, id, path);
    starts.columns.x[id] = path.x;
    starts.columns.y[id] = path.y;
    starts.columns.angle[id] = 0;
    if (this.isLedge(id)) starts.columns.angle[id] = this.motion.turnOf(id);
    this.touch(id);
  }

  isDynamic(id: number): boolean {
    return this.solids.has(id) && this.solid.type[id] === DYNAMIC && this.data.shapes.has(id);
  }

  /** A ledge is a solid that is `oneWay` and is not pushed. */
  isLedge(id: number): boolean {
    const { oneWay, type } = this.solid;
    return oneWay[id] !== 0 && type[id] !== DYNAMIC && this.solids.has(id);
  }

  /** Whether it is a terrain that has ledges beside its walls. */
  isMixed(id: number): boolean {
    return this.windows !== undefined && this.windows.isMixed(id);
  }

  hasLedges(id: number): boolean {
    return this.isLedge(id) || this.isMixed(id);
  }

  isKinematic(id: number): boolean {
    return this.solids.has(id) && this.solid.type[id] === KINEMATIC;
  }

  /** Grows the body's box, until it is next measured, by the distance in `path.x`. */
  widen(id: number): void {
    for (let k = 0; k < 4; k++) this.grid.boxes[id * 4 + k] += k < 2 ? -this.path.x : this.path.x;
    this.unindexed.add(id);
  }

  /** Brings the boxes up to date, and forgets the pieces of all but large bodies that have not changed. */
  sync(): void {
    const { data, unmeasured, colliders, present, changed, unindexed } = this;
    if (!this.following) this.placements.followers.push(unmeasured);
    this.following = true;
    this.beforeSync?.();
    this.placements.refresh();
    this.findUnseenChanges();
    const { parent, kind } = data.shape;
    const { spots } = this.placements;
    const { boxes } = this.grid;
    const { mask, bit } = colliders;
    const { scopes } = data.world;
    const tracked = this.starts.count > 0;
    for (let i = 0; i < unmeasured.count; i++) {
      const id = unmeasured.ids[i];
      if (kind[id] !== 0 && parent[id] !== ROOT) unmeasured.add(parent[id]);
      const has = (mask[id] & bit) !== 0 && !(scopes.level > 0 && scopes.isFrozen(id));
      if (!has && present[id] === 0) continue;
      present[id] = has ? 1 : 0;
      changed.add(id);
      unindexed.add(id);
      const at = id * 4;
      if (has && kind[id] !== 0 && kind[id] !== GROUP && kind[id] !== PEN && !data.imageOutlinesOf(id)) {
        const from = id * STRIDE;
        boxes[at] = spots[from] + spots[from + 2];
        boxes[at + 1] = spots[from + 1] + spots[from + 3];
        boxes[at + 2] = spots[from] + spots[from + 4];
        boxes[at + 3] = spots[from + 1] + spots[from + 5];
      } else this.measureCompound(id, has);
      if (tracked && this.starts.has(id)) this.coverTravel(id);
      // A body with nothing to touch gets a box of NaN, which meets nothing.
      if (
        !(
          Math.abs(boxes[at]) + Math.abs(boxes[at + 1]) + Math.abs(boxes[at + 2]) + Math.abs(boxes[at + 3]) <
          1e150
        )
      )
        boxes.fill(NaN, at, at + 4);
    }
    this.highest = Math.max(this.highest, colliders.highest);
    this.round = (this.round % 0x3fffffff) + 1;
    this.windows?.forget();
    this.keepLargeBodies();
    unmeasured.clear();
  }

  private keepLargeBodies(): void {
    const { large, unmeasured, built, pieces } = this;
    const { count } = large;
    let fresh = false;
    large.clear();
    for (let i = 0; i < count; i++) {
      if (unmeasured.flags[large.ids[i]] !== 0) continue;
      fresh ||= i >= this.keptCount;
      large.add(large.ids[i]);
    }
    this.keptCount = large.count;
    pieces.top = fresh || large.count === 0 ? 0 : this.keptTop;
    for (let i = 0; i < large.count; i++) {
      if (fresh) this.build(large.ids[i]);
      else built[large.ids[i] * 3] = this.round;
    }
    this.keptTop = pieces.top;
  }

  /** Files the boxes that have changed in the grid. */
  index(): void {
    const { unindexed, grid } = this;
    for (let i = 0; i < unindexed.count; i++) grid.update(unindexed.ids[i]);
    unindexed.clear();
  }

  /** Returns where the pieces of an entity start, and sets `builtEnd`. */
  build(id: number): number {
    const { built, pieces } = this;
    if (built[id * 3] !== this.round) {
      built[id * 3 + 1] = pieces.top;
      if (this.data.shape.kind[id] !== 0) this.outlines.add(id);
      else this.buildElement(id);
      built[id * 3] = this.round;
      built[id * 3 + 2] = pieces.top;
      if (pieces.top - built[id * 3 + 1] > LONG_RUN) {
        indexRun(pieces, built[id * 3 + 1], pieces.top);
        const kind = this.data.shape.kind[id];
        if ((kind === POLYGON || kind === GROUP) && this.colliders.has(id)) this.large.add(id);
      }
    }
    this.builtEnd = built[id * 3 + 2];
    return built[id * 3 + 1];
  }

  /** Adds pieces for an outline in world coordinates, that of `id` or of no entity. A single point becomes a circle of `radius`. */
  buildOutline(id: number, points: readonly number[], radius: number): void {
    const { pieces, outlines } = this;
    if (points.length === 2) return pieces.addPoint(points[0], points[1], radius);
    pieces.matrix.set([1, 0, 0, 1, 0, 0]);
    outlines.addAny(id, points);
  }

  /** The narrow phase, set to two entities. */
  select(a: number, b: number): NarrowPhase {
    const terrain = this.windows?.select(a, b);
    if (terrain) return terrain;
    const start = this.build(a);
    const end = this.builtEnd;
    return this.narrow.select(start, end, this.build(b), this.builtEnd);
  }

  /** The narrow phase, set to an entity and a run of pieces. */
  against(id: number, start: number, end: number): NarrowPhase {
    const { windows, narrow } = this;
    return windows?.has(id)
      ? windows.against(id, start, end)
      : narrow.select(this.build(id), this.builtEnd, start, end);
  }

  private buildElement(id: number): void {
    const outline = this.data.extensions.outlineOf(id);
    if (outline && outline.length > 0) this.buildOutline(id, outline, DOT_RADIUS);
  }

  private touchSkinned(): void {
    const { world, extensions } = this.data;
    for (const { store, skin } of extensions.skins)
      if (skin.outlines && !skin.outlinesWithin)
        for (const id of world.idsWith(store.component)) this.touch(id);
    this.windows?.touchAll();
  }

  private see(id: number): void {
    const { layer, mask, swept } = this.colliders.columns;
    this.seen[id * 3] = layer[id];
    this.seen[id * 3 + 1] = mask[id];
    this.seen[id * 3 + 2] = swept[id];
  }

  private findUnseenChanges(): void {
    const { colliders, seen, data } = this;
    const { world } = this.data;
    const written = colliders.exposed && this.writesSeen !== world.writes;
    const extended = data.extensions.takeChanges();
    this.writesSeen = world.writes;
    if (extended) this.touchSkinned();
    if (colliders.count === 0 || !(written || extended)) return;
    const { layer, mask, swept } = colliders.columns;
    const ids = world.idsWith(Collider);
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (extended && data.shape.kind[id] === 0) this.touch(id);
      if (
        !written ||
        (seen[id * 3] === layer[id] && seen[id * 3 + 1] === mask[id] && seen[id * 3 + 2] === swept[id])
      )
        continue;
      this.see(id);
      this.touch(id);
    }
  }

  private measureCompound(id: number, has: boolean): void {
    const { boxes } = this.grid;
    const at = id * 4;
    boxes[at] = boxes[at + 1] = Infinity;
    boxes[at + 2] = boxes[at + 3] = -Infinity;
    if (has && this.data.shape.kind[id] !== 0) this.cover(id, at);
    else if (has) this.coverOutline(this.data.extensions.outlineOf(id) ?? [], at);
  }

  private cover(id: number, at: number): void {
    const { kind, first, next } = this.data.shape;
    if (kind[id] === GROUP)
      for (let child = first[id]; child !== 0; child = next[child]) this.cover(child, at);
    if (kind[id] === GROUP || kind[id] === PEN) return;
    const outlines = this.data.imageOutlinesOf(id);
    if (outlines) return this.coverImage(id, outlines, at);
    const { boxes } = this.grid;
    const { spots } = this.placements;
    const from = id * STRIDE;
    boxes[at] = Math.min(boxes[at], spots[from] + spots[from + 2]);
    boxes[at + 1] = Math.min(boxes[at + 1], spots[from + 1] + spots[from + 3]);
    boxes[at + 2] = Math.max(boxes[at + 2], spots[from] + spots[from + 4]);
    boxes[at + 3] = Math.max(boxes[at + 3], spots[from + 1] + spots[from + 5]);
  }

  /** An image's outlines may reach past its frame. */
  private coverImage(id: number, outlines: readonly (readonly number[])[], at: number): void {
    this.outlines.place(id);
    const m = this.pieces.matrix;
    for (const points of outlines)
      this.coverOutline(
        points.map((_, i) => m[i & 1] * points[i & ~1] + m[2 + (i & 1)] * points[i | 1] + m[4 + (i & 1)]),
        at,
      );
  }

  private coverOutline(points: readonly number[], at: number): void {
    const { boxes } = this.grid;
    for (let i = 0; i < points.length; i++) {
      boxes[at + (i & 1)] = Math.min(boxes[at + (i & 1)], points[i] - DOT_RADIUS);
      boxes[at + 2 + (i & 1)] = Math.max(boxes[at + 2 + (i & 1)], points[i] + DOT_RADIUS);
    }
  }

  /** A swept body reaches back along its path. A dynamic solid may be pushed or bounce anywhere near. */
  private coverTravel(id: number): void {
    const { boxes } = this.grid;
    this.motion.travelOf(id);
    const { x, y } = this.path;
    const margin = this.isDynamic(id) ? MARGIN + Math.abs(x) + Math.abs(y) : 0;
    boxes[id * 4] -= Math.max(x, 0) + margin;
    boxes[id * 4 + 1] -= Math.max(y, 0) + margin;
    boxes[id * 4 + 2] += Math.max(-x, 0) + margin;
    boxes[id * 4 + 3] += Math.max(-y, 0) + margin;
  }
}
