import { ROOT } from '../components/shape.js';
import type { Query } from '../ecs/query.js';
import type { Shape } from './shape.js';
import type { Stage } from './stage.js';

class LiveIterator implements Iterator<Shape> {
  private index = 0;

  constructor(
    private readonly list: readonly Shape[],
    private readonly query: Query | undefined,
  ) {}

  next(): IteratorResult<Shape> {
    let shape: Shape | undefined;
    while (shape === undefined && this.index < this.list.length) {
      shape = this.list[this.index++];
      const { ref } = shape;
      if (!ref.alive || this.query?.has(ref.id) === false) shape = undefined;
    }
    return { value: shape, done: shape === undefined } as IteratorResult<Shape>;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** An array whose loops skip the shapes that have been removed, or have stopped matching, since it was made. */
class ShapeList extends Array<Shape> {
  #query: Query | undefined;

  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  static over(stage: Stage, ids: ArrayLike<number>, query?: Query): ShapeList {
    const list = new ShapeList();
    list.#query = query;
    for (let i = 0; i < ids.length; i++)
      if (stage.data.shape.kind[ids[i]] !== 0) list[list.length] = stage.handle<Shape>(ids[i]);
    // It is shared by every caller until the next change.
    return Object.freeze(list) as ShapeList;
  }

  override [Symbol.iterator](): ArrayIterator<Shape> {
    return new LiveIterator(this, this.#query) as unknown as ArrayIterator<Shape>;
  }

  override forEach(visit: (shape: Shape, index: number, list: Shape[]) => void): void {
    let index = 0;
    for (const shape of this) visit(shape, index++, this);
  }
}

/** The lists behind `game.shapes`, each kept until it goes out of date. */
export class ShapeLists {
  private readonly matching = new Map<Query, { ids: Uint32Array; list: readonly Shape[] }>();
  private top: readonly Shape[] = [];
  private topSeen = -1;

  constructor(private readonly stage: Stage) {}

  topLevel(): readonly Shape[] {
    const { tree } = this.stage;
    if (this.topSeen !== tree.version) {
      this.top = ShapeList.over(this.stage, tree.childrenOf(ROOT).sort(tree.compare));
      this.topSeen = tree.version;
    }
    return this.top;
  }

  of(query: Query): readonly Shape[] {
    const { ids } = query;
    let entry = this.matching.get(query);
    if (entry?.ids !== ids)
      this.matching.set(query, (entry = { ids, list: ShapeList.over(this.stage, ids, query) }));
    return entry.list;
  }
}
