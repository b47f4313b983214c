import type { Hasher } from '../ecs/hasher.js';
import type { IdSet } from '../ecs/id-set.js';
import { recordPart } from '../ecs/part.js';
import { Pool } from '../ecs/pool.js';
import type { Vec3 } from '../math/types.js';
import { FaceData, LineData, PointData } from './mesh.js';
import type { ColumnsOf, ShapeData, StoreOf } from './shape-data.js';

/** How the mesh is drawn and picked. */
export interface MeshSettings {
  /** Leaves out faces whose normal points away from the camera. Default: `false`. */
  cullBackFaces: boolean;
  /** Darkens each face by its angle to the light. Default: `false`. */
  flatShading: boolean;
  /** The direction towards the light, as the camera sees it: x right, y up, z ahead. */
  light: Readonly<Vec3>;
  /** Default: `true`. */
  showPoints: boolean;
  /** Whether the lines of faces are drawn. Default: `true`. */
  showEdges: boolean;
  /** Points are picked within this distance, and lines within half of it. Default: 3. */
  pickRadius: number;
}

const BLACK = 0x000000ff;
const LIGHT_GRAY = 0xc0c0c0ff;

/** The mesh's elements and the links between them. Every change of a link takes constant time. */
export class MeshData {
  readonly points: StoreOf<typeof PointData>;
  readonly lines: StoreOf<typeof LineData>;
  readonly faces: StoreOf<typeof FaceData>;
  readonly linesOfPoint: Pool<Uint32Array>;
  readonly facesOfLine: Pool<Uint32Array>;
  /** Per face, in order round it: a point, and the line from there to the next. */
  readonly rings: Pool<Uint32Array>;
  readonly settings: MeshSettings = {
    cullBackFaces: false,
    flatShading: false,
    light: { x: -0.4, y: 0.7, z: -0.6 },
    showPoints: true,
    showEdges: true,
    pickRadius: 3,
  };
  /** Where the mesh lies among the top-level shapes: where its first element would have, as a shape. */
  readonly layer = { z: 0 };
  /** Grows with every change to an element or a setting. */
  version = 0;
  /** Grows with every change to an element's paint or visibility. */
  restyles = 0;
  /** Gathers the elements that are made and the points that move, once an index follows them. */
  touched: IdSet | undefined = undefined;

  // A store takes its columns when they are first asked for, which a game without a mesh never does.
  get point(): ColumnsOf<typeof PointData> {
    return this.points.columns;
  }

  get line(): ColumnsOf<typeof LineData> {
    return this.lines.columns;
  }

  get face(): ColumnsOf<typeof FaceData> {
    return this.faces.columns;
  }

  constructor(readonly data: ShapeData) {
    const { world } = data;
    this.points = world.store(PointData);
    this.lines = world.store(LineData);
    this.faces = world.store(FaceData);
    this.linesOfPoint = world.keep(new Pool(this.points, new Uint32Array(64)));
    this.facesOfLine = world.keep(new Pool(this.lines, new Uint32Array(64)));
    this.rings = world.keep(new Pool(this.faces, new Uint32Array(64)));
    world.keep(
      recordPart(this.settings, undefined, (hasher) => this.digest(hasher)),
      'mesh settings',
    );
    world.keep(recordPart(this.layer));
    world.onRestore.push(() => this.version++);
    this.lines.onRelease.push((id) => this.unlinkLine(id));
    // First, since the pool is about to forget the ring.
    this.faces.onRelease.unshift((id) => this.unlinkFace(id));
    for (const store of [this.points, this.lines, this.faces]) store.onChange.push(() => this.version++);
    data.styles.onChange.push((id) => {
      if (this.points.count > 0 && this.isElement(id)) this.restyles++;
    });
  }

  private digest(hasher: Hasher): void {
    const { cullBackFaces, flatShading, showPoints, showEdges, pickRadius, light } = this.settings;
    hasher.flag(cullBackFaces).flag(flatShading).flag(showPoints).flag(showEdges).number(pickRadius);
    hasher.number(light.x).number(light.y).number(light.z).number(this.layer.z);
  }

  /** The ids of the faces, of the lines and of the points. */
  get groups(): Uint32Array[] {
    return [FaceData, LineData, PointData].map((component) => this.data.world.idsWith(component));
  }

  isElement(id: number): boolean {
    return this.points.has(id) || this.lines.has(id) || this.faces.has(id);
  }

  addPoint(x: number, y: number, z: number): number {
    const id = this.spawn(this.points, BLACK);
    this.point.x[id] = x;
    this.point.y[id] = y;
    this.point.z[id] = z;
    return id;
  }

  /** The line between two points, or 0. */
  findLine(a: number, b: number): number {
    const { data, start, length } = this.linesOfPoint;
    const from = length[a] <= length[b] ? a : b;
    for (let i = start[from], end = i + length[from]; i < end; i++) {
      if (this.line.a[data[i]] + this.line.b[data[i]] === a + b) return data[i];
    }
    return 0;
  }

  /** The line between two points, made if there is none. */
  join(a: number, b: number): number {
    let id = this.findLine(a, b);
    if (id !== 0) return id;
    id = this.spawn(this.lines, BLACK);
    this.line.a[id] = a;
    this.line.b[id] = b;
    this.line.slotA[id] = push(this.linesOfPoint, a, id);
    this.line.slotB[id] = push(this.linesOfPoint, b, id);
    this.measureLine(id);
    return id;
  }

  addFace(points: readonly number[]): number {
    const { rings, facesOfLine } = this;
    const id = this.spawn(this.faces, LIGHT_GRAY);
    const at = rings.extend(id, points.length * 2);
    for (let i = 0; i < points.length; i++) {
      const line = this.join(points[i], points[(i + 1) % points.length]);
      rings.data[at + i * 2] = points[i];
      rings.data[at + i * 2 + 1] = line;
      // An outline with a keyhole runs along one line twice.
      const count = facesOfLine.length[line];
      if (count === 0 || facesOfLine.data[facesOfLine.start[line] + count - 1] !== id)
        push(facesOfLine, line, id);
    }
    this.measureFace(id);
    return id;
  }

  pointsOf(face: number): number[] {
    return this.ringOf(face, 0);
  }

  linesOf(face: number): number[] {
    return this.ringOf(face, 1);
  }

  nodesOf(id: number): number[] {
    return this.faces.has(id)
      ? this.linesOf(id)
      : this.lines.has(id)
        ? [this.line.a[id], this.line.b[id]]
        : [];
  }

  parentsOf(id: number): number[] {
    const { data, start, length } = this.points.has(id) ? this.linesOfPoint : this.facesOfLine;
    const parents = [];
    for (let i = 0; i < length[id]; i++) parents.push(data[start[id] + i]);
    return parents;
  }

  measureLine(id: number): void {
    const { x, y, z } = this.point;
    const a = this.line.a[id];
    const b = this.line.b[id];
    this.line.length[id] = Math.sqrt(
      (x[b] - x[a]) * (x[b] - x[a]) + (y[b] - y[a]) * (y[b] - y[a]) + (z[b] - z[a]) * (z[b] - z[a]),
    );
  }

  /** Sums a fan of signed triangles from the first point, which is right for concave faces too. */
  measureFace(id: number): void {
    const { face } = this;
    const { x, y, z } = this.point;
    const { data, start, length } = this.rings;
    const first = data[start[id]];
    const end = start[id] + length[id];
    let nx = 0;
    let ny = 0;
    let nz = 0;
    let perimeter = 0;
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    let size = 0;
    // The first pass finds the normal; the second weighs each triangle by its area along it.
    for (let pass = 0; pass < 2; pass++) {
      for (let i = start[id], p = data[end - 2]; i < end; p = data[i], i += 2) {
        const ax = x[p] - x[first];
        const ay = y[p] - y[first];
        const az = z[p] - z[first];
        const bx = x[data[i]] - x[first];
        const by = y[data[i]] - y[first];
        const bz = z[data[i]] - z[first];
        if (pass === 0) {
          nx += ay * bz - az * by;
          ny += az * bx - ax * bz;
          nz += ax * by - ay * bx;
          perimeter += Math.sqrt((bx - ax) * (bx - ax) + (by - ay) * (by - ay) + (bz - az) * (bz - az));
          continue;
        }
        const along = (ay * bz - az * by) * nx + (az * bx - ax * bz) * ny + (ax * by - ay * bx) * nz;
        // A face with no area has the mean of its points for a centroid.
        const weight = size > 0 ? along / size / size / 3 : 1 / length[id];
        sumX += (ax + bx) * weight;
        sumY += (ay + by) * weight;
        sumZ += (az + bz) * weight;
      }
      size = Math.sqrt(nx * nx + ny * ny + nz * nz);
      if (size <= perimeter * perimeter * 1e-15) size = 0;
    }
    face.area[id] = size / 2;
    face.perimeter[id] = perimeter;
    face.nx[id] = size > 0 ? nx / size + 0 : 0;
    face.ny[id] = size > 0 ? ny / size + 0 : 0;
    face.nz[id] = size > 0 ? nz / size + 0 : 0;
    face.cx[id] = x[first] + sumX;
    face.cy[id] = y[first] + sumY;
    face.cz[id] = z[first] + sumZ;
  }

  private ringOf(face: number, offset: number): number[] {
    const { data, start, length } = this.rings;
    const ids = [];
    for (let i = offset; i < length[face]; i += 2) ids.push(data[start[face] + i]);
    return ids;
  }

  private spawn(store: MeshData['points' | 'lines' | 'faces'], color: number): number {
    const { world, styles, style } = this.data;
    const id = world.spawn();
    world.attach(id, store);
    world.attach(id, styles);
    (store === this.lines ? style.stroke : style.fill)[id] = color;
    (store === this.lines ? style.stroked : style.filled)[id] = 1;
    this.touched?.add(id);
    this.version++;
    return id;
  }

  private unlinkLine(id: number): void {
    const { a, b, slotA, slotB } = this.line;
    for (let end = 0; end < 2; end++) {
      const point = end === 0 ? a[id] : b[id];
      const slot = end === 0 ? slotA[id] : slotB[id];
      const last = removeAt(this.linesOfPoint, point, slot);
      (a[last] === point ? slotA : slotB)[last] = slot;
    }
  }

  private unlinkFace(id: number): void {
    const { data, start, length } = this.facesOfLine;
    for (const line of this.linesOf(id)) {
      let slot = length[line] - 1;
      while (slot >= 0 && data[start[line] + slot] !== id) slot--;
      if (slot >= 0) removeAt(this.facesOfLine, line, slot);
    }
  }
}

/** Appends to a list, and returns the value's place in it. */
function push(pool: Pool<Uint32Array>, id: number, value: number): number {
  const at = pool.extend(id, 1);
  pool.data[at] = value;
  return pool.length[id] - 1;
}

/** Removes a value by moving the last one into its place, and returns that one. */
function removeAt({ data, start, length }: Pool<Uint32Array>, id: number, slot: number): number {
  return (data[start[id] + slot] = data[start[id] + --length[id]]);
}
