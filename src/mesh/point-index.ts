import type { MeshData } from '../components/mesh-data.js';
import { PointData } from '../components/mesh.js';
import { mixA, mixB } from '../ecs/hasher.js';

/** Points this close count as the same one for `findOrCreatePoint`. */
export const WELD_DISTANCE = 0.01;

const cell = (position: number): number => Math.floor(position / (WELD_DISTANCE * 4)) | 0;
const hashOf = (x: number, y: number, z: number): number => mixA(mixB(mixA(1, x), y), z);

/** A hash of the mesh's points by position. It is built on first use, and again after a restore. */
export class PointIndex {
  private heads: Uint32Array | undefined = undefined;
  private readonly mask: number;
  private readonly keys: Int32Array;
  private readonly next: Uint32Array;
  private readonly previous: Uint32Array;

  constructor(private readonly mesh: MeshData) {
    const { world } = mesh.data;
    this.mask = (1 << (32 - Math.clz32(world.capacity))) - 1;
    this.keys = world.arena.take(Int32Array);
    this.next = world.arena.take(Uint32Array);
    this.previous = world.arena.take(Uint32Array);
    mesh.points.onRelease.push((id) => this.remove(id));
    world.onRestore.push(() => (this.heads = undefined));
  }

  add(id: number): void {
    if (!this.heads) return;
    const { x, y, z } = this.mesh.point;
    const key = (this.keys[id] = this.mask & hashOf(cell(x[id]), cell(y[id]), cell(z[id])));
    this.previous[(this.next[id] = this.heads[key])] = id;
    this.previous[id] = 0;
    this.heads[key] = id;
  }

  remove(id: number): void {
    const { heads, next, previous } = this;
    if (!heads) return;
    if (previous[id] !== 0) next[previous[id]] = next[id];
    else heads[this.keys[id]] = next[id];
    previous[next[id]] = previous[id];
  }

  /** The nearest point within the weld distance, or 0. Ties go to the lower id. */
  find(x: number, y: number, z: number): number {
    const { point, data } = this.mesh;
    if (!this.heads) {
      this.heads = new Uint32Array(this.mask + 1);
      for (const id of data.world.idsWith(PointData)) this.add(id);
    }
    let best = 0;
    let least = WELD_DISTANCE * WELD_DISTANCE * (1 + 1e-9);
    const reach = WELD_DISTANCE * 1.001;
    for (let corner = 0; corner < 8; corner++) {
      const key =
        this.mask &
        hashOf(
          cell(corner & 1 ? x + reach : x - reach),
          cell(corner & 2 ? y + reach : y - reach),
          cell(corner & 4 ? z + reach : z - reach),
        );
      for (let id = this.heads[key]; id !== 0; id = this.next[id]) {
        const dx = point.x[id] - x;
        const dy = point.y[id] - y;
        const dz = point.z[id] - z;
        const squared = dx * dx + dy * dy + dz * dz;
        if (squared > least || (squared === least && best !== 0 && id > best)) continue;
        least = squared;
        best = id;
      }
    }
    return best;
  }
}
