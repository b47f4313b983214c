// Each run gets a deep copy of the definition's `state`.
import { fail } from '../../errors/error.js';
import { isPlainObject, stepInto } from '../../input/data.js';
import { bytesOf, copyOf, entriesOf, refill } from './containers.js';
import type { Copy, Kinds } from './containers.js';

type Class = new (...values: unknown[]) => object;

function classesOf(instance: object): Class[] {
  const classes: Class[] = [];
  for (let at = instance; (at = Object.getPrototypeOf(at) as object);)
    if (Object.hasOwn(at, 'constructor')) classes.push(at.constructor as Class);
  return classes;
}

const isTiedToThis = (value: unknown): boolean =>
  typeof value === 'function' && /\bthis\b|\[native code\]/.test(String(value));

/** An instance with `#private` fields, or with functions that are bound to it, can only be made by its constructor. */
function construct({ live, values }: Copy, path: string): object | undefined {
  if (isPlainObject(live) || Object.getPrototypeOf(live) === Array.prototype) return undefined;
  const classes = classesOf(live);
  const source = classes.join('\n');
  if (!/\.#[\w$]/.test(source) && !values.some(isTiedToThis)) return undefined;
  if (classes[0].length === 0 && !/\bconstructor\s*\(\s*[^\s)]/.test(source)) return new classes[0]();
  return fail(
    'not-copyable',
    'createGame',
    `${path} is an instance of ${classes[0].name} with #private fields or bound functions, so each run cannot get a copy. Make it in setup, and put it in game.state there.`,
  );
}

function emptyLike({ live, kind }: Copy): object {
  const prototype = Object.getPrototypeOf(live) as object | null;
  if (kind === 'object') return Object.create(prototype) as object;
  if (kind !== 'bytes') {
    const Base = { array: Array, map: Map, set: Set, date: Date }[kind] as Class;
    return Object.setPrototypeOf(new Base(), prototype) as object;
  }
  const buffer = new ArrayBuffer(bytesOf(live).length);
  if (!ArrayBuffer.isView(live)) return buffer;
  // The built-in class, which a subclass such as Node's Buffer lies above.
  const Base = classesOf(live).find(({ name }) => name === Reflect.get(live, Symbol.toStringTag)) as Class;
  return Object.setPrototypeOf(new Base(buffer), prototype) as object;
}

export function copyInitial(initial: object, kinds: Kinds): object {
  const paths = new Map<object, string>([[initial, 'state']]);
  const made = new Map<unknown, object>();
  const copies: Copy[] = [];
  for (const [live, path] of paths) {
    const kind = kinds.of(live) ?? 'object';
    let copy = copyOf(live, kind);
    const fresh = construct(copy, path);
    if (fresh) {
      const values = copy.values.map((value, i) =>
        isTiedToThis(value) ? Reflect.get(fresh, copy.keys[i]) : value,
      );
      copy = { ...copy, values };
    }
    made.set(live, fresh ?? emptyLike(copy));
    copies.push(copy);
    if (kind === 'bytes') continue;
    for (const [key, value] of entriesOf(live, kind))
      if (kinds.of(value) && !paths.has(value as object)) paths.set(value as object, stepInto(path, key));
  }
  for (const copy of copies) refill(made.get(copy.live) as object, copy, (value) => made.get(value) ?? value);
  return made.get(initial) as object;
}
