import { recordPart } from '../../ecs/part.js';
import type { World } from '../../ecs/world.js';
import * as check from '../../errors/check.js';
import { atan2Deg } from '../../math/inverse-trig.js';
import { cosDeg, sinDeg } from '../../math/trig.js';
import type { Point, Vec3 } from '../../math/types.js';
import { toVec3 } from '../../math/vec3-input.js';
import type { Vec3Like } from '../../math/vec3-input.js';
import * as vec3 from '../../math/vec3.js';

/** What `camera3d.set` can change. The defaults show the plane z = 0 at one stage unit per unit. */
export interface Camera3dOptions {
  /** Default: `[0, 0, -500]`. */
  position?: Vec3Like;
  /** Degrees about x, y and z. With none, the camera looks along +z. */
  rotation?: Vec3Like;
  /** Default: `'perspective'`. */
  mode?: 'perspective' | 'orthographic';
  /** Default: 500. */
  focalLength?: number;
  /** Stage units per Cartesian unit. Default: 1. */
  scale?: number;
  /** Nothing closer than this is seen. Default: 0.01. */
  near?: number;
}

/** A place on a sphere round `target`. At zero `yaw` and `pitch` the camera looks along +z; a positive pitch looks down. */
export interface Orbit {
  target?: Vec3Like;
  yaw?: number;
  pitch?: number;
  distance: number;
}

const triple = ({ x, y, z }: Vec3): readonly [number, number, number] =>
  Object.freeze([x + 0, y + 0, z + 0] as const);

/** The camera through which the mesh is seen. */
export class Camera3d {
  /** @internal The rows of Rx(−θx) · Ry(−θy) · Rz(−θz). */
  readonly basis = new Float64Array(9);
  /** @internal The position, in a form that hot loops read faster. */
  readonly eye = new Float64Array(3);
  /** @internal */
  version = 0;
  private readonly state = {
    position: triple(vec3.of(0, 0, -500)),
    rotation: triple(vec3.of()),
    mode: 'perspective' as 'perspective' | 'orthographic',
    focalLength: 500,
    scale: 1,
    near: 0.01,
    used: false,
  };

  /** @internal */
  constructor(
    world: World,
    /** @internal */
    readonly centerX: number,
    /** @internal */
    readonly centerY: number,
  ) {
    world.keep(
      recordPart(this.state, (hasher) => {
        const { position, rotation, mode, focalLength, scale, near, used } = this.state;
        if (!used) return;
        for (let i = 0; i < 3; i++) hasher.number(position[i]).number(rotation[i]);
        hasher.text(mode).number(focalLength).number(scale).number(near);
      }),
      'camera3d',
    );
    world.onRestore.push(() => this.update());
    this.update();
  }

  /** Where it is. */
  get position(): readonly [number, number, number] {
    return this.state.position;
  }

  /** Degrees about x, y and z. */
  get rotation(): readonly [number, number, number] {
    return this.state.rotation;
  }

  /** Whether far things look smaller. */
  get mode(): 'perspective' | 'orthographic' {
    return this.state.mode;
  }

  /** The depth at which perspective neither shrinks nor enlarges. */
  get focalLength(): number {
    return this.state.focalLength;
  }

  /** Stage units per Cartesian unit. */
  get scale(): number {
    return this.state.scale;
  }

  /** The depth of the near plane. */
  get near(): number {
    return this.state.near;
  }

  /** Changes the options given, and keeps the rest. */
  set(options: Camera3dOptions): this {
    const call = 'camera3d.set';
    const { state } = this;
    check.options(call, options, ['position', 'rotation', 'mode', 'focalLength', 'scale', 'near']);
    Object.assign(state, {
      position: triple(toVec3(call, 'position', options.position ?? state.position)),
      rotation: triple(toVec3(call, 'rotation', options.rotation ?? state.rotation)),
      mode: check.oneOf(call, 'mode', options.mode ?? state.mode, ['perspective', 'orthographic']),
      focalLength: check.positive(call, 'focalLength', options.focalLength ?? state.focalLength),
      scale: check.positive(call, 'scale', options.scale ?? state.scale),
      near: check.positive(call, 'near', options.near ?? state.near),
      used: true,
    });
    this.update();
    return this;
  }

  /** Turns the camera to face a point, with y up. */
  lookAt(target: Vec3Like): this {
    const { x, y, z } = vec3.subtract(
      toVec3('camera3d.lookAt', 'the target', target),
      vec3.of(...this.position),
    );
    return this.set({ rotation: [atan2Deg(-y, Math.sqrt(x * x + z * z)), atan2Deg(x, z), 0] });
  }

  /** Puts the camera on a sphere round a target, facing it. */
  orbit(orbit: Orbit): this {
    const call = 'camera3d.orbit';
    const {
      target = [0, 0, 0],
      yaw = 0,
      pitch = 0,
      distance,
    } = check.options(call, orbit, ['target', 'yaw', 'pitch', 'distance']);
    const level = cosDeg(check.finite(call, 'pitch', pitch));
    const ahead = vec3.of(
      sinDeg(check.finite(call, 'yaw', yaw)) * level,
      -sinDeg(pitch),
      cosDeg(yaw) * level,
    );
    const position = vec3.subtract(
      toVec3(call, 'target', target),
      vec3.scale(ahead, check.nonNegative(call, 'distance', distance)),
    );
    return this.set({ position, rotation: [pitch, yaw, 0] });
  }

  /** Where a point in space appears on the stage, or `null` if it is behind the near plane. */
  project(x: number, y: number, z: number): Point | null {
    const offset = vec3.subtract(
      toVec3('camera3d.project', 'the point', [x, y, z]),
      vec3.of(...this.position),
    );
    const [across, up, depth] = [0, 1, 2].map((row) => vec3.dot(this.axis(row), offset));
    if (depth < this.near) return null;
    const factor = this.factorAt(depth);
    return { x: this.centerX + across * factor, y: this.centerY - up * factor };
  }

  /** A Cartesian point (origin in the middle, y up) on the stage. */
  toStage(x: number, y: number): Point {
    const call = 'camera3d.toStage';
    return {
      x: this.centerX + this.scale * check.finite(call, 'x', x),
      y: this.centerY - this.scale * check.finite(call, 'y', y),
    };
  }

  /** A stage point in Cartesian coordinates. */
  toCartesian(x: number, y: number): Point {
    const call = 'camera3d.toCartesian';
    return {
      x: (check.finite(call, 'x', x) - this.centerX) / this.scale,
      y: (this.centerY - check.finite(call, 'y', y)) / this.scale,
    };
  }

  /** The ray of all points that appear at a stage point. Its direction has length 1. */
  ray(x: number, y: number): { origin: Vec3; direction: Vec3 } {
    const flat = this.toCartesian(x, y);
    const aside = vec3.add(vec3.scale(this.axis(0), flat.x), vec3.scale(this.axis(1), flat.y));
    const position = vec3.of(...this.position);
    if (this.mode === 'orthographic') return { origin: vec3.add(position, aside), direction: this.axis(2) };
    return {
      origin: position,
      direction: vec3.normalize(vec3.add(aside, vec3.scale(this.axis(2), this.focalLength))),
    };
  }

  /**
   * The point of a plane that appears at a stage point, or `null` if there is none. The plane passes through
   * `point` (default: the origin), and without a `normal` it faces the camera.
   */
  unproject(x: number, y: number, plane: { point?: Vec3Like; normal?: Vec3Like } = {}): Vec3 | null {
    const call = 'camera3d.unproject';
    const { point = [0, 0, 0], normal = this.axis(2) } = check.options(call, plane, ['point', 'normal']);
    const { origin, direction } = this.ray(x, y);
    const facing = toVec3(call, 'normal', normal);
    const reach =
      vec3.dot(vec3.subtract(toVec3(call, 'point', point), origin), facing) / vec3.dot(direction, facing);
    return reach >= 0 && reach < Infinity ? vec3.add(origin, vec3.scale(direction, reach)) : null;
  }

  /** @internal Stage units per unit at a depth. */
  factorAt(depth: number): number {
    const { mode, scale, focalLength } = this.state;
    return mode === 'perspective' ? (scale * focalLength) / depth : scale;
  }

  /** @internal The camera's right, up or forward direction. */
  axis(row: number): Vec3 {
    return vec3.of(this.basis[row * 3], this.basis[row * 3 + 1], this.basis[row * 3 + 2]);
  }

  private update(): void {
    const [cx, cy, cz] = this.rotation.map(cosDeg);
    const [sx, sy, sz] = this.rotation.map(sinDeg);
    this.basis.set([cy * cz, cy * sz, -sy], 0);
    this.basis.set([sx * sy * cz - cx * sz, sx * sy * sz + cx * cz, sx * cy], 3);
    this.basis.set([cx * sy * cz + sx * sz, cx * sy * sz - sx * cz, cx * cy], 6);
    this.eye.set(this.position);
    this.version++;
  }
}
