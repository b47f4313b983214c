import type { MeshData } from '../../components/mesh-data.js';
import { grown } from '../../ecs/grow.js';
import type { MeshPropagation } from '../propagation/mesh-propagation.js';
import { VIEW_SIZE } from './projection.js';
import type { Projection } from './projection.js';
import { RadixSort } from './radix-sort.js';

/** Depths are sorted in this many steps. */
const STEPS = 0xfffffff;

/** The projected mesh as the camera sees it: what is shown, and in which order. */
export class MeshView {
  /** Per element: the depth that it sorts by, or infinity when it is culled. */
  readonly depths: Float64Array;
  private ids = new Uint32Array(0);
  private keys = new Uint32Array(0);
  private order = this.ids;
  private sortedAt = -1;
  private sorter: RadixSort | undefined = undefined;

  constructor(
    readonly mesh: MeshData,
    readonly projection: Projection,
    private readonly propagation: MeshPropagation,
  ) {
    this.depths = mesh.data.world.arena.take(Float64Array);
  }

  /** Grows whenever any outline may have changed. */
  get version(): number {
    return this.mesh.version + this.projection.camera.version;
  }

  /** Grows whenever the drawing may have changed. */
  get look(): number {
    return this.version + this.mesh.restyles;
  }

  /** The element's outline as x, y pairs: one for a dot, two for a line, and none when it is behind the camera. */
  outline(id: number): number[] {
    this.projection.run();
    return this.projection.clip(id, []).filter((_, i) => i % 3 < 2);
  }

  /** The elements to draw, back to front. A line follows the nearest of its faces, and a point the nearest of its lines. */
  sorted(): Uint32Array {
    if (this.sortedAt === this.version) return this.order;
    this.sortedAt = this.version;
    this.projection.run();
    const { mesh, depths } = this;
    const [faces, lines, points] = mesh.groups;
    const ids = (this.ids = grown(this.ids, faces.length + lines.length + points.length));
    const keys = (this.keys = grown(this.keys, ids.length));
    const { showEdges, showPoints } = mesh.settings;
    let count = 0;
    for (let i = 0; i < faces.length; i++) if (this.measureFace(faces[i]) < Infinity) ids[count++] = faces[i];
    for (let i = 0; i < lines.length; i++) {
      const enabled = showEdges || mesh.facesOfLine.length[lines[i]] === 0;
      if ((enabled || showPoints) && this.measureLine(lines[i]) < Infinity && enabled)
        ids[count++] = lines[i];
    }
    for (let i = 0; showPoints && i < points.length; i++)
      if (this.measureNode(points[i], points[i], points[i]) < Infinity) ids[count++] = points[i];
    let nearest = Infinity;
    let farthest = -Infinity;
    for (let i = 0; i < count; i++) {
      const depth = depths[ids[i]];
      if (depth < nearest) nearest = depth;
      if (depth > farthest) farthest = depth;
    }
    const steps = STEPS / (farthest - nearest || 1);
    for (let i = 0; i < count; i++) keys[i] = (farthest - depths[ids[i]]) * steps;
    // At one depth, faces stay before lines and lines before points.
    (this.sorter ??= new RadixSort()).sort(ids, keys, count);
    return (this.order = ids.subarray(0, count));
  }

  /** Whether it is a point or a line that the settings show. */
  showsNode(id: number): boolean {
    const { settings, points, lines, facesOfLine } = this.mesh;
    return points.has(id)
      ? settings.showPoints
      : lines.has(id) && (settings.showEdges || facesOfLine.length[id] === 0);
  }

  /** Found from its neighbours alone, with no sort. It brings the element's depth up to date. */
  isCulled(id: number): boolean {
    return !(this.measure(id) < Infinity);
  }

  facesAway(id: number): boolean {
    const { basis, eye, mode } = this.projection.camera;
    const { cx, cy, cz, nx, ny, nz } = this.mesh.face;
    if (mode === 'orthographic') return nx[id] * basis[6] + ny[id] * basis[7] + nz[id] * basis[8] > 0;
    return nx[id] * (cx[id] - eye[0]) + ny[id] * (cy[id] - eye[1]) + nz[id] * (cz[id] - eye[2]) > 0;
  }

  private measure(id: number): number {
    const { mesh } = this;
    if (mesh.faces.has(id)) return this.measureFace(id);
    for (const parent of mesh.parentsOf(id)) this.measure(parent);
    this.projection.runFor(id);
    return mesh.lines.has(id) ? this.measureLine(id) : this.measureNode(id, id, id);
  }

  private measureFace(id: number): number {
    const { mesh } = this;
    const { basis, eye } = this.projection.camera;
    const { cx, cy, cz } = mesh.face;
    if (this.propagation.pending) mesh.measureFace(id);
    return (this.depths[id] =
      mesh.settings.cullBackFaces && this.facesAway(id)
        ? Infinity
        : basis[6] * (cx[id] - eye[0]) + basis[7] * (cy[id] - eye[1]) + basis[8] * (cz[id] - eye[2]));
  }

  private measureLine(id: number): number {
    return this.measureNode(id, this.mesh.line.a[id], this.mesh.line.b[id]);
  }

  /** Its parents must have been measured. */
  private measureNode(id: number, a: number, b: number): number {
    const { depths } = this;
    const { view } = this.projection;
    const { data, start, length } = a === b ? this.mesh.linesOfPoint : this.mesh.facesOfLine;
    let depth = length[id] === 0 ? (view[a * VIEW_SIZE + 2] + view[b * VIEW_SIZE + 2]) / 2 : Infinity;
    for (let i = start[id], end = i + length[id]; i < end; i++) depth = Math.min(depth, depths[data[i]]);
    return (depths[id] = depth);
  }
}
