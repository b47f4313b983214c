import type { MeshSettings } from '../components/mesh-data.js';
import { FaceData, LineData, PointData } from '../components/mesh.js';
import type { Component } from '../ecs/component.js';
import type { Entity } from '../ecs/entity.js';
import * as check from '../errors/check.js';
import { fail } from '../errors/error.js';
import type { FileContents } from '../math/text.js';
import { toVec3 } from '../math/vec3-input.js';
import type { Vec3Like } from '../math/vec3-input.js';
import { idIn } from '../shapes/drawable.js';
import { MAX_VERTICES } from '../shapes/polygon.js';
import { MeshLine, MeshPoint } from './elements.js';
import type { MeshFace } from './elements.js';
import { countLines, formatObj, mirrored, parseObj } from './obj.js';
import type { Model } from './obj.js';
import type { MeshStage } from './stage.js';

const SWITCHES = ['cullBackFaces', 'flatShading', 'showPoints', 'showEdges'] as const;

/** Points, lines and faces in space, which share their nodes. Each is an entity, and counts towards `capacity`. */
export class Mesh {
  readonly #stage: MeshStage;

  /** @internal */
  constructor(stage: MeshStage) {
    this.#stage = stage;
  }

  /** Every point, by ascending id. */
  get points(): MeshPoint[] {
    return this.all(PointData);
  }

  /** Every line, by ascending id. */
  get lines(): MeshLine[] {
    return this.all(LineData);
  }

  /** Every face, by ascending id. */
  get faces(): MeshFace[] {
    return this.all(FaceData);
  }

  /** How it is drawn and picked. */
  get settings(): Readonly<MeshSettings> {
    return { ...this.#stage.mesh.settings };
  }

  /** Changes the settings given, and keeps the rest. */
  set(settings: Partial<Omit<MeshSettings, 'light'> & { light: Vec3Like }>): this {
    const call = 'mesh.set';
    const { mesh } = this.#stage;
    check.options(call, settings, Object.keys(mesh.settings));
    Object.assign(
      mesh.settings,
      Object.fromEntries(
        SWITCHES.map((key) => [key, check.boolean(call, key, settings[key] ?? mesh.settings[key])]),
      ),
      {
        light: Object.freeze(toVec3(call, 'light', settings.light ?? mesh.settings.light)),
        pickRadius: check.nonNegative(call, 'pickRadius', settings.pickRadius ?? mesh.settings.pickRadius),
      },
    );
    mesh.version++;
    return this;
  }

  /** A new point. */
  point(x: number, y: number, z = 0): MeshPoint {
    const call = 'mesh.point';
    this.#stage.world.reserve(call, 1);
    return this.#stage.handle(
      this.addPoint(check.finite(call, 'x', x), check.finite(call, 'y', y), check.finite(call, 'z', z)),
    );
  }

  /** The nearest point within 0.01 of a position, or else a new one. */
  findOrCreatePoint(x: number, y: number, z = 0): MeshPoint {
    const call = 'mesh.findOrCreatePoint';
    const id = this.#stage.pointIndex.find(
      check.finite(call, 'x', x),
      check.finite(call, 'y', y),
      check.finite(call, 'z', z),
    );
    return id === 0 ? this.point(x, y, z) : this.#stage.handle(id);
  }

  /** The line between two points, which is made if there is none. */
  line(a: MeshPoint, b: MeshPoint): MeshLine {
    const { mesh, world } = this.#stage;
    const [from, to] = this.distinct('mesh.line', [a, b]);
    if (mesh.findLine(from, to) === 0) world.reserve('mesh.line', 1);
    return this.#stage.handle(mesh.join(from, to));
  }

  /** A triangle on three points, or on three lines that join up. */
  triangle(a: MeshPoint, b: MeshPoint, c: MeshPoint): MeshFace;
  /** A triangle on three lines that join up. */
  triangle(a: MeshLine, b: MeshLine, c: MeshLine): MeshFace;
  triangle(...nodes: (MeshPoint | MeshLine)[]): MeshFace {
    const call = 'mesh.triangle';
    const [a, b, c] = nodes;
    if (!(a instanceof MeshLine)) return this.addFace(call, this.distinct(call, [a, b, c]));
    const ends = [a, b, c].map((line) =>
      this.#stage.mesh.nodesOf(idIn(this.#stage, call, line, MeshLine, 'a mesh line')),
    );
    if (new Set([a, b, c]).size !== 3 || new Set(ends.flat()).size !== 3)
      fail('invalid-value', call, 'the three lines do not join up. Each must share a point with the next.');
    return this.addFace(
      call,
      ends.map((own, i) => own.find((point) => ends[(i + 2) % 3].includes(point)) as number),
    );
  }

  /** A face on three or more points, in order round it. */
  polygon(points: readonly MeshPoint[]): MeshFace {
    const call = 'mesh.polygon';
    if (!Array.isArray(points) || points.length < 3)
      check.expected(call, 'the points', 'an array of three or more', points);
    check.limit(call, 'vertices', points.length, MAX_VERTICES);
    return this.addFace(call, this.distinct(call, points));
  }

  /** Lines from the origin along x (red), y (green) and z (blue). */
  axes(length = 100): MeshLine[] {
    check.positive('mesh.axes', 'the length', length);
    this.#stage.world.reserve('mesh.axes', 7);
    const origin = this.point(0, 0);
    return ['#e5484d', '#30a46c', '#3e8bff'].map((color, axis) => {
      const end = this.point(axis === 0 ? length : 0, axis === 1 ? length : 0, axis === 2 ? length : 0);
      const line = this.line(origin, end);
      line.stroke = end.fill = color;
      line.name = `${'xyz'[axis]} axis`;
      return line;
    });
  }

  /** Removes every element. */
  clear(): void {
    this.#stage.meshPropagation.clear();
  }

  /**
   * Adds the model in an OBJ file, given as text or bytes. If it cannot, it changes nothing.
   * `rightHanded` converts from the coordinates of modelling tools, so that the model is not mirrored.
   * `replace` clears the mesh first, once the model is known to fit in its place.
   */
  loadObj(
    contents: FileContents,
    options: { rightHanded?: boolean; replace?: boolean } = {},
  ): { points: MeshPoint[]; faces: MeshFace[] } {
    const call = 'mesh.loadObj';
    const stage = this.#stage;
    const given = check.options(call, options, ['rightHanded', 'replace']);
    const rightHanded = check.boolean(call, 'rightHanded', given.rightHanded ?? false);
    const replace = check.boolean(call, 'replace', given.replace ?? false);
    const model = parseObj(contents, stage.world.rules.strictObj);
    if (replace) {
      this.reserveFor(model, stage.mesh.points.count + stage.mesh.lines.count + stage.mesh.faces.count);
      this.clear();
    }
    this.reserveFor(model, 0);
    const { coordinates, faces, polylines } = rightHanded ? mirrored(model) : model;
    const count = coordinates.length / 3;
    const ids = Array.from({ length: count }, (_, i) =>
      this.addPoint(coordinates[i * 3], coordinates[i * 3 + 1], coordinates[i * 3 + 2]),
    );
    const made = faces.map((face) => stage.mesh.addFace(face.map((index) => ids[index])));
    for (const polyline of polylines)
      for (let i = 1; i < polyline.length; i++) stage.mesh.join(ids[polyline[i - 1]], ids[polyline[i]]);
    return { points: ids.map((id) => stage.handle(id)), faces: made.map((id) => stage.handle(id)) };
  }

  /** The whole mesh as the text of an OBJ file. `rightHanded` undoes what it does in `loadObj`. */
  exportObj(options: { rightHanded?: boolean } = {}): string {
    const call = 'mesh.exportObj';
    const { rightHanded = false } = check.options(call, options, ['rightHanded']);
    return formatObj(this.#stage.mesh, check.boolean(call, 'rightHanded', rightHanded));
  }

  private reserveFor(model: Model, leaving: number): void {
    const { world } = this.#stage;
    const least = model.coordinates.length / 3 + model.faces.length;
    const most = [model.faces, model.polylines].flat().reduce((sum, indices) => sum + indices.length, least);
    // Shared lines are worth counting only when it matters.
    if (world.count - leaving + most <= world.capacity) return;
    // A game may keep the message in its state, so the old rules keep their number, which leaves out the lines.
    if (!world.rules.strictObj) world.reserve('mesh.loadObj', least, leaving);
    world.reserve('mesh.loadObj', least + countLines(model), leaving);
  }

  private all<H extends Entity>(component: Component): H[] {
    return Array.from(this.#stage.world.idsWith(component), (id) => this.#stage.handle<H>(id));
  }

  private distinct(call: string, points: readonly unknown[]): number[] {
    const ids = points.map((point) => idIn(this.#stage, call, point, MeshPoint, 'a mesh point'));
    const repeats =
      ids.length <= 4 ? ids.some((id, i) => ids.indexOf(id) < i) : new Set(ids).size < ids.length;
    if (repeats) fail('invalid-value', call, 'the same point is given twice. Use different points.');
    return ids;
  }

  private addPoint(x: number, y: number, z: number): number {
    const { mesh, tree, pointIndex, projection } = this.#stage;
    if (mesh.points.count === 0) mesh.layer.z = tree.nextFront();
    const id = mesh.addPoint(x, y, z);
    pointIndex.add(id);
    projection.moved.add(id);
    return id;
  }

  private addFace(call: string, ids: number[]): MeshFace {
    const { mesh, world } = this.#stage;
    if (world.count + ids.length >= world.capacity)
      world.reserve(call, 1 + ids.filter((id, i) => mesh.findLine(id, ids.at(i - 1) as number) === 0).length);
    return this.#stage.handle(mesh.addFace(ids));
  }
}
