import { Parallax } from '../components/layering.js';
import type { ShapeData } from '../components/shape-data.js';
import { ARC, GROUP, LINE, PEN, ROOT } from '../components/shape.js';
import { IdSet } from '../ecs/id-set.js';
import type { Point } from '../math/types.js';
import { Grid } from './grid.js';
import { HIT_REACH, HitTest } from './hit-test.js';
import { intoParent, intoShape, parallaxOf, Scratch, stretchOf } from './matrix.js';
import { STRIDE } from './placements.js';
import type { Placements } from './placements.js';
import type { Tree } from './tree.js';

/** Finds the shapes under a point. Only leaves are indexed, so a group costs nothing until it moves. */
export class Picker {
  /** The point to pick at, in world coordinates and, for the fixed layer, on the stage. */
  readonly inWorld = new Scratch();
  readonly onStage = new Scratch();
  /** The camera's `travel`, for shapes with a parallax. */
  readonly travel = new Scratch();
  /** The leaves that the last `pick` hit, in no particular order. */
  readonly hits: Uint32Array;
  private readonly pending: IdSet;
  private readonly test: HitTest;
  private readonly shifted = new Scratch();
  private readonly factor = new Scratch();
  /** Each parallax that is in use, as of a version of the tree. */
  private planes = { version: -1, factors: [] as Point[] };
  private taken: Grid | undefined = undefined;
  private count = 0;
  private following = false;

  constructor(
    private readonly data: ShapeData,
    private readonly placements: Placements,
    private readonly tree: Tree,
  ) {
    const { arena } = data.world;
    this.pending = new IdSet(arena);
    this.hits = arena.take(Uint32Array);
    this.test = new HitTest(data);
  }

  get grid(): Grid {
    return (this.taken ??= new Grid(this.data.world.arena));
  }

  /** Fills `hits`, and returns how many there are. */
  pick(includeHidden: boolean): number {
    const { inWorld, onStage } = this;
    this.sync();
    this.count = 0;
    const plain = this.data.parallaxes.count === 0;
    const same = plain && inWorld.x === onStage.x && inWorld.y === onStage.y;
    if (plain) this.collect(inWorld, same ? -1 : 0, includeHidden);
    else this.collectPlanes(includeHidden);
    if (!same) this.collect(onStage, 1, includeHidden);
    return this.count;
  }

  /** Shapes are indexed where they are, so each parallax is searched at a point of its own. */
  private collectPlanes(includeHidden: boolean): void {
    const { data, inWorld, travel, shifted, factor } = this;
    if (this.planes.version !== this.tree.version) {
      const factors = new Map([['1 1', { x: 1, y: 1 }]]);
      for (const id of data.world.idsWith(Parallax)) {
        parallaxOf(data, id, factor);
        factors.set(`${factor.x} ${factor.y}`, { ...factor });
      }
      this.planes = { version: this.tree.version, factors: [...factors.values()] };
    }
    for (const plane of this.planes.factors) {
      shifted.set(inWorld.x - travel.x * (1 - plane.x), inWorld.y - travel.y * (1 - plane.y));
      this.collect(shifted, 0, includeHidden, plane);
    }
  }

  sync(): void {
    const { pending, placements } = this;
    if (!this.following) {
      // A game that never picks pays nothing for the index.
      this.following = true;
      placements.followers.push(pending);
      for (let id = 1; id <= this.data.shapes.highest; id++) pending.add(id);
    }
    placements.refresh();
    if (pending.count === 0) return;
    for (let i = 0; i < pending.count; i++) this.index(pending.ids[i]);
    pending.clear();
  }

  private index(id: number): void {
    const { shape, style } = this.data;
    const { spots, frames } = this.placements;
    const { boxes } = this.grid;
    const kind = shape.kind[id];
    if (kind === 0 || kind === GROUP || kind === PEN) return this.grid.remove(id);
    const at = id * STRIDE;
    // The box and the exact test round differently, so the box gets a hair more.
    let margin =
      1e-9 +
      (Math.abs(spots[at]) +
        Math.abs(spots[at + 1]) +
        spots[at + 4] -
        spots[at + 2] +
        spots[at + 5] -
        spots[at + 3]) *
        1e-12;
    if (kind === LINE || kind === ARC) {
      const outer = shape.parent[id] === ROOT ? 1 : stretchOf(frames, shape.parent[id] * STRIDE);
      margin += Math.max(HIT_REACH * outer, (style.lineWidth[id] / 2) * stretchOf(frames, at));
    }
    boxes[id * 4] = spots[at] + spots[at + 2] - margin;
    boxes[id * 4 + 1] = spots[at + 1] + spots[at + 3] - margin;
    boxes[id * 4 + 2] = spots[at] + spots[at + 4] + margin;
    boxes[id * 4 + 3] = spots[at + 1] + spots[at + 5] + margin;
    this.grid.update(id);
  }

  /** `layer` is 1 for fixed shapes, 0 for the others, or −1 for both. */
  private collect(point: Point, layer: number, includeHidden: boolean, plane?: Point): void {
    const { data, grid, test } = this;
    const { parent, fixed } = data.shape;
    const { visible } = data.style;
    grid.area[0] = grid.area[2] = point.x;
    grid.area[1] = grid.area[3] = point.y;
    for (let i = grid.search() - 1; i >= 0; i--) {
      const id = grid.found[i];
      let at = id;
      while (at !== ROOT && (includeHidden || visible[at] !== 0) && (at === id || !test.isFlat(at)))
        at = parent[at];
      const top = this.tree.topOf(id);
      if (at !== ROOT || (layer >= 0 && fixed[top] !== layer) || data.world.scopes.isFrozen(top)) continue;
      if (plane && !this.liesIn(id, plane)) continue;
      test.point.x = point.x;
      test.point.y = point.y;
      intoParent(data, id, test.point);
      if (test.contains(id) && !(data.clippings.count > 0 && this.isClipped(id, point, plane)))
        this.hits[this.count++] = id;
    }
  }

  private liesIn(id: number, plane: Point): boolean {
    parallaxOf(this.data, id, this.factor);
    return this.factor.x === plane.x && this.factor.y === plane.y;
  }

  /** Whether a group round the leaf clips the point away. The group's parallax may differ from the leaf's `plane`. */
  private isClipped(id: number, point: Point, plane?: Point): boolean {
    const { data, test, factor, travel } = this;
    const { parent } = data.shape;
    for (let at = parent[id]; at !== ROOT; at = parent[at]) {
      if (!data.clippings.has(at)) continue;
      test.point.set(point.x, point.y);
      if (plane) {
        parallaxOf(data, at, factor);
        test.point.x += travel.x * (factor.x - plane.x);
        test.point.y += travel.y * (factor.y - plane.y);
      }
      intoParent(data, at, test.point);
      intoShape(data, at, test.point);
      if (test.clipsAway(at, test.point)) return true;
    }
    return false;
  }
}
