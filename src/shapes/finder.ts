import { ROOT } from '../components/shape.js';
import type { Term } from '../ecs/component.js';
import type { Entity } from '../ecs/entity.js';
import type { Query } from '../ecs/query.js';
import * as check from '../errors/check.js';
import { DEVELOPMENT } from '../errors/development.js';
import type { Point } from '../math/types.js';
import type { Accept } from '../spatial/body-queries.js';
import { Picker } from '../spatial/picker.js';
import type { Camera } from '../systems/camera.js';
import { checkQuery } from '../systems/collision/collider-check.js';
import type { Shape } from './shape.js';
import type { Stage } from './stage.js';

/** Narrows `getElementAt`. */
export interface PickOptions {
  /** Only what has this component, or matches all of these terms. */
  with?: Term | readonly Term[];
  /** Also what is not visible. */
  includeHidden?: boolean;
  /** The child that was hit, in place of its outermost group. */
  deep?: boolean;
}

/** Narrows a query among colliders. */
export interface QueryOptions {
  /** Only what has this component, or matches all of these terms. */
  with?: Term | readonly Term[];
  /** Only colliders whose `layer` shares a bit with this. */
  mask?: number;
  /** Leaves one out, such as the shape that asks. */
  ignore?: Entity;
}

/** Where a ray meets a collider. */
export interface RayHit<E extends Entity = Shape> {
  readonly shape: E;
  readonly x: number;
  readonly y: number;
  /** Points out of the shape. */
  readonly normal: Readonly<Point>;
  /** From the start of the ray; 0 if that lies inside the shape. */
  readonly distance: number;
}

const PICK_KEYS = ['with', 'includeHidden', 'deep'];
const QUERY_KEYS = ['with', 'mask', 'ignore'];
const NO_OPTIONS: PickOptions = {};

/** Answers the game's spatial questions with handles. */
export class Finder {
  readonly picker: Picker;
  /** The filters that have been looked at for colliders. */
  private readonly checked = new WeakSet<Query>();

  constructor(
    private readonly stage: Stage,
    private readonly camera: Camera,
  ) {
    this.picker = new Picker(stage.data, stage.placements, stage.tree);
  }

  first(x: number, y: number, options = NO_OPTIONS): Entity | null {
    const { stage, picker } = this;
    const count = this.pick('game.getElementAt', x, y, options);
    const filter = this.filterOf(options.with);
    let best = 0;
    let leaf = 0;
    for (let i = 0; i < count; i++) {
      const id = this.resolve(picker.hits[i], options, filter);
      if (id === 0 || (best !== 0 && !stage.tree.inFront(picker.hits[i], leaf))) continue;
      best = id;
      leaf = picker.hits[i];
    }
    if (stage.data.extensions.anyShown)
      best = this.withLayers(best === 0 ? [] : [best], options, filter, false)[0] ?? 0;
    return best === 0 ? null : stage.handle(best);
  }

  all(x: number, y: number, options = NO_OPTIONS): Entity[] {
    const { stage, picker } = this;
    const leaves = Array.from(picker.hits.subarray(0, this.pick('game.getElementsAt', x, y, options)));
    const filter = this.filterOf(options.with);
    leaves.sort((a, b) => (stage.tree.inFront(a, b) ? -1 : 1));
    const shapes = [...new Set(leaves.map((id) => this.resolve(id, options, filter)))].filter(
      (id) => id !== 0,
    );
    return this.handles(this.withLayers(shapes, options, filter, true));
  }

  along<E extends Entity>(call: string, from: Point, to: Point, options: QueryOptions = {}): RayHit<E>[] {
    const x0 = check.finite(call, 'x0', from.x);
    const y0 = check.finite(call, 'y0', from.y);
    const dx = check.finite(call, 'x1', to.x) - x0;
    const dy = check.finite(call, 'y1', to.y) - y0;
    return this.stage.bodyQueries
      .along(x0, y0, to.x, to.y, this.accept(call, options))
      .map(({ id, time, normalX, normalY }) => ({
        shape: this.stage.handle(id) as E,
        x: x0 + dx * time,
        y: y0 + dy * time,
        normal: { x: normalX, y: normalY },
        distance: Math.sqrt(dx * dx + dy * dy) * time,
      }));
  }

  inRect(x: number, y: number, width: number, height: number, options: QueryOptions = {}): Entity[] {
    const call = 'game.queryRect';
    const right = check.finite(call, 'x', x) + check.nonNegative(call, 'width', width);
    const bottom = check.finite(call, 'y', y) + check.nonNegative(call, 'height', height);
    return this.handles(
      this.stage.bodyQueries.touching(
        [x, y, right, y, right, bottom, x, bottom],
        0,
        [x, y, right, bottom],
        this.accept(call, options),
      ),
    );
  }

  inCircle(x: number, y: number, radius: number, options: QueryOptions = {}): Entity[] {
    const call = 'game.queryCircle';
    const box = [
      check.finite(call, 'x', x) - check.nonNegative(call, 'radius', radius),
      check.finite(call, 'y', y) - radius,
      x + radius,
      y + radius,
    ];
    return this.handles(this.stage.bodyQueries.touching([x, y], radius, box, this.accept(call, options)));
  }

  nearest(x: number, y: number, options: QueryOptions & { within?: number } = {}): Entity | null {
    const call = 'game.nearest';
    const { within = Infinity, ...rest } = check.object(call, 'the options', options);
    if (within !== Infinity) check.nonNegative(call, 'within', within);
    const id = this.stage.bodyQueries.nearest(
      check.finite(call, 'x', x),
      check.finite(call, 'y', y),
      within,
      this.accept(call, rest),
    );
    return id === 0 ? null : this.stage.handle(id);
  }

  private handles(ids: number[]): Entity[] {
    return ids.map((id) => this.stage.handle(id));
  }

  private pick(call: string, x: number, y: number, options: PickOptions): number {
    const { picker } = this;
    picker.inWorld.x = picker.onStage.x = check.finite(call, 'x', x);
    picker.inWorld.y = picker.onStage.y = check.finite(call, 'y', y);
    if (options !== NO_OPTIONS)
      check.boolean(call, 'deep', check.options(call, options, PICK_KEYS).deep ?? false);
    this.camera.ontoStage(picker.onStage);
    this.camera.travel(picker.travel);
    this.stage.labels.readAt(picker.inWorld, picker.onStage);
    return picker.pick(check.boolean(call, 'includeHidden', options.includeHidden ?? false));
  }

  private filterOf(terms: PickOptions['with']): Query | undefined {
    const { world } = this.stage;
    return terms === undefined
      ? undefined
      : Array.isArray(terms)
        ? world.query(...terms)
        : world.query(terms as Term);
  }

  /** What a hit on a leaf stands for, or 0: its outermost group, or when deep, the innermost shape that passes the filter. */
  private resolve(leaf: number, { deep }: PickOptions, filter: Query | undefined): number {
    let id = deep ? leaf : this.stage.tree.topOf(leaf);
    while (filter && id !== ROOT && !filter.has(id)) id = this.stage.data.shape.parent[id];
    return id;
  }

  /** Puts what the layers have at the point among the shapes that were hit, front first. */
  private withLayers(
    shapes: readonly number[],
    { includeHidden = false }: PickOptions,
    filter: Query | undefined,
    all: boolean,
  ): number[] {
    const { tree, data, world } = this.stage;
    const { x, y } = this.picker.inWorld;
    let ids: number[] = [];
    let next = 0;
    for (const { layer, place } of data.extensions.shown.reverse()) {
      while (next < shapes.length && tree.isOver(tree.topOf(shapes[next]), place)) ids.push(shapes[next++]);
      if (!all && ids.length > 0) break;
      const hits =
        layer.pick?.(x, y, { includeHidden, all: all || (filter !== undefined && !layer.elements) }) ?? [];
      ids = ids.concat(
        hits.filter((id) => world.isAlive(id) && !world.scopes.isFrozen(id) && (filter?.has(id) ?? true)),
      );
    }
    return ids.concat(shapes.slice(next));
  }

  private accept(call: string, options: QueryOptions): Accept {
    const { mask = -1, ignore } = check.options(call, options, QUERY_KEYS);
    check.integer(call, 'mask', mask, -0x80000000, 0xffffffff);
    const filter = this.filterOf(options.with);
    if (DEVELOPMENT) checkQuery(this.stage.world, call, filter, this.checked);
    const ignored = ignore?.alive ? ignore.id : 0;
    const { layer } = this.stage.bodies.colliders.columns;
    return (id) =>
      id !== ignored && (options.mask === undefined || (layer[id] & mask) !== 0) && (filter?.has(id) ?? true);
  }
}
