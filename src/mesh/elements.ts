import type { MeshData } from '../components/mesh-data.js';
import type { Ref } from '../ecs/ref.js';
import * as check from '../errors/check.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Vec3 } from '../math/types.js';
import { toVec3 } from '../math/vec3-input.js';
import type { Vec3Like } from '../math/vec3-input.js';
import * as vec3 from '../math/vec3.js';
import { Drawable } from '../shapes/drawable.js';
import type { Shape } from '../shapes/shape.js';
import { MESH_EVENTS } from '../systems/propagation/mesh-propagation.js';
import type { MeshStage } from './stage.js';

/** A point, line or face of the mesh. */
export type MeshElement = MeshPoint | MeshLine | MeshFace;

/** Whatever can be picked or collided with. `type` tells which. */
export type StageElement = Shape | MeshElement;

/** What a mesh element's listener is told, in the `propagation` system. */
export interface MeshEvent {
  /** A node is what the target is made of, and a parent what it is part of. */
  readonly type: 'nodeUpdated' | 'nodeDeleted' | 'parentUpdated' | 'parentDeleted';
  /** The element that the listener is on. After a deletion it may be gone too: check `alive`. */
  readonly target: MeshElement;
}

/** What points, lines and faces have in common. */
export abstract class MeshNode<Node extends Drawable, Parent extends Drawable> extends Drawable {
  /** @internal */
  declare readonly ref: Ref<MeshStage>;

  /** What it is made of: a face's lines, or a line's points. */
  get nodes(): Node[] {
    return this.handles(this.ref.stage.mesh.nodesOf(this.ref.live('nodes')));
  }

  /** What it is part of: a point's lines, or a line's faces. */
  get parents(): Parent[] {
    return this.handles(this.ref.stage.mesh.parentsOf(this.ref.live('parents')));
  }

  /** @internal */
  override get visible(): boolean {
    return super.visible;
  }

  /** @internal Unlike the rest of the paint, this is not announced by the store of styles. */
  override set visible(value: boolean) {
    super.visible = value;
    this.ref.stage.mesh.restyles++;
  }

  /** Moves all its points, and so changes whatever shares them. */
  move(dx: number, dy: number, dz = 0): this {
    const offset = vec3.of(
      check.finite('move', 'dx', dx),
      check.finite('move', 'dy', dy),
      check.finite('move', 'dz', dz),
    );
    return this.displace('move', (point) => vec3.add(point, offset));
  }

  /** Listens for changes to its nodes or parents. */
  on(type: MeshEvent['type'], listener: (event: MeshEvent) => void): this {
    this.ref.stage.listeners.add(this.ref.live('on'), MESH_EVENTS, type, listener);
    return this;
  }

  /** Removes a listener. */
  off(type: MeshEvent['type'], listener: (event: MeshEvent) => void): this {
    this.ref.stage.listeners.remove(this.ref.live('off'), type, listener);
    return this;
  }

  /** @internal */
  protected handles<H extends Drawable>(ids: number[]): H[] {
    return ids.map((id) => this.ref.stage.handle<H>(id));
  }

  /** @internal */
  protected displace(call: string, to: (point: Vec3) => Vec3): this {
    const { mesh, meshPropagation, projection, pointIndex } = this.ref.stage;
    const { x, y, z } = mesh.point;
    const own = this.ref.live(call);
    if (mesh.faces.has(own)) meshPropagation.faceMoved(own);
    for (const id of mesh.points.has(own)
      ? [own]
      : mesh.lines.has(own)
        ? mesh.nodesOf(own)
        : new Set(mesh.pointsOf(own))) {
      pointIndex.remove(id);
      ({ x: x[id], y: y[id], z: z[id] } = to(vec3.of(x[id], y[id], z[id])));
      pointIndex.add(id);
      meshPropagation.pointMoved(id);
      projection.moved.add(id);
    }
    return this;
  }
}

/** A point in space, drawn as a dot. Removing it removes the lines and faces that need it. */
export class MeshPoint extends MeshNode<never, MeshLine> {
  /** Always `'meshPoint'`. */
  get type(): 'meshPoint' {
    this.ref.live('type');
    return 'meshPoint';
  }

  /** Rightwards. */
  get x(): number {
    return this.ref.stage.mesh.point.x[this.ref.live('x')];
  }

  set x(value: number) {
    this.moveTo(value, this.y);
  }

  /** Upwards. */
  get y(): number {
    return this.ref.stage.mesh.point.y[this.ref.live('y')];
  }

  set y(value: number) {
    this.moveTo(this.x, value);
  }

  /** Away from a camera that is not turned. */
  get z(): number {
    return this.ref.stage.mesh.point.z[this.ref.live('z')];
  }

  set z(value: number) {
    this.moveTo(this.x, this.y, check.finite('z', 'z', value));
  }

  /** Moves it to a position. Without a `z`, that stays as it is. */
  moveTo(x: number, y: number, z = this.z): this {
    const position = vec3.of(
      check.finite('moveTo', 'x', x),
      check.finite('moveTo', 'y', y),
      check.finite('moveTo', 'z', z),
    );
    return this.displace('moveTo', () => position);
  }

  /** @internal */
  protected details(): Record<string, number> {
    return { x: this.x, y: this.y, z: this.z };
  }
}

/** A line between two points. It can be removed only while no face uses it, and its points then stay. */
export class MeshLine extends MeshNode<MeshPoint, MeshFace> {
  /** Always `'meshLine'`. */
  get type(): 'meshLine' {
    this.ref.live('type');
    return 'meshLine';
  }

  /** The distance between its points. */
  get length(): number {
    const { mesh, meshPropagation } = this.ref.stage;
    const id = this.ref.live('length');
    if (meshPropagation.pending) mesh.measureLine(id);
    return mesh.line.length[id];
  }

  /** The x of its middle. */
  get x(): number {
    return this.middle.x;
  }

  /** The y of its middle. */
  get y(): number {
    return this.middle.y;
  }

  /** The z of its middle. */
  get z(): number {
    return this.middle.z;
  }

  /** @internal */
  protected details(): Record<string, number> {
    return { length: this.length };
  }

  private get middle(): Vec3 {
    const [a, b] = this.nodes;
    return vec3.scale(vec3.add(a, b), 0.5);
  }
}

/** A triangle or polygon. Removing it also removes those of its lines and points that nothing else uses. */
export class MeshFace extends MeshNode<MeshLine, never> {
  /** Whether it has three points or more. */
  get type(): 'meshTriangle' | 'meshPolygon' {
    return this.ref.stage.mesh.rings.length[this.ref.live('type')] === 6 ? 'meshTriangle' : 'meshPolygon';
  }

  /** Its corners, in order. */
  get points(): MeshPoint[] {
    return this.handles(this.ref.stage.mesh.pointsOf(this.ref.live('points')));
  }

  /** Its area; if it is not flat, as seen along its normal. */
  get area(): number {
    return this.measured('area').area[this.id];
  }

  /** The sum of its sides. */
  get perimeter(): number {
    return this.measured('perimeter').perimeter[this.id];
  }

  /** Its centre of area. */
  get centroid(): Vec3 {
    const { cx, cy, cz } = this.measured('centroid');
    return vec3.of(cx[this.id], cy[this.id], cz[this.id]);
  }

  /** Of length 1, along (b − a) × (c − a) for a triangle a, b, c. Zero if it has no area. */
  get normal(): Vec3 {
    const { nx, ny, nz } = this.measured('normal');
    return vec3.of(nx[this.id], ny[this.id], nz[this.id]);
  }

  /** The x of its centroid. */
  get x(): number {
    return this.centroid.x;
  }

  /** The y of its centroid. */
  get y(): number {
    return this.centroid.y;
  }

  /** The z of its centroid. */
  get z(): number {
    return this.centroid.z;
  }

  /** Turns its points by degrees about `axis` (default: +z, which turns x towards y) through `pivot` (default: its centroid). */
  rotate(angle: number, options: { axis?: Vec3Like; pivot?: Vec3Like } = {}): this {
    check.options('rotate', options, ['axis', 'pivot']);
    const cos = cosDeg(check.finite('rotate', 'the angle', angle));
    const pivot = toVec3('rotate', 'pivot', options.pivot ?? this.centroid);
    const axis = vec3.normalize(toVec3('rotate', 'axis', options.axis ?? [0, 0, 1]));
    if (vec3.isZero(axis)) check.expected('rotate', 'axis', 'a direction other than zero', options.axis);
    return this.displace('rotate', (point) => {
      // Rodrigues' formula.
      const arm = vec3.subtract(point, pivot);
      const terms = [
        vec3.scale(arm, cos),
        vec3.scale(vec3.cross(axis, arm), sinDeg(angle)),
        vec3.scale(axis, vec3.dot(axis, arm) * (1 - cos)),
      ];
      return vec3.reduce([...terms, pivot], vec3.add);
    });
  }

  /** @internal */
  protected details(): Record<string, number> {
    return { area: this.area, perimeter: this.perimeter };
  }

  private measured(call: string): MeshData['face'] {
    const { mesh, meshPropagation } = this.ref.stage;
    const id = this.ref.live(call);
    if (meshPropagation.pending) mesh.measureFace(id);
    return mesh.face;
  }
}
