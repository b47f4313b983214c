import type { MeshData } from '../../components/mesh-data.js';
import { PointData } from '../../components/mesh.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Camera3d } from './camera-3d.js';

/** Per point in `view`: x, y and depth as the camera sees it, then stage x and y. */
export const VIEW_SIZE = 5;

/** Keeps every mesh point projected: all of them when the camera has moved, otherwise only those that have. */
export class Projection {
  readonly view: Float64Array;
  readonly moved: IdSet;
  private cameraSeen = -1;
  private readonly ends = new Uint32Array(2);

  constructor(
    private readonly mesh: MeshData,
    readonly camera: Camera3d,
  ) {
    const { arena } = mesh.data.world;
    this.view = arena.take(Float64Array, VIEW_SIZE);
    this.moved = new IdSet(arena);
  }

  run(): void {
    const { mesh, camera, moved } = this;
    if (mesh.points.count === 0) return;
    if (this.cameraSeen !== camera.version) {
      const ids = mesh.data.world.idsWith(PointData);
      this.project(ids, 0, ids.length, 1);
      this.cameraSeen = camera.version;
    } else if (moved.count > 0) this.project(moved.ids, 0, moved.count, 1);
    moved.clear();
  }

  /** Brings one element's points up to date, and leaves the rest for `run`. */
  runFor(id: number): void {
    const { mesh, ends } = this;
    if (this.cameraSeen === this.camera.version && this.moved.count === 0) return;
    const { data, start, length } = mesh.rings;
    if (mesh.faces.has(id)) return this.project(data, start[id], start[id] + length[id], 2);
    ends[0] = mesh.lines.has(id) ? mesh.line.a[id] : id;
    ends[1] = mesh.lines.has(id) ? mesh.line.b[id] : id;
    this.project(ends, 0, 2, 1);
  }

  /** Appends stage x, y and depth for each corner of an element, clipped at the near plane. */
  clip(id: number, out: number[]): number[] {
    const { mesh } = this;
    if (mesh.points.has(id)) this.addCorner(id, id, out);
    else if (mesh.lines.has(id)) {
      this.addCorner(mesh.line.a[id], mesh.line.a[id], out);
      this.addCorner(mesh.line.a[id], mesh.line.b[id], out);
    } else {
      const { data, start, length } = mesh.rings;
      for (let i = start[id], end = i + length[id], from = data[end - 2]; i < end; from = data[i], i += 2)
        this.addCorner(from, data[i], out);
    }
    return out;
  }

  /** One step of Sutherland and Hodgman's clipping: the edge that leads to a corner, and then the corner. */
  private addCorner(from: number, to: number, out: number[]): void {
    const { view, camera } = this;
    const { near } = camera;
    const a = from * VIEW_SIZE;
    const b = to * VIEW_SIZE;
    if (view[a + 2] < near !== view[b + 2] < near) {
      const t = (near - view[a + 2]) / (view[b + 2] - view[a + 2]);
      const factor = camera.factorAt(near);
      out.push(
        camera.centerX + (view[a] + (view[b] - view[a]) * t) * factor,
        camera.centerY - (view[a + 1] + (view[b + 1] - view[a + 1]) * t) * factor,
        near,
      );
    }
    if (view[b + 2] >= near) out.push(view[b + 3], view[b + 4], view[b + 2]);
  }

  private project(ids: Uint32Array, from: number, to: number, step: number): void {
    const { view, camera } = this;
    const { x, y, z } = this.mesh.point;
    const { basis: m, eye, centerX, centerY } = camera;
    // Copied to locals, since the loop's writes could alias the arrays for all that the compiler knows.
    const px = eye[0];
    const py = eye[1];
    const pz = eye[2];
    const m0 = m[0], m1 = m[1], m2 = m[2], m3 = m[3], m4 = m[4], m5 = m[5], m6 = m[6], m7 = m[7], m8 = m[8]; // prettier-ignore
    const perspective = camera.mode === 'perspective';
    const unit = camera.factorAt(1);
    for (let i = from; i < to; i += step) {
      const id = ids[i];
      const dx = x[id] - px;
      const dy = y[id] - py;
      const dz = z[id] - pz;
      const across = m0 * dx + m1 * dy + m2 * dz;
      const up = m3 * dx + m4 * dy + m5 * dz;
      const depth = m6 * dx + m7 * dy + m8 * dz;
      const factor = perspective ? unit / depth : unit;
      const at = id * VIEW_SIZE;
      view[at] = across;
      view[at + 1] = up;
      view[at + 2] = depth;
      view[at + 3] = centerX + across * factor;
      view[at + 4] = centerY - up * factor;
    }
  }
}
