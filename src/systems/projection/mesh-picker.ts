import { LineData } from '../../components/mesh.js';
import type { Point } from '../../math/types.js';
import * as vec3 from '../../math/vec3.js';
import { encloses, nearestAlong } from '../../spatial/hit-test.js';
import { Beam } from './beam.js';
import { MeshIndex } from './mesh-index.js';
import type { MeshView } from './mesh-view.js';

interface Hit extends Point {
  readonly id: number;
  readonly depth: number;
}

const nearestFirst = (a: Hit, b: Hit): number => a.depth - b.depth || b.id - a.id;

/** Finds the elements under a stage point. The index only narrows the search: no result depends on its shape. */
export class MeshPicker {
  private readonly index: MeshIndex;
  private readonly beam: Beam;
  /** No line is wider than this; or −1 if that is not known. */
  private widest = -1;

  constructor(private readonly view: MeshView) {
    const { lines, data } = view.mesh;
    this.index = new MeshIndex(view.mesh);
    this.beam = new Beam(view.projection.camera);
    data.world.onRestore.push(() => (this.widest = -1));
    data.styles.onChange.push((id) => {
      if (this.widest >= 0 && lines.has(id)) this.widest = Math.max(this.widest, data.style.lineWidth[id]);
    });
  }

  /** Points beat the lines that they end, and both beat the faces that do not cover them. */
  pick(at: Point, includeHidden: boolean, all: boolean): number[] {
    const { mesh } = this.view;
    this.index.sync();
    const points: Hit[] = [];
    const lines: Hit[] = [];
    const covered: Hit[] = [];
    for (const id of this.near(at, this.reach)) {
      const hit = this.view.showsNode(id) ? this.hitNode(id, at) : undefined;
      if (!hit || !this.counts(id, includeHidden)) continue;
      const hidden = this.hitFaces(hit, includeHidden).some(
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
      [...this.hitFaces(at, includeHidden), ...(all ? covered : [])],
    ];
    return tiers.flatMap((hits) => hits.sort(nearestFirst).map((hit) => hit.id));
  }

  /** The greatest distance from which a point or a line is picked. */
  private get reach(): number {
    const { data, settings } = this.view.mesh;
    if (this.widest < 0) {
      const ids = data.world.idsWith(LineData);
      // A new line is 1 wide.
      let widest = 1;
      for (let i = 0; i < ids.length; i++)
        if (data.style.lineWidth[ids[i]] > widest) widest = data.style.lineWidth[ids[i]];
      this.widest = widest;
    }
    return Math.max(settings.pickRadius, this.widest / 2);
  }

  private near(at: Point, radius: number): number[] {
    this.beam.aim(at, radius, this.index.extent);
    return this.index.search(this.beam, []);
  }

  private counts(id: number, includeHidden: boolean): boolean {
    return (includeHidden || this.view.mesh.data.style.visible[id] !== 0) && !this.view.isCulled(id);
  }

  private cornersOf(id: number): number[] {
    this.view.projection.runFor(id);
    return this.view.projection.clip(id, []);
  }

  private hitNode(id: number, { x, y }: Point): Hit | undefined {
    const { mesh, projection } = this.view;
    const corners = this.cornersOf(id);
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

  private hitFaces(at: Point, includeHidden: boolean): Hit[] {
    const { mesh, projection, depths } = this.view;
    const { cx, cy, cz, nx, ny, nz } = mesh.face;
    const { origin, direction } = projection.camera.ray(at.x, at.y);
    const hits: Hit[] = [];
    for (const id of this.near(at, 0)) {
      if (!mesh.faces.has(id)) continue;
      const corners = this.cornersOf(id);
      if (!encloses(corners, 0, corners.length, at, 3) || !this.counts(id, includeHidden)) continue;
      const normal = vec3.of(nx[id], ny[id], nz[id]);
      const reach =
        vec3.dot(vec3.subtract(vec3.of(cx[id], cy[id], cz[id]), origin), normal) /
        vec3.dot(direction, normal);
      const depth = Number.isFinite(reach)
        ? reach * vec3.dot(direction, projection.camera.axis(2))
        : depths[id];
      hits.push({ id, x: at.x, y: at.y, depth });
    }
    return hits;
  }
}
