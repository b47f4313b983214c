import type { MeshData } from '../../components/mesh-data.js';
import { FaceData, LineData, PointData } from '../../components/mesh.js';
import type { Point } from '../../math/types.js';
import * as vec3 from '../../math/vec3.js';
import { encloses, nearestAlong } from '../../spatial/hit-test.js';
import type { MeshPropagation } from '../propagation/mesh-propagation.js';
import { VIEW_SIZE } from './projection.js';
import type { Projection } from './projection.js';

interface Hit extends Point {
  readonly id: number;
  readonly depth: number;
}

const ID_RANGE = 0x800000;
const nearestFirst = (a: Hit, b: Hit): number => a.depth - b.depth || b.id - a.id;

/** The projected mesh as the camera sees it: what is shown, in which order, and what lies under a point. */
export class MeshView {
  /** Per element: the depth that it sorts by, or infinity when it is culled. */
  private readonly depths: Float64Array;
  private order = new Uint32Array(0);
  private sortedAt = -1;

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
    const { depths } = this;
    const groups = [FaceData, LineData, PointData].map((component) =>
      this.mesh.data.world.idsWith(component),
    );
    for (const id of groups[0]) depths[id] = this.depthOfFace(id);
    for (const id of groups[1]) depths[id] = this.depthOfNode(id, this.mesh.line.a[id], this.mesh.line.b[id]);
    for (const id of groups[2]) depths[id] = this.depthOfNode(id, id, id);
    const shown = groups.map((ids) => ids.filter((id) => depths[id] < Infinity && this.isEnabled(id)));
    let nearest = Infinity;
    let farthest = -Infinity;
    for (const ids of shown) {
      for (const id of ids) {
        nearest = Math.min(nearest, depths[id]);
        farthest = Math.max(farthest, depths[id]);
      }
    }
    // Depth, kind and id are packed into one double, which a typed array sorts fast.
    const keys = new Float64Array(shown[0].length + shown[1].length + shown[2].length);
    const steps = 0xfffffff / (farthest - nearest || 1);
    let count = 0;
    shown.forEach((ids, rank) => {
      for (const id of ids)
        keys[count++] = (Math.floor((farthest - depths[id]) * steps) * 4 + rank) * ID_RANGE + id;
    });
    return (this.order = new Uint32Array(keys.sort()).map((key) => key % ID_RANGE));
  }

  /** Points beat the lines that they end, and both beat the faces that do not cover them. */
  pick(at: Point, includeHidden: boolean, all: boolean): number[] {
    const { mesh } = this;
    if (mesh.points.count === 0) return [];
    const ids = this.sorted().filter((id) => includeHidden || mesh.data.style.visible[id] !== 0);
    const faces = ids.filter((id) => mesh.faces.has(id));
    const points: Hit[] = [];
    const lines: Hit[] = [];
    const covered: Hit[] = [];
    for (const id of ids) {
      const hit = mesh.faces.has(id) ? undefined : this.hitNode(id, at);
      if (!hit) continue;
      const hidden = this.hitFaces(faces, hit).some(
        (face) => face.depth < hit.depth * (1 - 1e-6) && !mesh.rings.view(face.id).includes(id),
      );
      (hidden ? covered : mesh.points.has(id) ? points : lines).push(hit);
    }
    const ends = new Set(points.map((hit) => hit.id));
    const attached = (hit: Hit): boolean => ends.has(mesh.line.a[hit.id]) || ends.has(mesh.line.b[hit.id]);
    const bare = lines
      .filter((hit) => !attached(hit))
      .map((hit) => ({ ...hit, depth: hit.depth * (1 + 1e-6) }));
    const tiers = [
      [...points, ...bare],
      lines.filter(attached),
      [...this.hitFaces(faces, at), ...(all ? covered : [])],
    ];
    return tiers.flatMap((hits) => hits.sort(nearestFirst).map((hit) => hit.id));
  }

  private isEnabled(id: number): boolean {
    const { settings, points, lines, facesOfLine } = this.mesh;
    return points.has(id)
      ? settings.showPoints
      : settings.showEdges || !lines.has(id) || facesOfLine.length[id] === 0;
  }

  facesAway(id: number): boolean {
    const { basis, position, mode } = this.projection.camera;
    const { cx, cy, cz, nx, ny, nz } = this.mesh.face;
    if (mode === 'orthographic') return nx[id] * basis[6] + ny[id] * basis[7] + nz[id] * basis[8] > 0;
    return (
      nx[id] * (cx[id] - position[0]) + ny[id] * (cy[id] - position[1]) + nz[id] * (cz[id] - position[2]) > 0
    );
  }

  private depthOfFace(id: number): number {
    const { mesh } = this;
    const { basis, position } = this.projection.camera;
    const { cx, cy, cz } = mesh.face;
    if (this.propagation.pending) mesh.measureFace(id);
    if (mesh.settings.cullBackFaces && this.facesAway(id)) return Infinity;
    return (
      basis[6] * (cx[id] - position[0]) +
      basis[7] * (cy[id] - position[1]) +
      basis[8] * (cz[id] - position[2])
    );
  }

  private depthOfNode(id: number, a: number, b: number): number {
    const { view } = this.projection;
    const { data, start, length } = a === b ? this.mesh.linesOfPoint : this.mesh.facesOfLine;
    let depth = length[id] === 0 ? (view[a * VIEW_SIZE + 2] + view[b * VIEW_SIZE + 2]) / 2 : Infinity;
    for (let i = 0; i < length[id]; i++) depth = Math.min(depth, this.depths[data[start[id] + i]]);
    return depth;
  }

  private hitNode(id: number, { x, y }: Point): Hit | undefined {
    const { mesh, projection } = this;
    const corners = projection.clip(id, []);
    if (corners.length === 0) return undefined;
    const [ax, ay, aDepth, bx = ax, by = ay, bDepth = aDepth] = corners;
    const t = nearestAlong(x, y, ax, ay, bx, by);
    const hitX = ax + (bx - ax) * t;
    const hitY = ay + (by - ay) * t;
    const { pickRadius } = mesh.settings;
    const reach = mesh.points.has(id) ? pickRadius : Math.max(pickRadius, mesh.data.style.lineWidth[id]) / 2;
    if ((hitX - x) * (hitX - x) + (hitY - y) * (hitY - y) > reach * reach) return undefined;
    // In perspective it is the inverse of depth that is linear on the stage.
    const depth =
      projection.camera.mode === 'perspective'
        ? 1 / ((1 - t) / aDepth + t / bDepth)
        : aDepth + (bDepth - aDepth) * t;
    return { id, x: hitX, y: hitY, depth };
  }

  private hitFaces(faces: Uint32Array, at: Point): Hit[] {
    const { projection } = this;
    const { cx, cy, cz, nx, ny, nz } = this.mesh.face;
    const { origin, direction } = projection.camera.ray(at.x, at.y);
    const hits: Hit[] = [];
    const corners: number[] = [];
    for (const id of faces) {
      corners.length = 0;
      if (!encloses(projection.clip(id, corners), 0, corners.length, at, 3)) continue;
      const normal = vec3.of(nx[id], ny[id], nz[id]);
      const reach =
        vec3.dot(vec3.subtract(vec3.of(cx[id], cy[id], cz[id]), origin), normal) /
        vec3.dot(direction, normal);
      const depth = Number.isFinite(reach)
        ? reach * vec3.dot(direction, projection.camera.axis(2))
        : this.depths[id];
      hits.push({ id, x: at.x, y: at.y, depth });
    }
    return hits;
  }
}
