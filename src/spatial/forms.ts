import { Solid } from '../components/collision.js';
import type { ShapeData, StoreOf } from '../components/shape-data.js';
import { ARC, GROUP, RECT, ROOT } from '../components/shape.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Bounds } from '../math/types.js';
import { aboutPivot, compose, linearOf, matrixOf, matrixStack } from './matrix.js';
import { Outlines } from './outlines.js';
import { END, HEADER, Pieces, RADIUS } from './pieces.js';
import type { Placements } from './placements.js';

type Form = { points: number[]; radius: number }[];

/** -1 for a group that is flipped, in which angles run the other way. */
export const mirrorOf = ({ transform }: ShapeData, id: number): number =>
  transform.scaleX[id] * transform.scaleY[id] < 0 ? -1 : 1;

/** A shape's angle with those of its groups. */
export function worldAngleOf(data: ShapeData, id: number): number {
  const { angle } = data.transform;
  let sum = angle[id];
  for (let at = data.shape.parent[id]; at !== ROOT; at = data.shape.parent[at])
    sum = angle[at] + mirrorOf(data, at) * sum;
  return sum;
}

/** A shape's convex pieces as a rigid body has them: scaled as in the world, but neither turned nor moved. */
export class Forms extends Outlines {
  private readonly stack = matrixStack();
  /** Per id: the revision, scales and corner last seen on a plain top-level shape. */
  private readonly seen: Float64Array;
  /** The same for any other shape, with all that is above it and below it. */
  private readonly signatures = new Map<number, number[]>();
  private readonly signature: number[] = [];
  private readonly solids: StoreOf<typeof Solid>;
  private highest = 0;
  private root = 0;

  constructor(
    private readonly shapes: ShapeData,
    placements: Placements,
    private readonly own = new Pieces(),
  ) {
    super(shapes, placements, own);
    this.solids = shapes.world.store(Solid);
    this.seen = shapes.world.arena.take(Float64Array, 4);
    shapes.world.onRestore.push(() => {
      this.seen.fill(0, 0, 4 * (this.highest + 1));
      this.signatures.clear();
    });
  }

  of(id: number): Form {
    this.own.top = 0;
    this.add((this.root = id));
    return this.collect();
  }

  /** The walls or the ledges of a terrain that meet a box, which is in the same coordinates as they are. */
  within(id: number, box: Bounds, part: 'outlinesWithin' | 'ledgesWithin'): Form {
    const { left, top, width, height } = this.shapes.shape;
    this.own.top = 0;
    this.place((this.root = id));
    const [a, b, c, d, e, f] = this.own.matrix;
    const determinant = a * d - b * c;
    const [offsetX, offsetY] = [box.x + box.width / 2 - e, box.y + box.height / 2 - f];
    const middleX = (d * offsetX - c * offsetY) / determinant;
    const middleY = (a * offsetY - b * offsetX) / determinant;
    const across = (Math.abs(d) * box.width + Math.abs(c) * box.height) / Math.abs(2 * determinant);
    const down = (Math.abs(b) * box.width + Math.abs(a) * box.height) / Math.abs(2 * determinant);
    const [x, y] = [Math.max(middleX - across, left[id]), Math.max(middleY - down, top[id])];
    const right = Math.min(middleX + across, left[id] + width[id]);
    const bottom = Math.min(middleY + down, top[id] + height[id]);
    if (determinant === 0 || !(right >= x && bottom >= y)) return [];
    const outlines = this.shapes.skinOf(id)?.[part]?.({ x, y, width: right - x, height: bottom - y }, id);
    for (const points of outlines ?? []) this.addAny(id, points);
    return this.collect();
  }

  private collect(): Form {
    const { own } = this;
    const { data } = own;
    const form: Form = [];
    for (let at = 0; at < own.top; at = data[at + END]) {
      const points: number[] = [];
      for (let i = at + HEADER; i < data[at + END]; i += 4)
        if (data[i] !== points.at(-2) || data[i + 1] !== points.at(-1)) points.push(data[i], data[i + 1]);
      // A segment is held as four vertices, of which the last is the first again.
      if (points.length > 2 && points[0] === points.at(-2) && points[1] === points.at(-1)) points.length -= 2;
      form.push({ points, radius: data[at + RADIUS] });
    }
    return form;
  }

  /** Those whose place or form depends on more than their own data: on other shapes, or on a skin. */
  get dependent(): Iterable<number> {
    return this.signatures.keys();
  }

  forget(id: number): void {
    this.signatures.delete(id);
    this.seen[id * 4] = 0;
  }

  changed(id: number): boolean {
    const { seen, shapes } = this;
    const { scaleX, scaleY } = shapes.transform;
    const at = id * 4;
    if (id > this.highest) this.highest = id;
    const kind = shapes.shape.kind[id];
    if (shapes.shape.parent[id] !== ROOT || kind === GROUP || kind === ARC || shapes.skinOf(id)) {
      seen[at] = 0;
      return this.changedAmongOthers(id);
    }
    // No revision is 0, but that of a shape that has never been revised.
    const revision = shapes.revision[id] + 1;
    // A corner can be written through its column, which revises nothing.
    const corner = kind === RECT ? shapes.cornerOf(id) : 0;
    if (
      seen[at] === revision &&
      seen[at + 1] === scaleX[id] &&
      seen[at + 2] === scaleY[id] &&
      seen[at + 3] === corner
    )
      return false;
    seen[at] = revision;
    seen[at + 1] = scaleX[id];
    seen[at + 2] = scaleY[id];
    seen[at + 3] = corner;
    this.signatures.delete(id);
    return true;
  }

  override place(id: number): void {
    const at = this.mapOf(id);
    this.own.matrix.set(this.stack.subarray(at, at + 6));
  }

  /** Puts the map from a shape's coordinates to the root's on the stack, and returns where. */
  private mapOf(id: number): number {
    const { stack, shapes } = this;
    const { parent } = shapes.shape;
    if (id !== this.root) {
      const outer = this.mapOf(parent[id]);
      matrixOf(shapes, id, stack, outer + 6);
      compose(stack, outer, outer + 6);
      return outer + 6;
    }
    stack.fill(0, 0, 6);
    stack[0] = stack[3] = 1;
    for (let at = id; at !== ROOT; at = parent[at]) {
      stack[0] *= shapes.transform.scaleX[at];
      stack[3] *= shapes.transform.scaleY[at];
    }
    if (this.isSheared(id)) this.shear(id);
    aboutPivot(shapes, id, stack, 0);
    return 0;
  }

  /** In a group that is stretched one way, a shape's outline changes as it turns. */
  private isSheared(id: number): boolean {
    const { parent } = this.shapes.shape;
    const { angle, scaleX, scaleY } = this.shapes.transform;
    let turned = angle[id] !== 0;
    for (let at = parent[id]; at !== ROOT; at = parent[at]) {
      if (turned && Math.abs(scaleX[at]) !== Math.abs(scaleY[at])) return true;
      turned ||= angle[at] !== 0;
    }
    return false;
  }

  /** Puts on the stack the shape's whole map to the world, with its angle there undone. */
  private shear(id: number): void {
    const { stack, shapes } = this;
    stack.fill(0, 0, 12);
    linearOf(shapes, id, stack, 0);
    for (let at = shapes.shape.parent[id]; at !== ROOT; at = shapes.shape.parent[at]) {
      linearOf(shapes, at, stack, 6);
      compose(stack, 6, 0);
    }
    const angle = worldAngleOf(shapes, id);
    stack.set([cosDeg(angle), sinDeg(angle), -sinDeg(angle), cosDeg(angle)], 6);
    compose(stack, 6, 0);
  }

  private changedAmongOthers(id: number): boolean {
    const { signature, shapes } = this;
    const { angle, scaleX, scaleY } = shapes.transform;
    const sheared = this.isSheared(id);
    signature.length = 0;
    for (let at = id; at !== ROOT; at = shapes.shape.parent[at])
      signature.push(scaleX[at], scaleY[at], sheared ? angle[at] : 0);
    this.sign(id);
    const old = this.signatures.get(id);
    if (old?.length === signature.length && old.every((value, i) => value === signature[i])) return false;
    this.signatures.set(id, [...signature]);
    return true;
  }

  private sign(id: number): void {
    const { signature, shapes } = this;
    const { x, y, angle, scaleX, scaleY } = shapes.transform;
    const { first, next, kind } = shapes.shape;
    const skin = shapes.skinOf(id);
    const { solids } = this;
    signature.push(id, shapes.revision[id]);
    if (kind[id] === RECT) signature.push(shapes.cornerOf(id));
    if (kind[id] === ARC)
      signature.push(shapes.style.filled[id], shapes.sweep.startAngle[id], shapes.sweep.sweepAngle[id]);
    // NaN equals nothing, so a skin with no version is always taken to have changed. What a terrain collides as
    // depends on its `Solid` too.
    if (skin?.outlines) {
      const type = shapes.world.rules.terrainFollowsType ? solids.columns.type[id] : 0;
      signature.push(skin.version ?? NaN, solids.has(id) ? solids.columns.oneWay[id] + 2 * type : -1);
    }
    if (kind[id] !== GROUP) return;
    for (let child = first[id]; child !== 0; child = next[child]) {
      signature.push(x[child], y[child], angle[child], scaleX[child], scaleY[child]);
      this.sign(child);
    }
  }
}
