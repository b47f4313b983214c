import { ROOT } from '../components/shape.js';
import type { Query } from '../ecs/query.js';
import { fail } from '../errors/error.js';
import type { Shape } from './shape.js';
import type { Stage } from './stage.js';

/** Each edit of a list moves half of it, so past this many it is made afresh. */
const MOST_EDITS = 32;
const MUTATORS = [
  'sort',
  'reverse',
  'push',
  'pop',
  'shift',
  'unshift',
  'splice',
  'fill',
  'copyWithin',
] as const;
const QUERY = Symbol('query');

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
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  override [Symbol.iterator](): ArrayIterator<Shape> {
    return new LiveIterator(
      this,
      Reflect.get(this, QUERY) as Query | undefined,
    ) as unknown as ArrayIterator<Shape>;
  }

  override forEach(visit: (shape: Shape, index: number, list: Shape[]) => void): void {
    let index = 0;
    for (const shape of this) visit(shape, index++, this);
  }
}

// What would change the list names the remedy, in place of the language's error about a read-only property.
for (const name of MUTATORS) {
  const value = function (this: Shape[], ...values: unknown[]): unknown {
    try {
      return Reflect.apply(Array.prototype[name], this, values);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const remedy = `Work on a copy: \`[...game.shapes()].${name}(…)\`.`;
      return fail('invalid-state', name, `the list that game.shapes gives is read-only. ${remedy}`);
    }
  };
  Object.defineProperty(ShapeList.prototype, name, { value, writable: true, configurable: true });
}

/** A plain array is copied many times faster than one of a subclass is filled. It is frozen, since all callers share it. */
function toList(shapes: readonly Shape[], query?: Query): readonly Shape[] {
  const list = Object.setPrototypeOf(shapes.slice(), ShapeList.prototype) as ShapeList;
  return Object.freeze(Object.defineProperty(list, QUERY, { value: query }));
}

/** The shapes among a query's ids. `shapes` is edited in place, and `list` is what games are given. */
interface Matching {
  readonly ids: Uint32Array;
  readonly shapes: Shape[];
  readonly list: readonly Shape[];
}

/** The lists behind `game.shapes`, each kept until it goes out of date. */
export class ShapeLists {
  private readonly matching = new Map<Query, Matching>();
  private top: readonly Shape[] = [];
  private topSeen = -1;

  constructor(private readonly stage: Stage) {}

  topLevel(): readonly Shape[] {
    const { tree } = this.stage;
    if (this.topSeen !== tree.version) {
      this.top = toList(this.shapesOf(tree.childrenOf(ROOT).sort(tree.compare)));
      this.topSeen = tree.version;
    }
    return this.top;
  }

  of(query: Query): readonly Shape[] {
    const { ids } = query;
    const entry = this.matching.get(query);
    if (entry?.ids === ids) return entry.list;
    const { mended } = query;
    const shapes =
      entry && mended?.from === entry.ids && mended.ids.length <= MOST_EDITS
        ? this.mend(entry.shapes, mended.ids, query)
        : this.shapesOf(ids);
    const list = toList(shapes, query);
    this.matching.set(query, { ids, shapes, list });
    return list;
  }

  private shapesOf(ids: ArrayLike<number>): Shape[] {
    const { stage } = this;
    const shapes = [];
    for (let i = 0; i < ids.length; i++)
      if (stage.data.shape.kind[ids[i]] !== 0) shapes.push(stage.handle<Shape>(ids[i]));
    return shapes;
  }

  private mend(shapes: Shape[], changed: readonly number[], query: Query): Shape[] {
    for (const id of changed) {
      let at = 0;
      for (let end = shapes.length; at < end;) {
        const middle = (at + end) >> 1;
        if (shapes[middle].id < id) at = middle + 1;
        else end = middle;
      }
      shapes.splice(at, shapes[at]?.id === id ? 1 : 0, ...this.shapesOf(query.has(id) ? [id] : []));
    }
    return shapes;
  }
}
