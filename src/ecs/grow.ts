import type { Column } from './component.js';

/** `array` if it has room for `length` items, or else a larger array with the same contents. */
export function grown<A extends Column>(array: A, length: number): A {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => A)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}
