import type { MeshData } from '../../components/mesh-data.js';
import type { Entity } from '../../ecs/entity.js';
import { IdSet } from '../../ecs/id-set.js';
import type { Part } from '../../ecs/part.js';
import type { Pool } from '../../ecs/pool.js';
import { fail } from '../../errors/error.js';
import type { Listener, Listeners } from '../listeners.js';

export const MESH_EVENTS = ['nodeUpdated', 'nodeDeleted', 'parentUpdated', 'parentDeleted'] as const;

/** What a mesh element can be told about the elements that it is made of (nodes) or is part of (parents). */
export type MeshEventType = (typeof MESH_EVENTS)[number];

interface Notice {
  readonly type: MeshEventType;
  readonly target: Entity;
  /** As they were at the time, since the target may be gone by delivery. */
  readonly listeners: readonly Listener[];
}

type Saved = readonly [points: readonly number[], faces: readonly number[], notices: readonly Notice[]];

/** Passes changes along the links: point to line to face, and back. Work is in proportion to what changed. */
export class MeshPropagation implements Part<Saved> {
  /** How many lines and faces `run` has recomputed. */
  recomputed = 0;
  private readonly movedPoints: IdSet;
  private readonly movedFaces: IdSet;
  private readonly lines: IdSet;
  private readonly others: IdSet;
  private notices: Notice[] = [];
  /** While above zero, removals are part of a cascade that is already under way. */
  private cascading = 0;

  constructor(
    private readonly mesh: MeshData,
    private readonly listeners: Listeners,
    private readonly handleOf: (id: number) => Entity,
  ) {
    const { world } = mesh.data;
    [this.movedPoints, this.movedFaces, this.lines, this.others] = [0, 1, 2, 3].map(
      () => new IdSet(world.arena),
    );
    mesh.points.beforeDespawn = (id) => this.removingPoint(id);
    mesh.lines.beforeDespawn = (id) => this.removingLine(id);
    mesh.faces.beforeDespawn = (id) => this.removingFace(id);
    world.keep(this);
  }

  /** Whether some cached lengths and areas are out of date. */
  get pending(): boolean {
    return this.movedPoints.count > 0;
  }

  pointMoved(id: number): void {
    this.mesh.point.moved[id] = 1;
    this.movedPoints.add(id);
    this.mesh.touched?.add(id);
    this.mesh.version++;
  }

  faceMoved(id: number): void {
    this.mesh.face.moved[id] = 1;
    this.movedFaces.add(id);
  }

  /** Removes every element. */
  clear(): void {
    this.cascade(this.mesh.groups.flatMap((ids) => [...ids].reverse()));
  }

  /** What listeners change is propagated in the next tick, so each event comes once a tick at most. */
  run(): void {
    if (this.movedFaces.count > 0) this.passDown();
    if (this.movedPoints.count > 0) this.passUp();
    if (this.notices.length === 0) return;
    const { notices } = this;
    const told = new Map(MESH_EVENTS.map((type) => [type, new Set<Entity>()]));
    this.notices = [];
    for (const { type, target, listeners } of notices) {
      if (told.get(type)?.has(target) || (!target.alive && type.endsWith('Updated'))) continue;
      told.get(type)?.add(target);
      this.listeners.tell(target.alive ? this.listeners.of(target.id) : listeners, { type, target });
    }
  }

  private passDown(): void {
    const { mesh, movedFaces, lines, others } = this;
    const { data, start, length } = mesh.rings;
    for (let i = 0; i < movedFaces.count; i++) {
      const face = movedFaces.ids[i];
      if (!mesh.faces.has(face) || mesh.face.moved[face] === 0) continue;
      mesh.face.moved[face] = 0;
      for (let k = 0; k < length[face]; k++) (k & 1 ? lines : others).add(data[start[face] + k]);
    }
    movedFaces.clear();
    this.noticeAll('parentUpdated');
  }

  private passUp(): void {
    const { mesh, movedPoints, lines, others } = this;
    for (let i = 0; i < movedPoints.count; i++) {
      const point = movedPoints.ids[i];
      if (!mesh.points.has(point) || mesh.point.moved[point] === 0) continue;
      mesh.point.moved[point] = 0;
      gather(mesh.linesOfPoint, point, lines);
    }
    movedPoints.clear();
    for (let i = 0; i < lines.count; i++) {
      mesh.measureLine(lines.ids[i]);
      gather(mesh.facesOfLine, lines.ids[i], others);
    }
    for (let i = 0; i < others.count; i++) mesh.measureFace(others.ids[i]);
    this.recomputed += lines.count + others.count;
    this.noticeAll('nodeUpdated');
  }

  private noticeAll(type: MeshEventType): void {
    const { lines, others } = this;
    for (let i = 0; i < lines.count; i++) this.notice(type, lines.ids[i]);
    for (let i = 0; i < others.count; i++) this.notice(type, others.ids[i]);
    lines.clear();
    others.clear();
  }

  private notice(type: MeshEventType, id: number): void {
    const listeners = this.listeners.of(id);
    if (listeners.length > 0) this.notices.push({ type, target: this.handleOf(id), listeners });
  }

  private removingPoint(id: number): void {
    const { mesh } = this;
    const lines = mesh.parentsOf(id);
    const faces = [...new Set(lines.flatMap((line) => mesh.parentsOf(line)))];
    for (const parent of [...lines, ...faces]) this.notice('nodeDeleted', parent);
    this.cascade([...faces, ...lines]);
  }

  private removingLine(id: number): void {
    const { mesh } = this;
    if (mesh.facesOfLine.length[id] > 0)
      fail(
        'in-use',
        'remove',
        `line ${id} is a side of a face. Remove the face, or one of the line's points.`,
      );
    this.notice('parentDeleted', mesh.line.a[id]);
    this.notice('parentDeleted', mesh.line.b[id]);
  }

  private removingFace(id: number): void {
    const { mesh } = this;
    const lines = mesh.linesOf(id);
    for (const line of lines) this.notice('parentDeleted', line);
    if (this.cascading > 0) return;
    const points = mesh.pointsOf(id);
    this.cascade([id]);
    this.cascade(lines.filter((line) => mesh.lines.has(line) && mesh.facesOfLine.length[line] === 0));
    this.cascade(points.filter((point) => mesh.points.has(point) && mesh.linesOfPoint.length[point] === 0));
  }

  private cascade(ids: readonly number[]): void {
    const { world } = this.mesh.data;
    const births = ids.map((id) => world.births[id]);
    this.cascading++;
    try {
      ids.forEach((id, i) => world.births[id] === births[i] && world.despawn(id));
    } finally {
      this.cascading--;
    }
  }

  save(): Saved {
    const list = ({ ids, count }: IdSet): number[] => Array.from(ids.subarray(0, count));
    return [list(this.movedPoints), list(this.movedFaces), [...this.notices]];
  }

  load([points, faces, notices]: Saved): void {
    this.movedPoints.clear();
    this.movedFaces.clear();
    for (const id of points) this.movedPoints.add(id);
    for (const id of faces) this.movedFaces.add(id);
    this.notices = [...notices];
  }
}

function gather({ data, start, length }: Pool<Uint32Array>, id: number, into: IdSet): void {
  for (let i = 0; i < length[id]; i++) into.add(data[start[id] + i]);
}
