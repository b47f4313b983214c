import { REFORMED } from '../components/shape-changes.js';
import { Outline, POLYGON } from '../components/shape.js';
import * as check from '../errors/check.js';
import { atan2 } from '../math/inverse-trig.js';
import { clamp } from '../math/scalar.js';
import { cosDeg, sinDeg } from '../math/trig.js';
import type { Point } from '../math/types.js';
import { recipe } from './options.js';
import type { ShapeOptions } from './options.js';
import { Shape } from './shape.js';
import type { Stage } from './stage.js';

export const MAX_VERTICES = 65536;

/** Vertices as x, y, x, y, …, as pairs, or as points. */
export type Vertices = ArrayLike<number> | readonly (readonly number[] | Readonly<Point>)[];

/** The options of `add.polygon`. */
export interface PolygonOptions<ImageName extends string = string> extends ShapeOptions {
  /** Its vertices, measured from its origin. */
  points?: Vertices;
  /** An image that repeats across it, with one tile centred on the origin. A `fill` tints it. */
  texture?: ImageName | null;
  /** The size of a tile. The default is the image's. */
  textureWidth?: number;
  textureHeight?: number;
}

function flatten(call: string, points: Vertices): ArrayLike<number> {
  if (typeof points !== 'object' || !Number.isInteger(points?.length))
    check.expected(call, 'points', 'an array of numbers, pairs or points', points);
  const nested = typeof points[0] === 'object';
  check.limit(call, 'vertices', nested ? points.length : Math.ceil(points.length / 2), MAX_VERTICES);
  const pairOf = (point: unknown): unknown[] => {
    if (Array.isArray(point))
      return point.length === 2 ? point : check.expected(call, 'each vertex', 'a pair', point);
    return [(point as Point | null)?.x, (point as Point | null)?.y];
  };
  const flat = (
    nested ? Array.from(points as ArrayLike<unknown>).flatMap(pairOf) : points
  ) as ArrayLike<number>;
  if (flat.length % 2 !== 0) check.expected(call, 'the number of coordinates in points', 'even', flat.length);
  for (let i = 0; i < flat.length; i++)
    if (!Number.isFinite(flat[i])) check.finite(call, `the ${'xy'[i % 2]} of vertex ${i >> 1}`, flat[i]);
  return flat;
}

/** Appends vertices, and widens the frame to hold them. */
function append(stage: Stage, id: number, flat: ArrayLike<number>): void {
  const { vertices, shape } = stage.data;
  const empty = vertices.length[id] === 0;
  let left = empty ? (flat[0] ?? 0) : shape.left[id];
  let top = empty ? (flat[1] ?? 0) : shape.top[id];
  let right = empty ? left : left + shape.width[id];
  let bottom = empty ? top : top + shape.height[id];
  for (let i = 0; i < flat.length; i += 2) {
    left = Math.min(left, flat[i]);
    right = Math.max(right, flat[i]);
    top = Math.min(top, flat[i + 1]);
    bottom = Math.max(bottom, flat[i + 1]);
  }
  vertices.append(id, flat);
  stage.setFrame(id, left, top, right - left, bottom - top);
}

function prepareTexture(
  stage: Stage,
  call: string,
  { texture = null, textureWidth, textureHeight }: PolygonOptions,
): (id: number) => void {
  const index = texture === null ? -1 : stage.imageIndex(call, texture);
  const image = index < 0 ? undefined : stage.data.images[index];
  const width =
    textureWidth === undefined ? image?.width : check.positive(call, 'textureWidth', textureWidth);
  const height =
    textureHeight === undefined ? image?.height : check.positive(call, 'textureHeight', textureHeight);
  return (id) => {
    const { outline } = stage.data;
    stage.data.changes.restyle(id, REFORMED);
    outline.texture[id] = index + 1;
    outline.tileWidth[id] = width ?? 0;
    outline.tileHeight[id] = height ?? 0;
  };
}

/** A closed outline, which may be concave or cross itself. Its inside follows the even-odd rule. */
export class Polygon<ImageName extends string = string> extends Shape {
  /** A copy of its vertices, before scale and rotation. Assigning replaces them all. */
  get vertices(): Point[] {
    const flat = this.ref.stage.data.vertices.view(this.ref.live('vertices'));
    return Array.from({ length: flat.length / 2 }, (_, i) => ({ x: flat[i * 2], y: flat[i * 2 + 1] }));
  }

  set vertices(points: Vertices) {
    const flat = flatten('vertices', points);
    this.ref.stage.data.vertices.clear(this.ref.live('vertices'));
    append(this.ref.stage, this.id, flat);
  }

  /** The last vertex, or `null` if there is none. */
  get currentPoint(): Point | null {
    const { data, start, length } = this.ref.stage.data.vertices;
    const id = this.ref.live('currentPoint');
    return length[id] === 0
      ? null
      : { x: data[start[id] + length[id] - 2], y: data[start[id] + length[id] - 1] };
  }

  /** The image that repeats across it. Setting it resets the tiles to the image's size. */
  get texture(): string | null {
    const { images, outline } = this.ref.stage.data;
    return images[outline.texture[this.ref.live('texture')] - 1]?.name ?? null;
  }

  set texture(texture: ImageName | null) {
    prepareTexture(this.ref.stage, 'texture', { texture })(this.ref.live('texture'));
  }

  /** Adds a vertex, measured from the origin. */
  addVertex(x: number, y: number): this {
    this.makeRoom('addVertex', 1);
    append(this.ref.stage, this.id, [check.finite('addVertex', 'x', x), check.finite('addVertex', 'y', y)]);
    return this;
  }

  /** Adds a vertex, measured from the last one, or from the origin if there is none. */
  addEdge(dx: number, dy: number): this {
    const { x, y } = this.currentPoint ?? { x: 0, y: 0 };
    return this.addVertex(x + check.finite('addEdge', 'dx', dx), y + check.finite('addEdge', 'dy', dy));
  }

  /** Adds an edge of `length` in the direction `angle`. */
  addPolarEdge(length: number, angle: number): this {
    check.finite('addPolarEdge', 'the length', length);
    return this.addEdge(
      length * cosDeg(check.finite('addPolarEdge', 'the angle', angle)),
      -length * sinDeg(angle),
    );
  }

  /** Adds edges along an arc of an ellipse, placed so that it starts at the last vertex. */
  addArc(width: number, height: number, startAngle: number, sweepAngle: number): this {
    const call = 'addArc';
    const rx = check.nonNegative(call, 'the width', width) / 2;
    const ry = check.nonNegative(call, 'the height', height) / 2;
    const sweep = clamp(check.finite(call, 'the sweep', sweepAngle), -360, 360);
    const { x, y } = this.currentPoint ?? { x: 0, y: 0 };
    const centerX = x - rx * cosDeg(check.finite(call, 'the start', startAngle));
    const centerY = y + ry * sinDeg(startAngle);
    const edges = Math.floor(((Math.abs(sweep) / 180) * Math.PI) / atan2(1, Math.max(width, height)));
    this.makeRoom(call, edges);
    const flat = [];
    for (let i = 1; i <= edges; i++) {
      const angle = startAngle + (sweep * i) / edges;
      flat.push(centerX + rx * cosDeg(angle), centerY - ry * sinDeg(angle));
    }
    append(this.ref.stage, this.id, flat);
    return this;
  }

  /** Shifts the vertices so that the middle of their box is the origin. `x` and `y` stay as they are. */
  recenter(): this {
    const { left, top, right, bottom } = this.ref.stage.ownExtent(this.ref.live('recenter'));
    this.vertices = this.vertices.map(({ x, y }) => [x - (left + right) / 2, y - (top + bottom) / 2]);
    return this;
  }

  /** @internal */
  protected override details(): Record<string, number | string> {
    return { ...super.details(), vertices: this.ref.stage.data.vertices.length[this.id] / 2 };
  }

  private makeRoom(call: string, count: number): void {
    check.limit(
      call,
      'vertices',
      this.ref.stage.data.vertices.length[this.ref.live(call)] / 2 + count,
      MAX_VERTICES,
    );
  }
}

export const polygonRecipe = recipe<PolygonOptions>(
  POLYGON,
  ['points', 'texture', 'textureWidth', 'textureHeight'],
  (stage, call, options) => {
    const flat = flatten(call, options.points ?? []);
    const texture = prepareTexture(stage, call, options);
    return (id) => {
      stage.world.attach(id, stage.world.store(Outline));
      texture(id);
      append(stage, id, flat);
    };
  },
);
