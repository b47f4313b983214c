import type { MeshData } from '../../components/mesh-data.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Beam } from './beam.js';
import { RadixSort } from './radix-sort.js';
import { zOrder } from './z-order.js';

/** Elements per leaf. */
const LEAF = 8;
/** Numbers per box: the least x, y, z, and then the greatest. */
const BOX = 6;

/**
 * A tree of boxes round the mesh's elements. It is in space, so the camera never affects it. Node n has the
 * children 2n and 2n + 1. A moved element stretches the boxes above it, and a new one takes a spare slot at the
 * end. Once too many have done so, the tree is built again.
 */
export class MeshIndex {
  private boxes = new Float64Array(0);
  /** The elements of each leaf in turn. A removed one stays until the next build. */
  private slots = new Uint32Array(0);
  private used = 0;
  /** How many leaves there are, which is also the node of the first; 0 while there is no tree. */
  private leaves = 0;
  /** How many elements may change between builds. */
  private allowance = 0;
  private readonly slotOf: Uint32Array;
  private readonly changed: IdSet;
  private readonly touched: IdSet;
  private readonly sorter = new RadixSort();

  constructor(private readonly mesh: MeshData) {
    const { world } = mesh.data;
    this.slotOf = world.arena.take(Uint32Array);
    this.changed = new IdSet(world.arena);
    this.touched = mesh.touched = new IdSet(world.arena);
    world.onRestore.push(() => (this.leaves = 0));
  }

  /** No coordinate is farther from 0 than this. */
  get extent(): number {
    let extent = 0;
    for (let i = BOX; i < 2 * BOX; i++) extent = Math.max(extent, Math.abs(this.boxes[i]));
    return extent;
  }

  sync(): void {
    const { mesh, touched } = this;
    // The set grows as it is walked: a point brings its lines, and a line its faces.
    for (let i = 0; i < touched.count && this.leaves > 0; i++) {
      const id = touched.ids[i];
      if (!mesh.isElement(id)) continue;
      if (!mesh.faces.has(id)) for (const parent of mesh.parentsOf(id)) touched.add(parent);
      this.mend(id);
    }
    touched.clear();
    const count = mesh.points.count + mesh.lines.count + mesh.faces.count;
    if (this.leaves === 0 || count < this.used / 2) this.build(count);
  }

  /** Appends the elements that the beam may meet, and some ids that are elements no longer. */
  search(beam: Beam, found: number[], node = 1): number[] {
    if (beam.misses(this.boxes, node * BOX)) return found;
    if (node < this.leaves) return this.search(beam, this.search(beam, found, node * 2), node * 2 + 1);
    const first = (node - this.leaves) * LEAF;
    for (let i = first; i < first + LEAF && i < this.used; i++) found.push(this.slots[i]);
    return found;
  }

  private mend(id: number): void {
    const { slots, slotOf, changed } = this;
    changed.add(id);
    if (changed.count > this.allowance) return void (this.leaves = 0);
    if (slots[slotOf[id]] !== id) slots[(slotOf[id] = this.used++)] = id;
    for (let node = this.enclose(id) >> 1; node > 0; node >>= 1) this.join(node);
  }

  private build(count: number): void {
    const { mesh, slotOf } = this;
    const { point, line, rings } = mesh;
    const [faces, lines, points] = mesh.groups;
    this.changed.clear();
    this.used = count;
    this.allowance = 8 * Math.ceil(Math.sqrt(count));
    const leaves = (this.leaves = 1 << (32 - Math.clz32((count + this.allowance) / LEAF)));
    const slots = (this.slots = new Uint32Array(leaves * LEAF));
    if (this.boxes.length !== leaves * 2 * BOX) this.boxes = new Float64Array(leaves * 2 * BOX);
    for (let i = 0, { boxes } = this; i < boxes.length; i++) boxes[i] = i % BOX < 3 ? Infinity : -Infinity;
    // Until the slots are known, `slotOf` holds the point that stands for each element.
    let at = 0;
    for (let i = 0; i < faces.length; i++)
      slotOf[(slots[at++] = faces[i])] = rings.data[rings.start[faces[i]]];
    for (let i = 0; i < lines.length; i++) slotOf[(slots[at++] = lines[i])] = line.a[lines[i]];
    for (let i = 0; i < points.length; i++) slotOf[(slots[at++] = points[i])] = points[i];
    zOrder(slots.subarray(0, count), slotOf, [point.x, point.y, point.z], this.sorter);
    for (let i = 0; i < count; i++) {
      slotOf[slots[i]] = i;
      this.enclose(slots[i]);
    }
    for (let node = leaves - 1; node > 0; node--) this.join(node);
  }

  /** Stretches an element's leaf round it, and returns the leaf. */
  private enclose(id: number): number {
    const { points, lines, line, rings } = this.mesh;
    const node = this.leaves + ((this.slotOf[id] / LEAF) | 0);
    if (points.has(id)) this.stretch(node * BOX, id);
    else if (lines.has(id)) {
      this.stretch(node * BOX, line.a[id]);
      this.stretch(node * BOX, line.b[id]);
    } else
      for (let i = rings.start[id], end = i + rings.length[id]; i < end; i += 2)
        this.stretch(node * BOX, rings.data[i]);
    return node;
  }

  private stretch(at: number, point: number): void {
    const { boxes } = this;
    const { x, y, z } = this.mesh.point;
    if (x[point] < boxes[at]) boxes[at] = x[point];
    if (y[point] < boxes[at + 1]) boxes[at + 1] = y[point];
    if (z[point] < boxes[at + 2]) boxes[at + 2] = z[point];
    if (x[point] > boxes[at + 3]) boxes[at + 3] = x[point];
    if (y[point] > boxes[at + 4]) boxes[at + 4] = y[point];
    if (z[point] > boxes[at + 5]) boxes[at + 5] = z[point];
  }

  private join(node: number): void {
    const { boxes } = this;
    for (let i = 0, at = node * BOX, child = at * 2; i < 3; i++, at++, child++) {
      boxes[at] = Math.min(boxes[child], boxes[child + BOX]);
      boxes[at + 3] = Math.max(boxes[child + 3], boxes[child + BOX + 3]);
    }
  }
}
