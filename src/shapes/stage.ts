import { ShapeData } from '../components/shape-data.js';
import { ARC, GROUP, imageIndex, LINE, PEN, ROOT, Sweep } from '../components/shape.js';
import type { ImageInfo } from '../components/shape.js';
import type { Entity } from '../ecs/entity.js';
import { Handles } from '../ecs/handles.js';
import type { HandleClass } from '../ecs/handles.js';
import type { World } from '../ecs/world.js';
import { parseColor } from '../math/color.js';
import type { Color } from '../math/color.js';
import { Bodies } from '../spatial/bodies.js';
import { BodyQueries } from '../spatial/body-queries.js';
import { Extent } from '../spatial/extent.js';
import { HitTest } from '../spatial/hit-test.js';
import { Placements } from '../spatial/placements.js';
import { Tree } from '../spatial/tree.js';
import { Listeners } from '../systems/listeners.js';
import { Labels } from './labels.js';
import type { TextMetrics } from './text-metrics.js';

export const REGROUP_LOG_SIZE = 256;

/** All that handles work on, and the rules that keep it consistent. */
export class Stage {
  readonly data: ShapeData;
  readonly tree: Tree;
  readonly placements: Placements;
  readonly extent: Extent;
  readonly hitTest: HitTest;
  readonly listeners: Listeners;
  readonly bodies: Bodies;
  readonly bodyQueries: BodyQueries;
  readonly labels: Labels;
  readonly handles: Handles<Stage>;
  /** Grows whenever a handle moves, turns or scales its shape. */
  moves = 0;
  restores = 0;
  /** The last groups whose children have left or changed places. Number n is at n % `REGROUP_LOG_SIZE`. */
  readonly regrouped = { log: new Uint32Array(REGROUP_LOG_SIZE), count: 0 };
  private readonly colors = new Map<string, number>();

  constructor(
    readonly world: World,
    images: readonly ImageInfo[],
    readonly metrics: TextMetrics,
    dt: number,
    classOf: (stage: Stage, id: number) => HandleClass<Stage>,
  ) {
    const data = (this.data = new ShapeData(world, images));
    this.tree = new Tree(data);
    this.placements = new Placements(data);
    this.extent = new Extent(data);
    this.hitTest = new HitTest(data);
    this.listeners = new Listeners(data);
    this.bodies = new Bodies(data, this.placements, dt);
    this.bodyQueries = new BodyQueries(this.bodies);
    this.labels = new Labels(data, metrics, (...frame) => this.setFrame(...frame));
    this.bodies.beforeSync = () => this.labels.readWhere(this.bodies.colliders);
    this.handles = new Handles<Stage>(world, this, (id) => classOf(this, id));

    world.onRestore.push(() => this.restores++);
    data.orders.onChange.push((id) => this.noteRegrouped(id));
    data.shapes.beforeDespawn = (id) => this.removeChildren(id);
    data.shapes.onRelease.push((id) => {
      // Again, in case an observer has added some.
      this.removeChildren(id);
      this.unlink(id);
      data.shape.kind[id] = 0;
    });
    // The reach of a line depends on its width, and the outline of an arc on whether it is filled.
    data.styles.onChange.push(
      (id) => (data.shape.kind[id] === LINE || data.shape.kind[id] === ARC) && this.placements.reshape(id),
    );
    for (const store of [data.borders, world.store(Sweep)])
      store.onChange.push((id) => this.placements.reshape(id));
  }

  /** Grows with nearly every change to a shape or a component that goes through the API. */
  get edits(): number {
    const { stores, edits, version } = this.world;
    let sum = edits + version + this.moves + this.tree.version;
    for (let i = 0; i < stores.length; i++) sum += stores[i].edits;
    return (sum + this.data.revisions - this.labels.relaid) | 0;
  }

  handle<H extends Entity = Entity>(id: number): H {
    return this.handles.of(id) as H;
  }

  /** Makes a top-level shape with nothing in it. */
  spawn(kind: number): number {
    const { world, data } = this;
    const id = world.spawn();
    world.attach(id, data.transforms);
    world.attach(id, data.styles);
    world.attach(id, data.shapes);
    data.shape.kind[id] = kind;
    data.jumped[id] = 1;
    this.tree.append(id, ROOT);
    this.placements.reshape(id);
    return id;
  }

  reparent(id: number, parent: number): void {
    this.unlink(id);
    this.tree.append(id, parent);
    this.data.shape.fixed[id] = 0;
    this.data.jumped[id] = 1;
    this.placements.reshape(id);
    if (this.bodies.starts.has(id)) this.bodies.startPath(id);
  }

  setFrame(id: number, left: number, top: number, width: number, height: number): void {
    const { shape } = this.data;
    shape.left[id] = left + 0;
    shape.top[id] = top + 0;
    shape.width[id] = width;
    shape.height[id] = height;
    this.reanchor(id);
  }

  /** Puts the pivot where the anchor says. A group's is found from its children as they are now. */
  reanchor(id: number): void {
    const { shape } = this.data;
    if (shape.kind[id] === PEN) return;
    this.placements.reshape(id);
    if (shape.anchored[id] === 0) {
      shape.pivotX[id] = shape.pivotY[id] = 0;
    } else if (shape.kind[id] === GROUP) {
      const { left, top, right, bottom } = this.ownExtent(id);
      shape.pivotX[id] = left + shape.anchorX[id] * (right - left);
      shape.pivotY[id] = top + shape.anchorY[id] * (bottom - top);
    } else {
      shape.pivotX[id] = shape.left[id] + shape.anchorX[id] * shape.width[id];
      shape.pivotY[id] = shape.top[id] + shape.anchorY[id] * shape.height[id];
    }
  }

  /** The shape's box in its own coordinates. */
  ownExtent(id: number): Extent {
    this.labels.read(id);
    this.extent.matrix.set([1, 0, 0, 1, 0, 0]);
    this.extent.measure(id);
    return this.extent;
  }

  /** Games set the same few colours again and again, so those given as text are remembered. */
  parseColor(call: string, color: Color): number {
    if (typeof color !== 'string') return parseColor(call, color);
    const { colors } = this;
    if (colors.size > 1024) colors.clear();
    let packed = colors.get(color);
    if (packed === undefined) colors.set(color, (packed = parseColor(call, color)));
    return packed;
  }

  imageIndex(call: string, name: string): number {
    return imageIndex(call, this.data.images, name);
  }

  /** The shape is about to leave its group, or has another place among its siblings. Returns the id. */
  noteRegrouped(id: number): number {
    const { regrouped } = this;
    const parent = this.data.shape.parent[id];
    if (parent !== ROOT) regrouped.log[regrouped.count++ % REGROUP_LOG_SIZE] = parent;
    return id;
  }

  private unlink(id: number): void {
    const parent = this.data.shape.parent[id];
    if (parent !== ROOT) this.bodies.touch(parent);
    this.tree.unlink(this.noteRegrouped(id));
  }

  private removeChildren(id: number): void {
    const { last } = this.data.shape;
    while (last[id] !== 0) this.world.despawn(last[id]);
  }
}
