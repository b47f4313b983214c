import type { ShapeData } from '../components/shape-data.js';
import { GROUP, ROOT } from '../components/shape.js';
import { aboutPivot, compose, matrixOf, matrixStack } from './matrix.js';
import { Outlines } from './outlines.js';
import { END, HEADER, Pieces, RADIUS } from './pieces.js';
import type { Placements } from './placements.js';

type Form = { points: number[]; radius: number }[];

/** A shape's convex pieces as a rigid body has them: scaled as in the world, but neither turned nor moved. */
export class Forms extends Outlines {
  private readonly stack = matrixStack();
  /** Per id: the revision, scales and fill last seen on a plain top-level shape. */
  private readonly seen: Float64Array;
  /** The same for any other shape, with all that is above it and below it. */
  private readonly signatures = new Map<number, number[]>();
  private readonly signature: number[] = [];
  private highest = 0;
  private root = 0;

  constructor(
    private readonly shapes: ShapeData,
    placements: Placements,
    private readonly own = new Pieces(),
  ) {
    super(shapes, placements, own);
    this.seen = shapes.world.arena.take(Float64Array, 4);
    shapes.world.onRestore.push(() => {
      this.seen.fill(0, 0, 4 * (this.highest + 1));
      this.signatures.clear();
    });
  }

  of(id: number): Form {
    const { own } = this;
    own.top = 0;
    this.add((this.root = id));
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

  changed(id: number): boolean {
    const { seen, shapes } = this;
    const { scaleX, scaleY } = shapes.transform;
    const at = id * 4;
    if (id > this.highest) this.highest = id;
    if (shapes.shape.parent[id] !== ROOT || shapes.shape.kind[id] === GROUP || shapes.skinOf(id)) {
      seen[at] = 0;
      return this.changedAmongOthers(id);
    }
    // No revision is 0, but that of a shape that has never been revised.
    const revision = shapes.revision[id] + 1;
    const filled = shapes.style.filled[id];
    if (
      seen[at] === revision &&
      seen[at + 1] === scaleX[id] &&
      seen[at + 2] === scaleY[id] &&
      seen[at + 3] === filled
    )
      return false;
    seen[at] = revision;
    seen[at + 1] = scaleX[id];
    seen[at + 2] = scaleY[id];
    seen[at + 3] = filled;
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
    aboutPivot(shapes, id, stack, 0);
    return 0;
  }

  private changedAmongOthers(id: number): boolean {
    const { signature, shapes } = this;
    const { scaleX, scaleY } = shapes.transform;
    signature.length = 0;
    for (let at = id; at !== ROOT; at = shapes.shape.parent[at]) signature.push(scaleX[at], scaleY[at]);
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
    // NaN equals nothing, so a skin with no version is always taken to have changed.
    signature.push(
      id,
      shapes.revision[id],
      shapes.style.filled[id],
      skin?.outlines ? (skin.version ?? NaN) : 0,
    );
    if (kind[id] !== GROUP) return;
    for (let child = first[id]; child !== 0; child = next[child]) {
      signature.push(x[child], y[child], angle[child], scaleX[child], scaleY[child]);
      this.sign(child);
    }
  }
}
